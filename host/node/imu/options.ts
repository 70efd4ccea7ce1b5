import { invalid } from "../../checks.js";
import type { ChipCalibration } from "../../formats/chip-calibration.js";
import type { ChipInfo } from "../../imu/chips.js";
import { checkChoices } from "../../imu/wiring-checks.js";
import type { SensorWiring } from "../../imu/wiring.js";
import type { Motion } from "../../sim/index.js";
import type { Clock } from "../../time/clock.js";
import type { GpioLine } from "../gpio/find-line.js";
import { type BusChoice, identifyBus } from "./bus-name.js";

/** A BNO08x's bus and lines, by their names on Linux. */
export interface WireBno08xOptions {
  /**
   * `/dev/i2c-1`, `/dev/spidev0.0`, a serial port, or `sim:i2c`, `sim:spi` or `sim:uart`. Links are
   * followed.
   */
  bus: string;
  /** The clock that the driver will run on. */
  clock: Clock;
  /** On I2C: 0x4a (the default) or 0x4b. */
  address?: number;
  /** H_INTN, which is pulled up. Needed for SPI; elsewhere it gives samples exact times. */
  interrupt?: GpioLine;
  /** NRST. Without it the driver resets the device by command. */
  reset?: GpioLine;
  /** PS0/WAKE. Needed for SPI. */
  wake?: GpioLine;
  /** On SPI: a line to use instead of the controller's own chip select. */
  chipSelect?: GpioLine;
  /** On a serial port: the device is in RVC mode rather than SHTP. */
  rvc?: boolean;
  /** Where the chip's x, y and z axes point on the body, such as `"y,-x,z"`. */
  mounting?: string;
  /** For an I2C controller with a small buffer: the longest transfer. */
  largestReadBytes?: number;
  /** @internal How a simulated device moves. */
  motion?: Motion;
}

/** Any IMU's driver, bus and lines, by their names on Linux. */
export interface WireSensorsOptions
  extends
    Omit<WireBno08xOptions, "bus" | "rvc">,
    Pick<SensorWiring, "driver" | "fifo" | "mock" | "acceptId"> {
  /** As for a BNO08x. The driver `mock` needs none. */
  bus?: string;
  /** The maker's configuration file for a BMI270, or its path. A simulated one needs none. */
  configuration?: Uint8Array | string;
  /** For a raw chip: what `tickwork calibrate` has found, or the path of its file. */
  calibration?: ChipCalibration | string;
  /** @internal Of a simulated raw chip. */
  biasInstability?: { accelerometer?: number; gyroscope?: number };
}

const LINES = {
  interrupt: "an interrupt line",
  reset: "a reset line",
  wake: "a wake line",
  chipSelect: "a chip-select line",
} as const;

/** Tells which bus is meant, and refuses options that would have no effect on it. */
export function checkOptions(chip: ChipInfo | null, options: WireBno08xOptions): BusChoice {
  const { bus, clock, address, interrupt, rvc } = options;
  const { kind, isSimulated } = identifyBus(bus);
  if (typeof clock?.nowUs !== "function") throw invalid("wiring an IMU needs the driver's clock");
  if (clock.isVirtual && !isSimulated)
    throw invalid(`${bus} cannot run in virtual time: use a real clock, or the bus sim:${kind}`);
  if (address !== undefined && kind !== "i2c")
    throw invalid(`an address is for I2C, not for ${bus}`);
  for (const [option, line] of Object.entries(LINES) as [keyof typeof LINES, string][]) {
    if (options[option] === undefined) continue;
    if (isSimulated) throw invalid(`${bus} has its own lines: do not give it ${line}`);
    if (kind !== "spi" && (option === "wake" || option === "chipSelect"))
      throw invalid(`${line} is for SPI, not for ${bus}`);
  }
  if (rvc && interrupt !== undefined) throw invalid("RVC mode has no use for an interrupt line");
  checkChoices(chip, kind, options, isSimulated);
  return { kind, isSimulated };
}
