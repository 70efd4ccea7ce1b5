import { join } from "node:path";
import { beforeAll, expect, it } from "vitest";
import { sensorBoard } from "../../../../host/index.js";
import { build } from "../../../../tools/build/index.js";
import { ROOT } from "../../../support/command.js";
import { load } from "../../../support/firmware.js";
import { CHIPS, simulate } from "./rig.js";

let built;
beforeAll(async () => void (built = await build(join(ROOT, "examples/any-imu.ts"))));

async function printed(wiring, clock) {
  const { firmware, lines } = load(built.wasm, { clock, board: sensorBoard(wiring) });
  expect(await firmware.run(5e6)).toBe("ended");
  // The build never saw this chip, and must have left room for it.
  expect(firmware.core.exports.tickwork_memory_used()).toBeLessThanOrEqual(built.memoryUsedBytes);
  return lines;
}

it.each([{ driver: "bno08x" }, ...CHIPS.filter(({ driver }) => driver !== "adxl345")])(
  "one firmware runs on $driver",
  async (device) => {
    const { wiring, clock } = simulate(device);
    expect(await printed(wiring, clock)).toEqual(["gravity: 9.8 m/s²", "flushed"]);
  },
);

it("firmware can say which chip it found instead", async () => {
  const { wiring, clock } = simulate({ driver: "icm42688" });
  expect(await printed({ ...wiring, driver: "mpu6050" }, clock)).toEqual([
    "its id reads 0x47, but the MPU-6050 has 0x68 or 0x70 or 0x72 or 0x98",
  ]);
});

it("a task that is suspended inside a call holds others up for no more than 10 s", async () => {
  const { wasm } = await build(join(import.meta.dirname, "assembly/suspended.ts"));
  for (const driver of ["bno08x", "lsm6dso"]) {
    const { wiring, clock } = simulate({ driver });
    const { firmware, lines } = load(wasm, { clock, board: sensorBoard(wiring) });
    expect([await firmware.run(60e6), lines]).toEqual([
      "ended",
      ["Busy", "closed", "the holder goes on"],
    ]);
  }
});
