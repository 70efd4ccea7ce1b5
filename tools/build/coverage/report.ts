// Adds up what the processes have counted, for every line of the source, and writes it as lcov.

import { readdirSync, readFileSync } from "node:fs";
import { join, relative, sep } from "node:path";
import { Parser } from "assemblyscript";
import { decodeSource } from "../source-text.js";
import { type CoverageSettings, isMeasured } from "./settings.js";
import { markLines } from "./statements.js";

export interface FileCoverage {
  /** From the working directory, with forward slashes. */
  path: string;
  /** Each line that can be run, in order, with how often it was. */
  lines: [line: number, count: number][];
}

/** A file that nothing imports has never met the compiler, and counts all the same. */
function runnableLines(path: string): Map<number, number> {
  const parser = new Parser();
  parser.parseFile(decodeSource(readFileSync(path)), "measured.ts", true);
  const lines = new Map<number, number>();
  for (const source of parser.sources) markLines(source, (line) => (lines.set(line, 0), []));
  return lines;
}

export function readCoverage({ sources, countsFolder }: CoverageSettings): FileCoverage[] {
  const paths = sources
    .flatMap((folder) =>
      readdirSync(folder, { recursive: true, encoding: "utf8" }).map((path) => join(folder, path)),
    )
    .filter((path) => isMeasured(path, sources));
  const files = new Map(paths.sort().map((path) => [path, runnableLines(path)]));
  for (const name of readdirSync(countsFolder)) {
    // What follows the last line end is nothing, or the part of an entry that a kill cut short.
    for (const entry of readFileSync(join(countsFolder, name), "utf8").split("\n").slice(0, -1)) {
      const [path, line, count] = JSON.parse(entry) as [string, number, number];
      const lines = files.get(path);
      if (lines?.has(line)) lines.set(line, (lines.get(line) ?? 0) + count);
    }
  }
  return [...files]
    .filter(([, lines]) => lines.size > 0)
    .map(([path, lines]) => ({
      path: relative(".", path).replaceAll(sep, "/"),
      lines: [...lines].sort(([left], [right]) => left - right),
    }));
}

export const linesRun = ({ lines }: FileCoverage): number =>
  lines.filter(([, count]) => count > 0).length;

export function formatLcov(files: FileCoverage[]): string {
  return files
    .flatMap((file) => [
      ...["TN:", `SF:${file.path}`],
      ...file.lines.map(([line, count]) => `DA:${line},${count}`),
      ...[`LF:${file.lines.length}`, `LH:${linesRun(file)}`, "end_of_record"],
    ])
    .map((line) => `${line}\n`)
    .join("");
}
