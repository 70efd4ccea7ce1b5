// Bundles what runs in a browser: the page into dist/web, and the library into dist/browser.

import { appendFileSync, copyFileSync, readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, join } from "node:path";
import { build, type BuildEnvironmentOptions, type Plugin } from "vite";
import { inPackage, PACKAGE_ROOT } from "./paths.js";

const PAGE_FIRMWARE = ["hub.wasm", "tracker.wasm"];
const LICENSES = "licenses.md";

/** With no hash in its name, firmware that a bundle imports keeps its name and is there once. */
const assetFileNames = "[name][extname]";

/** The library names its firmware as seen from dist/, but is bundled from its source. */
const firmwareInDist: Plugin = {
  name: "firmware-in-dist",
  enforce: "pre",
  transform: {
    filter: { id: /host\/browser\/firmware\.ts$/ },
    handler: (source) => source.replaceAll('"../../wasm/', '"../../dist/wasm/'),
  },
};

/** AssemblyScript's loader is published without the licence of the project that it is part of. */
function addLoaderLicense(outDir: string): void {
  const folder = dirname(createRequire(import.meta.url).resolve("assemblyscript/package.json"));
  const texts = ["NOTICE", "LICENSE"].map((name) => readFileSync(join(folder, name), "utf8"));
  const heading = "\n## AssemblyScript, with its loader (Apache-2.0)\n";
  appendFileSync(join(outDir, LICENSES), [heading, ...texts].join("\n"));
}

async function bundle(
  root: string,
  outDir: string,
  options: BuildEnvironmentOptions,
): Promise<void> {
  await build({
    root,
    base: "./",
    configFile: false,
    logLevel: "warn",
    plugins: [firmwareInDist],
    worker: {
      format: "es",
      plugins: () => [firmwareInDist],
      rolldownOptions: { output: { assetFileNames } },
    },
    build: {
      outDir,
      target: "es2023",
      emptyOutDir: true,
      assetsInlineLimit: 0,
      modulePreload: false,
      license: { fileName: LICENSES },
      reportCompressedSize: false,
      chunkSizeWarningLimit: Infinity,
      ...options,
    },
  });
  addLoaderLicense(outDir);
}

/** The two entries share their common code, so that a class is the same class in both. */
export function buildBrowserLibrary(): Promise<void> {
  return bundle(PACKAGE_ROOT, inPackage("dist", "browser"), {
    copyPublicDir: false,
    rolldownOptions: {
      input: {
        tickwork: inPackage("host", "browser", "index.ts"),
        sim: inPackage("host", "sim", "index.ts"),
      },
      preserveEntrySignatures: "strict",
      output: {
        entryFileNames: "[name].js",
        chunkFileNames: "shared-[hash].js",
        assetFileNames,
        keepNames: true,
      },
    },
  });
}

export async function buildPage(): Promise<void> {
  await bundle(inPackage("tools", "web"), inPackage("dist", "web"), {
    rolldownOptions: { output: { assetFileNames } },
    assetsDir: "",
  });
  for (const name of PAGE_FIRMWARE)
    copyFileSync(inPackage("dist", "wasm", name), inPackage("dist", "web", name));
}
