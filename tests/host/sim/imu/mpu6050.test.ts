import { describe, expect, it } from "vitest";
import { Bench, minus, type Options, steadyMotion } from "./bench.js";

/** 100 Hz, ±8 g and ±250 dps. It returns at 30 000 µs, with the first settled sample. */
async function running(options: Options = {}) {
  const bench = new Bench("mpu6050", options);
  bench.set([0x6b, 0x01], [0x1a, 0x03], [0x19, 9], [0x1c, 0x10]);
  await bench.wait(30_000);
  return bench;
}

const ACCEL = "08 00 fc 00 10 00";
const GYRO = "05 1e f5 c4 33 2c";

describe("an MPU-6050", () => {
  it("gives a whole sample in one burst", async () => {
    const bench = await running();
    expect([bench.hex(0x3b, 14), bench.refused]).toEqual([`${ACCEL} f0 b0 ${GYRO}`, []]);
  });

  it("keeps its id at 0x69, and looks like a BMI270 at register 0", () => {
    const bench = new Bench("mpu6050", { address: 0x69 });
    expect([bench.byte(0x75), bench.byte(0x00)]).toEqual([0x68, 0x24]);
  });

  it("resets in 100 ms, and is then asleep", async () => {
    const bench = await running();
    bench.set([0x6b, 0x80], [0x6b, 0x01]);
    expect([bench.byte(0x6b), ...bench.refused]).toEqual([0xc0, "tooEarly"]);
    await bench.wait(100_000);
    expect([bench.byte(0x6b), bench.hex(0x3f, 2)]).toEqual([0x40, "00 00"]);
  });

  it("samples eight times as fast without a filter", async () => {
    const bench = await running();
    const before = bench.imu.samplesMade;
    bench.write(0x1a, 0x00);
    await bench.wait(1e6);
    expect(bench.imu.samplesMade - before).toBe(2 * 800);
  });

  it("repeats the accelerometer above 1 kHz", async () => {
    const bench = await running({ motion: steadyMotion(10) });
    bench.set([0x1a, 0], [0x19, 3], [0x23, 0x08], [0x6a, 0x40]);
    await bench.wait(2000);
    const xs = bench.words(0x74, 12, "big").filter((_, at) => at % 3 === 0);
    expect(xs).toEqual([3277, 3318, 3318, 3359]);
  });

  it("zeroes axes on standby, and paths that are reset", async () => {
    const bench = await running();
    bench.write(0x6c, 0x21);
    await bench.wait(10_000);
    expect(bench.words(0x3b, 7, "big")).toEqual([0, -1024, 4096, -3920, 1310, -2620, 0]);
    bench.write(0x68, 0x05);
    expect(bench.words(0x3f, 3, "big")).toEqual([4096, 0, 0]);
  });

  it("cycles with the accelerometer alone", async () => {
    const bench = new Bench("mpu6050");
    bench.set([0x6c, 0x40], [0x6b, 0x20]);
    await bench.wait(1e6);
    expect(bench.imu.samplesMade).toBe(5);
  });

  it("pulses for 50 µs, or latches until the status or anything is read", async () => {
    const bench = await running();
    bench.write(0x38, 0x01);
    const edges = bench.watch();
    await bench.wait(15_000);
    expect(edges).toEqual([
      [true, 40_000],
      [false, 40_050],
    ]);
    bench.write(0x37, 0xa0);
    bench.read(0x3b, 14);
    expect([bench.line, bench.byte(0x3a), bench.line]).toEqual([false, 0x01, true]);
    bench.write(0x37, 0x30);
    await bench.wait(10_000);
    expect([bench.line, bench.byte(0x75), bench.line]).toEqual([true, 0x68, false]);
  });

  it("batches records, and repeats the last byte when empty", async () => {
    const bench = await running();
    bench.set([0x23, 0x78], [0x6a, 0x40]);
    await bench.wait(10_000);
    expect(bench.hex(0x72, 15)).toBe(`00 0c ${ACCEL} ${GYRO} 2c`);
    expect(bench.refused).toEqual(["fifo"]);
  });

  it("loses alignment on overflow, and resets its FIFO only while that is off", async () => {
    const bench = await running();
    bench.set([0x23, 0x78], [0x6a, 0x40], [0x37, 0x20], [0x38, 0x10]);
    const edges = bench.watch();
    await bench.wait(60e6);
    expect(edges).toEqual([[true, 890_000]]);
    bench.write(0x6a, 0x44);
    expect([bench.byte(0x3a), bench.hex(0x72, 8)]).toEqual([0x11, "04 00 f5 c4 33 2c 08 00"]);
    bench.write(0x6a, 0x04);
    expect([bench.hex(0x72, 2), bench.byte(0x6a), bench.refused]).toEqual(["00 00", 0, ["fifo"]]);
  });

  it("bears out its factory codes in the self-test", async () => {
    const bench = await running();
    // Accelerometer 13, 18 and 23; gyroscope 12, 17 and 22.
    expect(bench.hex(0x0d, 4)).toBe("6c 91 b6 1b");
    const before = bench.words(0x3b, 7, "big");
    bench.set([0x1b, 0xe0], [0x1c, 0xf0]);
    await bench.wait(10_000);
    const expected = [
      ...[13, 18, 23].map((code) => 1392.64 * (0.92 / 0.34) ** ((code - 1) / 30)),
      ...[0, 3275 * 1.046 ** 11, -3275 * 1.046 ** 16, 3275 * 1.046 ** 21],
    ];
    const changes = minus(bench.words(0x3b, 7, "big"), before);
    expect(changes).toEqual(expected.map(Math.round));
  });
});

it.each([
  [false, 2],
  [true, 1],
])("an MPU-6050 that is early (%s) spells the revision %d", (earlyRevision, revision) => {
  const bench = new Bench("mpu6050", { earlyRevision });
  const bits = [0x07, 0x09, 0x0b].map((register, place) => (bench.byte(register) & 1) << place);
  expect([bits[0] | bits[1] | bits[2], bench.byte(0x0c) > 0]).toEqual([revision, true]);
});
