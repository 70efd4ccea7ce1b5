// Settings for the C host, which takes each as a text and a number, so that it need parse nothing.

import { cNumber, cString } from "./spelling.js";

export type Settings = Record<string, string | number | boolean>;

/** Three letters and the version of the sector's layout. */
export const SETTINGS_MARK = "TWS\x01";
/** As in host/c/stm32f405/memory.ld. */
export const SETTINGS_ADDRESS = 0x080e_0000;
const SECTOR_BYTES = 128 * 1024;
const HEADER_BYTES = 8;
const ENTRY_BYTES = 16;

function numberOf(value: Settings[string]): number {
  return value === "true" ? 1 : value === "false" ? 0 : value === "" ? NaN : Number(value);
}

/** The rows of an array of `tickwork_setting`. */
export function settingsSource(settings: Settings): string[] {
  return Object.entries(settings).map(
    ([name, value]) =>
      `{${cString(name)}, ${cString(String(value))}, ${cNumber(numberOf(value))}},`,
  );
}

/** The mark, a count, and that array as it lies in an STM32's flash, with its texts after it. */
export function settingsSector(settings: Settings): Uint8Array {
  const entries = Object.entries(settings);
  const sector = Buffer.alloc(SECTOR_BYTES);
  let end = HEADER_BYTES + ENTRY_BYTES * entries.length;
  const addressOf = (text: string): number => {
    const start = end;
    end += Buffer.byteLength(text) + 1;
    if (end > SECTOR_BYTES) throw new Error("the settings do not fit in 128 KB of flash");
    sector.write(text, start);
    return SETTINGS_ADDRESS + start;
  };
  sector.write(SETTINGS_MARK);
  sector.writeUInt32LE(entries.length, SETTINGS_MARK.length);
  entries.forEach(([name, value], index) => {
    const at = HEADER_BYTES + ENTRY_BYTES * index;
    sector.writeUInt32LE(addressOf(name), at);
    sector.writeUInt32LE(addressOf(String(value)), at + 4);
    sector.writeDoubleLE(numberOf(value), at + 8);
  });
  return sector.subarray(0, end);
}
