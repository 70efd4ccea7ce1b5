// Puts together the board that a board file describes. It makes the simulated parts itself, and
// leaves all that depends on the platform to a subclass.

import type { Board, Storage } from "../../board/board.js";
import type { Clock } from "../../time/clock.js";
import type { Entry, Shape } from "./entry.js";
import type { ModelSource, Simulation } from "./simulation.js";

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

/** An IMU's options, once each key is known and of the right kind. */
export function imuOptionsOf<Options extends { address?: number; acceptId?: number }>(
  entry: Entry,
): Options {
  const options = { ...entry.fields<Options>(IMU) };
  entry.child("mock").fields(MOCK);
  // JSON has no hexadecimal numbers, so an address or an id may be a string.
  if (options.address !== undefined) options.address = Number(options.address);
  if (options.acceptId !== undefined) options.acceptId = Number(options.acceptId);
  return options;
}

export abstract class BoardAssembly {
  protected abstract readonly models: ModelSource;
  protected simulation: Simulation | undefined;
  private readonly sections = new Map<string, Map<string, unknown>>();

  constructor(protected readonly clock: Clock) {}

  get board(): Board {
    return Object.fromEntries(
      [...this.sections].map(([section, parts]) => [section, Object.fromEntries(parts)]),
    );
  }

  async addAll(root: Entry): Promise<void> {
    root.fields(FILE);
    for (const section of SECTIONS) {
      for (const entry of root.child(section).children()) {
        const part = await this.makePart(section, entry.expanded("device"));
        if (part) this.add(entry, { [section]: { [entry.name]: part } });
      }
    }
    for (const entry of root.child("storage").children()) {
      const storage = await this.makeStorage(entry.expanded("device"));
      if (storage) this.add(entry, { storage: { [entry.name]: storage } });
    }
    for (const entry of root.child("imus").children()) await this.addImu(entry.expanded("bus"));
    for (const entry of root.child("models").children())
      await this.models.make(entry.expanded("model"), "board");
    for (const entry of root.child("settings").children()) {
      if (typeof entry.value === "object")
        entry.refuse("must be a number, a string, true or false");
      this.add(entry, { settings: { [entry.name]: entry.value as string } });
    }
  }

  /** These two give null for a part that is to be left out. */
  protected abstract openReal(section: string, entry: Entry): Promise<object | null>;
  protected abstract openFolder(entry: Entry, path: string): Promise<Storage | null>;
  protected abstract addImu(entry: Entry): Promise<void>;

  protected add(entry: Entry, more: Board): void {
    for (const [section, parts] of Object.entries(more) as [string, object][]) {
      const known = this.sections.get(section) ?? new Map<string, unknown>();
      this.sections.set(section, known);
      for (const [name, part] of Object.entries(parts)) {
        if (known.has(name)) entry.refuse(`clashes with ${section}.${name}`);
        known.set(name, part);
      }
    }
  }

  private async makePart(section: string, entry: Entry): Promise<object | null> {
    const device = entry.expect("object").child("device");
    device.expect(section === "pins" ? "line" : "string");
    if (!SIMULATED.test(String(device.value))) return this.openReal(section, entry);
    this.simulation ??= new (await import("./simulation.js")).Simulation(this.clock, this.models);
    return this.simulation.make(section, entry);
  }

  private async makeStorage(entry: Entry): Promise<Storage | null> {
    const device = entry.expect("object").child("device").expect("string").value as string;
    if (SIMULATED.test(device)) return (await this.makePart("storage", entry)) as Storage;
    entry.fields({ device: "string" });
    return this.openFolder(entry, device);
  }
}
