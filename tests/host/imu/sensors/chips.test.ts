import { describe, expect, it } from "vitest";
import { Sensors, Status } from "../../../../host/index.js";
import { MotionState, stillMotion } from "../../../../host/sim/index.js";
import { CHIPS, CHIPS_ON_BUSES, distance, rig, simulate, stepsOf } from "./rig.js";

const EVERY_DEVICE = [
  ...CHIPS_ON_BUSES,
  { driver: "bno08x", bus: "i2c" },
  { driver: "bno08x", bus: "spi" },
];

function truthAt(motion, { sensor, timeUs }) {
  const state = new MotionState();
  motion.stateAt(timeUs, state);
  if (sensor === "gravity") return state.gravity();
  if (sensor === "linearAcceleration") return state.linearAcceleration;
  return sensor === "gyroscope" ? state.angularRate : state.specificForce();
}

const worstError = (motion, samples) =>
  Math.max(...samples.map((sample) => distance(sample.values, truthAt(motion, sample))));

describe.each(EVERY_DEVICE)("$driver on $bus", (device) => {
  it.each([0, 100_000])(
    "reads the one motion to its resolution, with a latency of %d µs",
    async (latencyUs) => {
      const { sensors, motion, watch } = await rig(device);
      const raw = sensors.list().filter(({ type }) => type === 1 || type === 4);
      for (const { sensor } of raw) await sensors.activate(sensor, { rateHz: 100, latencyUs });
      await watch(1e6);
      const samples = await watch(2e6);
      for (const { sensor, resolution } of raw) {
        const own = samples.filter((sample) => sample.sensor === sensor);
        expect(own.length).toBeGreaterThan(170);
        // A batching MPU-6050 gives no edges, so its times are less exact.
        const isUndated = device.driver === "mpu6050" && latencyUs > 0;
        expect(worstError(motion, own)).toBeLessThanOrEqual(isUndated ? 0.02 : resolution);
        expect(sensors.statistics().sensors[sensor].lost).toBe(0);
      }
      const waitsUs = samples.map(({ cameUs, timeUs }) => cameUs - timeUs);
      expect(Math.max(...waitsUs)).toBeLessThanOrEqual(latencyUs + 5000);
      expect(Math.max(...waitsUs)).toBeGreaterThanOrEqual(latencyUs / 2);
    },
  );
});

describe.each(CHIPS_ON_BUSES)("$driver on $bus", (device) => {
  it("breaks none of the chip's rules", async () => {
    const { sensors, imu, watch } = await rig(device);
    for (const { sensor } of sensors.list()) await sensors.activate(sensor, { rateHz: 400 });
    expect((await watch(200_000)).length).toBeGreaterThan(70);
    await sensors.close();
    expect(imu.violations).toEqual([]);
  });

  it.each([
    { fault: "reset", told: /reset|disconnected/ },
    { fault: "stall", told: /stalled/ },
    { fault: "unplug", told: /disconnected|stalled/ },
  ])("recovers from $fault, and counts what it lost", async ({ fault, told }) => {
    const { sensors, imu, clock, motion, events, samples, watch } = await rig(device);
    const { periodUs } = await sensors.activate("accelerometer");
    clock.at(clock.nowUs() + 503_000, () => imu.inject(fault));
    if (fault === "unplug") clock.at(clock.nowUs() + 900_000, () => imu.inject("replug"));
    await watch(3e6);
    expect(events).toEqual([expect.stringMatching(told), "recovered"]);
    const { received, lost } = sensors.statistics().sensors.accelerometer;
    const expected = (samples.at(-1).timeUs - samples[0].timeUs) / periodUs + 1;
    expect(Math.abs(received + lost - expected)).toBeLessThanOrEqual(2);
    expect(clock.nowUs() - samples.at(-1).timeUs).toBeLessThan(2 * periodUs);
    expect(worstError(motion, samples)).toBeLessThan(0.05);
  });

  it("is identified without being told", async () => {
    const { wiring, clock } = simulate(device);
    await clock.sleep(200_000);
    expect(await Sensors.identify(wiring, { clock })).toMatchObject({ driver: device.driver });
  });
});

describe.each(CHIPS)("$driver", (device) => {
  it.each([
    { how: "polled", rewire: { interrupt: undefined }, jitter: 0.5 },
    { how: "by data-ready", rewire: { fifo: false }, jitter: 0.005 },
    { how: "polled with no FIFO", rewire: { interrupt: undefined, fifo: false }, jitter: 0.5 },
  ])("loses nothing $how", async ({ rewire, jitter }) => {
    const { sensors, motion, watch } = await rig({ ...device, rewire });
    const { periodUs } = await sensors.activate("accelerometer", { rateHz: 200 });
    const samples = await watch(2e6);
    expect(Math.abs(samples.length - 2e6 / periodUs)).toBeLessThan(2);
    expect(
      Math.max(...stepsOf(samples).map((stepUs) => Math.abs(stepUs / periodUs - 1))),
    ).toBeLessThan(jitter);
    expect(worstError(motion, samples)).toBeLessThan(0.03);
    expect(sensors.statistics().sensors.accelerometer.lost).toBe(0);
  });

  it("counts what its FIFO loses while the bus is slow, and dates the rest", async () => {
    const parts = simulate(device);
    let isSlow = false;
    const transfer = async (...call) => {
      const wasSlow = isSlow;
      isSlow = false;
      if (wasSlow) await parts.clock.sleep(900_000);
      return parts.wiring.i2c.transfer(...call);
    };
    const sensors = await Sensors.open({ ...parts.wiring, i2c: { transfer } }, parts);
    const samples = [];
    sensors.onSample((sample) => samples.push(sample));
    const { periodUs } = await sensors.activate("accelerometer", {
      rateHz: 800,
      latencyUs: 10_000,
    });
    parts.clock.at(parts.clock.nowUs() + 500_000, () => (isSlow = true));
    await parts.clock.sleep(2e6);
    const { received, lost } = sensors.statistics().sensors.accelerometer;
    await sensors.close();
    expect(lost).toBeGreaterThan(50);
    const expected = (samples.at(-1).timeUs - samples[0].timeUs) / periodUs + 1;
    expect(Math.abs(received + lost - expected)).toBeLessThanOrEqual(3);
    expect(Math.min(...stepsOf(samples))).toBeGreaterThan(0);
    expect(worstError(parts.motion, samples)).toBeLessThan(0.03);
  });

  it.each([-4, 4])(
    "keeps true time with an oscillator that is off by %d %%",
    async (oscillatorErrorPercent) => {
      const { sensors, motion, watch } = await rig({ ...device, oscillatorErrorPercent });
      await sensors.activate("accelerometer", { latencyUs: 150_000 });
      await watch(5e6);
      expect(worstError(motion, await watch(30e6))).toBeLessThan(
        device.driver === "adxl345" ? 0.03 : 0.015,
      );
      expect(sensors.statistics().sensors.accelerometer.lost).toBe(0);
    },
  );

  it("rides out a refused transfer", async () => {
    const { sensors, imu, clock, events, watch } = await rig(device);
    await sensors.activate("accelerometer");
    clock.at(clock.nowUs() + 503_000, () => imu.inject("nak"));
    expect((await watch(1e6)).length).toBeGreaterThan(95);
    expect(events).toEqual([]);
  });

  it("passes its self-test, and carries on", async () => {
    const { sensors, watch } = await rig({ ...device, motion: stillMotion() });
    await sensors.activate("accelerometer");
    const { passed, axes } = await sensors.selfTest();
    expect({ passed, tested: axes.length >= 3 }).toEqual({ passed: true, tested: true });
    expect((await watch(100_000)).at(-1).values.z).toBeCloseTo(9.81, 1);
  });

  it("names the id read and the id expected of a wrong chip", async () => {
    const { wiring, clock } = simulate(device);
    const i2c = { transfer: (_address, _write, length) => new Uint8Array(length).fill(0x42) };
    const opening = Sensors.open({ ...wiring, i2c }, { clock });
    await expect(opening).rejects.toThrow(/its id reads 0x42, but the .+ has 0x[\da-f]{2}/i);
    await expect(opening).rejects.toMatchObject({ status: Status.WrongDevice });
  });
});

it.each(CHIPS.filter(({ driver }) => driver !== "adxl345"))(
  "$driver gets fused sensors",
  async (device) => {
    const { sensors, motion, watch } = await rig({ ...device, noise: true });
    for (const sensor of ["gravity", "linearAcceleration", "rotationVector"])
      await sensors.activate(sensor, { rateHz: 10 });
    await watch(20e6);
    const samples = await watch(5e6);
    const of = (name) => samples.filter(({ sensor }) => sensor === name);
    // 0.35 m/s² is a tilt of two degrees.
    expect(worstError(motion, [...of("gravity"), ...of("linearAcceleration")])).toBeLessThan(0.35);
    expect(of("rotationVector").length).toBeGreaterThan(45);
    for (const { timeUs, values } of of("rotationVector")) {
      const state = new MotionState();
      Object.assign(state.orientation, values);
      expect(
        distance(state.gravity(), truthAt(motion, { sensor: "gravity", timeUs })),
      ).toBeLessThan(0.35);
    }
  },
);
