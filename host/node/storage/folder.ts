import { constants, mkdirSync, realpathSync, type Stats } from "node:fs";
import { type FileHandle, lstat, open, readdir, rename, unlink } from "node:fs/promises";
import { join } from "node:path";
import type { Storage } from "../../board/board.js";
import {
  checkByteCounts,
  checkFileName,
  checkWriteOffset,
  isFileName,
  missingFile,
} from "../../board/storage-rules.js";
import { failure, invalid } from "../../checks.js";
import { Status } from "../../generated/base.js";
import { errorName, fromKernel, type Meanings } from "../system/errors.js";

const { O_CREAT, O_EXCL, O_NOFOLLOW, O_NONBLOCK, O_RDONLY, O_WRONLY } = constants;

const MEANINGS: Meanings = {
  ENOSPC: [Status.Full, "the disk is full"],
  EDQUOT: [Status.Full, "the disk quota is used up"],
  EFBIG: [Status.Full, "the file is as large as it may be"],
  ENOENT: [Status.NotFound, "the file or its folder is gone"],
  EACCES: [Status.PermissionDenied, "permission is denied"],
  EPERM: [Status.PermissionDenied, "permission is denied"],
  ELOOP: [Status.PermissionDenied, "it is a link"],
  EROFS: [Status.ReadOnly, "the disk is read-only"],
  ENAMETOOLONG: [Status.InvalidArgument, "the name is too long"],
  ENOTDIR: [Status.InvalidArgument, "a file is in the way of the folder"],
  EEXIST: [Status.InvalidArgument, "a file of that name is in the way"],
};

class Folder implements Storage {
  private last: Promise<unknown> = Promise.resolve();

  constructor(private readonly path: string) {}

  list(): Promise<string[]> {
    return this.inTurn(`list ${this.path}`, async () => {
      const entries = await readdir(this.path, { withFileTypes: true });
      return entries.flatMap((entry) =>
        entry.isFile() && isFileName(entry.name) ? entry.name : [],
      );
    });
  }

  size(name: string): Promise<number | null> {
    return this.onFile("measure", name, (_, stats) => Promise.resolve(stats?.size ?? null));
  }

  read(name: string, offset: number, count: number): Promise<Uint8Array> {
    return this.onFile("read", name, (path, stats) => {
      checkByteCounts({ offset, count });
      if (!stats) throw missingFile(name);
      const bytes = new Uint8Array(Math.max(0, Math.min(count, stats.size - offset)));
      return withOpen(path, O_RDONLY, async (file) => {
        let done = 0;
        while (done < bytes.length) {
          const { bytesRead } = await file.read(bytes, done, bytes.length - done, offset + done);
          if (bytesRead === 0) break;
          done += bytesRead;
        }
        return bytes.subarray(0, done);
      });
    });
  }

  write(name: string, offset: number, bytes: Uint8Array): Promise<void> {
    return this.onFile("write", name, async (path, stats) => {
      checkByteCounts({ offset });
      checkWriteOffset(name, offset, stats?.size);
      await withOpen(path, stats ? O_WRONLY : O_WRONLY | O_CREAT | O_EXCL, async (file) => {
        // A write that fills the disk is short, and only the next one says why.
        for (let done = 0; done < bytes.length;)
          done += (await file.write(bytes, done, bytes.length - done, offset + done)).bytesWritten;
        await file.datasync();
      });
      if (!stats) await this.syncNames();
    });
  }

  truncate(name: string, sizeBytes: number): Promise<void> {
    return this.onFile("shorten", name, async (path, stats) => {
      checkByteCounts({ sizeBytes });
      if (!stats) throw missingFile(name);
      if (sizeBytes >= stats.size) return;
      await withOpen(path, O_WRONLY, async (file) => {
        await file.truncate(sizeBytes);
        await file.datasync();
      });
    });
  }

  rename(name: string, to: string): Promise<void> {
    return this.onFile("rename", name, async (path, stats) => {
      const target = join(this.path, checkFileName(to));
      if (!stats) throw missingFile(name);
      await plainFileAt(target);
      await rename(path, target);
      await this.syncNames();
    });
  }

  remove(name: string): Promise<void> {
    return this.onFile("remove", name, async (path, stats) => {
      if (!stats) return;
      await unlink(path);
      await this.syncNames();
    });
  }

  /** One at a time, so that a call which firmware has given up on cannot overtake a later one. */
  private inTurn<T>(action: string, work: () => Promise<T>): Promise<T> {
    const result = this.last.then(work).catch((error: unknown) => {
      throw fromKernel(error, action, MEANINGS);
    });
    this.last = result.catch(() => {});
    return result;
  }

  private onFile<T>(
    verb: string,
    name: string,
    work: (path: string, stats: Stats | undefined) => Promise<T>,
  ): Promise<T> {
    return this.inTurn(`${verb} "${name}" in ${this.path}`, async () => {
      const path = join(this.path, checkFileName(name));
      return work(path, await plainFileAt(path));
    });
  }

  /** A new name survives a power cut only once its folder is stored. Not every system can be asked. */
  private async syncNames(): Promise<void> {
    try {
      await withOpen(this.path, O_RDONLY, (folder) => folder.sync());
    } catch (error) {
      if (!["EINVAL", "ENOTSUP", "EISDIR", "EPERM"].includes(errorName(error))) throw error;
    }
  }
}

/** Undefined if nothing is there. A link could lead out of the folder, so it is refused. */
async function plainFileAt(path: string): Promise<Stats | undefined> {
  const stats = await lstat(path).catch((error: unknown) => {
    if (errorName(error) === "ENOENT") return undefined;
    throw error;
  });
  if (stats === undefined || stats.isFile()) return stats;
  throw failure(Status.PermissionDenied, `use ${path}`, "it is a link, a folder or a device");
}

async function withOpen<T>(
  path: string,
  flags: number,
  use: (file: FileHandle) => Promise<T>,
): Promise<T> {
  // The file may have been swapped for a link or a pipe since it was looked at.
  const file = await open(path, flags | O_NOFOLLOW | O_NONBLOCK);
  try {
    return await use(file);
  } finally {
    await file.close();
  }
}

/**
 * The plain files of a folder, which is made if need be. Nothing outside it can be reached. Each
 * change is synced. Links, subfolders and devices in it are `PermissionDenied`.
 */
export function openFolder(path: string): Storage {
  if (typeof path !== "string" || path === "") throw invalid("the folder's path is empty");
  try {
    mkdirSync(path, { recursive: true });
    return new Folder(realpathSync(path));
  } catch (error) {
    throw fromKernel(error, `use ${path} as a folder`, MEANINGS);
  }
}
