import type { UartError } from "../../../board/board.js";
import type { Core } from "../../core.js";
import type { Layouts } from "../../interface.js";

/** Over a fifth of a second at 3 Mbit/s. */
const CAPACITY_BYTES = 65_536;
/** Leaves room for what is already on its way. */
const HOLD_BYTES = 49_152;
const RELEASE_BYTES = 16_384;

type ErrorCounts = Readonly<Record<UartError, number>>;

interface Chunk {
  bytes: Uint8Array;
  timeUs: number;
  /** All those that came ahead of it. */
  errors: ErrorCounts;
  next?: Chunk;
}

/** The bytes that a serial port has received and the firmware has not yet read. */
export class UartInput {
  private oldest: Chunk | undefined;
  private newest: Chunk | undefined;
  private storedBytes = 0;
  private isHeld = false;
  private errors: ErrorCounts = { overrun: 0, framing: 0, parity: 0, break: 0 };
  private reported = this.errors;
  private readonly receiptBytes: Uint8Array;
  private readonly receipt: DataView;

  constructor(
    private readonly layout: Layouts["uartReceipt"],
    private readonly onHold: (isHeld: boolean) => void,
  ) {
    this.receiptBytes = new Uint8Array(layout.SIZE_BYTES);
    this.receipt = new DataView(this.receiptBytes.buffer);
  }

  add(bytes: Uint8Array, timeUs: number): void {
    const count = Math.min(bytes.length, CAPACITY_BYTES - this.storedBytes);
    if (count > 0) {
      // Not `slice`, which on one of Node's buffers makes no copy.
      const copy = Uint8Array.prototype.slice.call(bytes, 0, count);
      const chunk = { bytes: copy, timeUs, errors: this.errors, next: undefined };
      if (this.oldest && this.newest) this.newest.next = chunk;
      else this.oldest = chunk;
      this.newest = chunk;
      this.storedBytes += count;
    }
    if (count < bytes.length) this.addError("overrun", bytes.length - count);
    if (this.storedBytes >= HOLD_BYTES) this.hold(true);
  }

  addError(error: UartError, count = 1): void {
    this.errors = { ...this.errors, [error]: this.errors[error] + count };
  }

  hold(isHeld: boolean): void {
    if (isHeld !== this.isHeld) this.onHold((this.isHeld = isHeld));
  }

  /** Moves bytes from the oldest chunk alone, so that they share one arrival time. */
  read(core: Core, to: number, limit: number, receiptAddress: number): number {
    const chunk = this.oldest;
    if (chunk === undefined) {
      if (this.reported !== this.errors) this.report(core, receiptAddress, this.errors);
      return 0;
    }
    const count = Math.min(limit, chunk.bytes.length);
    if (count === chunk.bytes.length) {
      core.write(to, chunk.bytes);
      this.oldest = chunk.next;
    } else {
      core.write(to, chunk.bytes.subarray(0, count));
      chunk.bytes = chunk.bytes.subarray(count);
    }
    this.storedBytes -= count;
    this.receipt.setFloat64(this.layout.arrivalUs, chunk.timeUs, true);
    this.report(core, receiptAddress, chunk.errors);
    if (this.storedBytes <= RELEASE_BYTES) this.hold(false);
    return count;
  }

  private report(core: Core, receiptAddress: number, errors: ErrorCounts): void {
    this.reported = errors;
    this.receipt.setUint32(this.layout.overrunBytes, errors.overrun, true);
    this.receipt.setUint32(this.layout.framingErrors, errors.framing, true);
    this.receipt.setUint32(this.layout.parityErrors, errors.parity, true);
    this.receipt.setUint32(this.layout.breaks, errors.break, true);
    core.write(receiptAddress, this.receiptBytes);
  }
}
