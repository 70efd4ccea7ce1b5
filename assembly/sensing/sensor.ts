// Made from tools/generate/bno08x/reports.ts by `npm run generate`.

/** The kinds of sensor. Each has the number of the BNO08x's report, on every device. */
export enum Sensor {
  Rvc = 0x00,
  Accelerometer = 0x01,
  Gyroscope = 0x02,
  MagneticField = 0x03,
  LinearAcceleration = 0x04,
  RotationVector = 0x05,
  Gravity = 0x06,
  GyroscopeUncalibrated = 0x07,
  GameRotationVector = 0x08,
  GeomagneticRotationVector = 0x09,
  Pressure = 0x0a,
  AmbientLight = 0x0b,
  Humidity = 0x0c,
  Proximity = 0x0d,
  Temperature = 0x0e,
  MagneticFieldUncalibrated = 0x0f,
  TapDetector = 0x10,
  StepCounter = 0x11,
  SignificantMotion = 0x12,
  StabilityClassifier = 0x13,
  RawAccelerometer = 0x14,
  RawGyroscope = 0x15,
  RawMagnetometer = 0x16,
  StepDetector = 0x18,
  ShakeDetector = 0x19,
  FlipDetector = 0x1a,
  PickupDetector = 0x1b,
  StabilityDetector = 0x1c,
  ActivityClassifier = 0x1e,
  SleepDetector = 0x1f,
  TiltDetector = 0x20,
  PocketDetector = 0x21,
  CircleDetector = 0x22,
  HeartRateMonitor = 0x23,
  ArvrStabilizedRotationVector = 0x28,
  ArvrStabilizedGameRotationVector = 0x29,
  GyroIntegratedRotationVector = 0x2a,
  MotionRequest = 0x2b,
  OpticalFlow = 0x2c,
  DeadReckoningPose = 0x2d,
  WheelEncoder = 0x2e,
}

/** Every id is below this. */
export const SENSOR_LIMIT = 47;

/** The name that a sensor has on the host, or nothing for an id that is none. */
export function sensorName(sensor: Sensor): string {
  switch (sensor) {
    case Sensor.Rvc:
      return "rvc";
    case Sensor.Accelerometer:
      return "accelerometer";
    case Sensor.Gyroscope:
      return "gyroscope";
    case Sensor.MagneticField:
      return "magneticField";
    case Sensor.LinearAcceleration:
      return "linearAcceleration";
    case Sensor.RotationVector:
      return "rotationVector";
    case Sensor.Gravity:
      return "gravity";
    case Sensor.GyroscopeUncalibrated:
      return "gyroscopeUncalibrated";
    case Sensor.GameRotationVector:
      return "gameRotationVector";
    case Sensor.GeomagneticRotationVector:
      return "geomagneticRotationVector";
    case Sensor.Pressure:
      return "pressure";
    case Sensor.AmbientLight:
      return "ambientLight";
    case Sensor.Humidity:
      return "humidity";
    case Sensor.Proximity:
      return "proximity";
    case Sensor.Temperature:
      return "temperature";
    case Sensor.MagneticFieldUncalibrated:
      return "magneticFieldUncalibrated";
    case Sensor.TapDetector:
      return "tapDetector";
    case Sensor.StepCounter:
      return "stepCounter";
    case Sensor.SignificantMotion:
      return "significantMotion";
    case Sensor.StabilityClassifier:
      return "stabilityClassifier";
    case Sensor.RawAccelerometer:
      return "rawAccelerometer";
    case Sensor.RawGyroscope:
      return "rawGyroscope";
    case Sensor.RawMagnetometer:
      return "rawMagnetometer";
    case Sensor.StepDetector:
      return "stepDetector";
    case Sensor.ShakeDetector:
      return "shakeDetector";
    case Sensor.FlipDetector:
      return "flipDetector";
    case Sensor.PickupDetector:
      return "pickupDetector";
    case Sensor.StabilityDetector:
      return "stabilityDetector";
    case Sensor.ActivityClassifier:
      return "activityClassifier";
    case Sensor.SleepDetector:
      return "sleepDetector";
    case Sensor.TiltDetector:
      return "tiltDetector";
    case Sensor.PocketDetector:
      return "pocketDetector";
    case Sensor.CircleDetector:
      return "circleDetector";
    case Sensor.HeartRateMonitor:
      return "heartRateMonitor";
    case Sensor.ArvrStabilizedRotationVector:
      return "arvrStabilizedRotationVector";
    case Sensor.ArvrStabilizedGameRotationVector:
      return "arvrStabilizedGameRotationVector";
    case Sensor.GyroIntegratedRotationVector:
      return "gyroIntegratedRotationVector";
    case Sensor.MotionRequest:
      return "motionRequest";
    case Sensor.OpticalFlow:
      return "opticalFlow";
    case Sensor.DeadReckoningPose:
      return "deadReckoningPose";
    case Sensor.WheelEncoder:
      return "wheelEncoder";
    default:
      return "";
  }
}
