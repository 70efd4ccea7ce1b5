import type { Frame } from "../generated/math.js";
import type { BuildChoice } from "../runtime/embedded.js";

/** A rotation from body axes to east-north-up. */
export interface Quaternion {
  w: number;
  x: number;
  y: number;
  z: number;
}

/** A vector of three numbers. */
export interface Vector3 {
  x: number;
  y: number;
  z: number;
}

/** Turns about the body's z, then its new y, then its new x. */
export interface EulerAngles {
  yaw: number;
  pitch: number;
  roll: number;
}

/** Numbers side by side, in either precision. */
export type FloatArray = Float32Array | Float64Array;

/** The unit of the angles that a call takes or gives. */
export interface AngleOptions extends BuildChoice {
  /** Takes and gives degrees instead of radians. */
  degrees?: boolean;
}

/** The axes and the unit of Euler angles. */
export interface EulerOptions extends AngleOptions {
  /** The axes that the angles refer to. The default is east-north-up. */
  frame?: Frame;
}

/** Which way `rotateVector` turns. */
export interface RotateOptions extends BuildChoice {
  /** Turns from the world's axes to the body's instead. */
  inverse?: boolean;
}

/** Where a batch call puts its result. */
export interface BatchOptions<Output> extends BuildChoice {
  /** Receives the result instead of a new array. It may be an input of the same length. */
  output?: Output;
}
