import { AngleUnit, EulerAngles, Frame, Quaternion } from "../../../math";
import { Sample } from "../../../sensing/sample";

const YAW_SLOT = 3;

/** Static, so that firmware which has no use for it does not make it at start-up. */
const ANGLES = memory.data(offsetof<EulerAngles>());

/**
 * An RVC sample's angles as the rotation from the device's axes to east-north-up, with "north" where
 * its y axis pointed at its last reset. Yaw is clockwise, then pitch is about x, then roll about y.
 */
export function rvcAttitude(sample: Sample, into: Quaternion): Quaternion {
  const angles = changetype<EulerAngles>(ANGLES);
  angles.set(-sample.value(YAW_SLOT), sample.value(YAW_SLOT + 1), -sample.value(YAW_SLOT + 2));
  // These are the usual angles of a body whose forward axis is y.
  into.fromEuler(angles, Frame.EastNorthUp, AngleUnit.Degrees);
  return into.set(into.w, into.y, -into.x, into.z);
}
