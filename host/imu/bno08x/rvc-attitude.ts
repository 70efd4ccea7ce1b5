import { type EulerAngles, fromEuler, type Quaternion } from "../../math/index.js";

/**
 * An RVC sample's angles as the rotation from the device's axes to east-north-up, with "north" where
 * its y axis pointed at its last reset. Yaw is clockwise, then pitch is about x, then roll about y.
 */
export function rvcAttitude({ yaw, pitch, roll }: EulerAngles): Quaternion {
  // These are the usual angles of a body whose forward axis is y.
  const { w, x, y, z } = fromEuler({ yaw: -yaw, pitch, roll: -roll }, { degrees: true });
  return { w, x: y, y: -x, z };
}
