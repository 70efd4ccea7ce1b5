import { Status } from "../../../base/status";
import { Text } from "../../../base/text";
import { ImuChip, SelfTest } from "../../../drivers/imu/chip";
import { AxesSpec, RADIANS_PER_DEGREE, STANDARD_GRAVITY } from "../../../drivers/imu/spec";
import { Sensor } from "../../../sensing/sensor";
import { ReportingMode, SensorInfo } from "../info";
import { SensorServiceOptions } from "../options";
import { SensorSource } from "../source";
import { ChipDevice } from "./device";
import { ChipWiring } from "./wiring";

/** Those of a BNO08x, so that a change of chip clips nothing. */
const DEFAULT_ACCELERATION_RANGE = 8 * STANDARD_GRAVITY;
const DEFAULT_RATE_RANGE = 2000 * RADIANS_PER_DEGREE;
/** So that 78.5 m/s² means 8 g. */
const RANGE_TOLERANCE = 0.99;
const LONGEST_PERIOD_US: f64 = 60e6;
/** The top of the range in which these chips work, in °C. */
const HOTTEST: f64 = 85;

/** The first range that reaches `range`, or one beyond the last. */
function rangeIndex(axes: AxesSpec, range: f64): i32 {
  let index = 0;
  while (index < axes.ranges.length && axes.ranges[index] < range * RANGE_TOLERANCE) index++;
  return index;
}

function defaultIndex(axes: AxesSpec, range: f64): i32 {
  return min(rangeIndex(axes, range), axes.ranges.length - 1);
}

/** A raw chip as a source of sensors. With a gyroscope it gets the fused ones too. */
@final
export class ChipSource extends SensorSource {
  readonly chip: ImuChip;
  private usesFifo: bool = false;

  constructor(wiring: ChipWiring, options: SensorServiceOptions = new SensorServiceOptions()) {
    super(new ChipDevice(wiring, options));
    this.chip = wiring.chip;
    this.usesFifo = options.usesFifo;
    const spec = wiring.chip.spec;
    const gyroscope = spec.gyroscope;
    const wanted = this.device.sampler.wanted;
    wanted.accelerometerRange = defaultIndex(spec.accelerometer, DEFAULT_ACCELERATION_RANGE);
    this.offerMotion(Sensor.Accelerometer, spec.accelerometer.currentMilliamps);
    if (gyroscope) {
      wanted.gyroscopeRange = defaultIndex(gyroscope, DEFAULT_RATE_RANGE);
      const bothMilliamps = spec.accelerometer.currentMilliamps + gyroscope.currentMilliamps;
      this.offerMotion(Sensor.Gyroscope, gyroscope.currentMilliamps);
      this.offerMotion(Sensor.LinearAcceleration, bothMilliamps);
      this.offerMotion(Sensor.RotationVector, bothMilliamps);
      this.offerMotion(Sensor.Gravity, bothMilliamps);
      this.offerMotion(Sensor.GameRotationVector, bothMilliamps);
    }
    if (spec.temperatureResolution > 0) this.offerTemperature();
    this.describeSensors();
  }

  /** Only reads the chip's id, so it is safe on an unknown device. */
  identify(): Status {
    const status = this.device.wiring.prepareBus();
    return status == Status.Ok ? this.chip.identify() : status;
  }

  start(): Status {
    const status = this.device.waitUntilReady();
    // The driver may have found a part whose limits differ.
    this.describeSensors();
    return status;
  }

  enable(sensor: Sensor, periodUs: i64, latencyUs: i64): Status {
    const sampler = this.device.sampler;
    this.device.beginChange();
    if (sensor == Sensor.Temperature) {
      sampler.temperaturePeriodUs = <f64>periodUs;
      sampler.forgetTemperature();
      this.outlet.tracks.of(sensor).grantedUs = <u32>periodUs;
    } else {
      sampler.outputs.want(sensor, <f64>periodUs, <f64>latencyUs);
    }
    return this.device.endChange();
  }

  disable(sensor: Sensor): Status {
    return this.enable(sensor, 0, 0);
  }

  drain(_sensor: Sensor): Status {
    this.device.beginChange();
    return this.device.endChange();
  }

  holdChanges(isHeld: bool): Status {
    this.device.beginChange();
    this.device.isHeld = isHeld;
    return this.device.endChange();
  }

  setRange(sensor: Sensor, range: f64): Status {
    if (sensor != Sensor.Accelerometer && sensor != Sensor.Gyroscope) return Status.Unsupported;
    const axes = this.axesOf(sensor);
    const index = rangeIndex(axes, range);
    if (!(range > 0) || index == axes.ranges.length) return Status.InvalidArgument;
    const wanted = this.device.sampler.wanted;
    this.device.beginChange();
    if (sensor == Sensor.Gyroscope) wanted.gyroscopeRange = index;
    else wanted.accelerometerRange = index;
    this.describeSensors();
    return this.device.endChange();
  }

  selfTest(into: SelfTest): Status {
    return this.device.selfTest(into);
  }

  explain(status: Status, into: Text): void {
    const spec = this.chip.spec;
    if (status == Status.WrongDevice) {
      this.chip.explainId(into);
    } else if (status == Status.NeedsConfiguration) {
      into.add("the ").add(spec.name).add(" needs its maker's configuration file, of ");
      into.integer(spec.configurationBytes).add(" bytes");
    }
  }

  private get device(): ChipDevice {
    return changetype<ChipDevice>(this.outlet);
  }

  private axesOf(sensor: Sensor): AxesSpec {
    const spec = this.chip.spec;
    return sensor == Sensor.Gyroscope ? changetype<AxesSpec>(spec.gyroscope) : spec.accelerometer;
  }

  private offerMotion(sensor: Sensor, currentMilliamps: f64): void {
    const spec = this.chip.spec;
    const info = this.offer(sensor, ReportingMode.Continuous, spec.name, spec.vendor);
    info.currentMilliamps = currentMilliamps;
    info.longestPeriodUs = LONGEST_PERIOD_US;
  }

  private offerTemperature(): void {
    const spec = this.chip.spec;
    const info = this.offer(Sensor.Temperature, ReportingMode.OnChange, spec.name, spec.vendor);
    info.range = HOTTEST;
    info.currentMilliamps = spec.accelerometer.currentMilliamps;
    info.longestPeriodUs = LONGEST_PERIOD_US;
  }

  private describeSensors(): void {
    for (let index = 0; index < this.sensors.length; index++) {
      const info = this.sensors[index];
      if (info.handle == Sensor.Temperature) info.resolution = this.chip.spec.temperatureResolution;
      else this.describeMotion(info);
    }
  }

  private describeMotion(info: SensorInfo): void {
    const spec = this.chip.spec;
    info.shortestPeriodUs = floor(1e6 / spec.ratesHz[this.chip.fastestRate]);
    info.fifoReserved = info.fifoMaximum = this.usesFifo ? spec.fifoReadings : 0;
    const sensor = info.handle;
    const wanted = this.device.sampler.wanted;
    const index = sensor == Sensor.Gyroscope ? wanted.gyroscopeRange : wanted.accelerometerRange;
    const isRotation = sensor == Sensor.RotationVector || sensor == Sensor.GameRotationVector;
    info.range = isRotation ? 1 : this.axesOf(sensor).ranges[index];
    info.resolution = isRotation ? f32.EPSILON : this.axesOf(sensor).resolutions[index];
  }
}
