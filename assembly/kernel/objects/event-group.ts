// An event group holds flags that any number of tasks can wait on, for any or all of a set.

import { requireThat } from "../../base/fault";
import { Status } from "../../base/status";
import { FOREVER } from "../duration";
import { KernelObject } from "../kernel-object";
import { self } from "../processor";
import { endWait, NEVER_ENOUGH, requireMayBlock, reschedule, waitFor } from "../wait";
import { WaitLine } from "../wait-line";

// A waiter's request is one word: the bits that it wants, and these two above them.
const BITS: u32 = 0x00ff_ffff;
const WANTS_ALL: u32 = 1 << 24;
const CLEARS: u32 = 1 << 25;

function requireBits(bits: u32): void {
  requireThat((bits & ~BITS) == 0, "an event group has 24 bits");
}

function satisfies(value: u32, request: u32): bool {
  const found = value & request & BITS;
  return request & WANTS_ALL ? found == (request & BITS) : found != 0;
}

function bitsClearedBy(request: u32): u32 {
  return request & CLEARS ? request & BITS : 0;
}

class EventLine extends WaitLine {
  value: u32 = 0;
  private judging: bool = false;

  /** Tests every waiter against the same value, and clears afterwards. */
  waitersChanged(): void {
    if (this.judging) return;
    this.judging = true;
    let cleared: u32 = 0;
    let task = this.first;
    while (task) {
      if (this.closed || satisfies(this.value, task.waitDetail)) {
        cleared |= bitsClearedBy(task.waitDetail);
        task.waitValue = this.value;
        endWait(task, Status.Ok);
      }
      task = task.nextInLine;
    }
    this.value &= ~cleared;
    this.judging = false;
  }
}

/**
 * 24 flags, for any or all of which any number of tasks can wait. To signal only one task, a
 * `Notification` is lighter.
 *
 * A wait returns the flags as they were when it ended, before any clearing. Test the result to tell
 * success from a timeout.
 *
 * @example
 * ```ts
 * const HAS_FIX: u32 = 1;
 * const HAS_CARD: u32 = 2;
 * const ready = new EventGroup();
 * spawn("logger", 2, (): void => {
 *   const both = HAS_FIX | HAS_CARD;
 *   if ((ready.waitAll(both, seconds(5)) & both) == both) print("logging");
 * });
 * spawn("setup", 1, (): void => {
 *   ready.set(HAS_FIX | HAS_CARD);
 * });
 * ```
 */
@final
export class EventGroup extends KernelObject {
  private line: EventLine = changetype<EventLine>(0);

  constructor() {
    super("event group");
    this.line = new EventLine(this);
  }

  get value(): u32 {
    return this.line.value;
  }

  /**
   * Sets `bits`, and never waits. Every waiter is tested against the same value, and flags are
   * cleared afterwards. Returns the flags once the more urgent tasks that it woke have run.
   */
  set(bits: u32): u32 {
    this.raise(bits);
    reschedule();
    return this.line.value;
  }

  /** Never waits. Returns the flags before clearing. */
  clear(bits: u32): u32 {
    requireBits(bits);
    const before = this.line.value;
    this.line.value &= ~bits;
    return before;
  }

  /** Waits for any of `bits`. With `clear`, success clears them; a timeout clears nothing. */
  waitAny(bits: u32, timeoutUs: i64 = FOREVER, clear: bool = false): u32 {
    return this.wait(bits, clear ? CLEARS : 0, timeoutUs);
  }

  /** As `waitAny`, but waits until all of `bits` are set. */
  waitAll(bits: u32, timeoutUs: i64 = FOREVER, clear: bool = false): u32 {
    return this.wait(bits, WANTS_ALL | (clear ? CLEARS : 0), timeoutUs);
  }

  /** A meeting point: sets `own`, then waits for all of `everyone` and clears them, as one step. */
  sync(own: u32, everyone: u32, timeoutUs: i64 = FOREVER): u32 {
    let value = this.line.value | own;
    this.raise(own);
    if ((value & everyone) == everyone) this.line.value &= ~everyone;
    else value = this.waitAll(everyone, timeoutUs, true);
    reschedule();
    return value;
  }

  /** Ends every wait, now and later, with the value 0. */
  close(): void {
    this.line.closed = true;
    this.line.value = 0;
    this.line.waitersChanged();
    reschedule();
  }

  private raise(bits: u32): void {
    requireBits(bits);
    if (this.line.closed) return;
    this.line.value |= bits;
    this.line.waitersChanged();
  }

  private wait(bits: u32, options: u32, timeoutUs: i64): u32 {
    requireBits(bits);
    requireThat(bits != 0, "a wait on an event group needs at least one bit");
    const line = this.line;
    const request = bits | options;
    if (!satisfies(line.value, request) && timeoutUs > 0) {
      requireMayBlock();
      self().waitDetail = request;
      if (waitFor(line, NEVER_ENOUGH, timeoutUs) == Status.Ok) return self().waitValue;
    }
    const value = line.value;
    if (satisfies(value, request)) line.value &= ~bitsClearedBy(request);
    return value;
  }
}
