// Turns the bytes of one report into a sample's values.

import { Sample } from "../../../sensing/sample";
import { Sensor } from "../../../sensing/sensor";
import { ReportFormat } from "./formats";
import { scaleOf, specOf } from "./spec";
import { WireType } from "./tables";

/** The square of a unit quaternion's length in Q14, and 1 % of the length either way. */
const UNIT_SQUARED: u32 = 1 << 28;
const TOLERANCE: u32 = UNIT_SQUARED / 50;
/** The lengths of reports in which nothing follows. */
const BARE_VECTOR_BYTES: u8 = 10;
const BARE_QUATERNION_BYTES: u8 = 12;

/** Scales four values of a report into the same slots of a sample. */
@inline
function widenFour(sample: Sample, from: usize, slot: i32, scale: f32): void {
  if (ASC_FEATURE_SIMD) {
    const values = f32x4.convert_i32x4_s(v128.load16x4_s(from + (slot << 1)));
    v128.store(sample.slotAddress(slot), f32x4.mul(values, f32x4.splat(scale)));
  } else {
    for (let lane = slot; lane < slot + 4; lane++) {
      store<f32>(sample.slotAddress(lane), <f32>load<i16>(from + (lane << 1)) * scale);
    }
  }
}


@inline
function isOffUnitLength(from: usize): bool {
  let squared: u32 = 0;
  if (ASC_FEATURE_SIMD) {
    const parts = v128.load64_zero(from);
    const pairs = i32x4.dot_i16x8_s(parts, parts);
    squared = i32x4.extract_lane(pairs, 0) + i32x4.extract_lane(pairs, 1);
  } else {
    for (let lane = 0; lane < 4; lane++) {
      const part = <i32>load<i16>(from + (lane << 1));
      squared += part * part;
    }
  }
  return squared - (UNIT_SQUARED - TOLERANCE) > 2 * TOLERANCE;
}


@inline
function isBeyond(from: usize, limit: i32): bool {
  if (ASC_FEATURE_SIMD) {
    const excess = i16x8.sub_sat_u(i16x8.abs(v128.load64_zero(from)), i16x8.splat(<i16>limit));
    // The fourth lane is no part of the vector.
    return i64x2.extract_lane(excess, 0) << 16 != 0;
  }
  const x = abs(<i32>load<i16>(from));
  return max(x, max(abs(<i32>load<i16>(from, 2)), abs(<i32>load<i16>(from, 4)))) > limit;
}

/** A vector and whatever follows it. Returns `SampleFlag.Suspect` if it is implausible, else 0. */
@inline
export function decodeVector(sample: Sample, from: usize, format: ReportFormat): u32 {
  widenFour(sample, from, 0, format.firstScale);
  if (format.lengthBytes != BARE_VECTOR_BYTES) widenFour(sample, from, 3, format.secondScale);
  return <u32>isBeyond(from, format.limit);
}

/** The same for a quaternion. */
@inline
export function decodeQuaternion(sample: Sample, from: usize, format: ReportFormat): u32 {
  widenFour(sample, from, 0, format.firstScale);
  if (format.lengthBytes != BARE_QUATERNION_BYTES) widenFour(sample, from, 4, format.secondScale);
  return <u32>isOffUnitLength(from);
}

/** For a report that is one or the other. */
@inline
export function decodeLanes(sample: Sample, from: usize, format: ReportFormat): u32 {
  if (format.firstCount == 4) return decodeQuaternion(sample, from, format);
  return decodeVector(sample, from, format);
}

function readField(type: WireType, at: usize): i32 {
  switch (type) {
    case WireType.I16:
      return load<i16>(at);
    case WireType.U16:
      return load<u16>(at);
    case WireType.U8:
      return load<u8>(at);
    case WireType.Low7:
      return load<u8>(at) & 0x7f;
    case WireType.High1:
      return load<u8>(at) >> 7;
    default:
      return load<i32>(at);
  }
}

/** For every other report, field by field. */
export function decodeFields(sensor: Sensor, sample: Sample, report: usize): void {
  const spec = specOf(sensor);
  for (let index = 0, slot = 0; index < <i32>spec.fieldCount; index++) {
    const field = spec.field(index);
    const value = readField(field.type, report + field.offset);
    if (field.type == WireType.U32) sample.microseconds = value;
    else store<f32>(sample.slotAddress(slot++), <f32>value * scaleOf(field.q));
  }
}
