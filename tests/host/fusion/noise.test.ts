import { readFileSync } from "node:fs";
import { expect, it } from "vitest";
import { NoiseMeter, Sensors, VirtualClock } from "../../../host/index.js";
import { AllanAxis } from "../../../host/fusion/allan.js";
import { SimulatedImu, stillMotion } from "../../../host/sim/index.js";
import { Random } from "../../../host/sim/random.js";
import { scratchFolder, tickwork } from "../../support/command.js";

const folder = scratchFolder();

it("gives the overlapping Allan deviation of NIST SP 1065's test data", () => {
  const axis = new AllanAxis();
  for (
    let count = 0, state = 1234567890;
    count < 1000;
    count++, state = (16807 * state) % 2147483647
  )
    axis.add(state / 2147483647);
  const at = (wanted) => axis.noise(1).curve.find(({ seconds }) => seconds === wanted).deviation;
  expect(at(1)).toBeCloseTo(2.922319e-1, 6);
  // Beyond 7, clusters start at every second sample only.
  expect(at(10) / 9.159953e-2).toBeCloseTo(1, 1);
});

it("gives a bound, and not a figure, for a term that does not show", () => {
  const [axis, random] = [new AllanAxis(), new Random(3)];
  for (let count = 0; count < 100_000; count++) axis.add(9.8 + 0.1 * random.normal());
  expect(axis.noise(0.01)).toMatchObject({
    noiseDensity: { value: expect.closeTo(0.01, 3.3), isUpperBound: false },
    biasInstability: { isUpperBound: true },
    randomWalk: { isUpperBound: true },
  });
});

it("recovers a simulated chip's figures within 15 %", async () => {
  const injected = {
    biasInstability: { gyroscope: 4e-5, accelerometer: 4e-4 },
    biasRandomWalk: { gyroscope: 1e-5, accelerometer: 1e-4 },
  };
  // The data sheet's densities are one-sided.
  const densities = {
    gyroscope: (3.8e-3 * Math.PI) / 180 / Math.SQRT2,
    accelerometer: (70e-6 * 9.80665) / Math.SQRT2,
  };
  const clock = new VirtualClock();
  const { wiring } = new SimulatedImu({
    clock,
    chip: "lsm6dso",
    bus: "spi",
    motion: stillMotion(),
    ...injected,
  });
  const imu = await Sensors.open({ ...wiring, driver: "lsm6dso" }, { clock });
  await imu.configure("accelerometer", { range: 19 });
  await imu.configure("gyroscope", { range: 2 });
  await imu.activateAll(["accelerometer", "gyroscope"], { rateHz: 52, latencyUs: 1e6 });
  const meter = new NoiseMeter();
  const none = Float32Array.of(NaN, NaN, NaN);
  imu.onSample(({ sensor, timeUs, values: { x, y, z } }) =>
    meter.add({
      timesUs: Float64Array.of(timeUs),
      gyroscope: none,
      accelerometer: none,
      [sensor]: Float32Array.of(x, y, z),
    }),
  );
  await clock.sleep(3 * 3600e6);
  await imu.close();
  for (const [kind, sensor] of Object.entries(meter.result())) {
    const wanted = {
      noiseDensity: densities[kind],
      biasInstability: injected.biasInstability[kind],
      randomWalk: injected.biasRandomWalk[kind],
    };
    for (const axis of "xyz")
      for (const [term, value] of Object.entries(wanted))
        expect
          .soft(Math.abs(sensor[axis][term].value / value - 1), `${kind} ${axis} ${term}`)
          .toBeLessThan(0.15);
  }
});

it("the command takes a still chip's samples, and gives Kalibr's figures and a plot", async () => {
  const reading =
    "read --virtual --driver mpu6050 --sensor gyroscope --gyroscope-range 4 --rate 50 --latency 1s --format csv";
  const [still, moving] = await Promise.all([
    tickwork(`${reading} --still --gyroscope-instability 2e-4 --for 10m`),
    tickwork(`${reading} --for 20s`),
  ]);
  const { stdout, stderr } = await tickwork(
    `noise - --format json --plot ${folder.at("plot.svg")}`,
    { input: still.stdout },
  );
  const { gyroscope, kalibr } = JSON.parse(stdout);
  for (const axis of "xyz")
    expect(Math.abs(gyroscope[axis].biasInstability.value / 2e-4 - 1)).toBeLessThan(0.15);
  expect(Object.keys(kalibr)).toEqual([
    "gyroscope_noise_density",
    "gyroscope_random_walk",
    "update_rate",
  ]);
  expect(stderr).not.toMatch(/warning|accelerometer|magnetometer/);
  expect(
    readFileSync(folder.at("plot.svg"), "utf8").match(
      /<polyline points="(\d+\.?\d*,\d+\.?\d* ){20}/g,
    ),
  ).toHaveLength(3);
  const briefly = moving.stdout.split("\n", 210).join("\n");
  for (const input of [moving.stdout, briefly])
    expect((await tickwork("noise -", { input })).stderr).toContain("does not seem to be at rest");
});
