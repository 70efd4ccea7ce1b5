// A host reads and writes records in a module's memory, and a recording holds firmware that may be
// years old. So the offsets in use are those of the module's own interface version, kept here, and
// never those of today's core. A released version is frozen.

import { TickworkError } from "../errors.js";
import { Status } from "../generated/base.js";
import { INTERFACE_VERSION } from "../generated/ports.js";

const VERSION_1 = {
  kernelObject: { kind: 0, name: 4 },
  waitLine: { object: 0 },
  task: {
    stackEnd: 4,
    stackStart: 8,
    stackUsedBytes: 12,
    name: 20,
    currentState: 24,
    basePriority: 32,
    effectivePriority: 36,
    nextTask: 40,
    line: 60,
    missedDeadlines: 88,
    runUs: 96,
    worstLatenessUs: 112,
  },
  hostMailbox: { status: 0, item: 4 },
  uartReceipt: {
    arrivalUs: 0,
    overrunBytes: 8,
    framingErrors: 12,
    parityErrors: 16,
    breaks: 20,
    SIZE_BYTES: 24,
  },
  canReceipt: {
    data: 0,
    timeUs: 8,
    id: 16,
    length: 20,
    lostFrames: 24,
    isExtended: 28,
    isRemote: 29,
    SIZE_BYTES: 30,
  },
};

/** For the places of waiting tasks, and for their longest waits. */
const ADDED_TO_TASK = {
  stackSaved: 0,
  bodyIndex: 16,
  waitValue: 72,
  parkedEnd: 124,
  lockWaitSinceUs: 128,
  longestLockWaitUs: 136,
  longestLockLine: 144,
};

/** It also adds imports, for safe values and watchdogs. */
const VERSION_2 = { ...VERSION_1, task: { ...VERSION_1.task, ...ADDED_TO_TASK } };

/** The byte offsets of the fields that a host uses, for each record. */
export type Layouts = typeof VERSION_1 & { task: Partial<typeof ADDED_TO_TASK> };

export const LAYOUTS: Partial<Record<number, Layouts>> = { 1: VERSION_1, 2: VERSION_2 };

/**
 * A module exports this name followed by its version. A name can be read before the module is
 * linked, which a newer one may fail, and unlike a custom section it survives stripping.
 */
export const INTERFACE_STAMP = "tickwork_interface_";

/** @internal Node's own types have no `WebAssembly`. */
export function layoutsOf(module: WebAssembly.Module): Layouts {
  const stamp = WebAssembly.Module.exports(module).find(({ name }) =>
    name.startsWith(INTERFACE_STAMP),
  );
  // The first release stamped nothing.
  const version = stamp ? Number(stamp.name.slice(INTERFACE_STAMP.length)) : 1;
  const layouts = LAYOUTS[version];
  if (layouts) return layouts;
  throw new TickworkError(
    Status.Unsupported,
    `this firmware has interface version ${version}, and this Tickwork knows only up to ${INTERFACE_VERSION}: use a newer Tickwork, or build the firmware with this one`,
  );
}
