import type { Board, I2cBus, SpiDevice } from "../board/board.js";
import type { Clock } from "../time/clock.js";

/** What a model of your own gives a board file. A `SimulatedRegisters` is one as it stands. */
export interface Model {
  /** Needed of a model that is named as a chip on an I2C bus. */
  i2c?: I2cBus;
  /** Needed of a model that is named as an SPI device. */
  spi?: SpiDevice;
  /** Any further parts, such as an interrupt line or the motor that a plant reads. */
  board?: Board;
}

/** The default export of a module that a board file names. `options` come from that file. */
export type ModelMaker = (
  clock: Clock,
  options: Record<string, unknown>,
) => Model | PromiseLike<Model>;
