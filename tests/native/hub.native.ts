// The hub on the emulated STM32, with a fault planted behind one of its shell's variables.

import { cpSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, expect, it, onTestFinished } from "vitest";
import { ROOT, scratchFolder, start, tickwork } from "../support/command.js";
import { describeWithSystem } from "../support/system.js";
import { sizesOf, STM32_NEEDS } from "./support.js";

const folder = scratchFolder();
const env = { ...process.env, XDG_CACHE_HOME: folder.at("cache") };
const RECORDING = folder.at("hub.rec");
const AFTER = "    attitudes.overwrite(tracker.attitude);\n";
const PLANTED = "    if (trails.value != 0) history[sampleCount++] = sample.timeUs;\n";
const DECLARATIONS = "let sampleCount = 0;\nconst history = new StaticArray<i64>(5);\n";

describeWithSystem("the hub on the emulated STM32", STM32_NEEDS, () => {
  let faultLine;
  let live;

  beforeAll(() => {
    cpSync(join(ROOT, "assembly/apps/hub"), folder.at("hub"), { recursive: true });
    const source = readFileSync(folder.at("hub/index.ts"), "utf8")
      .replace(AFTER, AFTER + PLANTED)
      .replace("const sample =", `${DECLARATIONS}$&`);
    writeFileSync(folder.at("hub/index.ts"), source);
    faultLine = source.slice(0, source.indexOf(PLANTED)).split("\n").length;
  });

  it("reads the sensor over a USART, survives its reset, and answers on its shell", async () => {
    const words = `run ${folder.at("hub/index.ts")} --runtime qemu --fault reset@4s --record ${RECORDING}`;
    const { child, until, ended } = start(words, { env, input: null });
    onTestFinished(() => void child.kill());
    await until(
      /BNO08x part \d+[^]*heading[^]*the sensor has reset[^]*has recovered[^]*heading.*\n/,
    );
    child.stdin.write("tasks\n");
    await until(/^shell +2 /m);
    child.stdin.write("set trails 1\n");
    live = await ended;
    expect(live).toMatchObject({
      status: 1,
      stderr: expect.stringContaining('error: task "sensor": Index out of range'),
    });
  });

  it("fits in 256 KB of flash and 128 KB of RAM", async () => {
    const images = folder.at("cache/tickwork/images");
    const { flashBytes, ramBytes } = await sizesOf(join(images, readdirSync(images)[0]));
    expect(flashBytes).toBeLessThanOrEqual(256 * 1024);
    expect(ramBytes).toBeLessThanOrEqual(128 * 1024);
  });

  it("is replayed under Node, with the same output, to the fault's line", async () => {
    const { status, stdout, stderr } = await tickwork(
      `replay ${RECORDING} --trace ${folder.at("trace.json")}`,
      { env },
    );
    expect([status, stdout]).toEqual([1, live.stdout]);
    expect(stderr).toMatch(
      new RegExp(`task "sensor": Index out of range[^]*index\\.ts:${faultLine}\\b`),
    );
    expect(readFileSync(folder.at("trace.json"), "utf8")).toContain('UART \\"imu\\"');
  });

  it("shows and watches the device's variables", async () => {
    const watched = await tickwork(`replay ${RECORDING} --watch sampleCount`, { env });
    expect(watched.stdout).toContain(`"sensor", index.ts:${faultLine}: sampleCount = 5 (was 4)\n`);
    const early = await tickwork(`replay ${RECORDING} --until 1s --show sampleCount`, { env });
    expect(early.status).toBe(0);
    expect(early.stdout).toMatch(/sampleCount = 0/);
  });
});
