import type { Answer } from "./answer.js";

/** An I2C controller. */
export interface I2cBus {
  /**
   * One transaction with a 7-bit address, closed by STOP: writes `write` unless it is empty, then
   * reads `readLength` bytes unless that is 0, with a repeated START between the two. With neither,
   * it only asks whether the address answers. Returns the bytes read.
   */
  transfer(address: number, write: Uint8Array, readLength: number): Answer<Uint8Array>;
}
