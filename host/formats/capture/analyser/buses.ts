import { hex } from "../../../checks.js";
import type { LineRouter } from "../router.js";
import type { CaptureReaderOptions } from "../sink.js";
import { I2cTraffic } from "./i2c.js";
import { SpiWire } from "./spi.js";
import type { BusSink, Transaction } from "./transaction.js";

const MOST_LISTED_ADDRESSES = 16;

/** The buses that one analyser's export may show. */
export class Buses implements BusSink {
  readonly i2c: I2cTraffic;
  readonly miso = new SpiWire((transfer) => this.transfer(transfer, false));
  readonly mosi = new SpiWire((transfer) => this.transfer(transfer, true));
  /** The bus whose bytes are being read. */
  kind: "i2c" | "spi" = "i2c";
  hasTransfers = false;

  constructor(
    readonly router: LineRouter,
    private readonly tool: string,
    private readonly options: CaptureReaderOptions,
  ) {
    this.i2c = new I2cTraffic(this, options.address);
  }

  transfer({ bytes, timeUs, line }: Transaction, fromHost: boolean): void {
    if (!this.hasTransfers) this.router.declareBus(this.kind, false);
    this.hasTransfers = true;
    const spelling = `${this.tool} ${this.kind.toUpperCase()} export`;
    this.router.packet(
      Uint8Array.from(bytes),
      fromHost,
      line,
      spelling,
      timeUs === null ? null : Math.round(timeUs),
    );
  }

  notice(message: string): void {
    this.router.notice(message);
  }

  releaseSpi(): void {
    this.mosi.release();
    this.miso.release();
  }

  end(spiByteCount = this.miso.byteCount): void {
    this.i2c.stop();
    this.releaseSpi();
    const addresses = [...this.i2c.addresses]
      .slice(0, MOST_LISTED_ADDRESSES)
      .map((address) => hex(address));
    const wanted = this.options.address === undefined ? "0x4a or 0x4b" : hex(this.options.address);
    if (addresses.length > 0)
      this.router.explainEmptiness(
        `the export has no BNO08x's transfers at ${wanted}: its traffic is with ${addresses.join(", ")}. For another address, give --address`,
      );
    else if (spiByteCount > 0)
      this.router.explainEmptiness(
        `none of the export's ${spiByteCount} bytes on MISO begins a BNO08x's transfer: check that MISO and MOSI are not swapped, and that the analyser is set to SPI mode 3 with the high bit first`,
      );
  }
}
