// The last word on a live device's times: they never step back, and one that its sensor's pace
// contradicts is marked. A decoder of captures leaves times as they were sent.

import { now } from "../kernel/processor";
import { Sample, SampleFlag } from "./sample";
import { NEVER, Track } from "./tracks";

const MOST_ERROR_PERIODS: i64 = 2;
/** A hub that is served late dates samples after their edge. 21 ms has been seen. */
const AHEAD_US: i64 = 25_000;

/** `previous` is the sensor's last sample. `arrivalUs` is the same for samples that came together. */
export function orderTime(sample: Sample, previous: Sample, track: Track, arrivalUs: i64): void {
  if (sample.flags & SampleFlag.Untimed || track.grantedUs == 0) return;
  const periodUs = <i64>track.grantedUs;
  const expectedUs = previous.timeUs + periodUs;
  const isPaced = track.isPaced && previous.timeUs >= track.paceUs;
  // If the next arrival disagrees with the pace too, it is the pace that has broken.
  const mayMend = track.mendedUs == NEVER || track.mendedUs == arrivalUs;
  const isInTurn = sample.index == previous.index + 1;
  let timeUs = sample.timeUs;
  // A late time that stood would make the right ones after it step back.
  if (isPaced && isInTurn && mayMend && timeUs > expectedUs + MOST_ERROR_PERIODS * periodUs)
    timeUs = expectedUs;
  else if (timeUs > arrivalUs + AHEAD_US && timeUs > now()) timeUs = arrivalUs;
  if (timeUs < previous.timeUs) timeUs = previous.timeUs + 1;
  const movedUs = abs(timeUs - sample.timeUs);
  track.mendedUs = movedUs > periodUs ? arrivalUs : NEVER;
  sample.timeUs = timeUs;
  if (movedUs > periodUs && (sample.flags & SampleFlag.ReadTime) == 0)
    sample.flags |= <u8>SampleFlag.Suspect;
}
