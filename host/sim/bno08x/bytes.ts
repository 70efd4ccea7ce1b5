// Little-endian fields, for building the messages that are too rare for speed to matter.

export const u16 = (value: number): number[] => [value & 0xff, (value >> 8) & 0xff];
export const u32 = (value: number): number[] => [...u16(value), ...u16(value >>> 16)];

export function text(value: string): number[] {
  return Array.from(value, (character) => character.charCodeAt(0));
}

/** `bytes`, followed by zeros up to `length`. */
export function padded(bytes: readonly number[], length: number): number[] {
  return Array.from({ length }, (_, index) => bytes[index] ?? 0);
}

export function viewOf(bytes: Uint8Array): DataView {
  return new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
}

/** The nearest value that a signed 16-bit field can hold. */
export function saturate16(value: number): number {
  return value >= 32767 ? 32767 : value <= -32768 ? -32768 : ((value + 32768.5) | 0) - 32768;
}
