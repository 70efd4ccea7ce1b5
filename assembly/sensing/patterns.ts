// Made from tools/generate/bno08x/reports.ts by `npm run generate`.

import { Sensor } from "./sensor";

/** In a pattern, a character below this stands for the slot of that number. */
export const MICROSECONDS_MARK = 31;

/** A sensor's values as the members of a JSON object, with a mark in place of each number. */
export function valuePattern(sensor: Sensor): string {
  switch (sensor) {
    case Sensor.Rvc:
      return '"yaw":\x03,"pitch":\x04,"roll":\x05,"x":\x00,"y":\x01,"z":\x02';
    case Sensor.Accelerometer:
    case Sensor.Gyroscope:
    case Sensor.MagneticField:
    case Sensor.LinearAcceleration:
    case Sensor.Gravity:
      return '"x":\x00,"y":\x01,"z":\x02';
    case Sensor.RotationVector:
    case Sensor.GeomagneticRotationVector:
    case Sensor.ArvrStabilizedRotationVector:
      return '"w":\x03,"x":\x00,"y":\x01,"z":\x02,"headingAccuracy":\x04';
    case Sensor.GyroscopeUncalibrated:
    case Sensor.MagneticFieldUncalibrated:
      return '"x":\x00,"y":\x01,"z":\x02,"biasX":\x03,"biasY":\x04,"biasZ":\x05';
    case Sensor.GameRotationVector:
    case Sensor.ArvrStabilizedGameRotationVector:
      return '"w":\x03,"x":\x00,"y":\x01,"z":\x02';
    case Sensor.Pressure:
    case Sensor.AmbientLight:
    case Sensor.Humidity:
    case Sensor.Proximity:
    case Sensor.Temperature:
      return '"value":\x00';
    case Sensor.TapDetector:
      return '"flags":\x00';
    case Sensor.StepCounter:
      return '"latencyUs":\x1f,"steps":\x00';
    case Sensor.SignificantMotion:
      return '"motion":\x00';
    case Sensor.StabilityClassifier:
      return '"classification":\x00';
    case Sensor.RawAccelerometer:
    case Sensor.RawMagnetometer:
      return '"x":\x00,"y":\x01,"z":\x02,"hubTimeUs":\x1f';
    case Sensor.RawGyroscope:
      return '"x":\x00,"y":\x01,"z":\x02,"temperature":\x03,"hubTimeUs":\x1f';
    case Sensor.StepDetector:
      return '"latencyUs":\x1f';
    case Sensor.ShakeDetector:
      return '"shake":\x00';
    case Sensor.FlipDetector:
      return '"flip":\x00';
    case Sensor.PickupDetector:
      return '"pickup":\x00';
    case Sensor.StabilityDetector:
      return '"stability":\x00';
    case Sensor.ActivityClassifier:
      return '"page":\x00,"lastPage":\x01,"mostLikelyState":\x02,"confidence":[\x03,\x04,\x05,\x06,\x07,\x08,\x09,\x0a,\x0b,\x0c]';
    case Sensor.SleepDetector:
      return '"sleepState":\x00';
    case Sensor.TiltDetector:
      return '"tilt":\x00';
    case Sensor.PocketDetector:
      return '"pocket":\x00';
    case Sensor.CircleDetector:
      return '"circle":\x00';
    case Sensor.HeartRateMonitor:
      return '"heartRate":\x00';
    case Sensor.GyroIntegratedRotationVector:
      return '"w":\x03,"x":\x00,"y":\x01,"z":\x02,"angularVelocityX":\x04,"angularVelocityY":\x05,"angularVelocityZ":\x06';
    case Sensor.MotionRequest:
      return '"intent":\x00,"request":\x01';
    case Sensor.OpticalFlow:
      return '"dx":\x00,"dy":\x01,"quality":\x02,"resolutionX":\x03,"resolutionY":\x04,"shutter":\x05,"frameMaximum":\x06,"frameMean":\x07,"frameMinimum":\x08,"laserOn":\x09,"elapsedUs":\x0a,"hubTimeUs":\x1f';
    case Sensor.DeadReckoningPose:
      return '"w":\x03,"x":\x00,"y":\x01,"z":\x02,"positionX":\x04,"positionY":\x05,"positionZ":\x06,"velocityX":\x07,"velocityY":\x08,"velocityZ":\x09,"angularVelocityX":\x0a,"angularVelocityY":\x0b,"angularVelocityZ":\x0c,"hubTimeUs":\x1f';
    case Sensor.WheelEncoder:
      return '"wheel":\x00,"dataType":\x01,"data":\x02,"hubTimeUs":\x1f';
    default:
      return "";
  }
}

function inSteps(value: f64, numerator: f64, denominator: f64): f64 {
  return (nearest((value * denominator) / numerator) * numerator) / denominator;
}

/** A decimal quantity as the device gave it, before it was rounded to fit a slot. */
export function exactValue(sensor: Sensor, slot: i32, value: f64): f64 {
  if (sensor == Sensor.Rvc && slot == 3) return inSteps(value, 1, 100);
  if (sensor == Sensor.Rvc && slot == 4) return inSteps(value, 1, 100);
  if (sensor == Sensor.Rvc && slot == 5) return inSteps(value, 1, 100);
  if (sensor == Sensor.Rvc && slot == 0) return inSteps(value, 980665, 100000000);
  if (sensor == Sensor.Rvc && slot == 1) return inSteps(value, 980665, 100000000);
  if (sensor == Sensor.Rvc && slot == 2) return inSteps(value, 980665, 100000000);
  return value;
}
