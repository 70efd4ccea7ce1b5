import { requireThat } from "../../base/fault";
import { Status } from "../../base/status";
import { FOREVER } from "../duration";
import { KernelObject } from "../kernel-object";
import { addOne, reschedule, waitFor } from "../wait";
import { WaitLine } from "../wait-line";

/**
 * A 32-bit value and a pending flag, for one task to wait on: the lightest way to signal it. A task
 * may have as many as it likes. No sending call waits, so handlers may use them all. Where several
 * tasks wait, use a `Semaphore` or an `EventGroup`.
 *
 * @example
 * ```ts
 * const ticks = new Notification();
 * const timer = new TimerInterrupt((): void => ticks.give());
 * spawn("control", 3, (): void => {
 *   timer.start(ms(1), ms(1));
 *   while (true) print(ticks.take());
 * });
 * ```
 */
@final
export class Notification extends KernelObject {
  /** The value as the last `wait` saw it, before it cleared anything. */
  received: u32 = 0;
  private stored: u32 = 0;
  private line: WaitLine = changetype<WaitLine>(0);

  constructor() {
    super("notification");
    this.line = new WaitLine(this);
  }

  get value(): u32 {
    return this.stored;
  }

  get isPending(): bool {
    return this.line.level > 0;
  }

  /** Sets the flag and leaves the value. */
  notify(): void {
    if (!this.isPending) addOne(this.line);
    reschedule();
  }

  /** Adds one to the value and sets the flag, for use as a counting semaphore with `take`. */
  give(): void {
    this.overwrite(this.stored + 1);
  }

  /** Sets `bits` in the value, and sets the flag. */
  setBits(bits: u32): void {
    this.overwrite(this.stored | bits);
  }

  /** Replaces the value, and sets the flag. */
  overwrite(value: u32): void {
    this.stored = value;
    this.notify();
  }

  /** As `overwrite`, but returns `Full` and changes nothing if the flag is set already. */
  write(value: u32): Status {
    if (this.isPending) return Status.Full;
    this.overwrite(value);
    return Status.Ok;
  }

  /**
   * Waits for the flag; the value is then in `received`. `clearBeforeWaiting` applies only if the
   * call has to wait, and `clearAfter` only on success.
   */
  wait(timeoutUs: i64 = FOREVER, clearBeforeWaiting: u32 = 0, clearAfter: u32 = 0): Status {
    if (!this.isPending && timeoutUs > 0) this.stored &= ~clearBeforeWaiting;
    const status = this.waitForFlag(timeoutUs);
    this.received = this.stored;
    if (status == Status.Ok) this.stored &= ~clearAfter;
    return status;
  }

  /** Waits if the value is 0. Returns the value, and takes one from it or, with `all`, clears it. */
  take(timeoutUs: i64 = FOREVER, all: bool = false): u32 {
    this.line.level = 0;
    if (this.stored == 0) this.waitForFlag(timeoutUs);
    const value = this.stored;
    if (value > 0) this.stored = all ? 0 : value - 1;
    return value;
  }

  private waitForFlag(timeoutUs: i64): Status {
    requireThat(!this.line.first, "only one task may wait on a notification");
    const status = waitFor(this.line, 1, timeoutUs);
    if (status == Status.Ok) this.line.level = 0;
    return status;
  }
}
