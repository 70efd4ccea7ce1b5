import { requireThat } from "../../../base/fault";
import { Status } from "../../../base/status";
import { I2c } from "../../../hal/i2c";
import { MockTransfers } from "./transfers";

/** A device on a `MockI2c`. Extend it for one that takes commands, and is no map of registers. */
export abstract class MockI2cDevice {
  /** Takes the bytes that were written, and fills `reply`. Either may be empty. */
  abstract transfer(written: StaticArray<u8>, reply: StaticArray<u8>): Status;
}

/** An I2C bus for specs. An address with no device gives `AddressNak`. */
@final
export class MockI2c extends I2c {
  /** How long each transfer makes its task wait. */
  transferUs: i64 = 0;
  private devices: Map<i32, MockI2cDevice> = new Map<i32, MockI2cDevice>();
  private transfers: MockTransfers = new MockTransfers();

  attach(address: i32, device: MockI2cDevice): MockI2c {
    requireThat(<u32>address <= 0x7f, "an I2C address has 7 bits");
    requireThat(!this.devices.has(address), "that I2C address is already taken");
    this.devices.set(address, device);
    return this;
  }

  /** The next `count` transfers give `status`, and reach no device. */
  fail(status: Status, count: i32 = 1): void {
    this.transfers.failure = status;
    this.transfers.failuresLeft = count;
  }

  protected transact(
    address: i32,
    writeAt: usize,
    writeCount: i32,
    readAt: usize,
    readCount: i32,
  ): Status {
    let status = this.transfers.begin(this.transferUs);
    if (status != Status.Ok) return status;
    if (!this.devices.has(address)) return Status.AddressNak;
    const written = new StaticArray<u8>(writeCount);
    const reply = new StaticArray<u8>(readCount);
    memory.copy(changetype<usize>(written), writeAt, writeCount);
    status = this.devices.get(address).transfer(written, reply);
    if (status == Status.Ok) memory.copy(readAt, changetype<usize>(reply), readCount);
    return status;
  }
}
