// Readers of option values. Each mistake names the value and gives an example.

import { InvalidArgumentError } from "commander";
import { messageOf } from "../../host/errors.js";
import { mountingSetting } from "../../host/imu/mounting.js";

/** The command was called wrongly: exit status 2. */
export class UsageError extends Error {}

const UNITS_US: Record<string, number> = {
  us: 1,
  µs: 1,
  ms: 1e3,
  s: 1e6,
  m: 6e7,
  min: 6e7,
  h: 3.6e9,
  d: 8.64e10,
};
const UNITS_BYTES: Record<string, number> = { "": 1, k: 2 ** 10, m: 2 ** 20 };
const LARGEST_MEMORY_BYTES = 2 ** 30;

export function parseDuration(text: string): number {
  const parts = [...text.toLowerCase().matchAll(/(\d+\.?\d*|\.\d+)(us|µs|ms|min|s|m|h|d)/gy)];
  if (text === "0") return 0;
  if (parts.length === 0 || parts.map(([whole]) => whole).join("").length !== text.length) {
    throw new InvalidArgumentError("Write a duration with its unit, such as 250ms, 2s or 1h.");
  }
  return Math.round(
    parts.reduce((sum, [, count, unit]) => sum + Number(count) * (UNITS_US[unit ?? ""] ?? 0), 0),
  );
}

export function parseSize(text: string): number {
  const [, count, unit = ""] = /^(\d+)([km]?)(?:i?b)?$/.exec(text.toLowerCase()) ?? [];
  const sizeBytes = Number(count) * (UNITS_BYTES[unit] ?? NaN);
  if (sizeBytes > 0 && sizeBytes <= LARGEST_MEMORY_BYTES) return sizeBytes;
  throw new InvalidArgumentError("Write a size up to 1024M, such as 65536, 128K or 2M.");
}

export function parseRate(text: string): number {
  const rateHz = Number(text.replace(/hz$/i, ""));
  if (rateHz >= 0.001 && rateHz <= 1e6) return rateHz;
  throw new InvalidArgumentError("Write a rate in hertz, from 0.001 to 1000000, such as 100.");
}

export function parseSampleRate(text: string): number {
  const [, count, prefix = ""] = /^([\d.e]+) ?([kmg]?)(?:hz)?$/.exec(text.toLowerCase()) ?? [];
  const rateHz = Number(count) * 1000 ** (prefix === "" ? 0 : "kmg".indexOf(prefix) + 1);
  if (rateHz > 0 && Number.isFinite(rateHz)) return rateHz;
  throw new InvalidArgumentError("Write the analyser's rate in hertz, such as 24M or 500k.");
}

export function parseRange(text: string): number {
  if (Number(text) > 0 && Number.isFinite(Number(text))) return Number(text);
  throw new InvalidArgumentError("Write a number above 0, in SI units.");
}

export function parseNoise(text: string): number {
  if (text.trim() !== "" && Number(text) >= 0 && Number.isFinite(Number(text))) return Number(text);
  throw new InvalidArgumentError("Write a number from 0 up, in SI units.");
}

export function parseCount(text: string): number {
  if (/^\d+$/.test(text) && Number(text) > 0) return Number(text);
  throw new InvalidArgumentError("Write a whole number above 0.");
}

export function parseSeed(text: string): number {
  if (/^\d+$/.test(text) && Number(text) < 2 ** 31) return Number(text);
  throw new InvalidArgumentError("Write a whole number from 0 to 2147483647.");
}

export function parsePort(text: string): number {
  if (/^\d+$/.test(text) && Number(text) <= 65535) return Number(text);
  throw new InvalidArgumentError("Write a port from 0 to 65535.");
}

export function parseAddress(text: string): number {
  if (/^(0x[\da-f]+|\d+)$/i.test(text) && Number(text) <= 0x7f) return Number(text);
  throw new InvalidArgumentError("Write a 7-bit address, such as 0x4a.");
}

export function parseId(text: string): number {
  if (/^(0x[\da-f]+|\d+)$/i.test(text) && Number(text) <= 0xff) return Number(text);
  throw new InvalidArgumentError("Write one byte, such as 0x71.");
}

export function parseMounting(text: string): string {
  try {
    return mountingSetting(text);
  } catch (error) {
    throw new InvalidArgumentError(messageOf(error));
  }
}

export function parseSetting(text: string): [name: string, value: string] {
  const [, name, value] = /^([^=]+)=(.*)$/s.exec(text) ?? [];
  if (name !== undefined && value !== undefined) return [name, value];
  throw new InvalidArgumentError("Write NAME=VALUE.");
}

export const FAULTS = ["reset", "stall", "bitflip", "nak", "unplug", "replug"] as const;

export interface Fault {
  kind: (typeof FAULTS)[number];
  timeUs: number;
}

export function parseFault(text: string): Fault {
  const [name, time, ...rest] = text.split("@");
  const kind = FAULTS.find((fault) => fault === name);
  if (kind !== undefined && time !== undefined && rest.length === 0)
    return { kind, timeUs: parseDuration(time) };
  throw new InvalidArgumentError(
    `Write KIND@TIME, such as reset@2s. The kinds are ${FAULTS.join(", ")}.`,
  );
}

/** Lets an option be given more than once. */
export function repeatable<T>(parse: (text: string) => T): (text: string, earlier?: T[]) => T[] {
  return (text, earlier = []) => [...earlier, parse(text)];
}
