import { describe, expect, it } from "vitest";
import { ChipCalibrator, fromEuler, Sensors } from "../../../../host/index.js";
import {
  MotionState,
  sixFacesMotion,
  stillMotion,
  tumblingMotion,
} from "../../../../host/sim/index.js";
import { CHIPS, distance, rig, simulate } from "./rig.js";

const DEGREE = Math.PI / 180;
const FAULTY = {
  noise: true,
  bias: {
    gyroscope: { x: 12 * DEGREE, y: -7 * DEGREE, z: 20 * DEGREE },
    accelerometer: { x: 0.4, y: -0.3, z: 1.4 },
  },
  scaleError: { accelerometer: { x: 0.03, y: -0.02, z: 0.05 } },
};

async function gather(device, motion, durationUs) {
  const { sensors, watch } = await rig({ ...device, ...FAULTY, motion });
  const gyroscope = device.driver !== "adxl345";
  const calibrator = new ChipCalibrator({ driver: device.driver, gyroscope });
  await sensors.activateAll(gyroscope ? ["accelerometer", "gyroscope"] : ["accelerometer"]);
  for (const sample of await watch(durationUs)) calibrator.add(sample);
  return calibrator;
}

describe.each(CHIPS)("$driver with large errors", (device) => {
  it("reads true, in the body's axes, once it has rested and lain on six faces", async () => {
    const calibration = (await gather(device, sixFacesMotion(), 21e6)).result();
    const motion = tumblingMotion();
    const mounting = fromEuler({ yaw: 90, pitch: 0, roll: 0 }, { degrees: true });
    const rewire = { calibration: JSON.parse(JSON.stringify(calibration)), mounting: "y,-x,z" };
    const { sensors, watch } = await rig({
      ...device,
      ...FAULTY,
      noise: false,
      motion,
      mounting,
      rewire,
    });
    await sensors.activateAll(
      device.driver === "adxl345" ? ["accelerometer"] : ["accelerometer", "gyroscope"],
    );
    const state = new MotionState();
    for (const { sensor, timeUs, values } of await watch(10e6)) {
      motion.stateAt(timeUs, state);
      if (sensor === "gyroscope")
        expect(distance(values, state.angularRate)).toBeLessThan(0.1 * DEGREE);
      else expect(distance(values, state.specificForce())).toBeLessThan(0.05);
    }
  });
});

it("takes no bias from a chip that moves, and says what is missing", async () => {
  const moving = await gather({ driver: "mpu6050" }, tumblingMotion(), 30e6);
  expect(() => moving.result()).toThrow("still needs a rest");
  const flat = await gather({ driver: "mpu6050" }, stillMotion(), 5e6);
  expect(() => flat.result()).toThrow("the faces +x, -x, +y, -y, -z");
});

describe("an uncalibrated chip that lies still", () => {
  it("settles level by itself, and tells once of the bias that it cannot learn", async () => {
    const bias = { gyroscope: FAULTY.bias.gyroscope };
    const { sensors, watch } = await rig({
      driver: "mpu6050",
      noise: true,
      bias,
      motion: stillMotion(),
    });
    const told = [];
    sensors.on("biased", ({ rate }) => told.push(Math.round(rate / DEGREE)));
    await sensors.activate("gravity");
    await watch(5e6);
    for (const { values } of await watch(60e6))
      expect(Math.hypot(values.x, values.y) / 9.81).toBeLessThan(0.3 * DEGREE);
    expect(told).toEqual([20]);
  });
});

const GOOD = {
  format: "tickwork-chip-calibration",
  version: 1,
  driver: "lsm6dso",
  gyroscopeBias: [0, 0, 0],
  accelerometerOffset: [0, 0, 0],
  accelerometerScale: [1, 1, 1],
};

it.each([
  ["lsm6dso", { driver: "bmi270" }, 'is for the driver "bmi270", not for lsm6dso'],
  [
    "lsm6dso",
    { gyroscopeBias: [12, 0, 0] },
    "gyroscopeBias must be three numbers from -1 to 1 rad/s",
  ],
  ["lsm6dso", { accelerometerScale: undefined }, "but is missing"],
  ["lsm6dso", { accelerometerOffset: ["0", 0, 0] }, "accelerometerOffset must be"],
  ["lsm6dso", { format: "tickwork-bno08x-calibration" }, "not a raw chip's calibration"],
  ["bno08x", {}, "a BNO08x keeps its own"],
])("a %s refuses a calibration with %j", async (driver, change, message) => {
  const { wiring, clock } = simulate({ driver });
  await expect(
    Sensors.open({ ...wiring, calibration: { ...GOOD, ...change } }, { clock }),
  ).rejects.toThrow(message);
});
