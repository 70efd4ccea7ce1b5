import type { I2cBus } from "../../board/board.js";
import { checkInteger, failure, hex } from "../../checks.js";
import { Status } from "../../generated/base.js";
import { Connection } from "../system/connection.js";
import { findDevice } from "../system/device-file.js";
import type { Meanings } from "../system/errors.js";
import { Controller, I2C } from "./controller.js";

/** A Linux I2C bus, from `openI2c`. */
export interface I2cAdapter extends I2cBus {
  transfer(address: number, write: Uint8Array, readLength: number): Promise<Uint8Array>;
  close(): Promise<void>;
}

/** The kernel cuts a longer read or write short without a word. */
const LONGEST_MESSAGE_BYTES = 8192;

const NO_ANSWER = "nothing answers; check the address, the power, SDA and SCL";
const MEANINGS: Meanings = {
  ENXIO: [Status.AddressNak, NO_ANSWER],
  // A Raspberry Pi's controllers say this of any NAK, and most are of the address.
  EREMOTEIO: [Status.AddressNak, NO_ANSWER],
  // Some adapters say this of an absent device. One that is really gone has lost its file too.
  ENODEV: [Status.AddressNak, NO_ANSWER],
  ETIMEDOUT: [
    Status.BusTimeout,
    "the clock is held low, so reset the device or cycle its power; on a CP2112, nothing answers",
  ],
  EAGAIN: [Status.BusFault, "arbitration was lost; look for a second controller, or noise on SDA"],
  EBUSY: [Status.Busy, "a kernel driver has this address, or the bus is stuck; see `i2cdetect`"],
  EIO: [
    Status.BusFault,
    "a byte was refused or lost; check the address, the wires and their pull-ups",
  ],
  ENOTSUP: [Status.Unsupported, "the controller cannot make this transfer; it may be SMBus only"],
};

/**
 * Opens a Linux I2C bus, such as `/dev/i2c-1`. It moves up to 8192 bytes each way, at the speed
 * that the kernel has set. An SMBus-only controller moves up to 32 bytes at a register, which is
 * not enough for a BNO08x.
 */
export async function openI2c(path: string): Promise<I2cAdapter> {
  const connection = new Connection(
    path,
    () => findDevice(path, I2C),
    MEANINGS,
    (realPath) => Controller.open(realPath),
  );
  await connection.open();
  return {
    async transfer(address, write, readLength) {
      checkInteger("an I2C address", address, 0, 0x7f);
      checkInteger("a read's length", readLength, 0, 2 ** 31 - 1);
      const action = `reach ${hex(address)} on ${path}`;
      if (Math.max(write.length, readLength) > LONGEST_MESSAGE_BYTES) {
        const reason = `Linux moves at most ${LONGEST_MESSAGE_BYTES} bytes at a time`;
        throw failure(Status.TooLarge, action, reason);
      }
      return connection.use(action, (bus) => bus.transfer(address, write, readLength));
    },
    close: () => connection.close(),
  };
}
