// Nearly every transfer is a whole cargo, in sequence, of a base time and then vectors or
// quaternions. These loops take a run of those with their state in registers and no calls, and
// leave anything else to the general decoder. Each test has an `if` of its own, because the
// optimiser turns `||` into arithmetic that costs three times as much as a branch never taken.

import { RecordRing } from "tickwork/assembly/base/ring";
import { Sample } from "tickwork/assembly/sensing/sample";
import { HubDecoder } from "tickwork/assembly/drivers/bno08x/sh2/decoder";
import { MessageId } from "tickwork/assembly/drivers/bno08x/sh2/messages";
import {
  hasSequenceOnly,
  isLate,
  numberBySequenceOnly,
  numberInSequence,
} from "tickwork/assembly/sensing/numbering";
import { isOutOfStep } from "tickwork/assembly/sensing/pauses";
import { ReportFormat } from "tickwork/assembly/drivers/bno08x/sh2/formats";
import {
  AGE_UNKNOWN,
  delayTicksOf,
  PREFIX_BYTES,
  sequenceAt,
  tagSample,
  TICK_US,
  TIME_RECORD_BYTES,
} from "tickwork/assembly/drivers/bno08x/sh2/prefix";
import { SENSOR_LIMIT } from "tickwork/assembly/sensing/sensor";
import { Track } from "tickwork/assembly/sensing/tracks";
import { decodeLanes } from "tickwork/assembly/drivers/bno08x/sh2/values";
import { Channel, HEADER_BYTES, LENGTH_MASK } from "tickwork/assembly/drivers/bno08x/shtp/header";
import { InputHeader } from "./input";

const TRANSFER_AT = offsetof<InputHeader>();
const BASE_AT = TRANSFER_AT + HEADER_BYTES;
const REPORTS_AT = BASE_AT + TIME_RECORD_BYTES;
const SHORTEST_BYTES: u32 = HEADER_BYTES + TIME_RECORD_BYTES + 1;
const SEQUENCE_STEP: u32 = 1 << 24;

/**
 * Adds cargos until `samples` holds `limit`. Beyond that it must have room for one more cargo, and
 * it must not wrap. Returns where the next piece starts.
 */
export function decodeWholeCargos(
  hub: HubDecoder,
  samples: RecordRing<Sample>,
  limit: i32,
  start: usize,
  end: usize,
): usize {
  const firstSequence = unchecked(hub.receiver.nextSequences[Channel.Input]);
  if (hub.receiver.missingBytes != 0 || firstSequence < 0) return start;
  const tracks = hub.journal.tracks.storage;
  const formats = hub.reports.formats.storage;
  const last = samples.addressAt(limit);
  let to = samples.addressAt(samples.length);
  let route: u32 = (Channel.Input << 16) | (firstSequence << 24);
  let next = start;
  while (to < last) {
    if (next >= end) break;
    const count = lengthAndKindAt(next);
    if (count - SHORTEST_BYTES > LENGTH_MASK - SHORTEST_BYTES) break;
    if (load<u32>(next, TRANSFER_AT) != (route | count)) break;
    if (load<u8>(next, BASE_AT) != MessageId.BaseTime) break;
    const ageTicks = load<i32>(next, BASE_AT + 1);
    if (ageTicks == AGE_UNKNOWN) break;
    const header = changetype<InputHeader>(next);
    let at = next + REPORTS_AT;
    next += TRANSFER_AT + count;
    route += SEQUENCE_STEP;
    do {
      const prefix = load<u32>(at);
      const id = prefix & 0xff;
      if (id >= <u32>SENSOR_LIMIT) break;
      const format = changetype<ReportFormat>(formats + id * offsetof<ReportFormat>());
      if (format.firstCount == 0) break;
      const reportEnd = at + format.lengthBytes;
      if (reportEnd > next) break;

      const sample = changetype<Sample>(to);
      tagSample(sample, prefix, decodeLanes(sample, at + PREFIX_BYTES, format) | header.timeFlags);
      const track = changetype<Track>(tracks + id * offsetof<Track>());
      const afterCargoUs = (delayTicksOf(prefix) - ageTicks) * TICK_US;
      const timeUs = header.timeUs + afterCargoUs;
      const sequence = sequenceAt(at);
      sample.timeUs = timeUs;
      if (<i32>track.expected == sequence) {
        if (isOutOfStep(track, timeUs)) break;
        if (isLate(afterCargoUs, 0)) break;
        numberInSequence(track, sample, sequence, timeUs);
      } else {
        if (!hasSequenceOnly(track)) break;
        numberBySequenceOnly(track, sample, sequence, timeUs);
      }
      to += offsetof<Sample>();
      at = reportEnd;
    } while (at < next);
    if (at < next) {
      keepProgress(hub, samples, to, route);
      finishCargo(hub, header, at, next);
      return next;
    }
  }
  if (next != start) keepProgress(hub, samples, to, route);
  return next;
}

/**
 * The same for the commonest input of all: cargos that each hold one report of the same sensor.
 * Their length is known beforehand, so the processor can work on several at once.
 */
export function decodeLoneReports(
  hub: HubDecoder,
  samples: RecordRing<Sample>,
  limit: i32,
  start: usize,
  end: usize,
): usize {
  const firstSequence = unchecked(hub.receiver.nextSequences[Channel.Input]);
  const id = <u32>load<u8>(start, REPORTS_AT);
  if (hub.receiver.missingBytes != 0 || firstSequence < 0 || id >= <u32>SENSOR_LIMIT) return start;
  const format = hub.reports.formats.of(id);
  if (format.firstCount == 0) return start;
  const track = hub.journal.tracks.of(id);
  const count = HEADER_BYTES + TIME_RECORD_BYTES + <u32>format.lengthBytes;
  const stop = min(end, start + (limit - samples.length) * (TRANSFER_AT + count));
  let to = samples.addressAt(samples.length);
  let route: u32 = count | (Channel.Input << 16) | (firstSequence << 24);
  let next = start;
  for (; next < stop; next += TRANSFER_AT + count) {
    if (lengthAndKindAt(next) != count) break;
    if (load<u32>(next, TRANSFER_AT) != route) break;
    if (load<u8>(next, BASE_AT) != MessageId.BaseTime) break;
    const ageTicks = load<i32>(next, BASE_AT + 1);
    if (ageTicks == AGE_UNKNOWN) break;
    const prefix = load<u32>(next, REPORTS_AT);
    const sequence = <u32>track.expected;
    if ((prefix & 0xffff) != (id | (sequence << 8))) break;
    const header = changetype<InputHeader>(next);
    const afterCargoUs = (delayTicksOf(prefix) - ageTicks) * TICK_US;
    const timeUs = header.timeUs + afterCargoUs;
    if (isLate(afterCargoUs, 0)) break;
    if (isOutOfStep(track, timeUs)) break;

    const sample = changetype<Sample>(to);
    sample.timeUs = timeUs;
    numberInSequence(track, sample, sequence, timeUs);
    const flags = decodeLanes(sample, next + REPORTS_AT + PREFIX_BYTES, format);
    tagSample(sample, prefix, flags | header.timeFlags);
    to += offsetof<Sample>();
    route += SEQUENCE_STEP;
  }
  if (next != start) keepProgress(hub, samples, to, route);
  return next;
}

/** Read with the kind above it, a length is in range only for a transfer. */
@inline
function lengthAndKindAt(piece: usize): u32 {
  return load<u32>(piece, offsetof<InputHeader>("lengthBytes")) & 0xffffff;
}

function keepProgress(hub: HubDecoder, samples: RecordRing<Sample>, to: usize, route: u32): void {
  samples.length = <i32>((to - samples.addressAt(0)) / offsetof<Sample>());
  unchecked((hub.receiver.nextSequences[Channel.Input] = route >> 24));
  hub.resetNotices = 0;
}

/** Gives the general decoder the rest of a cargo. */
function finishCargo(hub: HubDecoder, header: InputHeader, at: usize, end: usize): void {
  const ageTicks = load<i32>(changetype<usize>(header), BASE_AT + 1);
  hub.journal.timeUs = header.timeUs;
  hub.journal.origin = header.origin;
  hub.reports.decode(at, end, header.timeUs, header.timeFlags, header.timeUs - ageTicks * TICK_US);
}
