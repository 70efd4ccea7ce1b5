// Tells a module's fault, or its runtime's, from the other lines on standard error.

import { createInterface } from "node:readline";
import type { Readable } from "node:stream";

const REPORT_START = /^(fault: |Error: (the `_start`|failed to )|RuntimeError: |error: Unable to )/;
/** A runtime that is still going after this long has not failed. */
const LONGEST_DYING_MS = 2000;

/** Passes lines on. Resolves, when they end, with those at the end that look like a report. */
export async function splitReport(
  from: Readable,
  onLine: (line: string) => void,
): Promise<string[]> {
  let held: string[] = [];
  let timer: NodeJS.Timeout | undefined;
  const release = () => {
    held.forEach((line) => onLine(line));
    held = [];
  };
  for await (const line of createInterface({ input: from, crlfDelay: Infinity })) {
    if (held.length === 0 && REPORT_START.test(line)) timer = setTimeout(release, LONGEST_DYING_MS);
    else if (held.length === 0) {
      onLine(line);
      continue;
    }
    held.push(line);
  }
  clearTimeout(timer);
  return held;
}

/** Wasmer puts a trap before its backtrace. Otherwise the runtimes put the cause last. */
export function causeIn(report: string[]): string | undefined {
  if (report[0]?.startsWith("fault: ")) return report[0].slice("fault: ".length);
  if (report[0]?.startsWith("RuntimeError: ")) return report[0].replace("RuntimeError", "trap");
  return report.findLast((line) => line.trim() !== "")?.replace(/^\W*(\d+: )?(wasm )?/, "");
}
