import { invalid } from "../checks.js";
import { TickworkError } from "../errors.js";
import { checksum } from "../formats/checksum.js";
import { Status } from "../generated/base.js";
import { type Core, idleCore, type Program } from "./core.js";

const SNAPSHOT_VERSION = 1;

/** The whole state of a core at one moment: plain data, which `structuredClone` can copy. */
export interface Snapshot {
  version: number;
  /** Identifies the firmware that it belongs to. */
  firmwareChecksum: number;
  timeUs: number;
  startUs: number;
  memory: Uint8Array;
  globals: Uint8Array;
  watches: number[];
  /** Covers the times, the memory, the globals and the watches. The first release wrote none. */
  checksum?: number;
}

function checksumOf({ timeUs, startUs, memory, globals, watches }: Snapshot): number {
  const parts = [timeUs, startUs, checksum(memory), checksum(globals), ...watches];
  return checksum(new TextEncoder().encode(parts.join()));
}

export type CoreState = Pick<Snapshot, "memory" | "globals">;

/** The globals pass through the start of memory, which is put back, so no recording need know. */
export function copyCore({ bytes, exports }: Core): CoreState {
  const memory = bytes.slice(0, exports.tickwork_memory_used());
  const globals = bytes.slice(0, exports.tickwork_save_globals());
  bytes.set(memory.subarray(0, globals.length));
  return { memory, globals };
}

export function saveCore(
  core: Core,
  wasm: Uint8Array,
  hostState: Pick<Snapshot, "timeUs" | "startUs" | "watches">,
): Snapshot {
  const { memory, globals } = copyCore(core);
  const firmwareChecksum = checksum(wasm);
  const snapshot = { version: SNAPSHOT_VERSION, firmwareChecksum, memory, globals, ...hostState };
  return { ...snapshot, checksum: checksumOf(snapshot) };
}

const damaged = (reason: string) => invalid(`this snapshot is damaged: ${reason}`);

/** Unlike `instanceof`, this also knows the arrays of another realm. */
const isBytes = (value: unknown) => Object.prototype.toString.call(value) === "[object Uint8Array]";

export function checkSnapshot(snapshot: Snapshot, wasm: Uint8Array): void {
  if (typeof snapshot?.version !== "number")
    throw invalid("this is not a snapshot: give restore() what snapshot() returned");
  if (snapshot.version !== SNAPSHOT_VERSION) {
    const message = `this snapshot is of version ${snapshot.version}, but only ${SNAPSHOT_VERSION} is known`;
    throw new TickworkError(Status.Unsupported, message);
  }
  if (snapshot.firmwareChecksum !== checksum(wasm))
    throw invalid("this snapshot was taken of another firmware");
  const { memory, globals, timeUs, startUs, watches } = snapshot;
  if (!isBytes(memory) || !isBytes(globals)) {
    throw damaged(
      "its memory and globals must be Uint8Arrays, which JSON does not keep: store it with v8.serialize or in IndexedDB",
    );
  }
  if (!Number.isFinite(timeUs) || !Number.isFinite(startUs) || timeUs < startUs)
    throw damaged("its times are missing or out of order");
  const isAddress = (source: number) =>
    Number.isInteger(source) && source >= 0 && source < memory.length;
  if (snapshot.checksum !== undefined && Array.isArray(watches)) {
    if (snapshot.checksum !== checksumOf(snapshot)) throw damaged("its checksum does not match");
  } else if (!Array.isArray(watches) || !watches.every(isAddress)) {
    throw damaged("its watches do not lie in its memory");
  }
}

/** Checks the sizes on a spare instance, so that a refusal leaves the running one as it was. */
export function checkSnapshotSizes({ memory, globals }: Snapshot, program: Program): void {
  const { bytes, exports } = idleCore(program);
  const globalsBytes = exports.tickwork_save_globals();
  if (globals.length !== globalsBytes)
    throw damaged(`it has ${globals.length} bytes of globals, and should have ${globalsBytes}`);
  bytes.set(globals);
  exports.tickwork_load_globals();
  const usedBytes = Math.min(exports.tickwork_memory_used(), bytes.length);
  if (memory.length !== usedBytes)
    throw damaged(`it has ${memory.length} bytes of memory, and should have ${usedBytes}`);
}

export function loadCore(core: Core, snapshot: CoreState): void {
  core.write(0, snapshot.globals);
  core.calls.tickwork_load_globals();
  core.write(0, snapshot.memory);
}
