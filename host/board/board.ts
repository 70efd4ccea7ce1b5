import type { Adc } from "./adc.js";
import type { Atlas } from "./atlas.js";
import type { CanBus } from "./can.js";
import type { Counter } from "./counter.js";
import type { Dac } from "./dac.js";
import type { Display } from "./display.js";
import type { I2cBus } from "./i2c.js";
import type { Pin } from "./pin.js";
import type { Pwm } from "./pwm.js";
import type { SpiDevice } from "./spi.js";
import type { Storage } from "./storage.js";
import type { UartPort } from "./uart.js";

export type * from "./adc.js";
export type * from "./answer.js";
export type * from "./atlas.js";
export type * from "./can.js";
export type * from "./counter.js";
export type * from "./dac.js";
export type * from "./display.js";
export type * from "./i2c.js";
export type * from "./pin.js";
export type * from "./pwm.js";
export type * from "./spi.js";
export type * from "./storage.js";
export type * from "./uart.js";

/**
 * Everything that firmware can open, by name. Write one to put firmware on buses of your own.
 * `openBoard` makes one from a board file, and `simulatedBoard` gives a simulated one.
 *
 * A callback that throws a `TickworkError` gives the firmware its status, and any other error is
 * `BusFault`. A result of the wrong length is `BusWrongLength`, any other wrong value is
 * `BadReply`, and no answer within a second is `BusTimeout`.
 *
 * @example
 * ```ts
 * const board: Board = {
 *   pins: { led: { write: (high) => console.log(high ? "on" : "off") } },
 *   settings: { periodMs: 500 },
 * };
 * ```
 */
export interface Board {
  i2c?: Record<string, I2cBus>;
  spi?: Record<string, SpiDevice>;
  uart?: Record<string, UartPort>;
  pins?: Record<string, Pin>;
  displays?: Record<string, Display>;
  adc?: Record<string, Adc>;
  dac?: Record<string, Dac>;
  pwm?: Record<string, Pwm>;
  counters?: Record<string, Counter>;
  can?: Record<string, CanBus>;
  storage?: Record<string, Storage>;
  atlases?: Record<string, Atlas>;
  /** Values that firmware reads with `setting` and `textSetting`. */
  settings?: Record<string, number | string | boolean>;
}

/** One board with the parts of all those given. Where names clash, the later board wins. */
export function mergeBoards(...boards: Board[]): Board {
  const merged: Record<string, object> = {};
  for (const board of boards) {
    for (const [kind, parts] of Object.entries(board) as [string, object | undefined][]) {
      merged[kind] = { ...merged[kind], ...parts };
    }
  }
  return merged;
}
