// Arrays of readings: their checks, and their way into the core a batch at a time.

import { refuse } from "../checks.js";
import { type ChipCalibration, checkChipCalibration } from "../formats/chip-calibration.js";
import { FUSION_BATCH_COUNT } from "../generated/modules.js";
import type { FloatArray } from "../math/types.js";
import type { FusionCore } from "./core.js";

/** Rows of readings. A vector is `x, y, z`, and is NaN in a row that lacks it. */
export interface ImuReadings {
  timesUs: Float64Array;
  /** rad/s */
  gyroscope: FloatArray;
  /** m/s² */
  accelerometer: FloatArray;
  /** In the same axes, and in any unit. */
  magnetometer?: FloatArray;
}

const FLOAT_KINDS = ["Float32Array", "Float64Array"];

/** By name, because `instanceof` fails on arrays from another realm. */
function checkKind(name: string, array: unknown, kinds: string[]): void {
  const kind = Object.prototype.toString.call(array).slice("[object ".length, -1);
  if (!kinds.includes(kind)) refuse(`${name} must be of type ${kinds.join(" or ")}, not ${kind}`);
}

export function checkArray(name: string, array: FloatArray, parts: number, count: number): void {
  checkKind(name, array, FLOAT_KINDS);
  if (array.length === parts * count) return;
  refuse(
    `the length of ${name} must be ${parts * count}, ${parts} for each row, but is ${array.length}`,
  );
}

export function countVectors(name: string, array: FloatArray): number {
  checkKind(name, array, FLOAT_KINDS);
  if (array.length % 3 === 0) return array.length / 3;
  return refuse(`the length of ${name} must be a multiple of 3 (x, y, z), but is ${array.length}`);
}

/** Single precision cannot hold microseconds beyond 17 s. */
export function countTimes(timesUs: Float64Array): number {
  checkKind("timesUs", timesUs, ["Float64Array"]);
  return timesUs.length;
}

export function countRows({
  timesUs,
  gyroscope,
  accelerometer,
  magnetometer,
}: ImuReadings): number {
  const count = countTimes(timesUs);
  checkArray("gyroscope", gyroscope, 3, count);
  checkArray("accelerometer", accelerometer, 3, count);
  if (magnetometer !== undefined) checkArray("magnetometer", magnetometer, 3, count);
  return count;
}

/** A copy of `vectors`, each less `offset` and times `scale`. */
export function corrected(vectors: FloatArray, offset: number[], scale = [1, 1, 1]): FloatArray {
  return vectors.map(
    (value, at) => (value - (offset[at % 3] as number)) * (scale[at % 3] as number),
  );
}

/** A copy of a raw chip's recorded readings, which must be in its own axes, with its errors removed. */
export function calibrateReadings<Rows extends ImuReadings>(
  calibration: ChipCalibration,
  readings: Rows,
): Rows {
  const { gyroscopeBias, accelerometerOffset, accelerometerScale } =
    checkChipCalibration(calibration);
  countRows(readings);
  return {
    ...readings,
    gyroscope: corrected(readings.gyroscope, gyroscopeBias),
    accelerometer: corrected(readings.accelerometer, accelerometerOffset, accelerometerScale),
  };
}

export function outputFor(
  output: Float32Array | undefined,
  parts: number,
  count: number,
): Float32Array {
  if (output === undefined) return new Float32Array(parts * count);
  checkArray("output", output, parts, count);
  return output;
}

/** Calls `visit` for each run of rows that fits in the core, from `start` up to `end`. */
export function eachBatch(
  count: number,
  visit: (start: number, end: number) => void,
  isForward = true,
): void {
  const batchCount = Math.ceil(count / FUSION_BATCH_COUNT);
  for (let step = 0; step < batchCount; step++) {
    const start = (isForward ? step : batchCount - 1 - step) * FUSION_BATCH_COUNT;
    visit(start, Math.min(start + FUSION_BATCH_COUNT, count));
  }
}

export function putRows(core: FusionCore, readings: ImuReadings, start: number, end: number): void {
  core.timesUs.set(readings.timesUs.subarray(start, end));
  core.rates.set(readings.gyroscope.subarray(3 * start, 3 * end));
  core.accelerations.set(readings.accelerometer.subarray(3 * start, 3 * end));
  if (readings.magnetometer) core.fields.set(readings.magnetometer.subarray(3 * start, 3 * end));
}
