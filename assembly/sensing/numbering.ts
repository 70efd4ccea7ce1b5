// Numbers each sample and counts those that are missing before it. SHTP has no checksum, so a
// sample's id, sequence byte and time may each be damaged, and each is checked against the others.

import { Sample, SampleFlag } from "./sample";
import { Doubt, Track, Tracks } from "./tracks";

/** How far a sample may lie before its sensor's last, or after its cargo. 21 ms has been seen. */
const TIME_SLACK_US: i64 = 100_000;
const SEQUENCE_RANGE = 256;
/** After this many periods of silence, a jump in the numbers needs no second witness. */
const LONG_SILENCE_PERIODS = 64;
const UNPACED = Doubt.Unpaced | Doubt.Afresh;

/** Whether a sample lies too far before its sensor's last. */
@inline
export function isEarly(track: Track, timeUs: i64): bool {
  return track.lastTimeUs - timeUs > TIME_SLACK_US;
}

/** Whether a sample lies too far after its cargo. */
@inline
export function isLate(timeUs: i64, cargoTimeUs: i64): bool {
  return timeUs - cargoTimeUs > TIME_SLACK_US;
}

/** For a sample that has the number expected, and is neither early nor late. */
@inline
export function numberInTurn(track: Track, sample: Sample, sequence: i32, timeUs: i64): void {
  track.expected = <u16>((sequence + 1) & 0xff);
  track.lastTimeUs = timeUs;
  sample.index = track.received++ + track.lost;
}

/** Whether the sensor has no known pace to judge a sample by, and no doubt but a jump. */
@inline
export function hasOnlyNumbers(track: Track): bool {
  return ((track.expected & ~(Doubt.Jumped | 0xff)) | (<i32>track.isSteady)) == 0;
}

/** What `numberWithCare` comes to for a sensor that `hasOnlyNumbers`. */
@inline
export function numberByNumbers(
  track: Track,
  sample: Sample,
  sequence: i32,
  timeUs: i64,
  cargoTimeUs: i64,
  flags: u32,
): void {
  const doubts = <i32>track.expected;
  track.lastTimeUs = flags & SampleFlag.Untimed ? cargoTimeUs : min(timeUs, cargoTimeUs);
  track.expected = <u16>((sequence + 1) & 0xff);
  const gap = settleJump(track, doubts, (sequence - doubts) & 0xff);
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
  if (<i32>track.expected != sequence || isEarly(track, timeUs) || isLate(timeUs, cargoTimeUs)) {
    return numberWithCare(tracks, track, sample, sequence, cargoTimeUs, flags);
  }
  numberInTurn(track, sample, sequence, timeUs);
  return flags;
}

/**
 * Before a cargo of `count` gyro-integrated vectors, which have no numbers: counts those missed,
 * given how many transfers their channel has skipped.
 */
export function countUnnumbered(
  track: Track,
  count: i32,
  skippedTransfers: i32,
  timeUs: i64,
  flags: u32,
): void {
  const doubts = <i32>track.expected;
  const hasEdge = (flags & (SampleFlag.Untimed | SampleFlag.ReadTime)) == 0;
  track.expected = 0;
  if (!(track.isSteady && hasEdge) || doubts & (UNPACED | Doubt.Jumped)) {
    const gap = settleJump(track, doubts, skippedTransfers & 0xff);
    track.lost += max(gap - <i32>track.presumed, 0);
  } else if (skippedTransfers != 0 || doubts & Doubt.AtRisk) {
    track.lost += max(periodsUntil(track, timeUs) - count, 0) - track.presumed;
  }
  track.presumed = 0;
  track.lastTimeUs = timeUs;
}

function periodsUntil(track: Track, timeUs: i64): i32 {
  const periods = (timeUs - track.lastTimeUs + (track.grantedUs >> 1)) / track.grantedUs;
  return <i32>min(max(periods, 0), 1 << 29);
}

/** Returns the gap that is left once this one and the last have been seen together. */
@inline
function settleJump(track: Track, doubts: i32, gap: i32): i32 {
  if (doubts & Doubt.Jumped) {
    // Two jumps that go full circle were one damaged number. One short of it was a stray sample.
    const beyond = gap + track.jump - SEQUENCE_RANGE;
    track.lost -= track.jumpCounted;
    if (beyond >= -1) return max(beyond, 0);
    track.lost += track.jump;
  }
  track.jump = track.jumpCounted = <u8>gap;
  if (gap != 0) track.expected |= <u16>Doubt.Jumped;
  return gap;
}

function numberWithCare(
  tracks: Tracks,
  track: Track,
  sample: Sample,
  sequence: i32,
  cargoTimeUs: i64,
  flags: u32,
): u32 {
  const doubts = <i32>track.expected;
  const timeUs = sample.timeUs;
  const isTimed = (flags & SampleFlag.Untimed) == 0;
  const hasLastTime = (doubts & (Doubt.Unpaced | Doubt.Retuned)) != Doubt.Unpaced;
  const runsBack = hasLastTime && isEarly(track, timeUs);
  const isMistimed = track.isSteady && isTimed && (runsBack || isLate(timeUs, cargoTimeUs));
  let gap = (sequence - doubts) & 0xff;
  if (doubts & Doubt.Afresh) gap = min(gap, sequence);
  // A sensor that nobody turned on is a damaged id, until a second sample follows on from it.
  let isStray = !track.isKnown && tracks.hasGrants && (gap != 0 || (doubts & UNPACED) != 0);
  if (!track.isKnown || doubts & Doubt.Unnumbered) gap = 0;
  else track.lost -= track.presumed;
  track.presumed = 0;
  track.isKnown = !isStray;
  track.expected = <u16>(((sequence + 1) & 0xff) | (isMistimed ? Doubt.Unpaced : 0));
  if (isStray) track.expected |= <u16>Doubt.AtRisk;

  gap = settleJump(track, doubts, gap);
  if (gap != 0 && track.isSteady && isTimed && !isMistimed && !(doubts & UNPACED)) {
    const periods = periodsUntil(track, timeUs);
    if (gap > 2 * periods && track.expected & Doubt.Jumped) {
      // There was no time for so many, so they count only if the next sample agrees.
      gap = track.jumpCounted = 0;
      isStray = (flags & SampleFlag.ReadTime) == 0;
    } else if (periods >= LONG_SILENCE_PERIODS) {
      // The byte may have gone round. Believe that only where the time fits it closely.
      const rounds = (periods - gap + SEQUENCE_RANGE / 2) & -SEQUENCE_RANGE;
      if (rounds > 0 && abs(periods - gap - rounds) <= periods >> 4) gap += rounds;
      track.expected &= ~(<u16>Doubt.Jumped);
    }
  }
  track.lost += gap;
  // Estimates of loss count from this time, so a damaged one must not move it.
  if (!isMistimed) track.lastTimeUs = isTimed ? min(timeUs, cargoTimeUs) : cargoTimeUs;
  sample.index = track.received++ + track.lost;
  if (isStray) tracks.presumeLoss(track.lengthBytes, cargoTimeUs);
  return flags | (<u32>(isStray || isMistimed));
}
