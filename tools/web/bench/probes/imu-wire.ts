// Passes to a decoder the bytes that firmware has read from a BNO08x, each with its time.

import type { Bno08xDecoder, SerialProtocol } from "../../../../host/browser/index.js";

const ADDRESSES = [0x4a, 0x4b];
const HEADER_BYTES = 4;
/** What a frame begins with in each mode. */
const FIRST_BYTES: Partial<Record<number, SerialProtocol>> = {
  0x7e: "uart-shtp",
  0xaa: "uart-rvc",
};

export class ImuWire {
  private edgeUs: number | undefined;
  private selected: { bytes: number[]; timeUs: number; isShtp: boolean } | undefined;
  /** A recording may begin after the firmware has chosen it. */
  protocol: SerialProtocol | undefined;

  constructor(
    private readonly decoder: Bno08xDecoder,
    private readonly nowUs: () => number,
  ) {}

  noteInterrupt(timeUs: number): void {
    this.edgeUs = timeUs;
  }

  /** When the transfer that now begins was announced. */
  takeTime(): number {
    const timeUs = this.edgeUs ?? this.nowUs();
    this.edgeUs = undefined;
    return timeUs;
  }

  /** A raw chip has another address, and its bytes would decode as nonsense. */
  i2c(address: number, bytes: Uint8Array, timeUs: number): void {
    if (ADDRESSES.includes(address)) this.transfer(bytes, timeUs);
  }

  /** A raw chip is told by how its transfers begin: with a register, and not a header. */
  spi(bytes: Uint8Array, keepSelected: boolean, timeUs: number): void {
    const isShtp = keepSelected && bytes.length === HEADER_BYTES;
    const selected = this.selected ?? { bytes: [], timeUs, isShtp };
    for (const byte of bytes) selected.bytes.push(byte);
    this.selected = keepSelected ? selected : undefined;
    if (!keepSelected && selected.isShtp)
      this.transfer(Uint8Array.from(selected.bytes), selected.timeUs);
  }

  serial(bytes: Uint8Array): void {
    this.protocol ??= FIRST_BYTES[bytes[0] ?? 0];
    if (this.protocol) this.decoder.serial(this.protocol, bytes, this.takeTime());
  }

  /** A device that has nothing to say answers with zeros. */
  private transfer(bytes: Uint8Array, timeUs: number): void {
    if (bytes.some((byte) => byte !== 0)) this.decoder.transfer(bytes, timeUs);
  }
}
