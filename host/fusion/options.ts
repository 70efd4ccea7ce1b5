import { refuse } from "../checks.js";
import { ORIENTATION_FILTER_OPTIONS_LAYOUT as LAYOUT } from "../generated/math.js";
import type { BuildChoice } from "../runtime/embedded.js";
import { FusionCore } from "./core.js";

/** The tuning of an `OrientationFilter`. */
export interface OrientationFilterOptions extends BuildChoice {
  /** How slowly tilt follows the accelerometer. Longer trusts the gyroscope more. 3 by default. */
  tiltSeconds?: number;
  /** How slowly heading follows the magnetometer. 9 by default. */
  headingSeconds?: number;
  /**
   * The largest gyroscope bias, in rad/s. A slower steady turn passes for rest, and 0 learns no
   * bias at all. 2°/s by default.
   */
  biasLimit?: number;
  /** Trusts the first steady field without waiting for a turn. False gives the published method. */
  learnsFieldAtRest?: boolean;
}

const RANGES = {
  tiltSeconds: [0.001, 1e6],
  headingSeconds: [0.001, 1e6],
  biasLimit: [0, 10],
} as const;

export function checkRange(name: string, value: number, lowest: number, highest: number): number {
  if (typeof value === "number" && value >= lowest && value <= highest) return value;
  return refuse(`${name} must be a number from ${lowest} to ${highest}, but is ${value}`);
}

/** A core whose filter has these options. The defaults are the core's own. */
export function coreWith(options: OrientationFilterOptions): FusionCore {
  const core = new FusionCore(options);
  const address = core.calls.optionsAddress();
  for (const name of Object.keys(RANGES) as (keyof typeof RANGES)[]) {
    const value = options[name];
    if (value === undefined) continue;
    const [lowest, highest] = RANGES[name];
    core.view.setFloat64(address + LAYOUT[name], checkRange(name, value, lowest, highest), true);
  }
  if (options.learnsFieldAtRest !== undefined) {
    core.view.setUint8(address + LAYOUT.learnsFieldAtRest, options.learnsFieldAtRest ? 1 : 0);
  }
  core.calls.resetFilter();
  return core;
}
