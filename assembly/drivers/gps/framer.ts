import { digitValue } from "../../base/parse";
import { NmeaCounts } from "./counts";

/** The standard allows 82 characters, and precise receivers send more. */
export const BODY_BYTES = 160;

const START = 0x24;
const STAR = 0x2a;
const SPACE = 0x20;
const LAST_PRINTABLE = 0x7e;

enum Phase {
  Outside,
  Body,
  FirstDigit,
  SecondDigit,
}

/** Finds `$body*hh` in a stream. A `$` always starts afresh, and no line ending is needed. */
export class Framer {
  body: StaticArray<u8> = new StaticArray<u8>(BODY_BYTES);
  /** One more than `BODY_BYTES` if only the start of the body was kept. */
  length: i32 = 0;
  /** For a log whose checksums have all been stripped: the end of a line ends a sentence. */
  needsChecksum: bool = true;
  private phase: Phase = Phase.Outside;
  private checksum: i32 = 0;

  constructor(private counts: NmeaCounts) {}

  /** Whether this byte completes a sentence whose checksum is right. */
  accept(byte: i32): bool {
    if (byte == START) {
      this.abandon();
      this.phase = Phase.Body;
      this.length = this.checksum = 0;
    } else if (this.phase == Phase.Outside) {
      if (byte != SPACE && byte != 0x09 && !endsLine(byte)) this.counts.strayBytes++;
    } else if (this.phase == Phase.Body) {
      this.acceptBody(byte);
      return endsLine(byte) && !this.needsChecksum;
    } else {
      return this.acceptDigit(digitValue(byte));
    }
    return false;
  }

  abandon(): void {
    if (this.phase != Phase.Outside) this.counts.cutOff++;
    this.phase = Phase.Outside;
  }

  private acceptBody(byte: i32): void {
    if (byte == STAR) {
      this.phase = Phase.FirstDigit;
    } else if (endsLine(byte)) {
      if (this.needsChecksum) this.counts.noChecksum++;
      this.phase = Phase.Outside;
    } else if (byte < SPACE || byte > LAST_PRINTABLE) {
      this.abandon();
    } else {
      this.checksum ^= byte;
      if (this.length < BODY_BYTES) this.body[this.length] = <u8>byte;
      if (this.length <= BODY_BYTES) this.length++;
    }
  }

  private acceptDigit(digit: i32): bool {
    if (digit > 15) {
      this.abandon();
    } else if (this.phase == Phase.FirstDigit) {
      this.checksum ^= digit << 4;
      this.phase = Phase.SecondDigit;
    } else {
      this.phase = Phase.Outside;
      if (this.checksum == digit) return true;
      this.counts.badChecksum++;
    }
    return false;
  }
}

function endsLine(byte: i32): bool {
  return byte == 0x0d || byte == 0x0a;
}
