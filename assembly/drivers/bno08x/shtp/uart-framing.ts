// On a UART each transfer is a frame: a flag, a protocol byte, escaped data, a flag.

import { reserveBytes } from "../../../base/bytes";
import { Discard, Journal } from "../../../sensing/events";
import { HEADER_BYTES, LENGTH_MASK } from "./header";
import { READ_AHEAD_BYTES } from "./receiver";

const FLAG: u8 = 0x7e;
const ESCAPE: u8 = 0x7d;
const ESCAPE_BIT: u8 = 0x20;

export enum Protocol {
  /** A query for, or a notice of, room in the hub's buffer. */
  LinkControl = 0,
  Shtp = 1,
}

/** Writes a whole frame at `to`, which needs room for `2 * count + 3` bytes. Returns its length. */
export function encodeFrame(to: usize, protocol: Protocol, from: usize, count: i32): i32 {
  let end = to;
  store<u8>(end++, FLAG);
  store<u8>(end++, protocol);
  for (let index = 0; index < count; index++) {
    const byte = load<u8>(from + index);
    const isSpecial = byte == FLAG || byte == ESCAPE;
    if (isSpecial) store<u8>(end++, ESCAPE);
    store<u8>(end++, isSpecial ? byte ^ ESCAPE_BIT : byte);
  }
  store<u8>(end++, FLAG);
  return <i32>(end - to);
}

export enum FrameEvent {
  None,
  /** The first byte after a flag has come. */
  Started,
  Transfer,
  /** The hub has room for a write of `grantBytes`. */
  Grant,
}

/** Splits on flags and never trusts a length, so lost bytes cost only the frame they were in. */
@final
export class Deframer {
  transferBytes: i32 = 0;
  grantBytes: i32 = 0;
  /** The protocol byte, then the data. */
  private frame: usize;
  private heldBytes: i32 = 0;
  private isEscaped: bool = false;
  private hasSeenFlag: bool = false;

  constructor(
    private journal: Journal,
    private capacityBytes: i32,
  ) {
    this.frame = reserveBytes(1 + capacityBytes + READ_AHEAD_BYTES);
  }


  @inline
  get transferAt(): usize {
    return this.frame + 1;
  }


  @inline
  get isBetweenFrames(): bool {
    return this.heldBytes == 0;
  }


  @inline
  accept(byte: u8): FrameEvent {
    if (byte == FLAG) return this.endFrame();
    if (byte == ESCAPE && !this.isEscaped) {
      this.isEscaped = true;
      return FrameEvent.None;
    }
    const heldBytes = this.heldBytes;
    if (heldBytes <= this.capacityBytes) {
      store<u8>(this.frame + heldBytes, this.isEscaped ? byte ^ ESCAPE_BIT : byte);
    }
    this.isEscaped = false;
    this.heldBytes = min(heldBytes, i32.MAX_VALUE - 1) + 1;
    return heldBytes == 0 ? FrameEvent.Started : FrameEvent.None;
  }

  /** At the end of the input: counts a frame that was never closed. */
  abandon(): void {
    if (this.heldBytes > 0) {
      this.journal.discard(this.hasSeenFlag ? Discard.CutOff : Discard.Noise, this.heldBytes);
    }
    this.heldBytes = 0;
    this.isEscaped = false;
  }

  private endFrame(): FrameEvent {
    const dataBytes = this.heldBytes - 1;
    const isWhole = this.hasSeenFlag && !this.isEscaped;
    const protocol = load<u8>(this.frame);
    const field = <i32>load<u16>(this.transferAt);
    this.heldBytes = 0;
    this.isEscaped = false;
    this.hasSeenFlag = true;
    if (dataBytes < 0) return FrameEvent.None;
    if (isWhole && protocol == Protocol.LinkControl && dataBytes == 2) {
      this.grantBytes = field;
      return FrameEvent.Grant;
    }
    const isShtp = isWhole && protocol == Protocol.Shtp;
    const isSound = isShtp && dataBytes >= HEADER_BYTES && (field & LENGTH_MASK) == dataBytes;
    if (isSound && dataBytes <= this.capacityBytes) {
      this.transferBytes = dataBytes;
      return FrameEvent.Transfer;
    }
    const reason = isSound ? Discard.Oversize : isShtp ? Discard.BadFrame : Discard.Noise;
    this.journal.discard(reason, dataBytes + 1);
    return FrameEvent.None;
  }
}
