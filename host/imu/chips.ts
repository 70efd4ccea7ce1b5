import { invalid } from "../checks.js";
import { CHIP_SPEC_LAYOUT } from "../generated/drivers.js";
import type { Core } from "../runtime/core.js";
import { Firmware } from "../runtime/firmware.js";
import { VirtualClock } from "../time/virtual-clock.js";
import { exportsOf, readAll, sensorsWasm } from "./sensors-module.js";
import { sensorBoard } from "./wiring.js";

/** A raw chip that the sensor service has a driver for. */
export interface ChipInfo {
  driver: string;
  name: string;
  vendor: string;
  /** On I2C, the usual one first. None for `mock`, which needs no bus. */
  addresses: number[];
  hasSpi: boolean;
  /** What its identity register may hold. */
  ids: number[];
  /** The size of the maker's file that it needs, or 0. */
  configurationBytes: number;
}

function readChip(core: Core, address: number): ChipInfo {
  const field = (name: keyof typeof CHIP_SPEC_LAYOUT) =>
    core.uint32(address + CHIP_SPEC_LAYOUT[name]);
  // An object's size is the word before it.
  const bytes = (at: number) => [...core.bytes.subarray(at, at + core.uint32(at - 4))];
  return {
    driver: core.textAt(address + CHIP_SPEC_LAYOUT.driver),
    name: core.textAt(address + CHIP_SPEC_LAYOUT.name),
    vendor: core.textAt(address + CHIP_SPEC_LAYOUT.vendor),
    addresses: bytes(field("addresses")),
    hasSpi: field("spi") !== 0,
    ids: bytes(field("ids")),
    configurationBytes: field("configurationBytes"),
  };
}

let chips: ChipInfo[] | undefined;

/** The core's catalogue, in the order in which to try them on an unknown chip. */
export function knownChips(): ChipInfo[] {
  if (chips === undefined) {
    const board = sensorBoard({ driver: "mock" });
    const firmware = new Firmware(sensorsWasm({}), { clock: new VirtualClock(), board });
    firmware.start();
    const { core } = firmware;
    chips = readAll(
      (index) => exportsOf(core).sensorsChip(index),
      (address) => readChip(core, address),
    );
    firmware.stop();
  }
  return structuredClone(chips);
}

/** Null for a BNO08x. */
export function chipOf(driver = "bno08x"): ChipInfo | null {
  if (driver === "bno08x") return null;
  const chips = knownChips();
  const chip = chips.find((each) => each.driver === driver);
  if (chip) return chip;
  const drivers = ["bno08x", ...chips.map((each) => each.driver)];
  throw invalid(`there is no driver "${driver}": the drivers are ${drivers.join(", ")}`);
}
