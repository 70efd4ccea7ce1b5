// Bundles the command. Loading its hundreds of files one by one would be most of its start-up.

import { chmodSync, rmSync } from "node:fs";
import { basename, isAbsolute, join } from "node:path";
import { build, type Plugin } from "vite";
import { inPackage, PACKAGE_ROOT } from "./paths.js";

const OUTPUT = inPackage("dist", "tools", "cli");

/** Packages stay outside, and so does the compiler's driver, whose imports must keep their order. */
const outsiders: Plugin = {
  name: "outsiders",
  enforce: "pre",
  resolveId(name, importer) {
    if (importer === undefined || isAbsolute(name)) return null;
    if (!name.startsWith(".")) return { id: name, external: true };
    const isDriver = join(importer, "..", name, "..") === inPackage("tools", "build");
    return isDriver ? { id: `../build/${basename(name)}`, external: true } : null;
  },
};

export async function buildCommand(): Promise<void> {
  rmSync(OUTPUT, { recursive: true, force: true });
  await build({
    root: PACKAGE_ROOT,
    configFile: false,
    logLevel: "warn",
    plugins: [outsiders],
    build: {
      ssr: true,
      outDir: OUTPUT,
      target: "node20",
      copyPublicDir: false,
      reportCompressedSize: false,
      rolldownOptions: {
        input: {
          main: inPackage("tools", "cli", "main.ts"),
          "node-wasi": inPackage("tools", "cli", "wasi", "node-wasi.ts"),
        },
        makeAbsoluteExternalsRelative: false,
        output: {
          entryFileNames: "[name].js",
          chunkFileNames: "[name]-[hash].js",
          // The engine folds a `const` into the code that uses it, but not a `var`.
          topLevelVar: false,
        },
      },
    },
  });
  chmodSync(join(OUTPUT, "main.js"), 0o755);
}
