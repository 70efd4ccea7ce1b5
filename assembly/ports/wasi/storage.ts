// Storage in a folder. Each change is synchronised, and every task waits while the medium is busy.

import { reserveBytes } from "../../base/bytes";
import { Status } from "../../base/status";
import { Text } from "../../base/text";
import { Utf8Decoder } from "../../base/utf8";
import { FileInfo, LONGEST_FILE_NAME, Storage } from "../../hal/storage";
import { yieldIfDue } from "../../kernel/preemption";
import { barriers } from "../../kernel/processor";
import { placeOf, STORAGE_PREFIX } from "./board";
import { isFileName } from "./file-name";
import {
  close,
  describePath,
  Errno,
  FileType,
  FOLLOW_LINKS,
  readFolder,
  removePath,
  renamePath,
  seek,
  setSize,
  sync,
} from "./imports";
import { isForbidden, Opening, Path, refusePath, Right } from "./path";
import { isSizing } from "./settings";
import { move, RESULT } from "./system";

const ENTRY_HEADER_BYTES = 24;
const LISTING_BYTES = 2048;

function statusOf(error: i32): Status {
  yieldIfDue();
  if (error == Errno.None) return Status.Ok;
  if (error == Errno.NoEntry) return Status.NotFound;
  if (error == Errno.ReadOnly) return Status.ReadOnly;
  if (isForbidden(error)) return Status.PermissionDenied;
  const isFull = error == Errno.NoSpace || error == Errno.Quota || error == Errno.FileTooLarge;
  return isFull ? Status.Full : Status.BusFault;
}

/** Tasks are switched only as a call ends, so they can share its buffers. */
@final
class FolderStorage extends Storage {
  private path: Path = new Path();
  private otherPath: Path = new Path();
  private prefixBytes: i32 = 0;
  private listing: usize = reserveBytes(LISTING_BYTES);
  private decoder: Utf8Decoder = new Utf8Decoder();
  private entry: Text = new Text(LONGEST_FILE_NAME);
  private least: Text = new Text(LONGEST_FILE_NAME);

  constructor(place: string) {
    super();
    if (!isSizing) {
      this.path.locate(place).add("/");
      this.otherPath.locate(place).add("/");
      this.prefixBytes = this.path.count;
      const folder = this.openFolder();
      if (folder < 0) refusePath(place, -folder);
      close(folder);
    }
  }

  measure(name: string, into: FileInfo): Status {
    const status = this.aim(this.path, name);
    if (status != Status.Ok) return status;
    const sizeBytes = this.sizeBytes();
    if (sizeBytes >= 0) into.sizeBytes = sizeBytes;
    return statusOf(<i32>max(-sizeBytes, 0));
  }

  truncate(name: string, sizeBytes: i64): Status {
    const status = sizeBytes < 0 ? Status.InvalidArgument : this.aim(this.path, name);
    if (status != Status.Ok) return status;
    const presentBytes = this.sizeBytes();
    if (presentBytes <= sizeBytes) return statusOf(<i32>max(-presentBytes, 0));
    const file = this.path.open(Opening.Existing, Right.Write | Right.SetSize | Right.Sync, 0);
    return statusOf(file < 0 ? -file : this.finish(file, setSize(file, sizeBytes)));
  }

  rename(name: string, to: string): Status {
    const from = this.path;
    const other = this.otherPath;
    let status = this.aim(from, name);
    if (status == Status.Ok) status = this.aim(other, to);
    if (status != Status.Ok) return status;
    return this.settle(
      renamePath(from.folder, from.at, from.count, other.folder, other.at, other.count),
    );
  }

  remove(name: string): Status {
    const path = this.path;
    const status = this.aim(path, name);
    if (status != Status.Ok) return status;
    const error = removePath(path.folder, path.at, path.count);
    return this.settle(error == Errno.NoEntry ? Errno.None : error);
  }

  protected readAt(name: string, offset: i64, at: usize, count: i32): Status {
    const status = this.aim(this.path, name);
    if (status != Status.Ok) return status;
    const file = this.path.open(Opening.Existing, Right.Read | Right.Seek, 0);
    if (file < 0) return statusOf(-file);
    const result = this.moveAll(false, file, offset, at, count);
    close(file);
    return result < 0 ? Status.Empty : statusOf(result);
  }

  protected writeAt(name: string, offset: i64, at: usize, count: i32): Status {
    const status = this.aim(this.path, name);
    if (status != Status.Ok) return status;
    const sizeBytes = this.sizeBytes();
    // A write may not leave a hole.
    if (offset > max(sizeBytes, 0))
      return sizeBytes < 0 ? statusOf(<i32>-sizeBytes) : Status.InvalidArgument;
    const file = this.path.open(Opening.Create, Right.Write | Right.Seek | Right.Sync, 0);
    if (file < 0) return statusOf(-file);
    const error = this.finish(file, this.moveAll(true, file, offset, at, count));
    return sizeBytes < 0 ? this.settle(error) : statusOf(error);
  }

  /** A folder has no order, and there is no memory to sort it in, so each name takes one pass. */
  protected nextName(name: Text): Status {
    if (barriers > 0) return Status.Misuse;
    const folder = this.openFolder();
    if (folder < 0) return statusOf(-folder);
    this.least.clear();
    let error = Errno.None;
    for (let cookie: i64 = 0, usedBytes = LISTING_BYTES; usedBytes == LISTING_BYTES && !error;) {
      error = readFolder(folder, this.listing, LISTING_BYTES, cookie, RESULT);
      usedBytes = error ? 0 : load<i32>(RESULT);
      const end = this.listing + usedBytes;
      for (let at = this.listing; at + ENTRY_HEADER_BYTES <= end;) {
        const next = at + ENTRY_HEADER_BYTES + load<u32>(at, 16);
        if (next > end) break;
        cookie = load<i64>(at);
        this.consider(at + ENTRY_HEADER_BYTES, next, name.toString());
        at = next;
      }
    }
    close(folder);
    if (error) return statusOf(error);
    if (this.least.length == 0) return Status.Empty;
    name.clear().add(this.least.toString());
    return Status.Ok;
  }

  private consider(at: usize, end: usize, after: string): void {
    const entry = this.decoder.decode(at, end, this.entry.clear());
    const name = entry.toString();
    if (entry.truncated || !isFileName(name) || name <= after) return;
    if (this.least.length == 0 || name < this.least.toString()) this.least.clear().add(name);
  }

  /** Points `path` at a file of the folder. */
  private aim(path: Path, name: string): Status {
    if (barriers > 0) return Status.Misuse;
    path.count = this.prefixBytes;
    return isFileName(name) && path.add(name) ? Status.Ok : Status.InvalidArgument;
  }

  private openFolder(): i32 {
    this.path.count = this.prefixBytes - 1;
    return this.path.open(Opening.Folder, Right.List | Right.Sync, 0);
  }

  /** Of the file at `path`, or an `Errno` made negative. */
  private sizeBytes(): i64 {
    const path = this.path;
    const error = describePath(path.folder, FOLLOW_LINKS, path.at, path.count, RESULT);
    if (error) return -error;
    return load<u8>(RESULT, 16) == FileType.Regular ? load<i64>(RESULT, 32) : -Errno.NoEntry;
  }

  /** Returns an `Errno`, or -1 if the file ends too soon. */
  private moveAll(isWrite: bool, file: i32, offset: i64, at: usize, count: i32): i32 {
    const error = seek(file, offset, 0, RESULT);
    for (let done = 0; done < count && !error;) {
      const moved = move(isWrite, file, at + done, count - done);
      if (moved > 0) done += moved;
      else if (moved != -Errno.Again) return moved < 0 ? -moved : isWrite ? Errno.NoSpace : -1;
    }
    return error;
  }

  private finish(file: i32, error: i32): i32 {
    if (!error) error = sync(file);
    close(file);
    return error;
  }

  /** Makes a change of names last, where the runtime can synchronise a folder. */
  private settle(error: i32): Status {
    const folder = error ? -1 : this.openFolder();
    if (folder >= 0) this.finish(folder, Errno.None);
    return statusOf(error);
  }
}

export function openStorage(name: string): Storage {
  return new FolderStorage(placeOf(STORAGE_PREFIX, name));
}
