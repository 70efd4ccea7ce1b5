// Android's rules, on a hub and on a raw chip.

import { describe, expect, it } from "vitest";
import { Sensors, Status, VirtualClock } from "../../../../host/index.js";
import { openSensors } from "../../../../host/node/index.js";
import { SimulatedRegisters } from "../../../../host/sim/index.js";
import { rig, simulate, stepsOf } from "./rig.js";

describe.each([{ driver: "bno08x" }, { driver: "lsm6dso" }, { driver: "icm42688" }])(
  "$driver",
  (device) => {
    it("lists its sensors under the same handles and Android's types", async () => {
      const list = (await rig(device)).sensors.list();
      const types = Object.fromEntries(
        list.map(({ sensor, handle, type }) => [sensor, [handle, type]]),
      );
      expect(types).toMatchObject({
        ...{ accelerometer: [1, 1], gyroscope: [2, 4], linearAcceleration: [4, 10] },
        ...{
          rotationVector: [5, 11],
          gravity: [6, 9],
          gameRotationVector: [8, 15],
          temperature: [14, 13],
        },
      });
      expect(list[0]).toMatchObject({
        reportingMode: "continuous",
        unit: "m/s²",
        range: expect.closeTo(78.45, 1),
      });
      expect(
        list[0].fifoMaximum * list[0].currentMilliamps * list[0].shortestPeriodUs,
      ).toBeGreaterThan(0);
    });

    it("runs each sensor at 90 to 220 % of its own rate, and clamps one too fast", async () => {
      const { sensors, watch } = await rig(device);
      await sensors.activate("accelerometer", { rateHz: 7 });
      await sensors.activate("gyroscope", { rateHz: 180 });
      await watch(1e6);
      const samples = await watch(2e6);
      for (const [name, rateHz] of [
        ["accelerometer", 7],
        ["gyroscope", 180],
      ]) {
        const share = samples.filter(({ sensor }) => sensor === name).length / 2 / rateHz;
        expect(share).toBeGreaterThanOrEqual(0.9);
        expect(share).toBeLessThanOrEqual(2.2);
      }
      const { periodUs } = await sensors.configure("accelerometer", { periodUs: 1 });
      expect(Math.abs(periodUs - sensors.list()[0].shortestPeriodUs)).toBeLessThanOrEqual(1);
    });

    it("follows what was held back with one event for each flush", async () => {
      const { sensors, clock } = await rig(device);
      await sensors.activate("accelerometer", { rateHz: 50, latencyUs: 10e6 });
      await clock.sleep(500_000);
      await Promise.all([sensors.flush("accelerometer"), sensors.flush("accelerometer")]);
      const events = await sensors.getEvents();
      expect(events.length).toBeGreaterThan(20);
      expect(events.at(-3).sensor).toBe("accelerometer");
      expect(events.slice(-2)).toEqual(
        Array(2).fill({ sensor: "flushComplete", flushed: "accelerometer" }),
      );
      await expect(sensors.flush("gyroscope")).rejects.toMatchObject({
        status: Status.InvalidArgument,
      });
    });

    it("loses nothing when the latency changes", async () => {
      const { sensors, clock } = await rig(device);
      const samples = [];
      sensors.onSample((sample) => samples.push(sample));
      const { periodUs } = await sensors.activate("accelerometer", { latencyUs: 400_000 });
      for (const latencyUs of [0, 200_000, 0]) {
        await clock.sleep(333_000);
        await sensors.configure("accelerometer", { latencyUs });
      }
      expect(samples.length).toBeGreaterThan(75);
      expect(Math.max(...stepsOf(samples))).toBeLessThan(1.5 * periodUs);
    });

    it("has nothing stale after a sensor was off", async () => {
      const { sensors, clock } = await rig(device);
      await sensors.activate("gyroscope");
      await clock.sleep(300_000);
      await sensors.deactivate("gyroscope");
      const offUs = clock.nowUs();
      await sensors.activate("gyroscope");
      expect((await sensors.getEvents())[0].timeUs).toBeGreaterThan(offUs);
    });

    it("ends every wait when it is closed", async () => {
      const { sensors } = await rig(device);
      const waiting = sensors.getEvents();
      await sensors.close();
      expect(await waiting).toEqual([]);
      await expect(sensors.activate("gyroscope")).rejects.toMatchObject({ status: Status.Closed });
    });
  },
);

it("chooses the finest range that reaches the one asked for", async () => {
  const { sensors } = await rig({ driver: "lsm6dso" });
  await sensors.configure("accelerometer", { range: 25 });
  expect(sensors.list()[0].range).toBeCloseTo(4 * 9.80665);
  await expect(sensors.configure("accelerometer", { range: 200 })).rejects.toThrow("no such range");
});

it("starts several sensors of a raw chip at the same reading", async () => {
  const { sensors, watch } = await rig({ driver: "icm42688" });
  const startUs = sensors.clock.nowUs();
  const rates = await sensors.activateAll(["accelerometer", "gyroscope"], { rateHz: 1000 });
  const onceUs = sensors.clock.nowUs() - startUs;
  const [first, second] = await watch(10_000);
  expect(rates).toMatchObject([{ rateHz: 1000 }, { rateHz: 1000 }]);
  expect([second.sensor, second.timeUs]).toEqual(["gyroscope", first.timeUs]);
  const other = (await rig({ driver: "icm42688" })).sensors;
  const otherStartUs = other.clock.nowUs();
  for (const sensor of ["accelerometer", "gyroscope"])
    await other.activate(sensor, { rateHz: 1000 });
  expect(onceUs).toBeLessThan(other.clock.nowUs() - otherStartUs);
});

it("gives a temperature once, until it changes", async () => {
  const sensors = await openSensors({ driver: "mock", clock: new VirtualClock() });
  await sensors.activate("temperature");
  await sensors.clock.sleep(1e6);
  expect(await sensors.getEvents()).toMatchObject([
    { sensor: "temperature", reportId: null, values: { value: 25 } },
  ]);
  await sensors.close();
});

it("gives the mock its ranges and noise", async () => {
  const mock = { accelerometerRange: 5, accelerometerNoise: 0.1 };
  const sensors = await openSensors({ driver: "mock", mock, clock: new VirtualClock() });
  await sensors.activate("accelerometer", { rateHz: 1000 });
  await sensors.clock.sleep(1e6);
  const values = (await sensors.getEvents()).map((event) => event.values);
  await sensors.close();
  expect(values.every(({ z }) => z === 5)).toBe(true);
  expect(Math.sqrt(values.reduce((sum, { x }) => sum + x * x, 0) / values.length)).toBeCloseTo(
    0.1,
    1,
  );
});

it.each([
  [{ driver: "bmi160" }, /no driver "bmi160": the drivers are bno08x, lsm6dso/],
  [{ driver: "lsm6dso" }, /needs exactly one bus/],
  [{ driver: "mpu6050", spi: { transfer() {} } }, /has no SPI/],
  [
    { ...simulate({ driver: "bmi270" }).wiring, configuration: new Uint8Array(3) },
    /has 8192 bytes, not 3/,
  ],
])("refuses wiring that cannot work (%#)", (wiring, message) =>
  expect(Sensors.open(wiring, { clock: new VirtualClock() })).rejects.toThrow(message),
);

it("says what is missing or absent", async () => {
  const { wiring, clock } = simulate({ driver: "bmi270" });
  await expect(Sensors.open({ ...wiring, configuration: undefined }, { clock })).rejects.toThrow(
    "needs its maker's configuration file, of 8192 bytes",
  );
  await expect(Sensors.open({ ...wiring, address: 0x69 }, { clock })).rejects.toThrow(
    "nothing answers at I2C address 0x69: try 0x68",
  );
  const { sensors } = await rig({ driver: "adxl345" });
  await expect(sensors.activate("gyroscope")).rejects.toThrow("this device has only accelerometer");
});

it("identifies a chip on a user's register map", async () => {
  const clock = new VirtualClock();
  const { spi } = new SimulatedRegisters(clock, { registerCount: 128, values: { 0x0f: 0x6b } });
  expect(await Sensors.identify({ spi }, { clock })).toMatchObject({ name: "ISM330DHCX" });
});
