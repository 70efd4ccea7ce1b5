import { describe, expect, it } from "vitest";
import { TickworkError } from "../../../../host/errors.js";
import { SIMULATED_CHIPS } from "../../../../host/sim/imu/catalogue.js";
import { SimulatedImu } from "../../../../host/sim/imu/device.js";
import { MotionState } from "../../../../host/sim/motion/motion.js";
import { tumblingMotion } from "../../../../host/sim/motion/tumbling.js";
import { SimulatedI2cBus } from "../../../../host/sim/parts/i2c-bus.js";
import { RealClock } from "../../../../host/time/real-clock.js";
import { Bench, G, type Options, toHex, uploadImage } from "./bench.js";

const ST = { address: 0x6a, idAt: 0x0f, bootUs: 10_000, dataAt: 0x28, start: [0x10, 0x48] };
const AT_68 = { address: 0x68, idAt: 0x75 };
const CHIPS = {
  lsm6dso: { ...ST, id: 0x6c },
  ism330dhcx: { ...ST, id: 0x6b },
  icm42688: { ...AT_68, id: 0x47, bootUs: 3000, dataAt: 0x1f, start: [0x4e, 0x03] },
  bmi270: { ...AT_68, idAt: 0, id: 0x24, bootUs: 0, dataAt: 0x0c, start: [0x7d, 0x04] },
  mpu6050: { ...AT_68, id: 0x68, bootUs: 100_000, dataAt: 0x3b, start: [0x6b, 0x01] },
  adxl345: { address: 0x53, idAt: 0, id: 0xe5, bootUs: 0, dataAt: 0x32, start: [0x2d, 0x08] },
};
const NAK = "no device answered";

async function start(bench: Bench): Promise<Bench> {
  const [register, value] = CHIPS[bench.imu.chip].start;
  if (bench.imu.chip === "bmi270") await uploadImage(bench);
  if (register === 0x10) bench.write(0x18, 0xe2);
  bench.write(register!, value!);
  await bench.wait(100_000);
  return bench;
}

async function samplesIn(bench: Bench, durationUs: number): Promise<number> {
  const before = bench.imu.samplesMade;
  await bench.wait(durationUs);
  return bench.imu.samplesMade - before;
}

describe.each(SIMULATED_CHIPS)("a simulated %s", (chip) => {
  const { address, idAt, id, bootUs, dataAt } = CHIPS[chip];

  it("answers with its id once it has booted, or with another", async () => {
    const bench = new Bench(chip, { booted: false });
    if (bootUs > 0) {
      await bench.wait(bootUs - 1);
      expect(() => bench.byte(idAt)).toThrow(NAK);
      expect(bench.imu.violations).toMatchObject([{ kind: "tooEarly", timeUs: bootUs - 1 }]);
    }
    await bench.until(bootUs);
    expect([bench.imu.wiring.address, bench.byte(idAt)]).toEqual([address, id]);
    expect(new Bench(chip, { identity: 0x12 }).byte(idAt)).toBe(0x12);
  });

  it.each(["reset", "replug"] as const)("forgets its settings at a %s", async (fault) => {
    const bench = await start(new Bench(chip));
    bench.imu.inject(fault);
    expect(await samplesIn(bench, 1e6)).toBe(0);
    expect(await samplesIn(await start(bench), 1e6)).toBeGreaterThan(90);
    expect(bench.refused).toEqual([]);
  });

  it("stalls until the host starts it afresh", async () => {
    const bench = await start(new Bench(chip));
    bench.imu.inject("stall");
    expect([await samplesIn(bench, 1e6), bench.byte(idAt)]).toEqual([0, id]);
    const resets = { icm42688: [0x11, 1], bmi270: [0x7e, 0xb6], mpu6050: [0x6b, 0x80] };
    const [register, value] = { ...resets, adxl345: [0x2d, 0] }[chip as "bmi270"] ?? [0x12, 1];
    bench.write(register!, value!);
    await bench.wait(100_000);
    expect(await samplesIn(await start(bench), 1e6)).toBeGreaterThan(90);
  });

  it("flips one bit of the next sample only", async () => {
    const bench = await start(new Bench(chip));
    const data = () => BigInt(`0x${bench.hex(dataAt, 6).replaceAll(" ", "")}`);
    const truth = data();
    bench.imu.inject("bitflip");
    expect(bench.byte(idAt)).toBe(id);
    expect((data() ^ truth).toString(2)).toMatch(/^10*$/);
    expect(data()).toBe(truth);
  });

  it("fails two transactions after a nak, and all while unplugged", async () => {
    const bench = await start(new Bench(chip));
    bench.imu.inject("nak");
    expect(() => bench.byte(idAt)).toThrow(NAK);
    expect(() => bench.byte(idAt)).toThrow(NAK);
    expect(bench.byte(idAt)).toBe(id);
    bench.imu.inject("unplug");
    bench.imu.inject("reset");
    expect(await samplesIn(bench, 1e6)).toBe(0);
    expect(() => bench.byte(idAt)).toThrow(NAK);
    expect(bench.refused).toEqual([]);
  });

  it("needs no alarm and little work for a day without a reader", async () => {
    let calls = 0;
    const bench = await start(new Bench(chip, { motion: { stateAt: () => void calls++ } }));
    bench.watch();
    expect(bench.clock.nextAlarmUs).toBe(Infinity);
    expect(await samplesIn(bench, 86_400e6)).toBeGreaterThanOrEqual(8_640_000);
    expect(calls).toBeLessThan(30);
  });
});

describe("the buses", () => {
  it("can be shared, and keep the pointer between I2C transactions", () => {
    const sharedBus = new SimulatedI2cBus();
    new Bench("mpu6050", { sharedBus });
    new Bench("icm42688", { sharedBus, address: 0x69 });
    for (const address of [0x68, 0x69]) sharedBus.transfer(address, Uint8Array.of(0x75), 0);
    const ids = [0x68, 0x69].map((address) => sharedBus.transfer(address, new Uint8Array(), 1));
    expect(ids).toEqual([Uint8Array.of(0x68), Uint8Array.of(0x47)]);
  });

  it("take an SPI transaction in pieces", () => {
    const bench = new Bench("lsm6dso", { bus: "spi" });
    const pieces = [bench.spi([0x8f], true), bench.spi([0, 0], true), bench.spi([0, 0], true)];
    bench.spi([]);
    expect([...pieces.map(toHex), bench.byte(0x0f)]).toEqual(["00", "6c 00", "00 04", 0x6c]);
  });

  it.each([
    ["lsm6dso", 1, 1e6],
    ["icm42688", 0, 25e6],
    ["bmi270", 3, 11e6],
    ["adxl345", 0, 1e6],
  ] as const)("refuse a %s in SPI mode %i at %i Hz", (chip, mode, frequencyHz) => {
    const bench = new Bench(chip, { bus: "spi" });
    bench.configure({ mode, frequencyHz });
    expect([toHex(bench.spi([0x80, 0])), bench.refused]).toEqual(["ff ff", ["spiSettings"]]);
  });

  it("read ones on SPI from a chip that is gone", () => {
    const bench = new Bench("lsm6dso", { bus: "spi" });
    bench.imu.inject("unplug");
    expect(bench.byte(0x0f)).toBe(0xff);
  });

  it("do not include SPI for an MPU-6050", () => {
    const make = () => new Bench("mpu6050", { bus: "spi" });
    expect(make).toThrow(TickworkError);
    expect(make).toThrow("the MPU-6050 has no SPI");
  });
});

describe("the options", () => {
  /** An ICM-42688-P at 1 kHz and 2048 counts for each g. */
  const started = (options: Options) => start(new Bench("icm42688", options));
  const force = (bench: Bench) => bench.words(0x1f, 3, "big");

  it("tumble by default", async () => {
    const state = new MotionState();
    tumblingMotion().stateAt(100_000, state);
    const expected = Object.values(state.specificForce()).map((si) => Math.round((si / G) * 2048));
    expect(force(await started({ motion: undefined }))).toEqual(expected);
  });

  it("add a bias that follows a drifting temperature", async () => {
    const bench = await started({
      bias: { accelerometer: { x: G } },
      biasPerDegree: { accelerometer: { y: G / 16 } },
      temperatureC: 28,
      temperatureDriftCPerS: 10,
    });
    expect(bench.words(0x1d, 4, "big")).toEqual([530, 3072, 0, 2048]);
  });

  it("mount the chip with its x along the body's y", async () => {
    const mounting = { w: 1, x: 0, y: 0, z: 1 };
    expect(force(await started({ mounting }))).toEqual([-512, -1024, 2048]);
  });

  it("speed up the oscillator", async () => {
    expect(await samplesIn(await started({ oscillatorErrorPercent: 2 }), 1e6)).toBe(1020);
  });

  it("seed noise of the chip's density", async () => {
    async function series(seed: number) {
      const bench = await started({ noise: true, seed });
      bench.set([0x5f, 0x01], [0x16, 0x40]);
      await bench.wait(256_000);
      return Array.from({ length: 256 }, () => bench.read(0x30, 8)).map(
        (packet) => packet[1]! * 256 + packet[2]! - 1024,
      );
    }
    const errors = await series(1);
    const deviation = Math.hypot(...errors) / 16;
    expect(deviation / (70e-6 * Math.sqrt(500) * 2048)).toBeCloseTo(1, 0.6);
    expect(await series(1)).toEqual(errors);
    expect(await series(2)).not.toEqual(errors);
  });

  it.each([
    [{ chip: "mpu9250" }, "chip must be one of"],
    [{ bus: "uart" }, "bus must be one of"],
    [{ address: 0xd5 }, "0x6a or 0x6b"],
    [{ identity: 256 }, "identity"],
    [{ temperatureC: "warm" }, "temperatureC"],
    [{ oscillatorErrorPercent: -100 }, "oscillatorErrorPercent"],
    [{ bias: { gyro: { x: 1 } } }, "a key of bias"],
    [{ bias: { gyroscope: [1, 2, 3] } }, "bias.gyroscope"],
    [{ mounting: { w: 0, x: 0, y: 0, z: 0 } }, "mounting"],
    [{ failingSelfTest: { sensor: "gyroscope", axis: "w" } }, "failingSelfTest.axis"],
  ])("refuse %j", (options, message) => {
    expect(() => new Bench("lsm6dso", options as Options)).toThrow(message);
  });

  it("refuse an unknown fault", () => {
    expect(() => new Bench("lsm6dso").imu.inject("melt" as "nak")).toThrow("a fault is one of");
  });
});

describe("the interrupt line", () => {
  it("can be served from inside its own edge, and drops its alarm with its watcher", async () => {
    const bench = new Bench("adxl345");
    bench.set([0x2e, 0x80], [0x2d, 0x08]);
    const timesUs: unknown[] = [];
    const leave = bench.imu.wiring.interrupt.watch!((high, timeUs) => {
      if (high && bench.byte(0x32) === 0x80) timesUs.push(timeUs);
    });
    await bench.wait(35_000);
    leave();
    expect([timesUs, bench.clock.nextAlarmUs]).toEqual([[11_100, 21_100, 31_100], Infinity]);
  });

  it("bears due times on a real clock", async () => {
    const clock = new RealClock();
    const { wiring } = new SimulatedImu({ clock, chip: "mpu6050", booted: true });
    for (const write of [Uint8Array.of(0x38, 0x01), Uint8Array.of(0x6b, 0x01)]) {
      wiring.i2c!.transfer(0x68, write, 0);
    }
    const timesUs: number[] = [];
    const leave = wiring.interrupt.watch!((high, timeUs) => high && timesUs.push(timeUs!));
    await clock.sleep(2000);
    leave();
    expect(timesUs.slice(1, 6).map((timeUs, at) => timeUs - timesUs[at]!)).toEqual(
      Array(5).fill(125),
    );
  });
});
