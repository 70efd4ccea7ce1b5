// Batch forms for firmware. Quaternions lie in an array as w, x, y, z, vectors as x, y, z and Euler
// angles as yaw, pitch, roll. `count` is in records. The result may replace an input of its own kind.

import { requireThat } from "../base/fault";
import { AngleUnit, Frame } from "./conventions";
import { fromQ16Run, fromQ32Run, toQ16Run, toQ32Run } from "./q-format";
import { fromEulerRun, multiplyRun, normaliseRun, rotateRun, toEulerRun } from "./runs";

function records<T>(array: StaticArray<T>, count: i32, parts: u32): usize {
  requireThat(<u32>count <= <u32>array.length / parts, "the count is larger than the array");
  return changetype<usize>(array);
}

/** As `fromQ16`, for `count` values. */
export function fromQ16Batch(
  raw: StaticArray<i16>,
  into: StaticArray<f32>,
  count: i32,
  qPoint: i32,
): void {
  fromQ16Run(records(raw, count, 1), records(into, count, 1), count, qPoint);
}

/** As `fromQ32`, for `count` values. */
export function fromQ32Batch(
  raw: StaticArray<i32>,
  into: StaticArray<f64>,
  count: i32,
  qPoint: i32,
): void {
  fromQ32Run(records(raw, count, 1), records(into, count, 1), count, qPoint);
}

/** As `toQ16`, for `count` values. */
export function toQ16Batch(
  values: StaticArray<f32>,
  into: StaticArray<i16>,
  count: i32,
  qPoint: i32,
): void {
  toQ16Run(records(values, count, 1), records(into, count, 1), count, qPoint);
}

/** As `toQ32`, for `count` values. */
export function toQ32Batch(
  values: StaticArray<f64>,
  into: StaticArray<i32>,
  count: i32,
  qPoint: i32,
): void {
  toQ32Run(records(values, count, 1), records(into, count, 1), count, qPoint);
}

/** As `Quaternion.toEuler`, from `count` records of w, x, y, z to records of yaw, pitch, roll. */
export function toEulerBatch(
  quaternions: StaticArray<f32>,
  into: StaticArray<f32>,
  count: i32,
  frame: Frame = Frame.EastNorthUp,
  unit: AngleUnit = AngleUnit.Radians,
): void {
  toEulerRun(records(quaternions, count, 4), records(into, count, 3), count, frame, unit);
}

/** As `Quaternion.fromEuler`, from `count` records of yaw, pitch, roll to records of w, x, y, z. */
export function fromEulerBatch(
  angles: StaticArray<f32>,
  into: StaticArray<f32>,
  count: i32,
  frame: Frame = Frame.EastNorthUp,
  unit: AngleUnit = AngleUnit.Radians,
): void {
  requireThat(angles != into, "quaternions would overwrite the angles that follow them");
  fromEulerRun(records(angles, count, 3), records(into, count, 4), count, frame, unit);
}

/** Multiplies `count` records of w, x, y, z pair by pair. */
export function multiplyQuaternionsBatch(
  left: StaticArray<f32>,
  right: StaticArray<f32>,
  into: StaticArray<f32>,
  count: i32,
): void {
  multiplyRun(records(left, count, 4), records(right, count, 4), records(into, count, 4), count);
}

/** Scales `count` records of w, x, y, z to length 1. Zero becomes the identity. */
export function normaliseQuaternionBatch(
  quaternions: StaticArray<f32>,
  into: StaticArray<f32>,
  count: i32,
): void {
  normaliseRun(records(quaternions, count, 4), records(into, count, 4), count);
}

/** Turns each vector by the quaternion at the same place, or by its inverse. */
export function rotateVectorBatch(
  quaternions: StaticArray<f32>,
  vectors: StaticArray<f32>,
  into: StaticArray<f32>,
  count: i32,
  inverse: bool = false,
): void {
  rotateRun(
    records(quaternions, count, 4),
    records(vectors, count, 3),
    records(into, count, 3),
    count,
    inverse,
  );
}
