import { refuse } from "../../checks.js";
import { SENSOR_KINDS, UNITS } from "./units.js";

/** Each is the option of `tickwork fuse` that has its name, and messages name it as that. */
export interface ImuLogOptions {
  /** The columns in order, for a file with no usable header. `"-"` skips one. */
  columns?: string[];
  /** In hertz, for a file with no times. It replaces any that the file has. */
  rate?: number;
  timeUnit?: "s" | "ms" | "us" | "ns";
  gyroscopeUnit?: "rad/s" | "deg/s" | "mdeg/s";
  accelerometerUnit?: "m/s2" | "g" | "mg";
  /** Counts for one of its unit. */
  gyroscopeScale?: number;
  accelerometerScale?: number;
  /** The sensor's x, y and z in terms of the file's, such as `"y,x,-z"`. */
  gyroscopeAxes?: string;
  accelerometerAxes?: string;
  magnetometerAxes?: string;
  /** Chooses one IMU from a file that has several. */
  device?: string;
  /** Throws at the first bad row, instead of warning of it. */
  strict?: boolean;
  onWarning?: (message: string) => void;
}

/** For each of x, y and z: which of the file's axes it is, from 1, negated if it is reversed. */
export function parseAxes(text: string): number[] {
  const axes = `${text}`.split(",").map((word) => {
    const [, sign, name = "?"] = /^\s*([-−+]?)([xyz])\s*$/i.exec(word) ?? [];
    return ("xyz".indexOf(name.toLowerCase()) + 1) * (sign === "-" || sign === "−" ? -1 : 1);
  });
  if (axes.map(Math.abs).sort().join() === "1,2,3") return axes;
  return refuse(`axes are x, y and z once each, such as "y,x,-z", not ${JSON.stringify(text)}`);
}

export function checkOptions(options: ImuLogOptions): void {
  for (const name of ["rate", "gyroscopeScale", "accelerometerScale"] as const) {
    const value = options[name] ?? 1;
    if (!(Number.isFinite(value) && value > 0)) refuse(`${name} must be above 0, but is ${value}`);
  }
  for (const kind of ["time", "gyroscope", "accelerometer"] as const) {
    const [unit, known] = [options[`${kind}Unit`], Object.keys(UNITS[kind])];
    if (unit !== undefined && !known.includes(unit))
      refuse(`${kind}Unit must be one of ${known.join(", ")}, but is ${unit}`);
  }
  for (const kind of SENSOR_KINDS) parseAxes(options[`${kind}Axes`] ?? "x,y,z");
  if (options.columns !== undefined && !Array.isArray(options.columns))
    refuse("columns must be an array of names");
}
