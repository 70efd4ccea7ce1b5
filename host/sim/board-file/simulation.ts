// The kinds of simulated device that a board file can name.

import * as sim from "../index.js";
import type { Clock } from "../../time/clock.js";
import type { Entry, Shape } from "./entry.js";

/** Makes the models of a user's own that a board file names. */
export interface ModelSource {
  /** Makes the model that `entry` names, and returns the `face` that its place in the file needs. */
  make<Face extends keyof sim.Model>(
    entry: Entry,
    face: Face,
    otherKeys?: Shape,
  ): Promise<NonNullable<sim.Model[Face]>>;
}

const numbers = (...keys: string[]): Shape =>
  Object.fromEntries(keys.map((key) => [key, "number"]));

const DEVICE: Shape = { device: "string" };
const FALLIBLE: Shape = { ...DEVICE, faults: "list" };
const REGISTERS: Shape = {
  ...numbers("addressBytes", "valueBytes", "registerCount", "seed"),
  ...{ byteOrder: "string", values: "object", readOnly: "list", fifos: "list" },
};
const BUTTON: Shape = {
  ...{ ...DEVICE, activeLow: "boolean", pull: "string", presses: "list" },
  ...numbers("bounces", "bounceUs", "seed"),
};
const ADC: Shape = {
  ...{ ...FALLIBLE, channels: "list", otherResolutionsBits: "list", otherReferencesVolts: "list" },
  ...numbers("resolutionBits", "referenceVolts", "conversionUs", "noiseVolts", "seed"),
  ...numbers("offsetErrorVolts", "gainError"),
};
const DAC = { ...FALLIBLE, ...numbers("channelCount", "resolutionBits", "referenceVolts") };
const PWM: Shape = {
  ...{ ...FALLIBLE, canInvert: "boolean" },
  ...numbers("lowestFrequencyHz", "highestFrequencyHz"),
};
const COUNTER = { ...FALLIBLE, ...numbers("widthBits", "frequencyHz", "startCount") };
const UART: Shape = { ...FALLIBLE, loopback: "boolean", slcan: "string" };
const CAN: Shape = { ...FALLIBLE, bitRate: "number", replies: "list" };
const STORAGE: Shape = { ...DEVICE, capacityBytes: "number", files: "object" };

function optionsOf<Options>(entry: Entry, shape: Shape): Options {
  const options = { ...entry.fields<{ device?: string }>(shape) };
  delete options.device;
  return options as Options;
}

const namesModel = (entry: Entry) => entry.child("model").value !== undefined;

/** Makes each part, and keeps those that a later one may name. */
export class Simulation {
  /** By the names of their pins. */
  readonly buttons = new Map<string, sim.SimulatedButton>();
  private readonly dacs: Record<string, sim.SimulatedDac> = {};
  private readonly canBuses = new Map<string, sim.SimulatedCanBus>();
  private readonly wires = new Map<string, sim.SimulatedWire>();

  constructor(
    private readonly clock: Clock,
    private readonly models: ModelSource,
  ) {}

  async make(section: string, entry: Entry): Promise<object> {
    const { clock } = this;
    const device = entry.child("device");
    const kind = String(device.value).toLowerCase();
    if (section === "pins" && kind === "sim:button") {
      const button = await this.plain(entry, BUTTON, sim.SimulatedButton);
      this.buttons.set(entry.name, button);
      return button.pin;
    }
    if (kind !== "sim")
      device.refuse(`must be sim${section === "pins" ? ", sim:button" : ""} or a real device`);
    switch (section) {
      case "i2c":
        return this.i2cBus(entry);
      case "spi":
        if (namesModel(entry)) return this.models.make(entry, "spi", DEVICE);
        return (
          await this.plain(
            entry,
            { ...DEVICE, ...REGISTERS, spi: "object" },
            sim.SimulatedRegisters,
          )
        ).spi;
      case "uart":
        return this.uart(entry);
      case "pins":
        return this.pin(entry);
      case "dac":
        return (this.dacs[entry.name] = await this.plain(entry, DAC, sim.SimulatedDac));
      case "adc": {
        const options = optionsOf<sim.SimulatedAdcOptions>(entry, ADC);
        return entry.blame(() => new sim.SimulatedAdc(clock, options, this.dacs));
      }
      case "pwm":
        return this.plain(entry, PWM, sim.SimulatedPwm);
      case "counters":
        return this.plain(entry, COUNTER, sim.SimulatedCounter);
      case "storage": {
        const options = optionsOf<sim.SimulatedStorageOptions>(entry, STORAGE);
        return entry.blame(() => new sim.SimulatedStorage(options));
      }
      default:
        return this.canController(entry);
    }
  }

  private plain<Part>(
    entry: Entry,
    shape: Shape,
    Maker: new (clock: Clock, options: never) => Part,
  ): Promise<Part> {
    const options = optionsOf<never>(entry, shape);
    return entry.blame(() => new Maker(this.clock, options));
  }

  private async i2cBus(entry: Entry): Promise<object> {
    entry.fields({ ...DEVICE, chips: "object" });
    const bus = new sim.SimulatedI2cBus();
    for (const chip of entry.child("chips").children()) {
      if (!/^(0x[\da-f]+|\d+)$/i.test(chip.name) || Number(chip.name) > 0x7f)
        chip.refuse("is no 7-bit address, such as 0x48");
      const i2c = namesModel(chip)
        ? await this.models.make(chip, "i2c")
        : (await this.plain(chip, { ...REGISTERS, i2c: "object" }, sim.SimulatedRegisters)).i2c;
      await chip.blame(() => bus.attach(Number(chip.name), i2c));
    }
    return bus;
  }

  private pin(entry: Entry): Promise<object> {
    type Options = sim.SimulatedWireOptions & { wire?: string };
    const shape: Shape = { ...DEVICE, pull: "string", wire: "string" };
    const { wire: name = entry.name, pull } = optionsOf<Options>(entry, shape);
    const known = this.wires.get(name);
    if (known && pull) entry.child("pull").refuse(`belongs to the first pin on the wire ${name}`);
    return entry.blame(() => {
      const wire = known ?? new sim.SimulatedWire(this.clock, { pull });
      this.wires.set(name, wire);
      return wire.pin();
    });
  }

  private uart(entry: Entry): Promise<object> {
    const { slcan, ...options } = optionsOf<sim.SimulatedUartOptions & { slcan?: string }>(
      entry,
      UART,
    );
    const bus = this.canBuses.get(slcan ?? "");
    if (slcan !== undefined && !bus)
      entry.child("slcan").refuse("must name a simulated bus under can");
    return entry.blame(() => {
      const { clock } = this;
      const uart = new sim.SimulatedUart(clock, options);
      if (bus)
        new sim.SimulatedSlcanAdapter(clock, bus, uart.connect(new sim.SimulatedUart(clock)));
      return uart;
    });
  }

  private canController(entry: Entry): Promise<object> {
    type Options = sim.SimulatedCanBusOptions & Pick<sim.SimulatedCanNodeOptions, "replies">;
    const { replies, ...options } = optionsOf<Options>(entry, CAN);
    return entry.blame(() => {
      const bus = new sim.SimulatedCanBus(this.clock, options);
      this.canBuses.set(entry.name, bus);
      // With no second node, no frame would ever be acknowledged.
      bus.node({ replies });
      return bus.node();
    });
  }
}
