import { output } from "../io/console.js";
import { digitCount, POWERS_OF_TEN, writeDigits, writeNumber } from "./digits.js";

/** More than any number takes that is spelt here. */
const NUMBER_BYTES = 32;
/** Less than this is cheaper to add to other output than to write by itself. */
const LEAST_WRITE_BYTES = 8192;

const [SPACE, MINUS, POINT, FIRST_NON_ASCII] = [0x20, 0x2d, 0x2e, 0x80];

/** Text that comes again and again, ready to be copied eight bytes at a time. */
export class Phrase {
  /** Only ever copied. Eight bytes of UTF-8 are never a NaN, whose bits a copy might change. */
  readonly words: Float64Array;
  readonly lengthBytes: number;

  constructor(text: string) {
    this.lengthBytes = Buffer.byteLength(text);
    const bytes = Buffer.alloc(this.lengthBytes + 7, " ");
    bytes.write(text);
    const wordAt = (_: unknown, index: number) => bytes.readDoubleLE(8 * index);
    this.words = Float64Array.from({ length: bytes.length >> 3 }, wordAt);
  }
}

/** Gathers text as UTF-8, without making a string of each part. */
export class TextBuffer {
  private bytes = Buffer.alloc(256);
  private view = new DataView(this.bytes.buffer);
  private capacity = this.bytes.length;
  private length = 0;

  /** Returns the text, and empties the buffer. */
  take(): string {
    const text = this.bytes.toString("utf8", 0, this.length);
    this.length = 0;
    return text;
  }

  /** Moves the text to standard output. It must hold nothing that steers a terminal. */
  print(): void {
    if (this.length < LEAST_WRITE_BYTES) return output.writeRaw(this.take());
    output.writeBytes(this.bytes.subarray(0, this.length));
    this.length = 0;
    // A reader that is behind still needs these bytes.
    if (output.backlogBytes > 0) this.moveTo(this.capacity);
  }

  add(text: string): this {
    this.makeRoom(3 * text.length);
    const { bytes, length: start } = this;
    for (let index = 0; index < text.length; index++) {
      const code = text.charCodeAt(index);
      if (code >= FIRST_NON_ASCII) return this.endAt(start + bytes.write(text, start));
      bytes[start + index] = code;
    }
    return this.endAt(start + text.length);
  }

  phrase({ words, lengthBytes }: Phrase): this {
    this.makeRoom(lengthBytes + 8);
    const { view, length: start } = this;
    for (let index = 0; index < words.length; index++)
      view.setFloat64(start + 8 * index, words[index] as number, true);
    return this.endAt(start + lengthBytes);
  }

  /** Adds spaces, if `count` is above 0. */
  pad(count: number): this {
    this.makeRoom(count);
    for (let index = 0; index < count; index++) this.bytes[this.length++] = SPACE;
    return this;
  }

  /** Adds what `String(value)` gives. */
  number(value: number): this {
    this.makeRoom(NUMBER_BYTES);
    const end = writeNumber(this.view, this.length, value);
    return end < 0 ? this.add(String(value)) : this.endAt(end);
  }

  /** Adds what `value.toFixed(places).padStart(width)` gives, for 1 to 9 places. */
  fixed(value: number, places: number, width: number): this {
    const scale = POWERS_OF_TEN[places] as number;
    const scaled = Math.abs(value) * scale;
    const rounded = Math.round(scaled);
    // What looks like a tie may have been rounded to it from either side.
    if (!(rounded < Math.min(scale * 1e9, 2 ** 51)) || rounded - scaled === 0.5)
      return this.add(value.toFixed(places).padStart(width));
    const whole = Math.floor(rounded / scale);
    const count = digitCount(whole);
    this.pad(width - places - 1 - count - (value < 0 ? 1 : 0));
    this.makeRoom(NUMBER_BYTES);
    const { bytes, view } = this;
    if (value < 0) bytes[this.length++] = MINUS;
    const pointAt = writeDigits(view, this.length, whole | 0, count);
    bytes[pointAt] = POINT;
    return this.endAt(writeDigits(view, pointAt + 1, (rounded - whole * scale) | 0, places));
  }

  private endAt(length: number): this {
    this.length = length;
    return this;
  }

  private makeRoom(count: number): void {
    if (this.length + count > this.capacity) this.moveTo(2 * (this.length + count));
  }

  private moveTo(capacity: number): void {
    const bytes = Buffer.alloc(capacity);
    this.bytes.copy(bytes, 0, 0, this.length);
    this.bytes = bytes;
    this.view = new DataView(bytes.buffer);
    this.capacity = capacity;
  }
}
