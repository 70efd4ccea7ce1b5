import { Status } from "../base/status";
import { Mutex } from "../kernel/objects/mutex";

/** Longer than any call into a driver takes, unless its task has been suspended. */
const LOCK_TIMEOUT_US: i64 = 10_000_000;

/** Waits for another task's call into the same device to end. `Busy` if it does not. */
export function lockDevice(mutex: Mutex, timeoutUs: i64 = LOCK_TIMEOUT_US): Status {
  const status = mutex.lock(timeoutUs);
  return status == Status.Timeout ? Status.Busy : status;
}
