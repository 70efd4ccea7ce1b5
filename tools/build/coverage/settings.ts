// How `tickwork coverage` tells the processes that it starts what to measure.

import { isAbsolute, relative, sep } from "node:path";

export const COVERAGE_VARIABLE = "TICKWORK_COVERAGE";

export interface CoverageSettings {
  /** Absolute paths of the folders whose source is measured. */
  sources: string[];
  /** Where each process leaves a file of counts: a line of JSON, `[path, line, count]`, for each. */
  countsFolder: string;
}

/** Undefined unless coverage is being measured. */
export function coverageSettings(): CoverageSettings | undefined {
  const text = process.env[COVERAGE_VARIABLE];
  return text ? (JSON.parse(text) as CoverageSettings) : undefined;
}

/** Specs, declarations and other people's packages are left out. */
export function isMeasured(path: string, sources: string[]): boolean {
  if (!/(?<!\.d|\.spec|\.include)\.ts$/.test(path)) return false;
  return sources.some((folder) => {
    const inner = relative(folder, path);
    const steps = inner.split(sep);
    return !isAbsolute(inner) && steps[0] !== ".." && !steps.includes("node_modules");
  });
}
