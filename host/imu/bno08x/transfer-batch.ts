import {
  DECODER_INPUT_BYTES,
  INPUT_HEADER_LAYOUT as HEADER,
  InputKind,
} from "../../generated/modules.js";
import { SampleFlag } from "../../generated/sensing.js";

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
    const start = this.used;
    const end = start + HEADER.SIZE_BYTES + bytes.length;
    if (end > this.buffer.length) return false;
    const isTimed = timeUs !== null && Number.isFinite(timeUs);
    const wholeUs = isTimed ? Math.trunc(timeUs) : 0;
    this.view.setUint32(start + HEADER.timeUs, wholeUs, true);
    this.view.setInt32(start + HEADER.timeUs + 4, Math.floor(wholeUs / 2 ** 32), true);
    this.view.setUint32(start + HEADER.origin, line, true);
    this.view.setUint16(start + HEADER.lengthBytes, bytes.length, true);
    this.view.setUint8(start + HEADER.kind, kind);
    this.view.setUint8(start + HEADER.timeFlags, isTimed ? 0 : SampleFlag.Untimed);
    this.buffer.set(bytes, start + HEADER.SIZE_BYTES);
    this.used = end;
    return true;
  }

  clear(): void {
    this.used = 0;
  }
}
