import { copyBytes, reserveBytes } from "../../base/bytes";
import { requireThat } from "../../base/fault";
import { Status } from "../../base/status";
import { I2c } from "../i2c";
import { ByteOrder, Registers, storeValue } from "./registers";

/** How a chip on I2C expects its registers to be addressed. */
export class I2cRegisterFormat {
  /** The size of a register's address: 1 or 2. */
  addressBytes: i32 = 1;
  addressOrder: ByteOrder = ByteOrder.BigEndian;
  /** Set in the address for a burst, on a device that would otherwise stay at one register. */
  incrementBit: i32 = 0;
  /** A write goes out in one piece with its address, from a buffer that holds this much. */
  largestWriteBytes: i32 = 32;
}

/** A write is the register's address and the data. A read follows the address by repeated START. */
@final
export class I2cRegisters extends Registers {
  private buffer: usize = 0;

  constructor(
    private bus: I2c,
    private address: i32,
    private format: I2cRegisterFormat = new I2cRegisterFormat(),
  ) {
    super();
    requireThat(<u32>(format.addressBytes - 1) <= 1, "addressBytes must be 1 or 2");
    requireThat(format.largestWriteBytes >= 2, "largestWriteBytes must be at least 2");
    this.largestWriteBytes = format.largestWriteBytes;
    this.buffer = reserveBytes(format.addressBytes + format.largestWriteBytes);
  }

  protected readBurst(register: i32, at: usize, count: i32): Status {
    if (!this.putAddress(register, count)) return Status.InvalidArgument;
    return this.bus.transfer(this.address, this.buffer, this.format.addressBytes, at, count);
  }

  protected writeBurst(register: i32, at: usize, count: i32): Status {
    if (!this.putAddress(register, count)) return Status.InvalidArgument;
    const addressBytes = this.format.addressBytes;
    copyBytes(this.buffer + addressBytes, at, count);
    return this.bus.transfer(this.address, this.buffer, addressBytes + count, 0, 0);
  }

  protected lockBus(): Status {
    return this.bus.lock();
  }

  protected unlockBus(): void {
    this.bus.unlock();
  }

  /** Returns false if the format cannot name this register. */
  private putAddress(register: i32, count: i32): bool {
    const format = this.format;
    const word = count > 1 ? register | format.incrementBit : register;
    storeValue(this.buffer, format.addressBytes, format.addressOrder, word);
    return register >>> (8 * format.addressBytes) == 0 && (register & format.incrementBit) == 0;
  }
}
