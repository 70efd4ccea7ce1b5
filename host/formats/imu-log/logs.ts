// One log, or several that hold a sensor each, as one stream of rows.

import { refuse } from "../../checks.js";
import { TickworkError } from "../../errors.js";
import type { ImuColumns } from "./columns.js";
import { COLUMNS_CURE, type LogHeader, quoteHeader } from "./header.js";
import { checkOptions, type ImuLogOptions } from "./options.js";
import { ImuLogReader } from "./reader.js";
import { emptyRows, type ImuRows, someRows } from "./rows.js";
import { SENSOR_KINDS, type SensorKind } from "./units.js";
import { listTitles } from "./vectors.js";

/** One file for `ImuLogs` to read. */
export interface ImuLogFile {
  /** For messages. It also says what a file of bare x, y and z holds, as in `Gyroscope.csv`. */
  name: string;
  chunks: AsyncIterable<Uint8Array> | Iterable<Uint8Array>;
}

/** Where one quantity was taken from. */
export interface ImuLogSource {
  quantity: "time" | "gyroscope" | "accelerometer" | "magnetometer";
  file: string;
  layout: string;
  columns: string;
  unit: string;
  /** How many of `unit` one of the file's counts is. */
  perCount: number;
  /** False if the unit is only a default, or for a time was judged from its steps. */
  isUnitStated: boolean;
}

const MERGED_ROWS = 1024;

class Source {
  readonly reader: ImuLogReader;
  /** The sensors that are taken from it. */
  kinds: SensorKind[] = [];
  /** The next row of `batches[0]`. */
  row = 0;
  readonly batches: ImuRows[] = [];
  firstUs = NaN;
  lastUs = NaN;
  private hasEnded = false;
  private readonly chunks: AsyncGenerator<Uint8Array, void>;

  constructor(
    readonly name: string,
    chunks: ImuLogFile["chunks"],
    options: ImuLogOptions,
  ) {
    const onWarning = (message: string) => options.onWarning?.(`${name}: ${message}`);
    this.reader = new ImuLogReader(name, { ...options, onWarning }, (rows) => {
      if (Number.isNaN(this.firstUs)) this.firstUs = rows.timesUs[0] as number;
      this.lastUs = rows.timesUs.at(-1) as number;
      this.batches.push(rows);
    });
    this.chunks = (async function* () {
      yield* chunks;
    })();
  }

  get columns(): ImuColumns {
    return this.reader.columns as ImuColumns;
  }

  get nextUs(): number {
    return this.batches[0]?.timesUs[this.row] ?? Infinity;
  }

  get isStarved(): boolean {
    return this.batches.length === 0 && !this.hasEnded;
  }

  async fill(): Promise<void> {
    while (this.isStarved) {
      const { done, value } = await this.chunks.next();
      this.hasEnded = done ?? false;
      try {
        if (done) return this.reader.end();
        this.reader.push(value);
        // Rows from a live pipe must not wait for a full batch.
        this.reader.flush();
      } catch (error) {
        if (!(error instanceof TickworkError)) throw error;
        throw new TickworkError(error.status, `${this.name}: ${error.message}`, { cause: error });
      }
    }
  }

  moveRow(into: ImuRows, row: number): void {
    const rows = this.batches[0] as ImuRows;
    const from = this.row++;
    into.timesUs[row] = rows.timesUs[from] as number;
    into.seconds[row] = rows.seconds[from] as number;
    for (const kind of this.kinds)
      for (let axis = 0; axis < 3; axis++)
        into[kind][3 * row + axis] = rows[kind][3 * from + axis] as number;
    if (this.columns.reference.length > 0)
      into.reference.set(rows.reference.subarray(4 * from, 4 * from + 4), 4 * row);
    if (this.row < rows.timesUs.length) return;
    this.batches.shift();
    this.row = 0;
  }

  async close(): Promise<void> {
    await this.chunks.return(undefined);
  }
}

/** Rows of raw readings from logs, in constant memory. It can be looped over once. */
export class ImuLogs implements AsyncIterable<ImuRows> {
  private readonly files: Source[];

  /** With `needsBoth` false, a gyroscope or an accelerometer alone will do. */
  constructor(
    files: ImuLogFile[],
    private readonly options: ImuLogOptions & { needsBoth?: boolean } = {},
  ) {
    checkOptions(options);
    if (!(files?.length > 0)) refuse("there must be at least one file");
    this.files = files.map(({ name, chunks }) => new Source(name, chunks, options));
  }

  /** Which columns and units were taken. It is filled in by the time of the first rows. */
  get sources(): ImuLogSource[] {
    return this.files.flatMap(({ name: file, kinds, reader: { columns } }) => {
      if (columns === undefined || kinds.length === 0) return [];
      const { layout, time, fraction, rateHz, vectors, scalings } = columns;
      const clock = rateHz ? `the rows' numbers at ${rateHz} Hz` : "the terminal's prefix";
      const times = time
        ? [time, fraction?.column ?? []]
            .flat()
            .map(({ title }) => title)
            .join(", ")
        : clock;
      return (["time", ...kinds] as const).map((quantity) => {
        const { unit, perCount, isStated: isUnitStated } = scalings[quantity];
        const vector = quantity === "time" ? undefined : vectors[quantity];
        return {
          quantity,
          file,
          layout,
          columns: vector ? listTitles(vector) : times,
          unit,
          perCount,
          isUnitStated,
        };
      });
    });
  }

  /** Whether the rows have a reference orientation, from the columns `qw, qx, qy, qz`. */
  get hasReference(): boolean {
    return this.files.some(({ reader }) => reader.columns?.reference.length);
  }

  /** How many readings of a sensor there have been, without those that repeat a time. */
  readingCount(sensor: "gyroscope" | "accelerometer" | "magnetometer"): number {
    const file = this.files.find(({ kinds }) => kinds.includes(sensor));
    return file?.reader.readingCounts[SENSOR_KINDS.indexOf(sensor)] ?? 0;
  }

  async *[Symbol.asyncIterator](): AsyncGenerator<ImuRows> {
    try {
      for (const file of this.files) await file.fill();
      const used = this.shareOut();
      const [only] = used;
      while (used.some(({ batches }) => batches.length > 0)) {
        yield only && this.files.length === 1 ? (only.batches.shift() as ImuRows) : merge(used);
        for (const file of used) await file.fill();
      }
      this.requireSensors(
        (kind) => this.readingCount(kind) > 0,
        (kind) => `there are no ${kind} readings`,
      );
      requireOverlap(used);
    } finally {
      for (const file of this.files) await file.close();
    }
  }

  /** Decides which file gives each sensor, and returns those that give any. */
  private shareOut(): Source[] {
    for (const kind of SENSOR_KINDS) {
      const preferenceOf = ({ columns }: Source) => columns.vectors[kind]?.preference ?? -Infinity;
      const [best, ...rest] = this.files
        .filter(({ columns }) => columns.vectors[kind])
        .sort((left, right) => preferenceOf(right) - preferenceOf(left));
      best?.kinds.push(kind);
      for (const other of rest) {
        const both = `${best?.name} and ${other.name} both hold the ${kind}`;
        if (best && preferenceOf(other) === preferenceOf(best))
          refuse(`${both}: give one, or join files that follow each other with cat`);
        this.options.onWarning?.(`${both}, and the first is used`);
      }
    }
    const headers = this.files
      .map(({ reader }) => quoteHeader(reader.header as LogHeader))
      .join(" and ");
    this.requireSensors(
      (kind) => this.files.some(({ kinds }) => kinds.includes(kind)),
      (kind) => `no ${kind} was found in ${headers}: add its file, or ${COLUMNS_CURE}`,
    );
    return this.files.filter(({ kinds }) => kinds.length > 0);
  }

  private requireSensors(
    has: (kind: SensorKind) => boolean,
    describe: (kind: string) => string,
  ): void {
    const missing = (["gyroscope", "accelerometer"] as const).filter((kind) => !has(kind));
    if (missing.length > (this.options.needsBoth === false ? 1 : 0))
      refuse(`${this.files.map(({ name }) => name).join(", ")}: ${describe(missing.join(" or "))}`);
  }
}

/** One row for each time, until a file has to be read further. */
function merge(files: Source[]): ImuRows {
  const rows = emptyRows(MERGED_ROWS);
  let count = 0;
  for (; count < MERGED_ROWS && !files.some((file) => file.isStarved); count++) {
    const timeUs = files.reduce((least, { nextUs }) => Math.min(least, nextUs), Infinity);
    if (timeUs === Infinity) break;
    for (const file of files) if (file.nextUs === timeUs) file.moveRow(rows, count);
  }
  return someRows(rows, 0, count);
}

function requireOverlap(files: Source[]): void {
  for (const early of files) {
    const late = files.find((file) => file !== early && file.firstUs > early.lastUs);
    if (late === undefined) continue;
    const ends = `${early.name} ends at ${early.lastUs / 1e6} s, before ${late.name} begins at ${late.firstUs / 1e6} s`;
    refuse(`${ends}: the files must be on one clock. If they began together, give --rate`);
  }
}
