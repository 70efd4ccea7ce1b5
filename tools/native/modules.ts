// A device's recording names its firmware only by hash. This finds the module again.

import { existsSync, readdirSync, readFileSync, statSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import type { MappedFirmware } from "../../host/index.js";
import { cachedPath, hashOf, keep } from "./cache.js";

const DEEPEST_FOLDER = 3;
/** A search that starts in a home folder must still be quick. */
const MOST_FOLDERS = 2000;
const LARGEST_MODULE_BYTES = 64 * 2 ** 20;

/** A recording can then be replayed after the project has been built again from newer source. */
export function keepModule({ wasm, map }: MappedFirmware): void {
  const name = `${hashOf(wasm)}.wasm`;
  keep("modules", name, wasm);
  if (map !== undefined) keep("modules", `${name}.map`, JSON.stringify(map));
}

/** What cannot be read is passed over. */
function attempt<T>(read: () => T): T | undefined {
  try {
    return read();
  } catch {
    return undefined;
  }
}

/** The nearest come first. */
function* modulesUnder(roots: string[]): Generator<string> {
  const depths = new Map(roots.map((root) => [resolve(root), 0]));
  for (const [folder, depth] of depths) {
    for (const entry of attempt(() => readdirSync(folder, { withFileTypes: true })) ?? []) {
      const path = join(folder, entry.name);
      if (entry.isFile() && entry.name.endsWith(".wasm")) yield path;
      const isOwn = entry.isDirectory() && !/^\.|^node_modules$/.test(entry.name);
      if (isOwn && depth < DEEPEST_FOLDER && depths.size < MOST_FOLDERS && !depths.has(path))
        depths.set(path, depth + 1);
    }
  }
}

/**
 * The module's path. It looks among those that builds have kept, and then near the recording and
 * the present folder. A copy that has a map comes before one that has none.
 */
export function findModule(sha256: Uint8Array, recordingPath: string): string | undefined {
  const hash = Buffer.from(sha256).toString("hex");
  const near = dirname(recordingPath);
  let bare: string | undefined;
  const places = [
    [cachedPath("modules", `${hash}.wasm`)],
    modulesUnder([near, ".", join(near, "..")]),
  ];
  for (const paths of places) {
    for (const path of paths) {
      const wasm = attempt(() => statSync(path).size <= LARGEST_MODULE_BYTES && readFileSync(path));
      if (!wasm || hashOf(wasm) !== hash) continue;
      if (existsSync(`${path}.map`)) return path;
      bare ??= path;
    }
  }
  return bare;
}
