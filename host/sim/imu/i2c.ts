import type { I2cBus } from "../../board/board.js";
import { TickworkError } from "../../errors.js";
import { Status } from "../../generated/base.js";
import type { Port } from "./port.js";

/** The first byte written names a register, and the pointer outlasts the transaction. */
export function i2cFace(port: Port, ownAddress: number, largestBytes = Infinity): I2cBus {
  return {
    transfer(address, write, readLength) {
      if (Math.max(write.length, readLength) > largestBytes)
        throw new TickworkError(
          Status.TooLarge,
          `the I2C controller moves ${largestBytes} bytes at most`,
        );
      if (address !== ownAddress || !port.open()) throw new TickworkError(Status.AddressNak);
      try {
        const answer = new Uint8Array(readLength);
        if (write.length > 0) port.seek((write[0] as number) & 0x7f);
        port.write(write, 1);
        port.turn();
        port.read(answer, 0);
        return answer;
      } finally {
        port.close();
      }
    },
  };
}
