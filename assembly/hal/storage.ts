import { checkedAddress } from "../base/bytes";
import { Status } from "../base/status";
import { Text } from "../base/text";

/**
 * In bytes of UTF-8, so a name never has more UTF-16 units than this either.
 * @shared
 */
export const LONGEST_FILE_NAME: i32 = 255;

/** A file's name and size, which `Storage.next` and `Storage.measure` fill in. */
@final
export class FileInfo {
  readonly name: Text = new Text(LONGEST_FILE_NAME);
  sizeBytes: i64 = 0;
}

/**
 * One folder of files, such as a memory card. Only a task can use it. No file is ever open: a change
 * is on the medium when its call returns `Ok`. A name that could lead elsewhere is `InvalidArgument`.
 */
export abstract class Storage {
  /** Sets `into.sizeBytes`, or returns `NotFound`. */
  abstract measure(name: string, into: FileInfo): Status;

  /** Moves `file` on to the next name in order, or to the first from an empty name. `Empty` at the end. */
  next(file: FileInfo): Status {
    let status: Status;
    do {
      status = this.nextName(file.name);
      if (status == Status.Ok) status = this.measure(file.name.toString(), file);
      else return status;
      // The file may have gone since it was listed.
    } while (status == Status.NotFound);
    return status;
  }

  /** Reads exactly `count` bytes. `Empty` if the file ends before that. */
  read(name: string, offset: i64, into: StaticArray<u8>, count: i32 = into.length): Status {
    if (offset < 0) return Status.InvalidArgument;
    return this.readAt(name, offset, checkedAddress(into, count), count);
  }

  /**
   * Overwrites or extends a file, and makes it if need be. `offset` is at most its size. After a
   * failure, `Full` included, any number of the first bytes may have been written.
   */
  write(name: string, offset: i64, bytes: StaticArray<u8>, count: i32 = bytes.length): Status {
    if (offset < 0) return Status.InvalidArgument;
    return this.writeAt(name, offset, checkedAddress(bytes, count), count);
  }

  /** Shortens a file. One that is no longer than `sizeBytes` stays as it is. */
  abstract truncate(name: string, sizeBytes: i64): Status;

  /** Replaces any file called `to`, in one step that a power cut cannot split. */
  abstract rename(name: string, to: string): Status;

  /** It is `Ok` if there is no such file. */
  abstract remove(name: string): Status;

  /** Replaces `name` with the one that follows it, or returns `Empty`. */
  protected abstract nextName(name: Text): Status;

  protected abstract readAt(name: string, offset: i64, at: usize, count: i32): Status;

  protected abstract writeAt(name: string, offset: i64, at: usize, count: i32): Status;
}
