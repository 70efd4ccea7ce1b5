import { Status } from "../base/status";
import { Mutex } from "../kernel/objects/mutex";

/** Longer than any call into a driver takes, unless its task has been suspended. */
const LONGEST_TURN_US: i64 = 10_000_000;

/** Waits for another task's call into the same device to end. `Busy` if it does not. */
export function takeTurn(turn: Mutex, timeoutUs: i64 = LONGEST_TURN_US): Status {
  const status = turn.lock(timeoutUs);
  return status == Status.Timeout ? Status.Busy : status;
}
