// The quick run. `npm run fuzz` is the long one.

import { afterAll, beforeAll, describe, expect, it } from "vitest";
import { buildFirmware } from "./firmware.js";
import { runCase, TARGETS } from "./harness.js";
import { Watchdog } from "./watchdog.js";

describe("bad input, and then good", () => {
  let watchdog;
  beforeAll(async () => {
    await buildFirmware();
    watchdog = new Watchdog();
  });
  afterAll(() => watchdog?.close());

  it.each(Object.keys(TARGETS))("%s", async (name) => {
    const { quickCases, outcomes } = TARGETS[name];
    const seen = new Set<string>();
    for (let seed = 1; seed <= quickCases; seed++) await runCase(name, seed, watchdog, seen);
    expect(outcomes.filter((outcome) => !seen.has(outcome))).toEqual([]);
  });

  it("recovers when an MPU-6050 overflows just after the bus has become good", async () => {
    const seen = new Set<string>();
    await runCase("mpu6050", 3173, watchdog, seen);
    expect(seen).toContain("noReading");
  });
});
