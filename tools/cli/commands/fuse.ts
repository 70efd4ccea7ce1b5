import { setImmediate } from "node:timers/promises";
import { TickworkError } from "../../../host/errors.js";
import { ImuCsvReader } from "../../../host/formats/csv/imu-reader.js";
import { type ImuRows, joinRows, someRows } from "../../../host/formats/csv/imu-rows.js";
import type { Units } from "../../../host/formats/csv/units.js";
import type { ChipCalibration } from "../../../host/formats/chip-calibration.js";
import { calibrateReadings, fuseOffline, OrientationFilter } from "../../../host/fusion/index.js";
import { Status } from "../../../host/generated/base.js";
import { readChipCalibration } from "../../../host/node/imu/calibration-file.js";
import { finishOnInterrupt, interruption, output } from "../io/console.js";
import { about, inputName, readChunks } from "../io/files.js";
import { expectedBytes, ProgressBar } from "../view/progress.js";
import { counted } from "../view/table.js";
import { type OrientationFormatOptions, orientationPrinter } from "./fuse-output.js";
import { FuseSummary } from "./fuse-summary.js";

export interface FuseOptions extends OrientationFormatOptions {
  offline?: boolean;
  calibration?: string;
  timeUnit?: Units["time"];
  gyroscopeUnit?: Units["gyroscope"];
  accelerometerUnit?: Units["accelerometer"];
}

/** Ten hours at 280 Hz, which takes about 2 GB. */
const MOST_OFFLINE_ROWS = 10_000_000;
const PRINTED_ROWS_PER_STEP = 1024;

class Fusing {
  private readonly filter = new OrientationFilter();
  private readonly summary = new FuseSummary();
  private readonly bar = new ProgressBar();
  private readonly print: ReturnType<typeof orientationPrinter>;
  private readonly kept: ImuRows[] = [];
  private rowCount = 0;

  constructor(
    private readonly path: string,
    private readonly options: FuseOptions,
    private readonly calibration: ChipCalibration | undefined,
  ) {
    this.print = orientationPrinter(options);
  }

  async run(): Promise<void> {
    let findings;
    try {
      findings = await this.read();
      if (findings && this.options.offline) await this.writeOffline();
    } finally {
      this.bar.clear();
    }
    if (findings && !interruption.aborted) {
      this.summary.print(inputName(this.path), findings, this.filter);
    }
  }

  private async read() {
    const { timeUnit, gyroscopeUnit, accelerometerUnit, offline } = this.options;
    const units = { time: timeUnit, gyroscope: gyroscopeUnit, accelerometer: accelerometerUnit };
    const reader = new ImuCsvReader(units, (rows) =>
      this.accept(this.calibration ? calibrateReadings(this.calibration, rows) : rows),
    );
    const totalBytes = expectedBytes(this.path) ?? NaN;
    let readBytes = 0;
    for await (const chunk of readChunks(this.path)) {
      reader.push(chunk);
      // Rows from a live pipe must not wait for a full batch.
      if (!offline) reader.flush();
      readBytes += chunk.length;
      await this.pause(readBytes / totalBytes, `${counted(this.rowCount, "row")} read`);
    }
    return interruption.aborted ? undefined : reader.end();
  }

  private accept(rows: ImuRows): void {
    this.rowCount += rows.timesUs.length;
    // Offline, this still counts the gaps.
    const orientations = this.filter.updateBatch(rows);
    if (!this.options.offline) return this.write(rows, orientations);
    if (this.rowCount > MOST_OFFLINE_ROWS) {
      const message = `--offline takes at most ${MOST_OFFLINE_ROWS} rows: split the file, or leave it out`;
      throw new TickworkError(Status.TooLarge, message);
    }
    this.kept.push(rows);
  }

  private async writeOffline(): Promise<void> {
    const rows = joinRows(this.kept.splice(0));
    const orientations = fuseOffline(rows);
    for (let start = 0; start < this.rowCount && !interruption.aborted;) {
      const end = Math.min(start + PRINTED_ROWS_PER_STEP, this.rowCount);
      this.write(someRows(rows, start, end), orientations.subarray(4 * start, 4 * end));
      await this.pause(end / this.rowCount, `${counted(end, "row")} written`);
      start = end;
    }
  }

  private write(rows: ImuRows, orientations: Float32Array): void {
    if (process.stdout.isTTY) this.bar.clear();
    this.summary.add(rows, orientations);
    this.print(rows.seconds, orientations);
  }

  /** Lets the output go out, so that on a shared terminal the bar stays beneath it. */
  private async pause(fraction: number, text: string): Promise<void> {
    await setImmediate();
    await output.drained();
    this.bar.show(fraction, text);
  }
}

export async function fuse(path: string, options: FuseOptions): Promise<void> {
  finishOnInterrupt();
  const calibration =
    options.calibration === undefined ? undefined : await readChipCalibration(options.calibration);
  return about(path, () => new Fusing(path, options, calibration).run());
}
