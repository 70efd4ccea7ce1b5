// WASI reaches a file only from one of the folders that the runtime has opened beforehand.

import { reserveBytes } from "../../base/bytes";
import { putUtf8 } from "../../base/utf8";
import { describePreopen, Errno, FOLLOW_LINKS, getPreopenName, openPath } from "./imports";
import { refuse } from "./refusal";
import { RESULT } from "./system";

const FIRST_PREOPEN = 3;
const CAPACITY = 768;
const LONGEST_BYTES = CAPACITY / 2 + CAPACITY / 4 + 4;
const SLASH = 0x2f;
const DOT = 0x2e;

export enum Right {
  Read = 0x2,
  /** With the right to tell the position, which WAMR wants for a seek. */
  Seek = 0x24,
  Sync = 0x10,
  Write = 0x40,
  List = 0x4000,
  SetSize = 0x400000,
  Poll = 0x8000000,
}

export enum Opening {
  Existing = 0,
  Create = 1,
  Folder = 2,
}

/** A path in UTF-8, from a preopened folder. */
@final
export class Path {
  folder: i32 = -1;
  at: usize = reserveBytes(CAPACITY);
  count: i32 = 0;

  /** Returns false if there is no room for all of it. */
  add(text: string): bool {
    putUtf8<Path>(this, text);
    return this.count < LONGEST_BYTES;
  }

  put(byte: i32): void {
    if (this.count < LONGEST_BYTES) store<u8>(this.at + this.count++, byte);
  }

  /** Finds the deepest preopened folder that holds `text`. It is a fault if none does. */
  locate(text: string): Path {
    if (!this.add(text)) refuse("the path", text, " is too long");
    let skipped = 0;
    for (let folder = FIRST_PREOPEN; describePreopen(folder, RESULT) == Errno.None; folder++) {
      const shared = this.sharedBytes(folder, load<i32>(RESULT, 4));
      if (shared < skipped) continue;
      skipped = shared;
      this.folder = folder;
    }
    if (this.folder < 0) refuse("the runtime has opened no folder that holds", text, ": use --dir");
    while (skipped < this.count && load<u8>(this.at + skipped) == SLASH) skipped++;
    memory.copy(this.at, this.at + skipped, (this.count -= skipped));
    if (this.count == 0) store<u8>(this.at + this.count++, DOT);
    return this;
  }

  /** Returns the file, or an `Errno` made negative. */
  open(opening: Opening, rights: i32, flags: i32): i32 {
    const error = openPath(
      this.folder,
      FOLLOW_LINKS,
      this.at,
      this.count,
      opening,
      rights,
      0,
      flags,
      RESULT,
    );
    return error == Errno.None ? load<i32>(RESULT) : -error;
  }

  /** How much of the path a folder's name accounts for, or -1 if it lies elsewhere. */
  private sharedBytes(folder: i32, count: i32): i32 {
    const name = this.at + this.count;
    if (count > CAPACITY - this.count || getPreopenName(folder, name, count)) return -1;
    const isAbsolute = load<u8>(this.at) == SLASH;
    if (count == 1 && load<u8>(name) == DOT) return isAbsolute ? -1 : 0;
    while (count > 0 && (load<u8>(name + count - 1) == SLASH || load<u8>(name + count - 1) == 0))
      count--;
    if (count > this.count || memory.compare(name, this.at, count)) return -1;
    return count == this.count || load<u8>(this.at + count) == SLASH ? count : -1;
  }
}

export function isForbidden(error: Errno): bool {
  return error == Errno.Access || error == Errno.Permission || error == Errno.NotCapable;
}

export function refusePath(text: string, error: Errno): void {
  const cause =
    error == Errno.NoEntry
      ? ": it does not exist"
      : isForbidden(error)
        ? ": permission denied"
        : "";
  refuse("cannot open", text, cause, error);
}
