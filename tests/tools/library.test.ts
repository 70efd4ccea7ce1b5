// The entry points as they are bundled into dist/host.

import { readFileSync } from "node:fs";
import { join } from "node:path";
import { build } from "esbuild";
import { expect, it } from "vitest";
import { ROOT, startProgram } from "../support/command.js";

const PROGRAM = `
  import * as common from "tickwork";
  import * as node from "tickwork/node";
  import * as browser from "tickwork/browser";
  import * as sim from "tickwork/sim";
  const differing = Object.keys(common).filter(
    (name) => node[name] !== common[name] || browser[name] !== common[name],
  );
  const renamed = [node, browser, sim]
    .flatMap(Object.entries)
    .filter(([name, value]) => typeof value === "function" && value.name !== name)
    .map(([name]) => name);
  const names = [common, node, browser, sim].flatMap(Object.keys);
  let isOneError;
  try {
    new sim.SimulatedI2cBus().transfer(1, new Uint8Array(), 0);
  } catch (error) {
    isOneError = error instanceof common.TickworkError;
  }
  console.log(JSON.stringify({ differing, renamed, isOneError, names }));`;

it("gives each class and function once, under its own name, and no other names", async () => {
  const words = ["--input-type=module", "--eval", PROGRAM];
  const { stdout, stderr } = await startProgram(process.execPath, words, { cwd: ROOT }).ended;
  expect(stderr).toBe("");
  const { names, ...rest } = JSON.parse(stdout);
  expect(rest).toEqual({ differing: [], renamed: [], isOneError: true });
  const promised = ["tickwork", "node", "browser", "sim"].flatMap((entry) =>
    readFileSync(join(ROOT, `tests/exports/${entry}.txt`), "utf8").split("\n"),
  );
  expect(names.filter((name) => !promised.includes(name))).toEqual([]);
});

it("lets a page's bundler leave out the embedded modules that it does not use", async () => {
  const { outputFiles } = await build({
    stdin: { contents: 'export { toEuler } from "tickwork/browser";', resolveDir: ROOT },
    bundle: true,
    format: "esm",
    write: false,
  });
  // Base 64 of the bytes that open a module. The maths has a SIMD build and a scalar one.
  expect(outputFiles[0].text.match(/"AGFzbQ/g)).toHaveLength(2);
});
