import type { Answer } from "./answer.js";

/** The whole state of a PWM output. */
export interface PwmSettings {
  frequencyHz: number;
  /** The part of each period, from 0 to 1, in which the output is high or, if inverted, low. */
  duty: number;
  isInverted: boolean;
  isEnabled: boolean;
}

/** One pulse-width modulated output. */
export interface Pwm {
  /** Takes on all the settings, or fails and keeps those that it had. */
  apply(settings: PwmSettings): Answer<void>;
  /** As `apply`, for the safe duty at the end of a run: the output keeps it even when closed. */
  leave?(settings: PwmSettings): Answer<void>;
}
