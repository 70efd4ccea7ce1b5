import { Matrix4, Quaternion, Vector3 } from "three";
import { describe, expect, it } from "vitest";
import { angleBetween, Sensors } from "../../../host/index.js";
import { MotionState, stillMotion, tumblingMotion } from "../../../host/sim/index.js";
import { MS, openSimulated } from "./bno08x/support/rig.js";
import { distance, rig, simulate } from "./sensors/rig.js";

const DIRECTIONS = Object.entries({ x: [1, 0, 0], y: [0, 1, 0], z: [0, 0, 1] }).flatMap(
  ([name, parts]) => [
    [name, new Vector3(...parts)],
    [`-${name}`, new Vector3(...parts).negate()],
  ],
);

/** Each square mounting as text, and as the rotation from chip to body. */
const MOUNTINGS = DIRECTIONS.flatMap(([xName, x]) =>
  DIRECTIONS.filter(([, y]) => x.dot(y) === 0).map(([yName, y]) => {
    const [zName, z] = DIRECTIONS.find(([, each]) => each.dot(x.clone().cross(y)) === 1);
    const turn = new Quaternion().setFromRotationMatrix(new Matrix4().makeBasis(x, y, z));
    return [`${xName},${yName},${zName}`, turn];
  }),
);
const BODY = new Quaternion(0.2, -0.3, 0.4, 0.8).normalize();
const plain = ({ w, x, y, z }) => ({ w, x, y, z });

function stateOf(motion, timeUs) {
  const state = new MotionState();
  motion.stateAt(timeUs, state);
  return state;
}

it("there are 24 square mountings", () => expect(MOUNTINGS).toHaveLength(24));

describe.each(MOUNTINGS)("a chip mounted as %s", (mounting, turn) => {
  const motion = stillMotion(BODY.clone().multiply(turn));

  it.each([
    ["its axes", (orientation) => orientation.setMounting(mounting)],
    ["its axes, saved", (orientation) => orientation.saveMounting(mounting)],
    [
      "the hub's own quaternion",
      (orientation) => orientation.setMounting({ w: turn.w, x: -turn.y, y: -turn.x, z: turn.z }),
    ],
  ])("is a BNO08x that gives the body's attitude, once told %s", async (_, tell) => {
    const { imu, collect } = await openSimulated({ motion, noise: false });
    await tell(imu.orientation);
    await imu.enable("rotationVector");
    const { values } = (await collect(50 * MS)).at(-1);
    expect(angleBetween(values, plain(BODY), { degrees: true })).toBeLessThan(0.1);
  });

  it("is a raw chip that gives the body's acceleration and rate", async () => {
    const motion = tumblingMotion();
    const { sensors, watch } = await rig({
      driver: "icm42688",
      motion,
      mounting: plain(turn),
      rewire: { mounting },
    });
    await sensors.activateAll(["accelerometer", "gyroscope"]);
    const samples = await watch(50 * MS);
    expect(samples.length).toBeGreaterThan(7);
    for (const { sensor, timeUs, values } of samples) {
      const state = stateOf(motion, timeUs);
      expect(
        distance(values, sensor === "gyroscope" ? state.angularRate : state.specificForce()),
      ).toBeLessThan(0.01);
    }
  });
});

const HALF = Math.SQRT1_2;

// Rows of the data sheet's table: the directions of x, y and z, and the quaternion as w, x, y, z.
it.each([
  ["North West Up", [HALF, 0, 0, HALF]],
  ["West South Up", [0, 0, 0, 1]],
  ["East South Down", [0, 0, -1, 0]],
  ["West North Down", [0, -1, 0, 0]],
  ["North East Down", [0, -HALF, -HALF, 0]],
])("%s is sent as the data sheet has it", async (mounting, [w, x, y, z]) => {
  const { imu, device } = await openSimulated();
  await imu.orientation.setMounting(mounting);
  const view = new DataView(device.hostCargos.at(-1).bytes.slice().buffer);
  const dot = [x, y, z, w].reduce(
    (sum, part, place) => sum + part * view.getInt16(4 + 2 * place, true),
    0,
  );
  expect(Math.abs(dot) / 2 ** 14).toBeCloseTo(1, 3);
});

it("a BNO08x's wiring can hold its mounting, which outlasts a reset", async () => {
  const [mounting, turn] = MOUNTINGS[13];
  const motion = stillMotion(BODY.clone().multiply(turn));
  const { sensors, imu, watch } = await rig({ driver: "bno08x", motion, rewire: { mounting } });
  await sensors.activate("rotationVector");
  const before = await watch(100 * MS);
  imu.inject("reset");
  for (const { values } of [before[0], (await watch(1000 * MS)).at(-1)])
    expect(angleBetween(values, plain(BODY), { degrees: true })).toBeLessThan(0.1);
});

it.each([
  ["y,x,z", "mirror image: with that x and y, z points along -z"],
  ["x,-x,z", "two of the chip's axes on one line"],
  ["x,y", 'such as "y,-x,z"'],
  ["", 'such as "y,-x,z"'],
  [{ w: 1, x: 0, y: 0, z: 0 }, 'such as "y,-x,z"'],
])("the mounting %j is refused", async (mounting, message) => {
  const { wiring, clock } = simulate({ driver: "lsm6dso" });
  await expect(Sensors.open({ ...wiring, mounting }, { clock })).rejects.toThrow(message);
});
