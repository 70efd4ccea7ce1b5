// Interrupt handlers run between tasks. They may make any call that does not wait, and a task that
// they wake runs as soon as they return.

import { requireThat } from "../base/fault";
import { Deadline } from "./deadlines";
import { later } from "./duration";
import { KernelObject } from "./kernel-object";
import { handlerEnded } from "./preemption";
import { current, inInterrupt, now, seenUs, setInInterrupt } from "./processor";
import { isOutranked } from "./ready";
import { keepCurrentUntil, SLICE_US } from "./scheduler";
import { trace, TraceKind } from "./trace";

let maskDepth = 0;
let firstPending: Interrupt | null = null;
let lastPending: Interrupt | null = null;

/** One source of interrupts. */
export abstract class Interrupt extends KernelObject {
  /** How often it was raised again while still held back by a critical section. */
  overruns: u32 = 0;
  /** @internal */
  isPending: bool = false;
  /** @internal */
  nextPending: Interrupt | null = null;
  private value: i32 = 0;
  private timeUs: i64 = 0;

  constructor() {
    super("interrupt");
  }

  protected abstract handle(value: i32, timeUs: i64): void;

  /**
   * Serves it now or, like a pending flag in hardware, once when interrupts are next allowed.
   * @internal
   */
  raise(value: i32, timeUs: i64): void {
    if (this.isPending) {
      this.overruns++;
      return;
    }
    this.value = value;
    this.timeUs = timeUs;
    this.isPending = true;
    this.nextPending = null;
    const last = lastPending;
    if (last) last.nextPending = this;
    else firstPending = this;
    lastPending = this;
    servePending();
  }

  /** @internal */
  serve(): void {
    trace(TraceKind.Interrupt, this, this.value);
    setInInterrupt(true);
    this.handle(this.value, this.timeUs);
    setInInterrupt(false);
    handlerEnded();
  }
}

function servePending(): void {
  if (maskDepth > 0 || inInterrupt) return;
  for (let source = firstPending; source; source = firstPending) {
    firstPending = source.nextPending;
    if (!firstPending) lastPending = null;
    source.isPending = false;
    source.serve();
  }
}

export function maskInterrupts(): void {
  maskDepth++;
}

export function unmaskInterrupts(): void {
  requireThat(maskDepth-- > 0, "exitCritical() without enterCritical()");
  servePending();
}

/** In a handler: whether a task more urgent than the one interrupted is now ready. */
export function isSwitchDue(): bool {
  const task = current;
  return task ? isOutranked(task) : true;
}

/** In a handler: lets the interrupted task go on until it switches or the millisecond ends. */
export function deferSwitch(): void {
  keepCurrentUntil(seenUs - (seenUs % SLICE_US) + SLICE_US);
}

class TimerDeadline extends Deadline {
  periodUs: i64 = 0;

  constructor(private source: Interrupt) {
    super();
  }

  expire(): void {
    const dueUs = this.timeUs;
    if (this.periodUs > 0) this.arm(later(dueUs, this.periodUs));
    this.source.raise(0, dueUs);
  }
}

/**
 * A hardware timer: calls a handler, as an interrupt, with the time at which it was due. The
 * handler must not wait. For a callback that may, use a `Timer`.
 */
@final
export class TimerInterrupt extends Interrupt {
  private deadline: TimerDeadline | null = null;

  constructor(private handler: (dueUs: i64) => void) {
    super();
    this.deadline = new TimerDeadline(this);
  }

  /** Fires after `delayUs`, and then every `periodUs` without drift, unless that is 0. */
  start(delayUs: i64, periodUs: i64 = 0): void {
    const deadline = this.deadline!;
    deadline.periodUs = periodUs;
    deadline.arm(later(now(), max(delayUs, 1)));
  }

  stop(): void {
    this.deadline!.disarm();
  }

  protected handle(_value: i32, dueUs: i64): void {
    this.handler(dueUs);
  }
}
