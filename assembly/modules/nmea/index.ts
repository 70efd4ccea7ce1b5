// The NMEA parser as a module with no kernel, for logs. The host fills the input, and then reads
// the fix in place each time that `nextFind` finds one.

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

/** @shared */
export enum NmeaFound {
  Nothing,
  Fix,
  /** Its place is in the fix. */
  Waypoint,
}

const WAYPOINT_NAME_FIELD = 5;

export function nextFind(): NmeaFound {
  while (!parser.take(fix)) {
    if (parsedLength == inputLength) return NmeaFound.Nothing;
    const sentences = parser.counts.sentences;
    parser.push(load<u8>(input + parsedLength++));
    if (parser.counts.sentences == sentences || !parser.sentence.decodeWaypoint()) continue;
    fix.copyFrom(parser.sentence.fix);
    return NmeaFound.Waypoint;
  }
  return NmeaFound.Fix;
}

export function nameAddress(): usize {
  return changetype<usize>(parser.framer.body) + parser.sentence.fields.start(WAYPOINT_NAME_FIELD);
}

export function nameLength(): i32 {
  return parser.sentence.fields.width(WAYPOINT_NAME_FIELD);
}

export function allowNoChecksum(): void {
  parser.framer.needsChecksum = false;
}

export function datedMs(): f64 {
  return parser.datedMs;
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
