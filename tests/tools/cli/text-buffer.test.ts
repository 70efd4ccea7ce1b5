import { describe, expect, it } from "vitest";
import { seededRandom } from "../../../tools/bench/random.js";
import { LineForm } from "../../../tools/cli/view/line-form.js";
import { Phrase, TextBuffer } from "../../../tools/cli/view/text-buffer.js";

const random = seededRandom(1);
const EDGES = [0, 2 ** -14, 2 ** -15, 0.03125, 1.005, 9.99995, 10 + 2 ** -14, 1e9 - 0.5, 1e9 + 1];
const EXTREMES = [2 ** 31, 2 ** 53 - 1, 2 ** 53 + 2, 1e21, 1e-7, Infinity, NaN];
const NUMBERS = [
  ...EDGES,
  ...EXTREMES,
  // Single precision's neighbours of round numbers, whose digits end in runs of 0 or 9.
  ...[1e-6, 1e-5, 0.1, 0.3, 0.7, 1, 10, 1000].flatMap((round) =>
    [-2, -1, 0, 1, 2].map((steps) => Math.fround(round * (1 + steps * 2 ** -24))),
  ),
  ...Array.from({ length: 3000 }, () => {
    const whole = Math.floor(random() * 2 ** (random() * 54));
    return [
      whole / 2 ** Math.floor(random() * 21),
      whole / 1e6,
      random() * 360,
      Math.fround(2 ** (random() * 52 - 21)),
    ];
  }).flat(),
].flatMap((value) => [value, -value]);

describe("TextBuffer", () => {
  const text = new TextBuffer();

  it("spells numbers as JavaScript does", () => {
    expect(NUMBERS.filter((value) => text.number(value).take() !== String(value))).toEqual([]);
  });

  it.each([2, 4, 6])("rounds to %i places as JavaScript does", (places) => {
    const differs = (value: number) =>
      text.fixed(value, places, 12).take() !== value.toFixed(places).padStart(12);
    expect(NUMBERS.filter(differs)).toEqual([]);
  });

  it("holds any text, however much", () => {
    const growing = new TextBuffer();
    const phrase = new Phrase("a phrase of 9.8 m/s²");
    for (let count = 0; count < 100; count++) growing.phrase(phrase).add("at 5° 東");
    expect(growing.take()).toBe("a phrase of 9.8 m/s²at 5° 東".repeat(100));
    expect(growing.take()).toBe("");
  });
});

describe("LineForm", () => {
  const sample = {
    ...{ sensor: "gravity", reportId: 6, timeUs: 5, sequence: 1, accuracy: 2 },
    values: { x: 1, y: 2, z: 3 },
  };

  it("writes JSON as JavaScript does", () => {
    const form = LineForm.of(sample, true, JSON.stringify);
    const other = { ...sample, timeUs: null, values: { x: -0, y: NaN, z: 0.1 } };
    const text = new TextBuffer();
    form.add(text, other);
    expect(text.take()).toBe(JSON.stringify(other));
  });

  it("is not made for a line that has the values in another order", () => {
    const lineOf = ({ timeUs, sequence, accuracy, values: { x, y, z } }) =>
      [timeUs, sequence, accuracy, z, y, x].join();
    expect(LineForm.of(sample, false, lineOf)).toBeNull();
  });
});
