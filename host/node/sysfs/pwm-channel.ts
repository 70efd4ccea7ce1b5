// An exported PWM channel. The kernel judges each write alone: the period must never be 0 or less
// than the duty, and the polarity may change only while the output is disabled.

import type { PwmSettings } from "../../board/board.js";
import { failure, invalid } from "../../checks.js";
import { Status } from "../../generated/base.js";
import type { Folder } from "./folder.js";

/** By the names of the attributes. Times are nanoseconds. */
interface Attributes {
  period: number;
  duty_cycle: number;
  polarity: string;
  enable: number;
}

/** How far whole nanoseconds may move the frequency. */
const FREQUENCY_TOLERANCE = 0.01;

export class PwmChannel {
  private readonly present: Attributes;

  constructor(private readonly folder: Folder) {
    this.present = {
      period: folder.number("period"),
      duty_cycle: folder.number("duty_cycle"),
      polarity: folder.has("polarity") ? folder.text("polarity") : "normal",
      enable: folder.number("enable"),
    };
  }

  apply(settings: PwmSettings): void {
    this.folder.requireOpen();
    const wanted = this.attributesFor(settings);
    const before = { ...this.present };
    try {
      this.moveTo(wanted);
    } catch (error) {
      try {
        if (before.period > 0) this.moveTo(before);
      } catch {
        // The first failure is the one that says what is wrong.
      }
      throw error;
    }
  }

  disable(): void {
    this.set("enable", 0);
  }

  private attributesFor({ frequencyHz, duty, isInverted, isEnabled }: PwmSettings): Attributes {
    const { path } = this.folder;
    if (!(duty >= 0 && duty <= 1)) throw invalid(`a duty must be from 0 to 1, not ${duty}`);
    const period = Math.round(1e9 / frequencyHz);
    const error = Math.abs((period * frequencyHz) / 1e9 - 1);
    if (!(Number.isSafeInteger(period) && period > 0 && error <= FREQUENCY_TOLERANCE)) {
      const reason = "Linux takes a period in whole nanoseconds; choose a frequency that has one";
      throw failure(Status.Unsupported, `run ${path} at ${frequencyHz} Hz`, reason);
    }
    if (isInverted && !this.folder.has("polarity"))
      throw failure(Status.Unsupported, `invert ${path}`, "it has no polarity; use 1 - duty");
    return {
      period,
      duty_cycle: Math.round(period * duty),
      polarity: isInverted ? "inversed" : "normal",
      enable: Number(isEnabled),
    };
  }

  private moveTo(wanted: Attributes): void {
    if (wanted.enable === 0 || wanted.polarity !== this.present.polarity) this.disable();
    if (wanted.period < this.present.duty_cycle) this.set("duty_cycle", wanted.duty_cycle);
    for (const name of ["period", "duty_cycle", "polarity", "enable"] as const)
      this.set(name, wanted[name]);
  }

  private set<Name extends keyof Attributes>(name: Name, value: Attributes[Name]): void {
    if (this.present[name] === value) return;
    this.folder.write(name, value);
    this.present[name] = value;
  }
}
