import { invalid } from "../checks.js";
import { SENSORS } from "../generated/sensors.js";
import { enumName, type SensorName } from "./sample.js";

export const SENSOR_NAMES = Object.keys(SENSORS) as readonly SensorName[];

export function sensorId(sensor: SensorName): number {
  if (Object.hasOwn(SENSORS, sensor)) return SENSORS[sensor].id;
  const plain = (name: string) => name.toLowerCase().replace(/[^a-z]/g, "");
  const stem = plain(String(sensor)).slice(0, 4);
  const near = SENSOR_NAMES.filter((name) => stem !== "" && plain(name).includes(stem));
  const offer =
    near.length > 0
      ? `did you mean ${near.join(" or ")}?`
      : `the sensors are ${SENSOR_NAMES.join(", ")}`;
  throw invalid(`there is no sensor "${sensor}": ${offer}`);
}

/** The names of the members of one of the core's enums, as TypeScript spells them, and their values. */
export function enumEntries<Table extends Record<number, string>>(
  table: Table,
): [Uncapitalize<keyof Table & string>, number][] {
  const values = Object.values(table as object).filter(
    (value): value is number => typeof value === "number",
  );
  return values.map((value) => [enumName(table, value) as never, value]);
}

export function enumValue(table: Record<number, string>, name: string, what: string): number {
  const entries: [string, number][] = enumEntries(table);
  const entry = entries.find(([key]) => key === name);
  if (entry) return entry[1];
  throw invalid(`${what} must be one of ${entries.map(([key]) => key).join(", ")}, not "${name}"`);
}
