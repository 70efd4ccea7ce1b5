// Counts the samples that a pause has hidden: a sequence byte wraps at 256, and some
// sensors have none. The count waits until samples flow again, because the first to come after a
// pause may be old ones that bear the time at which they were read.

import { NEVER, TIME_SLACK_US, Track } from "./tracks";

export const SEQUENCE_RANGE = 256;
const STEADY_AFTER_US: i64 = 100_000;
/** The shares by which a device's clock may differ from its rating, and wander. */
const RATING_ERROR: f64 = 0.02;
const DRIFT: f64 = 0.0002;
/** How many periods a time may be late, beyond what the clock explains. */
const LATENESS_PERIODS: f64 = 16;

/** Whether a sample lies well before its sensor's last, or a pause after it. */
@inline
export function isOutOfStep(track: Track, timeUs: i64): bool {
  return <u64>(timeUs - track.lastTimeUs + TIME_SLACK_US) > <u64>track.windowUs;
}

/** Before a sample of a steady sensor is counted. `arrivalUs` is when it came. */
export function openPause(track: Track, timeUs: i64, arrivalUs: i64): void {
  if (!track.isInPause) {
    track.pauseUs = track.lastTimeUs;
    track.pauseReceived = track.received;
    track.pauseLost = track.lost - track.presumed;
    track.isPauseLong = false;
  }
  track.resumedUs = arrivalUs;
  if (timeUs - track.pauseUs > (SEQUENCE_RANGE / 2) * <i64>track.grantedUs)
    track.isPauseLong = true;
}

/** Whether samples have come for long enough after a pause that their times can be trusted. */
export function hasResumedSteadily(track: Track, arrivalUs: i64): bool {
  return arrivalUs - track.resumedUs >= STEADY_AFTER_US;
}

/** How many periods the pace was measured over. */
function pacedPeriods(track: Track): f64 {
  return <f64>max(<i32>(track.pauseReceived + track.pauseLost - 1 - track.paceIndex), 0);
}

/** The share by which `missingUntil` may be off. */
function paceError(track: Track): f64 {
  return min(2 / pacedPeriods(track), RATING_ERROR) + DRIFT;
}

/** How many samples were due from the pause until `timeUs`, beyond those received and counted. */
function missingUntil(track: Track, timeUs: i64): f64 {
  const grantedUs = <f64>track.grantedUs;
  const periods = pacedPeriods(track);
  const offUs = <f64>(track.pauseUs - track.paceUs) - periods * grantedUs;
  // A difference of under a period may be no more than the jitter of two times.
  const isMeasured = periods > 2 / RATING_ERROR && abs(offUs) > grantedUs / 2;
  const periodUs = isMeasured ? grantedUs + offUs / periods : grantedUs;
  const counted = track.received - track.pauseReceived + (track.lost - track.pauseLost);
  return min(<f64>(timeUs - track.pauseUs) / max(periodUs, 1), 2e9) - <f64>(<i32>counted);
}

/**
 * After a numbered sample at `timeUs` is counted: adds the samples hidden by wraps of its byte.
 * Unless `isFinal`, the pause stays open if the time and the numbers disagree.
 */
export function settleWraps(track: Track, timeUs: i64, isFinal: bool): void {
  const missing = missingUntil(track, timeUs);
  const wrapped = max(nearest(missing / SEQUENCE_RANGE), 0) * SEQUENCE_RANGE;
  const misfit = abs(missing - wrapped);
  const periods = <f64>(timeUs - track.pauseUs) / <f64>track.grantedUs;
  const tolerance = LATENESS_PERIODS + paceError(track) * periods;
  const fits = misfit <= tolerance;
  if (!fits && !isFinal) return;
  track.resumedUs = NEVER;
  // Consecutive numbers at a time that does not fit mean that the device paused, and lost nothing.
  if (fits || track.lost != track.pauseLost) track.lost += <u32>wrapped;
  if (wrapped > 0 && !(fits && SEQUENCE_RANGE - misfit > tolerance)) track.hasGuessed = true;
  if (!fits) track.breakPace(timeUs);
}

/** The same for a sample with no number, where only the time can tell. */
export function settleByTime(track: Track, timeUs: i64): void {
  track.lost = track.pauseLost;
  track.resumedUs = NEVER;
  track.guessLoss(<u32>max(nearest(missingUntil(track, timeUs)), 0));
}
