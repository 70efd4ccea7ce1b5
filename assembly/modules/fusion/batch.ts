// The arrays through which the host passes a batch of readings. Small enough to stay in cache.

import { reserveBytes } from "tickwork/assembly/base/bytes";
import { Quaternion } from "tickwork/assembly/math/quaternion";
import { Vector3 } from "tickwork/assembly/math/vector3";

/** @shared */
export const FUSION_BATCH_COUNT: i32 = 256;

/**
 * Where each array lies. Times are `f64` microseconds, and the rest are records of `f32`.
 * @shared
 */
@unmanaged
export class FusionBatch {
  timesUs: usize = reserveBytes(FUSION_BATCH_COUNT * sizeof<f64>());
  rates: usize = reserveBytes(FUSION_BATCH_COUNT * offsetof<Vector3>());
  accelerations: usize = reserveBytes(FUSION_BATCH_COUNT * offsetof<Vector3>());
  fields: usize = reserveBytes(FUSION_BATCH_COUNT * offsetof<Vector3>());
  temperatures: usize = reserveBytes(FUSION_BATCH_COUNT * sizeof<f32>());
  orientations: usize = reserveBytes(FUSION_BATCH_COUNT * offsetof<Quaternion>());
}

export const batch = new FusionBatch();

/** A row whose time is not a finite number is skipped. */
@inline
export function hasTime(index: i32): bool {
  return abs(load<f64>(batch.timesUs + index * sizeof<f64>())) <= f64.MAX_SAFE_INTEGER;
}


@inline
export function timeAt(index: i32): i64 {
  return <i64>nearest(load<f64>(batch.timesUs + index * sizeof<f64>()));
}


@inline
export function recordAt<T>(array: usize, index: i32): T {
  return changetype<T>(array + index * offsetof<T>());
}

export function batchAddress(): usize {
  return changetype<usize>(batch);
}
