import { Bno08x } from "../imu/bno08x/bno08x.js";
import { invalid } from "../checks.js";
import type { OpenOptions } from "../imu/device.js";
import { openWired } from "../imu/open-wired.js";
import type { WebSerialPort } from "./serial/port.js";
import { openWebSerial } from "./serial/serial.js";

/** The Web Serial port on which `openBno08x` finds the device. */
export interface OpenBno08xOptions extends OpenOptions {
  /** It must be closed. */
  port: WebSerialPort;
  /** The device is in RVC mode rather than SHTP. */
  rvc?: boolean;
}

/** Starts a BNO08x on a serial port. Closing the device closes the port. */
export function openBno08x(options: OpenBno08xOptions): Promise<Bno08x> {
  return openWired(
    options,
    async (clock) => {
      if (clock.isVirtual)
        throw invalid("a serial port cannot run in virtual time: use a real clock");
      // The driver sets the rate.
      const uart = await openWebSerial(options.port);
      return { wiring: { uart, rvc: options.rvc }, close: () => uart.close() };
    },
    (wiring, all) => Bno08x.open(wiring, all),
  );
}
