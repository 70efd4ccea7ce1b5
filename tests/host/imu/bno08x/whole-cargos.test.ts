import { describe, expect, it } from "vitest";
import { REPORTS } from "../../../../tools/generate/bno08x/reports.js";
import { seededRandom } from "../../../../tools/bench/random.js";
import { EXECUTABLE_NOTICE, featureState, hex, int32, transfer } from "./support/bytes.js";
import { BUILDS, Decoding } from "./support/decoding.js";

const PERIOD_US = 10_000;
/** Vectors and quaternions, bare and with more values, and a step counter. */
const IDS = [0x01, 0x05, 0x07, 0x08, 0x11];

/** A hub's traffic, with every kind of thing that takes a cargo off the quick path. */
function traffic(seed: number) {
  const random = seededRandom(seed);
  const below = (limit: number) => Math.floor(random() * limit);
  const rarely = () => random() < 0.03;
  const anyId = () => IDS[below(IDS.length)];
  /** Then each cargo has one report, nearly always of the same sensor. */
  const onlyId = seed > 8 ? IDS[seed % 4] : undefined;
  const sequences = IDS.map(() => 0);
  const report = (id: number) => {
    const place = IDS.indexOf(id);
    sequences[place] += random() < (onlyId ? 0.01 : 0.2) ? below(256) : 1;
    const count = REPORTS.find((each) => each.id === id)!.lengthBytes - 3;
    const rest = Array.from({ length: count }, () => below(256));
    return [id, sequences[place], rarely() ? below(256) : 3, ...rest];
  };
  const oddities = [[0xfa, ...int32(70)], [0xfb, ...int32(5)], [0xef, 1], [0x2a], [0x17], [0x80]];
  let sequence = 0;
  return Array.from({ length: onlyId ? 900 : 400 }, (_, slot) => {
    const timeUs = rarely() ? null : 2 ** 32 + (slot - 200) * PERIOD_US;
    if (random() < 0.005) return { timeUs, bytes: hex(EXECUTABLE_NOTICE) };
    if (seed % 2 === 0 && rarely())
      return { timeUs, bytes: transfer(2, 0, featureState(anyId(), below(2) * PERIOD_US)) };
    const cargo = [0xfb, ...int32(rarely() ? [2 ** 31 - 1, 5000, -5000][below(3)] : below(30))];
    for (let count = onlyId && !rarely() ? 1 : below(5); count > 0; count--) {
      const id = onlyId && !rarely() ? onlyId : anyId();
      cargo.push(...(rarely() ? oddities[below(oddities.length)] : report(id)));
    }
    if (rarely()) cargo.pop();
    return { timeUs, bytes: transfer(3, (sequence += rarely() ? 2 : 1), cargo) };
  });
}

function decodeAll(seed: number, scalar: boolean, padding: number[]): string[] {
  const numbers: number[] = [];
  const { decoder, samples, events } = new Decoding({
    scalar,
    onBatch: (batch) => {
      for (let index = 0; index < batch.length; index++) numbers.push(batch.sampleNumber(index));
    },
  });
  for (const [line, { bytes, timeUs }] of traffic(seed).entries())
    decoder.transfer(Uint8Array.of(...bytes, ...padding), timeUs, line);
  decoder.end();
  expect(samples.length).toBeGreaterThan(500);
  const numbered = samples.map((sample, index) => [numbers[index], sample]);
  return [...numbered, ...events, decoder.statistics()].map((each) => JSON.stringify(each));
}

describe("runs of whole cargos", () => {
  // A padded transfer is always left to the general decoder.
  it.each(BUILDS)("give what the general decoder gives, in the $build build", ({ scalar }) => {
    for (let seed = 1; seed <= 16; seed++)
      expect(decodeAll(seed, scalar, []), `seed ${seed}`).toEqual(decodeAll(seed, scalar, [0]));
  });

  it.each([
    [1_800_000_000_000_000, 1_799_999_999_999_000],
    [-(2 ** 32) - 1.5, -(2 ** 32) - 1001],
    [0.9, -1000],
    [NaN, null],
    [Infinity, null],
  ])("count from a transfer's time of %d", (timeUs, expectedUs) => {
    const cargo = [0xfb, ...int32(10), ...hex("01 00 03 00 00 01 00 FE CF 09")];
    const { samples } = new Decoding().feed(timeUs, transfer(3, 0, cargo), transfer(3, 1, cargo));
    expect(samples.map((sample) => sample.timeUs)).toEqual([expectedUs, expectedUs]);
  });
});
