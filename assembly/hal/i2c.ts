import { checkedAddress } from "../base/bytes";
import { Slot } from "../base/slot";
import { Status } from "../base/status";
import { barriers } from "../kernel/processor";

const HIGHEST_ADDRESS = 0x7f;
/** The addresses below and above these are reserved. */
const FIRST_DEVICE_ADDRESS = 0x08;
const LAST_DEVICE_ADDRESS = 0x77;

/**
 * An I2C controller. Addresses are 7-bit and unshifted, and every call is closed by STOP. For a
 * chip's registers, use `I2cRegisters`. For a bus that several tasks use, wrap it in a `SharedI2c`.
 *
 * @example
 * ```ts
 * const bus = openI2c("bus");
 * const register: StaticArray<u8> = [0];
 * const reply = new StaticArray<u8>(2);
 * spawn("thermometer", 1, (): void => {
 *   if (bus.writeRead(0x48, register, reply) == Status.Ok) print(reply[0]);
 * });
 * ```
 */
export abstract class I2c {
  /**
   * The one operation that an implementation supplies: write unless `writeCount` is 0, then read
   * unless `readCount` is 0, with a repeated START between the two.
   */
  protected abstract transact(
    address: i32,
    writeAt: usize,
    writeCount: i32,
    readAt: usize,
    readCount: i32,
  ): Status;

  /** As `writeRead`, on raw memory. */
  transfer(address: i32, writeAt: usize, writeCount: i32, readAt: usize, readCount: i32): Status {
    if (<u32>address > <u32>HIGHEST_ADDRESS) return Status.InvalidArgument;
    return this.transact(address, writeAt, writeCount, readAt, readCount);
  }

  /** Sends the address alone. Returns `Ok` if a device answers, and `AddressNak` if none does. */
  probe(address: i32): Status {
    return this.transfer(address, 0, 0, 0, 0);
  }

  write(address: i32, bytes: StaticArray<u8>, count: i32 = bytes.length): Status {
    return this.transfer(address, checkedAddress(bytes, count), count, 0, 0);
  }

  read(address: i32, into: StaticArray<u8>, count: i32 = into.length): Status {
    return this.transfer(address, 0, 0, checkedAddress(into, count), count);
  }

  /** Writes and then reads in one transaction, with a repeated START between the two. */
  writeRead(
    address: i32,
    bytes: StaticArray<u8>,
    into: StaticArray<u8>,
    writeCount: i32 = bytes.length,
    readCount: i32 = into.length,
  ): Status {
    const writeAt = checkedAddress(bytes, writeCount);
    return this.transfer(address, writeAt, writeCount, checkedAddress(into, readCount), readCount);
  }

  /**
   * Lists the addresses in use, from 0x08 to 0x77. It stops at a fault of the bus, or with `Full`.
   */
  scan(into: StaticArray<u8>, count: Slot<i32>): Status {
    count.value = 0;
    for (let address = FIRST_DEVICE_ADDRESS; address <= LAST_DEVICE_ADDRESS; address++) {
      const status = this.probe(address);
      if (status == Status.AddressNak) continue;
      // To a caller that can wait, `Busy` means that one of the system's drivers has the device.
      if (status != Status.Ok && (status != Status.Busy || barriers > 0)) return status;
      if (count.value == into.length) return Status.Full;
      into[count.value++] = <u8>address;
    }
    return Status.Ok;
  }

  /** Keeps other tasks off the bus until `unlock`. Only a `SharedI2c` can. */
  lock(): Status {
    return Status.Unsupported;
  }

  unlock(): Status {
    return Status.Unsupported;
  }
}
