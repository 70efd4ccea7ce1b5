// Two ways to keep other code out for a moment. Both nest, and neither may span a wait.

import { requireThat } from "../base/fault";
import { switchOut } from "./context";
import { maskInterrupts, unmaskInterrupts } from "./interrupt";
import { addBarriers, barriers, now, seenUs, self } from "./processor";
import { isOutranked } from "./ready";
import { shareSlice, SLICE_US } from "./scheduler";

let lockDepth = 0;
let lockedAtUs: i64 = 0;

/**
 * Disables preemption: no other task runs until the matching `unlockScheduler`, but interrupts are
 * still served. Locks nest. Waiting or ending inside one is a fault.
 */
export function lockScheduler(): void {
  if (lockDepth++ == 0) lockedAtUs = seenUs;
  addBarriers(1);
}

/** Undoes one `lockScheduler`. After the last, a more urgent task that is ready runs at once. */
export function unlockScheduler(): void {
  requireThat(lockDepth > 0, "unlockScheduler() without lockScheduler()");
  lockDepth--;
  addBarriers(-1);
  if (barriers == 0 && (shareSlice(self()) || isOutranked(self()))) switchOut();
}

/**
 * Begins a critical section: no other task and no interrupt handler runs until the matching
 * `exitCritical`. Sections nest. Waiting or ending inside one is a fault.
 */
export function enterCritical(): void {
  lockScheduler();
  maskInterrupts();
}

/** Ends the section that `enterCritical` began, and serves the interrupts that it held back. */
export function exitCritical(): void {
  unmaskInterrupts();
  unlockScheduler();
}

/** Whole milliseconds, as an RTOS counts ticks: the count stands still under a lock. */
export function tickCount(): i64 {
  return (lockDepth > 0 ? lockedAtUs : now()) / SLICE_US;
}
