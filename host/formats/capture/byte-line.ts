/** How the bytes of a line are written. */
export type Notation =
  | "single" // 7e
  | "spaced" // 05 00 01
  | "punctuated" // 05,00,01 or 05:00:01 or 05-00-01
  | "unpadded" // 5 0 1
  | "numbers" // 5,0,1 with no hex letter, which may well be decimal
  | "decimal" // 23 0 3 0 251, once that is certain
  | "prefixed" // 0x05, 0x0, 0x01
  | "packed" // 050001
  | "grouped" // 0500 0100
  | "literal"; // b'\x05\x00\x01'

/** What the text before the bytes says about them. */
export interface Lead {
  timeUs: number | null;
  fromHost: boolean;
  /** The line has the marks of capture text, so it needs no further proof of being traffic. */
  marked: boolean;
  /** The same for all lines from one print statement. */
  label: string;
}

/** Bytes found on a line, which may yet prove to be other output. */
export interface ByteLine extends Lead {
  /** On a damaged line, those that could be read. Valid only until the next line is read. */
  bytes: Uint8Array;
  notation: Notation;
  line: number;
  /** What is wrong with the line, should it be traffic. */
  damage: string | null;
}

export const ODD_DIGIT = "a byte has one hex digit instead of two";

export function notHexByte(text: string): string {
  const word = /^[^\s,]{0,20}/.exec(text)?.[0] ?? "";
  return `"${word}" is not a hex byte`;
}
