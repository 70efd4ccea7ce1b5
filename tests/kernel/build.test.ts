// What the build does for the kernel, seen from a project of a user's.

import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { expect, it, onTestFinished } from "vitest";
import { RealClock, VirtualClock } from "../../host/index.js";
import { build } from "../../tools/build/index.js";
import { buildSource } from "../support/firmware.js";
import { runCase } from "./support.js";

const SMALLEST_EXAMPLE = `
  import { FOREVER, Semaphore, Status, delay, ms, print, spawn } from "tickwork/assembly";

  const ready = new Semaphore(0, 1);

  spawn("sampler", 2, (): void => {
    delay(ms(10));
    ready.give();
  });

  spawn("logger", 3, (): void => {
    if (ready.take(FOREVER) == Status.Ok) print("sample");
  });
`;

const PACKAGE = `
  export function spinUntil(isDone: () => bool): void {
    while (!isDone()) {}
  }
`;

const PACKAGE_USER = `
  import { delay, ms, print, spawn } from "tickwork/assembly";
  import { spinUntil } from "spinner/assembly";
  import { spinUntil as spinScoped } from "@maker/spinner/assembly";

  let stage = 0;
  spawn("spinner", 1, (): void => {
    spinUntil((): bool => stage >= 1);
    spinScoped((): bool => stage >= 2);
    print("done");
  });
  spawn("stepper", 2, (): void => {
    for (; stage < 2; stage++) delay(ms(2));
  });
`;

it("two tasks and a semaphore fit 12,000 bytes and one page", async () => {
  const wasm = await buildSource(SMALLEST_EXAMPLE);
  const { firmware, lines } = await runCase(wasm, "");
  expect([lines, firmware.nowUs()]).toEqual([["sample"], 10_000]);
  // The peripherals, drivers and services that it does not use must not show in it.
  expect(wasm.length).toBeLessThanOrEqual(12_000);
  expect(firmware.core.bytes.length).toBe(65_536);
});

it("a loop in an npm package is preempted", async () => {
  const folder = mkdtempSync(join(tmpdir(), "tickwork-"));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  for (const name of ["spinner", "@maker/spinner"]) {
    const sources = join(folder, "node_modules", name, "assembly");
    mkdirSync(sources, { recursive: true });
    writeFileSync(join(sources, "index.ts"), PACKAGE);
  }
  writeFileSync(join(folder, "app.ts"), PACKAGE_USER);
  const { wasm } = await build(join(folder, "app.ts"));
  for (const clock of [new VirtualClock(), new RealClock()]) {
    expect((await runCase(wasm, "", clock)).lines).toEqual(["done"]);
  }
});
