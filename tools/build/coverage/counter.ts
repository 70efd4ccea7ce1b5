// Loaded ahead of each Node program that `tickwork coverage` starts, to keep its counts of lines.

import { randomUUID } from "node:crypto";
import { appendFileSync } from "node:fs";
import { join } from "node:path";
import { LINE_COUNTER, type LineCounter } from "../../../host/runtime/line-counter.js";
import { coverageSettings } from "./settings.js";

function countInto(path: string): LineCounter {
  const counts = new Map<string, number[]>();
  const entry = (file: string, line: number, count: number) =>
    `${JSON.stringify([file, line, count])}\n`;
  let hasFailed = false;
  // An exception would reach the firmware, and change what is being measured.
  const write = (text: string) => {
    try {
      if (!hasFailed) appendFileSync(path, text);
    } catch (error) {
      hasFailed = true;
      process.emitWarning(`some lines that were run are not counted: ${String(error)}`);
    }
  };
  process.on("exit", () => {
    const later = [...counts].flatMap(([file, lines]) =>
      lines.flatMap((count, line) => (count > 1 ? entry(file, line, count - 1) : [])),
    );
    if (later.length > 0) write(later.join(""));
  });
  return (files) => {
    const tables = files.map((file) => counts.get(file) ?? counts.set(file, []).get(file));
    return (file, line) => {
      const lines = tables[file] as number[];
      lines[line] = (lines[line] ?? 0) + 1;
      // A test runner may kill its workers, so a line's first run is written at once.
      if (lines[line] === 1) write(entry(files[file] as string, line, 1));
      return undefined;
    };
  };
}

const settings = coverageSettings();
if (settings)
  Object.assign(globalThis, {
    [LINE_COUNTER]: countInto(join(settings.countsFolder, randomUUID())),
  });
