// Turns the cells of a row into a reading.

import { NumberReader } from "../csv/numbers.js";
import { quoted } from "../csv/refusal.js";
import type { Row } from "../csv/row.js";
import type { Separator } from "../csv/cells.js";
import { type ImuColumns, scaleOf } from "./columns.js";
import { isMoment, MomentReader } from "../text/moments.js";
import { type ImuLogOptions, parseAxes } from "./options.js";
import type { Reading } from "./timeline.js";
import { type Column, plainName } from "./titles.js";
import { SENSOR_KINDS, type SensorKind } from "./units.js";

export type Oddity = "noValue" | "suspect" | "repeatedTime" | "otherSensor" | "outOfOrder";

export interface RowSink {
  /** The times have proved to be dates or clocks. */
  useClocks(): void;
  note(oddity: Oddity, line: number): void;
  blemish(line: number, message: string, isRowKept: boolean): void;
}

/** Columns that are read together, and where they go among a reading's values. */
interface Part {
  columns: Column[];
  scales: number[];
  at: number;
  /** As the `suspect` column of a wide file names it. */
  name: string;
}

export const REFERENCE_AT = 9;
const VALUE_COUNT = REFERENCE_AT + 4;
const SAMPLE_NAMES = new Map<string, SensorKind>([
  ...SENSOR_KINDS.map((kind) => [kind, kind] as const),
  ["magneticfield", "magnetometer"],
]);
const FLAGS = new Map([
  ...["1", "true", "yes", "y"].map((word) => [word, true] as const),
  ...["", "0", "false", "no", "n"].map((word) => [word, false] as const),
]);

export class RowReader {
  readonly numbers: NumberReader;
  private readonly reading: Reading = {
    line: 0,
    time: 0,
    clock: "row",
    values: new Float32Array(VALUE_COUNT),
  };
  private readonly parts = new Map<SensorKind, Part>();
  private readonly allParts: Part[];
  private readonly reference: Part;
  private moments: MomentReader | undefined;
  private timeCount = 0;
  /** What is wrong with the row, if anything. */
  private fault: string | undefined;

  constructor(
    private readonly columns: ImuColumns,
    separator: Separator,
    options: ImuLogOptions,
    private readonly sink: RowSink,
  ) {
    this.numbers = new NumberReader(separator, (message) => (this.fault ??= message));
    SENSOR_KINDS.forEach((kind, index) => {
      const vector = columns.vectors[kind];
      if (vector === undefined) return;
      const axes = parseAxes(options[`${kind}Axes`] ?? "x,y,z");
      this.parts.set(kind, {
        columns: axes.map((axis) => vector.columns[Math.abs(axis) - 1] as Column),
        scales: axes.map((axis) => Math.sign(axis) * scaleOf(kind, columns.scalings[kind])),
        at: 3 * index,
        name: vector.group,
      });
    });
    this.allParts = [...this.parts.values()];
    this.reference = {
      columns: columns.reference,
      scales: [1, 1, 1, 1],
      at: REFERENCE_AT,
      name: "",
    };
  }

  /** Undefined for a row that is of no use. The reading is reused. */
  read(row: Row): Reading | undefined {
    const { reading, columns } = this;
    this.fault = undefined;
    reading.line = row.line;
    // For so few, `fill` is slower.
    for (let index = 0; index < VALUE_COUNT; index++) reading.values[index] = NaN;
    reading.time = this.readTime(row);
    if (Number.isNaN(reading.time)) {
      const missing = `the time is missing${this.timeCount === 0 ? ": if all are, give --rate HZ" : ""}`;
      return void this.sink.blemish(row.line, this.fault ?? missing, false);
    }
    this.timeCount++;
    if (columns.sensor) this.readSample(row, columns.sensor);
    else this.readSensors(row);
    if (columns.reference.length > 0) this.readPart(row, this.reference);
    if (columns.moving && !this.flag(row, columns.moving)) reading.values[REFERENCE_AT] = NaN;
    if (this.fault !== undefined) this.sink.blemish(row.line, this.fault, true);
    return reading;
  }

  private readTime(row: Row): number {
    const { time, fraction, rateHz } = this.columns;
    if (rateHz !== undefined) return this.timeCount / rateHz;
    if (this.timeCount === 0 || this.moments || !time) {
      const text = (time ? row.text(time.index) : row.clock) ?? "";
      if (!this.moments && this.timeCount === 0 && isMoment(text)) {
        this.moments = new MomentReader();
        this.sink.useClocks();
      }
      const value = this.moments?.readUs(text) ?? (time ? undefined : parseFloat(text));
      if (Number.isNaN(value) && text !== "") this.fault = `${quoted(text)} is not a time`;
      if (value !== undefined) return value;
    }
    const whole = this.numbers.read(row, time as Column, true) ?? NaN;
    if (fraction === undefined) return whole;
    return whole + (this.numbers.read(row, fraction.column, true) ?? NaN) / fraction.perSecond;
  }

  private readSensors(row: Row): void {
    const { suspect } = this.columns;
    const suspects = suspect && row.text(suspect.index);
    for (const part of this.allParts) {
      if (suspects && suspects.split(" ").map(plainName).includes(part.name))
        this.sink.note("suspect", row.line);
      else if (this.readPart(row, part) === "noValue") this.sink.note("noValue", row.line);
    }
  }

  private readSample(row: Row, sensor: Column): void {
    const { reading, sink } = this;
    const name = row.text(sensor.index);
    const kind =
      SAMPLE_NAMES.get(name) ?? SAMPLE_NAMES.get(name.toLowerCase().replace(/[ _]/g, ""));
    reading.clock = undefined;
    if (kind === undefined) {
      if (/^[\w ]+$/.test(name)) return sink.note("otherSensor", row.line);
      this.fault =
        name === "" ? "the sensor is missing" : `${quoted(name)} is not the name of a sensor`;
      return;
    }
    if (this.columns.suspect && this.flag(row, this.columns.suspect))
      return sink.note("suspect", row.line);
    reading.clock = kind;
    const found = this.readPart(row, this.parts.get(kind) as Part);
    if (found === "empty" || found === "noValue") sink.note("noValue", row.line);
  }

  /** A part may be left out, but not some of it. */
  private readPart(row: Row, { columns, scales, at }: Part) {
    const { values } = this.reading;
    let empty: Column | undefined;
    let emptyCount = 0;
    let numberCount = 0;
    for (let index = 0; index < columns.length; index++) {
      const column = columns[index] as Column;
      const value = this.numbers.read(row, column, false);
      if (value === null) {
        empty ??= column;
        emptyCount++;
      } else if (!Number.isNaN(value)) {
        numberCount++;
        values[at + index] = value * (scales[index] as number);
      }
    }
    if (numberCount === columns.length) return "numbers";
    values.fill(NaN, at, at + columns.length);
    if (empty && numberCount > 0) this.fault ??= `${empty.title} is empty`;
    return emptyCount === columns.length ? "empty" : this.fault ? "bad" : "noValue";
  }

  private flag(row: Row, column: Column): boolean {
    const text = row.text(column.index);
    const flag = FLAGS.get(text) ?? FLAGS.get(text.toLowerCase().replace(/[.,]0+$/, ""));
    if (flag === undefined) this.fault ??= `${column.title} is ${quoted(text)}, but must be 1 or 0`;
    return flag ?? false;
  }
}
