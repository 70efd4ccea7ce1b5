import type { BuildChoice } from "../runtime/embedded.js";
import { unitOf } from "./arguments.js";
import { QUATERNIONS, runBatch, VECTORS } from "./batch.js";
import { toolbox } from "./toolbox.js";
import type {
  AngleOptions,
  BatchOptions,
  FloatArray,
  Quaternion,
  RotateOptions,
  Vector3,
} from "./types.js";

/** A right-handed turn about `axis`, which may have any length. A zero axis gives no turn. */
export function fromAxisAngle(
  axis: Vector3,
  angle: number,
  options: AngleOptions = {},
): Quaternion {
  const box = toolbox(options);
  box.putTriple(box.second, axis.x, axis.y, axis.z);
  box.core.fromAxisAngle(box.first, box.second, angle, unitOf(options));
  return box.quaternion();
}

/** The orientation `left`, turned further by `right` about its own axes. */
export function multiplyQuaternions(
  left: Quaternion,
  right: Quaternion,
  options: BuildChoice = {},
): Quaternion {
  const box = toolbox(options);
  box.putQuaternion(box.first, left);
  box.putQuaternion(box.second, right);
  box.core.multiplyRun(box.first, box.second, box.first, 1);
  return box.quaternion();
}

/** The quaternion with x, y and z negated. For one of length 1, that is its inverse. */
export function conjugateQuaternion(quaternion: Quaternion, options: BuildChoice = {}): Quaternion {
  const box = toolbox(options);
  box.core.conjugate(box.putQuaternion(box.first, quaternion));
  return box.quaternion();
}

/** The inverse of a quaternion of any length. Zero gives the identity. */
export function invertQuaternion(quaternion: Quaternion, options: BuildChoice = {}): Quaternion {
  const box = toolbox(options);
  box.core.invert(box.putQuaternion(box.first, quaternion));
  return box.quaternion();
}

/** The quaternion scaled to length 1. Zero gives the identity. */
export function normaliseQuaternion(quaternion: Quaternion, options: BuildChoice = {}): Quaternion {
  const box = toolbox(options);
  box.core.normaliseRun(box.putQuaternion(box.first, quaternion), box.first, 1);
  return box.quaternion();
}

/** The length, or norm, of a quaternion. */
export function quaternionLength(quaternion: Quaternion, options: BuildChoice = {}): number {
  const box = toolbox(options);
  return box.core.length(box.putQuaternion(box.first, quaternion));
}

/** The dot product of two quaternions. */
export function quaternionDot(
  first: Quaternion,
  second: Quaternion,
  options: BuildChoice = {},
): number {
  const box = toolbox(options);
  return box.core.dot(box.putQuaternion(box.first, first), box.putQuaternion(box.second, second));
}

/** The smallest turn that leads from one orientation to the other, from 0 to π. */
export function angleBetween(
  first: Quaternion,
  second: Quaternion,
  options: AngleOptions = {},
): number {
  const box = toolbox(options);
  box.putQuaternion(box.first, first);
  box.putQuaternion(box.second, second);
  return box.core.angleBetween(box.first, box.second, unitOf(options));
}

/** The orientation `fraction` of the shorter way from `start` to `target`, with length 1. */
export function slerp(
  start: Quaternion,
  target: Quaternion,
  fraction: number,
  options: BuildChoice = {},
): Quaternion {
  const box = toolbox(options);
  box.putQuaternion(box.first, start);
  box.putQuaternion(box.second, target);
  box.core.slerp(box.first, box.second, fraction);
  return box.quaternion();
}

/** Takes `vector` from body axes to the world's. */
export function rotateVector(
  quaternion: Quaternion,
  vector: Vector3,
  options: RotateOptions = {},
): Vector3 {
  const box = toolbox(options);
  box.putTriple(box.first, vector.x, vector.y, vector.z);
  box.putQuaternion(box.second, quaternion);
  box.core.rotateRun(box.second, box.first, box.first, 1, options.inverse ? 1 : 0);
  return box.vector();
}

/** Multiplies records of w, x, y, z pair by pair. */
export function multiplyQuaternionsBatch(
  left: FloatArray,
  right: FloatArray,
  options: BatchOptions<Float32Array> = {},
): Float32Array {
  const box = toolbox(options);
  const first = { name: "left", array: left, shape: QUATERNIONS };
  const second = { name: "right", array: right, shape: QUATERNIONS };
  return runBatch(box, [first, second], QUATERNIONS, options.output, (from, to, count, other) =>
    box.core.multiplyRun(from, other, to, count),
  );
}

/** As `normaliseQuaternion`, for records of w, x, y, z. */
export function normaliseQuaternionBatch(
  quaternions: FloatArray,
  options: BatchOptions<Float32Array> = {},
): Float32Array {
  const box = toolbox(options);
  const input = { name: "quaternions", array: quaternions, shape: QUATERNIONS };
  return runBatch(box, [input], QUATERNIONS, options.output, (from, to, count) =>
    box.core.normaliseRun(from, to, count),
  );
}

/** Turns each record of x, y, z by the record of w, x, y, z at the same place. */
export function rotateVectorBatch(
  quaternions: FloatArray,
  vectors: FloatArray,
  options: RotateOptions & BatchOptions<Float32Array> = {},
): Float32Array {
  const box = toolbox(options);
  const first = { name: "quaternions", array: quaternions, shape: QUATERNIONS };
  const second = { name: "vectors", array: vectors, shape: VECTORS };
  return runBatch(box, [first, second], VECTORS, options.output, (from, to, count, other) =>
    box.core.rotateRun(from, other, to, count, options.inverse ? 1 : 0),
  );
}
