// What can be plotted. The sensors' channels have the sensors' own names.

import type { SensorName } from "../../host/browser/index.js";

export interface Channel {
  title: string;
  unit: string;
  labels: string[];
  /** The axis never spans less, so that noise looks like noise. */
  leastRange: number;
  /** An attitude. A quaternion's readings hold its angles east-north-up, and then north-east-down. */
  angles?: "quaternion" | "own";
}

function vector(title: string, unit: string, leastRange: number): Channel {
  return { title, unit, labels: ["x", "y", "z"], leastRange };
}

function attitude(title: string, angles: Channel["angles"] = "quaternion"): Channel {
  return { title, unit: "°", labels: ["Yaw", "Pitch", "Roll"], leastRange: 20, angles };
}

export type ChannelName = SensorName | "turnRate" | "speed" | "altitude";

export const NO_ATTITUDE = attitude("Attitude");

export const CHANNELS: Partial<Record<ChannelName, Channel>> = {
  rotationVector: attitude("Rotation vector"),
  gameRotationVector: attitude("Game rotation vector"),
  geomagneticRotationVector: attitude("Geomagnetic rotation vector"),
  arvrStabilizedRotationVector: attitude("Stabilised rotation vector"),
  arvrStabilizedGameRotationVector: attitude("Stabilised game rotation vector"),
  gyroIntegratedRotationVector: attitude("Gyro-integrated rotation vector"),
  rvc: attitude("RVC's own angles", "own"),
  turnRate: vector("Rate of turn", "°/s", 20),
  speed: { title: "Speed", unit: "m/s", labels: ["Speed"], leastRange: 2 },
  altitude: { title: "Altitude", unit: "m", labels: ["Altitude"], leastRange: 10 },
  accelerometer: vector("Acceleration", "m/s²", 2),
  linearAcceleration: vector("Linear acceleration", "m/s²", 2),
  gravity: vector("Gravity", "m/s²", 2),
  gyroscope: vector("Gyroscope", "rad/s", 0.5),
  magneticField: vector("Magnetic field", "µT", 10),
  gyroscopeUncalibrated: vector("Uncalibrated gyroscope", "rad/s", 0.5),
  magneticFieldUncalibrated: vector("Uncalibrated field", "µT", 10),
  rawAccelerometer: vector("Raw accelerometer", "counts", 20),
  rawGyroscope: vector("Raw gyroscope", "counts", 20),
  rawMagnetometer: vector("Raw magnetometer", "counts", 20),
};
