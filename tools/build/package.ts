// Builds the package into dist/. With names as arguments, rebuilds only those parts: a module,
// `typescript` or `web`.

import { spawn } from "node:child_process";
import { once } from "node:events";
import { cpSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname } from "node:path";
import { build, BuildError } from "./index.js";
import { inPackage, shippedModule } from "./paths.js";
import { SHIPPED_MODULES } from "./shipped.js";

/** The compiler uses one processor, so a second process makes the scalar builds meanwhile. */
const SCALAR_HALF = "--scalar-half";

process.env.TICKWORK_MODULE_CACHE ??= inPackage("node_modules", ".cache", "tickwork");

const only = process.argv.slice(2).filter((word) => word !== SCALAR_HALF);
const isWanted = (part: string) => only.length === 0 || only.includes(part);
const modules = SHIPPED_MODULES.filter(({ name }) => isWanted(name));

async function runNode(...words: string[]): Promise<void> {
  const child = spawn(process.execPath, words, { stdio: "inherit" });
  const [status] = (await once(child, "exit")) as [number | null];
  if (status !== 0) process.exitCode = 1;
}

async function buildModules(scalar: boolean): Promise<void> {
  for (const { name, entry, library, target, embedded } of modules) {
    const path = shippedModule(name, { target, scalar });
    const { wasm, map, warnings } = await build(inPackage("assembly", entry), {
      library,
      target,
      scalar,
    });
    if (warnings.length > 0) throw new BuildError(warnings);
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(path, wasm);
    if (map && !embedded) writeFileSync(`${path}.map`, JSON.stringify(map));
  }
}

function embedModules(): void {
  for (const { name } of modules.filter(({ embedded }) => embedded)) {
    const textOf = (scalar: boolean) =>
      `"${readFileSync(shippedModule(name, { scalar }), "base64")}"`;
    const [simd, scalar] = [textOf(false), textOf(true)];
    const lines = [`simd = ${simd}`, `scalar = ${scalar === simd ? "simd" : scalar}`];
    const source = lines.map((line) => `export const ${line};\n`).join("");
    writeFileSync(inPackage("host", "wasm", `${name}.js`), source);
  }
}

/** It needs only the modules' declarations. */
async function buildTypeScript(): Promise<void> {
  const tsc = createRequire(import.meta.url).resolve("typescript/bin/tsc");
  await runNode(tsc, "--project", inPackage("tsconfig.build.json"));
  await runNode(tsc, "--project", inPackage("tools", "build", "tsconfig.declarations.json"));
  cpSync(inPackage("host", "c"), inPackage("dist", "host", "c"), { recursive: true });
}

async function buildPackage(): Promise<void> {
  await Promise.all([
    isWanted("typescript") && buildTypeScript(),
    modules.length > 0 && runNode(...process.execArgv, ...process.argv.slice(1), SCALAR_HALF),
    buildModules(false),
  ]);
  embedModules();
  if (isWanted("typescript") || modules.some(({ embedded }) => embedded)) {
    await (await import("./library.js")).buildLibrary();
    await (await import("./command.js")).buildCommand();
  }
  if (!isWanted("web")) return;
  const { buildBrowserLibrary, buildPage } = await import("./web.js");
  await Promise.all([buildBrowserLibrary(), buildPage()]);
}

await (process.argv.includes(SCALAR_HALF) ? buildModules(true) : buildPackage());
