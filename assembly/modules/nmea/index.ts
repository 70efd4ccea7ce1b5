// The NMEA parser as a module with no kernel, for logs. The host fills the input, and then reads
// the fix in place each time that `nextFix` finds one.

import { reserveBytes } from "tickwork/assembly/base/bytes";
import { GpsFix } from "tickwork/assembly/drivers/gps/fix";
import { NmeaParser } from "tickwork/assembly/drivers/gps/parser";

/** @shared */
export const NMEA_INPUT_BYTES: i32 = 16384;

const input = reserveBytes(NMEA_INPUT_BYTES);
const parser = new NmeaParser();
const fix = new GpsFix();
let inputLength = 0;
let parsedLength = 0;

export function beginInput(length: i32): void {
  inputLength = length;
  parsedLength = 0;
}

export function nextFix(): bool {
  while (!parser.take(fix)) {
    if (parsedLength == inputLength) return false;
    parser.push(load<u8>(input + parsedLength++));
  }
  return true;
}

export function flush(): void {
  parser.flush();
}

export function inputAddress(): usize {
  return input;
}

export function fixAddress(): usize {
  return changetype<usize>(fix);
}

export function countsAddress(): usize {
  return changetype<usize>(parser.counts);
}
