// Keeps compiled modules by the contents of their sources, in the folder TICKWORK_MODULE_CACHE.

import { createHash } from "node:crypto";
import {
  mkdirSync,
  readdirSync,
  readFileSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from "node:fs";
import { createRequire } from "node:module";
import { basename, dirname, join, relative, resolve } from "node:path";
import { deserialize, serialize } from "node:v8";
import { compileApart, type Compiled, type CompileOptions } from "./compiler.js";
import { coverageSettings } from "./coverage/settings.js";
import { inPackage } from "./paths.js";

const MOST_ENTRIES = 500;

let toolHash: string | undefined;

/** Null if there is no such file. */
export function hashOfFile(path: string): string | null {
  try {
    return hashOf(readFileSync(path));
  } catch {
    return null;
  }
}

export const hashOf = (contents: Uint8Array | string): string =>
  createHash("sha256").update(contents).digest("hex");

/** Of the core, the passes and the compiler. */
function hashTools(): string {
  const root = import.meta.url.endsWith(".ts") ? "" : "dist";
  const folders = [
    inPackage("assembly"),
    inPackage(root, "tools/build"),
    inPackage(root, "host/generated"),
  ];
  const files = folders.flatMap((folder) =>
    readdirSync(folder, { recursive: true, encoding: "utf8" })
      .sort()
      .map((path) => [path, hashOfFile(join(folder, path))]),
  );
  const compiler = createRequire(import.meta.url).resolve("assemblyscript/package.json");
  return hashOf(JSON.stringify([files, hashOfFile(compiler)]));
}

function readEntry(path: string): Compiled | undefined {
  try {
    return deserialize(readFileSync(path)) as Compiled;
  } catch {
    return undefined;
  }
}

function keep(path: string, compiled: Compiled): void {
  const folder = dirname(path);
  mkdirSync(folder, { recursive: true });
  writeFileSync(`${path}.${process.pid}`, serialize(compiled));
  renameSync(`${path}.${process.pid}`, path);
  const own = readdirSync(folder)
    .filter((name) => /^[\da-f]{64}$/.test(name))
    .map((name) => join(folder, name));
  const ageOf = (file: string) => statSync(file, { throwIfNoEntry: false })?.mtimeMs ?? 0;
  if (own.length <= MOST_ENTRIES) return;
  for (const file of own
    .sort((left, right) => ageOf(left) - ageOf(right))
    .slice(0, MOST_ENTRIES / 2))
    rmSync(file, { force: true });
}

const moved = ({ sources }: Compiled, move: (path: string) => string) =>
  Object.fromEntries(Object.entries(sources).map(([path, hash]) => [move(path), hash]));

/** Paths are kept relative to the entry, so a copy of a project in another folder is found too. */
export async function compileCached(entry: string, options: CompileOptions): Promise<Compiled> {
  const cache = process.env.TICKWORK_MODULE_CACHE;
  if (!cache || coverageSettings()) return compileApart(entry, options);
  const { target, buses, scalar, debug, library, stackBytes } = options;
  const [folder, entryHash] = [dirname(resolve(entry)), hashOfFile(entry)];
  const key = [
    (toolHash ??= hashTools()),
    basename(entry),
    entryHash,
    target,
    buses,
    scalar,
    stackBytes,
    debug,
    library,
  ];
  const path = join(cache, hashOf(JSON.stringify(key)));
  const kept = readEntry(path);
  const sources = kept && moved(kept, (file) => resolve(folder, file));
  if (kept && sources && Object.entries(sources).every(([file, hash]) => hashOfFile(file) === hash))
    return { ...kept, wasm: new Uint8Array(kept.wasm), sources };
  const compiled = await compileApart(entry, options);
  // A warning names its file by a path that holds only from here.
  if (compiled.warnings.length === 0)
    keep(path, { ...compiled, sources: moved(compiled, (file) => relative(folder, file)) });
  return compiled;
}
