import { invalid } from "../checks.js";

/** How often a sensor should report. */
export interface RateOptions {
  /** The default is 100. The device grants the nearest rate that it can. */
  rateHz?: number;
  /** Instead of `rateHz`. */
  periodUs?: number;
}

/** The rate that a device has granted, and its period. Both are 0 for a sensor that is off. */
export type Rate = Required<RateOptions>;

const DEFAULT_RATE_HZ = 100;
const LONGEST_PERIOD_US = 2 ** 32 - 1;

export function periodOf({
  rateHz = DEFAULT_RATE_HZ,
  periodUs = 1e6 / rateHz,
}: RateOptions): number {
  if (periodUs >= 1 && periodUs <= LONGEST_PERIOD_US) return Math.round(periodUs);
  throw invalid(
    `a report's period must be from 1 µs to 71 minutes, and its rate to match, not ${periodUs} µs`,
  );
}
