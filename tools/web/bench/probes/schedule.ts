// Turns the steps of a schedule into the stretches of a timeline.

import type { TraceEvent } from "../../../../host/browser/index.js";
import { INTERRUPT_LANE, type Span, TRANSFER_LANE } from "../../messages.js";
import { Backlog } from "./backlog.js";

const MOST_SPANS = 10_000;
/** Stretches of a lane that are closer than a pixel can show are joined. */
const SHORTEST_GAP_US = 250;

export class Schedule {
  private readonly backlog = new Backlog<Span>(MOST_SPANS);
  /** The last stretch of each lane, for as long as it is in the backlog. */
  private readonly latest = new Map<number, Span>();
  private readonly transferStartsUs = new Map<string, number>();
  private running: { lane: number; startUs: number } | null = null;

  note(event: TraceEvent): void {
    const { timeUs } = event;
    if (event.kind === "run") {
      if (this.running) this.add(this.running.lane, this.running.startUs, timeUs);
      this.running = event.task && { lane: event.task.id, startUs: timeUs };
    } else if (event.kind === "interrupt") {
      this.add(INTERRUPT_LANE, timeUs, timeUs);
    } else if (event.kind === "transferBegin") {
      this.transferStartsUs.set(event.device, timeUs);
    } else if (event.kind === "transferEnd") {
      this.add(TRANSFER_LANE, this.transferStartsUs.get(event.device) ?? timeUs, timeUs);
    }
  }

  /** A task that is running is shown up to `nowUs`. */
  take(nowUs: number): Span[] {
    if (this.running) {
      this.add(this.running.lane, this.running.startUs, nowUs);
      this.running.startUs = nowUs;
    }
    this.latest.clear();
    return this.backlog.take();
  }

  private add(lane: number, startUs: number, endUs: number): void {
    const last = this.latest.get(lane);
    if (last && startUs >= last.startUs && startUs - last.endUs < SHORTEST_GAP_US) {
      last.endUs = Math.max(last.endUs, endUs);
      return;
    }
    const span = { lane, startUs, endUs };
    this.latest.set(lane, span);
    this.backlog.add(span);
  }
}
