// The two serial protocols behind one interface, for input that does not say which it is.

import { Overflow, RecordRing } from "tickwork/assembly/base/ring";
import { DISCARD_REASONS, Journal } from "tickwork/assembly/sensing/events";
import { RvcDecoder } from "tickwork/assembly/drivers/bno08x/rvc/decoder";
import { Sample, SampleFlag } from "tickwork/assembly/sensing/sample";
import { HubDecoder } from "tickwork/assembly/drivers/bno08x/sh2/decoder";
import { HEADER_BYTES, LENGTH_MASK } from "tickwork/assembly/drivers/bno08x/shtp/header";
import { Deframer, FrameEvent } from "tickwork/assembly/drivers/bno08x/shtp/uart-framing";

/** The shortest report is 5 bytes. */
const MOST_SAMPLES = LENGTH_MASK / 5;
/** An 8-bit sum is weak, so one frame proves nothing. */
const RVC_PROOF_FRAMES = 2;

export abstract class SerialLine {
  readonly samples: RecordRing<Sample>;
  /** Whether the input has shown itself to be in this protocol. */
  isProved: bool = false;
  protected journal: Journal = new Journal();

  constructor(capacity: i32) {
    this.samples = new RecordRing<Sample>(capacity, Overflow.OverwriteOldest);
  }

  /** Takes the byte at an address. */
  abstract accept(at: usize): void;

  /** Counts whatever is incomplete as cut off. */
  abstract end(): void;

  get discardedBytes(): i64 {
    let count: i64 = 0;
    for (let reason = 0; reason < DISCARD_REASONS; reason++)
      count += this.journal.discardedBytes[reason];
    return count;
  }
}

export class ShtpLine extends SerialLine {
  private deframer: Deframer = changetype<Deframer>(0);
  private decoder: HubDecoder = changetype<HubDecoder>(0);

  constructor() {
    super(MOST_SAMPLES);
    this.deframer = new Deframer(this.journal, LENGTH_MASK);
    this.decoder = new HubDecoder(this.journal, this.samples, LENGTH_MASK);
  }

  accept(at: usize): void {
    const deframer = this.deframer;
    if (deframer.accept(load<u8>(at)) != FrameEvent.Transfer) return;
    if (deframer.transferBytes > HEADER_BYTES) this.isProved = true;
    this.decoder.acceptTransfer(deframer.transferAt, deframer.transferBytes, 0, SampleFlag.Untimed);
  }

  end(): void {
    this.deframer.abandon();
    this.decoder.receiver.abandon();
  }
}

export class RvcLine extends SerialLine {
  private decoder: RvcDecoder = changetype<RvcDecoder>(0);

  constructor() {
    super(RVC_PROOF_FRAMES);
    this.decoder = new RvcDecoder(this.journal, this.samples);
  }

  accept(at: usize): void {
    this.decoder.accept(at, 1, 0, SampleFlag.Untimed);
    if (this.samples.length == RVC_PROOF_FRAMES) this.isProved = true;
  }

  end(): void {
    this.decoder.abandon();
  }
}
