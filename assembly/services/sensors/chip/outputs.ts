import { Records } from "../../../base/ring";
import { Reading } from "../../../drivers/imu/reading";
import { OrientationFilter } from "../../../math/fusion/filter/orientation-filter";
import { Quaternion } from "../../../math/quaternion";
import { Vector3 } from "../../../math/vector3";
import { HubEventKind } from "../../../sensing/events";
import { SensorOutlet } from "../../../sensing/outlet";
import { NO_ACCURACY, Sample, SampleFlag } from "../../../sensing/sample";
import { Sensor } from "../../../sensing/sensor";

/** The handles of a raw chip's motion sensors are all below this. */
const HANDLE_LIMIT = Sensor.GameRotationVector + 1;
const FUSED =
  (1 << Sensor.RotationVector) |
  (1 << Sensor.GameRotationVector) |
  (1 << Sensor.Gravity) |
  (1 << Sensor.LinearAcceleration);
/** Fusion follows quick turns badly with readings further apart. */
const FUSION_PERIOD_US: f64 = 10_000;
/** Android lets a sensor run this much slower than asked. */
export const SLOWEST_SHARE = 0.9;
const HEADING_ACCURACY_SLOT = 4;


@unmanaged
class Output {
  /** As asked for, or 0 if it is off. */
  periodUs: f64 = 0;
  latencyUs: f64 = 0;
  /** It gives one reading in so many, and has passed over `passed` since the last. */
  divider: i32 = 0;
  passed: i32 = 0;
  /** Until its first sample it is only slow to start, and loses nothing. */
  hasBegun: i64 = 0;
}

/** Turns a chip's readings into the samples of each sensor that is on, real or fused. */
@final
export class Outputs {
  private outputs: Records<Output> = new Records<Output>(HANDLE_LIMIT);
  /** A bit for each handle. */
  private wanted: u32 = 0;
  private filter: OrientationFilter = new OrientationFilter();
  private hasReportedBias: bool = false;
  private acceleration: Vector3 = new Vector3();
  private rate: Vector3 = new Vector3();
  private vector: Vector3 = new Vector3();
  private rotation: Quaternion = new Quaternion();

  constructor(private outlet: SensorOutlet) {}

  get count(): i32 {
    return popcnt(this.wanted);
  }

  get needsAccelerometer(): bool {
    return (this.wanted & (FUSED | (1 << Sensor.Accelerometer))) != 0;
  }

  get needsGyroscope(): bool {
    return (this.wanted & (FUSED | (1 << Sensor.Gyroscope))) != 0;
  }

  /** The longest period of the chip that serves them all. */
  get periodUs(): f64 {
    let periodUs = this.wanted & FUSED ? FUSION_PERIOD_US : Infinity;
    for (let rest = this.wanted; rest != 0; rest &= rest - 1)
      periodUs = min(periodUs, this.outputs.at(ctz(rest)).periodUs);
    return periodUs;
  }

  get latencyUs(): f64 {
    let latencyUs: f64 = Infinity;
    for (let rest = this.wanted; rest != 0; rest &= rest - 1)
      latencyUs = min(latencyUs, this.outputs.at(ctz(rest)).latencyUs);
    return latencyUs;
  }

  /** A period of 0 turns it off. */
  want(sensor: Sensor, periodUs: f64, latencyUs: f64): void {
    const output = this.outputs.at(sensor);
    output.periodUs = periodUs;
    output.latencyUs = latencyUs;
    this.wanted = periodUs > 0 ? this.wanted | (1 << sensor) : this.wanted & ~(1 << sensor);
    if (periodUs > 0) return;
    this.outlet.tracks.of(sensor).grantedUs = output.divider = 0;
    output.hasBegun = 0;
  }

  divide(chipPeriodUs: f64): void {
    for (let rest = this.wanted; rest != 0; rest &= rest - 1) {
      const output = this.outputs.at(ctz(rest));
      const ratio = output.periodUs / chipPeriodUs;
      const divider = max(<i32>min(nearest(ratio), ratio / SLOWEST_SHARE), 1);
      output.passed = output.divider == 0 ? divider - 1 : min(output.passed, divider - 1);
      output.divider = divider;
      this.outlet.tracks.of(ctz(rest)).grantedUs = <u32>nearest(divider * chipPeriodUs);
    }
  }

  /** Counts the samples that so many missing readings would have made. */
  lose(readings: i32): void {
    for (let rest = this.wanted; rest != 0; rest &= rest - 1) {
      const output = this.outputs.at(ctz(rest));
      if (!output.hasBegun) continue;
      this.outlet.tracks.of(ctz(rest)).guessLoss((output.passed + readings) / output.divider);
      output.passed = (output.passed + readings) % output.divider;
    }
  }

  add(reading: Reading, timeUs: i64, flags: u32): void {
    this.acceleration.set(reading.accelerationX, reading.accelerationY, reading.accelerationZ);
    this.rate.set(reading.rateX, reading.rateY, reading.rateZ);
    if (this.wanted & FUSED) this.filter.update(timeUs, this.rate, this.acceleration);
    for (let rest = this.wanted; rest != 0; rest &= rest - 1) {
      const output = this.outputs.at(ctz(rest));
      if (output.divider == 0 || ++output.passed < output.divider) continue;
      output.passed = 0;
      output.hasBegun = 1;
      this.fill(this.claim(ctz(rest), timeUs, flags));
    }
  }

  /** Tells once of a bias that the filter cannot learn. */
  reportBias(): void {
    const rate = this.filter.suspectedBias;
    if (rate == 0 || this.hasReportedBias) return;
    this.hasReportedBias = true;
    this.outlet.report(HubEventKind.Biased, reinterpret<u32>(rate));
  }

  /** The next sample in the outlet, for the caller to give its values. */
  claim(sensor: Sensor, timeUs: i64, flags: u32): Sample {
    const sample = changetype<Sample>(this.outlet.samples.ring.claimAddress());
    const track = this.outlet.tracks.of(sensor);
    sample.timeUs = timeUs;
    sample.reportId = <u8>sensor;
    sample.sequence = 0;
    sample.accuracy = NO_ACCURACY;
    sample.flags = <u8>(flags | SampleFlag.Unnumbered | SampleFlag.NoReport);
    sample.index = track.received++ + track.lost;
    return sample;
  }

  private fill(sample: Sample): void {
    const sensor = sample.sensor;
    if (sensor == Sensor.RotationVector || sensor == Sensor.GameRotationVector) {
      const rotation = this.filter.orientation(this.rotation);
      sample.x = rotation.x;
      sample.y = rotation.y;
      sample.z = rotation.z;
      sample.w = rotation.w;
      // With no magnetometer, north could be anywhere.
      store<f32>(sample.slotAddress(HEADING_ACCURACY_SLOT), Mathf.PI);
      return;
    }
    let vector = sensor == Sensor.Gyroscope ? this.rate : this.acceleration;
    if (sensor == Sensor.Gravity) vector = this.filter.gravity(this.vector);
    if (sensor == Sensor.LinearAcceleration) vector = this.filter.linearAcceleration(this.vector);
    sample.x = vector.x;
    sample.y = vector.y;
    sample.z = vector.z;
  }
}
