import type { ByteLine } from "./byte-line.js";

const SPACE = 0x20;
const DIGIT_ZERO = 0x30;
const FROM_DEVICE = 0x3c;
const FROM_HOST = 0x3e;
const TIME_MARK = 0x40;

/** Longer lines are rare, and left to the general parser. */
const CAPACITY_BYTES = 1024;

const NOT_HEX = -1;

/** The value of each pair of characters, read as one little-endian number. */
function makePairTable(): Int16Array {
  const table = new Int16Array(1 << 16).fill(NOT_HEX);
  const digits = [..."0123456789abcdefABCDEF"];
  for (const high of digits)
    for (const low of digits)
      table[high.charCodeAt(0) | (low.charCodeAt(0) << 8)] = parseInt(high + low, 16);
  return table;
}

let pairTable: Int16Array | undefined;

/**
 * The fast path: reads `@time < 05 00 01` with single spaces, straight from the input's bytes and
 * into one reused record. The general parser gives the same result for every line read here.
 */
export class PlainLineParser {
  private readonly buffer = new Uint8Array(CAPACITY_BYTES);
  /** One view for each length, since making a view costs as much as reading a line. */
  private readonly views = new Array<Uint8Array | null>(CAPACITY_BYTES + 1).fill(null);
  private readonly pairs = (pairTable ??= makePairTable());
  private text: Uint8Array = this.buffer;
  private textView: DataView = new DataView(this.buffer.buffer);
  private readonly result: ByteLine = {
    timeUs: null,
    fromHost: false,
    marked: false,
    label: "",
    bytes: this.buffer,
    notation: "spaced",
    line: 0,
    damage: null,
  };

  /** Returns null if the line is in any other form. */
  parse(text: Uint8Array, start: number, end: number, line: number): ByteLine | null {
    let at = start;
    let timeUs = 0;
    const timed = text[at] === TIME_MARK;
    if (timed) {
      for (at++; at < end; at++) {
        const digit = (text[at] as number) - DIGIT_ZERO;
        if (digit < 0 || digit > 9) break;
        timeUs = timeUs * 10 + digit;
      }
      if (at === start + 1 || timeUs > Number.MAX_SAFE_INTEGER || text[at++] !== SPACE) return null;
    }

    const fromHost = text[at] === FROM_HOST;
    const directed = fromHost || text[at] === FROM_DEVICE;
    if (directed) {
      if (text[at + 1] !== SPACE) return null;
      at += 2;
    }

    const length = this.readBytes(text, at, end);
    if (length === 0) return null;

    const result = this.result;
    result.timeUs = timed ? timeUs : null;
    result.fromHost = fromHost;
    result.marked = timed || directed;
    result.bytes = this.views[length] ??= this.buffer.subarray(0, length);
    result.line = line;
    return result;
  }

  /** Returns how many bytes were read, or 0 if they are under two or there is anything else before `end`. */
  private readBytes(text: Uint8Array, start: number, end: number): number {
    while (end > start && text[end - 1] === SPACE) end--;
    const length = ((end - start + 1) / 3) | 0;
    if (length * 3 !== end - start + 1 || length > CAPACITY_BYTES) return 0;
    if (length < 2) return 0;
    if (text !== this.text) {
      this.text = text;
      this.textView = new DataView(text.buffer, text.byteOffset, text.length);
    }

    const { buffer, pairs, textView } = this;
    // Any fault sets the sign, so that the loop needs no test.
    let faults = pairs[textView.getUint16(start, true)] as number;
    buffer[0] = faults;
    for (let index = 1, at = start + 1; index < length; index++, at += 3) {
      // The digit before, the space, and the pair.
      const word = textView.getInt32(at, true);
      const value = pairs[word >>> 16] as number;
      faults |= value | -(((word >> 8) & 0xff) ^ SPACE);
      buffer[index] = value;
    }
    return faults < 0 ? 0 : length;
  }
}
