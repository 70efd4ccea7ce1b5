import { Variable } from "tickwork/assembly";

/** An accelerometer cannot tell tilt from the robot's own acceleration, so it is trusted slowly. */
const TILT_SECONDS: f64 = 5;
/** Smooths the steps of the encoder. */
const SPEED_SECONDS: f64 = 0.01;

/** Estimates how the robot stands, and works out the drive that keeps it upright and in place. */
export class Controller {
  /** Forwards, in radians. */
  tilt: f64 = NaN;
  private tiltRate: f64 = 0;
  /** From where it began to balance, in metres. */
  private position: f64 = 0;
  private speed: f64 = 0;

  constructor(
    private tiltGain: Variable,
    private tiltRateGain: Variable,
    private speedGain: Variable,
    private positionGain: Variable,
  ) {}

  /** From -1 to 1. Leaning forwards, it drives forwards, to get its wheels back under it. */
  get drive(): f64 {
    const upright = this.tiltGain.value * this.tilt + this.tiltRateGain.value * this.tiltRate;
    const inPlace = this.speedGain.value * this.speed + this.positionGain.value * this.position;
    return max(-1.0, min(1.0, upright + inPlace));
  }

  /** A complementary filter, and the wheels' odometer. `seconds` have passed since the last call. */
  update(measuredTilt: f64, tiltRate: f64, travelled: f64, seconds: f64): void {
    const predicted = isNaN(this.tilt) ? measuredTilt : this.tilt + tiltRate * seconds;
    this.tilt = predicted + ((measuredTilt - predicted) * seconds) / (TILT_SECONDS + seconds);
    this.tiltRate = tiltRate;
    this.position += travelled;
    this.speed += (travelled - this.speed * seconds) / (SPEED_SECONDS + seconds);
  }
}
