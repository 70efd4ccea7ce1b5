import { LowPass } from "./low-pass";
import { DEGREE, WideVector } from "../wide";

const SMOOTHING_SECONDS: f64 = 0.5;
const REST_SECONDS: f64 = 1.5;
/** How far a reading at rest may lie from the recent mean, in rad/s and m/s². */
const RATE_TOLERANCE: f64 = 2 * DEGREE;
const ACCELERATION_TOLERANCE: f64 = 0.5;

/** Rest is a while in which both sensors stay near their means, and the rate could be all bias. */
@final
export class RestDetector {
  readonly meanRate: WideVector = new WideVector();
  readonly meanAcceleration: WideVector = new WideVector();
  private readonly rates: LowPass = new LowPass(3);
  private readonly accelerations: LowPass = new LowPass(3);
  private quietSeconds: f64 = 0;
  private quietRateSeconds: f64 = 0;
  private steadyRateSeconds: f64 = 0;
  private biasLimit: f64 = 0;


  @inline
  get isAtRest(): bool {
    return this.quietSeconds >= REST_SECONDS && this.quietRateSeconds >= REST_SECONDS;
  }

  /** As at rest, but for the size of the rate. */
  get isSteady(): bool {
    return this.quietSeconds >= REST_SECONDS && this.steadyRateSeconds >= REST_SECONDS;
  }

  /** As at rest, whatever the accelerometer says. */
  get hasNoRate(): bool {
    return this.quietRateSeconds >= REST_SECONDS;
  }

  restart(biasLimit: f64): void {
    this.biasLimit = biasLimit;
    this.quietSeconds = 0;
    this.quietRateSeconds = 0;
    this.steadyRateSeconds = 0;
    this.meanRate.set(0, 0, 0);
    this.rates.restart(SMOOTHING_SECONDS);
    this.accelerations.restart(SMOOTHING_SECONDS);
  }


  @inline
  addRate(rate: WideVector, periodSeconds: f64): void {
    this.rates.advance(periodSeconds);
    const mean = this.rates.filterVector(0, rate, this.meanRate);
    const limit = this.biasLimit;
    const isSteady = rate.squaredDistanceTo(mean) < RATE_TOLERANCE * RATE_TOLERANCE;
    this.steadyRateSeconds = isSteady ? this.steadyRateSeconds + periodSeconds : 0;
    const isQuiet =
      isSteady && abs(mean.x) <= limit && abs(mean.y) <= limit && abs(mean.z) <= limit;
    this.quietRateSeconds = isQuiet ? this.quietRateSeconds + periodSeconds : 0;
  }


  @inline
  addAcceleration(acceleration: WideVector, periodSeconds: f64): void {
    this.accelerations.advance(periodSeconds);
    const mean = this.accelerations.filterVector(0, acceleration, this.meanAcceleration);
    const isQuiet =
      acceleration.squaredDistanceTo(mean) < ACCELERATION_TOLERANCE * ACCELERATION_TOLERANCE;
    this.quietSeconds = isQuiet ? this.quietSeconds + periodSeconds : 0;
  }
}
