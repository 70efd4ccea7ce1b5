import { Status } from "../base/status";
import { switchOut } from "./context";
import { later } from "./duration";
import { KernelObject } from "./kernel-object";
import { barriers, now, seenUs, self } from "./processor";
import { isOutranked, rotate } from "./ready";
import { NEVER_ENOUGH, requireMayBlock, waitUntil } from "./wait";
import { WaitLine } from "./wait-line";

const sleepers = new WaitLine(new KernelObject("delay"));
sleepers.ordered = false;


@inline
function moveBehindEquals(): bool {
  if (barriers > 0) return false;
  const task = self();
  task.sliceUs = 0;
  return rotate(task) || isOutranked(task);
}

/** Lets the other ready tasks of the same priority run first. */
@inline
export function yieldNow(): void {
  if (moveBehindEquals()) switchOut();
}

function noteLateness(dueUs: i64): void {
  const task = self();
  task.worstLatenessUs = max(task.worstLatenessUs, seenUs - dueUs);
}

function sleepUntil(timeUs: i64): Status {
  const outcome = waitUntil(sleepers, NEVER_ENOUGH, timeUs);
  if (outcome != Status.Timeout) return outcome;
  noteLateness(timeUs);
  return Status.Ok;
}

/** Sleeps for `durationUs`; 0 only yields. Returns `Aborted` if another task cut it short. */
export function delay(durationUs: i64): Status {
  if (durationUs > 0) return sleepUntil(later(now(), durationUs));
  yieldNow();
  return Status.Ok;
}

/**
 * Sleeps until the time `timeUs`. A loop of `delayUntil((next += period))` does not drift, and
 * after an overrun it catches up one period a call. Returns `Late`, after a yield, if that time has
 * come already, and `Aborted` if another task cut the sleep short.
 */
export function delayUntil(timeUs: i64): Status {
  requireMayBlock();
  if (timeUs > now()) return sleepUntil(timeUs);
  if (timeUs < seenUs) self().missedDeadlines++;
  noteLateness(timeUs);
  yieldNow();
  return Status.Late;
}
