// Groups a header's columns into vectors, and chooses one for each sensor.

import { refuseLine } from "../csv/refusal.js";
import { COLUMNS_CURE, type LogHeader, quoteHeader } from "./header.js";
import type { ImuLogOptions } from "./options.js";
import { type AxisColumn, type Column, plainName, readAxis, readTitle } from "./titles.js";
import { SENSOR_KINDS, type SensorKind } from "./units.js";

export interface Vector extends Pick<AxisColumn, "kind" | "group" | "label" | "preference"> {
  /** In the order x, y, z. */
  columns: AxisColumn[];
}

interface Choice {
  vectors: Partial<Record<SensorKind, Vector>>;
  /** Where each row holds one sample, the column that names its sensor. */
  sensor: Column | undefined;
  /** Whether the header has IMUs side by side. */
  hasChosenDevice: boolean;
}

/** These come first whatever else a header has. */
const OWN_GROUPS = ["g", "a", "m"];

const isWhole = ({ columns }: Vector) => new Set(columns.map(({ axis }) => axis)).size === 3;
const rankOf = ({ preference, group }: Vector) =>
  preference + (OWN_GROUPS.includes(group) ? 1.5 : 0);
export const listTitles = ({ columns }: Vector): string =>
  columns.map(({ title }) => title).join(", ");

function groupAxes(all: Column[]): Vector[] {
  const groups = new Map<string, Vector>();
  for (const column of all.flatMap((each) => readAxis(each) ?? [])) {
    const { kind, group, label, preference } = column;
    const key = `${kind} ${group}`;
    const vector = groups.get(key) ?? { kind, group, label, preference, columns: [] };
    groups.set(key, vector);
    vector.columns.push(column);
  }
  for (const { columns } of groups.values()) columns.sort((left, right) => left.axis - right.axis);
  return [...groups.values()];
}

/** Sensor Logger and x-io name the sensor only in the file's name. */
function nameByFile(vector: Vector, fileName: string): void {
  const base = fileName.replace(/^.*[\\/]/, "").replace(/(\.\w{1,4})+$/, "");
  const { kind, preference = 0 } = readAxis(readTitle(`${base} x`, 0)) ?? {};
  if (kind !== undefined && (vector.kind ?? kind) === kind)
    Object.assign(vector, { kind, preference });
}

/** Returns the labels of the IMUs that were not chosen, or undefined if there is no choice. */
function otherDevices(whole: Vector[], line: number, options: ImuLogOptions): string[] | undefined {
  const labelsOf = (kind: SensorKind) =>
    whole.filter((each) => each.kind === kind).map(({ label }) => label);
  const accelerometers = new Set(labelsOf("accelerometer"));
  const devices = [...new Set(labelsOf("gyroscope"))].filter((label) => accelerometers.has(label));
  const wanted = options.device === undefined ? undefined : plainName(options.device);
  const match = (isMatch: (label: string) => boolean) => wanted && devices.find(isMatch);
  const chosen =
    match((label) => label === wanted) ?? match((label) => label.endsWith(`${wanted}`));
  if (devices.length < 2 && !chosen) return undefined;
  const all = devices.map((label) => label || "the unnamed one").join(", ");
  if (wanted !== undefined && !chosen)
    refuseLine(line, `there is no device ${options.device}, only ${all}`);
  const taken = chosen ?? (devices.includes("") ? "" : devices[0]);
  if (wanted === undefined)
    options.onWarning?.(
      `it has several IMUs (${all}), and ${taken || "the unnamed one"} is used: choose with --device`,
    );
  return devices.filter((label) => label !== taken);
}

function refuseFaulty(vector: Vector, header: LogHeader): void {
  const { columns, group } = vector;
  const twice = columns.find(({ axis }, index) => axis === columns[index + 1]?.axis);
  if (twice)
    refuseLine(header.line, `the header has the column ${twice.title} twice: ${COLUMNS_CURE}`);
  if (isWhole(vector)) return;
  const missing = [..."xyz"].filter((_, axis) => !columns.some((column) => column.axis === axis));
  const list = missing.map((axis) => `${group}${group.length > 1 ? " " : ""}${axis}`).join(", ");
  refuseLine(header.line, `the header lacks the column${missing.length > 1 ? "s" : ""} ${list}`);
}

export function chooseVectors(
  header: LogHeader,
  all: Column[],
  fileName: string,
  options: ImuLogOptions,
): Choice {
  const groups = groupAxes(all);
  const bare = groups.find(
    (each) => each.label === "" && isWhole(each) && /^(axis|values?)?$/.test(each.group),
  );
  const sensor = all.find(({ name }) => name === "sensor");
  const hasNamed = groups.some(
    (each) => each !== bare && isWhole(each) && each.kind === "gyroscope",
  );
  if (bare && sensor && !hasNamed) {
    refuseFaulty(bare, header);
    return {
      vectors: Object.fromEntries(SENSOR_KINDS.map((kind) => [kind, bare])),
      sensor,
      hasChosenDevice: false,
    };
  }
  if (bare && groups.filter(isWhole).length === 1) nameByFile(bare, fileName);

  const others = otherDevices(groups.filter(isWhole), header.line, options);
  const own = groups.filter(({ label }) => !others?.includes(label));
  const vectors: Choice["vectors"] = {};
  const unused: Vector[] = [];
  for (const kind of SENSOR_KINDS) {
    const ofKind = own
      .filter((each) => each.kind === kind)
      .sort((left, right) => rankOf(right) - rankOf(left));
    const chosen = ofKind.find(isWhole) ?? ofKind.find(({ group }) => OWN_GROUPS.includes(group));
    if (chosen) refuseFaulty((vectors[kind] = chosen), header);
    const isRival = (each: Vector) =>
      chosen ? isWhole(each) && each.preference === chosen.preference : each.columns.length > 1;
    unused.push(...ofKind.filter((each) => each !== chosen && isRival(each)));
  }
  if (Object.keys(vectors).length === 0)
    refuseLine(
      header.line,
      `the header ${quoteHeader(header)} names no sensor that is known: ${COLUMNS_CURE}`,
    );
  if (!vectors.magnetometer)
    unused.push(...own.filter((each) => each.kind === undefined && isWhole(each)));
  for (const vector of unused)
    options.onWarning?.(
      `${listTitles(vector)} look like a sensor's axes, but are not used: name them with --columns`,
    );
  return { vectors, sensor: undefined, hasChosenDevice: others !== undefined };
}
