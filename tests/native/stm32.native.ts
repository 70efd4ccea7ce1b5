// The STM32F405 port in QEMU, as `tickwork run --runtime qemu` and the porting guide use it.

import { readFileSync } from "node:fs";
import { join } from "node:path";
import { text } from "node:stream/consumers";
import { expect, it, onTestFinished } from "vitest";
import { countRoundTrips, measureDelays } from "../../tools/native/bench/instructions.js";
import { startEmulator } from "../../tools/native/emulator.js";
import { SETTINGS_ADDRESS, settingsSector } from "../../tools/native/settings.js";
import { ROOT, scratchFolder, startProgram, tickwork } from "../support/command.js";
import { describeWithSystem } from "../support/system.js";
import { buildProject, cmake, inTests, sizesOf, STM32_NEEDS, succeed } from "./support.js";

const folder = scratchFolder();

describeWithSystem("the emulated STM32", STM32_NEEDS, () => {
  it("runs the README's example in 24 KB of flash and 12 KB of RAM", async () => {
    const readme = readFileSync(join(ROOT, "README.md"), "utf8");
    const source = [...readme.matchAll(/^```ts\n([^]*?)^```/gm)].find(([block]) =>
      block.includes('"sampler"'),
    )[1];
    await buildProject(folder.write("app.ts", source), folder.at("app"));
    const toolchain = `-DCMAKE_TOOLCHAIN_FILE=${folder.at("app/stm32f405/toolchain.cmake")}`;
    const elf = join(
      await cmake(folder.at("app"), [toolchain, `-DTICKWORK_RAM_BYTES=${12 * 1024}`]),
      "firmware.elf",
    );
    const { flashBytes, ramBytes } = await sizesOf(elf);
    expect(flashBytes).toBeLessThanOrEqual(24 * 1024);
    expect(ramBytes).toBeLessThanOrEqual(12 * 1024);
    const { console, recording, ended } = await startEmulator(readFileSync(elf), {
      settings: { "run.record": true },
    });
    recording.resume();
    expect([await text(console), await ended]).toEqual(["sample\n", null]);
  });

  it.each([
    [{}, "sample\r\n"],
    [{ "run.forUs": -1 }, "fault: the setting run.forUs is out of range\r\n"],
  ])("runs the raw image as a board would, with the settings %j", async (settings, expected) => {
    const sector = folder.write("settings", settingsSector(settings));
    const { child, until } = startProgram("qemu-system-arm", [
      ...["-machine", "netduinoplus2", "-nodefaults", "-display", "none"],
      ...["-serial", "null", "-serial", "stdio", "-kernel", folder.at("app/build/firmware.bin")],
      ...["-device", `loader,file=${sector},addr=${SETTINGS_ADDRESS},force-raw=on`],
    ]);
    onTestFinished(() => void child.kill());
    expect(await until(/\n/)).toBe(expected);
  });

  it("makes a round trip in 240 instructions by yielding, and in 1,100 through queues", async () => {
    const counts = await countRoundTrips();
    expect(counts.yield).toBeLessThanOrEqual(240);
    expect(counts.queue).toBeLessThanOrEqual(1100);
    // Fewer would mean that the clock does not count instructions.
    expect(counts.yield).toBeGreaterThan(100);
  });

  // The clock counts instructions, so this does not depend on the machine.
  it("hands an interrupt to its task within a millisecond, even while another computes", async () => {
    const { idle, busy } = await measureDelays();
    expect(idle.median).toBeGreaterThan(0);
    expect(idle.worst).toBeLessThan(busy.median);
    expect(busy.worst).toBeLessThan(1000);
  });

  it("loses none of the console's input, and ends although more is waiting", async () => {
    const app = folder.write(
      "sum.ts",
      `import { delay, openConsole, print, spawn } from "tickwork/assembly";
      const port = openConsole();
      const byte = new StaticArray<u8>(1);
      spawn("sum", 1, (): void => {
        delay(50_000);
        let sum = 0;
        for (let index = 1; index <= 2000; index++) sum += port.read(byte) * byte[0] * index;
        print(sum);
      });`,
    );
    const input = Buffer.from(Array.from({ length: 200_000 }, (_, index) => index));
    const sum = input
      .subarray(0, 2000)
      .reduce((total, byte, index) => total + byte * (index + 1), 0);
    expect(await succeed(tickwork(`run ${app} --runtime qemu`, { input }))).toBe(`${sum}\n`);
  });

  it("computes the same bits as Node", async () => {
    const app = inTests("native/assembly/arithmetic.ts");
    const inNode = await succeed(tickwork(`run ${app} --virtual`));
    expect(inNode).toContain("9223372036854775807 -9223372036854775808 2147483647\n");
    expect(await succeed(tickwork(`run ${app} --runtime qemu`))).toBe(inNode);
  });

  it("says that firmware does not fit", async () => {
    const { status, stderr } = await tickwork(
      `run ${folder.at("app.ts")} --runtime qemu --memory 128K`,
    );
    expect([status, stderr]).toEqual([
      1,
      expect.stringMatching(/does not fit in the STM32F405's 128 KB of RAM\n$/),
    ]);
  });
});
