// The guards of the build's passes. tests/fuzz/targets/passes.ts checks what they produce.

import { spawnSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { afterEach, describe, expect, it, vi } from "vitest";
import { build } from "../../tools/build/index.js";
import { binaryen, nodesOf } from "../../tools/build/passes/ir.js";
import { makeResumable } from "../../tools/build/passes/resumable.js";
import { PACKAGE_ROOT } from "../../tools/build/paths.js";
import { scratchFolder } from "../support/command.js";
import { buildSource, load } from "../support/firmware.js";

it("refuses to put a preemption check into a loop of the kernel's", async () => {
  const source = `
    import { currentTask, spawn } from "tickwork/assembly";
    import { KernelObject } from "tickwork/assembly/kernel/kernel-object";
    import { WaitLine } from "tickwork/assembly/kernel/wait-line";
    const line = new WaitLine(new KernelObject("mine"));
    spawn("joiner", 1, (): void => line.join(currentTask()));`;
  await expect(buildSource(source)).rejects.toThrow(/WaitLine#join is @inline and has a loop/);
});

it("takes a node that it does not know for an error", () => {
  const module = new binaryen.Module();
  const tuple = module.tuple.make([module.local.get(0, binaryen.i32), module.i32.const(1)]);
  expect(() => nodesOf(module.drop(tuple))).toThrow(/does not know Binaryen's node/);
});

it("refuses a condition that resuming would compute again", () => {
  const module = binaryen.parseText(`(module (memory 1) (func $suspend)
    (func $task (param i32) (if (i32.load (local.get 0)) (then (call $suspend)))))`);
  module.runPassesOnFunction = () => undefined;
  const switching = { suspend: "suspend", overflow: "suspend", callees: new Set(["suspend"]) };
  expect(() => makeResumable(module, "task", switching)).toThrow(/condition .* is not a local/);
});

it("leaves the flags and listeners of the program that builds alone", () => {
  const script = `
    import { cachedDataVersionTag as hashOfFlags } from "node:v8";
    const state = () => [hashOfFlags(), process.eventNames().map((name) => [name, process.listenerCount(name)])];
    process.on("uncaughtException", () => "unwind");
    const before = state();
    const { build } = await import("tickwork/build");
    await build("assembly/modules/nmea/index.ts", { library: true });
    console.log(JSON.stringify([before, state()]));`;
  const { stdout } = spawnSync(process.execPath, ["--input-type=module", "--eval", script], {
    cwd: PACKAGE_ROOT,
    env: { ...process.env, TICKWORK_MODULE_CACHE: "" },
  });
  const [before, after] = JSON.parse(String(stdout));
  expect(after).toEqual(before);
});

describe("the cache of builds", () => {
  const folder = scratchFolder();
  afterEach(() => vi.unstubAllEnvs());

  it("never gives a build whose imported file has changed", async () => {
    vi.stubEnv("TICKWORK_MODULE_CACHE", join(folder.path, "cache"));
    const source = `import { print } from "tickwork/assembly"; import { VALUE } from "./part"; print(VALUE);`;
    const entry = folder.write("app.ts", source);
    const printed = [];
    for (const value of [1, 1, 2]) {
      writeFileSync(join(folder.path, "part.ts"), `export const VALUE = ${value};`);
      const { firmware, lines } = load((await build(entry)).wasm);
      firmware.start();
      printed.push(...lines);
    }
    expect(printed).toEqual(["1", "1", "2"]);
  });
});
