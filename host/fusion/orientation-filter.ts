import type { Quaternion, Vector3 } from "../math/types.js";
import { type FusionCore, putFirst } from "./core.js";
import { coreWith, type OrientationFilterOptions } from "./options.js";
import { countRows, eachBatch, type ImuReadings, outputFor, putRows } from "./readings.js";

/**
 * Orientation from a gyroscope, an accelerometer and optionally a magnetometer, by the VQF method
 * of Laidig and Seel. A reading that is not finite, or is no later than that sensor's last, is
 * skipped.
 *
 * `Sensors` runs one for a raw chip by itself. For a whole recording, `fuseOffline` also uses the
 * later rows.
 *
 * @example
 * ```ts
 * const filter = new OrientationFilter();
 * filter.update(10_000, { x: 0, y: 0, z: 0.1 }, { x: 0, y: 0, z: 9.81 });
 * console.log(toEuler(filter.orientation(), { degrees: true }));
 * ```
 */
export class OrientationFilter {
  private readonly core: FusionCore;

  constructor(options: OrientationFilterOptions = {}) {
    this.core = coreWith(options);
  }

  /** In rad/s, m/s² and any unit, all in the same axes. Pass null for a sensor with nothing new. */
  update(
    timeUs: number,
    gyroscope: Vector3 | null,
    accelerometer: Vector3 | null,
    magnetometer: Vector3 | null = null,
  ): void {
    const { core } = this;
    core.timesUs[0] = timeUs;
    putFirst(core.rates, gyroscope);
    putFirst(core.accelerations, accelerometer);
    putFirst(core.fields, magnetometer);
    core.calls.updateFilter(1, true);
  }

  /** Updates with each row in turn, and returns the orientation after each as `w, x, y, z`. */
  updateBatch(readings: ImuReadings, options: { output?: Float32Array } = {}): Float32Array {
    const { core } = this;
    const count = countRows(readings);
    const output = outputFor(options.output, 4, count);
    eachBatch(count, (start, end) => {
      putRows(core, readings, start, end);
      core.calls.updateFilter(end - start, readings.magnetometer !== undefined);
      output.set(core.orientations.subarray(0, 4 * (end - start)), 4 * start);
    });
    return output;
  }

  /** From body axes to east-north-up. With no magnetometer, it is `gameOrientation`. */
  orientation(): Quaternion {
    return this.core.quaternion(this.core.calls.orientation());
  }

  /** The same tilt, with a heading that starts anywhere and drifts, and that no magnet can move. */
  gameOrientation(): Quaternion {
    return this.core.quaternion(this.core.calls.gameOrientation());
  }

  /** In m/s² and body axes, as an accelerometer feels it: +g on z when the body lies flat. */
  gravity(): Vector3 {
    return this.core.vector(this.core.calls.gravity());
  }

  /** The accelerometer's latest reading without gravity, in m/s² and body axes. */
  linearAcceleration(): Vector3 {
    return this.core.vector(this.core.calls.linearAcceleration());
  }

  /** What the gyroscope reads at rest, in rad/s. */
  bias(): Vector3 {
    return this.core.vector(this.core.calls.bias());
  }

  /** One standard deviation of `bias` in its worst direction, in rad/s. */
  get biasUncertainty(): number {
    return this.core.calls.biasUncertainty();
  }

  /**
   * A steady rate about the vertical, in rad/s, from a gyroscope that has never read about zero. It
   * is a bias that only calibration can remove, unless the body is on a turntable. Otherwise 0.
   */
  get suspectedBias(): number {
    return this.core.calls.suspectedBias();
  }

  /** Whether the gyroscope and the accelerometer have been quiet for 1.5 s. */
  get isAtRest(): boolean {
    return this.core.calls.isAtRest() !== 0;
  }

  /**
   * Whether the field is 10 % from its normal strength, or 10° from its normal dip. Heading then
   * ignores it for up to 60 s. Also true until the field has been steady for 5 s, which shows what
   * is normal.
   */
  get isFieldDisturbed(): boolean {
    return this.core.calls.isFieldDisturbed() !== 0;
  }

  /** Pauses in the gyroscope's readings, after each of which tilt and heading were found afresh. */
  get gapCount(): number {
    return this.core.calls.gapCount();
  }

  /** Forgets everything but its options. */
  reset(): void {
    this.core.calls.resetFilter();
  }
}
