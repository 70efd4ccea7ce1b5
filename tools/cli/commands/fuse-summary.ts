// What `fuse` says about its input. A wrong unit gives no bad cell, so the sizes are judged here.

import type { ImuCsvReader } from "../../../host/formats/csv/imu-reader.js";
import type { Oddity } from "../../../host/formats/csv/imu-row-reader.js";
import type { ImuRows } from "../../../host/formats/csv/imu-rows.js";
import { ErrorMeter } from "../../../host/fusion/error.js";
import type { OrientationFilter } from "../../../host/fusion/index.js";
import { note, warn } from "../io/console.js";
import { describeBias } from "../view/summary.js";
import { counted, seconds } from "../view/table.js";

type Findings = ReturnType<ImuCsvReader["end"]>;

const ODDITY_TEXT: Record<Oddity, [noun: string, text: string]> = {
  noValue: ["reading", "skipped for lack of a value"],
  suspect: ["reading", "skipped as suspect"],
  repeatedTime: ["reading", "skipped for having the time of the one before"],
  otherSensor: ["row", "of other sensors not used"],
  outOfOrder: ["row", "over 50 ms out of order, which costs accuracy (sort the rows by time)"],
};

const USUAL_RATES_HZ = [5, 50_000] as const;
/** m/s², for a mean over the whole file. */
const USUAL_ACCELERATIONS = [4, 100] as const;
/** rad/s: 2300°/s, which few gyroscopes can measure. */
const FASTEST_USUAL_TURN = 40;

const isWithin = (value: number, [lowest, highest]: readonly [number, number]) =>
  value >= lowest && value <= highest;
const short = (value: number) => Number(value.toPrecision(4));

function lengthAt(vectors: Float32Array, row: number): number {
  const x = vectors[3 * row] as number;
  const y = vectors[3 * row + 1] as number;
  const z = vectors[3 * row + 2] as number;
  return Math.sqrt(x * x + y * y + z * z);
}

export class FuseSummary {
  private readonly meter = new ErrorMeter();
  private rowCount = 0;
  private firstUs = Infinity;
  private lastUs = -Infinity;
  private fastestTurn = 0;
  private accelerationSum = 0;
  private accelerationCount = 0;

  add(rows: ImuRows, orientations: Float32Array): void {
    this.meter.add(orientations, rows.reference);
    this.rowCount += rows.timesUs.length;
    rows.timesUs.forEach((timeUs, row) => {
      this.firstUs = Math.min(this.firstUs, timeUs);
      this.lastUs = Math.max(this.lastUs, timeUs);
      this.fastestTurn = Math.max(this.fastestTurn, lengthAt(rows.gyroscope, row) || 0);
      const acceleration = lengthAt(rows.accelerometer, row);
      if (Number.isNaN(acceleration)) return;
      this.accelerationSum += acceleration;
      this.accelerationCount++;
    });
  }

  print(name: string, findings: Findings, { gapCount, suspectedBias }: OrientationFilter): void {
    const { oddities, readingCounts, columns } = findings;
    const spanUs = this.lastUs - this.firstUs;
    const rateHz = spanUs > 0 ? ((readingCounts.gyroscope - 1) * 1e6) / spanUs : NaN;
    const hasField = readingCounts.magnetometer > 0;
    for (const [oddity, { count, firstLine }] of oddities) {
      const [noun, text] = ODDITY_TEXT[oddity];
      warn(`${name}: ${counted(count, noun)} ${text}, the first on line ${firstLine}`);
    }
    if (gapCount > 0)
      warn(`${name}: the orientation was found afresh after ${counted(gapCount, "gap")}`);
    if (suspectedBias !== 0) warn(`${name}: ${describeBias(suspectedBias)}`);
    for (const doubt of this.doubts(findings, rateHz)) warn(`${name}: ${doubt}`);
    note(
      `${counted(this.rowCount, "row")}, ${hasField ? 9 : 6}-axis, ${seconds(spanUs)}` +
        `${rateHz > 0 ? ` at ${short(rateHz)} Hz` : ""}, turning at up to ${this.fastestDegrees()}°/s`,
    );
    if (columns.reference.length > 0) note(this.describeError(hasField));
  }

  private fastestDegrees(): number {
    return short((this.fastestTurn * 180) / Math.PI);
  }

  private *doubts({ columns: { units } }: Findings, rateHz: number): Generator<string> {
    if (units.time === undefined && rateHz > 0 && !isWithin(rateHz, USUAL_RATES_HZ)) {
      yield `the rate is ${short(rateHz)} Hz: if time is not in seconds, give --time-unit`;
    }
    if (units.gyroscope === undefined && this.fastestTurn > FASTEST_USUAL_TURN) {
      yield `the gyroscope reaches ${short(this.fastestTurn)} rad/s: if that is degrees, give --gyroscope-unit deg/s`;
    }
    const mean = this.accelerationSum / this.accelerationCount;
    if (!isWithin(mean, USUAL_ACCELERATIONS)) {
      yield `the accelerometer averages ${short(mean)} m/s², and gravity is 9.81: check --accelerometer-unit`;
    }
  }

  private describeError(hasField: boolean): string {
    const { rowCount, error } = this.meter;
    if (rowCount === 0) return "no row has a reference to compare with";
    // Without a magnetometer the heading has no zero.
    const names = hasField
      ? (["total", "heading", "inclination"] as const)
      : (["inclination"] as const);
    const parts = names.map((name) => `${name} ${error[name].toFixed(2)}°`);
    return `RMS error over ${counted(rowCount, "row")}: ${parts.join(", ")}`;
  }
}
