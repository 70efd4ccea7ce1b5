// One open file of Linux's i2c-dev. Numbers are from linux/i2c.h and linux/i2c-dev.h.

import { closeSync, openSync } from "node:fs";
import { failure } from "../../checks.js";
import { Status } from "../../generated/base.js";
import type { Handle } from "../system/connection.js";
import { type DeviceKind, wrongKind } from "../system/device-file.js";
import { errorName } from "../system/errors.js";
import { type Libc, loadLibc } from "../system/libc.js";
import { findProtocol, smbusTransfer } from "./smbus.js";

export const I2C: DeviceKind = {
  noun: "an I2C bus",
  example: "/dev/i2c-1",
  names: /^i2c-\d+$/,
  isLinuxOnly: true,
  howToEnable:
    "enable I2C: `sudo raspi-config nonint do_i2c 0` on a Raspberry Pi, `sudo modprobe i2c-dev` elsewhere",
  subsystem: "i2c-dev",
  usualGroup: "i2c",
};

const [I2C_SLAVE, I2C_FUNCS, I2C_RDWR] = [0x0703, 0x0705, 0x0707];
const HAS_PLAIN_I2C = 1;
const IS_READ = 1;
const MESSAGE = { address: 0, flags: 2, length: 4, buffer: 8 };
const NO_BYTES = new Uint8Array(0);

/** An empty write can lock or corrupt some of the EEPROMs that live at these addresses. */
const mayBeEeprom = (address: number) => address >> 3 === 0x30 >> 3 || address >> 4 === 0x50 >> 4;

export class Controller implements Handle {
  private constructor(
    private readonly libc: Libc,
    private readonly path: string,
    private readonly descriptor: number,
    private readonly abilities: number,
  ) {}

  static open(path: string): Controller {
    const libc = loadLibc(I2C.noun);
    const descriptor = openSync(path, "r+");
    try {
      const abilities = Buffer.alloc(libc.pointerBytes);
      libc.ioctl(descriptor, I2C_FUNCS, abilities);
      return new Controller(libc, path, descriptor, abilities.readInt32LE());
    } catch (error) {
      closeSync(descriptor);
      throw errorName(error) === "ENOTTY" ? wrongKind(path, I2C, error) : error;
    }
  }

  async transfer(address: number, write: Uint8Array, readLength: number): Promise<Uint8Array> {
    const { libc, descriptor, abilities } = this;
    // Only this call asks whether a kernel driver holds the address, and one may bind at any time.
    libc.call("ioctlWithValue", descriptor, I2C_SLAVE, address);
    if (write.length + readLength === 0) return this.probe(address);
    if (abilities & HAS_PLAIN_I2C) return this.exchange(address, write, readLength);
    const protocol = findProtocol(abilities, write.length, readLength);
    if (protocol === undefined) {
      const reason = `the controller is SMBus only, and cannot write ${write.length} bytes and read ${readLength}`;
      throw failure(Status.Unsupported, `transfer on ${this.path}`, reason);
    }
    const read = await smbusTransfer(libc, descriptor, protocol, write, readLength);
    if (read.length < readLength) throw this.cutShort();
    return read;
  }

  close(): Promise<void> {
    return new Promise((resolve) => resolve(closeSync(this.descriptor)));
  }

  private async probe(address: number): Promise<Uint8Array> {
    const quick = mayBeEeprom(address) ? undefined : findProtocol(this.abilities, 0, 0);
    if (quick) return smbusTransfer(this.libc, this.descriptor, quick, NO_BYTES, 0);
    await this.transfer(address, NO_BYTES, 1);
    return NO_BYTES;
  }

  /** A write, a read, or both with a repeated START between them. */
  private async exchange(address: number, write: Uint8Array, readLength: number) {
    const { libc } = this;
    const messageBytes = MESSAGE.buffer + libc.pointerBytes;
    const messagesAt = 2 * libc.pointerBytes;
    const writeAt = messagesAt + 2 * messageBytes;
    const readAt = writeAt + write.length;
    const block = Buffer.alloc(readAt + readLength);
    let count = 0;
    const addMessage = (flags: number, dataAt: number, length: number) => {
      const at = messagesAt + messageBytes * count++;
      block.writeUInt16LE(address, at + MESSAGE.address);
      block.writeUInt16LE(flags, at + MESSAGE.flags);
      block.writeUInt16LE(length, at + MESSAGE.length);
      libc.point(block, at + MESSAGE.buffer, dataAt);
    };
    if (write.length > 0) addMessage(0, writeAt, write.length);
    if (readLength > 0) addMessage(IS_READ, readAt, readLength);
    libc.point(block, 0, messagesAt);
    block.writeUInt32LE(count, libc.pointerBytes);
    block.set(write, writeAt);
    if ((await libc.ioctlOffThread(this.descriptor, I2C_RDWR, block)) < count)
      throw this.cutShort();
    return new Uint8Array(block.buffer, block.byteOffset + readAt, readLength);
  }

  private cutShort(): Error {
    return failure(Status.BusWrongLength, `transfer on ${this.path}`, "it was cut short");
  }
}
