import { parseNumber } from "../../base/parse";
import { Status } from "../../base/status";
import { Text } from "../../base/text";
import { Page } from "./page";

const LONGEST_KEY = 64;
const LONGEST_NUMBER = 40;
/** How far `parseNumber` can be from the nearest float, in steps between floats. */
const PARSING_SLACK = 24;

export function isKey(key: string): bool {
  for (let index = 0; index < key.length; index++) {
    const code = key.charCodeAt(index);
    const isAlphanumeric = <u32>((code | 0x20) - 0x61) < 26 || <u32>(code - 0x30) < 10;
    if (!isAlphanumeric && code != 0x2e && code != 0x2d && code != 0x5f) return false;
  }
  return key.length > 0 && key.length <= LONGEST_KEY;
}

/** Lines of `key=value`. They are edited in place, so whatever else is there stays as it is. */
@final
export class SettingsText {
  readonly page: Page;
  private line: Text = new Text(LONGEST_KEY + LONGEST_NUMBER);
  private number: Text = new Text(LONGEST_NUMBER);

  constructor(capacityBytes: i32) {
    this.page = new Page(capacityBytes);
  }

  has(key: string): bool {
    return this.valueStart(key) >= 0;
  }

  get(key: string, fallback: f64): f64 {
    const start = this.valueStart(key);
    return start < 0 ? fallback : this.numberAt(start, fallback);
  }

  set(key: string, value: f64): Status {
    const page = this.page;
    const line = this.line.clear();
    let start = this.valueStart(key);
    let end = page.length;
    if (start >= 0) {
      end = this.valueEnd(start);
      line.number(value);
    } else {
      start = end;
      if (end > 0 && !page.has(end - 1, "\n")) line.add("\n");
      line.add(key).add("=").number(value).add("\n");
    }
    return page.replace(start, end, line.toString()) ? Status.Ok : Status.TooLarge;
  }

  /** Sets in `other` all that `set` has put here. */
  copyTo(other: SettingsText): Status {
    const page = this.page;
    for (let start = 0; start < page.length; start = page.find(start, "\n") + 1) {
      const equals = page.find(start, "=");
      const value = this.numberAt(equals + 1, 0);
      const status = other.set(this.slice(start, equals), value);
      if (status != Status.Ok) return status;
    }
    return Status.Ok;
  }

  /** The finite number that is all of a line from `start` on, but for blanks, quotes and a comment. */
  numberAt(start: i32, fallback: f64): f64 {
    const end = this.valueEnd(start);
    const quotes = <i32>(this.page.has(start, '"') && this.page.has(end - 1, '"'));
    const text = this.slice(start + quotes, end - quotes);
    const value = this.line.truncated ? NaN : parseNumber(text);
    if (isNaN(value)) return fallback;
    // What was saved must come back to the last bit: it is the neighbour that is spelled the same.
    for (let step = 0; step <= 2 * PARSING_SLACK; step++) {
      const distance = step & 1 ? -((step + 1) >> 1) : step >> 1;
      const neighbour = reinterpret<f64>(reinterpret<i64>(value) + distance);
      if (isFinite(neighbour) && this.number.clear().number(neighbour).toString() == text)
        return neighbour;
    }
    return isFinite(value) ? value : fallback;
  }

  private slice(start: i32, end: i32): string {
    const line = this.line.clear();
    while (start < end) line.character(this.page.bytes[start++]);
    return line.toString();
  }

  /** Where the value of the last line with this key begins, or -1. */
  private valueStart(key: string): i32 {
    const page = this.page;
    let found = -1;
    for (let start = 0; start < page.length; start = page.find(start, "\n") + 1) {
      const keyStart = this.skipBlanks(start);
      if (!page.has(keyStart, key)) continue;
      const equals = this.skipBlanks(keyStart + key.length);
      if (page.has(equals, "=")) found = this.skipBlanks(equals + 1);
    }
    return found;
  }

  private valueEnd(start: i32): i32 {
    const page = this.page;
    let end = min(page.find(start, "\n"), page.find(start, "#"));
    while (end > start && page.bytes[end - 1] <= 0x20) end--;
    return end;
  }

  private skipBlanks(start: i32): i32 {
    while (this.page.has(start, " ") || this.page.has(start, "\t")) start++;
    return start;
  }
}
