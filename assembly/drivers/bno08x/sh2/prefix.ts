// The four bytes that open a report, read as one word, and the time records that go before it.

import { Sample } from "../../../sensing/sample";

export const PREFIX_BYTES = 4;
export const TIME_RECORD_BYTES = 5;
export const TICK_US: i64 = 100;
/** A base that is too large to represent. */
export const AGE_UNKNOWN = i32.MAX_VALUE;


@inline
export function sequenceAt(report: usize): i32 {
  return load<u8>(report, 1);
}


@inline
export function delayTicksOf(prefix: u32): i64 {
  return ((prefix >> 10) & 0x3f00) | (prefix >> 24);
}

/** The id, the sequence and the accuracy lie in a sample as they do on the wire. */
@inline
export function tagSample(sample: Sample, prefix: u32, flags: u32): void {
  store<u32>(changetype<usize>(sample), prefix & 0x3ffff, offsetof<Sample>("reportId"));
  sample.flags = <u8>flags;
}
