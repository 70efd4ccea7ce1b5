// All memory comes from one region that is handed out in order and never given back. The scheduler
// seals it when it starts, so firmware that runs at all has already met its peak use.

import { fault } from "./fault";
import { Status } from "./status";

const ALIGNMENT_MASK: usize = 15;

let takenBytes: usize = 0;
let sealed = false;

/** Takes zeroed bytes that start on a 16-byte boundary, with `headerBytes` more in front. */
export function arenaTake(sizeBytes: usize, headerBytes: usize): usize {
  if (sealed) {
    fault(
      Status.AllocationAfterStart,
      "allocation after start-up: create objects at the top level, and build strings with Text",
    );
  }
  const start = (arenaUsedBytes() + headerBytes + ALIGNMENT_MASK) & ~ALIGNMENT_MASK;
  if (<u64>start + sizeBytes > <u64>memorySizeBytes()) {
    fault(Status.OutOfMemory, "start-up ran out of memory: build with a larger --memory");
  }
  takenBytes = start + sizeBytes - __heap_base;
  return start;
}

export function sealArena(): void {
  sealed = true;
}

/** The build calls this before it computes the message of a failed assertion. */
export function unsealArena(): void {
  sealed = false;
}

/** The bytes of memory in use: static data and everything allocated. */
export function arenaUsedBytes(): usize {
  return __heap_base + takenBytes;
}

/** The size of the firmware's memory, which never grows. */
export function memorySizeBytes(): usize {
  return (<usize>memory.size()) << 16;
}
