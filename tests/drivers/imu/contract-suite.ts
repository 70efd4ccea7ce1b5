// What every driver promises, against the simulated chips.

import { describe, expect, it } from "vitest";
import { type Board, VirtualClock } from "../../../host/index.js";
import { SimulatedImu } from "../../../host/sim/imu/device.js";
import type { SimulatedImuOptions } from "../../../host/sim/imu/options.js";
import type { Motion } from "../../../host/sim/motion/motion.js";
import { stillMotion } from "../../../host/sim/motion/still.js";
import { configure, DPS, G, type Result, runScript, type Step } from "./script.js";

/** `rate` is the index of the one nearest 200 Hz, and `tested` has a bit for each axis. */
const CHIPS = [
  { chip: "lsm6dso", buses: ["i2c", "spi"], rate: 4, tested: 0x3f },
  { chip: "ism330dhcx", buses: ["i2c", "spi"], rate: 4, tested: 0x3f },
  { chip: "icm42688", buses: ["i2c", "spi"], rate: 4, tested: 0x3f },
  { chip: "mpu6050", buses: ["i2c"], rate: 7, tested: 0x3f },
  { chip: "bmi270", buses: ["i2c", "spi"], rate: 3, tested: 0x07 },
  { chip: "adxl345", buses: ["i2c", "spi"], rate: 11, tested: 0x07 },
] as const;
const CASES = CHIPS.flatMap((each) => each.buses.map((bus) => ({ ...each, bus })));

/** `transferUs` is how long each transfer takes, so that readings arrive in the middle of a call. */
type Options = Partial<SimulatedImuOptions> & { transferUs?: number };

/** Within every chip's smallest ranges. */
const TRUTH = [1.25, -7.5, 12.75, 0.11, -0.07, 0.23];
/** In m/s² a second. X rises at this pace, so that each reading tells when it was taken. */
const RAMP = 30;

function motionOf(valuesAt: (timeUs: number) => number[]): Motion {
  return {
    stateAt(timeUs, state) {
      const [x, y, z, rateX, rateY, rateZ] = valuesAt(timeUs);
      Object.assign(state.linearAcceleration, { x, y, z: z! - G });
      Object.assign(state.angularRate, { x: rateX, y: rateY, z: rateZ });
    },
  };
}

const steady = motionOf(() => TRUTH);
const ramp = motionOf((timeUs) => [(RAMP * timeUs) / 1e6, ...TRUTH.slice(1)]);
const takenAtUs = ({ values }: Result): number => (values[0]! / RAMP) * 1e6;
const repeat = (count: number, ...steps: Step[]): Step[] => Array<Step[]>(count).fill(steps).flat();

/** Leaves out, rather than skips, a test of something that the chip does not have. */
const itIf =
  (applies: boolean) =>
  (name: string, body: () => Promise<void>): void => {
    if (applies) it(name, body);
  };

/** The ramp, through the coarsest accelerometer, tells the time to about a quarter of a period. */
function expectUnbroken(readings: Result[], periodUs: number): void {
  const times = readings.map(takenAtUs);
  const periods = times
    .slice(1)
    .map((timeUs, index) => Math.round((timeUs - times[index]!) / periodUs));
  expect(new Set(periods)).toEqual(new Set([1]));
}

export function describeContract(): void {
  describe.each(CASES)("$chip on simulated $bus", ({ chip, bus, rate, tested }) => {
    const gyroscope = chip !== "adxl345";
    const hasWatermark = chip !== "mpu6050";
    const running = (watermark: number): string =>
      configure({ gyroscope, rate, accelerometerRange: 3, watermark });

    function connect({ transferUs = 0, ...options }: Options = {}) {
      const clock = new VirtualClock();
      const imu = new SimulatedImu({ clock, chip, bus, motion: steady, noise: false, ...options });
      const { i2c, spi, interrupt } = imu.wiring;
      const late = <T>(answer: T) =>
        transferUs ? clock.sleep(transferUs).then(() => answer) : answer;
      const board: Board = { pins: { imu: interrupt } };
      if (spi) {
        board.spi = {
          imu: {
            configure: (settings) => spi.configure?.(settings),
            transfer: (...call) => late(spi.transfer(...call)),
          },
        };
      } else board.i2c = { imu: { transfer: (...call) => late(i2c!.transfer(...call)) } };
      return {
        imu,
        run: (steps: Step[], settings = {}) =>
          runScript(chip, { ...board, settings }, ["spec", "start", ...steps], clock),
      };
    }

    /** For a run in which nothing may go wrong. */
    async function run(steps: Step[], options: Options = {}, settings = {}) {
      const { imu, run } = connect(options);
      const results = await run(steps, settings);
      expect(imu.violations).toEqual([]);
      const calls = ["start", "configure", "poll", "edge", "drain", "selfTest"].flatMap(results);
      expect(calls.filter(({ status }) => status !== "Ok")).toEqual([]);
      const spec = results("spec")[0]!;
      return { results, spec, periodUs: 1e6 / spec.ratesHz[rate]! };
    }

    it("gives the same motion at every range, to within a step", async () => {
      const { accelerometerRanges, gyroscopeRanges = [0] } = (await run([])).spec;
      const pairs = Array.from({ length: Math.max(4, gyroscopeRanges.length) }, (_, index) => ({
        accelerometerRange: index % 4,
        gyroscopeRange: index % gyroscopeRanges.length,
      }));
      const { results } = await run(
        pairs.flatMap((pair) => [configure({ gyroscope, rate, ...pair }), "poll"]),
      );
      pairs.forEach((pair, index) => {
        const accelerationStep = gyroscope
          ? accelerometerRanges[pair.accelerometerRange]! / 32768
          : G / 256;
        const rateStep = gyroscopeRanges[pair.gyroscopeRange]! / 32768;
        results("poll")[index]!.values.forEach((value, axis) => {
          const truth = axis < 3 || gyroscope ? TRUTH[axis]! : 0;
          expect(Math.abs(value - truth)).toBeLessThanOrEqual(
            axis < 3 ? accelerationStep : rateStep,
          );
        });
      });
    });

    it("runs at every rate, with an edge for each reading", async () => {
      // The ADXL345's slowest rates outlast the wait for an edge, and its fastest are not for I2C.
      const isUsable = (hz: number): boolean => hz > 1 && (gyroscope || bus === "spi" || hz <= 800);
      const rates = [...(await run([])).spec.ratesHz.entries()].filter(([, hz]) => isUsable(hz));
      const { results } = await run(
        rates.flatMap(([rate]) => [
          configure({ gyroscope, rate }),
          ...repeat(5, "edge", "latest"),
          "latest",
        ]),
      );
      rates.forEach(([, hz], index) => {
        const edges = results("edge").slice(5 * index, 5 * index + 5);
        const readings = results("latest").slice(6 * index, 6 * index + 6);
        // ST's "12.5 Hz" is 13.02.
        expect(Math.abs(3e6 / (edges[4]!.timeUs - edges[1]!.timeUs) / hz - 1)).toBeLessThan(0.05);
        expect(readings.map(({ status }) => status)).toEqual([...repeat(5, "Ok"), "Empty"]);
        expect(readings[0]!.values[1]).toBeCloseTo(TRUTH[1]!, 1);
      });
    });

    itIf(gyroscope)("runs either sensor alone, with and without its FIFO", async () => {
      for (const accelerometer of [true, false]) {
        const alone = { accelerometer, gyroscope: !accelerometer, rate };
        const { results } = await run([
          ...[
            configure(alone),
            "edge",
            "poll",
            configure({ ...alone, watermark: 4 }),
            "delay 30000",
            "drain",
          ],
          ...[configure({ accelerometer: false, gyroscope: false }), "delay 30000", "latest"],
          ...[configure({ rate }), "poll"],
        ]);
        const wanted = TRUTH.map((value, axis) =>
          axis < 3 === accelerometer ? expect.closeTo(value, 2) : 0,
        );
        expect(results("drained").length).toBeGreaterThan(4);
        for (const { values } of [results("poll")[0]!, ...results("drained")])
          expect(values).toEqual(wanted);
        expect(results("latest")).toMatchObject([{ status: "Empty" }]);
      }
    });

    it("starts with an empty FIFO, and loses nothing between drains", async () => {
      const steps = [
        running(4),
        "delay 50000",
        running(4),
        "drain",
        ...repeat(6, "delay 77777", "drain"),
      ];
      const { results, periodUs } = await run(steps, { motion: ramp });
      expect(results("drain")[0]).toMatchObject({ length: 0 });
      expect(results("drain").filter(({ hasOverflowed }) => hasOverflowed)).toEqual([]);
      expect(Math.abs(results("drained").length - (6 * 77777) / periodUs)).toBeLessThan(1.5);
      expectUnbroken(results("drained"), periodUs);
      const wanted = TRUTH.slice(3).map((value) => (gyroscope ? expect.closeTo(value, 2) : 0));
      for (const { values } of results("drained")) expect(values.slice(3)).toEqual(wanted);
    });

    itIf(hasWatermark)("gives an edge at each watermark", async () => {
      for (const watermark of [1, 9, 31]) {
        const { results } = await run([running(watermark), ...repeat(4, "edge", "drain")]);
        expect(results("drain").map(({ length }) => length)).toEqual(Array(4).fill(watermark));
      }
    });

    itIf(hasWatermark)("gives another edge for what did not fit", async () => {
      const steps = [running(2), "delay 100000", ...repeat(8, "edge", "drain")];
      const { results, periodUs } = await run(steps, { motion: ramp }, { capacity: 5 });
      expect(results("drain")[1]).toMatchObject({ length: 5 });
      expectUnbroken(results("drained"), periodUs);
    });

    itIf(hasWatermark)("keeps its edges and its readings on a slow bus", async () => {
      const steps = [running(1), ...repeat(40, "edge", "delay 3300", "drain")];
      const { results, periodUs } = await run(steps, { motion: ramp, transferUs: 900 });
      expect(results("drained").length).toBeGreaterThanOrEqual(40);
      expectUnbroken(results("drained"), periodUs);
    });

    it("holds as many readings as its spec says", async () => {
      const { spec, periodUs } = await run([]);
      const { results } = await run([
        running(1),
        `delay ${Math.round((spec.fifoReadings - 2) * periodUs)}`,
        "drain",
      ]);
      expect(results("drain")[0]!.hasOverflowed).toBe(false);
      expect(results("drained").length).toBeGreaterThanOrEqual(spec.fifoReadings - 3);
    });

    it("tells of an overflow, keeps the newest, and goes on", async () => {
      const steps = [running(4), "delay 2000000", "drain", ...repeat(2, "delay 50000", "drain")];
      const { results, spec, periodUs } = await run(steps, { motion: ramp });
      const [overflow, next, last] = results("drain");
      // The MPU-6050 keeps nothing, so the gap is also before its next batch.
      const keeps = chip !== "mpu6050";
      expect([overflow, next, last].map((each) => each!.hasOverflowed)).toEqual([
        true,
        !keeps,
        false,
      ]);
      expect(Math.abs(overflow!.length - (keeps ? spec.fifoReadings : 0))).toBeLessThanOrEqual(1);
      expectUnbroken(results("drained"), periodUs);
      expect(last!.timeUs - takenAtUs(results("drained").at(-1)!)).toBeLessThan(1.5 * periodUs);
    });

    it("reads the temperature, if it has one", async () => {
      const steps = ["temperature", running(0), "temperature", running(4), "temperature"];
      const { results } = await run(steps, { temperatureC: -12.25 });
      const good = { status: "Ok", celsius: expect.closeTo(-12.25, 1) };
      expect(results("temperature")).toMatchObject(
        gyroscope ? [{ status: "Empty" }, good, good] : Array(3).fill({ status: "Unsupported" }),
      );
    });

    it("passes its self-test, and runs as before afterwards", async () => {
      const steps = [running(4), "selfTest", "start", running(0), "poll"];
      const { results } = await run(steps, { motion: stillMotion(), noise: true });
      const { values, ...verdict } = results("selfTest")[0]!;
      expect(verdict).toMatchObject({ testedAxes: tested, failedAxes: 0 });
      expect(Math.abs(values[2]!)).toBeGreaterThan(0.2 * G);
      expect(Math.abs(values[5]!) > 10 * DPS).toBe(tested === 0x3f);
      expect(results("poll")[0]!.values[2]).toBeCloseTo(G, 0);
    });

    it("names the axis that fails its self-test", async () => {
      for (let index = 0; tested >> index; index++) {
        const sensor = index < 3 ? "accelerometer" : "gyroscope";
        const failingSelfTest = { sensor, axis: (["x", "y", "z"] as const)[index % 3]! } as const;
        const { results } = await run(["selfTest"], { motion: stillMotion(), failingSelfTest });
        expect(results("selfTest")).toMatchObject([{ testedAxes: tested, failedAxes: 1 << index }]);
      }
    });

    itIf(chip === "icm42688")("falls back on fixed limits without factory codes", async () => {
      const { results } = await run(["selfTest"], { motion: stillMotion(), factoryCodes: false });
      expect(results("selfTest")).toMatchObject([{ testedAxes: tested, failedAxes: 0 }]);
    });

    it.each([0, 4])(
      "reports a reset and a pulled plug, and starts again (watermark %i)",
      async (watermark) => {
        const { imu, run } = connect();
        const step = watermark ? "drain" : "latest";
        const fetch = ["delay 150000", step];
        const restart = ["start", running(watermark), ...fetch];
        const results = await run([
          ...[running(watermark), "delay 30000", () => imu.inject("reset"), ...fetch, ...restart],
          ...[() => imu.inject("unplug"), ...fetch, () => imu.inject("replug"), ...restart],
        ]);
        const gone = bus === "spi" ? "DeviceSilent" : "AddressNak";
        expect(results(step).map(({ status }) => status)).toEqual([
          "DeviceReset",
          "Ok",
          gone,
          "Ok",
        ]);
      },
    );
  });
}
