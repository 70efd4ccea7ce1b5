// Picks one BNO08x's transfers out of all that an analyser saw on an I2C bus.

import { hex } from "../../../checks.js";
import { beginsAsTransfer, continuesTransfer, HEADER_BYTES } from "../transfer-shape.js";
import type { BusSink, Transaction } from "./transaction.js";

const BNO08X_ADDRESSES = [0x4a, 0x4b];
/** More than SHTP can move at once. */
const MOST_BYTES = 0x8000;

export class I2cTraffic {
  /** Every address that has moved a byte, as the export spells it. */
  readonly addresses = new Set<number>();
  private open: (Transaction & { address: number; isRead: boolean }) | undefined;
  private chosen: number | undefined;
  /** Another chip can have either address, so a header read waits until a cargo follows it. */
  private readonly headers = new Map<number, Transaction>();
  private hasToldOfOther = false;

  constructor(
    private readonly sink: BusSink,
    private readonly wanted: number | undefined,
  ) {}

  /** Whether a transaction with this address and direction is under way. */
  isOpen(address: number, isRead: boolean): boolean {
    return this.open?.address === address && this.open.isRead === isRead;
  }

  start(address: number, isRead: boolean, timeUs: number | null, line: number): void {
    this.stop();
    this.open = { address, isRead, timeUs, line, bytes: [] };
  }

  add(byte: number): void {
    if (this.open && this.open.bytes.length < MOST_BYTES) this.open.bytes.push(byte);
  }

  abandon(): void {
    this.open = undefined;
  }

  stop(): void {
    const { open } = this;
    this.open = undefined;
    if (open === undefined || open.bytes.length === 0) return;
    this.addresses.add(open.address);
    // Some exports show the address with its direction bit.
    const address = open.address > 0x7f ? open.address >> 1 : open.address;
    if (address === this.chosen) return this.sink.transfer(open, !open.isRead);
    if (!(this.wanted === undefined ? BNO08X_ADDRESSES : [this.wanted]).includes(address)) return;
    if (open.isRead && open.bytes.length === HEADER_BYTES) this.headers.set(address, open);
    if (beginsAsTransfer(open.bytes)) this.found(address, open, open.isRead);
  }

  private found(address: number, first: Transaction, isRead: boolean): void {
    const header = this.headers.get(address);
    const follows = isRead && header !== undefined && continuesTransfer(header.bytes, first.bytes);
    // A continuation alone is weak evidence, since any second byte from 0x80 up marks one.
    if ((first.bytes[1] as number) >= 0x80 && !follows) return;
    if (this.chosen === undefined) {
      this.chosen = address;
      if (follows) this.sink.transfer(header, false);
      this.sink.transfer(first, !isRead);
    } else if (!this.hasToldOfOther) {
      this.hasToldOfOther = true;
      this.sink.notice(
        `only the BNO08x at ${hex(this.chosen)} is decoded: for the other, give --address ${hex(address)}`,
      );
    }
  }
}
