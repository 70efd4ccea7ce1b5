import { callModel } from "../../board/model.js";
import { finite, flag, noOthers, positive, refuse, whole } from "../checks.js";
import type { SimulatedDac } from "./dac.js";

const LM35_VOLTS_PER_CELSIUS = 0.01;

/** What is wired to a channel of an ADC. A number is a constant voltage, and a function gives it now. */
export type AnalogSource =
  | number
  | (() => number)
  | { kind: "constant"; volts: number }
  | {
      kind: "sine";
      frequencyHz: number;
      amplitudeVolts: number;
      offsetVolts?: number;
      phaseDegrees?: number;
    }
  /** It stays at its end, unless it `repeats`. */
  | { kind: "ramp"; fromVolts: number; toVolts: number; durationUs: number; repeats?: boolean }
  /** With `peakCelsius`, it drifts evenly there and back in each `periodUs`, by default a minute. */
  | { kind: "lm35"; celsius: number; peakCelsius?: number; periodUs?: number }
  | { kind: "dac"; name: string; channel?: number };

/** The voltage at a time since the ADC was made. */
export type Signal = (ageUs: number) => number;

/** The DACs that an `AnalogSource` may name. */
export type NamedDacs = Readonly<Record<string, SimulatedDac>>;

type Source<Kind> = Omit<Extract<AnalogSource, { kind: Kind }>, "kind">;

function constant({ volts, ...others }: Source<"constant">, at: string): Signal {
  noOthers(others, at);
  finite(`${at}volts`, volts);
  return () => volts;
}

function sine(source: Source<"sine">, at: string): Signal {
  const { frequencyHz, amplitudeVolts, offsetVolts = 0, phaseDegrees = 0, ...others } = source;
  noOthers(others, at);
  positive(`${at}frequencyHz`, frequencyHz);
  finite(`${at}amplitudeVolts`, amplitudeVolts);
  finite(`${at}offsetVolts`, offsetVolts);
  finite(`${at}phaseDegrees`, phaseDegrees);
  return (ageUs) => {
    const turns = (frequencyHz * ageUs) / 1e6 + phaseDegrees / 360;
    return offsetVolts + amplitudeVolts * Math.sin(2 * Math.PI * turns);
  };
}

function ramp(source: Source<"ramp">, at: string): Signal {
  const { fromVolts, toVolts, durationUs, repeats = false, ...others } = source;
  noOthers(others, at);
  finite(`${at}fromVolts`, fromVolts);
  finite(`${at}toVolts`, toVolts);
  positive(`${at}durationUs`, durationUs);
  flag(`${at}repeats`, repeats);
  return (ageUs) => {
    const runUs = repeats ? ageUs % durationUs : Math.min(ageUs, durationUs);
    return fromVolts + ((toVolts - fromVolts) * runUs) / durationUs;
  };
}

function lm35(source: Source<"lm35">, at: string): Signal {
  const { celsius, peakCelsius = celsius, periodUs = 60e6, ...others } = source;
  noOthers(others, at);
  finite(`${at}celsius`, celsius);
  finite(`${at}peakCelsius`, peakCelsius);
  positive(`${at}periodUs`, periodUs);
  return (ageUs) => {
    const nearness = 1 - Math.abs((2 * (ageUs % periodUs)) / periodUs - 1);
    return (celsius + (peakCelsius - celsius) * nearness) * LM35_VOLTS_PER_CELSIUS;
  };
}

function output(
  { name, channel = 0, ...others }: Source<"dac">,
  at: string,
  dacs: NamedDacs,
): Signal {
  noOthers(others, at);
  const dac = Object.hasOwn(dacs, name) ? dacs[name] : undefined;
  if (dac === undefined) refuse(`${at}name`, "the name of a simulated DAC", name);
  whole(`${at}channel`, channel, 0, dac.channelCount - 1);
  return () => dac.volts(channel);
}

const SIGNALS = { constant, sine, ramp, lm35, dac: output };

/** `key` says where the source stands among the options. */
export function signalOf(source: AnalogSource, key: string, dacs: NamedDacs): Signal {
  if (typeof source === "function") {
    return () =>
      callModel(`the ADC's ${key}`, () => {
        const volts = source();
        if (Number.isFinite(volts)) return volts;
        throw new TypeError(`it gave ${volts} in place of a voltage`);
      });
  }
  if (typeof source !== "object" || source === null) {
    finite(key, source);
    return () => source;
  }
  const { kind, ...options } = source;
  if (!Object.hasOwn(SIGNALS, kind)) refuse(`${key}.kind`, Object.keys(SIGNALS).join(" or "), kind);
  return SIGNALS[kind](options as never, `${key}.`, dacs);
}
