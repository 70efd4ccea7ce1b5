import { SpiRegisterFormat } from "../../hal/soft/spi-registers";

/** Data sheets give ranges in g and degrees a second. Everything here is SI. */
export const STANDARD_GRAVITY: f64 = 9.80665;
/** For converting a data sheet's ranges in degrees a second to rad/s. */
export const RADIANS_PER_DEGREE: f64 = Math.PI / 180;

/** One of a chip's two three-axis sensors. */
export class AxesSpec {
  /** Rising, in m/s² or rad/s. */
  ranges: StaticArray<f64> = [];
  /** One step of the output, at each range. */
  resolutions: StaticArray<f64> = [];
  currentMilliamps: f64 = 0;
}

/**
 * A sensor from its data sheet's figures, which are in multiples of `unit`. Without `resolutions`,
 * each range spans a signed 16-bit number.
 */
export function axesOf(
  unit: f64,
  currentMilliamps: f64,
  ranges: StaticArray<f64>,
  resolutions: StaticArray<f64> | null = null,
): AxesSpec {
  const axes = new AxesSpec();
  axes.currentMilliamps = currentMilliamps;
  axes.ranges = new StaticArray<f64>(ranges.length);
  axes.resolutions = new StaticArray<f64>(ranges.length);
  for (let index = 0; index < ranges.length; index++) {
    axes.ranges[index] = unit * ranges[index];
    axes.resolutions[index] = unit * (resolutions ? resolutions[index] : ranges[index] / 32768);
  }
  return axes;
}

/** How a chip speaks SPI: its mode, its clock and the format of its register addresses. */
export class SpiSpec {
  mode: i32 = 3;
  frequencyHz: i32 = 1_000_000;
  format: SpiRegisterFormat = new SpiRegisterFormat();
}

/** A chip that has the same id register, and may be met in place of the driver's own. */
export class Relative {
  constructor(
    readonly id: u8,
    readonly name: string,
    /** Whether its registers and scales are the same, as far as the driver uses them. */
    readonly isCompatible: bool = false,
  ) {}
}

/**
 * What can be known about a chip without asking it.
 * @shared
 */
export class ChipSpec {
  /** Its name for `--driver`. */
  driver: string = "";
  name: string = "";
  vendor: string = "";
  /** The I2C addresses that it can have, the usual one first. None for a chip that needs no bus. */
  addresses: StaticArray<u8> = [];
  /** Null if it has no SPI. */
  spi: SpiSpec | null = null;
  idRegister: i32 = 0;
  /** What that register may hold. */
  ids: StaticArray<u8> = [];
  accelerometer: AxesSpec = new AxesSpec();
  gyroscope: AxesSpec | null = null;
  /** In °C. 0 if it has no thermometer. */
  temperatureResolution: f64 = 0;
  /** Rising: the rates at which both sensors can run together. */
  ratesHz: StaticArray<f64> = [];
  /** How many readings with both sensors the FIFO holds, or with the one if it has one. */
  fifoReadings: i32 = 0;
  /** Whether its interrupt line can tell that the FIFO has reached a level. */
  hasWatermark: bool = false;
  /** The size of the vendor's file that it needs at every start, or 0. */
  configurationBytes: i32 = 0;
  /** For a chip with no watermark: whether a watermark of 1 makes its line pulse at each reading. */
  pulsesWithFifo: bool = false;
  /** Named when one of them answers. */
  relatives: StaticArray<Relative> = [];
}
