// Reads and replaces the sections of a finished module.

export enum Section {
  Custom = 0,
  Import = 2,
  Memory = 5,
  Global = 6,
  Export = 7,
  Code = 10,
  Data = 11,
  DataCount = 12,
}

const HEADER_BYTES = 8;

/** Always valid as a signed number too, which costs a byte now and then. */
export function encodeNumber(value: number): number[] {
  return value < 0x40 ? [value] : [(value & 0x7f) | 0x80, ...encodeNumber(value >>> 7)];
}

/** Reads numbers that are not negative, and bytes. */
export class Cursor {
  constructor(
    private readonly bytes: Uint8Array,
    public at = 0,
  ) {}

  number(): number {
    const byte = this.bytes[this.at++] ?? 0;
    return byte < 0x80 ? byte : (byte & 0x7f) + 0x80 * this.number();
  }

  take(count: number): Uint8Array {
    return this.bytes.subarray(this.at, (this.at += count));
  }
}

function locate(
  wasm: Uint8Array,
  section: Section,
): { start: number; end: number; contents: Uint8Array } | undefined {
  for (const cursor = new Cursor(wasm, HEADER_BYTES); cursor.at < wasm.length;) {
    const start = cursor.at;
    const id: Section = cursor.number();
    const contents = cursor.take(cursor.number());
    if (id === section) return { start, end: cursor.at, contents };
  }
  return undefined;
}

export function readSection(wasm: Uint8Array, section: Section): Cursor {
  return new Cursor(locate(wasm, section)?.contents ?? new Uint8Array(0));
}

function joined(...parts: ArrayLike<number>[]): Uint8Array {
  const whole = new Uint8Array(parts.reduce((sum, { length }) => sum + length, 0));
  parts.reduce((start, part) => (whole.set(part, start), start + part.length), 0);
  return whole;
}

export function encodeText(text: string): Uint8Array {
  const bytes = new TextEncoder().encode(text);
  return joined(encodeNumber(bytes.length), bytes);
}

/** A module that has no such section stays as it is. */
export function withSection(
  wasm: Uint8Array,
  section: Section,
  contents: ArrayLike<number>,
): Uint8Array {
  const old = locate(wasm, section);
  if (old === undefined) return wasm;
  const header = [section, ...encodeNumber(contents.length)];
  return joined(wasm.subarray(0, old.start), header, contents, wasm.subarray(old.end));
}

/** For a section that is a count and so many entries. */
export function withEntries(
  wasm: Uint8Array,
  section: Section,
  entries: ArrayLike<number>[],
): Uint8Array {
  const old = readSection(wasm, section);
  const count = encodeNumber(old.number() + entries.length);
  return withSection(wasm, section, joined(count, old.take(Infinity), ...entries));
}

/** It goes at the end, so every offset stays as it is. */
export function withCustomSection(wasm: Uint8Array, name: string, text: string): Uint8Array {
  const contents = joined(encodeText(name), encodeText(text));
  return joined(wasm, [Section.Custom, ...encodeNumber(contents.length)], contents);
}

/** Offsets in the module. */
export interface Code {
  start: number;
  /** Each function's locals and instructions. */
  bodies: { start: number; end: number }[];
}

export function codeOf(wasm: Uint8Array): Code {
  const { end = 0, contents = [] } = locate(wasm, Section.Code) ?? {};
  const start = end - contents.length;
  const cursor = new Cursor(wasm, start);
  const bodies = Array.from({ length: end === 0 ? 0 : cursor.number() }, () => {
    const sizeBytes = cursor.number();
    return { start: cursor.at, end: (cursor.at += sizeBytes) };
  });
  return { start, bodies };
}
