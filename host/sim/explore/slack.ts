// Finds how much later than usual things can be before a watchdog or a timeout notices.

import { TraceKind } from "../../generated/kernel.js";

/** One task's waits for one object that had a timeout. */
interface Waits {
  object: number;
  shortestUs: number;
  /** The least time that was left when one ended. */
  leftUs: number;
}

export class Slack {
  private watchdogUs = Infinity;
  private readonly watchdogs = new Map<number, { fedUs: number; dueUs: number }>();
  private readonly waits = new Map<string, Waits>();
  private readonly waiting = new Map<number, { waits: Waits; deadlineUs: number }>();

  /** A wait that has timed out even so, as every `delay` does, is one that the firmware is ready for. */
  get leastUs(): number {
    const spare = [...this.waits.values()].map(({ leftUs }) => leftUs);
    return Math.min(this.watchdogUs, ...spare.filter((leftUs) => leftUs > 0));
  }

  add(kind: TraceKind, task: number, subject: number, value: number, timeUs: number): void {
    if (kind === TraceKind.Feed && value > 0) {
      const timeoutUs = value + timeUs - (this.watchdogs.get(subject)?.fedUs ?? 0);
      this.watchdogs.set(subject, { fedUs: timeUs, dueUs: timeUs + timeoutUs });
      this.watchdogUs = Math.min(this.watchdogUs, value);
    }
    if (kind === TraceKind.Wait && value > 0) {
      const key = `${task} ${subject}`;
      const waits = this.waits.get(key) ?? { object: subject, shortestUs: value, leftUs: Infinity };
      waits.shortestUs = Math.min(waits.shortestUs, value);
      this.waits.set(key, waits);
      this.waiting.set(task, { waits, deadlineUs: timeUs + value });
    }
    const wait = kind === TraceKind.Wake ? this.waiting.get(subject) : undefined;
    if (wait === undefined) return;
    this.waiting.delete(subject);
    wait.waits.leftUs = Math.min(wait.waits.leftUs, wait.deadlineUs - timeUs);
  }

  /** The firmware has ended, which it must also do before a watchdog expires. */
  end(timeUs: number): void {
    for (const { dueUs } of this.watchdogs.values())
      if (dueUs > timeUs) this.watchdogUs = Math.min(this.watchdogUs, dueUs - timeUs);
  }

  /** The shortest timeout that has expired in this run, and never in `usual`. */
  shortestSurpriseUs(usual: Slack, counts: (object: number) => boolean): number {
    const isSurprise = ([key, { object, leftUs }]: [string, Waits]) =>
      leftUs <= 0 && (usual.waits.get(key)?.leftUs ?? 1) > 0 && counts(object);
    return Math.min(...[...this.waits].filter(isSurprise).map(([, waits]) => waits.shortestUs));
  }
}
