import { now } from "../../kernel/processor";
import { WALL_CLOCK } from "./imports";
import { clockUs } from "./system";

/** A smaller change is taken for the jitter of reading two clocks. */
const LEAST_STEP_US: i64 = 2000;

/** Unix time less the firmware's own, or 0 before `followWallClock` has succeeded. */
export let unixLeadUs: i64 = 0;

/** Returns whether `unixLeadUs` has changed, as it does when the system's clock is set. */
export function followWallClock(): bool {
  let mostUs: i64, leastUs: i64;
  // The true lead lies between the two, which are far apart if the process was held up meanwhile.
  do {
    mostUs = -now() + clockUs(WALL_CLOCK);
    leastUs = clockUs(WALL_CLOCK) - now();
  } while (mostUs - leastUs > LEAST_STEP_US / 2);
  if (unixLeadUs > leastUs - LEAST_STEP_US && unixLeadUs < mostUs + LEAST_STEP_US) return false;
  unixLeadUs = mostUs;
  return true;
}
