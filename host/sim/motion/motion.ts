import type { MotionEvent } from "./events.js";
import { identity, seenFrom, setVector, type Vector, zeroVector } from "./geometry.js";

/** m/s² */
export const STANDARD_GRAVITY = 9.80665;

const UPWARD_GRAVITY: Vector = { x: 0, y: 0, z: STANDARD_GRAVITY };

/** The truth about a body at one time. The world is east-north-up; vectors are in body axes. */
export class MotionState {
  /** Turns body axes into world axes. */
  readonly orientation = identity();
  /** rad/s */
  readonly angularRate = zeroVector();
  /** m/s², without gravity. */
  readonly linearAcceleration = zeroVector();
  /** µT, in world axes. It points north and dips, as at middle northern latitudes. */
  readonly worldField: Vector = { x: 0, y: 22, z: -42 };

  /** Gravity as an accelerometer feels it: +g on z when the body lies flat. */
  gravity(out = zeroVector()): Vector {
    return seenFrom(this.orientation, UPWARD_GRAVITY, out);
  }

  /** What an ideal accelerometer reads. */
  specificForce(out = zeroVector()): Vector {
    const { x, y, z } = this.linearAcceleration;
    this.gravity(out);
    return setVector(out, out.x + x, out.y + y, out.z + z);
  }

  /** What an ideal magnetometer reads, in µT. */
  magneticField(out = zeroVector()): Vector {
    return seenFrom(this.orientation, this.worldField, out);
  }
}

/** How a simulated body moves. Any number of devices can share one. */
export interface Motion {
  /** Fills in `state`, which the caller reuses. Times may come in any order. */
  stateAt(timeUs: number, state: MotionState): void;
  /** What happens to the body after `afterUs` and up to `untilUs`, in order. */
  eventsBetween?(afterUs: number, untilUs: number): readonly MotionEvent[];
  /** For a motion that keeps only its recent past: it calls `catchUp` before it drops any. */
  beforeForgetting?(catchUp: () => void): void;
}
