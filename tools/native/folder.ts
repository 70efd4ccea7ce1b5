// Writes a project to a folder. A port is there to be edited, so a new build keeps any such edit.

import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { hashOf } from "./cache.js";
import type { Project } from "./project.js";

/** The hash of each file as a build last wrote it. */
interface Manifest {
  version: number;
  files: Record<string, string>;
}

const MANIFEST = "generated/files.json";
const MANIFEST_VERSION = 1;
/** These belong to one firmware, and would not fit another. */
const ALWAYS_REPLACED = /^(generated\/|firmware\.wasm)/;

function lastHashes(folder: string, files: Project["files"]): Manifest["files"] {
  const path = join(folder, MANIFEST);
  if (!existsSync(path)) {
    const taken = existsSync(folder) ? readdirSync(folder) : [];
    const clash = taken.find((name) =>
      [...files.keys()].some((file) => file.split("/")[0] === name),
    );
    if (clash === undefined) return {};
    throw new Error(`${join(folder, clash)} is in the way: give the project a folder of its own`);
  }
  try {
    const manifest = JSON.parse(readFileSync(path, "utf8")) as Manifest;
    if (manifest.version === MANIFEST_VERSION) return { ...manifest.files };
  } catch (cause) {
    throw new Error(`${path} is damaged: build into a new folder`, { cause });
  }
  throw new Error(`${folder} was made by a later Tickwork: use that, or build into a new folder`);
}

/** Returns the files that were left as they are, because they have been edited. */
export function writeProject(folder: string, files: Project["files"]): string[] {
  const before = lastHashes(folder, files);
  const manifest: Manifest = { version: MANIFEST_VERSION, files: {} };
  const presentHash = (file: string) =>
    existsSync(join(folder, file)) ? hashOf(readFileSync(join(folder, file))) : undefined;
  const edited = [];
  for (const [file, contents] of files) {
    const present = presentHash(file);
    const wanted = (manifest.files[file] = hashOf(contents));
    // A file that is the same keeps its time, so that it is not compiled again.
    if (present === wanted) continue;
    if (present !== undefined && present !== before[file] && !ALWAYS_REPLACED.test(file)) {
      edited.push(file);
      continue;
    }
    mkdirSync(dirname(join(folder, file)), { recursive: true });
    writeFileSync(join(folder, file), contents);
  }
  for (const [file, hash] of Object.entries(before))
    if (!files.has(file) && !file.includes("..") && presentHash(file) === hash)
      rmSync(join(folder, file));
  writeFileSync(join(folder, MANIFEST), `${JSON.stringify(manifest, null, 2)}\n`);
  return edited;
}
