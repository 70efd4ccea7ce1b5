// A copy of the host, in a folder where the optional packages are missing or broken.

import { execFileSync } from "node:child_process";
import { cpSync, mkdirSync, mkdtempSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { buildSync } from "esbuild";
import { afterAll, beforeAll, expect, it } from "vitest";
import { Status } from "../../../host/index.js";

const ROOT = fileURLToPath(new URL("../../../", import.meta.url));
const NAMES = ["serialport", "koffi"];
const PROGRAM = `
  import { openBno08x, VirtualClock } from "./dist/host/node/index.js";
  import { loadPackage } from "./packages.js";
  await (await openBno08x({ bus: "sim:i2c", clock: new VirtualClock() })).close();
  const errors = {};
  for (const name of ${JSON.stringify(NAMES)}) {
    try {
      loadPackage(name, "a bus");
    } catch ({ status, message }) {
      errors[name] = { status, message };
    }
  }
  console.log(JSON.stringify(errors));`;

let folder;

beforeAll(() => {
  folder = mkdtempSync(join(tmpdir(), "tickwork-"));
  cpSync(join(ROOT, "dist/host"), join(folder, "dist/host"), { recursive: true });
  mkdirSync(join(folder, "node_modules"));
  const scope = "node_modules/@assemblyscript";
  symlinkSync(join(ROOT, scope), join(folder, scope));
  cpSync(join(ROOT, "package.json"), join(folder, "package.json"));
  const entryPoints = [join(ROOT, "host/node/system/packages.ts")];
  buildSync({ entryPoints, outdir: folder, bundle: true, format: "esm", platform: "node" });
  writeFileSync(join(folder, "program.js"), PROGRAM);
});

afterAll(() => rmSync(folder, { recursive: true }));

function expectCures(cureOf) {
  const flags = [join(folder, "program.js")];
  const env = { ...process.env, NODE_PATH: "" };
  const errors = JSON.parse(execFileSync(process.execPath, flags, { cwd: ROOT, env }));
  for (const name of NAMES) {
    const message = expect.stringMatching(cureOf(name));
    expect(errors[name]).toEqual({ status: Status.Unsupported, message });
  }
}

it("runs with none of the packages, and says how to install each", () => {
  expectCures((name) => `not installed: run .npm install ${name}`);
});

it("says how to mend a package whose native part is missing", () => {
  for (const name of NAMES) {
    mkdirSync(join(folder, "node_modules", name));
    writeFileSync(join(folder, "node_modules", name, "index.js"), 'require("./absent.node");');
  }
  expectCures(() => "does not load.*absent.node.*npm install");
});
