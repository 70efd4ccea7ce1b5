import { Pause } from "../generated/kernel.js";
import type { Alarm } from "../time/alarm.js";
import type { Clock } from "../time/clock.js";
import type { Core } from "./core.js";

/** In real time, a computing task gives the host a turn at least this often. */
const LONGEST_SLICE_US = 500;
/** The core's `FOREVER` is 2^63 - 1. */
const NEVER_US = 2 ** 62;

export interface SchedulerListener {
  /** After each slice. `wakeUs` is `Infinity` if only an interrupt can wake the core. */
  paused(pause: Pause, wakeUs: number): void;
  failed(error: unknown): void;
}

/** An interrupt, unless it has an `action`. */
class Delivery {
  action: (() => void) | undefined;
  source = 0;
  value = 0;
  timeUs = NaN;
}

/** Gives the core its slices, and sleeps on the clock until it next has something to do. */
export class Scheduler {
  /** The firmware's time less the clock's. It is 0 until a snapshot is restored. */
  offsetUs = 0;
  /** Whether the core is executing, so that the caller is one of its callbacks. */
  isInside = false;
  /** A driver is given the edges that its own transfers cause within the same slice. */
  isDriver = false;
  private readonly alarm: Alarm;
  /** Its entries are used again and again, so that an interrupt allocates nothing. */
  private readonly inbox: Delivery[] = [];
  private deliveryCount = 0;
  private stopped = false;
  private pause = Pause.None;

  constructor(
    private readonly clock: Clock,
    private readonly core: () => Core,
    private readonly listener: SchedulerListener,
  ) {
    this.alarm = clock.alarm(() => this.slice());
  }

  get hasDeliveries(): boolean {
    return this.deliveryCount > 0;
  }

  nowUs(): number {
    return this.clock.nowUs() + this.offsetUs;
  }

  /** Has `action` call the core at the start of the next slice, which is as soon as possible. */
  post(action: () => void): void {
    if (!this.stopped) this.addDelivery().action = action;
  }

  /** Raises one of the core's interrupts, stamped with a time on the clock. */
  interrupt(source: number, value: number, clockUs = this.clock.nowUs()): void {
    if (this.stopped) return;
    const delivery = this.addDelivery();
    delivery.action = undefined;
    delivery.source = source;
    delivery.value = value;
    delivery.timeUs = clockUs + this.offsetUs;
  }

  runSoon(): void {
    if (!this.stopped) this.alarm.set(this.clock.nowUs());
  }

  /** Calls the core from outside a slice. Returns false if it failed. */
  enter(action: () => void): boolean {
    this.isInside = true;
    try {
      action();
      return true;
    } catch (error) {
      this.listener.failed(this.core().explain(error));
      return false;
    } finally {
      this.isInside = false;
    }
  }

  /** Brings the core up to date without running any task. */
  deliverNow(): void {
    this.enter(() => this.tickAndDeliver(this.clock.nowUs()));
    this.runSoon();
  }

  forgetDeliveries(): void {
    this.deliveryCount = 0;
  }

  stop(): void {
    this.stopped = true;
    this.alarm.cancel();
    this.forgetDeliveries();
  }

  private addDelivery(): Delivery {
    if (this.deliveryCount === 0 && !this.isInside) this.runSoon();
    if (this.deliveryCount === this.inbox.length) this.inbox.push(new Delivery());
    return this.inbox[this.deliveryCount++] as Delivery;
  }

  private tickAndDeliver(clockUs: number): void {
    const { calls } = this.core();
    calls.tickwork_tick(clockUs + this.offsetUs);
    // A handler may cause another interrupt, which joins the end of the list.
    for (let index = 0; index < this.deliveryCount; index++) {
      const { action, source, value, timeUs } = this.inbox[index] as Delivery;
      if (action) action();
      else calls.tickwork_interrupt(source, value, timeUs);
    }
    this.forgetDeliveries();
  }

  private readonly runCore = (): void => {
    const { calls } = this.core();
    const clockUs = this.clock.nowUs();
    this.tickAndDeliver(clockUs);
    const dueUs = Math.min(this.clock.nextAlarmUs, clockUs + LONGEST_SLICE_US);
    this.pause = calls.tickwork_run(this.clock.isVirtual ? 0 : dueUs + this.offsetUs);
  };

  /** Whether the core has paused only to be given interrupts, and no other alarm comes first. */
  private goesStraightOn(): boolean {
    const isInterrupted = this.isDriver && this.pause === Pause.Busy && this.hasDeliveries;
    return isInterrupted && this.clock.nextAlarmUs > this.clock.nowUs();
  }

  private slice(): void {
    if (!this.enter(this.runCore) || this.stopped) return;
    if (this.goesStraightOn() && (!this.enter(this.runCore) || this.stopped)) return;
    const wakeUs = this.core().exports.tickwork_wake_time();
    const clockUs = wakeUs >= NEVER_US ? Infinity : wakeUs - this.offsetUs;
    // A host task's turn lasts until it says otherwise.
    if (this.pause !== Pause.HostTask) {
      this.alarm.set(this.hasDeliveries ? this.clock.nowUs() : clockUs);
    }
    this.listener.paused(this.pause, clockUs);
  }
}
