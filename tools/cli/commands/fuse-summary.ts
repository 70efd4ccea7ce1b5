// What `fuse` says about its input.

import type { ImuRows } from "../../../host/formats/imu-log/rows.js";
import { ErrorMeter } from "../../../host/fusion/error.js";
import { type OrientationFilter, ReadingsCheck } from "../../../host/fusion/index.js";
import { note, warn } from "../io/console.js";
import type { LogInput } from "../io/imu-logs.js";
import { describeBias } from "../view/summary.js";
import { counted, seconds } from "../view/table.js";

const short = (value: number) => Number(value.toPrecision(4));

export class FuseSummary {
  private readonly meter = new ErrorMeter();
  private readonly check = new ReadingsCheck();
  private lastUs = NaN;
  private spanUs = 0;

  constructor(
    private readonly input: LogInput,
    private readonly filter: OrientationFilter,
    private readonly usesField: boolean,
  ) {}

  add(rows: ImuRows, orientations: Float32Array): void {
    if (this.input.logs.hasReference) this.meter.add(orientations, rows.reference);
    this.check.add(rows);
    for (const timeUs of rows.timesUs) {
      // Sensors take turns a little out of order, and a logger that restarts goes far back.
      if (timeUs <= this.lastUs && timeUs > this.lastUs - 1e6) continue;
      this.spanUs += Math.max(timeUs - this.lastUs, 0) || 0;
      this.lastUs = timeUs;
    }
  }

  print(): void {
    const { input, spanUs, check } = this;
    const { name, logs } = input;
    const { gapCount, suspectedBias } = this.filter;
    const rateHz = spanUs > 0 ? ((logs.readingCount("gyroscope") - 1) * 1e6) / spanUs : NaN;
    const hasField = this.usesField && logs.readingCount("magnetometer") > 0;
    const doubts = check.doubts();
    if (gapCount > 0)
      warn(`${name}: the orientation was found afresh after ${counted(gapCount, "gap")}`);
    if (
      suspectedBias !== 0 &&
      !doubts.some(({ kind }) => kind === "bias" || kind === "gyroscopeScale")
    )
      warn(`${name}: ${describeBias(suspectedBias)}`);
    input.doubtRate(rateHz);
    for (const { message } of doubts) warn(`${name}: ${message}`);
    const rate = rateHz > 0 ? ` at ${short(rateHz)} Hz` : "";
    const turn = `turning at up to ${short((check.fastestTurn * 180) / Math.PI)}°/s`;
    note(
      `${counted(input.rowCount, "row")}, ${hasField ? 9 : 6}-axis, ${seconds(spanUs)}${rate}, ${turn}`,
    );
    if (logs.hasReference) note(this.describeError(hasField));
    note(input.describe());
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
