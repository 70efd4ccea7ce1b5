// The logs that `fuse` and `noise` read, with a progress bar.

import { setImmediate } from "node:timers/promises";
import { ImuLogs } from "../../../host/formats/imu-log/logs.js";
import type { ImuLogOptions } from "../../../host/formats/imu-log/options.js";
import type { ImuRows } from "../../../host/formats/imu-log/rows.js";
import { UsageError } from "../usage.js";
import { expectedBytes, ProgressBar } from "../view/progress.js";
import { counted } from "../view/table.js";
import { finishOnInterrupt, interruption, output, warn } from "./console.js";
import { inputName, readChunks } from "./files.js";

const USUAL_RATES_HZ = [5, 50_000] as const;

export class LogInput {
  readonly name: string;
  readonly logs: ImuLogs;
  readonly bar = new ProgressBar();
  rowCount = 0;
  private readBytes = 0;

  constructor(
    private readonly paths: string[],
    options: ImuLogOptions & { needsBoth?: boolean },
  ) {
    if (new Set(paths).size < paths.length) throw new UsageError("a file is named twice");
    finishOnInterrupt();
    this.name = paths.map(inputName).join(", ");
    const files = paths.map((path) => ({ name: inputName(path), chunks: this.counting(path) }));
    const onWarning = (message: string) => {
      this.bar.clear();
      if (!interruption.aborted) warn(message);
    };
    this.logs = new ImuLogs(files, { ...options, onWarning });
  }

  /** Ends quietly if the command is interrupted. */
  async read(onRows: (rows: ImuRows) => void | Promise<void>): Promise<void> {
    const totalBytes = this.paths.reduce((sum, path) => sum + (expectedBytes(path) ?? NaN), 0);
    try {
      for await (const rows of this.logs) {
        this.rowCount += rows.timesUs.length;
        await onRows(rows);
        await this.pause(this.readBytes / totalBytes, `${counted(this.rowCount, "row")} read`);
      }
    } catch (error) {
      if (!interruption.aborted) throw error;
    } finally {
      this.bar.clear();
    }
  }

  /** Lets the output go out, so that on a shared terminal the bar stays beneath it. */
  async pause(fraction: number, text: string): Promise<void> {
    await setImmediate();
    await output.drained();
    this.bar.show(fraction, text);
  }

  /** Which layout, columns and units were taken. */
  describe(): string {
    // Where each row names its sensor, the columns could have held one that never came.
    const sources = this.logs.sources.filter(
      ({ quantity }) => quantity === "time" || this.logs.readingCount(quantity) > 0,
    );
    const lines = sources.map(({ quantity, file, columns, unit, perCount, isUnitStated }) => {
      const size = perCount === 1 ? unit : `steps of ${Number(perCount.toPrecision(6))} ${unit}`;
      const basis = quantity === "time" ? "judged by its steps; --time-unit overrides" : "assumed";
      const measure = isUnitStated
        ? ` in ${size}`
        : quantity === "magnetometer"
          ? " in any unit"
          : ` in ${size} (${basis})`;
      const own = `${quantity}: ${columns}${unit.includes(" ") ? `, ${unit}` : measure}`;
      return this.paths.length > 1 ? `${own}, from ${file}` : own;
    });
    return [
      `layout: ${[...new Set(sources.map(({ layout }) => layout))].join(", ")}`,
      ...lines,
    ].join("\n");
  }

  doubtRate(rateHz: number): void {
    const time = this.logs.sources[0];
    const isOwnChoice = time?.isUnitStated && time.layout === "plain";
    if (rateHz > 0 && !isOwnChoice && (rateHz < USUAL_RATES_HZ[0] || rateHz > USUAL_RATES_HZ[1]))
      warn(
        `${this.name}: the rate is ${Number(rateHz.toPrecision(4))} Hz: if time is not in ${time?.unit}, give --time-unit, or --rate`,
      );
  }

  private async *counting(path: string): AsyncGenerator<Buffer> {
    for await (const chunk of readChunks(path)) {
      this.readBytes += chunk.length;
      yield chunk;
    }
  }
}
