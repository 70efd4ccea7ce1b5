import { dirname, resolve } from "node:path";
import { type Board, type Storage } from "../../board/board.js";
import { chipOf } from "../../imu/chips.js";
import { checkWiring } from "../../imu/wiring-checks.js";
import { type Bno08xWiring, sensorBoard, type SensorWiring } from "../../imu/wiring.js";
import type { Clock } from "../../time/clock.js";
import type { WireSensorsOptions } from "../imu/options.js";
import { wireBno08x, type WiredSensors, wireSensors } from "../imu/wire.js";
import { openFolder } from "../storage/folder.js";
import type { Handle } from "../system/connection.js";
import { readSmallFile } from "../system/small-file.js";
import { Entry, type Shape } from "./entry.js";
import { Models } from "./models.js";
import { REAL_KINDS, type RealKind } from "./real.js";
import type { Simulation } from "./simulated.js";

export interface OpenedBoard {
  board: Board;
  /** Each IMU's wiring, by name, for `Sensors.open` or `Bno08x.open` in place of firmware. */
  imus: Record<string, Bno08xWiring & SensorWiring>;
  /** The IMUs on `sim:` buses, by name, for injecting faults. */
  simulatedImus: Record<string, NonNullable<WiredSensors["simulated"]>>;
  /** Frees every real device. It can be called more than once. */
  close(): Promise<void>;
}

/** A part comes after those that it may name. */
const SECTIONS = ["i2c", "spi", "can", "uart", "pins", "dac", "adc", "pwm", "counters"] as const;
const FILE: Shape = {
  version: "number",
  ...Object.fromEntries(
    [...SECTIONS, "storage", "imus", "models", "settings"].map((name) => [name, "object"]),
  ),
};
const IMU: Shape = {
  ...{
    driver: "string",
    bus: "string",
    address: "line",
    acceptId: "line",
    configuration: "string",
    calibration: "string",
    mounting: "string",
    largestReadBytes: "number",
  },
  ...{ interrupt: "line", reset: "line", wake: "line", chipSelect: "line", mock: "object" },
};
const MOCK: Shape = {
  ...{ accelerometerRange: "number", gyroscopeRange: "number", seed: "number" },
  ...{ accelerometerNoise: "number", gyroscopeNoise: "number" },
};
const SIMULATED = /^sim(:|$)/i;

class Assembly implements OpenedBoard {
  readonly imus: OpenedBoard["imus"] = {};
  readonly simulatedImus: OpenedBoard["simulatedImus"] = {};
  private readonly sections = new Map<string, Map<string, unknown>>();
  private readonly opened: Handle[] = [];
  private readonly models: Models;
  private simulation: Simulation | undefined;

  constructor(
    private readonly clock: Clock,
    private readonly folder: string,
  ) {
    this.models = new Models(clock, folder, (entry, board) => this.add(entry, board));
  }

  get board(): Board {
    return Object.fromEntries(
      [...this.sections].map(([section, parts]) => [section, Object.fromEntries(parts)]),
    );
  }

  async addAll(root: Entry): Promise<void> {
    root.fields(FILE);
    for (const section of SECTIONS) {
      for (const entry of root.child(section).children())
        this.add(entry, {
          [section]: { [entry.name]: await this.makePart(section, entry.expanded("device")) },
        });
    }
    for (const entry of root.child("storage").children())
      this.add(entry, {
        storage: { [entry.name]: await this.makeStorage(entry.expanded("device")) },
      });
    for (const entry of root.child("imus").children()) await this.addImu(entry.expanded("bus"));
    for (const entry of root.child("models").children())
      await this.models.make(entry.expanded("model"), "board");
    for (const entry of root.child("settings").children()) {
      if (typeof entry.value === "object")
        entry.refuse("must be a number, a string, true or false");
      this.add(entry, { settings: { [entry.name]: entry.value as string } });
    }
  }

  async close(): Promise<void> {
    for (const part of this.opened.splice(0).reverse()) await part.close();
  }

  private add(entry: Entry, more: Board): void {
    for (const [section, parts] of Object.entries(more) as [string, object][]) {
      const known = this.sections.get(section) ?? new Map<string, unknown>();
      this.sections.set(section, known);
      for (const [name, part] of Object.entries(parts)) {
        if (known.has(name)) entry.refuse(`clashes with ${section}.${name}`);
        known.set(name, part);
      }
    }
  }

  private async makePart(section: string, entry: Entry): Promise<object> {
    const device = entry.expect("object").child("device");
    device.expect(section === "pins" ? "line" : "string");
    if (SIMULATED.test(String(device.value))) {
      this.simulation ??= new (await import("./simulated.js")).Simulation(this.clock, this.models);
      return this.simulation.make(section, entry);
    }
    const kind: RealKind = REAL_KINDS[section as keyof typeof REAL_KINDS];
    const options = entry.fields<object>({ device: "line", ...kind.shape });
    if (this.clock.isVirtual)
      device.refuse(
        `is ${JSON.stringify(device.value)}, not "sim", so it cannot run in virtual time`,
      );
    const part = await entry.blame(() => kind.open(device.value as string, options, this.clock));
    this.opened.push(part);
    return part.bus ?? part;
  }

  /** A folder keeps no time, so unlike other real parts it can serve a run in virtual time. */
  private async makeStorage(entry: Entry): Promise<Storage> {
    const device = entry.expect("object").child("device").expect("string").value as string;
    if (SIMULATED.test(device)) return (await this.makePart("storage", entry)) as Storage;
    entry.fields({ device: "string" });
    return entry.blame(() => openFolder(device && resolve(this.folder, device)));
  }

  private async addImu(entry: Entry): Promise<void> {
    const options = { ...entry.fields<WireSensorsOptions>(IMU), clock: this.clock };
    if (options.mock) entry.child("mock").fields(MOCK);
    // JSON has no hexadecimal numbers, so an address or an id may be a string.
    if (options.address !== undefined) options.address = Number(options.address);
    if (options.acceptId !== undefined) options.acceptId = Number(options.acceptId);
    if (typeof options.configuration === "string")
      options.configuration = resolve(this.folder, options.configuration);
    if (typeof options.calibration === "string")
      options.calibration = resolve(this.folder, options.calibration);
    const isRvc = options.driver === "bno08x-rvc";
    if (isRvc && options.calibration !== undefined)
      entry.child("calibration").refuse("is for a raw chip");
    const chip = isRvc ? null : await entry.child("driver").blame(() => chipOf(options.driver));
    const wired = await entry.blame<WiredSensors>(() =>
      isRvc ? wireBno08x({ ...options, bus: options.bus ?? "", rvc: true }) : wireSensors(options),
    );
    this.opened.push(wired);
    if (chip) await entry.blame(() => checkWiring(chip, wired.wiring));
    this.imus[entry.name] = wired.wiring;
    if (wired.simulated) this.simulatedImus[entry.name] = wired.simulated;
    this.add(entry, sensorBoard(wired.wiring, entry.name));
  }
}

async function readRoot(path: string): Promise<Entry> {
  // Only a program that opens a board file pays for loading its parser.
  const { readBoardFile } = await import("../../formats/board-file.js");
  const file = readBoardFile(path, await readSmallFile(path, "board file"));
  return new Entry(file, [], file.content);
}

/** Opens or simulates all that a board file names. A mistake is reported with its line and key. */
export async function openBoard(path: string, { clock }: { clock: Clock }): Promise<OpenedBoard> {
  const root = await readRoot(path);
  const assembly = new Assembly(clock, dirname(path));
  try {
    await assembly.addAll(root);
  } catch (error) {
    await assembly.close();
    throw error;
  }
  const { board, imus, simulatedImus } = assembly;
  return { board, imus, simulatedImus, close: () => assembly.close() };
}
