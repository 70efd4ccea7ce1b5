import { Sensor } from "../../sensing/sensor";

/**
 * Android's reporting modes.
 * @shared
 */
export enum ReportingMode {
  Continuous,
  OnChange,
  /** It turns itself off after one event. */
  OneShot,
  Special,
}

/** A sensor that Android has no number for gets this plus its handle. */
const FIRST_VENDOR_TYPE = 65536;

/**
 * One sensor of a device. A number that the device does not give is 0.
 * @shared
 */
@final
export class SensorInfo {
  /** In the sensor's unit. */
  range: f64 = 0;
  resolution: f64 = 0;
  currentMilliamps: f64 = 0;
  /** Android's minimum delay: 0 unless it is continuous, and -1 for a one-shot sensor. */
  shortestPeriodUs: f64 = 0;
  longestPeriodUs: f64 = 0;
  /** The same kind of sensor has the same handle on every device. */
  handle: Sensor = Sensor.Accelerometer;
  /** Android's number for its kind. */
  type: i32 = 0;
  reportingMode: ReportingMode = ReportingMode.Continuous;
  /** How many events the device can hold back for it: for certain, and at most. */
  fifoReserved: i32 = 0;
  fifoMaximum: i32 = 0;
  name: string = "";
  vendor: string = "";
}

export function androidTypeOf(sensor: Sensor): i32 {
  switch (sensor) {
    case Sensor.Accelerometer:
      return 1;
    case Sensor.MagneticField:
      return 2;
    case Sensor.Gyroscope:
      return 4;
    case Sensor.AmbientLight:
      return 5;
    case Sensor.Pressure:
      return 6;
    case Sensor.Proximity:
      return 8;
    case Sensor.Gravity:
      return 9;
    case Sensor.LinearAcceleration:
      return 10;
    case Sensor.RotationVector:
      return 11;
    case Sensor.Humidity:
      return 12;
    case Sensor.Temperature:
      return 13;
    case Sensor.MagneticFieldUncalibrated:
      return 14;
    case Sensor.GameRotationVector:
      return 15;
    case Sensor.GyroscopeUncalibrated:
      return 16;
    case Sensor.SignificantMotion:
      return 17;
    case Sensor.StepDetector:
      return 18;
    case Sensor.StepCounter:
      return 19;
    case Sensor.GeomagneticRotationVector:
      return 20;
    default:
      return FIRST_VENDOR_TYPE + sensor;
  }
}
