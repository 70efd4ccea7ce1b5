import { copyBytes, reserveBytes } from "../../../base/bytes";
import { Discard, Journal } from "../../../sensing/events";
import {
  Channel,
  CHANNEL_COUNT,
  CONTINUATION,
  DEAD_BUS,
  HEADER_BYTES,
  LENGTH_MASK,
} from "./header";

/** Reports are decoded with wide loads, which may reach this far past a cargo. */
export const READ_AHEAD_BYTES = 16;

const UNKNOWN_SEQUENCE = -1;
const BASE_TIME_RECORD = 0xfb;
const FLUSH_RECORD = 0xef;

/** Joins transfers into cargos. Give it every transfer, header-only reads included. */
@final
export class ShtpReceiver {
  // The cargo that `accept` has just completed. It lies in the transfer itself where it can.
  cargoAt: usize = 0;
  cargoBytes: i32 = 0;
  channel: Channel = Channel.Transport;
  /** The time of the cargo's first transfer, and the flags that came with it. */
  cargoTimeUs: i64 = 0;
  cargoFlags: u32 = 0;

  /** How much of the open cargo is still to come. 0 if none is open. */
  missingBytes: i32 = 0;
  /** Transfers on the gyro channel that never came. Its reports have no sequence of their own. */
  skippedGyroTransfers: i32 = 0;
  /** For logs that leave out the header read: a continuation may then start a cargo. */
  toleratesMissingHeaders: bool = false;

  /** How much of the open cargo has come. */
  heldBytes: i32 = 0;

  /** For each channel, or -1 if it is unknown. */
  readonly nextSequences: StaticArray<i32> = new StaticArray<i32>(CHANNEL_COUNT);

  private buffer: usize;
  /** Why the open cargo is only being drained, or `CutOff` if it is wanted. */
  private refusal: Discard = Discard.CutOff;
  private cargoOrigin: u32 = 0;

  constructor(
    readonly journal: Journal,
    private capacityBytes: i32,
  ) {
    this.buffer = reserveBytes(capacityBytes + READ_AHEAD_BYTES);
    this.nextSequences.fill(UNKNOWN_SEQUENCE);
  }

  /** After a reset. The notices have used some channels' first numbers, but not the gyro's. */
  restart(): void {
    this.nextSequences.fill(UNKNOWN_SEQUENCE);
    unchecked((this.nextSequences[Channel.GyroInput] = this.skippedGyroTransfers = 0));
  }

  /** How many transfers the header at `at` says that its channel has skipped. */
  skippedBefore(at: usize): i32 {
    const channel = <i32>load<u8>(at, 2);
    const sequence = <i32>load<u8>(at, 3);
    if (channel >= CHANNEL_COUNT) return 0;
    const expected = unchecked(this.nextSequences[channel]);
    // The messages that announce a reset count from 0 again, before the reset is known.
    const restarts = channel <= Channel.Control && sequence <= <i32>this.toleratesMissingHeaders;
    return expected == UNKNOWN_SEQUENCE || restarts ? 0 : (sequence - expected) & 0xff;
  }

  /** Returns whether this transfer completes a cargo. */
  @inline
  accept(at: usize, count: i32, timeUs: i64, flags: u32): bool {
    const header = load<u32>(at);
    const field = <i32>(header & 0xffff);
    const channel = <i32>((header >> 16) & 0xff);
    // The usual case: a whole cargo, in sequence. A continuation's field is larger than any count.
    const isWhole = field > HEADER_BYTES && field <= min(count, <i32>LENGTH_MASK);
    if (
      !isWhole ||
      channel >= CHANNEL_COUNT ||
      this.missingBytes != 0 ||
      unchecked(this.nextSequences[channel]) != <i32>(header >> 24)
    ) {
      return this.acceptWithCare(at, count, timeUs, flags);
    }
    unchecked((this.nextSequences[channel] = <i32>(((header >> 24) + 1) & 0xff)));
    this.cargoAt = at + HEADER_BYTES;
    this.cargoBytes = field - HEADER_BYTES;
    this.channel = channel;
    this.cargoTimeUs = timeUs;
    this.cargoFlags = flags;
    return true;
  }

  /** Gives up the open cargo, if there is one. */
  abandon(): void {
    if (this.missingBytes == 0) return;
    this.missingBytes = 0;
    this.journal.discard(this.refusal, this.heldBytes, this.cargoOrigin, this.cargoTimeUs);
  }

  private refuse(reason: Discard, count: i32): bool {
    this.abandon();
    this.journal.discard(reason, count);
    return false;
  }

  private acceptWithCare(at: usize, count: i32, timeUs: i64, flags: u32): bool {
    if (count < HEADER_BYTES) return this.refuse(Discard.BadLength, count);
    const field = <u32>load<u16>(at);
    if (field == DEAD_BUS) return this.refuse(Discard.DeadBus, count);
    const length = <i32>(field & LENGTH_MASK);
    if (length == 0) return false;
    if (length < HEADER_BYTES) return this.refuse(Discard.BadLength, count);
    const channel = <i32>load<u8>(at, 2);
    if (channel >= CHANNEL_COUNT) return this.refuse(Discard.BadChannel, count);

    const remainingBytes = length - HEADER_BYTES;
    const partBytes = min(count, length) - HEADER_BYTES;
    const isContinuation = (field & CONTINUATION) != 0;
    const skipped = this.skippedBefore(at);
    const fitsOn = channel == this.channel && remainingBytes == this.missingBytes;
    // After a gap, the part held may belong to another cargo of the same length.
    const continues = isContinuation && fitsOn && (skipped == 0 || this.heldBytes == 0);
    unchecked((this.nextSequences[channel] = (load<u8>(at, 3) + 1) & 0xff));
    if (skipped > <i32>(this.toleratesMissingHeaders && !continues)) {
      this.journal.sequenceGaps++;
      if (channel == Channel.GyroInput) this.skippedGyroTransfers += skipped;
    }
    if (remainingBytes == 0) return false;
    if (!continues) {
      // Where only a header has been read and the next disagrees, the first was corrupt.
      const corrects =
        isContinuation &&
        this.missingBytes != 0 &&
        this.heldBytes == 0 &&
        this.refusal != Discard.Orphan;
      const mayStart = corrects || this.toleratesMissingHeaders;
      const isOrphan = isContinuation && !(mayStart && opensCargo(channel, at, partBytes));
      this.abandon();
      this.refusal = isOrphan ? Discard.Orphan : Discard.CutOff;
      this.channel = channel;
      this.cargoBytes = this.missingBytes = remainingBytes;
      this.cargoOrigin = this.journal.origin;
      this.heldBytes = 0;
      if (!corrects) {
        this.cargoTimeUs = timeUs;
        this.cargoFlags = flags;
      }
    }
    return this.append(at + HEADER_BYTES, partBytes);
  }

  /** Even a refused cargo stays open, because on I2C the hub sends nothing else until it is read. */
  private append(part: usize, partBytes: i32): bool {
    const isInPlace = partBytes == this.cargoBytes;
    const fits = isInPlace || this.cargoBytes <= this.capacityBytes;
    if (!fits && this.refusal == Discard.CutOff) this.refusal = Discard.Oversize;
    const isWanted = this.refusal == Discard.CutOff;
    if (isWanted && !isInPlace) copyBytes(this.buffer + this.heldBytes, part, partBytes);
    this.cargoAt = isInPlace ? part : this.buffer;
    this.heldBytes += partBytes;
    this.missingBytes -= partBytes;
    if (this.missingBytes > 0) return false;
    if (!isWanted) this.journal.discard(this.refusal, this.cargoBytes, this.cargoOrigin);
    return isWanted;
  }
}

/** The tail of a lost cargo must not be read as reports, so those have to start as reports do. */
function opensCargo(channel: Channel, transfer: usize, partBytes: i32): bool {
  if (channel != Channel.Input && channel != Channel.WakeInput) return true;
  const first = load<u8>(transfer, HEADER_BYTES);
  return partBytes > 0 && (first == BASE_TIME_RECORD || first == FLUSH_RECORD);
}
