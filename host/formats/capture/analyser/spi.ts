// Finds SHTP transfers among the bytes on one wire of an SPI bus. An export may lack the chip
// select, or hold other chips' traffic, so the headers say where each transfer lies.

import {
  beginsAsTransfer,
  continuesTransfer,
  declaredLength,
  hasUsualHeader,
  HEADER_BYTES,
} from "../transfer-shape.js";
import type { Transaction } from "./transaction.js";

/** A header, and either another or enough cargo to know it by. */
const LOOKAHEAD_BYTES = 2 * HEADER_BYTES;

export class SpiWire {
  byteCount = 0;
  private bytes: number[] = [];
  private places: Omit<Transaction, "bytes">[] = [];
  /** The bytes so far begin a transfer of this length. */
  private wantedBytes = LOOKAHEAD_BYTES;
  /** What was read of a cargo that is not complete. A header alone waits for its continuation. */
  private unfinished: Transaction | undefined;
  private isAtSelect = false;

  constructor(private readonly onTransfer: (transfer: Transaction) => void) {}

  add(byte: number, timeUs: number | null, line: number): void {
    this.byteCount++;
    this.bytes.push(byte);
    this.places.push({ timeUs, line });
    while (this.bytes.length >= this.wantedBytes) this.step(false);
  }

  /** The chip select has changed, or the export has ended. */
  release(): void {
    while (this.bytes.length >= HEADER_BYTES) this.step(true);
    this.take(this.bytes.length);
    this.isAtSelect = true;
  }

  private step(isLast: boolean): void {
    const { bytes, unfinished } = this;
    if (!hasUsualHeader(bytes)) return void this.take(1);
    const header = bytes.slice(0, HEADER_BYTES);
    const next = bytes.slice(HEADER_BYTES, LOOKAHEAD_BYTES);
    const continues = unfinished !== undefined && continuesTransfer(unfinished.bytes, bytes);
    const isAlone =
      next.length === 0
        ? this.isAtSelect
        : continuesTransfer(header, next) || next.join() === header.join();
    if (isAlone) return void (this.unfinished = this.take(HEADER_BYTES));
    if (!((bytes[1] as number) >= 0x80 ? continues : beginsAsTransfer(bytes)))
      return void this.take(1);
    const length = declaredLength(bytes);
    if (bytes.length < length && !isLast) return void (this.wantedBytes = length);
    if (continues && unfinished.bytes.length === HEADER_BYTES) this.onTransfer(unfinished);
    const transfer = this.take(length);
    this.unfinished = transfer.bytes.length < length ? transfer : undefined;
    this.onTransfer(transfer);
  }

  private take(count: number): Transaction {
    const [place = { timeUs: null, line: 0 }] = this.places.splice(0, count);
    this.wantedBytes = LOOKAHEAD_BYTES;
    this.isAtSelect = false;
    return { ...place, bytes: this.bytes.splice(0, count) };
  }
}
