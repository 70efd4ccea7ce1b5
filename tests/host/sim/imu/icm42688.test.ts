import { describe, expect, it } from "vitest";
import { Bench, minus, type Options } from "./bench.js";

/** 100 Hz, ±4 g and ±250 dps. It returns at 60 000 µs, with the first good gyroscope sample. */
async function running(options: Options = {}) {
  const bench = new Bench("icm42688", options);
  bench.set([0x64, 0x00], [0x4d, 0x51], [0x4f, 0x68], [0x50, 0x48], [0x4e, 0x0f]);
  await bench.wait(60_000);
  return bench;
}

const READINGS = "10 00 f8 00 20 00 05 1f f5 c3 33 33";

describe("an ICM-42688-P", () => {
  it.each(["i2c", "spi"] as const)("gives a whole sample in one burst on %s", async (bus) => {
    const bench = await running({ bus, temperatureC: 35 });
    expect(bench.hex(0x1d, 14)).toBe(`05 2d ${READINGS}`);
    bench.write(0x4c, 0x20);
    expect(bench.hex(0x1d, 4)).toBe("2d 05 00 10");
    expect(bench.refused).toEqual([]);
  });

  it("is deaf for 1 ms after a reset, and then reports it once", async () => {
    const bench = await running();
    bench.write(0x11, 0x01);
    expect(() => bench.byte(0x75)).toThrow("no device answered");
    await bench.wait(1000);
    expect([bench.byte(0x2d), bench.byte(0x2d)]).toEqual([0x10, 0]);
    expect(bench.hex(0x4c, 5)).toBe("30 91 00 06 06");
    expect(bench.refused).toEqual(["tooEarly"]);
  });

  it("takes a write to its id, and wants the spike filter after a reset on I2C", async () => {
    const bench = new Bench("icm42688");
    bench.write(0x11, 0x01);
    await bench.wait(1000);
    bench.set([0x75, 0x00], [0x64, 0x00], [0x4e, 0x03]);
    await bench.wait(10_000);
    expect(bench.byte(0x75)).toBe(0x47);
    expect(bench.imu.violations).toMatchObject([
      { message: expect.stringContaining("spike filter") },
    ]);
  });

  it("marks sensors that are starting or off", async () => {
    const bench = new Bench("icm42688");
    bench.write(0x4e, 0x0f);
    const seen = [];
    for (const timeUs of [13_000, 14_000, 20_000, 60_000]) {
      await bench.until(timeUs);
      seen.push(bench.words(0x1d, 5, "big").filter((counts) => counts !== -32768));
    }
    expect(seen).toEqual([[], [0], [0, 1024, -512, 2048], [0, 1024, -512, 2048, 164]]);
    bench.write(0x4e, 0x00);
    expect(bench.hex(0x1f, 2)).toBe("80 00");
  });

  it("clips short of the mark", async () => {
    const bench = await running();
    bench.write(0x4f, 0xe8);
    await bench.wait(10_000);
    expect(bench.words(0x27, 2, "big")).toEqual([-32767, 32767]);
  });

  it("needs pauses after turning a sensor on, and the gyroscope off", async () => {
    const bench = new Bench("icm42688");
    bench.set([0x4e, 0x0c], [0x50, 0x48]);
    expect([bench.byte(0x50), ...bench.refused]).toEqual([0x06, "tooEarly"]);
    await bench.wait(200);
    bench.set([0x4e, 0x00], [0x4e, 0x0c]);
    expect(bench.imu.violations[1]?.message).toContain("150 ms");
  });

  it("runs at 500 Hz for rate code 15", async () => {
    const bench = new Bench("icm42688");
    bench.set([0x50, 0x0f], [0x4e, 0x03]);
    await bench.wait(1e6);
    expect(bench.imu.samplesMade).toBe(500);
  });

  it("stalls its gyroscope under automatic ranging", async () => {
    const bench = await running();
    await bench.until(970_000);
    bench.set([0x4d, 0x91], [0x4f, 0x08]);
    await bench.until(990_000);
    expect(bench.words(0x29, 1, "big")).toEqual([13107]);
    await bench.until(1e6);
    expect(bench.words(0x29, 1, "big")).toEqual([1638]);
    expect(bench.refused).toEqual(["setting"]);
  });

  it("pulses data-ready low, or latches it until the status is read", async () => {
    const bench = await running();
    bench.write(0x65, 0x08);
    const edges = bench.watch();
    await bench.wait(15_000);
    expect(edges).toEqual([
      [false, 70_000],
      [true, 70_100],
    ]);
    bench.write(0x14, 0x07);
    bench.read(0x1d, 14);
    expect([bench.line, bench.byte(0x2d), bench.line]).toEqual([true, 0x18, false]);
  });

  it("has a dead pin while 0x64 bit 4 is set", async () => {
    const bench = await running();
    bench.set([0x64, 0x10], [0x65, 0x08]);
    const edges = bench.watch();
    await bench.wait(30_000);
    expect([edges, bench.refused]).toEqual([[], ["setting"]]);
  });

  it.each([
    [0x05, "40 10 00 f8 00 20 00 15 ff"],
    [0x0f, `68 ${READINGS} 15 00 59 ff`],
    [0x1f, "78 04 00 fe 00 08 00 00 a3 fe b8 06 66 05 2d 00 59 0d 05 06 ff"],
  ])("packs for 0x5f = %i", async (sources, packet) => {
    const bench = await running({ temperatureC: 35 });
    bench.set([0x5f, sources], [0x16, 0x40]);
    await bench.wait(10_000);
    const length = packet.split(" ").length;
    expect(bench.words(0x2e, 1, "big")).toEqual([length - 1]);
    expect(bench.hex(0x30, length)).toBe(packet);
  });

  it("marks the slower sensor's gaps and its new rate, and stamps deltas", async () => {
    const bench = await running();
    bench.set([0x4f, 0x69], [0x54, 0x2d], [0x5f, 0x0f], [0x16, 0x40]);
    await bench.wait(20_000);
    expect(bench.hex(0x30, 16)).toContain("69 10 00 f8 00 20 00 80 00 80 00 80 00");
    expect(bench.hex(0x30, 16)).toBe(`69 ${READINGS} 00 02 4a`);
  });

  it("repeats a packet read in part, unless told to resume", async () => {
    const bench = await running();
    bench.set([0x5f, 0x03], [0x16, 0x40]);
    await bench.wait(10_000);
    expect([bench.hex(0x30, 2), bench.hex(0x30, 2)]).toEqual(["60 10", "60 10"]);
    bench.write(0x5f, 0x43);
    expect([bench.hex(0x30, 2), bench.hex(0x30, 2)]).toEqual(["60 10", "00 f8"]);
  });

  it("counts 0 once after a flush", async () => {
    const bench = await running();
    bench.set([0x4c, 0x50], [0x5f, 0x03], [0x16, 0x40], [0x4b, 0x02]);
    await bench.wait(30_000);
    expect([bench.hex(0x2e, 2), bench.hex(0x2e, 2)]).toEqual(["00 00", "03 00"]);
  });

  it.each([
    [0x0f, [260_000]],
    [0x2f, [260_000, 270_000]],
  ])("announces the watermark for 0x5f = %i", async (sources, timesUs) => {
    const bench = await running();
    bench.set([0x5f, sources], [0x60, 0x40], [0x61, 0x01], [0x65, 0x04], [0x16, 0x40]);
    const edges = bench.watch();
    await bench.until(275_000);
    expect(edges.filter(([high]) => !high).map(([, timeUs]) => timeUs)).toEqual(timesUs);
  });

  it.each([
    [0x40, "23 af"],
    [0x80, "00 59"],
  ])("fills in mode %i", async (mode, oldestStamp) => {
    const bench = await running();
    bench.set([0x5f, 0x0f], [0x16, mode]);
    await bench.until(60e6);
    expect(bench.hex(0x2d, 3)).toBe("1a 08 00");
    expect(bench.hex(0x30, 16).slice(-5)).toBe(oldestStamp);
  });

  it("has banks, with the factory codes that its self-test bears out", async () => {
    const bench = await running();
    bench.write(0x76, 1);
    expect([bench.byte(0x75), ...bench.read(0x5f, 3)]).toEqual([0, 150, 160, 170]);
    bench.write(0x76, 2);
    expect([...bench.read(0x3b, 3)]).toEqual([100, 110, 120]);
    bench.write(0x76, 0);
    const before = bench.words(0x1f, 6, "big");
    bench.write(0x70, 0x7f);
    await bench.wait(200_000);
    const changes = minus(bench.words(0x1f, 6, "big"), before);
    [100, 110, 120, 150, 160, 170].forEach((code, at) => {
      const expected = (at < 3 ? 1310 : 2620) * 1.01 ** (code - 1);
      expect(Math.abs(changes[at]! - expected)).toBeLessThan(1);
    });
  });

  it("can lack factory codes", () => {
    const bench = new Bench("icm42688", { factoryCodes: false });
    bench.write(0x76, 1);
    expect(bench.hex(0x5f, 3)).toBe("00 00 00");
  });

  it.each<[string, string, ...[number, number][]]>([
    ["a low-power rate in low noise", "setting", [0x50, 0x0c]],
    ["a low-noise rate in low power", "setting", [0x50, 0x06], [0x4e, 0x0e]],
    ["a low-power rate for the gyroscope", "setting", [0x4f, 0x0c]],
    ["a fifth range", "setting", [0x50, 0x88]],
    ["long pulses at 4 kHz", "setting", [0x50, 0x04], [0x65, 0x08]],
    ["a sixth bank", "setting", [0x76, 5]],
    ["a live watermark", "fifo", [0x65, 0x04], [0x60, 1]],
    ["turning I2C off", "interface", [0x4c, 0x33]],
  ])("refuses %s", async (_, kind, ...writes) => {
    const bench = await running();
    bench.set(...writes);
    await bench.wait(20_000);
    expect(bench.refused).toEqual([kind]);
  });
});
