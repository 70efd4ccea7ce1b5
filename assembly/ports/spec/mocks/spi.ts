import { requireThat } from "../../../base/fault";
import { Status } from "../../../base/status";
import { SpiRegisterFormat } from "../../../hal/soft/spi-registers";
import { Spi } from "../../../hal/spi";
import { MockRegisters } from "./registers";
import { MockTransfers } from "./transfers";

/** What a line reads while the chip does not drive it. */
const IDLE_BYTE: u8 = 0xff;

/** An SPI device for specs: a chip of registers, which takes its commands in the given format. */
@final
export class MockSpi extends Spi {
  /** How long each transfer makes its task wait. */
  transferUs: i64 = 0;
  /** What `configure` was last given, or -1. */
  mode: i32 = -1;
  frequencyHz: i32 = -1;
  private transfers: MockTransfers = new MockTransfers();
  /** Since the chip was selected. */
  private byteCount: i32 = 0;
  private command: i32 = 0;

  constructor(
    private chip: MockRegisters,
    private format: SpiRegisterFormat = new SpiRegisterFormat(),
  ) {
    super();
    requireThat(
      format.addressBytes == chip.addressBytes,
      "the format's addressBytes is not the chip's",
    );
  }

  /** The next `count` transfers give `status`, and do not reach the chip. */
  fail(status: Status, count: i32 = 1): void {
    this.transfers.failure = status;
    this.transfers.failuresLeft = count;
  }

  configure(mode: i32, frequencyHz: i32): Status {
    this.mode = mode;
    this.frequencyHz = frequencyHz;
    return Status.Ok;
  }

  transfer(writeAt: usize, readAt: usize, count: i32, keepSelected: bool): Status {
    const status = this.transfers.begin(this.transferUs);
    for (let index = 0; index < count && status == Status.Ok; index++) {
      const reply = this.shift(writeAt ? load<u8>(writeAt + index) : 0);
      if (readAt) store<u8>(readAt + index, reply);
    }
    if (!keepSelected) this.byteCount = this.command = 0;
    return status;
  }

  private shift(byte: u8): u8 {
    const format = this.format;
    const dataIndex = this.byteCount++ - format.addressBytes;
    if (dataIndex < 0) {
      this.command = (this.command << 8) | byte;
      this.chip.seek(this.command & ~(format.readBit | format.writeBit | format.incrementBit));
      return IDLE_BYTE;
    }
    const advances = (this.command & format.incrementBit) == format.incrementBit;
    if ((this.command & (format.readBit | format.writeBit)) == format.readBit)
      return dataIndex < format.dummyBytes ? IDLE_BYTE : this.chip.readNext(advances);
    this.chip.writeNext(byte, advances);
    return IDLE_BYTE;
  }
}
