import { describe, expect, it } from "vitest";
import { Bench, minus, type Options, toHex, uploadImage } from "./bench.js";

/** 100 Hz, ±8 g and ±2000 dps. It returns at 70 000 µs, with the first gyroscope sample. */
async function running(options: Options = {}) {
  const bench = new Bench("bmi270", options);
  await uploadImage(bench);
  bench.set([0x42, 0xa8], [0x7d, 0x0e]);
  await bench.until(70_000);
  return bench;
}

async function awake() {
  const bench = new Bench("bmi270");
  bench.write(0x7c, 0x00);
  await bench.wait(450);
  return bench;
}

const ACCEL = "00 08 00 fc 00 10";
// X is 10 dps less 3/512 of Z.
const GYRO = "9a 00 b8 fe 66 06";

describe("a BMI270", () => {
  it("gives a sample and its time in one burst", async () => {
    const bench = await running();
    expect(bench.hex(0x0c, 15)).toBe(`${ACCEL} ${GYRO} 00 07 00`);
    expect([bench.hex(0x21, 3), bench.byte(0x3c)]).toEqual(["01 00 04", 0x7d]);
    bench.write(0x2f, 1);
    expect([bench.byte(0x3c), bench.refused]).toEqual([0, []]);
  });

  it("has ranges that rise for one sensor and fall for the other", async () => {
    const bench = await running();
    bench.set([0x41, 0], [0x43, 4]);
    await bench.wait(10_000);
    expect([bench.words(0x10, 1), bench.words(0x16, 1)]).toEqual([[16384], [26214]]);
  });

  it("switches to SPI after each reset, and sends a dummy byte", async () => {
    const bench = new Bench("bmi270", { bus: "spi" });
    const id = () => toHex(bench.spi([0x80, 0, 0]));
    expect([id(), id()]).toEqual(["00 00 ff", "00 00 24"]);
    await bench.wait(450);
    bench.write(0x7e, 0xb6);
    await bench.wait(2000);
    bench.write(0x7c, 0x00);
    expect([bench.spi([0xfc, 0, 0])[2], ...bench.refused]).toEqual([0x03, "interface"]);
  });

  it("needs no pause after the write that turns power save on", async () => {
    const bench = new Bench("bmi270");
    bench.write(0x7c, 0x00);
    await bench.wait(450);
    bench.set([0x7c, 0x01], [0x40, 0xa7]);
    await bench.wait(450);
    expect([bench.byte(0x40), ...bench.refused]).toEqual([0xa7]);
  });

  it("loses hasty writes and bursts in power save", async () => {
    const bench = new Bench("bmi270");
    bench.write(0x40, 0xa7, 0x01);
    await bench.wait(449);
    bench.write(0x42, 0xa6);
    await bench.wait(1);
    expect(bench.hex(0x40, 3)).toBe("a7 02 a9");
    expect(bench.refused).toEqual(["burst", "tooEarly"]);
  });

  it("gives no data before an image, and loses it at a reset", async () => {
    const bench = await running();
    bench.write(0x7e, 0xb6);
    await bench.wait(2000);
    bench.write(0x7d, 0x0e);
    await bench.wait(100_000);
    expect(bench.words(0x0c, 6)).toEqual([0, 0, 0, 0, 0, 0]);
    await bench.wait(450);
    expect([bench.hex(0x21, 3), ...bench.refused]).toEqual(["00 00 80", "upload"]);
  });

  it.each([8190, 8191, 8194])("fails to load %i bytes", async (sizeBytes) => {
    const bench = new Bench("bmi270");
    await uploadImage(bench, sizeBytes);
    expect([bench.byte(0x21), ...bench.refused]).toEqual([2, "upload"]);
  });

  it("takes an image in one burst, loads it in 20 ms, and only once", async () => {
    const bench = await awake();
    bench.write(0x5e, ...new Uint8Array(8192));
    bench.write(0x59, 1);
    await bench.wait(19_999);
    expect(bench.byte(0x21)).toBe(0);
    await bench.wait(1);
    expect([bench.byte(0x21), bench.refused]).toEqual([1, []]);
    bench.write(0x59, 1);
    expect(bench.refused).toEqual(["upload"]);
  });

  it("does not move the upload's address on", async () => {
    const bench = await awake();
    for (const half of [0, 1]) bench.write(0x5e, ...new Uint8Array(4096).fill(half));
    bench.write(0x59, 1);
    expect(bench.imu.violations[0]?.message).toContain("byte 4096");
  });

  it("clears each sensor's ready bit when it is read", async () => {
    const bench = await running();
    expect(bench.byte(0x03)).toBe(0xd0);
    bench.read(0x0c, 6);
    expect(bench.byte(0x03)).toBe(0x50);
  });

  it("drives its pin only with the output on: pulsed, or latched", async () => {
    const bench = await running();
    bench.write(0x58, 0x04);
    const edges = bench.watch();
    await bench.until(85_000);
    bench.write(0x53, 0x0a);
    await bench.until(95_000);
    expect(edges).toEqual([
      [true, 90_000],
      [false, 90_156],
    ]);
    bench.set([0x53, 0x08], [0x55, 0x01]);
    expect([bench.line, bench.byte(0x1d), bench.line]).toEqual([false, 0xc0, true]);
  });

  it("batches the gyroscope first, then gives the time and the empty mark", async () => {
    const bench = await running();
    bench.set([0x45, 0x89], [0x49, 0xd0]);
    await bench.wait(20_000);
    expect(bench.hex(0x24, 2)).toBe("14 00");
    expect(bench.hex(0x26, 3)).toBe("8c 9a 00");
    expect(bench.hex(0x26, 25)).toBe(`8c ${GYRO} ${ACCEL} 84 ${ACCEL} 44 00 09 00 80`);
    expect(bench.hex(0x26, 1)).toBe("80");
  });

  it("notes a change of settings in the FIFO", async () => {
    const bench = await running();
    bench.set([0x49, 0x50], [0x41, 0x03]);
    await bench.wait(10_000);
    expect(bench.hex(0x26, 8)).toBe("48 02 00 08 00 84 00 04");
  });

  it("fills gaps without headers, and refuses the unequal rates", async () => {
    const bench = await running();
    bench.set([0x42, 0xa9], [0x49, 0xc0]);
    await bench.wait(10_000);
    expect(bench.hex(0x26, 26)).toBe(`${GYRO} 01 7f 00 80 00 80 ${GYRO} ${ACCEL} 00 80`);
    expect(bench.refused).toEqual(["fifo"]);
  });

  it("raises the watermark, counts lost frames, and flushes", async () => {
    const bench = await running();
    bench.set([0x46, 130], [0x47, 0], [0x53, 0x0a], [0x58, 0x02], [0x49, 0xd0]);
    const edges = bench.watch();
    await bench.wait(1_600_000);
    expect(edges).toEqual([[true, 170_000]]);
    expect([bench.byte(0x1d), bench.hex(0x24, 2)]).toEqual([0xc3, "fb 07"]);
    expect(bench.hex(0x26, 3)).toBe("40 03 8c");
    await bench.wait(60e6);
    expect(bench.hex(0x26, 2)).toBe("40 ff");
    bench.write(0x7e, 0xb0);
    expect([bench.hex(0x24, 2), bench.line]).toEqual(["00 00", false]);
  });

  it("can stop when full", async () => {
    const bench = await running();
    bench.set([0x48, 0x01], [0x49, 0xd0]);
    await bench.wait(2e6);
    expect(bench.hex(0x24, 3)).toBe("f9 07 8c");
  });

  it("passes its self-test, and then wants a reset", async () => {
    const bench = await running();
    bench.set([0x40, 0xac], [0x41, 0x03], [0x6d, 0x0d]);
    await bench.wait(51_000);
    const positive = bench.words(0x0c, 3);
    bench.write(0x6d, 0x09);
    await bench.wait(51_000);
    expect(minus(positive, bench.words(0x0c, 3))).toEqual([18 * 2048, -17 * 2048, 12 * 2048]);
    expect(bench.refused).toEqual([]);
    bench.write(0x6d, 0x00);
    bench.read(0x0c, 6);
    expect(bench.refused).toEqual(["setting"]);
  });

  it.each<[string, string, ...[number, number][]]>([
    ["a slow rate with the performance filter", "setting", [0x40, 0xa4]],
    ["a slow gyroscope", "setting", [0x42, 0xa5]],
    ["a sixth range", "setting", [0x43, 5]],
    ["programming its NVM", "setting", [0x7e, 0xa0]],
    ["the gyroscope's self-test", "unmodelled", [0x7e, 0x02]],
    ["unfiltered batching", "unmodelled", [0x45, 0x00], [0x49, 0xd0]],
  ])("refuses %s", async (_, kind, ...writes) => {
    const bench = await running();
    bench.set(...writes);
    await bench.wait(20_000);
    expect(bench.refused).toEqual([kind]);
  });
});
