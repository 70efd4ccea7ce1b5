import { type Alarm, AlarmQueue, QueuedAlarm } from "./alarm.js";

/** Gives back what `keepRunning` or `hold` took. Calling it again does nothing. */
export type Release = () => void;

/** Options for a `RealClock` or a `VirtualClock`. */
export interface ClockOptions {
  /** What the clock reads when it is made. The default is 0. */
  startUs?: number;
}

/** @internal Keeps a clock running between each `begin` and `end`, and allocates nothing. */
export interface RepeatedWait {
  begin(): void;
  end(): void;
}

export function once(action: () => void): Release {
  let done = false;
  return () => {
    if (done) return;
    done = true;
    action();
  };
}

/**
 * Time in whole microseconds, shared by firmware, host tasks and simulated devices.
 *
 * Alarms ring only while something waits on the clock: `sleep`, `keepRunning`, or a call built on
 * them such as `Firmware.run`. So a forgotten alarm never keeps a process alive, and virtual time
 * stands still while the program is busy with other things.
 */
export abstract class Clock {
  abstract readonly isVirtual: boolean;
  /** @internal */
  protected readonly alarms = new AlarmQueue(() => this.replan());
  /** @internal */
  protected waiters = 0;
  /** @internal How many waits on the clock there have ever been. */
  waitsBegun = 0;

  abstract nowUs(): number;

  /**
   * Stops virtual time until it is released, for work outside the simulation such as writing to a
   * slow pipe. A wait on the clock begun meanwhile is taken to be part of that work, and lets time
   * run. The hold lapses after `limitMs` of real time. Real time itself cannot be held.
   */
  abstract hold(limitMs?: number): Release;

  /** @internal As `hold`, for work that began when `waitsBegun` was `waitsBefore`. */
  holdSince(_waitsBefore: number, limitMs: number): Release {
    return this.hold(limitMs);
  }

  /** When the next alarm is due, or `Infinity`. */
  get nextAlarmUs(): number {
    return this.alarms.earliestUs;
  }

  /** Makes an alarm that is not yet set. */
  alarm(ring: () => void): Alarm {
    return new QueuedAlarm(this.alarms, ring);
  }

  /** Calls `ring` once, at `timeUs`. */
  at(timeUs: number, ring: () => void): Alarm {
    const alarm = this.alarm(ring);
    alarm.set(timeUs);
    return alarm;
  }

  /** Lets alarms ring until it is released. */
  keepRunning(): Release {
    this.beginWait();
    return once(() => this.endWait());
  }

  /** @internal For a loop that waits again and again, such as for each sample. */
  repeatedWait(): RepeatedWait {
    return { begin: () => this.beginWait(), end: () => this.endWait() };
  }

  sleep(durationUs: number): Promise<void> {
    return new Promise((resolve) => {
      this.at(this.nowUs() + durationUs, () => {
        release();
        resolve();
      });
      const release = this.keepRunning();
    });
  }

  /** @internal */
  protected beginWait(): void {
    this.waitsBegun++;
    if (this.waiters++ === 0) this.replan();
  }

  /** @internal */
  protected endWait(): void {
    this.waiters--;
    this.released();
  }

  /** @internal An alarm has been set, or the clock has begun to be waited on. */
  protected abstract replan(): void;

  /** @internal A wait has ended. */
  protected abstract released(): void;
}
