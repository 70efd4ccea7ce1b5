// The BNO08x's decoders with buffers so small that input often meets their ends.

import { Overflow, RecordRing, setting } from "tickwork/assembly";
import { InputKind } from "tickwork/assembly/modules/decoder/input";
import { Journal } from "tickwork/assembly/sensing/events";
import { RvcDecoder } from "tickwork/assembly/drivers/bno08x/rvc/decoder";
import { Sample } from "tickwork/assembly/sensing/sample";
import { HubDecoder } from "tickwork/assembly/drivers/bno08x/sh2/decoder";
import { Deframer, FrameEvent } from "tickwork/assembly/drivers/bno08x/shtp/uart-framing";
import { end, serve, tell } from "./dialogue";

let samples!: RecordRing<Sample>;
let hub!: HubDecoder;
let deframer!: Deframer;
let rvc!: RvcDecoder;
let timeUs: i64 = 0;

/** Prints how many samples the bytes gave, and the last of them. */
function accept(kind: i32, at: usize, count: i32): void {
  const before = samples.dropped + samples.length;
  timeUs += 1000;
  if (kind == InputKind.Transfer) hub.acceptTransfer(at, count, timeUs, 0);
  if (kind == InputKind.UartRvc) rvc.accept(at, count, timeUs, 0);
  for (let index = 0; kind == InputKind.UartShtp && index < count; index++) {
    if (deframer.accept(load<u8>(at + index)) == FrameEvent.Transfer)
      hub.acceptTransfer(deframer.transferAt, deframer.transferBytes, timeUs, 0);
  }
  tell(<f64>(samples.dropped + samples.length - before));
  for (let slot = 0; slot < 3 && samples.length > 0; slot++)
    tell(samples.at(samples.length - 1).value(slot));
  end();
}

export function serveFraming(): void {
  const journal = new Journal();
  const capacityBytes = <i32>setting("capacityBytes", 32);
  samples = new RecordRing<Sample>(<i32>setting("sampleCapacity", 1), Overflow.OverwriteOldest);
  hub = new HubDecoder(journal, samples, capacityBytes);
  deframer = new Deframer(journal, capacityBytes);
  rvc = new RvcDecoder(journal, samples);
  serve(accept);
}
