import { existsSync, readFileSync } from "node:fs";
import { hex } from "../../../host/checks.js";
import {
  Bno08x,
  type Bno08xWiring,
  type I2cBus,
  Sensors,
  Status,
  TickworkError,
} from "../../../host/index.js";
import { followLinks } from "../../../host/node/system/device-file.js";
import { type BusOptions, chipNamed, connect, type Connection } from "../device/bus.js";
import { warn } from "../io/console.js";
import { describeDevice } from "../view/summary.js";
import { type ListFormat, printList } from "../view/table.js";

/** The addresses below and above these are reserved. */
const FIRST_ADDRESS = 0x08;
const LAST_ADDRESS = 0x77;
const BNO08X_ADDRESSES = [0x4a, 0x4b];
const BOOTLOADER_ADDRESSES = [0x28, 0x29];
/** A device that has just been powered or reset does not answer yet. */
const BOOT_US = 200_000;
/** On a bus whose clock is held low, each probe would wait a second or so. */
const HANG_US = 500_000;
const MOST_HANGS = 3;

type Found = { driver: string | null; device: string };

/** Some adapters report an absent device as a timeout or a fault, so those are absences too. */
async function probe(bus: I2cBus, address: number): Promise<TickworkError | null> {
  try {
    await bus.transfer(address, new Uint8Array(0), 0);
    return null;
  } catch (error) {
    if (error instanceof TickworkError && error.status !== Status.Disconnected) return error;
    throw error;
  }
}

/** The name under which Linux knows the chip that one of its drivers holds. */
function heldByKernel(busPath: string, address: number): Found {
  const bus = /i2c-(\d+)$/.exec(followLinks(busPath))?.[1];
  const folder = `/sys/bus/i2c/devices/${bus}-${address.toString(16).padStart(4, "0")}`;
  const name = existsSync(`${folder}/name`) && readFileSync(`${folder}/name`, "utf8").trim();
  return { driver: null, device: `held by the kernel${name ? ` (${name})` : ""}` };
}

async function identify(wiring: Bno08xWiring, { clock }: Connection): Promise<string> {
  const imu = await Bno08x.open(wiring, { clock });
  try {
    return wiring.rvc ? "BNO08x in RVC mode" : describeDevice(await imu.diagnostics.productIds());
  } finally {
    await imu.close();
  }
}

async function identifyAt(i2c: I2cBus, address: number, connection: Connection): Promise<Found> {
  const { clock, wiring } = connection;
  // A raw chip's interrupt line is of no use to a BNO08x beside it.
  const lines = wiring.driver === undefined ? wiring : { i2c };
  if (BNO08X_ADDRESSES.includes(address)) {
    const device = await identify({ ...lines, address }, connection).catch(() => null);
    if (device !== null) return { driver: "bno08x", device };
  }
  const chip = await Sensors.identify({ i2c, address }, { clock }).catch(() => null);
  if (chip) return { driver: chip.driver, device: chip.name };
  const isBootloader = BOOTLOADER_ADDRESSES.includes(address);
  return {
    driver: null,
    device: `unknown${isBootloader ? " (a BNO08x is here when BOOTN is low)" : ""}`,
  };
}

async function probeAll(bus: I2cBus, { clock }: Connection) {
  const outcomes = new Map<number, TickworkError | null>();
  for (let address = FIRST_ADDRESS, hangs = 0; address <= LAST_ADDRESS; address++) {
    const startUs = clock.nowUs();
    const error = await probe(bus, address);
    outcomes.set(address, error);
    const hung = error?.status === Status.BusTimeout && clock.nowUs() - startUs > HANG_US;
    hangs = hung ? hangs + 1 : 0;
    if (hangs < MOST_HANGS) continue;
    warn(`the scan stops at ${hex(address)}: ${error?.message}`);
    break;
  }
  return outcomes;
}

async function scanI2c(bus: I2cBus, connection: Connection) {
  const outcomes = await probeAll(bus, connection);
  const failures = [...outcomes.values()].filter((error) => error !== null);
  // A stuck bus is busy at every address.
  const isStuck = failures.filter(({ status }) => status === Status.Busy).length === outcomes.size;
  const rows = [];
  for (const [address, error] of outcomes) {
    if (error === null)
      rows.push({ address: hex(address), ...(await identifyAt(bus, address, connection)) });
    else if (error.status === Status.Busy && !isStuck)
      rows.push({ address: hex(address), ...heldByKernel(connection.name, address) });
  }
  if (rows.length > 0) return rows;
  const odd = failures.find(({ status }) => status !== Status.AddressNak);
  throw new Error(
    `nothing answers on ${connection.name}: check the power, SDA and SCL, and their pull-up resistors${odd ? ` (${odd.message})` : ""}`,
  );
}

/** On SPI or a serial port there is one device, and `--driver` says how to ask it. */
async function identifyOnly(options: BusOptions, connection: Connection): Promise<Found> {
  const { wiring, clock, name } = connection;
  const named = chipNamed(options);
  if (!named) return { driver: options.driver, device: await identify(wiring, connection) };
  const chip = wiring.spi ? await Sensors.identify(wiring, { clock }) : named;
  if (chip) return { driver: chip.driver, device: chip.name };
  throw new Error(`no known chip answers on ${name}: check the power and the SPI wires`);
}

export async function scan(options: BusOptions & { format: ListFormat }): Promise<void> {
  const connection = await connect(options);
  const { i2c } = connection.wiring;
  try {
    if (i2c || chipNamed(options)) await connection.clock.sleep(BOOT_US);
    const rows: (Found & { address: string | null })[] = i2c
      ? await scanI2c(i2c, connection)
      : [{ address: null, ...(await identifyOnly(options, connection)) }];
    printList(options.format, { address: "address", driver: "driver", device: "device" }, rows);
  } finally {
    await connection.close();
  }
}
