// The annotations of sigrok's I2C and SPI decoders: as sigrok-cli prints them, with or without
// sample numbers, as its JSON trace, and as PulseView exports them.

import type { Buses } from "./buses.js";
import { SpiWire } from "./spi.js";
import type { Transaction } from "./transaction.js";

const PRINTED =
  /^(?:(\d+)-\d+ )?(?:(i2c|spi)-\d+|(?<=\d )(i.{1,2}c|spi)(?: ?#?\d+)?: ([^:]{1,30})): "?([^"]*)"?$/i;
const TRACED =
  /^\{"ph": ?"([BE])", ?"ts": ?([\d.]+), ?"pid": ?"(i2c|spi)-\d+", ?"tid": ?"([^"]*)", ?"name": ?"([^"]*)"/;
const I2C_BYTE = /^(address|data) (read|write): ([\da-f]{2})$/i;
const BYTES = /^[\da-f]{2}(?: [\da-f]{2})*$/i;
/** Cargo on channel 2 that only a host sends. */
const REQUESTS = [0xf0, 0xf2, 0xf4, 0xf6, 0xf7, 0xf9, 0xfd, 0xfe];

const isRequest = (bytes: number[]) =>
  bytes[2] === 2 && (bytes[1] as number) < 0x80 && REQUESTS.includes(bytes[4] ?? 0);

export class SigrokReader {
  private startUs: number | null = null;
  private hasNoticedRate = false;
  /**
   * Printed bytes do not say which wire they are of. They may be MISO's alone, or take turns with
   * MOSI's, so both are tried until one gives a transfer.
   */
  private readonly guesses = [1, 2].map(
    (stride) => new SpiWire((transfer) => this.found(transfer, stride)),
  );
  private stride: number | undefined;
  private singleCount = 0;
  /** Single bytes since the last line that had a whole transfer. */
  private unselectedCount = 0;
  private lastTransfer = { length: 0, timeUs: NaN as number | null, wasRepeat: false };

  constructor(
    private readonly buses: Buses,
    private readonly sampleRateHz: number | undefined,
  ) {}

  /** Returns whether the line is sigrok's. */
  read(text: string, line: number): boolean {
    const printed = PRINTED.exec(text);
    if (printed) {
      const [, sample, short, long, row = "", words = ""] = printed;
      this.annotate(/^s/i.test(short ?? long ?? ""), row, words, this.timeOf(sample), line);
      return true;
    }
    const [, phase, timeUs, bus, row = "", words = ""] = TRACED.exec(text) ?? [];
    if (phase === "B") this.annotate(bus === "spi", row, words, Number(timeUs), line);
    return phase !== undefined;
  }

  end(): void {
    for (const wire of this.guesses) wire.release();
    this.buses.end(this.buses.miso.byteCount + this.singleCount);
  }

  private timeOf(sample: string | undefined): number | null {
    if (sample === undefined) return null;
    if (this.sampleRateHz !== undefined) return (Number(sample) * 1e6) / this.sampleRateHz;
    if (!this.hasNoticedRate)
      this.buses.notice("sigrok's sample numbers give times only with --sample-rate");
    this.hasNoticedRate = true;
    return null;
  }

  private annotate(
    isSpi: boolean,
    row: string,
    words: string,
    timeUs: number | null,
    line: number,
  ): void {
    this.buses.kind = isSpi ? "spi" : "i2c";
    if (!isSpi) return this.readI2c(words, timeUs, line);
    if (!BYTES.test(words)) return;
    const bytes = words.split(" ").map((word) => parseInt(word, 16));
    const wire = /^mosi/i.test(row)
      ? this.buses.mosi
      : /^miso/i.test(row)
        ? this.buses.miso
        : undefined;
    if (/transfer/i.test(row) || bytes.length > 1)
      return this.readTransfer({ bytes, timeUs, line }, wire);
    this.unselectedCount++;
    if (wire) return wire.add(bytes[0] as number, timeUs, line);
    const index = this.singleCount++;
    this.guesses.forEach((guess, at) => {
      if ((this.stride ?? at + 1) === at + 1 && index % (at + 1) === 0)
        guess.add(bytes[0] as number, timeUs, line);
    });
  }

  private readI2c(words: string, timeUs: number | null, line: number): void {
    const { i2c } = this.buses;
    const [, kind, direction = "", digits = ""] = I2C_BYTE.exec(words) ?? [];
    if (/^(start|stop)/i.test(words)) {
      i2c.stop();
      this.startUs = /^start/i.test(words) ? timeUs : null;
    } else if (kind?.toLowerCase() === "address") {
      i2c.start(parseInt(digits, 16), /^r/i.test(direction), this.startUs ?? timeUs, line);
      this.startUs = null;
    } else if (kind !== undefined) {
      i2c.add(parseInt(digits, 16));
    } else if (/^data (read|write)/i.test(words)) {
      i2c.abandon();
      this.buses.router.problem("the byte is not two hex digits", line);
    }
  }

  /** All that passed under one chip select. It repeats the single bytes, if those are printed too. */
  private readTransfer({ bytes, timeUs, line }: Transaction, named: SpiWire | undefined): void {
    const { buses, lastTransfer: last } = this;
    const isSecond =
      this.unselectedCount === 0 && last.length === bytes.length && last.timeUs === timeUs;
    const wasRepeat = this.unselectedCount >= bytes.length || (isSecond && last.wasRepeat);
    this.lastTransfer = { length: bytes.length, timeUs, wasRepeat };
    this.unselectedCount = 0;
    if (wasRepeat)
      return [buses.mosi, buses.miso, ...this.guesses].forEach((wire) => wire.release());
    const wire =
      named ?? ((isSecond && timeUs !== null) || isRequest(bytes) ? buses.mosi : buses.miso);
    wire.release();
    for (const byte of bytes) wire.add(byte, timeUs, line);
    wire.release();
  }

  private found(transfer: Transaction, stride: number): void {
    if ((this.stride ??= stride) === stride)
      this.buses.transfer(transfer, isRequest(transfer.bytes));
  }
}
