import type { Clock } from "../../../host/index.js";
import { note } from "../io/console.js";

/** A smaller change is taken for the process having been held up between two readings. */
const LEAST_STEP_US = 100_000;

/** Returns what turns a clock's times into Unix times. It follows the system's clock when that is set. */
export function unixTimeOf(clock: Clock): (timeUs: number) => number {
  const measure = () => {
    // `Date` has only milliseconds, and `performance` does not hear of the clock being set.
    const [fineMs, coarseMs] = [performance.timeOrigin + performance.now(), Date.now() + 0.5];
    return Math.round(1000 * (Math.abs(fineMs - coarseMs) < 2 ? fineMs : coarseMs) - clock.nowUs());
  };
  let leadUs = measure();
  const hasMoved = () => Math.abs(measure() - leadUs) > LEAST_STEP_US;
  return (timeUs) => {
    if (!clock.isVirtual && hasMoved() && hasMoved()) {
      leadUs = measure();
      note("the system's clock was set, and the times follow it");
    }
    return timeUs + leadUs;
  };
}
