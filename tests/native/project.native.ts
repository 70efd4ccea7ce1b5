// What `tickwork build --target c` writes, and what it and `run --runtime qemu` refuse.

import { appendFileSync, existsSync, mkdirSync, readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { buildForC } from "../../tools/native/firmware.js";
import { ROOT, scratchFolder, tickwork } from "../support/command.js";
import { load } from "../support/firmware.js";
import { blocksOf } from "../support/manual.js";
import { describeWithSystem } from "../support/system.js";
import { buildProject, cmake, execute, LINUX_PORT_NEEDS, succeed } from "./support.js";

const folder = scratchFolder();
const shipped = (name) => join(ROOT, "dist", name);

it("keeps a port that has been edited, and leaves alone what has not changed", async () => {
  const project = folder.at("kept");
  const first = JSON.parse(await buildProject("thermometer", project, "--format json"));
  expect(first).toMatchObject({ folder: project });
  expect(first.memoryBytes - first.memoryUsedBytes).toBeLessThan(9000);
  appendFileSync(join(project, "stm32f405/board.c"), "// Mine.\n");
  const writtenMs = statSync(join(project, "generated/module.c")).mtimeMs;
  const { status, stderr } = await tickwork(`build thermometer --target c -o ${project} --set a=1`);
  expect([status, stderr]).toEqual([
    0,
    expect.stringMatching(/^warning: stm32f405\/board.c has been edited/),
  ]);
  expect(readFileSync(join(project, "stm32f405/board.c"), "utf8")).toMatch(/Mine.\n$/);
  expect(readFileSync(join(project, "generated/built.c"), "utf8")).toContain('{"a", "1", 1e+0}');
  expect(statSync(join(project, "generated/module.c")).mtimeMs).toBe(writtenMs);
});

it("shrinks the default stack only if no task can outgrow it", async () => {
  async function stackBytes(body) {
    const source = `import { spawn, yieldNow } from "tickwork/assembly";
      export function descend(depth: i32): i32 { yieldNow(); return ${body}; }
      spawn("main", 1, (): void => { descend(200); });`;
    const { wasm } = await buildForC(folder.write("stack.ts", source));
    const { firmware } = load(wasm);
    await firmware.run();
    return firmware.tasks()[0].stackBytes;
  }
  expect(await stackBytes("depth")).toBe(1024);
  expect(await stackBytes("depth > 0 ? descend(depth - 1) * depth + 1 : 0")).toBe(4096);
});

it("writes nothing over another project", async () => {
  mkdirSync(folder.at("other"));
  const own = folder.write("other/CMakeLists.txt", "mine");
  const { status, stderr } = await tickwork(
    `build thermometer --target c -o ${folder.at("other")}`,
  );
  expect([status, stderr]).toEqual([1, expect.stringContaining(`${own} is in the way`)]);
  expect([readFileSync(own, "utf8"), existsSync(folder.at("other/core"))]).toEqual(["mine", false]);
});

it.each([
  [shipped("wasm/hub.wasm"), 1, /uses SIMD: build it with --scalar/],
  [shipped("wasi/hub.scalar.wasm"), 1, /built for WASI/],
  [join(ROOT, "README.md"), 1, /README.md: this is not a WebAssembly module/],
  [`${shipped("wasm/thermometer.scalar.wasm")} --memory 1K`, 1, /start-up needs \d+ bytes/],
  [`${shipped("wasm/thermometer.scalar.wasm")} --memory 1M`, 1, /build it from its source/],
  [`${shipped("wasm/thermometer.scalar.wasm")} --stack 2K`, 2, /need the firmware's source/],
  [`thermometer --board ${join(ROOT, "README.md")}`, 1, /README.md, line 1/],
])("refuses to build %s", async (words, status, message) => {
  const outcome = await tickwork(`build ${words} --target c -o ${folder.at("refused")}`);
  expect(outcome).toMatchObject({ status, stderr: expect.stringMatching(message) });
  expect(existsSync(folder.at("refused"))).toBe(false);
});

it.each([
  ["--trace a.json", /--trace cannot go with --runtime qemu: use --record/],
  ["--bus sim:i2c", /takes a BNO08x on --bus sim:uart/],
  ["--virtual --fault reset@1s", /cannot share --virtual time/],
])("refuses %s on QEMU", async (words, message) => {
  const outcome = await tickwork(`run hub --runtime qemu ${words}`);
  expect(outcome).toMatchObject({ status: 2, stderr: expect.stringMatching(message) });
});

it("names the Debian packages that QEMU's runtime lacks", async () => {
  const { status, stderr } = await tickwork("run hub --runtime qemu", {
    env: { PATH: folder.path },
  });
  expect([status, stderr]).toEqual([
    1,
    expect.stringContaining(
      "apt install cmake make gcc-arm-none-eabi libnewlib-arm-none-eabi qemu-system-arm\n",
    ),
  ]);
});

describeWithSystem("the porting guide", LINUX_PORT_NEEDS, () => {
  it("has a port that works", async () => {
    const block = (language) => blocksOf("porting-c.md", language)[0];
    mkdirSync(folder.at("guide"));
    folder.write("guide/main.c", block("c"));
    folder.write("guide/CMakeLists.txt", block("cmake"));
    folder.write("guide/blink.ts", block("ts"));
    await buildProject(folder.at("guide/blink.ts"), folder.at("guide/firmware"));
    const build = await cmake(folder.at("guide"));
    expect(await succeed(execute(join(build, "blink")))).toBe(block("text"));
  });
});
