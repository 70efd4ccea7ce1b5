// Where a device points. The tracker's body has x to the right of its screen, y to the top and z out of it.

import {
  compassHeading,
  conjugateQuaternion,
  fromAxisAngle,
  multiplyQuaternions,
  type Quaternion,
  rotateVector,
  type Vector3,
} from "../../host/browser/index.js";
import type { Compass } from "./messages.js";

export const X_AXIS: Vector3 = { x: 1, y: 0, z: 0 };
export const Y_AXIS: Vector3 = { x: 0, y: 1, z: 0 };
export const Z_AXIS: Vector3 = { x: 0, y: 0, z: 1 };
export const DEGREES = { degrees: true };
export const DEGREES_PER_RADIAN = 180 / Math.PI;

/** In the order of the tracker's settings, in which opposites differ in the lowest bit. */
const AXIS_NAMES = ["+x", "−x", "+y", "−y", "+z", "−z"];
/** As in the tracker's model/pose.ts: the sines of elevation between which the back takes over. */
const LEANING = 0.8;
const UPRIGHT = 0.95;

export interface Heading {
  /** Clockwise from north, from 0 to 360. */
  degrees: number;
  /** Which north it counts from, and which axis it is of. */
  label: string;
}

function directionOf(orientation: Quaternion, axis: number): Vector3 {
  const along = (line: number) => (axis >> 1 === line ? 1 - 2 * (axis & 1) : 0);
  return rotateVector(orientation, { x: along(0), y: along(1), z: along(2) });
}

/** Beside the tracker it is that of its compass, and otherwise that of the x axis. */
export function headingOf(orientation: Quaternion, compass: Compass | null): Heading {
  if (compass === null)
    return { degrees: compassHeading(orientation, DEGREES), label: "Heading of +x" };
  const { topAxis, faceAxis, declinationDegrees } = compass;
  const top = directionOf(orientation, topAxis);
  const face = directionOf(orientation, faceAxis);
  const uprightness = Math.min(Math.max((Math.abs(top.z) - LEANING) / (UPRIGHT - LEANING), 0), 1);
  const back = uprightness * Math.sign(top.z);
  const magnetic = Math.atan2(top.x - back * face.x, top.y - back * face.y) * DEGREES_PER_RADIAN;
  const [side, axis] =
    uprightness < 1 ? ["top", topAxis] : back > 0 ? ["back", faceAxis ^ 1] : ["face", faceAxis];
  return {
    degrees: (magnetic + (declinationDegrees ?? 0) + 720) % 360,
    label: `${declinationDegrees === null ? "Magnetic" : "True"} heading of the ${side} (${AXIS_NAMES[axis]})`,
  };
}

/** How far the z axis is from straight up. */
export function tiltDegrees(orientation: Quaternion): number {
  const { x, y, z } = rotateVector(orientation, Z_AXIS);
  return Math.atan2(Math.hypot(x, y), z) * DEGREES_PER_RADIAN;
}

/** Seen from above. */
export function turnedClockwise(orientation: Quaternion, degrees: number): Quaternion {
  return multiplyQuaternions(fromAxisAngle(Z_AXIS, -degrees, DEGREES), orientation);
}

/** Face up, with the heading that it had. */
export function laidFlat(orientation: Quaternion, compass: Compass | null): Quaternion {
  const flat = { w: 1, x: 0, y: 0, z: 0 };
  const turn = headingOf(orientation, compass).degrees - headingOf(flat, compass).degrees;
  return turnedClockwise(flat, turn);
}

/** In rad/s and body axes: the steady turn that leads from one orientation to the other. */
export function turnRate(from: Quaternion, to: Quaternion, durationUs: number): Vector3 {
  const { w, x, y, z } = multiplyQuaternions(conjugateQuaternion(from), to);
  const sine = Math.hypot(x, y, z);
  const radians = 2 * Math.atan2(sine, Math.abs(w)) * (w < 0 ? -1 : 1);
  const scale = sine === 0 ? 0 : radians / sine / (durationUs / 1e6);
  return { x: x * scale, y: y * scale, z: z * scale };
}
