// For `npm run coverage`: the suites whose modules can be built afresh, so that they count lines.

import { Buffer } from "node:buffer";
import { basename } from "node:path";
import { defineConfig } from "vitest/config";
import { build } from "../../tools/build/index.js";
import { inPackage } from "../../tools/build/paths.js";
import { SHIPPED_MODULES } from "../../tools/build/shipped.js";
import base from "../../vitest.config.js";

const FOLDERS = ["drivers", "hal", "host/{fusion,gps,imu,math}", "kernel", "safety"];

/** The modules behind the TypeScript API. Those that ship stay as they are. */
const countingModules = {
  name: "counting-modules",
  enforce: "pre",
  async load(path) {
    if (!/\/host\/wasm\/\w+\.js$/.test(path)) return undefined;
    const { entry, library } = SHIPPED_MODULES.find(({ name }) => name === basename(path, ".js"));
    const { wasm } = await build(inPackage("assembly", entry), { library });
    return `export const simd = "${Buffer.from(wasm).toString("base64")}", scalar = simd;`;
  },
};

export default defineConfig({
  plugins: [countingModules],
  test: {
    ...base.test,
    include: [...FOLDERS.map((folder) => `tests/${folder}/**/*.test.ts`), "tests/examples.test.ts"],
    // Counting makes a module larger, and much slower.
    exclude: ["tests/kernel/build.test.ts"],
    testTimeout: 600_000,
    hookTimeout: 600_000,
  },
});
