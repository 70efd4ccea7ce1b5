// One open bus of `i2c-bus`.

import { failure } from "../../checks.js";
import { Status } from "../../generated/base.js";
import type { Handle } from "../system/connection.js";
import { type DeviceKind, wrongKind } from "../system/device-file.js";
import { errorName } from "../system/errors.js";
import { loadPackage } from "../system/packages.js";
import { writeThenRead } from "./combined.js";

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

interface Abilities {
  smbusQuick: boolean;
  smbusReadI2cBlock: boolean;
}

type Read = Promise<{ bytesRead: number }>;

interface Bus {
  i2cFuncs(): Promise<Abilities>;
  i2cRead(address: number, length: number, buffer: Buffer): Read;
  i2cWrite(address: number, length: number, buffer: Buffer): Promise<{ bytesWritten: number }>;
  readI2cBlock(address: number, command: number, length: number, buffer: Buffer): Read;
  receiveByte(address: number): Promise<number>;
  writeQuick(address: number, bit: number): Promise<void>;
  close(): Promise<void>;
}

interface I2cPackage {
  openPromisified(busNumber: number): Promise<Bus>;
}

const SMBUS_BLOCK_BYTES = 32;

/** An empty write can lock or corrupt some of the EEPROMs that live at these addresses. */
const mayBeEeprom = (address: number) => address >> 3 === 0x30 >> 3 || address >> 4 === 0x50 >> 4;

export class Controller implements Handle {
  private constructor(
    private readonly path: string,
    private readonly openBus: () => Promise<Bus>,
    private bus: Bus,
    private readonly abilities: Abilities,
  ) {}

  static async open(path: string): Promise<Controller> {
    const i2c = loadPackage("i2c-bus", I2C.noun) as I2cPackage;
    const openBus = () => i2c.openPromisified(Number(path.replace("/dev/i2c-", "")));
    const bus = await openBus();
    try {
      // The package opens no file until it is first used.
      return new Controller(path, openBus, bus, await bus.i2cFuncs());
    } catch (error) {
      await bus.close();
      throw errorName(error) === "ENOTTY" ? wrongKind(path, I2C, error) : error;
    }
  }

  async transfer(address: number, write: Uint8Array, readLength: number): Promise<Uint8Array> {
    const read = Buffer.alloc(readLength);
    const wanted = write.length + readLength;
    let moved;
    try {
      moved = await this.move(address, write, read);
    } catch (error) {
      if ((error as NodeJS.ErrnoException).syscall === "setAddr") await this.forgetAddresses();
      throw error;
    }
    if (moved === wanted) return new Uint8Array(read.buffer, read.byteOffset, readLength);
    const reason = `only ${moved} of ${wanted} bytes went through`;
    throw failure(Status.BusWrongLength, `transfer on ${this.path}`, reason);
  }

  close(): Promise<void> {
    return this.bus.close();
  }

  /** Resolves to the number of bytes that went either way. */
  private async move(address: number, write: Uint8Array, read: Buffer): Promise<number> {
    const { bus, abilities } = this;
    if (write.length === 0 && read.length === 0) {
      const mayWrite = abilities.smbusQuick && !mayBeEeprom(address);
      await (mayWrite ? bus.writeQuick(address, 0) : bus.receiveByte(address));
      return 0;
    }
    if (write.length === 0) return (await bus.i2cRead(address, read.length, read)).bytesRead;
    if (read.length === 0)
      return (await bus.i2cWrite(address, write.length, Buffer.from(write))).bytesWritten;
    if (write.length === 1 && read.length <= SMBUS_BLOCK_BYTES && abilities.smbusReadI2cBlock)
      return 1 + (await bus.readI2cBlock(address, write[0] as number, read.length, read)).bytesRead;
    return writeThenRead(this.path, address, write, read);
  }

  /** The package keeps a file whose address was refused, and would go on to use it as address 0. */
  private async forgetAddresses(): Promise<void> {
    const spoilt = this.bus;
    this.bus = await this.openBus();
    await spoilt.close();
  }
}
