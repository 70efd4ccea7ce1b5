// Moves the simulated IMU as its board would, until the user takes hold of it.

import { type Clock, type Quaternion, slerp } from "../../../../host/browser/index.js";
import { type Motion, type MotionEvent, MotionState } from "../../../../host/sim/index.js";
import { turnRate } from "../../attitude.js";

/** A pointer moves in jumps, which a gyroscope must not see. */
const GLIDE_US = 150_000;
const RATE_STEP_US = 5000;

/** Its north is magnetic, like an IMU's. */
export class Hand implements Motion {
  private readonly scratch = new MotionState();
  private held: Quaternion | null = null;
  private glide: { from: Quaternion; startUs: number } | null = null;

  constructor(
    private readonly clock: Clock,
    private readonly unheld: Motion,
  ) {}

  get orientation(): Quaternion {
    return this.orientationAt(this.clock.nowUs());
  }

  /** Null lets it move by itself again. */
  hold(orientation: Quaternion | null): void {
    const startUs = this.clock.nowUs();
    this.glide = { from: this.orientationAt(startUs), startUs };
    this.held = orientation;
  }

  stateAt(timeUs: number, state: MotionState): void {
    this.unheld.stateAt(timeUs, state);
    if (this.glide === null) return;
    const orientation = this.orientationAt(timeUs);
    const next = this.orientationAt(timeUs + RATE_STEP_US);
    Object.assign(state.orientation, orientation);
    Object.assign(state.angularRate, turnRate(orientation, next, RATE_STEP_US));
  }

  eventsBetween(afterUs: number, untilUs: number): readonly MotionEvent[] {
    return this.unheld.eventsBetween?.(afterUs, untilUs) ?? [];
  }

  private orientationAt(timeUs: number): Quaternion {
    const { glide, held, scratch } = this;
    if (held === null) this.unheld.stateAt(timeUs, scratch);
    const target = held ?? { ...scratch.orientation };
    if (glide === null || timeUs >= glide.startUs + GLIDE_US) return target;
    return slerp(glide.from, target, Math.max(timeUs - glide.startUs, 0) / GLIDE_US);
  }
}
