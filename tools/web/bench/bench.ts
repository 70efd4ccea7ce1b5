// One run: the firmware, the board that it is on, and the probes on both.

import {
  type Clock,
  Firmware,
  type FirmwareOptions,
  type MappedFirmware,
  mergeBoards,
} from "../../../host/browser/index.js";
import type { Imports } from "../../../host/runtime/wasm-module.js";
import { SimulatedAdc } from "../../../host/sim/index.js";
import type { Fault, Input, Update } from "../messages.js";
import type { Rig } from "./boards/rig.js";
import { Probes } from "./probes/probes.js";

/** Firmware takes a shorter press, or pause, for a bounce. */
const SHORTEST_PRESS_US = 50_000;
/** On a page, a screen that went blank would look like a fault. The menu can still choose sleep. */
const SETTINGS = { "console.interactive": true, sleepSeconds: 0 };

export interface BenchOptions extends Pick<FirmwareOptions, "record" | "onDeviceError"> {
  clock: Clock;
  /** False if the IMU's readings are to come from elsewhere than the firmware's transfers. */
  tapsImu: boolean;
  onPrint?: (line: string) => void;
}

export class Bench {
  readonly probes: Probes;
  readonly firmware: Firmware;
  private readonly clock: Clock;
  private lastButton: Promise<void> = Promise.resolve();

  constructor(
    { wasm, map }: MappedFirmware,
    private readonly rig: Rig,
    { tapsImu, onPrint, ...options }: BenchOptions,
  ) {
    this.clock = options.clock;
    const probes = (this.probes = new Probes({
      core: () => this.firmware.core,
      nowUs: () => this.clock.nowUs(),
      buttons: new Set(rig.buttons.keys()),
      tapsImu,
    }));
    this.firmware = new Firmware(wasm, {
      ...options,
      ...probes.outputs,
      map,
      board: mergeBoards({ settings: SETTINGS }, rig.board),
      input: probes.console.input(),
      onPrint: (line) => (probes.outputs.onPrint(line), onPrint?.(line)),
      adapt: (_port, usual) => this.tapped(usual),
    });
    probes.startUs = this.clock.nowUs();
  }

  /** Tells the probes if the firmware ends. */
  async run(durationUs = Infinity): Promise<void> {
    try {
      if ((await this.firmware.run(durationUs)) !== "elapsed") this.probes.end();
    } catch (error) {
      this.probes.end(error);
    }
  }

  takeUpdate(timeUs: number, settings?: Record<string, number>): Update {
    const { name, imus, hand } = this.rig;
    const update = this.probes.take(timeUs, name, settings);
    if (imus.length === 0) return update;
    const orientation = update.ending ? null : hand.orientation;
    return { ...update, isImuSimulated: true, orientation };
  }

  act(input: Input): void {
    const { rig } = this;
    switch (input.kind) {
      case "button":
        return this.setButton(input.name, input.isDown);
      case "volts": {
        const adc = rig.board.adc?.[input.name];
        if (adc instanceof SimulatedAdc) adc.connect(input.channel, input.volts);
        return;
      }
      case "type":
        return this.probes.console.type(input.text);
      case "hold":
        return rig.hand.hold(input.orientation);
      case "fault":
        return this.inject(input.fault);
      case "waypoints":
        return rig.setWaypoints(input.points);
    }
  }

  private tapped(usual: Imports): Imports {
    const { wiretap } = this.probes;
    const tap = (name: string): [string, Imports[string]] => [
      name,
      (...values) => {
        const result = usual[name]?.(...values);
        wiretap.importReturned(name, values, result ?? 0);
        return result;
      },
    ];
    return Object.fromEntries(wiretap.importNames.map(tap));
  }

  private setButton(name: string, isDown: boolean): void {
    this.lastButton = this.lastButton.then(() => {
      this.rig.buttons.get(name)?.(isDown);
      return new Promise((resolve) =>
        this.clock.at(this.clock.nowUs() + SHORTEST_PRESS_US, resolve),
      );
    });
  }

  /** The card's faults are the card's own to make. */
  private inject({ part, kind }: Fault): void {
    // Firmware may recover without a word, and the button would seem to have done nothing.
    this.probes.console.note(`${part}: ${kind}`);
    this.probes.marks.add("injected", this.clock.nowUs(), `${part}: ${kind}`);
    if (part === "imu") this.rig.imus.forEach((imu) => imu.inject(kind));
    if (part === "gps") this.rig.gps?.inject(kind);
  }
}
