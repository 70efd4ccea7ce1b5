// What the command keeps between runs, in the user's cache: modules, and images for QEMU.

import { createHash } from "node:crypto";
import { mkdirSync, readdirSync, renameSync, rmSync, statSync, writeFileSync } from "node:fs";
import { homedir } from "node:os";
import { join } from "node:path";

export type Shelf = "modules" | "images";

/** Beyond this many files on a shelf, the oldest go. */
const MOST_FILES = 200;

export function hashOf(contents: Uint8Array | string): string {
  return createHash("sha256").update(contents).digest("hex");
}

export function cachedPath(shelf: Shelf, name: string): string {
  return join(process.env.XDG_CACHE_HOME || join(homedir(), ".cache"), "tickwork", shelf, name);
}

/** A cache that cannot be written costs only time, so that is no error. */
export function keep(shelf: Shelf, name: string, contents: Uint8Array | string): void {
  const [folder, path] = [cachedPath(shelf, ""), cachedPath(shelf, name)];
  try {
    mkdirSync(folder, { recursive: true });
    writeFileSync(`${path}.${process.pid}`, contents);
    renameSync(`${path}.${process.pid}`, path);
    const newestFirst = readdirSync(folder)
      .map((each) => ({ each, timeMs: statSync(join(folder, each)).mtimeMs }))
      .sort((left, right) => right.timeMs - left.timeMs);
    for (const { each } of newestFirst.slice(MOST_FILES)) rmSync(join(folder, each));
  } catch {
    return;
  }
}
