// Fixed-point numbers: a raw integer with Q point n stands for raw / 2^n. Reading is exact. Writing
// rounds to the nearest integer, ties to even; it saturates, and NaN gives 0.

import { checkInteger } from "../checks.js";
import { LARGEST_Q_POINT } from "../generated/math.js";
import type { BuildChoice } from "../runtime/embedded.js";
import { type Kind, runBatch } from "./batch.js";
import { type Arrays, type QRun, toolbox } from "./toolbox.js";
import type { BatchOptions, FloatArray } from "./types.js";

interface Conversion<To extends Kind = Kind> {
  run: QRun;
  from: Kind;
  to: To;
}

const FROM_Q16 = { run: "fromQ16Run", from: "Int16Array", to: "Float32Array" } as const;
const FROM_Q32 = { run: "fromQ32Run", from: "Int32Array", to: "Float64Array" } as const;
const TO_Q16 = { run: "toQ16Run", from: "Float32Array", to: "Int16Array" } as const;
const TO_Q32 = { run: "toQ32Run", from: "Float64Array", to: "Int32Array" } as const;

function convert(
  { run, from, to }: Conversion,
  value: number,
  qPoint: number,
  options: BuildChoice,
): number {
  checkInteger("the Q point", qPoint, 0, LARGEST_Q_POINT);
  const { core, views, first } = toolbox(options);
  views[from][0] = value;
  core[run](first, first, 1, qPoint);
  return views[to][0] as number;
}

function convertBatch<To extends Kind>(
  { run, from, to }: Conversion<To>,
  array: Arrays[Kind],
  qPoint: number,
  options: BatchOptions<Arrays[To]>,
): Arrays[To] {
  checkInteger("the Q point", qPoint, 0, LARGEST_Q_POINT);
  const box = toolbox(options);
  const input = { name: "the input", array, shape: { kind: from, parts: 1 } };
  return runBatch(box, [input], { kind: to, parts: 1 }, options.output, (source, target, count) =>
    box.core[run](source, target, count, qPoint),
  );
}

/** The value of a 16-bit fixed-point number: `raw / 2 ** qPoint`, with a Q point from 0 to 31. */
export function fromQ16(raw: number, qPoint: number, options: BuildChoice = {}): number {
  checkInteger("a raw 16-bit value", raw, -0x8000, 0x7fff);
  return convert(FROM_Q16, raw, qPoint, options);
}

/** The value of a 32-bit fixed-point number, `raw / 2 ** qPoint`, with every bit kept. */
export function fromQ32(raw: number, qPoint: number, options: BuildChoice = {}): number {
  checkInteger("a raw 32-bit value", raw, -0x8000_0000, 0x7fff_ffff);
  return convert(FROM_Q32, raw, qPoint, options);
}

/** A value as a 16-bit fixed-point number. It rounds to even and saturates, and NaN becomes 0. */
export function toQ16(value: number, qPoint: number, options: BuildChoice = {}): number {
  return convert(TO_Q16, value, qPoint, options);
}

/** A value as a 32-bit fixed-point number. It rounds to even and saturates, and NaN becomes 0. */
export function toQ32(value: number, qPoint: number, options: BuildChoice = {}): number {
  return convert(TO_Q32, value, qPoint, options);
}

/** As `fromQ16`, for each value. */
export function fromQ16Batch(
  raw: Int16Array,
  qPoint: number,
  options: BatchOptions<Float32Array> = {},
): Float32Array {
  return convertBatch(FROM_Q16, raw, qPoint, options);
}

/** As `fromQ32`, for each value. */
export function fromQ32Batch(
  raw: Int32Array,
  qPoint: number,
  options: BatchOptions<Float64Array> = {},
): Float64Array {
  return convertBatch(FROM_Q32, raw, qPoint, options);
}

/** As `toQ16`, for each value. */
export function toQ16Batch(
  values: FloatArray,
  qPoint: number,
  options: BatchOptions<Int16Array> = {},
): Int16Array {
  return convertBatch(TO_Q16, values, qPoint, options);
}

/** As `toQ32`, for each value. */
export function toQ32Batch(
  values: FloatArray,
  qPoint: number,
  options: BatchOptions<Int32Array> = {},
): Int32Array {
  return convertBatch(TO_Q32, values, qPoint, options);
}
