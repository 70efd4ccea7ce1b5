// The kinds of real device that a board file can name.

import { invalid } from "../../checks.js";
import type { Clock } from "../../time/clock.js";
import { openCan } from "../can/can.js";
import { type EncoderOptions, openEncoder } from "../gpio/encoder.js";
import { type GpioPinOptions, openGpioPin } from "../gpio/gpio.js";
import { shareI2c } from "../i2c/shared.js";
import { openSerial } from "../serial/serial.js";
import { openSpi, type SpiOptions } from "../spi/spi.js";
import { openAdc, openDac, openPwm } from "../sysfs/index.js";
import type { Handle } from "../system/connection.js";
import type { Shape } from "../../sim/board-file/entry.js";

export interface RealKind {
  shape: Shape;
  open(device: string, options: object, clock: Clock): Promise<Handle & { bus?: object }>;
}

const CONVERTER: Shape = { resolutionBits: "number", referenceVolts: "number" };

export const REAL_KINDS = {
  i2c: { shape: {}, open: (path) => shareI2c(path) },
  spi: {
    shape: { chipSelect: "line" },
    open: (path, options: SpiOptions) => openSpi(path, options),
  },
  uart: { shape: {}, open: (path) => openSerial(path) },
  pins: {
    shape: { pull: "string" },
    open: (line, options: Partial<GpioPinOptions>, clock) =>
      openGpioPin(line, { ...options, clock }),
  },
  adc: { shape: CONVERTER, open: (path, options) => openAdc(path, options) },
  dac: { shape: CONVERTER, open: (path, options) => openDac(path, options) },
  pwm: {
    shape: { channel: "number", exportTimeoutMs: "number" },
    open: (path, options) => openPwm(path, options),
  },
  can: { shape: {}, open: (name, _options, clock) => openCan(name, { clock }) },
  counters: {
    shape: { a: "line", b: "line", pull: "string" },
    open(device, options) {
      if (device === "encoder") return openEncoder(options as EncoderOptions);
      throw invalid(`device must be "encoder" or "sim", not ${JSON.stringify(device)}`);
    },
  },
} satisfies Record<string, RealKind>;
