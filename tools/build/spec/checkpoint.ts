/** What a spec's module exports, of those things that a checkpoint needs. */
export interface Restorable {
  memory: { buffer: ArrayBuffer };
  __new(sizeBytes: number, classId: number): number;
  tickwork_save_globals(): number;
  tickwork_load_globals(): number;
}

/** Copies a module's memory and globals, and returns the function that puts them back. */
export function checkpoint(exports: Restorable): () => void {
  const allocate = (sizeBytes: number) => exports.__new(sizeBytes, 0);
  // Memory grows, which leaves an old view empty.
  const bytes = () => new Uint8Array(exports.memory.buffer);
  const usedBytes = allocate(0);
  const memory = bytes().slice(0, usedBytes);
  // Globals pass through the start of memory.
  const globals = bytes().slice(0, exports.tickwork_save_globals());
  bytes().set(memory.subarray(0, globals.length));
  return () => {
    const end = allocate(0);
    bytes().set(globals);
    exports.tickwork_load_globals();
    bytes().set(memory);
    // No address is used twice: as-pect remembers strings by theirs, and the core expects zeros.
    allocate(Math.max(end - allocate(0), 0));
  };
}
