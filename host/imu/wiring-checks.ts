// Refuses a wiring that cannot work, for any IMU. A `chip` of null is a BNO08x.

import { checkInteger, refuse } from "../checks.js";
import { checkChipCalibration } from "../formats/chip-calibration.js";
import type { ChipInfo } from "./chips.js";
import { parseMounting } from "./mounting.js";
import type { Bno08xWiring, MockSettings, SensorWiring } from "./wiring.js";

const BUS_KINDS = ["i2c", "spi", "uart"] as const;
export type BusKind = (typeof BUS_KINDS)[number];

const FASTEST_BNO08X_SPI_HZ = 3_000_000;
const SHORTEST_BNO08X_READ_BYTES = 8;
/** A raw chip's reading has to come in one transfer. */
const SHORTEST_CHIP_READ_BYTES = 16;

/** A wiring, or the options from which one is about to be made. */
interface Choices extends Pick<SensorWiring, "address" | "acceptId"> {
  interrupt?: unknown;
  reset?: unknown;
  wake?: unknown;
  rvc?: boolean;
}

const isGiven = (line: unknown) => line !== undefined && line !== null;

/** What can be judged before the bus is opened. A simulated bus brings its own lines. */
export function checkChoices(
  chip: ChipInfo | null,
  bus: BusKind,
  { address, acceptId, interrupt, reset, wake, rvc }: Choices,
  isSimulated = false,
): void {
  if (address !== undefined && !(Number.isInteger(address) && address >= 0 && address <= 0x7f))
    refuse(`${address} is no 7-bit I2C address, which is a whole number from 0 to 127`);
  if (acceptId !== undefined) checkInteger("a chip's id", acceptId, 0, 0xff);
  if (chip) {
    if (bus === "uart" || (bus === "spi" && !chip.hasSpi))
      refuse(`the ${chip.name} has no ${bus.toUpperCase()}: use I2C`);
    if (isGiven(reset) || isGiven(wake)) refuse(`the ${chip.name} has no reset or wake line`);
    return;
  }
  if (acceptId !== undefined) refuse("a BNO08x has no id to accept: that is for raw chips");
  if (rvc && bus !== "uart") refuse("RVC mode needs a UART: a serial port, or sim:uart");
  if (bus === "spi" && !isSimulated && !(isGiven(interrupt) && isGiven(wake)))
    refuse("on SPI, a BNO08x needs its interrupt and wake lines: give both");
}

export function checkConfiguration(chip: ChipInfo | null, file: Uint8Array | string): void {
  const name = chip?.name ?? "BNO08x";
  if (!chip?.configurationBytes) refuse(`the ${name} takes no configuration file`);
  if (typeof file !== "string" && file.length !== chip.configurationBytes)
    refuse(
      `the ${name}'s configuration file has ${chip.configurationBytes} bytes, not ${file.length}`,
    );
}

/** What is done to a device's readings, whatever its bus. */
export function checkCorrections(
  chip: ChipInfo | null,
  {
    mounting,
    calibration,
    rvc,
  }: Pick<SensorWiring & Bno08xWiring, "mounting" | "calibration" | "rvc">,
): void {
  if (mounting !== undefined) parseMounting(mounting);
  if (mounting !== undefined && rvc) refuse("a device in RVC mode cannot be told its mounting");
  if (calibration === undefined) return;
  if (!chip) refuse("a BNO08x keeps its own calibration: a calibration file is for a raw chip");
  const { driver } = checkChipCalibration(calibration);
  if (driver !== chip.driver)
    refuse(`this calibration is for the driver ${JSON.stringify(driver)}, not for ${chip.driver}`);
}

function checkMock(mock: MockSettings = {}): void {
  for (const [key, value] of Object.entries(mock) as [string, number | undefined][]) {
    const isRange = key.endsWith("Range");
    if (value !== undefined && !(Number.isFinite(value) && (isRange ? value > 0 : value >= 0)))
      refuse(`mock.${key} must be ${isRange ? "above 0" : "0 or more"}, not ${value}`);
  }
}

export function checkWiring(chip: ChipInfo | null, wiring: SensorWiring & Bno08xWiring): void {
  checkCorrections(chip, wiring);
  if (chip?.addresses.length === 0) return checkMock(wiring.mock);
  const [bus, another] = BUS_KINDS.filter((kind) => wiring[kind]);
  if (bus === undefined || another !== undefined)
    refuse(
      chip
        ? `the ${chip.name} needs exactly one bus`
        : "a BNO08x needs exactly one of i2c, spi and uart",
    );
  checkChoices(chip, bus, wiring);
  if ((bus === "uart" ? typeof wiring.uart?.listen : typeof wiring[bus]?.transfer) !== "function")
    refuse(`the bus must have a ${bus === "uart" ? "listen" : "transfer"} function`);
  if (chip && wiring.configuration?.length) checkConfiguration(chip, wiring.configuration);
  const { largestReadBytes = Infinity, spiFrequencyHz = FASTEST_BNO08X_SPI_HZ } = wiring;
  const shortestBytes = chip ? SHORTEST_CHIP_READ_BYTES : SHORTEST_BNO08X_READ_BYTES;
  if (!(largestReadBytes >= shortestBytes))
    refuse(`largestReadBytes must be ${shortestBytes} or more, not ${largestReadBytes}`);
  if (!chip && !(spiFrequencyHz >= 1 && spiFrequencyHz <= FASTEST_BNO08X_SPI_HZ))
    refuse(`spiFrequencyHz must be from 1 to ${FASTEST_BNO08X_SPI_HZ}, not ${spiFrequencyHz}`);
}
