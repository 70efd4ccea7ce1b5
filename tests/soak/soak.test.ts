// Short runs of what `npm run soak` does for a day.

import { describe, expect, it } from "vitest";
import { FAULT_KINDS } from "../../host/sim/index.js";
import { WIRINGS } from "../host/imu/bno08x/support/rig.js";
import { soak, wholeSystem } from "./system.js";
import { TRACKER_FAULTS } from "./tracker.js";
import { MINUTE, SECOND, WRAP_US } from "./world.js";

const acrossWrap = (durationUs: number) => ({ startUs: WRAP_US - durationUs / 2, durationUs });

it("accounts for every sample of a whole system, across the wrap of 32-bit microseconds", async () => {
  const { findings, counts } = await soak({
    ...wholeSystem(1, 2 * SECOND),
    ...acrossWrap(7 * MINUTE),
  });
  expect(findings).toEqual([]);
  const { tracker, ...devices } = counts;
  expect(Object.keys(devices)).toHaveLength(4);
  for (const device of Object.values(devices)) {
    for (const name of [...FAULT_KINDS, "taken", "dropped"])
      expect(device[name], name).toBeGreaterThan(5);
  }
  expect(counts["bno08x on i2c"].faultsBeyondWrap).toBeGreaterThan(20);
  for (const name of [...TRACKER_FAULTS, "points"]) expect(tracker[name], name).toBeGreaterThan(0);
});

it("repeats from its seed", async () => {
  const run = (seed) => soak({ ...wholeSystem(2, SECOND), seed, ...acrossWrap(20 * SECOND) });
  const [first, again, other] = await Promise.all([run(2), run(2), run(3)]);
  expect(again).toEqual(first);
  expect(other.digest).not.toBe(first.digest);
});

describe.each(WIRINGS)("four sensors at 400 Hz on $name", ({ bus, without }) => {
  const sensors = ["accelerometer", "gyroscope", "magneticField", "gyroIntegratedRotationVector"];

  it.each([
    ["faults of every kind", FAULT_KINDS, 25 * SECOND],
    ["flipped bits", ["bitflip"], 8 * SECOND],
  ])("are accounted for through %s", async (_, faults, durationUs) => {
    const hubs = [{ bus, without, sensors, faults, ratesHz: [400], restUs: 0 }];
    const seed = 10 + without.join().length;
    const { findings, counts } = await soak({ seed, hubs, ...acrossWrap(durationUs) });
    expect(findings).toEqual([]);
    expect(Object.keys(counts[`bno08x on ${bus}`])).toEqual(expect.arrayContaining([...faults]));
  });
});
