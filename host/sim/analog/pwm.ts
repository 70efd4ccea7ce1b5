import type { Answer, Pwm, PwmSettings, Unsubscribe } from "../../board/board.js";
import { Listeners } from "../../board/listeners.js";
import { callModel } from "../../board/model.js";
import { TickworkError } from "../../errors.js";
import { Status } from "../../generated/base.js";
import type { Clock } from "../../time/clock.js";
import { remember } from "../history.js";
import { finite, flag, noOthers, positive } from "../checks.js";
import { type AnalogFault, FalliblePart } from "./faults.js";

/** Options for a `SimulatedPwm`. */
export interface SimulatedPwmOptions {
  /** The default is 1. */
  lowestFrequencyHz?: number;
  /** The default is 10 MHz. */
  highestFrequencyHz?: number;
  /** The default is true. */
  canInvert?: boolean;
  faults?: readonly AnalogFault[];
}

/** An output that keeps its settings and not its edges, so that a high frequency costs nothing. */
export class SimulatedPwm extends FalliblePart implements Pwm {
  /** The latest settings that reached the output, oldest first. */
  readonly history: (PwmSettings & { timeUs: number })[] = [];
  private present: PwmSettings = {
    frequencyHz: 1000,
    duty: 0,
    isInverted: false,
    isEnabled: false,
  };
  private readonly lowestFrequencyHz: number;
  private readonly highestFrequencyHz: number;
  private readonly canInvert: boolean;
  private readonly listeners = new Listeners<[Readonly<PwmSettings>]>();

  constructor(clock: Clock, options: SimulatedPwmOptions = {}) {
    const {
      lowestFrequencyHz = 1,
      highestFrequencyHz = 10e6,
      canInvert = true,
      faults = [],
      ...others
    } = options;
    noOthers(others);
    super(clock, 0, faults);
    this.lowestFrequencyHz = positive("lowestFrequencyHz", lowestFrequencyHz);
    this.highestFrequencyHz = finite("highestFrequencyHz", highestFrequencyHz, lowestFrequencyHz);
    this.canInvert = flag("canInvert", canInvert);
  }

  get settings(): Readonly<PwmSettings> {
    return this.present;
  }

  /** Calls `listener` with each setting that reaches the output. */
  onChange(listener: (settings: Readonly<PwmSettings>) => void): Unsubscribe {
    return this.listeners.add(listener);
  }

  apply(settings: PwmSettings): Answer<void> {
    const { lowestFrequencyHz, highestFrequencyHz } = this;
    if (!(
      settings.frequencyHz >= lowestFrequencyHz && settings.frequencyHz <= highestFrequencyHz
    )) {
      const range = `${lowestFrequencyHz} to ${highestFrequencyHz} Hz`;
      throw new TickworkError(Status.Unsupported, `the simulated PWM runs only from ${range}`);
    }
    if (settings.isInverted && !this.canInvert)
      throw new TickworkError(Status.Unsupported, "the simulated PWM cannot be inverted");
    return this.attempt(0, (isStuck) => {
      if (isStuck) return;
      this.present = { ...settings };
      remember(this.history, { timeUs: this.clock.nowUs(), ...settings });
      callModel("a listener to a PWM output", () => this.listeners.tell(this.present));
    });
  }
}
