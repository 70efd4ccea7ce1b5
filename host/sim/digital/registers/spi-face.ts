import type { SpiSettings } from "../../../board/board.js";
import { whole } from "../../checks.js";
import type { DuplexSpiDevice } from "../spi-on-wires.js";
import type { Cursor } from "./cursor.js";

/** How a `SimulatedRegisters` speaks SPI. In another mode, or too fast, it reads 0xFF. */
export interface RegisterSpiFormat {
  /** Set in the address of a read. The default is 0x80. */
  readBit?: number;
  /** Set in the address of a write. The default is 0. */
  writeBit?: number;
  /** Between the address and the data of a read. The default is 0. */
  dummyBytes?: number;
  /** The modes that it understands. The default is all four. */
  modes?: number[];
  highestFrequencyHz?: number;
}

export interface SpiFaults {
  /** Asked once for each selection: whether the device will ignore it. */
  isDeaf(): boolean;
  /** Throws if the bus is stuck. */
  checkBus(): void;
  spoil(byte: number): number;
}

/** What the data line reads while nothing drives it. */
const UNDRIVEN = 0xff;

/** Registers on SPI: each selection is an address, and then data in one direction. */
export class SpiFace implements DuplexSpiDevice {
  private readonly format: Required<RegisterSpiFormat>;
  private settingsFit = true;
  private isSelected = false;
  private isDeaf = false;
  private position = 0;
  private word = 0;
  private isRead = false;
  private nextByte: number | undefined;

  constructor(
    private readonly cursor: Cursor,
    private readonly addressBytes: number,
    private readonly faults: SpiFaults,
    {
      readBit = 0x80,
      writeBit = 0,
      dummyBytes = 0,
      modes = [0, 1, 2, 3],
      highestFrequencyHz,
    }: RegisterSpiFormat,
  ) {
    const most = 256 ** addressBytes - 1;
    this.format = {
      readBit: whole("spi.readBit", readBit, 0, most),
      writeBit: whole("spi.writeBit", writeBit, 0, most),
      dummyBytes: whole("spi.dummyBytes", dummyBytes),
      modes: modes.map((mode) => whole("each of spi.modes", mode, 0, 3)),
      highestFrequencyHz:
        highestFrequencyHz === undefined
          ? Infinity
          : whole("spi.highestFrequencyHz", highestFrequencyHz, 1),
    };
    if (readBit === writeBit) throw new RangeError("spi.readBit and spi.writeBit must differ");
  }

  configure({ mode, frequencyHz }: SpiSettings): void {
    this.settingsFit =
      this.format.modes.includes(mode) && frequencyHz <= this.format.highestFrequencyHz;
  }

  transfer(write: Uint8Array, keepSelected: boolean): Uint8Array {
    if (write.length > 0) this.faults.checkBus();
    if (!this.isSelected && (write.length > 0 || keepSelected)) {
      this.isDeaf = this.faults.isDeaf() || !this.settingsFit;
      this.position = this.word = 0;
      this.nextByte = undefined;
    }
    this.isSelected = keepSelected;
    return Uint8Array.from(write, (byte) => this.exchange(byte));
  }

  peek(): number {
    if (this.isDeaf) return UNDRIVEN;
    const isData = this.isRead && this.position >= this.addressBytes + this.format.dummyBytes;
    return (this.nextByte ??= isData ? this.faults.spoil(this.cursor.read()) : 0);
  }

  private exchange(byte: number): number {
    const answer = this.peek();
    this.nextByte = undefined;
    if (this.isDeaf) return answer;
    if (this.position++ < this.addressBytes) this.takeAddressByte(byte);
    else if (!this.isRead) this.cursor.write(byte);
    return answer;
  }

  private takeAddressByte(byte: number): void {
    this.word = (this.word << 8) | byte;
    if (this.position < this.addressBytes) return;
    const { readBit, writeBit } = this.format;
    this.isRead = (this.word & (readBit | writeBit)) === readBit;
    this.cursor.seek(this.word & ~(readBit | writeBit));
  }
}
