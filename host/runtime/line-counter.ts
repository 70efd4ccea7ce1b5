// Firmware that was built for coverage reports each line that it runs, through one more import.
// That import changes nothing in the core, so it is no part of a recording.

import type { Imports } from "./wasm-module.js";

/** The module's section that lists its source files, as JSON. */
export const COVERED_FILES_SECTION = "tickwork.coverage.1";

/** `tickwork coverage` leaves a `LineCounter` under this key in each process that it starts. */
export const LINE_COUNTER = Symbol.for("tickwork.lineCounter");

/** Gives the function that counts a line of one of `files`, by their index. */
export type LineCounter = (files: string[]) => (file: number, line: number) => undefined;

/** @internal Node's own types have no `WebAssembly`. */
export function coverageImports(module: WebAssembly.Module): Imports {
  const [section] = WebAssembly.Module.customSections(module, COVERED_FILES_SECTION);
  if (section === undefined) return {};
  const counter = (globalThis as { [LINE_COUNTER]?: LineCounter })[LINE_COUNTER];
  if (counter === undefined) return { cover: () => undefined };
  return { cover: counter(JSON.parse(new TextDecoder().decode(section)) as string[]) };
}
