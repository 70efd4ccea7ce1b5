// The firmware's outputs, as the numbers that a plant reads.

import type { PwmSettings, Unsubscribe } from "../../board/board.js";
import { SimulatedDac } from "../analog/dac.js";
import { SimulatedPwm } from "../analog/pwm.js";
import { refuse, whole } from "../checks.js";

/**
 * A PWM output reads as the part of the time for which it is high, and as 0 while it is disabled.
 * A DAC reads in volts, on channel 0 unless another is given. A pin reads as 0 or 1.
 */
export type PlantInput =
  | SimulatedPwm
  | SimulatedDac
  | { dac: SimulatedDac; channel: number }
  | { read(): boolean; watch(onEdge: (high: boolean) => void): Unsubscribe };

function timeHigh({ isEnabled, isInverted, duty }: PwmSettings): number {
  return !isEnabled ? 0 : isInverted ? 1 - duty : duty;
}

/** Gives `onValue` the present value, and then each new one. `key` names the input in an error. */
export function followInput(
  key: string,
  input: PlantInput,
  onValue: (value: number) => void,
): Unsubscribe {
  if (input instanceof SimulatedDac) return followInput(key, { dac: input, channel: 0 }, onValue);
  if (input instanceof SimulatedPwm) {
    onValue(timeHigh(input.settings));
    return input.onChange((settings) => onValue(timeHigh(settings)));
  }
  const parts = Object(input) as typeof input;
  if ("dac" in parts && parts.dac instanceof SimulatedDac) {
    const { dac, channel } = parts;
    onValue(dac.volts(whole(`${key}.channel`, channel, 0, dac.channelCount - 1)));
    return dac.onChange(() => onValue(dac.volts(channel)));
  }
  if (!("watch" in parts))
    return refuse(key, "a simulated PWM output, DAC or pin", input?.constructor?.name);
  onValue(Number(parts.read()));
  return parts.watch((high) => onValue(Number(high)));
}
