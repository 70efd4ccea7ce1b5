import type { Pin, PinSettings, Unsubscribe } from "../../board/board.js";
import { TickworkError } from "../../errors.js";
import { Status } from "../../generated/base.js";
import type { Clock } from "../../time/clock.js";
import { HISTORY_LENGTH } from "../history.js";

/** One change of a simulated line's level. */
export interface Edge {
  high: boolean;
  timeUs: number;
}

interface Watcher {
  onEdge: (high: boolean, timeUs: number) => void;
}

/** A line that either end can read, drive and watch. */
export class SimulatedPin implements Pin {
  /** Replaced, never changed, so that a watcher may subscribe or leave during an edge. */
  private watchers: readonly Watcher[] = [];
  private firstWatchedUs = Infinity;
  private readonly edgeTimesUs = new Float64Array(HISTORY_LENGTH);
  private edgesSeen = 0;
  /** @internal Tells a device that its line has a new watcher. */
  onWatched: (() => void) | undefined;

  constructor(
    private readonly clock: Clock,
    private high = false,
  ) {}

  /** How many edges there have been in all. */
  get edgeCount(): number {
    return this.edgesSeen;
  }

  /** The latest edges, oldest first. */
  get edges(): Edge[] {
    const length = Math.min(this.edgesSeen, HISTORY_LENGTH);
    return Array.from({ length }, (_, index) => ({
      high: (length - index) % 2 === 1 ? this.high : !this.high,
      timeUs: this.edgeTimesUs[(this.edgesSeen - length + index) % HISTORY_LENGTH] as number,
    }));
  }

  /** @internal `Infinity` while nothing watches. */
  get watchedSinceUs(): number {
    return this.firstWatchedUs;
  }

  /** The line is always driven by one end or the other, so a pull is too weak to move it. */
  configure({ mode, startHigh }: PinSettings): void {
    if (mode === "openDrain")
      throw new TickworkError(Status.Unsupported, "an open drain needs a pin of a SimulatedWire");
    if (mode === "output") this.write(startHigh);
  }

  read(): boolean {
    return this.high;
  }

  /** `timeUs` lets a device whose alarm rang late give the edge its due time. */
  write(high: boolean, timeUs = this.clock.nowUs()): void {
    if (high === this.high) return;
    this.high = high;
    this.edgeTimesUs[this.edgesSeen++ % HISTORY_LENGTH] = timeUs;
    for (const watcher of this.watchers) watcher.onEdge(high, timeUs);
  }

  watch(onEdge: (high: boolean, timeUs: number) => void): Unsubscribe {
    const watcher = { onEdge };
    if (this.watchers.length === 0) this.firstWatchedUs = this.clock.nowUs();
    this.watchers = [...this.watchers, watcher];
    this.onWatched?.();
    return () => {
      this.watchers = this.watchers.filter((other) => other !== watcher);
      if (this.watchers.length === 0) this.firstWatchedUs = Infinity;
    };
  }
}
