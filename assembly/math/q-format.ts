// Fixed-point numbers: a raw integer with Q point n stands for raw / 2^n. The 16-bit forms use
// `f32` and the 32-bit forms `f64`, so that reading is always exact. Writing rounds to the nearest
// integer, ties to even; it saturates, and NaN gives 0.

import { requireThat } from "../base/fault";

/**
 * Q points run from 0 to this.
 * @shared
 */
export const LARGEST_Q_POINT: i32 = 31;

/** The raw value that stands for 1. */
function rawOne(qPoint: i32): f32 {
  requireThat(<u32>qPoint <= <u32>LARGEST_Q_POINT, "a Q point must be from 0 to 31");
  return <f32>((<u32>1) << qPoint);
}

/** The value of a 16-bit fixed-point number: `raw / 2 ** qPoint`. */
export function fromQ16(raw: i16, qPoint: i32): f32 {
  return <f32>raw / rawOne(qPoint);
}

/** The value of a 32-bit fixed-point number, `raw / 2 ** qPoint`, with every bit kept. */
export function fromQ32(raw: i32, qPoint: i32): f64 {
  return <f64>raw / rawOne(qPoint);
}

/** A value as a 16-bit fixed-point number. It rounds to even and saturates, and NaN becomes 0. */
export function toQ16(value: f32, qPoint: i32): i16 {
  return <i16>min(max(<i32>nearest(value * rawOne(qPoint)), -32768), 32767);
}

/** A value as a 32-bit fixed-point number. It rounds to even and saturates, and NaN becomes 0. */
export function toQ32(value: f64, qPoint: i32): i32 {
  return <i32>nearest(value * rawOne(qPoint));
}

// The same for `count` numbers at an address.

export function fromQ16Run(from: usize, to: usize, count: i32, qPoint: i32): void {
  const step = <f32>1 / rawOne(qPoint);
  if (ASC_FEATURE_SIMD) {
    for (const steps = f32x4.splat(step); count >= 4; count -= 4, from += 8, to += 16) {
      v128.store(to, f32x4.mul(f32x4.convert_i32x4_s(v128.load16x4_s(from)), steps));
    }
  }
  for (; count > 0; count--, from += 2, to += 4) store<f32>(to, <f32>load<i16>(from) * step);
}

export function fromQ32Run(from: usize, to: usize, count: i32, qPoint: i32): void {
  const step = <f64>1 / rawOne(qPoint);
  if (ASC_FEATURE_SIMD) {
    for (const steps = f64x2.splat(step); count >= 2; count -= 2, from += 8, to += 16) {
      v128.store(to, f64x2.mul(f64x2.convert_low_i32x4_s(v128.load64_zero(from)), steps));
    }
  }
  for (; count > 0; count--, from += 4, to += 8) store<f64>(to, <f64>load<i32>(from) * step);
}

export function toQ16Run(from: usize, to: usize, count: i32, qPoint: i32): void {
  if (ASC_FEATURE_SIMD) {
    for (const one = f32x4.splat(rawOne(qPoint)); count >= 4; count -= 4, from += 16, to += 8) {
      const raw = i32x4.trunc_sat_f32x4_s(f32x4.nearest(f32x4.mul(v128.load(from), one)));
      v128.store64_lane(to, i16x8.narrow_i32x4_s(raw, raw), 0);
    }
  }
  for (; count > 0; count--, from += 4, to += 2) store<i16>(to, toQ16(load<f32>(from), qPoint));
}

export function toQ32Run(from: usize, to: usize, count: i32, qPoint: i32): void {
  if (ASC_FEATURE_SIMD) {
    for (const one = f64x2.splat(rawOne(qPoint)); count >= 2; count -= 2, from += 16, to += 8) {
      const raw = i32x4.trunc_sat_f64x2_s_zero(f64x2.nearest(f64x2.mul(v128.load(from), one)));
      v128.store64_lane(to, raw, 0);
    }
  }
  for (; count > 0; count--, from += 8, to += 4) store<i32>(to, toQ32(load<f64>(from), qPoint));
}
