import { refuse } from "../checks.js";
import { AllanAxis, type AxisNoise } from "./allan.js";
import { countRows, type ImuReadings } from "./readings.js";

/** The noise of one three-axis sensor. */
export interface SensorNoise {
  sampleCount: number;
  rateHz: number;
  /** Steps of over two and a half usual periods, or backwards. The curve ignores them. */
  gapCount: number;
  x: AxisNoise;
  y: AxisNoise;
  z: AxisNoise;
}

/** The result of a `NoiseMeter`. */
export interface ImuNoise {
  /** In rad/s. */
  gyroscope?: SensorNoise;
  /** In m/s². */
  accelerometer?: SensorNoise;
}

const LEAST_SAMPLES = 200;
const LEARNING_STEPS = 16;

class SensorMeter {
  private readonly axes = [new AllanAxis(), new AllanAxis(), new AllanAxis()] as const;
  private lastUs = NaN;
  private spanUs = 0;
  private stepCount = 0;
  private gapCount = 0;
  private longestEarlyUs = 0;

  add(timesUs: Float64Array, vectors: ArrayLike<number>): void {
    timesUs.forEach((timeUs, row) => {
      const [x, y, z] = [vectors[3 * row], vectors[3 * row + 1], vectors[3 * row + 2]] as [
        number,
        number,
        number,
      ];
      if (!Number.isFinite(x + y + z)) return;
      this.axes[0].add(x);
      this.axes[1].add(y);
      this.axes[2].add(z);
      this.addStep(timeUs - this.lastUs);
      this.lastUs = timeUs;
    });
  }

  result(name: string): SensorNoise | undefined {
    const sampleCount = this.axes[0].count;
    if (sampleCount === 0) return undefined;
    if (sampleCount < LEAST_SAMPLES || this.spanUs === 0)
      refuse(
        `noise figures need at least ${LEAST_SAMPLES} readings at different times, and the ${name} has ${sampleCount}`,
      );
    const periodSeconds = this.spanUs / this.stepCount / 1e6;
    const [x, y, z] = this.axes.map((axis) => axis.noise(periodSeconds)) as [
      AxisNoise,
      AxisNoise,
      AxisNoise,
    ];
    return { sampleCount, rateHz: 1 / periodSeconds, gapCount: this.gapCount, x, y, z };
  }

  private addStep(stepUs: number): void {
    if (Number.isNaN(stepUs)) return;
    // Times that were taken as bunches arrived are uneven from the start.
    if (this.stepCount < LEARNING_STEPS)
      this.longestEarlyUs = Math.max(this.longestEarlyUs, stepUs);
    if (
      stepUs < 0 ||
      stepUs > 2.5 * Math.max(this.longestEarlyUs, this.spanUs / this.stepCount || 0)
    )
      return void this.gapCount++;
    this.spanUs += stepUs;
    this.stepCount++;
  }
}

/** The Allan deviation and noise figures of an IMU at rest, from a recording of any length. */
export class NoiseMeter {
  private readonly gyroscope = new SensorMeter();
  private readonly accelerometer = new SensorMeter();

  add(readings: ImuReadings): void {
    countRows(readings);
    this.gyroscope.add(readings.timesUs, readings.gyroscope);
    this.accelerometer.add(readings.timesUs, readings.accelerometer);
  }

  /** Leaves out a sensor that has no readings, and throws for one that has too few. */
  result(): ImuNoise {
    return {
      gyroscope: this.gyroscope.result("gyroscope"),
      accelerometer: this.accelerometer.result("accelerometer"),
    };
  }
}
