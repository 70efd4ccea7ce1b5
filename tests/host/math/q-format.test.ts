import { describe, expect, it } from "vitest";
import * as math from "../../../host/math/index.js";

describe.each([{ scalar: false }, { scalar: true }])("Q formats, scalar $scalar", (build) => {
  it.each([0, 8, 14, 31])("read and write back every 16-bit value at Q%d", (qPoint) => {
    const raw = Int16Array.from({ length: 65_536 }, (_, index) => index);
    const values = math.fromQ16Batch(raw, qPoint, build);
    expect(values.findIndex((value, index) => value !== raw[index]! / 2 ** qPoint)).toBe(-1);
    expect(
      math.toQ16Batch(values, qPoint, build).findIndex((value, index) => value !== raw[index]),
    ).toBe(-1);
  });

  it.each([0, 20, 30, 31])("keep all 32 bits at Q%d", (qPoint) => {
    const raw = Int32Array.from({ length: 9001 }, (_, index) => Math.imul(index, 0x9e3779b1));
    raw.set([-(2 ** 31), 2 ** 31 - 1]);
    const values = math.fromQ32Batch(raw, qPoint, build);
    expect(values).toEqual(Float64Array.from(raw, (value) => value / 2 ** qPoint));
    expect(math.toQ32Batch(values, qPoint, build)).toEqual(raw);
    expect(math.fromQ32(raw[1]!, qPoint, build)).toBe(values[1]);
  });

  it("round ties to even, saturate, and write NaN as 0", () => {
    const values = [0.25, 0.75, -0.75, -0.3, 16383.75, -1e10, Infinity, NaN, 1.3];
    const narrow = [0, 2, -2, -1, 32767, -32768, 32767, 0, 3];
    const wide = [0, 2, -2, -1, 32768, -(2 ** 31), 2 ** 31 - 1, 0, 3];
    expect(values.map((value) => math.toQ16(value, 1, build))).toEqual(narrow);
    expect(values.map((value) => math.toQ32(value, 1, build))).toEqual(wide);
    expect([...math.toQ16Batch(Float64Array.from(values), 1, build)]).toEqual(narrow);
    expect([...math.toQ32Batch(Float32Array.from(values), 1, build)]).toEqual(wide);
  });

  it("refuse a bad Q point or raw value, and go on working", () => {
    for (const qPoint of [-1, 32, 1.5, NaN]) {
      const message = `the Q point must be a whole number from 0 to 31, not ${qPoint}`;
      expect(() => math.toQ16(1, qPoint, build)).toThrow(message);
      expect(() => math.fromQ32Batch(new Int32Array(0), qPoint, build)).toThrow(message);
    }
    expect(() => math.fromQ16(0xffff, 8, build)).toThrow("from -32768 to 32767, not 65535");
    expect(() => math.fromQ32(0.5, 8, build)).toThrow("a raw 32-bit value must be a whole number");
    expect(math.fromQ16(-384, 8, build)).toBe(-1.5);
  });
});
