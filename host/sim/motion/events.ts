import type { ActivityName as Activity, AxisName as Axis } from "../../imu/sample.js";
import type { Motion, MotionState } from "./motion.js";

export type { Activity, Axis };

/** Something that a detector would recognise. It does not disturb the body's path. */
export type MotionEvent = { timeUs: number } & (
  | { kind: "tap"; axis?: Axis; negative?: boolean; double?: boolean }
  | { kind: "shake"; axes?: readonly Axis[] }
  // A negative count takes steps back, as a device does when it reclassifies them.
  | { kind: "step"; count?: number }
  | { kind: "activity"; activity: Activity }
  | { kind: "pocket"; inside: boolean }
  | { kind: "significantMotion" | "flip" | "pickup" | "tilt" | "circle" }
);

/** An event, repeated every `everyUs` if that is given: `times` in all, or for ever. */
export type ScriptedEvent = MotionEvent & { everyUs?: number; times?: number };

/** A motion with events for the event sensors. More can be added while it runs. */
export class ScriptedMotion implements Motion {
  private readonly script: ScriptedEvent[] = [];

  constructor(
    private readonly base: Motion,
    events: Iterable<ScriptedEvent> = [],
  ) {
    for (const event of events) this.add(event);
  }

  add(event: ScriptedEvent): void {
    if (!Number.isFinite(event.timeUs)) throw new RangeError("an event needs a finite timeUs");
    if (event.everyUs !== undefined && !(event.everyUs >= 1 && event.everyUs < Infinity)) {
      throw new RangeError("an event's everyUs must be finite and at least 1");
    }
    this.script.push(event);
  }

  stateAt(timeUs: number, state: MotionState): void {
    this.base.stateAt(timeUs, state);
  }

  beforeForgetting(catchUp: () => void): void {
    this.base.beforeForgetting?.(catchUp);
  }

  eventsBetween(afterUs: number, untilUs: number): readonly MotionEvent[] {
    const found = this.base.eventsBetween?.(afterUs, untilUs).slice() ?? [];
    for (const event of this.script) {
      const { timeUs, everyUs, times = Infinity } = event;
      if (everyUs === undefined) {
        if (timeUs > afterUs && timeUs <= untilUs) found.push(event);
        continue;
      }
      const first = Math.max(0, Math.floor((afterUs - timeUs) / everyUs) + 1);
      const last = Math.min(times - 1, Math.floor((untilUs - timeUs) / everyUs));
      for (let repeat = first; repeat <= last; repeat++) {
        found.push({ ...event, timeUs: timeUs + repeat * everyUs });
      }
    }
    return found.length > 1 ? found.sort((left, right) => left.timeUs - right.timeUs) : found;
  }
}
