import { hex } from "../../../host/checks.js";
import { type Field, type Report, REPORTS, type WireType } from "./reports.js";

const NOTICE = "// Made from tools/generate/bno08x/reports.ts by `npm run generate`.";
const WIRE_TYPES: WireType[] = ["i16", "i32", "u8", "u16", "u32", "low7", "high1"];
const ID_LIMIT = Math.max(...REPORTS.map(({ id }) => id)) + 1;
const NO_LIMIT = 0x8000;
const MICROSECONDS_MARK = 0x1f;

const capitalised = (name: string) => name.charAt(0).toUpperCase() + name.slice(1);
const bytesOf = (value: number) => [value & 0xff, value >> 8];

/** One entry for each number on the wire. */
function flatFields({ fields }: Report): Field[] {
  return fields.flatMap((field) =>
    Array.from({ length: field.count ?? 1 }, (_, index) => ({
      ...field,
      offset: field.offset + index,
    })),
  );
}

function coreSensors(): string {
  return `${NOTICE}

/** The kinds of sensor. Each has the number of the BNO08x's report, on every device. */
export enum Sensor {
${REPORTS.map(({ id, name }) => `${capitalised(name)} = ${hex(id)},`).join("\n")}
}

/** Every id is below this. */
export const SENSOR_LIMIT = ${ID_LIMIT};

/** The name that a sensor has on the host, or nothing for an id that is none. */
export function sensorName(sensor: Sensor): string {
  switch (sensor) {
    ${REPORTS.map(({ name }) => `case Sensor.${capitalised(name)}: return "${name}";`).join("\n")}
    default: return "";
  }
}
`;
}

function coreTables(): string {
  const rows: number[] = [];
  const programs: number[] = [];
  for (let id = 0; id < ID_LIMIT; id++) {
    const report = REPORTS.find((candidate) => candidate.id === id && id !== 0);
    if (report === undefined) {
      rows.push(...new Array<number>(14).fill(0));
      continue;
    }
    const fields = flatFields(report);
    const firstCount = report.shape === "quaternion" ? 4 : 3;
    const firstQ = fields[0]?.q ?? 0;
    const program = report.shape === undefined ? fields : [];
    rows.push(
      report.lengthBytes,
      report.shape === undefined ? 0 : firstCount,
      ...[firstQ, fields[firstCount]?.q ?? 0, report.thresholdQ ?? firstQ],
      ...[report.periodic ? 1 : 0, report.needs ?? 0, program.length],
      ...bytesOf(programs.length),
      ...bytesOf(report.range === undefined ? NO_LIMIT : Math.round(report.range * 2 ** firstQ)),
      ...bytesOf(report.metadataRecord ?? 0),
    );
    programs.push(
      ...program.flatMap(({ type, offset, q = 0 }) => [WIRE_TYPES.indexOf(type), offset, q]),
    );
  }
  return `${NOTICE}

export enum WireType { ${WIRE_TYPES.map(capitalised).join(", ")} }

/** A \`ReportSpec\` for each id. */
export const REPORT_SPECS = memory.data<u8>([${rows.join(", ")}], 2);

/** A \`FieldSpec\` for each field of the reports that are neither vectors nor quaternions. */
export const FIELD_SPECS = memory.data<u8>([${programs.join(", ")}]);
`;
}

/** People write the real part of a quaternion first, and the angles of an RVC frame. */
function inReadingOrder<T extends { name: string }>(fields: T[]): T[] {
  const leads = ({ name }: T) => ["w", "yaw", "pitch", "roll"].includes(name);
  return [...fields.filter(leads), ...fields.filter((field) => !leads(field))];
}

/** Where in a sample's record each field lies. */
function placedFields({
  fields,
}: Report): (Pick<Field, "name" | "count" | "step"> & { slot: number | "microseconds" })[] {
  let nextSlot = 0;
  const placed = fields.map(({ name, type, count, step }) => {
    const slot = type === "u32" ? ("microseconds" as const) : nextSlot;
    if (type !== "u32") nextSlot += count ?? 1;
    return { name, slot, count, step };
  });
  return inReadingOrder(placed);
}

function valuePattern(report: Report): string {
  const mark = (code: number) => `\\x${code.toString(16).padStart(2, "0")}`;
  const members = placedFields(report).map(({ name, slot, count }) => {
    if (slot === "microseconds") return `"${name}":${mark(MICROSECONDS_MARK)}`;
    const marks = Array.from({ length: count ?? 1 }, (_, place) => mark(slot + place)).join();
    return `"${name}":${count === undefined ? marks : `[${marks}]`}`;
  });
  return members.join();
}

function corePatterns(): string {
  const namesByPattern = new Map<string, string[]>();
  for (const report of REPORTS) {
    const pattern = valuePattern(report);
    namesByPattern.set(pattern, [...(namesByPattern.get(pattern) ?? []), report.name]);
  }
  const cases = [...namesByPattern].map(
    ([pattern, names]) =>
      `${names.map((name) => `case Sensor.${capitalised(name)}:`).join("\n")} return '${pattern}';`,
  );
  const steps = REPORTS.flatMap((report) =>
    placedFields(report).flatMap(({ slot, step }) =>
      step === undefined
        ? []
        : `if (sensor == Sensor.${capitalised(report.name)} && slot == ${slot}) return inSteps(value, ${step.join(", ")});`,
    ),
  );
  return `${NOTICE}

import { Sensor } from "./sensor";

/** In a pattern, a character below this stands for the slot of that number. */
export const MICROSECONDS_MARK = ${MICROSECONDS_MARK};

/** A sensor's values as the members of a JSON object, with a mark in place of each number. */
export function valuePattern(sensor: Sensor): string {
  switch (sensor) {
    ${cases.join("\n")}
    default: return "";
  }
}

function inSteps(value: f64, numerator: f64, denominator: f64): f64 {
  return (nearest((value * denominator) / numerator) * numerator) / denominator;
}

/** A decimal quantity as the device gave it, before it was rounded to fit a slot. */
export function exactValue(sensor: Sensor, slot: i32, value: f64): f64 {
  ${steps.join("\n")}
  return value;
}
`;
}

function hostTables(): string {
  const entries = REPORTS.map((report) => {
    const { id, unit = "", periodic = false } = report;
    return { name: report.name, row: { id, unit, periodic, fields: placedFields(report) } };
  });
  const valueType = ({ fields }: (typeof entries)[number]["row"]) =>
    fields.map(({ name, count }) => `${name}: number${count === undefined ? "" : "[]"}`).join("; ");
  return `${NOTICE}

/** The values of each sensor's samples. */
export interface SensorValues {
${entries.map(({ name, row }) => `${name}: { ${valueType(row)} };`).join("\n")}
}

/** The name of each kind of sensor. */
export type SensorName = keyof SensorValues;

export interface FieldRow {
  name: string;
  /** Where in a sample's record it lies. */
  slot: number | "microseconds";
  count?: number;
  step?: [numerator: number, denominator: number];
}

export interface SensorRow {
  id: number;
  unit: string;
  periodic: boolean;
  fields: FieldRow[];
}

export const SENSORS: Record<SensorName, SensorRow> = {
${entries.map(({ name, row }) => `${name}: ${JSON.stringify(row)},`).join("\n")}
};
`;
}

export function reportFiles(): Map<string, string> {
  return new Map([
    ["assembly/drivers/bno08x/sh2/tables.ts", coreTables()],
    ["assembly/sensing/sensor.ts", coreSensors()],
    ["assembly/sensing/patterns.ts", corePatterns()],
    ["host/generated/sensors.ts", hostTables()],
  ]);
}
