import type { SpiDevice, SpiSettings } from "../../board/board.js";
import { checkInteger } from "../../checks.js";
import { Status } from "../../generated/base.js";
import type { GpioLine } from "../gpio/find-line.js";
import { openGpio } from "../gpio/gpio.js";
import { Connection } from "../system/connection.js";
import { findDevice } from "../system/device-file.js";
import type { Meanings } from "../system/errors.js";
import { SPI, Spidev } from "./spidev.js";

/** Options for `openSpi`. */
export interface SpiOptions {
  /** A line, active low, to use instead of the controller's own chip select. */
  chipSelect?: GpioLine;
}

/**
 * A Linux SPI device, from `openSpi`. A transfer longer than spidev's buffer is split under one
 * chip select.
 */
export interface SpiAdapter extends SpiDevice {
  configure(settings: SpiSettings): Promise<void>;
  /**
   * `keepSelected` uses the `chipSelect` line, or else `cs_change`, which a few controllers ignore.
   */
  transfer(write: Uint8Array, keepSelected: boolean): Promise<Uint8Array>;
  close(): Promise<void>;
}

const MEANINGS: Meanings = {
  EINVAL: [Status.Unsupported, "the controller does not have this mode or frequency"],
  EMSGSIZE: [Status.TooLarge, "spidev's buffer is too small; raise `spidev.bufsiz`"],
};

/** Opens a Linux SPI device, such as `/dev/spidev0.0`, in mode 0 at 1 MHz until it is configured. */
export async function openSpi(path: string, { chipSelect }: SpiOptions = {}): Promise<SpiAdapter> {
  const find = () => findDevice(path, SPI);
  // A wrong path should drive no line.
  find();
  const line =
    chipSelect === undefined
      ? undefined
      : await openGpio(chipSelect, { direction: "output", startHigh: true });
  let settings: SpiSettings = { mode: 0, frequencyHz: 1_000_000 };
  const connection = new Connection(path, find, MEANINGS, (realPath) =>
    Spidev.open(realPath, settings, line),
  );
  const close = async () => {
    await connection.close();
    await line?.close();
  };
  try {
    await connection.open();
  } catch (error) {
    await close();
    throw error;
  }

  return {
    async configure({ mode, frequencyHz }) {
      checkInteger("an SPI mode", mode, 0, 3);
      checkInteger("an SPI frequency", frequencyHz, 1, 2 ** 32 - 1);
      return connection.use(`set ${path} to mode ${mode}`, async (device) => {
        await device.configure({ mode, frequencyHz });
        settings = { mode, frequencyHz };
      });
    },
    transfer: (write, keepSelected) =>
      connection.use(`transfer on ${path}`, (device) => device.transfer(write, keepSelected)),
    close,
  };
}
