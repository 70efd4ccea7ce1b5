// Finds how much later than usual things can be before a watchdog or a timeout notices.

import { TraceKind } from "../../generated/kernel.js";

export class Slack {
  private watchdogUs = Infinity;
  /** The least time that was left, for each task and what it waited for. */
  private readonly timeouts = new Map<string, number>();
  private readonly waits = new Map<number, { key: string; deadlineUs: number }>();

  /** A wait that has timed out even so, as every `delay` does, is one that the firmware is ready for. */
  get leastUs(): number {
    return Math.min(this.watchdogUs, ...[...this.timeouts.values()].filter((leftUs) => leftUs > 0));
  }

  add(kind: TraceKind, task: number, subject: number, value: number, timeUs: number): void {
    if (kind === TraceKind.Feed && value > 0) this.watchdogUs = Math.min(this.watchdogUs, value);
    if (kind === TraceKind.Wait && value > 0)
      this.waits.set(task, { key: `${task} ${subject}`, deadlineUs: timeUs + value });
    const wait = kind === TraceKind.Wake ? this.waits.get(subject) : undefined;
    if (wait === undefined) return;
    this.waits.delete(subject);
    this.timeouts.set(
      wait.key,
      Math.min(this.timeouts.get(wait.key) ?? Infinity, wait.deadlineUs - timeUs),
    );
  }
}
