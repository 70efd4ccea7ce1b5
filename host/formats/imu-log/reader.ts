// Reads one log of raw IMU readings, in constant memory.

import { refuse } from "../../checks.js";
import { Status } from "../../generated/base.js";
import { refuseLine } from "../csv/refusal.js";
import type { Row } from "../csv/row.js";
import { TableReader } from "../csv/table.js";
import { findColumns, type ImuColumns } from "./columns.js";
import { DeviceFilter } from "./devices.js";
import { HeaderFinder, type LogHeader } from "./header.js";
import type { ImuLogOptions } from "./options.js";
import { type Oddity, REFERENCE_AT, RowReader } from "./row-reader.js";
import { emptyRows, type ImuRows, someRows } from "./rows.js";
import { type Reading, Timeline } from "./timeline.js";

const BATCH_ROWS = 1024;
/** Any more are only counted. */
const MOST_WARNINGS = 20;
/** After this many bad rows, a file that has fewer good ones is given up before its end. */
const MOST_BAD_ROWS = 1000;
/** Sensors are read in turn, so their samples interleave a little out of order. */
const HARMLESS_DISORDER_US = 50_000;

const ODDITY_TEXT: Record<Oddity, [noun: string, text: string]> = {
  noValue: ["reading", "skipped for lack of a value"],
  suspect: ["reading", "skipped as suspect"],
  repeatedTime: [
    "reading",
    "skipped for having the time of the one before (if the clock is too coarse, give --rate)",
  ],
  otherSensor: ["row", "of other sensors not used"],
  outOfOrder: ["row", "over 50 ms out of order, which costs accuracy (sort the rows by time)"],
};

export class ImuLogReader {
  header: LogHeader | undefined;
  columns: ImuColumns | undefined;
  /** Of the gyroscope, the accelerometer and the magnetometer. */
  readonly readingCounts = [0, 0, 0];
  private readonly readingTimesUs = new Float64Array(3).fill(NaN);
  private latestUs = -Infinity;
  private parts: { reader: RowReader; timeline: Timeline; devices?: DeviceFilter } | undefined;
  private readonly oddities = new Map<Oddity, { count: number; firstLine: number }>();
  private rows = emptyRows(BATCH_ROWS);
  private batchCount = 0;
  private rowCount = 0;
  private badCount = 0;
  private badKeptCount = 0;
  private warningCount = 0;
  private firstBlemish = "";
  private readonly table: TableReader;

  constructor(
    private readonly fileName: string,
    private readonly options: ImuLogOptions,
    /** The rows are its to keep. */
    private readonly onRows: (rows: ImuRows) => void,
  ) {
    const finder = new HeaderFinder(options.columns);
    this.table = new TableReader({
      lead: (text, line, hasClock) => {
        const header = finder.offer(text, line);
        if (header) this.begin(header, hasClock);
        return header;
      },
      noRows: () => {
        this.begin(finder.alone(), false);
        return refuse("there are no rows under the header");
      },
      row: (row) => this.read(row),
      blemish: (line, message, status) => this.blemish(line, message, false, status),
    });
  }

  push(chunk: Uint8Array): void {
    this.table.push(chunk);
  }

  /** Passes on the rows so far, without waiting for a full batch. */
  flush(): void {
    this.parts?.timeline.flush();
    this.passOn();
  }

  end(): void {
    this.table.end();
    this.parts?.timeline.end();
    const devices = this.parts?.devices?.end();
    this.refuseIfMostlyBad();
    if (this.rowCount === 0) refuse("there are no rows under the header");
    this.passOn();
    const warn = (message: string) => this.options.onWarning?.(message);
    if (devices !== undefined) warn(devices);
    if (this.warningCount > MOST_WARNINGS)
      warn(`${this.warningCount - MOST_WARNINGS} more lines had faults`);
    for (const [oddity, { count, firstLine }] of this.oddities) {
      const [noun, text] = ODDITY_TEXT[oddity];
      warn(`${count} ${noun}${count === 1 ? "" : "s"} ${text}, the first on line ${firstLine}`);
    }
  }

  private begin(header: LogHeader, hasClock: boolean): void {
    const { options } = this;
    const columns = findColumns(header, this.fileName, hasClock, options);
    const timeline = new Timeline(columns.scalings.time, options.strict ?? false, {
      row: (reading, timeUs, seconds) => this.add(reading, timeUs, seconds),
      blemish: (line, message) => this.blemish(line, message, false),
      warn: (line, message) => this.warnOfLine(line, message),
    });
    const reader = new RowReader(columns, header.separator ?? ",", options, {
      useClocks: () => timeline.useClocks(),
      note: (oddity, line) => this.note(oddity, line),
      blemish: (...values) => this.blemish(...values),
    });
    const { device } = columns;
    const devices = device && new DeviceFilter(device.column, device.isCertain, options.device);
    this.header = header;
    this.columns = columns;
    this.parts = { reader, timeline, devices };
  }

  private read(row: Row): void {
    const { reader, timeline, devices } = this.parts as NonNullable<typeof this.parts>;
    if (devices && !devices.admits(row)) return;
    const reading = reader.read(row);
    if (reading) timeline.add(reading);
  }

  private add({ values, line, clock }: Reading, timeUs: number, seconds: number): void {
    const { rows, readingTimesUs } = this;
    const row = this.batchCount++;
    this.rowCount++;
    rows.timesUs[row] = timeUs;
    rows.seconds[row] = seconds;
    for (let index = 0; index < 3; index++) {
      if (Number.isNaN(values[3 * index])) continue;
      const vectors =
        index === 0 ? rows.gyroscope : index === 1 ? rows.accelerometer : rows.magnetometer;
      for (let axis = 0; axis < 3; axis++)
        vectors[3 * row + axis] = values[3 * index + axis] as number;
      if (timeUs === readingTimesUs[index]) this.note("repeatedTime", line);
      else (this.readingCounts[index] as number)++;
      readingTimesUs[index] = timeUs;
    }
    for (let part = 0; part < 4; part++)
      rows.reference[4 * row + part] = values[REFERENCE_AT + part] as number;
    if (clock !== undefined && clock !== "row") {
      if (timeUs < this.latestUs - HARMLESS_DISORDER_US) this.note("outOfOrder", line);
      this.latestUs = Math.max(this.latestUs, timeUs);
    }
    if (this.batchCount === BATCH_ROWS) this.passOn();
  }

  private passOn(): void {
    if (this.batchCount === 0) return;
    this.parts?.reader.numbers.requireCertainty();
    const rows = someRows(this.rows, 0, this.batchCount);
    this.rows = emptyRows(BATCH_ROWS);
    this.batchCount = 0;
    this.onRows(rows);
  }

  private blemish(
    line: number,
    message: string,
    isRowKept: boolean,
    status = Status.InvalidArgument,
  ): void {
    if (this.options.strict) refuseLine(line, message, status);
    if (this.badCount++ === 0) this.firstBlemish = `line ${line}: ${message}`;
    if (isRowKept) this.badKeptCount++;
    this.warnOfLine(line, `${message}, so ${isRowKept ? "that value" : "the line"} is left out`);
    if (this.badCount >= MOST_BAD_ROWS) this.refuseIfMostlyBad();
  }

  private refuseIfMostlyBad(): void {
    const goodCount = Math.max(0, this.rowCount - this.badKeptCount);
    if (this.badCount > goodCount)
      refuse(
        `${this.badCount} of ${this.badCount + goodCount} rows are bad, the first on ${this.firstBlemish}`,
      );
  }

  private warnOfLine(line: number, message: string): void {
    if (++this.warningCount <= MOST_WARNINGS) this.options.onWarning?.(`line ${line}: ${message}`);
  }

  private note(oddity: Oddity, line: number): void {
    const tally = this.oddities.get(oddity) ?? { count: 0, firstLine: line };
    tally.count++;
    this.oddities.set(oddity, tally);
  }
}
