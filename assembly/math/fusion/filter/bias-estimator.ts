import { LowPass } from "./low-pass";
import { Matrix } from "../matrix";
import { RestDetector } from "./rest-detector";
import { DEGREE, limited, WideQuaternion, WideVector } from "../wide";

/** Variances of the bias: before anything is known, and at best in motion and at rest. */
const INITIAL_VARIANCE: f64 = 0.5 * DEGREE * (0.5 * DEGREE);
const MOTION_VARIANCE: f64 = 0.1 * DEGREE * (0.1 * DEGREE);
const REST_VARIANCE: f64 = 0.03 * DEGREE * (0.03 * DEGREE);
/** The bias is taken to wander by 0.1°/s in 100 s. */
const VARIANCE_PER_SECOND: f64 = (0.1 * DEGREE * (0.1 * DEGREE)) / 100;
/** Tilt says nothing of the bias about the vertical, so that part is drawn very gently to zero. */
const VERTICAL_WEIGHT: f64 = 1e-4;
/** All that the estimate rests on is smoothed over half a second or more, so 25 Hz loses nothing. */
const STEP_SECONDS: f64 = 0.04;

/** The measurement noise with which the filter's variance settles at `variance`. */
@inline
function noiseFor(variance: f64, growth: f64): f64 {
  return (variance * variance) / growth + variance;
}

/** A Kalman filter for the gyroscope's bias, fed by the rate at rest and by tilt in motion. */
@final
export class BiasEstimator {
  readonly bias: WideVector = new WideVector();
  readonly covariance: Matrix = new Matrix();
  private limit: f64 = 0;
  /** The tilt corrections about east and north since the last step, and the time that they span. */
  private eastTurn: f64 = 0;
  private northTurn: f64 = 0;
  pendingSeconds: f64 = 0;
  /** Delays the orientation and the bias just as the accelerometer's low-pass delays their effect. */
  private readonly delay: LowPass = new LowPass(11);
  private readonly axes: Matrix = new Matrix();
  private readonly change: WideVector = new WideVector();
  private readonly spread: WideVector = new WideVector();

  /** A bound on one standard deviation in the worst direction, in rad/s. */
  get uncertainty(): f64 {
    const rows = this.covariance;
    const x = abs(rows.x.x) + abs(rows.x.y) + abs(rows.x.z);
    const y = abs(rows.y.x) + abs(rows.y.y) + abs(rows.y.z);
    const z = abs(rows.z.x) + abs(rows.z.y) + abs(rows.z.z);
    return sqrt(min(max(x, max(y, z)), INITIAL_VARIANCE));
  }

  reset(limit: f64): void {
    this.limit = limit;
    this.bias.set(0, 0, 0);
    this.covariance.setDiagonal(INITIAL_VARIANCE);
  }

  /** Keeps the estimate, but is less sure of it after `pauseSeconds` unseen. */
  restart(tiltSeconds: f64, pauseSeconds: f64): void {
    this.delay.restart(tiltSeconds);
    this.clearPending();
    this.forget(min(VARIANCE_PER_SECOND * pauseSeconds, INITIAL_VARIANCE));
  }

  /** Notes one tilt correction. Returns whether a `step` is due. */
  @inline
  addCorrection(error: WideVector, periodSeconds: f64): bool {
    this.eastTurn += error.y;
    this.northTurn -= error.x;
    this.pendingSeconds += periodSeconds;
    return this.pendingSeconds >= STEP_SECONDS;
  }

  step(attitude: WideQuaternion, rest: RestDetector): void {
    const seconds = this.pendingSeconds;
    const growth = VARIANCE_PER_SECOND * seconds;
    const axes = this.axes.fromQuaternion(attitude);
    const delay = this.delay;
    delay.advance(seconds);
    const east = delay.filter(9, axes.x.dot(this.bias)) - this.eastTurn / seconds;
    const north = delay.filter(10, axes.y.dot(this.bias)) - this.northTurn / seconds;
    delay.filterVector(0, axes.x, axes.x);
    delay.filterVector(3, axes.y, axes.y);
    delay.filterVector(6, axes.z, axes.z);
    this.clearPending();
    this.forget(growth);
    if (rest.isAtRest) {
      const rate = rest.meanRate;
      axes.setDiagonal(1);
      this.correct(rate.x, rate.y, rate.z, noiseFor(REST_VARIANCE, growth), 1);
    } else if (delay.isSettled) {
      // Until then the corrections are the search for "up", and not drift.
      this.correct(east, north, 0, noiseFor(MOTION_VARIANCE, growth), VERTICAL_WEIGHT);
    }
  }

  private clearPending(): void {
    this.eastTurn = 0;
    this.northTurn = 0;
    this.pendingSeconds = 0;
  }

  private forget(growth: f64): void {
    const rows = this.covariance;
    if (rows.x.x < INITIAL_VARIANCE) rows.x.x += growth;
    if (rows.y.y < INITIAL_VARIANCE) rows.y.y += growth;
    if (rows.z.z < INITIAL_VARIANCE) rows.z.z += growth;
  }

  /** The three noises are independent, so taking one axis at a time is exact and needs no inverse. */
  private correct(x: f64, y: f64, z: f64, noise: f64, zWeight: f64): void {
    this.change.set(0, 0, 0);
    this.measure(this.axes.x, x, noise);
    this.measure(this.axes.y, y, noise);
    this.measure(this.axes.z, z, noise / zWeight);
    const bias = this.bias.addScaled(this.change, 1);
    const limit = this.limit;
    bias.set(limited(bias.x, limit), limited(bias.y, limit), limited(bias.z, limit));
  }

  private measure(axis: WideVector, value: f64, noise: f64): void {
    const surprise = limited(value - axis.dot(this.bias), this.limit) - axis.dot(this.change);
    const spread = this.covariance.apply(axis, this.spread);
    const weight = 1 / (noise + axis.dot(spread));
    this.change.addScaled(spread, surprise * weight);
    this.covariance.addOuter(spread, -weight);
  }
}
