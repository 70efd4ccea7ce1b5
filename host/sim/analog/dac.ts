import type { Answer, Dac, Unsubscribe } from "../../board/board.js";
import { Listeners } from "../../board/listeners.js";
import { callModel } from "../../board/model.js";
import type { Clock } from "../../time/clock.js";
import { remember } from "../history.js";
import { noOthers, positive, whole } from "../checks.js";
import { type AnalogFault, FalliblePart } from "./faults.js";

const MOST_CHANNELS = 256;

/** Options for a `SimulatedDac`. */
export interface SimulatedDacOptions {
  /** The default is 1. */
  channelCount?: number;
  /** The default is 12. */
  resolutionBits?: number;
  /** The default is 3.3. */
  referenceVolts?: number;
  faults?: readonly AnalogFault[];
}

/** A converter whose outputs start at 0 V and settle at once. */
export class SimulatedDac extends FalliblePart implements Dac {
  readonly channelCount: number;
  readonly resolutionBits: number;
  readonly referenceVolts: number;
  /** The latest writes that reached an output, oldest first. */
  readonly history: { timeUs: number; channel: number; count: number }[] = [];
  private readonly counts: number[] = [];
  private readonly listeners = new Listeners<[number, number]>();

  constructor(clock: Clock, options: SimulatedDacOptions = {}) {
    const {
      channelCount = 1,
      resolutionBits = 12,
      referenceVolts = 3.3,
      faults = [],
      ...others
    } = options;
    noOthers(others);
    super(clock, whole("channelCount", channelCount, 1, MOST_CHANNELS) - 1, faults);
    this.channelCount = channelCount;
    this.resolutionBits = whole("resolutionBits", resolutionBits, 1, 31);
    this.referenceVolts = positive("referenceVolts", referenceVolts);
  }

  /** What an output is at now. */
  volts(channel = 0): number {
    return ((this.counts[channel] ?? 0) * this.referenceVolts) / 2 ** this.resolutionBits;
  }

  /** Calls `listener` at each write that reaches an output. */
  onChange(listener: (channel: number, volts: number) => void): Unsubscribe {
    return this.listeners.add(listener);
  }

  write(channel: number, count: number): Answer<void> {
    whole("count", count, 0, 2 ** this.resolutionBits - 1);
    return this.attempt(channel, (isStuck) => {
      if (isStuck) return;
      this.counts[channel] = count;
      remember(this.history, { timeUs: this.clock.nowUs(), channel, count });
      callModel("a listener to a DAC", () => this.listeners.tell(channel, this.volts(channel)));
    });
  }
}
