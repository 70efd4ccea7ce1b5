import { hex } from "../../checks.js";
import { TickworkError } from "../../errors.js";
import { Status } from "../../generated/base.js";
import type { Clock } from "../../time/clock.js";
import { oneOf, whole } from "../checks.js";
import type { Motion } from "../motion/motion.js";
import type { SimulatedI2cBus } from "../parts/i2c-bus.js";
import { MODELS, SIMULATED_CHIPS, type SimulatedChip } from "./catalogue.js";
import type { ChipModel } from "./chip.js";
import type { ElementOptions } from "./element.js";

/** The chip, bus, motion and errors of a `SimulatedImu`. */
export interface SimulatedImuOptions extends ElementOptions {
  clock: Clock;
  chip: SimulatedChip;
  /** The default is I2C. */
  bus?: "i2c" | "spi";
  /** The default is `tumblingMotion()`. */
  motion?: Motion;
  /** Decides the noise and the flipped bits. The default is 1. Give each chip of an array its own. */
  seed?: number;
  /** On I2C: one of the chip's two. The default is that with its address pin low. */
  address?: number;
  /** On I2C: a bus to join, instead of having one to itself. */
  sharedBus?: SimulatedI2cBus;
  /** True for a chip that has had power for some time, and so answers at once. */
  booted?: boolean;
  /** How much too fast the chip samples and counts time, from -15 to 15. */
  oscillatorErrorPercent?: number;
  /** What the id register reads, for a chip that is not the one expected. */
  identity?: number;
  /** False leaves the factory's self-test codes at 0. */
  factoryCodes?: boolean;
  /** True for an early MPU-6050, whose accelerometer has half the sensitivity. */
  earlyRevision?: boolean;
  /** On I2C: the controller's buffer. A longer read or write is refused. */
  largestTransferBytes?: number;
}

/** Checks the options that are not the sensing element's, and finds the chip's model. */
export function chooseModel(options: SimulatedImuOptions): ChipModel {
  const { chip, bus, address, identity, earlyRevision, largestTransferBytes } = options;
  const model = MODELS[oneOf("chip", chip, SIMULATED_CHIPS)];
  if (oneOf("bus", bus ?? "i2c", ["i2c", "spi"]) === "spi" && model.spi === undefined) {
    throw new TickworkError(Status.Unsupported, `the ${model.name} has no SPI; put it on I2C`);
  }
  if (address !== undefined && !model.addresses.includes(address)) {
    throw new RangeError(`the ${model.name}'s address is ${model.addresses.map(hex).join(" or ")}`);
  }
  if (identity !== undefined) whole("identity", identity, 0, 0xff);
  if (earlyRevision && chip !== "mpu6050")
    throw new RangeError("earlyRevision is for the MPU-6050");
  if (largestTransferBytes !== undefined)
    whole("largestTransferBytes", largestTransferBytes, 1, 65536);
  return model;
}
