// Reads which WebAssembly instructions were executing from the engine's own stack trace.

const settings = Error as { stackTraceLimit?: number };
/** Chromium's and Firefox's forms. Safari gives no offsets. */
const WASM_FRAME = /wasm-function\[\d+\]:0x([\da-f]+)/;

/** A trap takes its trace as it happens, and by default keeps only ten frames. */
export function withWholeStacks<T>(action: (value: number) => T, value = 0): T {
  const { stackTraceLimit } = settings;
  settings.stackTraceLimit = Infinity;
  try {
    return action(value);
  } finally {
    settings.stackTraceLimit = stackTraceLimit;
  }
}

/** The offsets in the module that was entered last, from the innermost call. */
export function offsetsIn(error: Error): number[] {
  const offsets = [];
  for (const line of error.stack?.split("\n") ?? []) {
    const [, standard] = WASM_FRAME.exec(line) ?? [];
    // Test runners and source map libraries write traces of their own, with the offset as a column.
    const [, column] = /wasm:\/\/.*:1:(\d+)\)?$/.exec(line) ?? [];
    if (standard !== undefined) offsets.push(parseInt(standard, 16));
    else if (column !== undefined) offsets.push(Number(column) - 1);
    else if (offsets.length > 0) break;
  }
  return offsets;
}

/** For a callback of the module's. */
export const offsetsNow = (): number[] => withWholeStacks(() => offsetsIn(new Error()));
