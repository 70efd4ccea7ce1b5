import { expect, it } from "vitest";
import { ReadingsCheck } from "../../../host/index.js";
import { tumblingMotion } from "../../../host/sim/index.js";
import { record, steadyTimes } from "./support.js";

const shaken = record(steadyTimes(100, 30));
const calm = record(steadyTimes(100, 30), { motion: tumblingMotion() });

function changed(kind, change) {
  // Shaking hides how gravity turns.
  const rows = kind === "accelerometer" ? calm : shaken;
  const vectors = rows[kind].slice();
  for (let at = 0; at < vectors.length; at += 3)
    vectors.set(change(...vectors.subarray(at, at + 3), at / 3), at);
  return { ...rows, [kind]: vectors };
}

function doubtsOf(readings) {
  const check = new ReadingsCheck();
  check.add(readings);
  return check.doubts().map(({ message }) => message);
}

it("has no doubt about sound readings", () => expect([shaken, calm].flatMap(doubtsOf)).toEqual([]));

it.each([
  ["gyroscope", (x, y, z) => [x, y, z].map((part) => part * 57.3), /--gyroscope-unit deg\/s$/],
  ["gyroscope", (x, y, z) => [x, y, z].map((part) => part / 57.3), /--gyroscope-unit rad\/s$/],
  [
    "gyroscope",
    (x, y, z) => [x, y, z].map((part) => part * 57.3 * 16.4),
    /--gyroscope-scale, which seems near 1[67]\b/,
  ],
  ["gyroscope", (x, y, z) => [-x, -y, -z], /--gyroscope-axes -x,-y,-z/],
  ["accelerometer", (x, y, z) => [x, y, z].map((part) => part / 9.81), /--accelerometer-unit g/],
  ["accelerometer", (x, y, z) => [-y, x, z], /--accelerometer-axes y,-x,z/],
  ["accelerometer", (x, y, z, row) => (row % 2 ? [x, y, z] : [z, x, y]), /two devices/],
  [
    "magnetometer",
    (x, y, z) => [x + 60, y - 40, z + 90],
    /--magnetometer-offset (59|60|61).*,-(39|40|41).*,(89|90|91)/,
  ],
])("names the cure for a wrong %s: %#", (kind, change, cure) =>
  expect(doubtsOf(changed(kind, change))).toEqual([expect.stringMatching(cure)]),
);

it("finds the field's axes in each of their other arrangements", () => {
  for (const order of ["xyz", "xzy", "yxz", "yzx", "zxy", "zyx"]) {
    for (let flips = 0; flips < 8; flips++) {
      const spelling = [...order]
        .map((axis, at) => `${(flips >> at) & 1 ? "-" : ""}${axis}`)
        .join();
      // A field that is wholly reversed is a sound one from the other hemisphere.
      if (order === "xyz" && flips % 7 === 0) continue;
      const scramble = (...field) =>
        [..."xyz"].map(
          (axis) => field[order.indexOf(axis)] * ((flips >> order.indexOf(axis)) & 1 ? -1 : 1),
        );
      expect(doubtsOf(changed("magnetometer", scramble))).toEqual([
        expect.stringContaining(`try --magnetometer-axes ${spelling} `),
      ]);
    }
  }
});
