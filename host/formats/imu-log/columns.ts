// Which columns of a header hold what, and in which units.

import { quoted, refuseLine } from "../csv/refusal.js";
import { COLUMNS_CURE, type LogHeader, quoteHeader } from "./header.js";
import { defaultUnit, findLayout, type Measure } from "./layouts.js";
import * as names from "./names.js";
import type { ImuLogOptions } from "./options.js";
import { type Column, readTitle, takeUnit } from "./titles.js";
import { type Quantity, SENSOR_KINDS, type SensorKind, sizeOf, unitNamed, UNITS } from "./units.js";
import { chooseVectors, type Vector } from "./vectors.js";

export interface Scaling {
  unit: string;
  /** How many of `unit` one of the file's counts is. */
  perCount: number;
  /** Whether the header, the layout or an option gives it. */
  isStated: boolean;
}

export interface ImuColumns {
  layout: string;
  /** Undefined if the times are a terminal's, or follow from `rateHz`. */
  time: Column | undefined;
  /** Where `time` is whole seconds: the rest, and how many of it make a second. */
  fraction: { column: Column; perSecond: number } | undefined;
  rateHz: number | undefined;
  /** Where each row holds one sample, the column that names its sensor. */
  sensor: Column | undefined;
  suspect: Column | undefined;
  device: { column: Column; isCertain: boolean } | undefined;
  vectors: Partial<Record<SensorKind, Vector>>;
  reference: Column[];
  moving: Column | undefined;
  scalings: Record<Quantity, Scaling>;
}

export const scaleOf = (kind: Quantity, { unit, perCount }: Scaling): number =>
  sizeOf(kind, unit) * perCount;

const CLOCK_FORMAT = /:|utc|iso/i;

function findTime(all: Column[], preferred: RegExp | undefined): Column | undefined {
  const candidates = all.map((column) => {
    const words = [...column.words];
    // `timeus` and `time_us` are the same, but `ts` is no time in seconds.
    const joined = /^(t|time|timestamp)([mun]s)$/.exec(column.name);
    if (joined) words.splice(0, Infinity, ...joined.slice(1));
    const unit =
      column.unit ?? takeUnit(words, "time", 1) ?? (unitNamed("time", column.name) && column.name);
    return { ...column, name: words.join(""), unit };
  });
  const patterns = [...(preferred ? [preferred] : []), ...names.TIME_NAMES];
  const ranked = patterns
    .flatMap((pattern) => candidates.filter(({ name }) => pattern.test(name)))
    .filter(({ unit = "" }) => !/^.?[CFK]$/.test(unit));
  // A bare capital T may as well be a temperature.
  const isClear = ({ title, unit }: Column) =>
    unit === undefined ? title !== "T" : CLOCK_FORMAT.test(unit) || unitNamed("time", unit);
  return ranked.find(isClear) ?? ranked[0];
}

function findSplitTime(all: Column[]): Pick<ImuColumns, "time" | "fraction"> | undefined {
  const whole = all.find(({ name }) => names.WHOLE_SECONDS.test(name));
  const column = all.find(({ name }) => names.PART_SECONDS.test(name));
  if (whole === undefined || column === undefined) return undefined;
  const perSecond = names.PART_SECONDS.exec(column.name)?.[1] === "u" ? 1e6 : 1e9;
  return { time: { ...whole, unit: "s" }, fraction: { column, perSecond } };
}

function findScaling(
  kind: Quantity,
  columns: Column[],
  assumed: Measure | undefined,
  options: ImuLogOptions,
  line: number,
): Scaling {
  const isField = kind === "magnetometer";
  const counts = isField || kind === "time" ? undefined : options[`${kind}Scale`];
  const given = isField ? undefined : options[`${kind}Unit`];
  let unit: string | undefined = given;
  for (const column of columns) {
    if (column.unit === undefined) continue;
    const own = unitNamed(kind, column.unit);
    // A filter takes a field in any unit, and a time may be a clock whose format is in brackets.
    const isHarmless = isField || (kind === "time" && CLOCK_FORMAT.test(column.unit));
    if (own === undefined && (isHarmless || (given ?? counts) !== undefined)) continue;
    if (own === undefined) {
      const cure = `give one of ${Object.keys(UNITS[kind]).join(", ")} with --${kind}-unit`;
      const more = kind === "time" ? "" : `, and the number that makes one with --${kind}-scale`;
      refuseLine(
        line,
        `${column.title} is in ${quoted(column.unit)}, which is not known: ${cure}${more}`,
      );
    }
    if (unit !== undefined && own !== unit)
      refuseLine(line, `${column.title} is in ${own}, but the ${kind} unit is given as ${unit}`);
    unit = own;
  }
  const perCount = counts ? 1 / counts : unit === undefined ? (assumed?.[1] ?? 1) : 1;
  const stated = unit ?? assumed?.[0];
  return { unit: stated ?? defaultUnit(kind), perCount, isStated: stated !== undefined };
}

/** `fileName` says what a file of bare x, y and z holds. */
export function findColumns(
  header: LogHeader,
  fileName: string,
  hasClock: boolean,
  options: ImuLogOptions,
): ImuColumns {
  const { line } = header;
  const all = header.titles.map(readTitle);
  const named = (name: string) => all.find((column) => column.name === name);
  const layout = findLayout(
    all.map(({ name }) => name),
    header.preamble,
    all.filter(({ index }) => header.firstRow?.[index]?.trim() === "").map(({ name }) => name),
  );
  const { vectors, sensor, hasChosenDevice } = chooseVectors(header, all, fileName, options);

  const found = findSplitTime(all) ?? { time: findTime(all, layout.timeName), fraction: undefined };
  const rateHz = options.rate;
  const { time, fraction } = rateHz ? { time: undefined, fraction: undefined } : found;
  if (!time && !hasClock && !rateHz) {
    const cure = `give the rows' rate with --rate HZ, or ${COLUMNS_CURE}`;
    refuseLine(line, `the header ${quoteHeader(header)} has no time: ${cure}`);
  }

  const others = all.filter(({ index }) => index !== sensor?.index && !hasChosenDevice);
  const certain = others.find(({ name }) => names.DEVICE_NAME.test(name));
  const device = certain ?? others.find(({ name }) => names.POSSIBLE_DEVICE_NAME.test(name));
  if (options.device !== undefined && !device && !hasChosenDevice)
    refuseLine(line, `the header ${quoteHeader(header)} has no column of devices for --device`);

  const quaternion = ["qw", "qx", "qy", "qz"].flatMap((name) => named(name) ?? []);
  const reference = quaternion.length === 4 ? quaternion : [];
  const scalings = Object.fromEntries(
    (["time", ...SENSOR_KINDS] as const).map((kind) => {
      const columns = kind === "time" ? (time ? [time] : []) : (vectors[kind]?.columns ?? []);
      return [kind, findScaling(kind, columns, layout[kind], options, line)];
    }),
  ) as ImuColumns["scalings"];
  if (!time) scalings.time = { unit: "s", perCount: 1, isStated: true };
  return {
    ...{ layout: layout.name, time, fraction, rateHz, sensor, vectors, reference, scalings },
    suspect: layout.name.startsWith("Tickwork") || sensor ? named("suspect") : undefined,
    device: device && { column: device, isCertain: device === certain },
    moving: reference.length > 0 ? named("moving") : undefined,
  };
}
