import { invalid } from "../../checks.js";
import { type ChipInfo, chipOf } from "../../imu/chips.js";
import { type BusKind, checkConfiguration, checkCorrections } from "../../imu/wiring-checks.js";
import type { Bno08xWiring, SensorWiring } from "../../imu/wiring.js";
import type { FaultKind, SimulatedBno08x, SimulatedImuOptions } from "../../sim/index.js";
import { openGpio } from "../gpio/gpio.js";
import { shareI2c } from "../i2c/shared.js";
import { openSerial } from "../serial/serial.js";
import { openSpi } from "../spi/spi.js";
import type { Handle } from "../system/connection.js";
import { readSmallFile } from "../system/small-file.js";
import { simulatedBusKind } from "./bus-name.js";
import { readChipCalibration } from "./calibration-file.js";
import { checkOptions, type WireBno08xOptions, type WireSensorsOptions } from "./options.js";

/** A BNO08x's open bus and lines, from `wireBno08x`. */
export interface WiredBno08x {
  wiring: Bno08xWiring;
  /** The device itself, on a `sim:` bus. */
  simulated?: SimulatedBno08x;
  /** Frees the bus and the lines. It can be called more than once. */
  close(): Promise<void>;
}

/** An IMU's open bus and lines, from `wireSensors`. */
export interface WiredSensors {
  wiring: SensorWiring;
  /** The device itself, on a `sim:` bus. */
  simulated?: { inject(fault: FaultKind): void };
  /** Frees the bus and the lines. It can be called more than once. */
  close(): Promise<void>;
}

const nothingToFree = () => Promise.resolve();

async function simulateBno08x(kind: BusKind, options: WireBno08xOptions): Promise<WiredBno08x> {
  const { clock, address, rvc, motion } = options;
  const { SimulatedBno08x } = await import("../../sim/bno08x/device.js");
  // At an address that no BNO08x can have, nothing answers, as on a real bus.
  const simulated = new SimulatedBno08x({
    clock,
    bus: rvc ? "rvc" : kind,
    motion,
    address: address === 0x4b ? address : undefined,
  });
  const wiring = { ...simulated.wiring, address: address ?? simulated.wiring.address };
  return { wiring, simulated, close: nothingToFree };
}

async function simulateChip(
  chip: ChipInfo,
  bus: "i2c" | "spi",
  { clock, address, motion, biasInstability }: WireSensorsOptions,
): Promise<WiredSensors> {
  const { SimulatedImu, SIMULATED_CHIPS } = await import("../../sim/index.js");
  const name = chip.driver as SimulatedImuOptions["chip"];
  if (!SIMULATED_CHIPS.includes(name)) throw invalid(`the ${chip.name} has no simulator`);
  // At an address that the chip cannot have, nothing answers, as on a real bus.
  const possible = chip.addresses.find((each) => each === address);
  const simulated = new SimulatedImu({
    clock,
    chip: name,
    bus,
    address: possible,
    motion,
    biasInstability,
  });
  const wiring: SensorWiring = {
    ...simulated.wiring,
    address: address ?? simulated.wiring.address,
  };
  if (chip.configurationBytes > 0) wiring.configuration = new Uint8Array(chip.configurationBytes);
  return { wiring, simulated, close: nothingToFree };
}

async function openParts(
  kind: BusKind,
  { bus, clock, address, interrupt, reset, wake, chipSelect, rvc }: WireBno08xOptions,
  opened: Handle[],
  pull: "up" | "down",
): Promise<Bno08xWiring> {
  const keep = <Part extends Handle>(part: Part): Part => {
    opened.push(part);
    return part;
  };
  const wiring: Bno08xWiring = { address, rvc };
  if (kind === "i2c") wiring.i2c = keep(await shareI2c(bus)).bus;
  if (kind === "spi") wiring.spi = keep(await openSpi(bus, { chipSelect }));
  if (kind === "uart") wiring.uart = keep(await openSerial(bus));
  if (interrupt !== undefined) {
    // Asked for both edges, the kernel tells them apart by the level a little later. On a UART the
    // pulse can be over by then, and only its fall matters.
    const edges = kind === "uart" ? "falling" : "both";
    const input = { direction: "input", clock, pull, edges } as const;
    wiring.interrupt = keep(await openGpio(interrupt, input));
  }
  // WAKE is a mode pin too, so it goes high before NRST can let the device start.
  const inactive = { direction: "output", startHigh: true } as const;
  if (wake !== undefined) wiring.wake = keep(await openGpio(wake, inactive));
  if (reset !== undefined) wiring.reset = keep(await openGpio(reset, inactive));
  return wiring;
}

/** Opens a real bus and its lines. `pull` is where the interrupt line rests. */
async function wireParts(
  kind: BusKind,
  options: WireBno08xOptions,
  pull: "up" | "down",
): Promise<WiredBno08x> {
  const opened: Handle[] = [];
  let closing: Promise<void> | undefined;
  const closeAll = async () => {
    for (const part of opened.toReversed()) await part.close();
  };
  const close = () => (closing ??= closeAll());
  try {
    return { wiring: await openParts(kind, options, opened, pull), close };
  } catch (error) {
    await close();
    throw error;
  }
}

/** Opens a BNO08x's bus and lines, for `Bno08x.open` or for firmware through `bno08xBoard`. */
export async function wireBno08x(options: WireBno08xOptions): Promise<WiredBno08x> {
  const { kind, isSimulated } = checkOptions(null, options);
  const { mounting, largestReadBytes } = options;
  checkCorrections(null, options);
  const wired = await (isSimulated
    ? simulateBno08x(kind, options)
    : wireParts(kind, options, "up"));
  return { ...wired, wiring: { ...wired.wiring, mounting, largestReadBytes } };
}

/** Opens any IMU's bus and lines, for `Sensors.open` or for firmware through `sensorBoard`. */
export async function wireSensors(options: WireSensorsOptions): Promise<WiredSensors> {
  const {
    driver,
    fifo,
    mock,
    acceptId,
    mounting,
    largestReadBytes,
    bus = "",
    configuration: file,
  } = options;
  const chip = chipOf(driver);
  if (mock && driver !== "mock") throw invalid("mock settings are for the driver mock");
  const configuration =
    typeof file === "string" && chip?.configurationBytes
      ? await readSmallFile(file, "configuration file")
      : file;
  if (configuration !== undefined) checkConfiguration(chip, configuration);
  const calibration =
    typeof options.calibration === "string"
      ? await readChipCalibration(options.calibration)
      : options.calibration;
  const corrections = { mounting, calibration };
  checkCorrections(chip, corrections);
  const lines = { ...options, bus };
  if (chip === null) return wireBno08x(lines);
  if (chip.addresses.length === 0) {
    if (bus !== "" && !simulatedBusKind(bus)) throw invalid(`the driver ${driver} takes no bus`);
    return { wiring: { driver, fifo, mock, ...corrections }, close: nothingToFree };
  }
  const { kind, isSimulated } = checkOptions(chip, lines);
  // A raw chip's interrupt is active high.
  const wired = await (isSimulated
    ? simulateChip(chip, kind as "i2c" | "spi", lines)
    : wireParts(kind, lines, "down"));
  const wiring: SensorWiring = {
    ...wired.wiring,
    driver,
    fifo,
    acceptId,
    largestReadBytes,
    ...corrections,
  };
  if (typeof configuration === "object") wiring.configuration = configuration;
  return { ...wired, wiring };
}
