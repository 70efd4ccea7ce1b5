import { describe, expect, it } from "vitest";
import { Bno08xDecoder, Status, TransferBatch } from "../../../../host/index.js";
import { checkDecoders, oneByOne, packedBeforehand } from "../../../../tools/bench/decode.js";
import { generatedTransfers } from "../../../../tools/bench/decode-input.js";
import {
  CONTROL_NOTICE,
  EXECUTABLE_NOTICE,
  featureState,
  hex,
  int32,
  rvcFrame,
  transfer,
  uartFrame,
} from "./support/bytes.js";
import { Decoding } from "./support/decoding.js";

const PERIOD_US = 10_000;
const VALUES = [...hex("00 01 00 FE CF 09")];
const GYRO_RECORD = [...hex("00 00 00 00 00 00 00 40 00 04 00 00 00 FE")];

function reading(slot: number, { id = 1, sequence = slot, ageTicks = 10 } = {}): Uint8Array {
  return transfer(3, slot, [0xfb, ...int32(ageTicks), id, sequence, 3, 0, ...VALUES]);
}

/** A hub that has reset and then turned these sensors on. */
function running(...ids: number[]): Decoding {
  const grants = ids.map((id, index) => transfer(2, index + 1, featureState(id, PERIOD_US)));
  return new Decoding().feed(0, CONTROL_NOTICE, EXECUTABLE_NOTICE, ...grants);
}

/** Sends a sample in each of the periods given, or what `instead` has for that period. */
function stream(decoding: Decoding, slots: number[], instead: Record<number, Uint8Array> = {}) {
  for (const slot of slots) decoding.feed((slot + 1) * PERIOD_US, instead[slot] ?? reading(slot));
  return decoding;
}

const lost = ({ decoder }: Decoding) => decoder.statistics().sensors.accelerometer?.lost;
const suspects = ({ samples }: Decoding) => samples.map((sample) => sample.suspect === true);

describe("Bno08xDecoder", () => {
  it("gives samples and events in the order in which they came", () => {
    const story: string[] = [];
    const decoder = new Bno08xDecoder({
      onSample: ({ sensor }) => story.push(sensor),
      onEvent: ({ kind }) => story.push(kind),
    });
    const transfers = [reading(0), hex(EXECUTABLE_NOTICE), reading(0), hex("FF FF FF FF")];
    for (const bytes of transfers) decoder.transfer(bytes);
    decoder.end();
    expect(story).toEqual(["accelerometer", "reset", "accelerometer", "discarded"]);
  });

  it("decodes a batch after what was waiting, and says when a batch is full", () => {
    const { decoder, samples } = new Decoding();
    const batch = new TransferBatch();
    let count = 1;
    while (batch.add(reading(count), count * PERIOD_US)) count++;
    decoder.transfer(reading(0), 0);
    decoder.decode(batch);
    expect(samples.map(({ timeUs }) => timeUs)).toEqual(
      Array.from({ length: count }, (_, index) => index * PERIOD_US - 1000),
    );
    expect(decoder.statistics().sensors).toEqual({
      accelerometer: { received: count, lost: 0, periodUs: 0 },
    });
  });

  it("keeps every sample and event of the largest cargos", () => {
    const taps = Array.from({ length: 6552 }, (_, index) => [0x10, index, 0, 0, 1]).flat();
    const errors = [1, ...new Array<number>(32_762).fill(7)];
    const readings = Array.from({ length: 255 }, (_, slot) => reading(slot));
    const decoding = new Decoding().feed(
      0,
      ...readings,
      transfer(4, 0, taps),
      transfer(0, 0, errors),
    );
    expect([decoding.samples.length, decoding.events.length]).toEqual([255 + 6552, 32_762]);
  });

  it("has no time for a sample whose cargo had none, or whose age is too large", () => {
    const [header, body] = [
      "13 00 03 00",
      "13 80 03 01 FB 0A 00 00 00 01 00 03 00 00 01 00 FE CF 09",
    ];
    const decoding = new Decoding().feed(null, header).feed(5000, body);
    decoding.feed(null, reading(2, { sequence: 1 }), reading(3, { sequence: 2 }));
    decoding.feed(6000, reading(4, { sequence: 3, ageTicks: 0x7fffffff }));
    decoding.feed(
      7000,
      transfer(3, 5, "FB FF FF FF 7F FB 0A 00 00 00 01 04 03 00 00 01 00 FE CF 09"),
    );
    expect(decoding.samples.map(({ timeUs }) => timeUs)).toEqual([null, null, null, null, 6000]);
  });

  it("takes a continuation for a whole cargo only if it is told that headers are missing", () => {
    const body = "13 80 03 01 FB 0A 00 00 00 01 00 03 00 00 01 00 FE CF 09";
    const tolerant = new Decoding({ toleratesMissingHeaders: true });
    tolerant.feed(0, body, "0B 80 03 03 00 00 01 00 FE CF 09");
    expect([tolerant.samples.length, tolerant.faults]).toEqual([1, ["orphan"]]);
    expect(new Decoding().feed(0, body).faults).toEqual(["orphan"]);
  });

  it("names the line on which a cut-off cargo began, but not a lone header at the end", () => {
    const { decoder, events } = new Decoding();
    decoder.transfer(reading(0).subarray(0, 10), 0, 7);
    decoder.end(9);
    decoder.transfer(reading(1).subarray(0, 4), 0, 10);
    decoder.end(10);
    expect(events).toMatchObject([{ reason: "cutOff", byteCount: 6, line: 7 }]);
  });

  it("gives product ids, and each transport error once", () => {
    const { events } = new Decoding().feed(
      0,
      transfer(2, 0, "F8 03 03 02 B4 A6 98 00 06 00 00 00 0D 00 00 00"),
      transfer(0, 0, "01 0B"),
      transfer(0, 1, "01 0B 07"),
    );
    const productId = { partNumber: 10004148, version: "3.2.13", buildNumber: 6 };
    expect(events).toMatchObject([
      { productId: { ...productId, resetCause: "watchdog" } },
      { code: 11 },
      { code: 7 },
    ]);
  });

  it("takes the length of a report from the advertisement", () => {
    const { samples } = new Decoding().feed(
      0,
      transfer(0, 0, "00 01 04 02 00 00 00 81 04 1B 06 01 02"),
      transfer(3, 0, "FB 00 00 00 00 1B 00 00 00 01 00 01 00 03 00 00 01 00 FE CF 09"),
    );
    expect(samples.map(({ sensor }) => sensor)).toEqual(["pickupDetector", "accelerometer"]);
  });

  it("times a serial frame by its first byte, wherever the bytes are split", () => {
    const { decoder, samples } = new Decoding();
    for (const [index, byte] of uartFrame(reading(0x7e)).entries())
      decoder.serial("uart-shtp", Uint8Array.of(byte), 10_000 + index);
    for (const [index, byte] of rvcFrame(0).entries())
      decoder.serial("uart-rvc", Uint8Array.of(byte), 20_000 + index);
    decoder.end();
    expect(samples.map(({ timeUs }) => timeUs)).toEqual([9001, 20_000]);
  });

  it("refuses to be run from its own callback, and works afterwards", () => {
    let calls = 0;
    const decoder = new Bno08xDecoder({ onSample: () => calls++ === 0 && decoder.flush() });
    decoder.transfer(reading(0));
    expect(() => decoder.flush()).toThrow(expect.objectContaining({ status: Status.Misuse }));
    decoder.transfer(reading(1));
    decoder.flush();
    expect(calls).toBe(2);
  });

  it.each([packedBeforehand, oneByOne])("agrees with the benchmark's plain decoder", (feed) => {
    expect(checkDecoders(feed(generatedTransfers()))).toBe(381);
  });
});

describe("counting lost samples", () => {
  it("counts those missing at the very start", () => {
    expect(lost(stream(running(1), [3, 4]))).toBe(3);
  });

  it.each([255, 256 + 7, 1000])("counts a gap of %i by the time that has passed", (gap) => {
    expect(lost(stream(running(1), [0, 1, gap + 2, gap + 3]))).toBe(gap);
  });

  it.each([0, 1, 2, 3, 4, 5, 6, 7])("counts none for a flip of bit %i of a number", (bit) => {
    const damaged = reading(3, { sequence: 3 ^ (1 << bit) });
    expect(lost(stream(running(1), [0, 1, 2, 3, 4, 5], { 3: damaged }))).toBe(0);
  });

  it("does not believe an impossible number, even if a reset follows", () => {
    const decoding = stream(running(1), [0, 1, 2], { 2: reading(2, { sequence: 130 }) });
    expect(suspects(decoding)).toEqual([false, false, true]);
    expect(lost(decoding.feed(40_000, EXECUTABLE_NOTICE))).toBeLessThanOrEqual(1);
  });

  it("counts a sample that was spoilt just before a reset", () => {
    const decoding = stream(running(1), [0, 1, 2], { 2: reading(2, { id: 0x41 }) });
    expect(lost(decoding.feed(200_000, CONTROL_NOTICE, EXECUTABLE_NOTICE))).toBe(1);
  });

  it("takes back what it presumed once the next sample shows that nothing is missing", () => {
    const decoding = stream(running(1), [0, 1]).feed(25_000, "FF FF FF FF");
    expect(lost(decoding)).toBe(1);
    expect(lost(stream(decoding, [2]))).toBe(0);
  });

  it("suspects a report that nobody turned on, until a second follows on from it", () => {
    const strays = { 1: reading(1, { id: 3 }), 3: reading(3, { id: 3, sequence: 2 }) };
    const decoding = stream(running(1), [0, 1, 2, 3, 4], strays);
    expect(suspects(decoding)).toEqual([false, true, false, false, false]);
    expect(lost(decoding)).toBe(2);
  });

  it("is not misled by another sensor's sample under its id", () => {
    const decoding = stream(running(1, 3), [0, 1]).feed(21_000, reading(2, { sequence: 90 }));
    expect(lost(stream(decoding, [2, 3]))).toBe(0);
  });

  it.each([20, 31])("suspects only the sample whose age has bit %i flipped", (bit) => {
    const damaged = reading(2, { ageTicks: 10 ^ (1 << bit) });
    const decoding = stream(running(1), [0, 1, 2, 3], { 2: damaged });
    expect([suspects(decoding), lost(decoding)]).toEqual([[false, false, true, false], 0]);
  });

  it("suspects a damaged time just after a change of rate", () => {
    const decoding = stream(running(1), [0, 1]);
    decoding.feed(25_000, transfer(2, 2, featureState(1, PERIOD_US / 2)));
    stream(decoding, [2, 3], { 2: reading(2, { ageTicks: 2 ** 28 }) });
    expect([suspects(decoding), lost(decoding)]).toEqual([[false, false, true, false], 0]);
  });

  it("bases no estimate on a damaged time", () => {
    const decoding = stream(running(1), [0, 1, 2], { 2: reading(2, { ageTicks: 2 ** 28 }) });
    decoding.feed(40_000, transfer(3, 3, new Array<number>(1000).fill(0)));
    expect(lost(decoding)).toBeLessThanOrEqual(3);
  });

  it("lets a sensor that has been off number its samples either way", () => {
    const toggle = [0, PERIOD_US].map((periodUs) => transfer(2, 0, featureState(1, periodUs)));
    const decoding = stream(running(1), [0, 1, 2]).feed(30_000, ...toggle);
    stream(decoding, [3]).feed(40_000, ...toggle);
    expect(lost(stream(decoding, [4], { 4: reading(4, { sequence: 0 }) }))).toBe(0);
  });

  it.each([
    ["a missing transfer", [0, 1, 3, 4], [0, 1, 3, 4], 1],
    ["a flipped transfer number", [0, 1, 2, 3], [0, 1, 66, 3], 0],
  ])("counts gyro-integrated vectors across %s, timed or not", (_, slots, sequences, count) => {
    for (const isTimed of [true, false]) {
      const decoding = running(0x2a);
      for (const [index, slot] of slots.entries())
        decoding.feed(
          isTimed ? slot * PERIOD_US : null,
          transfer(5, sequences[index]!, GYRO_RECORD),
        );
      expect(decoding.decoder.statistics().sensors.gyroIntegratedRotationVector?.lost).toBe(count);
    }
  });

  it("reads neither samples nor a reset into a damaged gyro cargo", () => {
    const padded = transfer(5, 0, [...GYRO_RECORD, ...new Array<number>(64).fill(0)]);
    const { samples, events } = new Decoding().feed(
      0,
      padded,
      transfer(1, 1, GYRO_RECORD.with(0, 1)),
    );
    expect([samples, events.map(({ kind }) => kind)]).toEqual([[], ["discarded", "discarded"]]);
  });
});
