import {
  DECODER_INPUT_BYTES,
  INPUT_HEADER_LAYOUT as HEADER,
  InputKind,
} from "../../generated/modules.js";
import { SampleFlag } from "../../generated/sensing.js";

// The engine folds a file's own constants into the code, but looks imported ones up each time.
const {
  SIZE_BYTES: HEADER_BYTES,
  timeUs: TIME_AT,
  origin: ORIGIN_AT,
  lengthBytes: LENGTH_AT,
} = HEADER;
const CAPACITY_BYTES = DECODER_INPUT_BYTES;
const UNTIMED = SampleFlag.Untimed;
/** No SHTP length is larger, so whatever lies beyond it in a transfer is padding. */
const LONGEST_TRANSFER_BYTES = 0x7fff;

/** Up to 64 KiB of transfers, packed so that they cross into the core in one copy. */
export class TransferBatch {
  private readonly buffer = new Uint8Array(DECODER_INPUT_BYTES);
  private readonly view = new DataView(this.buffer.buffer);
  private used = 0;
  /** Kept, so that decoding a batch again allocates nothing. */
  private filled = this.buffer.subarray(0, 0);

  get isEmpty(): boolean {
    return this.used === 0;
  }

  /** @internal */
  get bytes(): Uint8Array {
    if (this.filled.length !== this.used) this.filled = this.buffer.subarray(0, this.used);
    return this.filled;
  }

  /** Returns false, and adds nothing, if the batch is full. */
  add(transfer: Uint8Array, timeUs: number | null = null, line = 0): boolean {
    const bytes =
      transfer.length > LONGEST_TRANSFER_BYTES
        ? transfer.subarray(0, LONGEST_TRANSFER_BYTES)
        : transfer;
    return this.addPiece(InputKind.Transfer, bytes, timeUs, line);
  }

  /** @internal */
  addPiece(kind: InputKind, bytes: Uint8Array, timeUs: number | null, line: number): boolean {
    const { view, used: start } = this;
    const { length } = bytes;
    const end = start + HEADER_BYTES + length;
    if (end > CAPACITY_BYTES) return false;
    const isTimed = Number.isFinite(timeUs);
    const wholeUs = isTimed ? Math.trunc(timeUs as number) : 0;
    view.setUint32(start + TIME_AT, wholeUs, true);
    view.setInt32(start + TIME_AT + 4, Math.floor(wholeUs / 2 ** 32), true);
    view.setUint32(start + ORIGIN_AT, line, true);
    // The length, the kind and the flags are one word, because each store is checked.
    view.setInt32(start + LENGTH_AT, length | (kind << 16) | (isTimed ? 0 : UNTIMED << 24), true);
    this.buffer.set(bytes, start + HEADER_BYTES);
    this.used = end;
    return true;
  }

  clear(): void {
    this.used = 0;
  }
}
