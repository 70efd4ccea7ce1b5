// What real chips, clones and bus controllers do that the data sheets' main text does not say.

import { describe, expect, it } from "vitest";
import { Sensors, Status } from "../../../../host/index.js";
import { stillMotion } from "../../../../host/sim/index.js";
import { CHIPS, CHIPS_ON_BUSES, rig, simulate } from "./rig.js";

const G = 9.80665;
const lengthOf = ({ values: { x, y, z } }) => Math.hypot(x, y, z);

describe.each(CHIPS_ON_BUSES)("$driver on $bus", (device) => {
  it.each([0, 100_000])(
    "opens after a host died while it streamed, with a latency of %d µs",
    async (latencyUs) => {
      const { wiring, clock, imu } = simulate(device);
      let isAlive = true;
      const bus = wiring.i2c ? "i2c" : "spi";
      const transfer = (...call) => {
        if (!isAlive) throw new Error("the host is dead");
        return wiring[bus].transfer(...call);
      };
      const first = await Sensors.open(
        { ...wiring, [bus]: { ...wiring[bus], transfer } },
        { clock },
      );
      await first.activate("accelerometer", { latencyUs });
      isAlive = false;
      await first.close();
      await clock.sleep(500_000);
      const second = await Sensors.open(wiring, { clock });
      await second.close();
      expect(imu.violations).toEqual([]);
    },
  );
});

describe.each(CHIPS)("$driver behind a controller with a small buffer", (device) => {
  it.each([16, 32])("sends every batch in transfers of %d bytes", async (bytes) => {
    const rewire = { largestReadBytes: bytes };
    const { sensors, watch, events } = await rig({
      ...device,
      largestTransferBytes: bytes,
      rewire,
    });
    const raw = sensors
      .list()
      .filter(({ type }) => type === 1 || type === 4)
      .map(({ sensor }) => sensor);
    const [{ rateHz }] = await sensors.activateAll(raw, { latencyUs: 100_000 });
    expect((await watch(2e6)).length).toBeGreaterThan(1.85 * rateHz * raw.length);
    expect([events, sensors.statistics().sensors.accelerometer.lost]).toEqual([[], 0]);
  });
});

it("names the bus's error when it refuses only the long reads", async () => {
  const { sensors, clock } = await rig({ driver: "lsm6dso", largestTransferBytes: 32 });
  const told = [];
  sensors.onEvent(({ kind, status }) => kind !== "recovered" && told.push([kind, status].join()));
  await sensors.activate("accelerometer", { rateHz: 400, latencyUs: 100_000 });
  await clock.sleep(3e6);
  expect(new Set(told)).toEqual(new Set([`disconnected,${Status.TooLarge}`]));
});

it("refuses a buffer that cannot hold one reading", async () => {
  await expect(rig({ driver: "icm42688", rewire: { largestReadBytes: 15 } })).rejects.toThrow(
    "16 or more",
  );
});

describe.each([0x68, 0x70, 0x72, 0x98])(
  "a board sold as an MPU-6050, with the id %d",
  (identity) => {
    const device = { driver: "mpu6050", identity, temperatureC: 40, motion: stillMotion() };

    it("gives gravity and its temperature, and loses nothing in long batches", async () => {
      const { sensors, watch, imu } = await rig(device);
      await sensors.activateAll(["accelerometer", "gyroscope", "temperature"], { latencyUs: 2e6 });
      const samples = await watch(10e6);
      expect(samples.find(({ sensor }) => sensor === "temperature").values.value).toBeCloseTo(
        40,
        1,
      );
      expect(lengthOf(samples.findLast(({ sensor }) => sensor === "accelerometer"))).toBeCloseTo(
        G,
        2,
      );
      expect([sensors.statistics().sensors.gyroscope.lost, imu.violations]).toEqual([0, []]);
    });

    it("passes its self-test, unless an axis is dead", async () => {
      expect((await (await rig(device)).sensors.selfTest()).passed).toBe(true);
      const dead = await rig({ ...device, failingSelfTest: { sensor: "gyroscope", axis: "z" } });
      expect((await dead.sensors.selfTest()).passed).toBe(false);
    });
  },
);

// From the makers' register maps: 0 reads as 36.53, 21 and 25 °C.
it.each([
  [0x68, 36.53 + 3400 / 340],
  [0x70, 21 + 3400 / 333.87],
  [0x72, 21 + 3400 / 333.87],
  [0x98, 25 + 3400 / 326.8],
])("reads 3400 steps on the id %d as %d °C", async (identity, celsius) => {
  const { wiring, clock } = simulate({ driver: "mpu6050", identity });
  const transfer = (address, write, length) =>
    write[0] === 0x41 ? Uint8Array.of(0x0d, 0x48) : wiring.i2c.transfer(address, write, length);
  const sensors = await Sensors.open({ ...wiring, i2c: { transfer } }, { clock });
  await sensors.activate("temperature");
  const { value } = await sensors.samples("temperature").next();
  await sensors.close();
  expect(value.values.value).toBeCloseTo(celsius, 3);
});

it.each([2, 4, 8, 16])("an early MPU-6050 reads 1 g in the range of %d g", async (rangeG) => {
  const { sensors, watch } = await rig({
    driver: "mpu6050",
    earlyRevision: true,
    motion: stillMotion(),
  });
  await sensors.activate("accelerometer", { range: rangeG * G });
  expect(lengthOf((await watch(100_000)).at(-1))).toBeCloseTo(G, 2);
  expect((await sensors.selfTest()).passed).toBe(true);
});

describe("a relative of the driver's chip", () => {
  it.each([
    ["mpu6050", 0x71, /MPU-9250, a close relative: acceptId, or --accept-id 0x71, opens it$/],
    ["mpu6050", 0x12, /ICM-20602, whose registers differ/],
    ["lsm6dso", 0x6a, /LSM6DSL/],
    ["bmi270", 0xd1, /BMI160/],
  ])(
    "of %s with the id %d is named, and the wiring is not blamed",
    async (driver, identity, named) => {
      const error = await rig({ driver, identity }).catch((error) => error);
      expect(error).toMatchObject({
        status: Status.WrongDevice,
        message: expect.stringMatching(named),
      });
      expect(error.message).not.toContain("check the power");
    },
  );

  it.each(CHIPS)(
    "opens as $driver once its id is accepted, and is known again after a reset",
    async ({ driver }) => {
      const { sensors, imu, events, watch } = await rig({
        driver,
        identity: 0x71,
        rewire: { acceptId: 0x71 },
      });
      await sensors.activate("accelerometer");
      imu.inject("reset");
      expect((await watch(1e6)).length).toBeGreaterThan(40);
      expect(events.at(-1)).toBe("recovered");
    },
  );
});

it.each([
  [{ bus: "i2c" }, 800],
  [{ bus: "spi" }, 3200],
  [{ bus: "spi", rewire: { spiFrequencyHz: 1_500_000 } }, 800],
])("an ADXL345 on %j runs at up to %d Hz", async (wiring, fastestHz) => {
  const { sensors, imu, watch } = await rig({ driver: "adxl345", ...wiring });
  const { rateHz } = await sensors.activate("accelerometer", { rateHz: 5000, latencyUs: 4000 });
  expect(rateHz / fastestHz).toBeCloseTo(1, 2);
  expect((await watch(500_000)).length).toBeGreaterThan(0.48 * fastestHz);
  expect(imu.violations).toEqual([]);
});

it("the first sample of a slow ST gyroscope has settled", async () => {
  const bias = { gyroscope: { x: 1 } };
  for (const rateHz of [12.5, 26]) {
    const { sensors, watch } = await rig({ driver: "lsm6dso", motion: stillMotion(), bias });
    await sensors.activate("gyroscope", { rateHz });
    expect((await watch(200_000))[0].values.x).toBeCloseTo(1, 2);
  }
});

it("a sample object says when its time is only that of the read", async () => {
  const { sensors, imu, clock, watch } = await rig({ driver: "lsm6dso" });
  await sensors.activate("accelerometer", { latencyUs: 500_000 });
  expect((await watch(3e6)).filter((sample) => "hasReadTime" in sample)).toEqual([]);
  clock.at(clock.nowUs() + 600_000, () => imu.inject("stall"));
  expect((await watch(2e6)).some(({ hasReadTime }) => hasReadTime)).toBe(true);
});
