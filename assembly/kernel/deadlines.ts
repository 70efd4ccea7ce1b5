// Everything that must happen at a set time: by time, then in the order set. Most are timeouts that
// are cancelled first, so a deadline lies unsorted behind the binary heap until the earliest is
// needed, and a timed wait costs the same however many tasks there are.

import { FOREVER } from "./duration";
import { checkList } from "../base/fault";

let slots: usize = 0;
let slotCount = 0;
let madeCount = 0;
let armedCount = 0;
/** The first so many slots are the heap. */
let sortedCount = 0;
let armings: u64 = 0;

/** No deadline is earlier. After `sortDeadlines` it is exact, and `FOREVER` if there is none. */
export let nextDeadlineUs: i64 = FOREVER;


@inline
function slotAt(index: i32): Deadline {
  return load<Deadline>(slots + (index << 2));
}


@inline
function place(deadline: Deadline, index: i32): void {
  store<Deadline>(slots + (index << 2), deadline);
  deadline.index = index;
}

/** Moves the hole at `index` up or down until `deadline` belongs in it. */
function settle(deadline: Deadline, index: i32): void {
  while (index > 0 && deadline.isBefore(slotAt((index - 1) >> 1))) {
    place(slotAt((index - 1) >> 1), index);
    index = (index - 1) >> 1;
  }
  for (let child = 2 * index + 1; child < sortedCount; child = 2 * index + 1) {
    if (child + 1 < sortedCount && slotAt(child + 1).isBefore(slotAt(child))) child++;
    if (!slotAt(child).isBefore(deadline)) break;
    place(slotAt(child), index);
    index = child;
  }
  place(deadline, index);
}

function addSlots(): void {
  slotCount = 2 * slotCount + 8;
  const larger = heap.alloc(slotCount << 2);
  memory.copy(larger, slots, armedCount << 2);
  slots = larger;
}

export abstract class Deadline {
  timeUs: i64 = FOREVER;
  order: u64 = 0;
  index: i32 = -1;

  constructor() {
    // Room for every deadline is taken now, so arming one can never fail.
    if (madeCount++ == slotCount) addSlots();
  }

  /** Runs between tasks, with the deadline already disarmed. */
  abstract expire(): void;


  @inline
  get isArmed(): bool {
    return this.index >= 0;
  }

  /** For a trace: the time until it is due, or 0 if that is not within half an hour. */
  leftUs(nowUs: i64): i32 {
    const leftUs = this.timeUs - nowUs;
    return this.isArmed && leftUs <= i32.MAX_VALUE ? <i32>leftUs : 0;
  }

  arm(timeUs: i64): void {
    if (this.isArmed) this.disarm();
    this.timeUs = timeUs;
    this.order = armings++;
    place(this, armedCount++);
    nextDeadlineUs = min(nextDeadlineUs, timeUs);
  }

  disarm(): void {
    let hole = this.index;
    if (hole < 0) return;
    checkList(slotAt(hole) == this);
    if (hole < sortedCount) {
      if (hole < --sortedCount) settle(slotAt(sortedCount), hole);
      hole = sortedCount;
    }
    if (hole < --armedCount) place(slotAt(armedCount), hole);
    this.index = -1;
  }

  isBefore(other: Deadline): bool {
    return this.timeUs < other.timeUs || (this.timeUs == other.timeUs && this.order < other.order);
  }
}

export function sortDeadlines(): void {
  while (sortedCount < armedCount) {
    const index = sortedCount++;
    settle(slotAt(index), index);
  }
  nextDeadlineUs = armedCount > 0 ? slotAt(0).timeUs : FOREVER;
}

export function expireDeadlines(nowUs: i64): void {
  while (nextDeadlineUs <= nowUs) {
    sortDeadlines();
    if (nextDeadlineUs > nowUs) return;
    const deadline = slotAt(0);
    deadline.disarm();
    deadline.expire();
  }
}
