import { TickworkError } from "../../../host/errors.js";
import type { ChipCalibration } from "../../../host/formats/chip-calibration.js";
import type { ImuLogOptions } from "../../../host/formats/imu-log/options.js";
import { type ImuRows, joinRows, someRows } from "../../../host/formats/imu-log/rows.js";
import { calibrateReadings, fuseOffline, OrientationFilter } from "../../../host/fusion/index.js";
import { corrected } from "../../../host/fusion/readings.js";
import { Status } from "../../../host/generated/base.js";
import { readChipCalibration } from "../../../host/node/imu/calibration-file.js";
import { interruption } from "../io/console.js";
import { LogInput } from "../io/imu-logs.js";
import { counted } from "../view/table.js";
import { openOrientations, type OrientationFormatOptions } from "./fuse-output.js";
import { FuseSummary } from "./fuse-summary.js";

export interface FuseOptions extends OrientationFormatOptions, ImuLogOptions {
  offline?: boolean;
  calibration?: string;
  gyroscopeBias?: number[];
  magnetometerOffset?: number[];
  magnetometer: boolean;
}

/** Ten hours at 280 Hz, which takes about 2 GB. */
const MOST_OFFLINE_ROWS = 10_000_000;
const PRINTED_ROWS_PER_STEP = 1024;

function correct(
  rows: ImuRows,
  options: FuseOptions,
  calibration: ChipCalibration | undefined,
): ImuRows {
  const { gyroscopeBias, magnetometerOffset, magnetometer } = options;
  if (calibration) rows = calibrateReadings(calibration, rows);
  if (gyroscopeBias) rows.gyroscope.set(corrected(rows.gyroscope, gyroscopeBias));
  if (magnetometerOffset) rows.magnetometer.set(corrected(rows.magnetometer, magnetometerOffset));
  if (!magnetometer) rows.magnetometer.fill(NaN);
  return rows;
}

export async function fuse(paths: string[], options: FuseOptions): Promise<void> {
  const input = new LogInput(paths, options);
  const calibration =
    options.calibration === undefined ? undefined : await readChipCalibration(options.calibration);
  const filter = new OrientationFilter();
  const summary = new FuseSummary(input, filter, options.magnetometer);
  const sink = openOrientations(options, input.logs);
  const kept: ImuRows[] = [];
  const write = (rows: ImuRows, orientations: Float32Array) => {
    if (process.stdout.isTTY) input.bar.clear();
    summary.add(rows, orientations);
    return sink.write(rows, orientations);
  };

  async function writeOffline(rows: ImuRows): Promise<void> {
    const orientations = fuseOffline(rows);
    for (let start = 0, end; start < input.rowCount && !interruption.aborted; start = end) {
      end = Math.min(start + PRINTED_ROWS_PER_STEP, input.rowCount);
      await write(someRows(rows, start, end), orientations.subarray(4 * start, 4 * end));
      await input.pause(end / input.rowCount, `${counted(end, "row")} written`);
    }
    input.bar.clear();
  }

  try {
    await input.read((raw) => {
      const rows = correct(raw, options, calibration);
      // Offline, this still counts the gaps.
      const orientations = filter.updateBatch(rows);
      if (!options.offline) return write(rows, orientations);
      if (input.rowCount <= MOST_OFFLINE_ROWS) return void kept.push(rows);
      const message = `--offline takes at most ${MOST_OFFLINE_ROWS} rows: split the file, or leave it out`;
      throw new TickworkError(Status.TooLarge, `${input.name}: ${message}`);
    });
    if (options.offline && !interruption.aborted) await writeOffline(joinRows(kept.splice(0)));
  } finally {
    if (input.rowCount > 0) await sink.end();
  }
  if (!interruption.aborted) summary.print();
}
