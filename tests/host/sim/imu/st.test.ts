import { describe, expect, it } from "vitest";
import { Bench, minus, type Options, steadyMotion } from "./bench.js";

/** 104 Hz (every 9600 µs), ±4 g and ±2000 dps. It returns at 96 000 µs, with the tenth sample. */
async function running(options: Options = {}) {
  const bench = new Bench(options.chip ?? "lsm6dso", options);
  bench.set([0x18, 0xe2], [0x12, 0x44], [0x10, 0x48], [0x11, 0x4c]);
  await bench.wait(96_000);
  return bench;
}

describe("an LSM6DSO", () => {
  it.each(["i2c", "spi"] as const)("gives a whole sample in one burst on %s", async (bus) => {
    const bench = await running({ bus, temperatureC: 30 });
    expect(bench.hex(0x20, 14)).toBe("00 05 8f 00 e2 fe 95 05 02 10 ff f7 05 20");
    expect(bench.refused).toEqual([]);
  });

  it("takes 50 µs to reset, and loses writes meanwhile", async () => {
    const bench = await running();
    bench.set([0x12, 0x01], [0x10, 0x40]);
    expect(bench.byte(0x12)).toBe(0x05);
    await bench.wait(50);
    expect(bench.hex(0x10, 9)).toBe("00 00 04 00 00 00 00 00 e0");
    expect(bench.refused).toEqual(["tooEarly"]);
  });

  it.each([
    ["lsm6dso", 0x40, 0x42, 0, 16393, 22857],
    ["lsm6dso", 0x44, 0x40, 0, 2049, 11429],
    ["lsm6dso", 0x44, 0x44, 2, 16393, 5714],
    ["ism330dhcx", 0x44, 0x48, 2, 2049, 2857],
    ["ism330dhcx", 0x4c, 0x41, 0, 4098, 714],
  ] as const)("scales: %s, %i, %i, 0x17 = %i", async (chip, accel, gyro, mode, force, turn) => {
    const bench = await running({ chip });
    bench.set([0x10, accel], [0x11, gyro], [0x17, mode]);
    await bench.wait(9600);
    expect([bench.words(0x2c, 1)[0], bench.words(0x26, 1)[0]]).toEqual([force, turn]);
    expect(bench.refused).toEqual([]);
  });

  it("reads low while it settles, and can hide data-ready meanwhile", async () => {
    const bench = new Bench("lsm6dso");
    bench.set([0x13, 0x08], [0x11, 0x4c]);
    await bench.until(67_200);
    expect([bench.byte(0x1e) & 2, ...bench.words(0x26, 1)]).toEqual([0, 1371]);
    await bench.until(76_800);
    expect([bench.byte(0x1e) & 2, ...bench.words(0x26, 1)]).toEqual([2, 1429]);
    expect(bench.refused).toEqual(["setting"]);
  });

  it("repeats one register once auto-increment is cleared", () => {
    const bench = new Bench("lsm6dso");
    bench.write(0x12, 0x40);
    expect(bench.hex(0x0f, 3)).toBe("6c 6c 6c");
    expect(bench.refused).toEqual(["burst"]);
  });

  it.each([
    [0x44, 0x13],
    [0x04, 0x16],
  ])("tears a reading only without block data update: 0x12 = %i", async (control, high) => {
    const bench = await running({ motion: steadyMotion(1) });
    bench.write(0x12, control);
    bench.byte(0x28);
    await bench.wait(96_000);
    expect(bench.byte(0x29)).toBe(high);
  });

  it("hides its registers behind another page", () => {
    const bench = new Bench("lsm6dso");
    bench.write(0x01, 0x80);
    expect(bench.byte(0x0f)).toBe(0);
    bench.write(0x01, 0x00);
    expect(bench.byte(0x0f)).toBe(0x6c);
  });

  it("latches data-ready until that sensor is read", async () => {
    const bench = await running();
    bench.write(0x0d, 0x01);
    bench.read(0x22, 6);
    expect([bench.byte(0x1e), bench.line]).toEqual([0x05, true]);
    bench.read(0x28, 6);
    expect([bench.byte(0x1e), bench.line]).toEqual([0x04, false]);
  });

  it("pulses data-ready, active low", async () => {
    const bench = await running();
    bench.set([0x12, 0x64], [0x0b, 0x80], [0x0d, 0x02]);
    const edges = bench.watch();
    await bench.wait(10_000);
    expect(edges).toEqual([
      [false, 105_600],
      [true, 105_675],
    ]);
  });

  it("batches tagged words, and wraps a burst from one to the next", async () => {
    const bench = await running({ temperatureC: 30 });
    bench.set([0x19, 0x20], [0x09, 0x43], [0x0a, 0x76]);
    await bench.wait(19_200);
    expect(bench.hex(0x3a, 2)).toBe("06 00");
    expect(bench.hex(0x78, 14)).toBe("27 80 01 00 00 00 00 0f 8f 00 e2 fe 95 05");
    expect(bench.hex(0x78, 14)).toBe("21 00 03 00 00 00 00 09 8f 00 e2 fe 95 05");
    expect(bench.hex(0x78, 14)).toBe("11 02 10 ff f7 05 20 18 00 05 00 00 00 00");
    expect(bench.hex(0x40, 4)).toBe("00 03 00 00");
    expect(bench.refused).toEqual([]);
  });

  it("batches nothing at batch rate 0, and refuses to read it", async () => {
    const bench = await running();
    bench.write(0x0a, 0x06);
    await bench.wait(100_000);
    expect([bench.hex(0x3a, 2), bench.byte(0x78)]).toEqual(["00 00", 0]);
    expect(bench.refused).toEqual(["fifo"]);
  });

  it("logs a change of rate", async () => {
    const bench = await running();
    bench.set([0x08, 0x10], [0x0a, 0x06], [0x09, 0x04]);
    await bench.wait(9600);
    expect(bench.byte(0x78) >> 3).toBe(5);
  });

  it("raises the watermark, overruns, and empties in bypass", async () => {
    const bench = await running();
    bench.set([0x07, 40], [0x09, 0x44], [0x0a, 0x06], [0x0d, 0x08]);
    const edges = bench.watch();
    await bench.wait(60e6);
    expect(edges).toEqual([[true, 288_000]]);
    expect([bench.hex(0x3a, 2), bench.hex(0x3a, 2)]).toEqual(["00 ea", "00 e2"]);
    bench.write(0x0a, 0x00);
    expect([bench.hex(0x3a, 2), bench.line]).toEqual(["00 00", false]);
  });

  it("stops when full, keeping the oldest, even after a read", async () => {
    const bench = await running({ motion: steadyMotion(1) });
    bench.set([0x07, 4], [0x08, 0x80], [0x09, 0x04], [0x0a, 0x01]);
    await bench.wait(60e6);
    bench.byte(0x78);
    expect(bench.words(0x79, 1)).toEqual([4964]);
    await bench.wait(100_000);
    expect(bench.byte(0x3a)).toBe(3);
  });

  it("reports its oscillator's error", () => {
    expect(new Bench("lsm6dso", { oscillatorErrorPercent: -3 }).byte(0x63)).toBe(0xec);
  });

  it("responds to its self-test, except on a failing axis", async () => {
    const bench = await running({ failingSelfTest: { sensor: "gyroscope", axis: "y" } });
    const before = bench.words(0x22, 6);
    bench.write(0x14, 0x0d);
    await bench.wait(100_000);
    expect(minus(bench.words(0x22, 6), before)).toEqual([-4286, 0, -4286, 4099, 4098, 4098]);
  });

  it.each([
    [0x10, 0xc0, "setting"],
    [0x11, 0xb0, "setting"],
    [0x11, 0x01, "setting"],
    [0x09, 0x0c, "setting"],
    [0x0a, 0x02, "setting"],
    [0x14, 0x08, "setting"],
    [0x08, 0x40, "unmodelled"],
    [0x13, 0x04, "interface"],
    [0x16, 0x02, "unmodelled"],
    [0x58, 0x80, "unmodelled"],
    [0x5e, 0x20, "unmodelled"],
    [0x0f, 0x00, "readOnly"],
  ])("refuses register %i = %i", (register, value, kind) => {
    const bench = new Bench("lsm6dso");
    bench.write(register, value);
    expect(bench.refused).toEqual([kind]);
  });

  it("refuses a reset on I2C while its FIFO streams", async () => {
    const bench = await running();
    bench.set([0x09, 0x44], [0x0a, 0x06]);
    expect(() => bench.write(0x12, 0x01)).toThrow();
    bench.set([0x0a, 0x00], [0x12, 0x01]);
    expect([bench.byte(0x10), ...bench.refused]).toEqual([0, "setting"]);
  });

  it("leaves its output undriven in 3-wire mode", () => {
    const bench = new Bench("lsm6dso", { bus: "spi" });
    bench.write(0x12, 0x0c);
    expect([bench.byte(0x0f), ...bench.refused]).toEqual([0xff, "interface"]);
  });
});
