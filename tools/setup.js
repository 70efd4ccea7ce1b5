// Brings a checkout up to date: installs the dependencies if they are missing, and builds if the
// source has changed. It needs nothing but Node, so it works in a fresh clone.

import { execSync } from "node:child_process";
import { createHash } from "node:crypto";
import { existsSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import process from "node:process";

const root = join(import.meta.dirname, "..");
const stamp = join(root, "dist", ".source-hash");

const FOLDERS = ["assembly", "host", "tools"];
/** The lock file is among them because libraries are bundled. */
const SETTINGS = ["asconfig.json", "package-lock.json", "tsconfig.build.json", "tsconfig.json"];
/** Hidden files, such as an editor's, installed packages, and what the build itself writes. */
const NOT_SOURCE = /\/\.|\/node_modules$|^host\/wasm\/.*\.js$/;

function run(command) {
  // Standard output is kept for the command that the user asked for.
  execSync(command, { cwd: root, stdio: ["ignore", 2, 2] });
}

/** Whatever its kind, a file in the source may end up in dist/: the page has HTML, CSS and pictures. */
function filesIn(folder) {
  return readdirSync(join(root, folder), { withFileTypes: true }).flatMap((entry) => {
    const path = `${folder}/${entry.name}`;
    if (NOT_SOURCE.test(path)) return [];
    return entry.isDirectory() ? filesIn(path) : entry.isFile() ? [path] : [];
  });
}

function sourceHash() {
  const hash = createHash("sha256");
  for (const path of [...SETTINGS, ...FOLDERS.flatMap(filesIn).sort()])
    hash.update(`${path}\0`).update(readFileSync(join(root, path)));
  return hash.digest("hex");
}

/**
 * The compiler leaves what it made of a file that has since gone, and that would be packed. The
 * scripts in dist/host are the bundler's, which clears its own.
 */
function removeStaleOutput() {
  const folders = ["dist/host", "dist/tools/build"].filter((folder) =>
    existsSync(join(root, folder)),
  );
  for (const path of folders.flatMap(filesIn)) {
    if (/^dist\/host\/.*\.js$/.test(path)) continue;
    const source = join(root, path.slice("dist/".length));
    if (!existsSync(source) && !existsSync(source.replace(/\.(js|d\.ts)$/, ".ts")))
      rmSync(join(root, path));
  }
}

// An installed package has no source, and comes built.
if (existsSync(join(root, "host"))) {
  const isInstalling = process.env.npm_lifecycle_event === "prepare";
  if (!isInstalling && !existsSync(join(root, "node_modules", ".package-lock.json")))
    run("npm ci --include=dev");
  if (!existsSync(stamp) || readFileSync(stamp, "utf8") !== sourceHash()) {
    run("npm run -s build");
    removeStaleOutput();
    writeFileSync(stamp, sourceHash());
  }
}
