// The BNO08x's decoders as a module with no kernel, for captures. The host fills the input with
// many transfers, calls `decode`, and reads the samples and events in place.

import { reserveBytes } from "tickwork/assembly/base/bytes";
import { Overflow, RecordRing } from "tickwork/assembly/base/ring";
import { HubEvent, HubListener, Journal } from "tickwork/assembly/sensing/events";
import { RvcDecoder } from "tickwork/assembly/drivers/bno08x/rvc/decoder";
import { Sample } from "tickwork/assembly/sensing/sample";
import { HubDecoder } from "tickwork/assembly/drivers/bno08x/sh2/decoder";
import { LENGTH_MASK } from "tickwork/assembly/drivers/bno08x/shtp/header";
import { READ_AHEAD_BYTES } from "tickwork/assembly/drivers/bno08x/shtp/receiver";
import { Deframer, FrameEvent } from "tickwork/assembly/drivers/bno08x/shtp/uart-framing";
import { InputHeader, InputKind } from "./input";
import { decodeLoneReports, decodeWholeCargos } from "./whole-cargos";

/** @shared */
export const DECODER_INPUT_BYTES: i32 = 65536;

/**
 * The longest piece of serial input. With the longest cargo, it bounds what one piece can yield.
 * @shared
 */
export const SERIAL_PIECE_BYTES: i32 = 4096;

/** `decode` returns once this many samples or events are waiting, which keeps them in cache. */
const BATCH_COUNT = 256;
/** The shortest report is 5 bytes, the shortest message 2, and a transport error 1. */
const MOST_SAMPLES = (LENGTH_MASK + SERIAL_PIECE_BYTES) / 5;
const MOST_EVENTS = LENGTH_MASK + SERIAL_PIECE_BYTES;

class EventKeeper extends HubListener {
  onEvent(event: HubEvent): void {
    store<u16>(eventPlaces + (events.length << 1), samples.length);
    events.push(event);
  }
}

const input = reserveBytes(DECODER_INPUT_BYTES + READ_AHEAD_BYTES);
const samples = new RecordRing<Sample>(BATCH_COUNT + MOST_SAMPLES, Overflow.OverwriteOldest);
const events = new RecordRing<HubEvent>(BATCH_COUNT + MOST_EVENTS);
/** For each event, as a `u16`: how many of the samples came before it. */
const eventPlaces = reserveBytes((events.capacity + 1) << 1);
const journal = new Journal();
const hub = new HubDecoder(journal, samples, LENGTH_MASK);
const deframer = new Deframer(journal, LENGTH_MASK);
const rvc = new RvcDecoder(journal, samples);
let frameTimeUs: i64 = 0;
let frameFlags: u32 = 0;
journal.listener = new EventKeeper();

function acceptUart(at: usize, count: i32, timeUs: i64, flags: u32): void {
  for (const end = at + count; at < end; at++) {
    const event = deframer.accept(load<u8>(at));
    if (event == FrameEvent.Started) {
      frameTimeUs = timeUs;
      frameFlags = flags;
    } else if (event == FrameEvent.Transfer) {
      hub.acceptTransfer(deframer.transferAt, deframer.transferBytes, frameTimeUs, frameFlags);
    }
  }
}

function acceptOther(kind: InputKind, at: usize, count: i32, timeUs: i64, flags: u32): void {
  if (kind != InputKind.End) journal.timeUs = timeUs;
  if (kind == InputKind.UartShtp) acceptUart(at, count, timeUs, flags);
  if (kind == InputKind.UartRvc) rvc.accept(at, count, timeUs, flags);
  if (kind != InputKind.End) return;
  deframer.abandon();
  rvc.abandon();
  // A capture that stops after a header has lost no byte.
  if (hub.receiver.heldBytes == 0) hub.receiver.missingBytes = 0;
  hub.receiver.abandon();
}

/** Returns where the next piece starts. */
function acceptPiece(header: InputHeader): usize {
  const at = changetype<usize>(header) + offsetof<InputHeader>();
  const count = <i32>header.lengthBytes;
  const timeUs = header.timeUs;
  const flags = <u32>header.timeFlags;
  journal.origin = header.origin;
  if (header.kind == InputKind.Transfer) hub.acceptTransfer(at, count, timeUs, flags);
  else acceptOther(header.kind, at, count, timeUs, flags);
  return at + count;
}

/** Empties both rings, then decodes the input from `offset`. Returns how far it got. */
export function decode(offset: usize, endOffset: usize): usize {
  samples.clear();
  events.clear();
  const end = input + endOffset;
  let at = input + offset;
  while (at < end && (samples.length | events.length) < BATCH_COUNT) {
    let next = decodeLoneReports(hub, samples, BATCH_COUNT, at, end);
    if (next == at) next = decodeWholeCargos(hub, samples, BATCH_COUNT, at, end);
    at = next != at ? next : acceptPiece(changetype<InputHeader>(at));
  }
  return at - input;
}

export function tolerateMissingHeaders(tolerates: bool): void {
  hub.receiver.toleratesMissingHeaders = tolerates;
}

export function inputAddress(): usize {
  return input;
}

export function samplesAddress(): usize {
  return changetype<usize>(samples);
}

export function eventsAddress(): usize {
  return changetype<usize>(events);
}

export function eventPlacesAddress(): usize {
  return eventPlaces;
}

export function journalAddress(): usize {
  return changetype<usize>(journal);
}

export function tracksAddress(): usize {
  return changetype<usize>(journal.tracks);
}
