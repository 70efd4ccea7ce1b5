export function hex(text: string): Uint8Array {
  return Uint8Array.from(text.split(/\s+/).filter(Boolean), (byte) => parseInt(byte, 16));
}

export function toHex(bytes: ArrayLike<number>): string {
  return Array.from(bytes, (byte) => byte.toString(16).toUpperCase().padStart(2, "0")).join(" ");
}

/** A cargo under its SHTP header. */
export function transfer(channel: number, sequence: number, cargo: string | number[]): Uint8Array {
  const bytes = typeof cargo === "string" ? hex(cargo) : cargo;
  const length = bytes.length + 4;
  return Uint8Array.of(length, length >> 8, channel, sequence, ...bytes);
}

export function uartFrame(data: Uint8Array): Uint8Array {
  const escaped = [...data].flatMap((byte) =>
    byte === 0x7e || byte === 0x7d ? [0x7d, byte ^ 0x20] : [byte],
  );
  return Uint8Array.of(0x7e, 0x01, ...escaped, 0x7e);
}

export function rvcFrame(index: number): Uint8Array {
  const fields = [index & 0xff, ...hex("28 23 18 FC 00 00 00 00 00 00 E8 03 00 00 00")];
  return Uint8Array.of(
    0xaa,
    0xaa,
    ...fields,
    fields.reduce((sum, byte) => sum + byte),
  );
}

export const int32 = (value: number): number[] =>
  [0, 8, 16, 24].map((shift) => (value >> shift) & 0xff);

/** The hub's word that a sensor runs at this period. */
export function featureState(reportId: number, periodUs: number): number[] {
  return [0xfc, reportId, 0, 0, 0, ...int32(periodUs), ...int32(0), ...int32(0)];
}

export const CONTROL_NOTICE = "14 00 02 00 F1 00 84 00 00 00 01 00 00 00 00 00 00 00 00 00";
export const EXECUTABLE_NOTICE = "05 00 01 00 01";
