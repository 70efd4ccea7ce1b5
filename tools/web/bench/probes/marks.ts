// Faults that were injected, and the failures that were seen: when each was, and how many in all.

import type { Counts, Mark } from "../../messages.js";
import { Backlog } from "./backlog.js";

const MOST_MARKS = 1000;
/** A failure that repeats within this time is counted, but not marked again. */
const SHORTEST_REPEAT_US = 20_000;

export class Marks {
  readonly counts: Counts = { resets: 0, busErrors: 0, lostSamples: 0, damaged: 0 };
  private readonly backlog = new Backlog<Mark>(MOST_MARKS);
  private readonly markedUs = new Map<string, number>();

  add(kind: Mark["kind"], timeUs: number, label: string): void {
    this.backlog.add({ kind, timeUs, label });
  }

  count(counter: keyof Counts, timeUs: number, label: string, amount = 1): void {
    this.counts[counter] += amount;
    if (timeUs - (this.markedUs.get(label) ?? -Infinity) < SHORTEST_REPEAT_US) return;
    this.markedUs.set(label, timeUs);
    this.add("failure", timeUs, label);
  }

  take(): Mark[] {
    return this.backlog.take();
  }
}
