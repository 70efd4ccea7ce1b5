// Strings are UTF-16, and terminals and files are UTF-8. These convert a character at a time.

import { Text } from "./text";

export const INCOMPLETE = -1;
const REPLACEMENT = 0xfffd;

/** Puts the bytes of a code point in one word, the first byte lowest. None of them is 0, unless it is. */
export function encodeUtf8(code: i32): u32 {
  if (code < 0x80) return code;
  const last = 0x80 | (code & 0x3f);
  if (code < 0x800) return 0xc0 | (code >> 6) | (last << 8);
  const middle = 0x80 | ((code >> 6) & 0x3f);
  if (code < 0x10000) return 0xe0 | (code >> 12) | (middle << 8) | (last << 16);
  return (
    0xf0 | (code >> 18) | ((0x80 | ((code >> 12) & 0x3f)) << 8) | (middle << 16) | (last << 24)
  );
}

/** The code point at `index`, which takes two places if it is above 0xffff. */
export function codePointAt(text: string, index: i32): i32 {
  const code = text.codePointAt(index);
  return (code & ~0x7ff) == 0xd800 ? REPLACEMENT : code;
}

/** Gives each byte of a code point to `sink.put`. */
export function putCodePoint<Sink>(sink: Sink, code: i32): void {
  for (let bytes = encodeUtf8(code); bytes != 0; bytes >>>= 8) sink.put(bytes & 0xff);
}

/** The same for a string. */
export function putUtf8<Sink>(sink: Sink, text: string): void {
  for (let index = 0; index < text.length; index++) {
    const code = codePointAt(text, index);
    if (code > 0xffff) index++;
    putCodePoint<Sink>(sink, code);
  }
}


@final
export class Utf8Decoder {
  private code: i32 = 0;
  private missingBytes: i32 = 0;

  /** Returns the code point that `byte` completes, or `INCOMPLETE`. */
  accept(byte: i32): i32 {
    if ((byte & 0xc0) == 0x80) {
      if (this.missingBytes == 0) return REPLACEMENT;
      this.code = (this.code << 6) | (byte & 0x3f);
      if (--this.missingBytes > 0) return INCOMPLETE;
      return this.code < 0x80 || this.code > 0x10ffff ? REPLACEMENT : this.code;
    }
    this.missingBytes = byte < 0x80 ? 0 : byte < 0xe0 ? 1 : byte < 0xf0 ? 2 : 3;
    this.code = byte & (0x3f >> this.missingBytes);
    return this.missingBytes == 0 ? byte : INCOMPLETE;
  }

  /** Adds the bytes from `at` to `end`, which are a whole string, to `into`. */
  decode(at: usize, end: usize, into: Text): Text {
    for (this.missingBytes = 0; at < end; at++) {
      const code = this.accept(load<u8>(at));
      if (code != INCOMPLETE) into.codePoint(code);
    }
    return into;
  }
}
