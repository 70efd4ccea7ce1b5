// Numbers each sample and counts those that are missing before it:
//
// - A jump in the sequence byte counts at once, and is taken back if the next sample shows that the
//   byte was corrupt. There is no checksum, so any id, number or time may be corrupt.
// - Bytes that were thrown away count as samples, until the next number shows the truth.
// - After a pause, the time says how often the byte has wrapped.

import { checkInvariant } from "../base/fault";
import {
  hasResumedSteadily,
  isOutOfStep,
  openPause,
  SEQUENCE_RANGE,
  settleByTime,
  settleWraps,
} from "./pauses";
import { Sample, SampleFlag } from "./sample";
import { FORCE_SLOW_PATH, Next, TIME_SLACK_US, Track, Tracks } from "./tracks";

/** Whether a sample lies too far after its cargo. */
@inline
export function isLate(timeUs: i64, cargoTimeUs: i64): bool {
  return timeUs - cargoTimeUs > TIME_SLACK_US;
}

/** For a sample that has the number expected, and is neither out of step nor late. */
@inline
export function numberInSequence(track: Track, sample: Sample, sequence: i32, timeUs: i64): void {
  track.expected = <u16>((sequence + 1) & 0xff);
  track.lastTimeUs = timeUs;
  sample.index = track.received++ + track.lost;
}

/** Whether the sensor has a known sequence number, but no steady period to check it against. */
@inline
export function hasSequenceOnly(track: Track): bool {
  return (
    ((<i32>(track.next == Next.Expected)) & (<i32>track.isKnown) & (<i32>!track.isSteady)) != 0
  );
}

/** A shorter form of `numberOnSlowPath`, for a sensor that `hasSequenceOnly`. */
@inline
export function numberBySequenceOnly(
  track: Track,
  sample: Sample,
  sequence: i32,
  timeUs: i64,
): void {
  const gap = settleJump(track, (sequence - <i32>track.expected) & 0xff);
  track.presumed = track.jump;
  track.expected = <u16>(((sequence + 1) & 0xff) | (track.jump != 0 ? FORCE_SLOW_PATH : 0));
  track.isEstimate = track.hasGuessed;
  track.lastTimeUs = timeUs;
  sample.index = track.received++ + (track.lost += gap);
}

/** Gives `sample` its time and index. Returns `flags`, with `Suspect` if it does not fit in. */
@inline
export function numberSample(
  tracks: Tracks,
  track: Track,
  sample: Sample,
  sequence: i32,
  timeUs: i64,
  cargoTimeUs: i64,
  flags: u32,
): u32 {
  sample.timeUs = timeUs;
  if (
    <i32>track.expected != sequence ||
    isOutOfStep(track, timeUs) ||
    isLate(timeUs, cargoTimeUs)
  ) {
    return numberOnSlowPath(tracks, track, sample, sequence, cargoTimeUs, flags);
  }
  numberInSequence(track, sample, sequence, timeUs);
  return flags;
}

/**
 * For a cargo of `count` samples that have no numbers, before they are counted as received. The
 * transfers that their channel has skipped stand for one each, until the time tells better.
 */
export function countUnnumbered(
  track: Track,
  count: i32,
  skippedTransfers: i32,
  timeUs: i64,
  flags: u32,
): void {
  const isTimed = track.isSteady && (flags & SampleFlag.Untimed) == 0;
  const hasTrouble = skippedTransfers != 0 || track.presumed > track.jump;
  if (isTimed && track.isPaced && (hasTrouble || isOutOfStep(track, timeUs))) {
    openPause(track, timeUs, timeUs);
    track.isPauseLong = true;
  }
  const presumed = track.presumed - min(track.presumed, <u32>track.jump);
  let gap = settleJump(track, skippedTransfers & 0xff);
  track.presumed = track.jump;
  if (track.isInPause && track.jump != 0 && isTooSoon(track, timeUs)) track.presumed = gap = 0;
  track.lost += gap;
  if (!track.isInPause) track.guessLoss(presumed - min(presumed, <u32>gap));
  track.received += count;
  if (track.isInPause && count == 1 && track.jump == 0 && hasResumedSteadily(track, timeUs))
    settleByTime(track, timeUs);
  if (isTimed) keepPace(track, timeUs);
  track.received -= count;
  track.review();
}

/**
 * Confirms or cancels the loss that the last jump in the sequence suggested, now that the next
 * number is known. Returns how many samples are missing just before this one.
 */
@inline
function settleJump(track: Track, gap: i32): i32 {
  // Two jumps that add up to a wrap were one corrupt number. One short of it was a stray sample.
  const beyond = gap + track.jump - SEQUENCE_RANGE;
  const wasCorrupt = track.jump != 0 && beyond >= -1;
  track.lost += (wasCorrupt ? 0 : <u32>track.jump) - track.presumed;
  track.jump = wasCorrupt ? 0 : <u8>gap;
  return wasCorrupt ? max(beyond, 0) : gap;
}

/** After a sample with a sound time is counted. */
function keepPace(track: Track, timeUs: i64): void {
  track.lastTimeUs = timeUs;
  if (track.isPaced || !track.isSteady) return;
  track.isPaced = true;
  track.paceUs = timeUs;
  track.paceIndex = track.received + track.lost - 1;
}

/** The times that end a pause may be late, so until it is settled the last sound one is before it. */
function soundTimeUs(track: Track): i64 {
  return track.isInPause ? track.pauseUs : track.lastTimeUs;
}

/** Whether less than half the time has passed that the jump would need. */
function isTooSoon(track: Track, timeUs: i64): bool {
  return (<i64>track.jump - 1) * track.grantedUs > 2 * (timeUs - soundTimeUs(track));
}

/** Whether the time lies too far before the last sound one, or after its cargo. */
function isMistimed(track: Track, timeUs: i64, cargoTimeUs: i64): bool {
  const floorUs = soundTimeUs(track) - TIME_SLACK_US;
  const isEarly = timeUs < floorUs - 2 * <i64>track.grantedUs;
  // If the cargo is that early too, the clock has gone back, as between two captures in one file.
  if (isEarly && cargoTimeUs < floorUs) track.breakPace(cargoTimeUs);
  return (isEarly && cargoTimeUs >= floorUs) || isLate(timeUs, cargoTimeUs);
}

function numberOnSlowPath(
  tracks: Tracks,
  track: Track,
  sample: Sample,
  sequence: i32,
  cargoTimeUs: i64,
  flags: u32,
): u32 {
  const hasTime = track.isSteady && (flags & SampleFlag.Untimed) == 0;
  const hasEdge = (flags & SampleFlag.ReadTime) == 0;
  const hasBadTime = hasTime && isMistimed(track, sample.timeUs, cargoTimeUs);
  const isTimed = hasTime && !hasBadTime;
  const timeUs = isTimed ? min(sample.timeUs, cargoTimeUs) : sample.timeUs;
  const isPaced = isTimed && track.isPaced;
  if (isPaced && timeUs > track.lastTimeUs && isOutOfStep(track, timeUs))
    openPause(track, timeUs, cargoTimeUs);

  let gap = (sequence - <i32>track.expected) & 0xff;
  if (track.next == Next.ExpectedOrZero) gap = min(gap, sequence);
  // A sensor that nobody turned on is a corrupt id, until a second sample follows on from it.
  let isStray = !track.isKnown && tracks.hasGrants && (gap != 0 || track.next != Next.Expected);
  gap = settleJump(track, track.isKnown && track.next != Next.Any ? gap : 0);
  track.presumed = track.jump;
  track.isKnown = !isStray;
  track.next = <u8>Next.Expected;
  track.expected = <u16>((sequence + 1) & 0xff);
  if (isPaced && track.jump != 0 && isTooSoon(track, timeUs)) {
    // There was no time for so many, so they count only if the next sample agrees.
    track.presumed = gap = 0;
    isStray = hasEdge;
  }
  track.lost += gap;
  track.received++;

  if (isTimed && track.isInPause) {
    const isFinal = hasResumedSteadily(track, cargoTimeUs);
    if (isFinal || (hasEdge && gap != 0)) settleWraps(track, timeUs, isFinal);
    // The time has confirmed the jump.
    if (!track.isInPause && hasEdge && gap != 0) track.presumed = track.jump = 0;
  }
  if (isTimed) keepPace(track, timeUs);
  else if (!track.isSteady) track.lastTimeUs = timeUs;
  checkInvariant(track.presumed <= track.jump, "a sample has left bytes presumed lost");
  track.review();
  sample.index = track.received + track.lost - 1;
  // Another sensor's sample may be missing in its place.
  if (isStray) tracks.presumeLoss(track.sampleBytes, cargoTimeUs);
  return flags | (<u32>(isStray || hasBadTime));
}
