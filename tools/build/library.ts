// Bundles the package's entry points into dist/host, in place of the files that `tsc` has left
// there. Loading hundreds of files one by one would be most of an import.
//
// They are bundled together, so that a class is the same class in all of them.

import { readdirSync, readFileSync, rmSync } from "node:fs";
import { isAbsolute, join, relative, sep } from "node:path";
import { build, type Plugin } from "vite";
import { inPackage, PACKAGE_ROOT } from "./paths.js";

const SOURCE = inPackage("host");
const OUTPUT = inPackage("dist", "host");

/** What package.json names, and the file that a worker starts from. */
const ENTRIES = [
  "index",
  "node/index",
  "browser/index",
  "sim/index",
  "gps/libraries",
  "node/track-libraries",
  "node/imu/worker/thread",
];

/** Split by which entry points need them, or loaded on use because they import a library. */
const APART = /^(\.\.|node|browser|sim)\/|^(formats\/(board|json)-file|gps\/libraries)\.ts$/;

const pathOf = (file: string) => relative(SOURCE, file).replaceAll(sep, "/");

const PARTS = [
  // Pure ASCII, which is read sooner in a file of its own.
  { name: "modules", test: (file: string) => pathOf(file).startsWith("wasm/"), priority: 1 },
  { name: "common", test: (file: string) => isAbsolute(file) && !APART.test(pathOf(file)) },
];

const packagesStayOutside: Plugin = {
  name: "packages-stay-outside",
  enforce: "pre",
  resolveId: (name) =>
    isAbsolute(name) || name.startsWith(".") ? null : { id: name, external: true },
};

function scriptsIn(folder: string): string[] {
  return readdirSync(folder, { recursive: true, encoding: "utf8" })
    .filter((path) => path.endsWith(".js"))
    .map((path) => join(folder, path));
}

/** The compiler's driver is not bundled, so the files that it imports have to stay. */
function importedByDriver(): string[] {
  return scriptsIn(inPackage("dist", "tools", "build")).flatMap((path) =>
    Array.from(readFileSync(path, "utf8").matchAll(/"(?:\.\.\/)+host\/(.+?)\.js"/g), ([, name]) =>
      String(name),
    ),
  );
}

export async function buildLibrary(): Promise<void> {
  const entries = [...ENTRIES, ...importedByDriver()];
  for (const path of scriptsIn(OUTPUT)) rmSync(path);
  await build({
    root: PACKAGE_ROOT,
    configFile: false,
    logLevel: "warn",
    plugins: [packagesStayOutside],
    build: {
      ssr: true,
      outDir: OUTPUT,
      emptyOutDir: false,
      target: "es2023",
      copyPublicDir: false,
      reportCompressedSize: false,
      rolldownOptions: {
        input: Object.fromEntries(entries.map((name) => [name, join(SOURCE, `${name}.ts`)])),
        platform: "neutral",
        preserveEntrySignatures: "strict",
        output: {
          entryFileNames: "[name].js",
          // As deep as `browser`, which finds the shipped firmware by a relative address.
          chunkFileNames: "parts/[name].js",
          comments: { jsdoc: false },
          minifyInternalExports: false,
          // The engine folds a `const` into the code that uses it, but not a `var`.
          topLevelVar: false,
          codeSplitting: {
            groups: PARTS,
          },
        },
      },
    },
  });
}
