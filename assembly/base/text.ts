import { OBJECT, TOTAL_OVERHEAD } from "rt/common";
import { dtoa_buffered } from "util/number";

const MAXIMUM_DECIMALS = 9;
/** Beyond this a scaled number no longer fits 64 bits. */
const LARGEST_FIXED: f64 = 9e18;
const numberScratch = memory.data(64);

/**
 * Builds a string without allocating: `text.clear().add("t=").integer(now())`. Whatever does not
 * fit is left out, and `truncated` says so. Give each task its own.
 *
 * @example
 * ```ts
 * const line = new Text();
 * spawn("report", 1, (): void => {
 *   print(line.clear().add("t=").integer(now()).add(" volts=").fixed(3.3, 2));
 * });
 * ```
 */
@final
export class Text {
  /** Whether anything was left out since the last `clear`. */
  truncated: bool = false;
  private used: i32 = 0;
  private storage: usize;

  /** `capacity` is in UTF-16 code units. */
  constructor(readonly capacity: i32 = 120) {
    this.storage = __new((<usize>capacity) << 1, idof<string>());
  }

  get length(): i32 {
    return this.used;
  }

  clear(): Text {
    this.used = 0;
    this.truncated = false;
    return this;
  }

  /** Adds one UTF-16 code unit. */
  character(code: i32): Text {
    if (this.used < this.capacity) store<u16>(this.storage + (this.used++ << 1), code);
    else this.truncated = true;
    return this;
  }

  /** As `character`, for any Unicode code point. */
  codePoint(code: i32): Text {
    if (code <= 0xffff) return this.character(code);
    return this.character(0xd7c0 + (code >> 10)).character(0xdc00 | (code & 0x3ff));
  }

  add(text: string): Text {
    for (let index = 0, end = text.length; index < end; index++) {
      this.character(load<u16>(changetype<usize>(text) + (index << 1)));
    }
    return this;
  }

  /** A whole number, right-aligned in `width` places. */
  integer(value: i64, width: i32 = 0): Text {
    return this.digits(value < 0, <u64>abs(value), 10, 1, 0, width);
  }

  /** Lower-case hexadecimal with no prefix, padded with zeros to `digits`. */
  hex(value: u64, digits: i32 = 2): Text {
    return this.digits(false, value, 16, min(digits, 16), 0, 0);
  }

  /** A number rounded to at most nine decimals, right-aligned in `width` places. */
  fixed(value: f64, decimals: i32, width: i32 = 0): Text {
    if (isNaN(value)) return this.spaces(width - 3).add("NaN");
    decimals = min(max(decimals, 0), MAXIMUM_DECIMALS);
    let scaled = abs(value);
    for (let place = 0; place < decimals; place++) scaled *= 10;
    if (scaled > LARGEST_FIXED) return this.spaces(width - 4).add(value < 0 ? "-big" : "+big");
    const magnitude = <u64>(scaled + 0.5);
    return this.digits(value < 0 && magnitude != 0, magnitude, 10, decimals + 1, decimals, width);
  }

  /** A number with enough digits to be read back exactly. */
  number(value: f64): Text {
    if (value == trunc(value) && abs(value) < 1e15) return this.integer(<i64>value);
    const count = dtoa_buffered(numberScratch, value);
    for (let index: u32 = 0; index < count; index++) {
      this.character(load<u16>(numberScratch + (index << 1)));
    }
    return this;
  }

  /** Adds spaces until the text is `column` long. */
  padTo(column: i32): Text {
    return this.spaces(column - this.used);
  }

  /** The text so far. It is a view, not a copy: it changes when this object does. */
  toString(): string {
    changetype<OBJECT>(this.storage - TOTAL_OVERHEAD).rtSize = this.used << 1;
    return changetype<string>(this.storage);
  }

  private spaces(count: i32): Text {
    for (; count > 0; count--) this.character(0x20);
    return this;
  }

  private digits(
    negative: bool,
    magnitude: u64,
    radix: u64,
    fewestDigits: i32,
    decimals: i32,
    width: i32,
  ): Text {
    let count = 0;
    do {
      const digit = <i32>(magnitude % radix);
      store<u8>(numberScratch + count++, digit + (digit < 10 ? 0x30 : 0x57));
      magnitude /= radix;
    } while (magnitude != 0 || count < fewestDigits);
    this.spaces(width - count - <i32>negative - <i32>(decimals > 0));
    if (negative) this.character(0x2d);
    while (count > 0) {
      if (count == decimals) this.character(0x2e);
      this.character(load<u8>(numberScratch + --count));
    }
    return this;
  }
}
