import { fileURLToPath } from "node:url";
import { beforeAll, describe, expect, it } from "vitest";
import { bno08xBoard, fromEuler, mergeBoards, VirtualClock } from "../../../../host/index.js";
import { ScriptedMotion, SimulatedI2cBus, stillMotion } from "../../../../host/sim/index.js";
import { build } from "../../../../tools/build/index.js";
import { load } from "../../../support/firmware.js";
import { SECOND, simulate } from "./support/rig.js";

describe("firmware with two devices", () => {
  let wasm: Uint8Array;
  beforeAll(async () => {
    ({ wasm } = await build(fileURLToPath(new URL("assembly/two-devices.ts", import.meta.url))));
  });

  it.each([
    ["i2c", "i2c"],
    ["spi", "uart"],
    ["uart", "spi"],
  ] as const)("keeps them apart on %s and %s", async (leftBus, rightBus) => {
    const clock = new VirtualClock();
    const motion = new ScriptedMotion(stillMotion(fromEuler({ yaw: 1, pitch: 0.5, roll: 0 })), [
      { kind: "tap", timeUs: 3 * SECOND, axis: "z", negative: true, double: true },
    ]);
    const common = { clock, motion, sharedBus: new SimulatedI2cBus() };
    const left = simulate({ ...common, bus: leftBus });
    const right = simulate({ ...common, bus: rightBus, address: 0x4b, without: ["reset"] });
    const board = mergeBoards(bno08xBoard(left.wiring, "left"), bno08xBoard(right.wiring, "right"));
    const { firmware, lines } = load(wasm, { clock, board });
    clock.at(2 * SECOND, () => left.device.inject("reset"));

    expect(await firmware.run(10 * SECOND)).toBe("ended");
    expect(lines.filter((line: string) => !line.startsWith("right"))).toEqual([
      "left w 100",
      expect.stringMatching(/^left dropped 3[67]$/),
      "left calibrates 2",
      "left period 10000",
      "left closed 1",
    ]);
    expect(lines.filter((line: string) => line.startsWith("right"))).toEqual(
      ["refuses 1", "waits 1", "word 42", "Q 9", "tap -2", "rotations 0"].map(
        (end) => `right ${end}`,
      ),
    );
    expect([...left.device.violations, ...right.device.violations]).toEqual([]);
  });
});
