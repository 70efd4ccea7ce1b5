// Lets firmware import a package by its bare name. The compiler looks only for an index.ts in the
// package's own folder, so for a package that keeps its source elsewhere it is given one.

import { posix } from "node:path";

const BARE_LOOKUP = /^(.*[/\\]node_modules[/\\](?:@[^/\\]+[/\\])?[^/\\]+)[/\\]index\.ts$/;
const USUAL_ENTRY = "assembly/index.ts";

interface Manifest {
  ascMain?: unknown;
  exports?: unknown;
}

/** Each path that `exports` gives for the package's own name, under any condition. */
function mainExports(target: unknown): unknown[] {
  if (typeof target !== "object" || target === null) return [target];
  return Object.entries(target).flatMap(([key, value]) =>
    key.startsWith("./") ? [] : mainExports(value),
  );
}

function parseManifest(text: string): Manifest {
  try {
    return Object(JSON.parse(text)) as Manifest;
  } catch {
    // The compiler then reports the import that it cannot find, with its line.
    return {};
  }
}

/** The source to stand for the missing file `path`, or null if that is not a package's index.ts. */
export function packageIndex(path: string, read: (path: string) => string | null): string | null {
  const folder = BARE_LOOKUP.exec(path)?.[1];
  const manifest = folder === undefined ? null : read(`${folder}/package.json`);
  if (manifest === null) return null;
  const { ascMain, exports } = parseManifest(manifest);
  const entry = [ascMain, ...mainExports(exports), USUAL_ENTRY]
    .filter((entry) => typeof entry === "string")
    .find((entry) => /(?<!\.d)\.ts$/.test(entry) && read(`${folder}/${entry}`) !== null);
  if (entry === undefined) return null;
  return `export * from ${JSON.stringify(`./${posix.normalize(entry).slice(0, -".ts".length)}`)};`;
}
