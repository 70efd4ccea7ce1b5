// The option `worker`. A simulated sensor lives in the worker, and so keeps its own time.

import { describe, expect, it, onTestFinished } from "vitest";
import {
  Bno08x,
  openBno08x,
  openSensors,
  RealClock,
  replay,
  Status,
  VirtualClock,
} from "../../../host/node/index.js";
import { eventually, expectRefusal } from "./support.js";

async function open(opener, options) {
  const device = await opener({ bus: "sim:i2c", worker: true, ...options });
  onTestFinished(() => device.close().catch(() => undefined));
  return device;
}

const USER_RECORD = 0x74b4;

const block = (durationMs) =>
  Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, durationMs);

describe("a driver in a worker", () => {
  it("goes on while the main thread is blocked, and keeps the caller's time", async () => {
    const clock = new RealClock({ startUs: -7e12 });
    const imu = await open(openSensors, { driver: "lsm6dso", clock });
    const { periodUs } = await imu.activate("accelerometer", { rateHz: 400 });
    const samples = imu.samples();
    const startUs = clock.nowUs();
    // Longer than the chip's FIFO and the core's ring last.
    block(3000);
    const endUs = clock.nowUs();
    const timesUs = [];
    for await (const { timeUs } of samples) {
      if (timeUs > endUs) break;
      if (timeUs > startUs) timesUs.push(timeUs);
    }
    expect(Math.abs(timesUs.length - (endUs - startUs) / periodUs)).toBeLessThan(
      2 + timesUs.length / 100,
    );
    const gapsUs = timesUs.slice(1).map((timeUs, index) => timeUs - timesUs[index]);
    expect(Math.max(...gapsUs)).toBeLessThan(2 * periodUs);
    expect(imu.statistics()).toMatchObject({ sensors: { accelerometer: { lost: 0 } }, dropped: 0 });
  });

  it("answers every kind of call as one in this thread does", async () => {
    const exercise = async (worker) => {
      const imu = await open(openBno08x, { worker });
      const rate = await imu.enable("gravity", { rateHz: 50 });
      await eventually(() => expect(imu.hasNewData("gravity")).toBe(true));
      await imu.disable("gravity");
      await imu.records.write(USER_RECORD, [1, 2, 3]);
      const answers = [
        [imu instanceof Bno08x, imu.timing, imu.sensors, rate, imu.periodUs("gravity")],
        [imu.latest("gravity").sensor, imu.hasNewData("gravity"), imu.latest("gyroscope")],
        await Promise.all([imu.diagnostics.productIds(), imu.records.read(USER_RECORD)]),
        await imu.enable("heartRateMonitor").catch(({ status, message }) => [status, message]),
      ];
      await imu.close();
      const refusal = await imu.reset().catch(({ status, message }) => [status, message]);
      return [...answers, refusal, imu.statistics().received > 0];
    };
    expect(await exercise(true)).toEqual(await exercise(false));
  });

  it("passes on events, the trace and a recording that replays", async () => {
    const [events, steps, pieces] = [[], [], []];
    const record = (bytes) => pieces.push(bytes);
    const imu = await open(openBno08x, { record, onTrace: (step) => steps.push(step) });
    imu.onEvent(({ kind }) => events.push(kind));
    await imu.enable("gravity");
    await eventually(() => expect(imu.latest("gravity")).not.toBeNull());
    await imu.close();
    const replayed = [];
    await replay(Buffer.concat(pieces), { onTrace: (step) => replayed.push(step) });
    expect([events, replayed]).toEqual([expect.arrayContaining(["rate"]), steps]);
  });

  it("ends with the error of a listener that throws", async () => {
    const imu = await open(openSensors, { driver: "mock", bus: undefined });
    imu.onSample(() => expect.unreachable("mine"));
    const closed = expect(imu.closed).rejects.toThrow(/mine/);
    await imu.activate("accelerometer").catch(() => undefined);
    await closed;
  });

  it("keeps the status and the words of a failure to open", async () => {
    const refused = (options, ...rest) => expectRefusal(open(openBno08x, options), ...rest);
    await refused({ bus: "/dev/i2c-77" }, Status.NotFound, /no such device/);
    await refused({ address: 0x10 }, Status.AddressNak, /nothing answers/);
    await refused({ clock: new VirtualClock() }, Status.InvalidArgument, /virtual clock/);
  });
});
