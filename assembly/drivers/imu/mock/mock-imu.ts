import { requireThat } from "../../../base/fault";
import { Slot } from "../../../base/slot";
import { Status } from "../../../base/status";
import { now } from "../../../kernel/processor";
import { ChipSettings, ImuChip, SelfTest } from "../chip";
import { AXES, RATE_AXIS, Reading, Readings } from "../reading";
import { axesOf, ChipSpec, RADIANS_PER_DEGREE, STANDARD_GRAVITY } from "../spec";
import { Noise } from "./noise";

/** In m/s² and rad/s. Readings are clipped at the ranges. Noise is a standard deviation. */
export class MockImuOptions {
  accelerometerRange: f64 = 16 * STANDARD_GRAVITY;
  gyroscopeRange: f64 = 2000 * RADIANS_PER_DEGREE;
  accelerometerNoise: f64 = 0.01;
  gyroscopeNoise: f64 = 0.001;
  /** The same seed gives the same noise. */
  seed: u32 = 1;
}

function requireSensor(range: f64, noise: f64): void {
  requireThat(range > 0 && isFinite(range), "a mock IMU's range must be above 0");
  requireThat(noise >= 0 && isFinite(noise), "a mock IMU's noise cannot be negative");
}

function mockSpec(options: MockImuOptions): ChipSpec {
  requireSensor(options.accelerometerRange, options.accelerometerNoise);
  requireSensor(options.gyroscopeRange, options.gyroscopeNoise);
  const spec = new ChipSpec();
  spec.driver = "mock";
  spec.name = "Mock IMU";
  spec.vendor = "Tickwork";
  spec.accelerometer = axesOf(options.accelerometerRange, 0, [1]);
  spec.gyroscope = axesOf(options.gyroscopeRange, 0, [1]);
  spec.temperatureResolution = 1.0 / 256;
  spec.ratesHz = [1, 2, 5, 10, 20, 25, 50, 100, 200, 250, 400, 500, 1000, 2000];
  spec.fifoReadings = 256;
  return spec;
}

/**
 * An IMU with no bus and no interrupt line. A reading falls due each period, and is made when it is
 * fetched, from the public fields as they are then.
 */
export class MockImu extends ImuChip {
  /** The truth, in m/s², rad/s and °C. It starts lying flat and still. */
  accelerationX: f64 = 0;
  accelerationY: f64 = 0;
  accelerationZ: f64 = STANDARD_GRAVITY;
  rateX: f64 = 0;
  rateY: f64 = 0;
  rateZ: f64 = 0;
  temperatureCelsius: f64 = 25;
  private accelerometerNoise: f64 = 0;
  private gyroscopeNoise: f64 = 0;
  private noise: Noise;
  private startUs: i64 = 0;
  /** How many readings since `startUs` have been fetched or lost. */
  private taken: i64 = 0;
  private off: ChipSettings = new ChipSettings();

  constructor(options: MockImuOptions = new MockImuOptions()) {
    super(mockSpec(options));
    this.noise = new Noise(options.seed);
    this.accelerometerNoise = options.accelerometerNoise;
    this.gyroscopeNoise = options.gyroscopeNoise;
  }

  identify(): Status {
    return Status.Ok;
  }

  start(): Status {
    return this.configure(this.off);
  }

  configure(settings: ChipSettings): Status {
    if (this.adopt(settings)) {
      this.startUs = now();
      this.taken = 0;
    }
    return this.finish();
  }

  readLatest(into: Reading): Status {
    const waiting = this.active.watermark == 0 ? this.waiting() : 0;
    if (waiting == 0) return Status.Empty;
    this.taken += waiting;
    this.measure(into);
    return Status.Ok;
  }

  drain(into: Readings): Status {
    const waiting = this.active.watermark > 0 ? this.waiting() : 0;
    const held = <i32>min<i64>(waiting, this.spec.fifoReadings);
    const count = min(held, into.free);
    if (waiting > held) into.hasOverflowed = true;
    this.taken += waiting - held + count;
    for (let index = 0; index < count; index++) this.measure(into.add());
    return Status.Ok;
  }

  readTemperature(into: Slot<f32>): Status {
    if (!this.isRunning) return Status.Empty;
    into.value = <f32>this.temperatureCelsius;
    return Status.Ok;
  }

  /** Always passes, with a change of 1 on every axis. */
  selfTest(into: SelfTest): Status {
    into.failedAxes = 0;
    for (let axis = 0; axis < AXES; axis++) into.judge(axis, 1, true);
    return this.start();
  }

  private waiting(): i64 {
    if (!this.isRunning) return 0;
    const rateHz = <i64>this.spec.ratesHz[this.active.rate];
    return ((now() - this.startUs) * rateHz) / 1_000_000 - this.taken;
  }

  private measure(into: Reading): void {
    into.clear();
    if (this.active.accelerometer) {
      this.measureAxis(into, 0, this.accelerationX);
      this.measureAxis(into, 1, this.accelerationY);
      this.measureAxis(into, 2, this.accelerationZ);
    }
    if (this.active.gyroscope) {
      this.measureAxis(into, 3, this.rateX);
      this.measureAxis(into, 4, this.rateY);
      this.measureAxis(into, 5, this.rateZ);
    }
  }

  private measureAxis(into: Reading, axis: i32, truth: f64): void {
    const isRate = axis >= RATE_AXIS;
    const range = (isRate ? this.spec.gyroscope! : this.spec.accelerometer).ranges[0];
    const value = truth + this.noise.next(isRate ? this.gyroscopeNoise : this.accelerometerNoise);
    into.setAxis(axis, max(-range, min(range, value)));
  }
}
