import { I2cLink } from "./i2c.js";
import type { Link, LinkOptions } from "./link.js";
import { RvcLink } from "./rvc.js";
import { SpiLink } from "./spi.js";
import { UartLink } from "./uart.js";

/** The four interfaces of a BNO08x. */
export type SimulatedBus = "i2c" | "spi" | "uart" | "rvc";

export function createLink(bus: SimulatedBus, options: LinkOptions): Link {
  switch (bus) {
    case "i2c":
      return new I2cLink(options);
    case "spi":
      return new SpiLink(options);
    case "uart":
      return new UartLink(options);
    case "rvc":
      return new RvcLink(options);
    default:
      throw new RangeError(`a simulated bus is i2c, spi, uart or rvc, not ${String(bus)}`);
  }
}
