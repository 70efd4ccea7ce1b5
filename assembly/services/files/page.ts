import { addressOf } from "../../base/bytes";
import { Status } from "../../base/status";
import { putCodePoint } from "../../base/utf8";
import { Storage } from "../../hal/storage";

/** Some bytes of a file, on their way to or from storage. Strings given to it are ASCII. */
@final
export class Page {
  readonly bytes: StaticArray<u8>;
  length: i32 = 0;

  constructor(readonly capacity: i32) {
    this.bytes = new StaticArray<u8>(capacity);
  }

  clear(): Page {
    this.length = 0;
    return this;
  }

  add(text: string): Page {
    for (let index = 0; index < text.length; index++)
      this.bytes[this.length++] = <u8>text.charCodeAt(index);
    return this;
  }

  addCodePoint(code: i32): void {
    putCodePoint<Page>(this, code);
  }

  put(byte: i32): void {
    this.bytes[this.length++] = <u8>byte;
  }

  /** Puts `text` in the place of the bytes from `start` to `end`. Returns false if it does not fit. */
  replace(start: i32, end: i32, text: string): bool {
    const length = this.length + text.length - (end - start);
    if (length > this.capacity) return false;
    const base = addressOf(this.bytes);
    memory.copy(base + start + text.length, base + end, this.length - end);
    this.length = start;
    this.add(text).length = length;
    return true;
  }

  /** How many of the first characters of `text` stand at `start`. */
  matchLength(start: i32, text: string): i32 {
    if (start < 0) return 0;
    const most = min(text.length, this.length - start);
    let count = 0;
    while (count < most && <i32>this.bytes[start + count] == text.charCodeAt(count)) count++;
    return count;
  }

  has(start: i32, text: string): bool {
    return this.matchLength(start, text) == text.length;
  }

  /** Where `text` first stands from `start` on, or else the length. */
  find(start: i32, text: string): i32 {
    while (start < this.length && !this.has(start, text)) start++;
    return min(start, this.length);
  }

  /** Reads as much as fits of what lies between `offset` and the end of a file of `sizeBytes`. */
  read(storage: Storage, name: string, offset: i64, sizeBytes: i64): Status {
    this.length = <i32>min<i64>(sizeBytes - offset, this.capacity);
    return storage.read(name, offset, this.bytes, this.length);
  }

  write(storage: Storage, name: string, offset: i64): Status {
    return storage.write(name, offset, this.bytes, this.length);
  }
}
