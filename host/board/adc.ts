import type { Answer } from "./answer.js";

/** The resolution and the reference voltage of an `Adc`. */
export interface AdcSettings {
  /** From 1 to 31. */
  resolutionBits: number;
  /** A count stands for `referenceVolts / 2 ** resolutionBits`. */
  referenceVolts: number;
}

/** An analog-to-digital converter. Sequences, timing, oversampling and the like are the core's. */
export interface Adc extends Readonly<AdcSettings> {
  readonly channelCount: number;
  /**
   * Changes both properties or throws, at once, so that start-up code too hears of a refusal.
   * Without it, any settings but the present ones are refused.
   */
  configure?(settings: AdcSettings): void;
  /** Converts a channel once, and returns the count. */
  convert(channel: number): Answer<number>;
}
