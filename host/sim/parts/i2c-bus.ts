import type { Answer, I2cBus } from "../../board/board.js";
import { hex } from "../../checks.js";
import { TickworkError } from "../../errors.js";
import { Status } from "../../generated/base.js";

/** An I2C bus with any number of devices, each at its own address. */
export class SimulatedI2cBus implements I2cBus {
  private readonly devices = new Map<number, I2cBus>();

  /** `device` is given every transaction for the 7-bit `address`. */
  attach(address: number, device: I2cBus): void {
    if (!Number.isInteger(address) || address < 0 || address > 0x7f) {
      throw new RangeError(`an I2C address has 7 bits, so it cannot be ${address}`);
    }
    if (this.devices.has(address)) {
      throw new RangeError(`I2C address ${hex(address)} is already taken`);
    }
    this.devices.set(address, device);
  }

  transfer(address: number, write: Uint8Array, readLength: number): Answer<Uint8Array> {
    const device = this.devices.get(address);
    if (device === undefined) throw new TickworkError(Status.AddressNak);
    return device.transfer(address, write, readLength);
  }
}
