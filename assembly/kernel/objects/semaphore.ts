import { requireThat } from "../../base/fault";
import { Status } from "../../base/status";
import { FOREVER } from "../duration";
import { reschedule, waitForLock } from "../wait";
import { Selectable } from "./selectable";

/**
 * A count that tasks wait on. For signalling; to guard data, use a `Mutex`, which has an owner.
 *
 * @example
 * ```ts
 * const dataReady = new Semaphore();
 * openPin("button").onEdge(Edge.Falling, (): void => {
 *   dataReady.give();
 * });
 * spawn("reader", 2, (): void => {
 *   while (dataReady.take(seconds(1)) == Status.Ok) print("pressed");
 * });
 * ```
 */
@final
export class Semaphore extends Selectable {
  constructor(initial: i32 = 0, maximum: i32 = 1) {
    super("semaphore", maximum);
    requireThat(
      maximum > 0 && <u32>initial <= <u32>maximum,
      "the count must be within the maximum",
    );
    this.takers.level = initial;
  }

  /** Returns `Ok`, `Timeout` or `Aborted`. */
  take(timeoutUs: i64 = FOREVER): Status {
    const status = this.count > 0 ? Status.Ok : waitForLock(this.takers, timeoutUs);
    if (status == Status.Ok) this.takers.level--;
    return status;
  }

  /** Never waits, so handlers may call it. Returns `Ok` or `Empty`. */
  tryTake(): Status {
    if (this.count == 0) return Status.Empty;
    this.takers.level--;
    return Status.Ok;
  }

  /** Never waits, so handlers may call it. Returns `Ok`, or `Full` at the maximum. */
  give(): Status {
    if (this.count == this.capacity) return Status.Full;
    this.announceItem();
    reschedule();
    return Status.Ok;
  }
}
