// One open file of Linux's spidev. Numbers are from linux/spi/spidev.h.

import { closeSync, openSync, readFileSync } from "node:fs";
import type { SpiSettings } from "../../board/board.js";
import type { GpioOutput } from "../gpio/gpio.js";
import type { Handle } from "../system/connection.js";
import { type DeviceKind, wrongKind } from "../system/device-file.js";
import { errorName } from "../system/errors.js";
import { type Libc, loadLibc } from "../system/libc.js";

export const SPI: DeviceKind = {
  noun: "an SPI device",
  example: "/dev/spidev0.0",
  names: /^spidev\d+\.\d+$/,
  isLinuxOnly: true,
  howToEnable:
    "enable SPI: `sudo raspi-config nonint do_spi 0` on a Raspberry Pi, a spidev overlay elsewhere",
  subsystem: "spidev",
  usualGroup: "spi",
};

const [READ_MODE, WRITE_MODE, WRITE_WORD_BITS] = [0x8001_6b01, 0x4001_6b01, 0x4001_6b03];
const SEND_ONE_TRANSFER = 0x4020_6b00;
const [CLOCK_MODE, NO_CHIP_SELECT] = [0x03, 0x40];
/** The same on 32-bit and 64-bit systems. */
const TRANSFER = { write: 0, read: 8, length: 16, speedHz: 20, holdsSelect: 27, sizeBytes: 32 };

const USUAL_BUFFER_BYTES = 4096;
/** The kernel rounds a transfer up to a cache line, of at most this, before checking that it fits. */
const ALIGNMENT_BYTES = 128;
const NO_BYTES = Buffer.alloc(0);

function longestMessageBytes(): number {
  try {
    const bytes = Number(readFileSync("/sys/module/spidev/parameters/bufsiz", "utf8"));
    return bytes - (bytes % ALIGNMENT_BYTES) || bytes || USUAL_BUFFER_BYTES;
  } catch {
    return USUAL_BUFFER_BYTES;
  }
}

export class Spidev implements Handle {
  private readonly messageBytes = longestMessageBytes();
  private frequencyHz = 0;
  private isSelected = false;

  private constructor(
    private readonly libc: Libc,
    private readonly descriptor: number,
    private readonly chipSelect: GpioOutput | undefined,
  ) {}

  static async open(path: string, settings: SpiSettings, chipSelect?: GpioOutput): Promise<Spidev> {
    const spidev = new Spidev(loadLibc(SPI.noun), openSync(path, "r+"), chipSelect);
    try {
      await spidev.libc.ioctlOffThread(spidev.descriptor, WRITE_WORD_BITS, Buffer.of(8));
      await spidev.parkOwnChipSelect(true);
      await spidev.configure(settings);
      return spidev;
    } catch (error) {
      await spidev.close();
      throw errorName(error) === "ENOTTY" ? wrongKind(path, SPI, error) : error;
    }
  }

  async configure({ mode, frequencyHz }: SpiSettings): Promise<void> {
    await this.release();
    await this.setMode(CLOCK_MODE, mode);
    this.frequencyHz = frequencyHz;
    // Some controllers move the clock to its idle level only when they send a byte. Were the
    // device selected by then, it would count that edge as a bit.
    if (this.chipSelect) await this.send(Buffer.alloc(1), Buffer.alloc(1), false);
  }

  async transfer(write: Uint8Array, keepSelected: boolean): Promise<Uint8Array> {
    const read = Buffer.alloc(write.length);
    if (write.length === 0 && !keepSelected) {
      await this.release();
    } else {
      try {
        await this.exchange(write, read, keepSelected);
      } catch (error) {
        await this.release().catch(() => undefined);
        throw error;
      }
    }
    return new Uint8Array(read.buffer, read.byteOffset, read.length);
  }

  async close(): Promise<void> {
    // The kernel would keep both the selection and the mode for the next program.
    await this.release().catch(() => undefined);
    await this.parkOwnChipSelect(false);
    closeSync(this.descriptor);
  }

  private async exchange(write: Uint8Array, read: Buffer, keepSelected: boolean): Promise<void> {
    if (!this.isSelected) this.chipSelect?.write(false);
    this.isSelected = true;
    let start = 0;
    do {
      const end = start + this.messageBytes;
      const holds = !this.chipSelect && (keepSelected || end < write.length);
      await this.send(write.subarray(start, end), read.subarray(start, end), holds);
      start = end;
    } while (start < write.length);
    if (!keepSelected) this.chipSelect?.write(true);
    this.isSelected = keepSelected;
  }

  private async release(): Promise<void> {
    if (!this.isSelected) return;
    this.isSelected = false;
    if (this.chipSelect) this.chipSelect.write(true);
    // A message with no transfers never reaches the controller, but one of no bytes does.
    else await this.send(NO_BYTES, NO_BYTES, false);
  }

  private async send(write: Uint8Array, read: Buffer, holdsChipSelect: boolean): Promise<void> {
    const { libc } = this;
    const readAt = TRANSFER.sizeBytes + write.length;
    const block = Buffer.alloc(readAt + write.length);
    if (write.length > 0) {
      libc.point(block, TRANSFER.write, TRANSFER.sizeBytes);
      libc.point(block, TRANSFER.read, readAt);
    }
    block.writeUInt32LE(write.length, TRANSFER.length);
    block.writeUInt32LE(this.frequencyHz, TRANSFER.speedHz);
    block[TRANSFER.holdsSelect] = holdsChipSelect ? 1 : 0;
    block.set(write, TRANSFER.sizeBytes);
    await libc.ioctlOffThread(this.descriptor, SEND_ONE_TRANSFER, block);
    block.copy(read, 0, readAt);
  }

  /** The other bits stay as the device tree set them. */
  private async setMode(mask: number, bits: number): Promise<void> {
    const mode = Buffer.alloc(1);
    await this.libc.ioctlOffThread(this.descriptor, READ_MODE, mode);
    mode[0] = (mode.readUInt8() & ~mask) | bits;
    await this.libc.ioctlOffThread(this.descriptor, WRITE_MODE, mode);
  }

  /** Not every controller can. Its own line then goes on moving, and has to be left unwired. */
  private async parkOwnChipSelect(isParked: boolean): Promise<void> {
    if (!this.chipSelect) return;
    await this.setMode(NO_CHIP_SELECT, isParked ? NO_CHIP_SELECT : 0).catch(() => undefined);
  }
}
