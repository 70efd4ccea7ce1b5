// The method is VQF: D. Laidig and T. Seel, "VQF: Highly Accurate IMU Orientation Estimation with
// Bias Estimation and Magnetic Disturbance Rejection", Information Fusion 91 (2023) 187-204.

import { requireThat } from "../../../base/fault";
import { Quaternion } from "../../quaternion";
import { Vector3 } from "../../vector3";
import { BiasEstimator } from "./bias-estimator";
import { FieldMonitor } from "./field-monitor";
import { angleToNorth, Heading, levelLength, withHeading } from "./heading";
import { LargeBias } from "./large-bias";
import { LowPass } from "./low-pass";
import { OrientationFilterOptions } from "./options";
import { isUsableAcceleration, isUsableField, isUsableRate } from "../readings";
import { RestDetector } from "./rest-detector";
import { Arrival, SampleClock } from "./sample-clock";
import { Strapdown } from "./strapdown";
import { Tilt } from "./tilt";
import { WideQuaternion, WideVector } from "../wide";

/** m/s² */
const STANDARD_GRAVITY: f64 = 9.80665;

/**
 * Orientation from a gyroscope (rad/s), an accelerometer (m/s²) and optionally a magnetometer (any
 * unit), all in the same axes and each at its own rate. A reading that is not finite, or is no
 * later than that sensor's last, is skipped. Only the constructor allocates.
 *
 * A `SensorService` runs one for a raw chip by itself, and a BNO08x needs none.
 *
 * @example
 * ```ts
 * const filter = new OrientationFilter();
 * const gyroscope = new Vector3(0, 0, 0.1);
 * const accelerometer = new Vector3(0, 0, 9.81);
 * const orientation = new Quaternion();
 * spawn("fusion", 1, (): void => {
 *   filter.update(now(), gyroscope, accelerometer);
 *   print(filter.orientation(orientation).w);
 * });
 * ```
 */
@final
export class OrientationFilter {
  /** Pauses in the gyroscope's readings, after each of which tilt and heading were found afresh. */
  gapCount: u32 = 0;
  /** @internal */
  readonly estimator: BiasEstimator = new BiasEstimator();
  /** @internal */
  readonly large: LargeBias = new LargeBias();

  private readonly rateClock: SampleClock = new SampleClock();
  private readonly accelerationClock: SampleClock = new SampleClock();
  private readonly fieldClock: SampleClock = new SampleClock();
  private readonly strapdown: Strapdown = new Strapdown();
  private readonly upward: LowPass = new LowPass(3);
  private readonly tilt: Tilt = new Tilt();
  private readonly heading: Heading = new Heading();
  private readonly rest: RestDetector = new RestDetector();
  private readonly field: FieldMonitor = new FieldMonitor();
  /** The orientation without the magnetometer's part. */
  private readonly attitude: WideQuaternion = new WideQuaternion();
  private readonly acceleration: WideVector = new WideVector();
  private readonly reading: WideVector = new WideVector();
  private hasTilt: bool = false;
  private tiltSeconds: f64 = 0;
  private biasLimit: f64 = 0;

  constructor(private readonly options: OrientationFilterOptions = new OrientationFilterOptions()) {
    this.reset();
  }

  /** Whether the gyroscope and the accelerometer have been quiet for 1.5 s. */
  get isAtRest(): bool {
    return this.rest.isAtRest;
  }

  /** Also true until the field has been steady for 5 s, which shows what is normal. */
  get isFieldDisturbed(): bool {
    return this.field.isDisturbed;
  }

  /** One standard deviation of `bias` in its worst direction, in rad/s. */
  get biasUncertainty(): f32 {
    return <f32>this.estimator.uncertainty;
  }

  /**
   * A steady rate about the vertical, in rad/s, from a gyroscope that has never read about zero. It
   * is a bias that only calibration can remove, unless the body is on a turntable. Otherwise 0.
   */
  get suspectedBias(): f32 {
    return <f32>this.large.verticalRate;
  }

  /** Forgets everything, the bias included. */
  reset(): void {
    const options = this.options;
    requireThat(
      options.tiltSeconds > 0 && options.headingSeconds > 0 && options.biasLimit >= 0,
      "a filter's time constants must be above 0, and its bias limit at least 0",
    );
    this.tiltSeconds = options.tiltSeconds;
    this.biasLimit = options.biasLimit;
    this.gapCount = 0;
    this.rateClock.reset();
    this.accelerationClock.reset();
    this.fieldClock.reset();
    this.strapdown.reset();
    this.tilt.reset();
    this.estimator.reset(options.biasLimit);
    this.large.reset(options.biasLimit);
    this.heading.reset(options.headingSeconds);
    this.field.reset(options.learnsFieldAtRest);
    this.attitude.set(1, 0, 0, 0);
    this.acceleration.set(0, 0, STANDARD_GRAVITY);
    this.restart(0);
  }

  /** Takes readings that were made together. Pass the magnetometer only when it has a new one. */
  update(
    timeUs: i64,
    gyroscope: Vector3,
    accelerometer: Vector3,
    magnetometer: Vector3 | null = null,
  ): void {
    this.updateGyroscope(timeUs, gyroscope);
    this.updateAccelerometer(timeUs, accelerometer);
    if (magnetometer) this.updateMagnetometer(timeUs, magnetometer);
  }

  updateGyroscope(timeUs: i64, gyroscope: Vector3): void {
    const rate = this.reading.widen(gyroscope);
    if (!isUsableRate(rate)) return;
    rate.addScaled(this.large.bias, -1);
    const clock = this.rateClock;
    const arrival = clock.advance(timeUs);
    if (arrival == Arrival.Stale) return;
    if (arrival == Arrival.InStep) {
      this.strapdown.turn(rate, this.estimator.bias, clock.periodSeconds);
      this.attitude.product(this.tilt.rotation, this.strapdown.rotation);
    } else if (arrival == Arrival.AfterGap) {
      this.gapCount++;
      this.restart(max(clock.stepSeconds, 0));
    }
    this.rest.addRate(rate, clock.periodSeconds);
  }

  updateAccelerometer(timeUs: i64, accelerometer: Vector3): void {
    const reading = this.reading.widen(accelerometer);
    if (!isUsableAcceleration(reading)) return;
    if (this.accelerationClock.advance(timeUs) == Arrival.Stale) return;
    const periodSeconds = this.accelerationClock.periodSeconds;
    this.rest.addAcceleration(this.acceleration.copy(reading), periodSeconds);
    // In the drifting frame the body's own accelerations cancel over time, and gravity is left.
    this.strapdown.rotation.rotate(reading, reading);
    this.upward.advance(periodSeconds);
    this.tilt.level(this.upward.filterVector(0, reading, reading));
    this.hasTilt = true;
    this.attitude.product(this.tilt.rotation, this.strapdown.rotation);
    if (this.estimator.addCorrection(this.tilt.error, periodSeconds)) {
      if (this.large.step(this.rest, this.estimator.pendingSeconds)) this.startOver();
      else this.estimator.step(this.attitude, this.rest);
    }
  }

  updateMagnetometer(timeUs: i64, magnetometer: Vector3): void {
    const field = this.reading.widen(magnetometer);
    if (!this.hasTilt || !isUsableField(field)) return;
    if (this.fieldClock.advance(timeUs) == Arrival.Stale) return;
    const periodSeconds = this.fieldClock.periodSeconds;
    const level = levelLength(this.attitude.rotate(field, field));
    this.field.add(field, level, this.rest.meanRate, periodSeconds);
    if (<f32>level == 0) return;
    this.heading.follow(angleToNorth(field, level), this.field.isDisturbed, periodSeconds);
  }

  /** From body axes to east-north-up. With no magnetometer, it is `gameOrientation`. */
  orientation(into: Quaternion): Quaternion {
    return withHeading(this.attitude, this.heading.angle, into);
  }

  /** The same tilt, with a heading that starts anywhere and drifts, and that no magnet can move. */
  gameOrientation(into: Quaternion): Quaternion {
    return this.attitude.narrow(into);
  }

  /** In m/s² and body axes, as an accelerometer feels it: +g on z when the body lies flat. */
  gravity(into: Vector3): Vector3 {
    return this.wideGravity().narrow(into);
  }

  /** The accelerometer's latest reading without gravity, in m/s² and body axes. */
  linearAcceleration(into: Vector3): Vector3 {
    return this.wideGravity().scale(-1).addScaled(this.acceleration, 1).narrow(into);
  }

  /** What the gyroscope reads at rest, in rad/s. */
  bias(into: Vector3): Vector3 {
    return this.reading.copy(this.large.bias).addScaled(this.estimator.bias, 1).narrow(into);
  }

  private wideGravity(): WideVector {
    const q = this.attitude;
    return this.reading
      .set(q.x * q.z - q.w * q.y, q.y * q.z + q.w * q.x, 0.5 - q.x * q.x - q.y * q.y)
      .scale(2 * STANDARD_GRAVITY);
  }

  /** What was learnt with a large bias in the rates is worthless. */
  private startOver(): void {
    this.estimator.reset(this.biasLimit);
    this.restart(0);
  }

  /** The body may have turned any way unseen. What is known of the sensors and the place stays. */
  private restart(pauseSeconds: f64): void {
    this.hasTilt = false;
    this.upward.restart(this.tiltSeconds);
    this.estimator.restart(this.tiltSeconds, pauseSeconds);
    this.rest.restart(this.biasLimit);
    this.field.restart();
    this.heading.restart();
  }
}
