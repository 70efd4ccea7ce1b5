// Everything that the driver offers, on each bus and with each set of lines, against the simulator.

import { describe, expect, it, onTestFinished } from "vitest";
import {
  angleBetween,
  type Bno08x,
  type CalibrationData,
  fromEuler,
  type Quaternion,
  Status,
  toEuler,
} from "../../../../host/index.js";
import { ScriptedMotion, stillMotion } from "../../../../host/sim/index.js";
import { MS, openSimulated, SECOND, type Setup, WIRINGS } from "./support/rig.js";

const USER_DATA = 0x74b4;
const DYNAMIC_CALIBRATION = 0x1f1f;
const IDENTITY = { w: 1, x: 0, y: 0, z: 0 };
const turned = (yaw: number, pitch = 0, roll = 0) =>
  fromEuler({ yaw, pitch, roll }, { degrees: true });
const POSE = turned(40, 20, -10);

async function attitudeOf(imu: Bno08x): Promise<Quaternion> {
  await imu.clock.sleep(50 * MS);
  return imu.latest("rotationVector")!.values;
}

async function expectAttitude(imu: Bno08x, expected: Quaternion): Promise<void> {
  expect(angleBetween(await attitudeOf(imu), expected, { degrees: true })).toBeLessThan(0.1);
}

describe.each(WIRINGS)("on $name", ({ bus, without }) => {
  async function open(setup: Setup = {}) {
    const rig = await openSimulated({ bus, without, motion: stillMotion(POSE), ...setup });
    onTestFinished(() => expect(rig.device.violations).toEqual([]));
    return rig;
  }

  it("streams at the rate granted, follows a change of it, and stops", async () => {
    const { imu, events, collect, troubles } = await open();
    expect(await imu.enable("accelerometer")).toEqual({ rateHz: 125, periodUs: 8000 });
    const times = (await collect(200 * MS)).map(({ timeUs }) => timeUs!);
    const isPolled = bus === "i2c" && without.includes("interrupt");
    const errors = times.map((timeUs, index) => Math.abs(timeUs - times[0]! - 8000 * index));
    expect(times).toHaveLength(25);
    expect(Math.max(...errors)).toBeLessThanOrEqual(isPolled ? 2500 : 100);
    expect(imu.timing).toBe(without.includes("interrupt") ? "read" : "edge");

    await imu.enable("rotationVector", { rateHz: 400 });
    await imu.enable("gyroIntegratedRotationVector", { rateHz: 400 });
    await collect(10 * MS);
    expect(imu.periodUs("rotationVector")).toBe(10_000);
    expect(events.at(-1)).toMatchObject({
      kind: "rate",
      sensor: "rotationVector",
      periodUs: 10_000,
    });

    await imu.disable("accelerometer");
    await collect(10 * MS);
    expect(await collect(SECOND, "accelerometer")).toEqual([]);
    expect([imu.periodUs("accelerometer"), troubles()]).toEqual([0, []]);
  });

  it("keeps the latest value, a new-data flag and the accuracy", async () => {
    const { clock, imu } = await open();
    await imu.enable("accelerometer");
    await clock.sleep(50 * MS);
    expect([imu.accuracy("accelerometer"), imu.hasNewData("accelerometer")]).toEqual([2, true]);
    const { x, y, z } = imu.latest("accelerometer")!.values;
    expect(Math.hypot(x, y, z)).toBeCloseTo(9.8, 0);
    expect([imu.hasNewData("accelerometer"), imu.hasNewData("gravity")]).toEqual([false, false]);
  });

  it("batches by time, or until a flush, and each sample keeps its own time", async () => {
    const { imu, collect, troubles } = await open();
    await imu.enable("gyroscope", { batchUs: 500 * MS });
    expect(await collect(450 * MS)).toEqual([]);
    expect((await collect(100 * MS)).length).toBeGreaterThanOrEqual(50);
    await imu.enable("gyroscope", { batchUs: Infinity });
    await imu.flush("gyroscope");
    await collect(0);
    expect(await collect(3 * SECOND)).toEqual([]);
    await imu.flush("gyroscope");
    const batch = await collect(0);
    expect(Math.abs(batch.length - 300)).toBeLessThanOrEqual(1);
    expect(Math.abs(batch.at(-1)!.timeUs! - batch[0]!.timeUs! - 3 * SECOND)).toBeLessThan(25 * MS);
    expect([batch.filter((sample) => sample.suspect), troubles()]).toEqual([[], []]);
  });

  it("sends only changes above a threshold, and takes the silence for no fault", async () => {
    const { imu, collect, troubles } = await open();
    await imu.enable("accelerometer", { changeThreshold: 1 });
    expect([(await collect(2 * SECOND)).length, troubles()]).toEqual([1, []]);
  });

  it("sleeps, but for wake and always-on sensors, even through a reset", async () => {
    const { imu, collect } = await open();
    await imu.enable("gyroscope");
    await imu.enable("gravity", { wake: true });
    await imu.enable("magneticField", { alwaysOn: true });
    await imu.sleep();
    await imu.reset();
    await collect(20 * MS);
    const sensors = (await collect(SECOND)).map(({ sensor }) => sensor);
    expect(sensors).toEqual(new Array(100).fill("gravity"));
    await imu.wake();
    expect((await collect(50 * MS, "magneticField")).length).toBeGreaterThan(100);
    expect(await collect(100 * MS, "gyroscope")).toHaveLength(10);
  });

  it("names taps, shakes, steps, stability, activity and significant motion", async () => {
    const timeUs = SECOND;
    const motion = new ScriptedMotion(stillMotion(), [
      { kind: "tap", timeUs, axis: "y", negative: true, double: true },
      { kind: "shake", timeUs, axes: ["x", "z"] },
      { kind: "step", timeUs, everyUs: 100 * MS, times: 3 },
      { kind: "activity", timeUs, activity: "running" },
      { kind: "significantMotion", timeUs, everyUs: SECOND },
    ]);
    const { imu, collect } = await open({ motion });
    const expected = {
      tapDetector: { x: 0, y: -1, z: 0, double: true },
      shakeDetector: { axes: ["x", "z"] },
      stepCounter: { total: 3 },
      stabilityClassifier: { state: "onTable" },
      activityClassifier: { activity: "running" },
      significantMotion: { detected: true },
    };
    const sensors = Object.keys(expected) as (keyof typeof expected)[];
    for (const sensor of sensors) await imu.enable(sensor, { rateHz: 10 });
    await collect(4 * SECOND);
    for (const sensor of sensors)
      expect(imu.latest(sensor)?.details).toMatchObject(expected[sensor]);
    await imu.reset();
    expect(await collect(2 * SECOND, "significantMotion")).toEqual([]);
  });

  it("tares, saves the tare, clears it, and clears the saved one", async () => {
    const { imu } = await open();
    const { orientation } = imu;
    await imu.enable("rotationVector");
    await orientation.tare({ axes: "heading" });
    expect(toEuler(await attitudeOf(imu), { degrees: true }).yaw).toBeCloseTo(0, 0);
    await orientation.setMounting(turned(90));
    await orientation.tare();
    await expectAttitude(imu, IDENTITY);
    await orientation.saveTare();
    await imu.reset();
    await expectAttitude(imu, IDENTITY);
    await orientation.clearTare();
    await expectAttitude(imu, POSE);
    await imu.reset();
    await expectAttitude(imu, IDENTITY);
    await orientation.clearSavedTare();
    await imu.reset();
    await expectAttitude(imu, POSE);
  });

  it("keeps a live mounting through a reset, and a saved one in flash", async () => {
    const { imu } = await open();
    await imu.enable("rotationVector");
    await imu.orientation.setMounting(turned(90));
    const mounted = await attitudeOf(imu);
    expect(angleBetween(mounted, POSE, { degrees: true })).toBeCloseTo(90, 0);
    await imu.reset();
    await expectAttitude(imu, mounted);
    await imu.orientation.clearTare();
    await imu.orientation.saveMounting(turned(90));
    await expectAttitude(imu, mounted);
    expect(await imu.records.read(0x2d3e)).toHaveLength(4);
  });

  it("calibrates, and carries the result through JSON", async () => {
    const { clock, device, imu } = await open();
    const { calibration } = imu;
    const enables = { accelerometer: false, gyroscope: true, magnetometer: false };
    await calibration.enable({ ...enables, onTable: true });
    await calibration.setPeriodicSave(false);
    await imu.enable("gyroscope", { rateHz: 20 });
    await clock.sleep(3500 * MS);
    expect(imu.accuracyName("gyroscope")).toBe("high");
    const file = JSON.stringify(await calibration.export());

    await calibration.clear();
    await clock.sleep(100 * MS);
    expect([imu.accuracy("gyroscope"), await imu.records.read(DYNAMIC_CALIBRATION)]).toEqual([
      0,
      [],
    ]);
    expect(await calibration.status()).toEqual({ ...enables, planar: false, onTable: true });

    device.hostCargos.length = 0;
    await calibration.import(JSON.parse(file) as CalibrationData);
    await clock.sleep(100 * MS);
    expect(imu.accuracy("gyroscope")).toBe(3);
    const periodicSaves = device.hostCargos.filter(
      ({ bytes }) => bytes[0] === 0xf2 && bytes[2] === 9,
    );
    expect(periodicSaves.map(({ bytes }) => bytes[3])).toEqual([1]);
  });

  it("reads, writes and erases flash while it streams", async () => {
    const { imu } = await open();
    await imu.enable("gyroscope", { rateHz: 400 });
    for (const length of [1, 7, 64]) {
      const words = Array.from({ length }, (_, index) => (0x7e7d_0001 * (index + 1)) % 2 ** 32);
      await imu.records.write(USER_DATA, words);
      expect(await imu.records.read(USER_DATA)).toEqual(words);
    }
    await imu.records.erase(USER_DATA);
    expect(await imu.records.read(USER_DATA)).toEqual([]);
    await expect(imu.records.read(0x1234)).rejects.toMatchObject({ status: Status.NotFound });
    await expect(imu.records.write(0x4d4d, [1])).rejects.toMatchObject({ status: Status.ReadOnly });
    expect(imu.statistics().sensors.gyroscope?.lost).toBe(0);
  });

  it("describes itself", async () => {
    const { clock, imu } = await open({ model: "bno086" });
    const { diagnostics } = imu;
    const [system, ...others] = await diagnostics.productIds();
    expect([system, others.length]).toMatchObject([{ partNumber: 10004563, version: "3.12.6" }, 3]);
    expect(await diagnostics.metadata("rotationVector")).toMatchObject({
      ...{ range: 1, resolution: 2 ** -14, currentMilliamps: expect.closeTo(5.3) as number },
      ...{ shortestPeriodUs: 2500, dataQ: 14, secondQ: 12, thresholdQ: 13 },
      vendor: "Tickwork simulator",
    });
    expect(await diagnostics.serialNumber()).toBe((await imu.records.read(0x4b4b))[0]);
    await imu.records.erase(0x4b4b);
    expect([await diagnostics.serialNumber(), await diagnostics.errors()]).toEqual([null, []]);
    expect(await diagnostics.oscillator()).toBe("crystal");

    await imu.enable("motionRequest");
    await imu.setMotionIntent("moving");
    await clock.sleep(200 * MS);
    expect(imu.latest("motionRequest")?.values.intent).toBe(3);
    await imu.disable("motionRequest");
    expect((await diagnostics.counters("motionRequest")).offered).toBeGreaterThan(0);
    await diagnostics.clearCounters("motionRequest");
    expect((await diagnostics.counters("motionRequest")).offered).toBe(0);

    expect(imu.sensors).not.toContain("flipDetector");
    await expect(imu.enable("flipDetector")).rejects.toThrow("does not provide it");
  });

  it.each(["reset", "stall", "unplug"] as const)("restores all after a %s", async (fault) => {
    const { device, imu, collect, troubles } = await open();
    await imu.enable("rotationVector");
    await imu.calibration.enable({ gyroscope: true });
    await collect(100 * MS);
    device.inject(fault);
    if (fault === "unplug") {
      await collect(10 * SECOND);
      expect(troubles()).toContain("disconnected");
      await expect(imu.flush("rotationVector")).rejects.toThrow("check the power");
      device.inject("replug");
    }
    await collect(2 * SECOND);
    expect(await collect(SECOND)).toHaveLength(100);
    expect(troubles().slice(-2)).toEqual(["reset", "recovered"]);
    expect(await imu.calibration.status()).toMatchObject({ gyroscope: true, magnetometer: false });
  });
});

describe("on any one bus", () => {
  it("streams all that the device has at once, in the scalar build too", async () => {
    const runs = [false, true].map(async (scalar) => {
      const { imu, collect } = await openSimulated({ allReports: true, options: { scalar } });
      for (const sensor of imu.sensors) await imu.enable(sensor, { rateHz: 10 });
      return collect(SECOND);
    });
    const [simd = [], scalar] = await Promise.all(runs);
    expect(new Set(simd.map(({ sensor }) => sensor)).size).toBeGreaterThanOrEqual(28);
    expect([simd.filter(({ suspect }) => suspect), scalar]).toEqual([[], simd]);
  });

  it.each([
    "rotationVector",
    "gameRotationVector",
    "geomagneticRotationVector",
    "gyroIntegratedRotationVector",
    "arvrStabilizedRotationVector",
    "arvrStabilizedGameRotationVector",
  ] as const)("tares on the basis of %s", async (basis) => {
    const { imu, collect } = await openSimulated({ motion: stillMotion(POSE) });
    await imu.enable(basis);
    await imu.orientation.tare({ basis });
    const { values } = (await collect(100 * MS, basis)).at(-1)!;
    expect(angleBetween(values, IDENTITY, { degrees: true })).toBeLessThan(0.1);
  });

  it("lists the error that a watchdog reset leaves", async () => {
    let isDeaf = false;
    const { clock, imu } = await openSimulated({
      watchdogUs: 20 * MS,
      rewire: ({ interrupt, ...wiring }) => ({
        ...wiring,
        interrupt: {
          read: () => interrupt!.read!(),
          watch: (onEdge) => interrupt!.watch!((...edge) => isDeaf || onEdge(...edge)),
        },
      }),
    });
    await imu.enable("gyroscope");
    isDeaf = true;
    await clock.sleep(50 * MS);
    isDeaf = false;
    await clock.sleep(SECOND);
    expect(await imu.diagnostics.errors()).toHaveLength(1);
    expect((await imu.diagnostics.productIds())[0]?.resetCause).toBe("watchdog");
  });

  it("restores event sensors even if both notices of a reset are lost", async () => {
    const { clock, device, imu } = await openSimulated({ bus: "uart" });
    await imu.enable("tapDetector");
    device.inject("reset");
    await clock.sleep(130 * MS);
    device.inject("nak");
    device.hostCargos.length = 0;
    await clock.sleep(3 * SECOND);
    expect(device.hostCargos.map(({ bytes }) => [bytes[0], bytes[1]])).toEqual([[0xfd, 0x10]]);
  });

  it("gives the frames that follow lost ones their own edges", async () => {
    const { device, imu, collect } = await openSimulated({ bus: "uart" });
    await imu.enable("gyroscope", { rateHz: 400 });
    const last = (await collect(50 * MS)).at(-1)!;
    device.inject("nak");
    const samples = await collect(50 * MS);
    expect(samples.map(({ timeUs }) => timeUs! - last.timeUs!)).toEqual(
      Array.from({ length: 18 }, (_, index) => (index + 3) * 2500),
    );
  });

  it.each([[[]], [["reset"]]] as [Setup["without"]][])("reads RVC without %j", async (without) => {
    const { device, imu, collect, troubles } = await openSimulated({ bus: "rvc", without });
    expect([imu.sensors, await imu.enable("rvc")]).toEqual([
      ["rvc"],
      { rateHz: 100, periodUs: 10_000 },
    ]);
    await expect(imu.orientation.tare()).rejects.toThrow("takes no commands");
    device.inject("bitflip");
    await collect(100 * MS);
    device.inject("unplug");
    await collect(SECOND);
    device.inject("replug");
    await collect(SECOND);
    expect(troubles().filter((kind) => kind !== "discarded")).toEqual([
      "stalled",
      "reset",
      "recovered",
    ]);
    const { received, lost } = imu.statistics().sensors.rvc!;
    expect([received + lost, lost, device.violations]).toEqual([device.samplesSent(), 1, []]);
  });
});
