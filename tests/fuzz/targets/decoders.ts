// What a BNO08x sends. The same input goes to both shipped builds, which must agree, to the decoder
// module between guards, and to the decoders with small buffers.

import { deepEqual, equal, ok } from "node:assert/strict";
import { isDeepStrictEqual } from "node:util";
import { TransferBatch } from "../../../host/imu/bno08x/transfer-batch.js";
import { InputKind } from "../../../host/generated/modules.js";
import { REPORTS } from "../../../tools/generate/bno08x/reports.js";
import {
  featureState,
  rvcFrame,
  transfer,
  uartFrame,
} from "../../host/imu/bno08x/support/bytes.js";
import { BUILDS, Decoding } from "../../host/imu/bno08x/support/decoding.js";
import type { Chance } from "../chance.js";
import { converse, type Dialogue, withGuardedDecoder } from "../firmware.js";
import type { Target } from "../target.js";

const ROUNDS = 150;
const TIME_RECORD = [0xfb, 0, 0, 0, 0];
const MARKS = [0x7e, 0x7d, 0xfb, 0xfa, 0xef, 0x80, 1, 3, 4];
const PREFIXED = REPORTS.filter(({ id }) => id !== 0 && id !== 0x2a);
const LENGTHS = new Map(REPORTS.map(({ id, lengthBytes }) => [id, lengthBytes]));
const GOOD = "FB 0A 00 00 00 01 00 03 00 00 01 00 FE CF 09";
const GOOD_VALUES = [1, -2, 9.80859375];
const RVC_VALUES = [0, 0, Math.fround(9.80665)];
const RVC_FRAME_BYTES = 19;

interface Piece {
  bytes: ArrayLike<number>;
  timeUs?: number | null;
  /** The x, y and z of the last sample that it has to give. */
  gives?: number[];
}

const advertisement = (lengths: number[]) => [
  0,
  1,
  4,
  2,
  0,
  0,
  0,
  0x81,
  lengths.length,
  ...lengths,
];

function someReports(chance: Chance, most = 4): number[] {
  return chance
    .some(most, () => chance.pick(PREFIXED))
    .flatMap(({ id, lengthBytes }) => [id, ...chance.junk(lengthBytes - 1)]);
}

/** Something that a hub might send. */
function anyCargo(chance: Chance): [channel: number, cargo: number[]] {
  const timed = (id: number, most: number) => [id, ...chance.junk(4), ...someReports(chance, most)];
  const length = () => [chance.pick(REPORTS).id, chance.byte()];
  return chance.pick<() => [number, number[]]>([
    () => [3, timed(0xfb, 1)],
    () => [3 + chance.below(2), [...timed(0xfb, 4), ...timed(0xfa, 1 + chance.size(80))]],
    () => [5, chance.junk(14 * (1 + chance.below(3)))],
    () => [2, featureState(chance.pick(REPORTS).id, chance.pick([0, 1, 2500, -1]))],
    () => [2, [chance.pick([0xf1, 0xf3, 0xf8, 0xfc, 0xef]), ...chance.junk(15, [0x84])]],
    () => [1, [1]],
    () => [0, advertisement(chance.some(6, length).flat())],
    () => [0, [chance.below(2), ...chance.junk(chance.size(300), [1, 4, 0x81])]],
    () => [chance.below(8), chance.junk(chance.size(300))],
  ])();
}

/** A cargo in one transfer or in several, each under its own header. */
function inParts(chance: Chance, channel: number, cargo: number[], sequence: { next: number }) {
  const parts = [];
  for (let at = 0; at < cargo.length;) {
    const bytes = transfer(channel, sequence.next++, cargo.slice(at));
    const partBytes = chance.oneIn(2) ? cargo.length : chance.below(12);
    if (parts.length > 0) bytes[1]! |= 0x80;
    parts.push(bytes.subarray(0, 4 + partBytes));
    at += partBytes;
  }
  return parts;
}

/** Each round is damaged transfers, then one that has to be decoded. */
function transferRounds(chance: Chance, wrap: (bytes: number[], isBad: boolean) => number[]) {
  const sequence = { next: 0 };
  return Array.from({ length: ROUNDS }, (_, round): Piece[] => {
    const timeUs = chance.pick([null, 0, round * 1000, -(2 ** 53), 2 ** 53, Infinity]);
    const bad = chance
      .some(3, () => inParts(chance, ...anyCargo(chance), sequence))
      .flat()
      .map((bytes) => (chance.oneIn(3) ? chance.damage(bytes, MARKS) : [...bytes]));
    // An advertisement is believed, so only another puts right the length that a bad one gave.
    const cure = transfer(0, 0, advertisement([1, 10]));
    return [
      ...bad.map((bytes) => ({ bytes: wrap(bytes, true), timeUs })),
      { bytes: wrap([...cure], false) },
      { bytes: wrap([...transfer(3, sequence.next++, GOOD)], false), gives: GOOD_VALUES },
    ];
  }).flat();
}

function decodeInBothBuilds(kind: InputKind, pieces: Piece[], toleratesMissingHeaders: boolean) {
  const [simd, scalar] = BUILDS.map(({ scalar }) => {
    const { decoder, samples, events } = new Decoding({ scalar, toleratesMissingHeaders });
    for (const { bytes, timeUs = 0, gives } of pieces) {
      if (gives) decoder.flush();
      const before = samples.length;
      if (kind === InputKind.Transfer) decoder.transfer(Uint8Array.from(bytes), timeUs);
      else {
        const protocol = kind === InputKind.UartRvc ? "uart-rvc" : "uart-shtp";
        decoder.serial(protocol, Uint8Array.from(bytes), timeUs);
      }
      if (!gives) continue;
      decoder.flush();
      const last = samples.slice(before).at(-1)?.values;
      deepEqual(
        [last?.x, last?.y, last?.z].map(Math.fround),
        gives,
        "no recovery at the next good frame",
      );
    }
    decoder.end();
    return { samples, events, statistics: decoder.statistics() };
  });
  ok(isDeepStrictEqual(simd, scalar), "the SIMD and the scalar build disagree");
  return simd!;
}

function* smallDialogue(kind: InputKind, pieces: Piece[]): Dialogue {
  for (const { bytes, gives } of pieces) {
    const [[count, ...values]] = yield [kind, bytes];
    if (gives) deepEqual([count > 0, values], [true, gives], "no recovery with small buffers");
  }
}

async function decodeEverywhere(chance: Chance, see, kind: InputKind, pieces: Piece[]) {
  const toleratesMissingHeaders = chance.oneIn(2);
  const settings = { capacityBytes: 19 + chance.below(40), sampleCapacity: 1 + chance.below(5) };
  await converse("framing", { settings }, smallDialogue(kind, pieces));
  await withGuardedDecoder(({ exports, bytes: memory }) => {
    const batch = new TransferBatch();
    const flush = () => {
      const { length } = batch.bytes;
      memory.set(batch.bytes, exports.inputAddress());
      for (let offset = 0; offset < length;) offset = exports.decode(offset, length);
      batch.clear();
    };
    exports.tolerateMissingHeaders(toleratesMissingHeaders);
    for (const { bytes, timeUs = 0 } of pieces)
      while (!batch.addPiece(kind, Uint8Array.from(bytes), timeUs, 0)) flush();
    flush();
  });
  const { samples, statistics } = decodeInBothBuilds(kind, pieces, toleratesMissingHeaders);
  let discardedBytes = 0;
  for (const [reason, { bytes }] of Object.entries(statistics.discards)) {
    if (bytes > 0) see(reason);
    discardedBytes += bytes;
  }
  return { samples, discardedBytes };
}

/** The longest transfer, filled with whatever gives the most samples or events for its size. */
function fullestTransfer(chance: Chance): Uint8Array {
  const shortest = PREFIXED.reduce((one, other) =>
    other.lengthBytes < one.lengthBytes ? other : one,
  );
  const [channel, head, unit] = chance.pick<[number, number[], number[]]>([
    [3, TIME_RECORD, [shortest.id, ...chance.junk(shortest.lengthBytes - 1)]],
    [3, [], [0xef, 1]],
    [2, [], [0xef, 1]],
    [0, [1], [7]],
  ]);
  const count = Math.floor((0x7ffb - head.length) / unit.length);
  return transfer(channel, 0, [...head, ...Array(count).fill(unit).flat()]);
}

export const shtp: Target = {
  quickCases: 2,
  outcomes: ["badLength", "badChannel", "cutOff", "orphan", "unknownReport", "shortReport"],
  async run(chance, see) {
    const pieces = transferRounds(chance, (bytes) => bytes);
    if (chance.oneIn(2)) pieces.unshift({ bytes: fullestTransfer(chance) });
    await decodeEverywhere(chance, see, InputKind.Transfer, pieces);
  },
};

export const reports: Target = {
  quickCases: 2,
  outcomes: ["unknownReport", "shortReport"],
  async run(chance, see) {
    const sequence = { next: 0 };
    let reportBytes = 0;
    const pieces = Array.from({ length: 2 * ROUNDS }, () => {
      // Flush and time records leave no sample to count, so only the first record may be one.
      const body = [...someReports(chance), ...chance.junk(chance.below(20))];
      const kept = body.slice(0, 1 + chance.below(body.length)).map((byte) => Math.min(byte, 0xee));
      reportBytes += kept.length;
      return inParts(chance, 3, [...TIME_RECORD, ...kept], sequence).map((bytes) => ({ bytes }));
    }).flat();
    const result = await decodeEverywhere(chance, see, InputKind.Transfer, pieces);
    const decoded = result.samples.reduce((sum, each) => sum + LENGTHS.get(each.reportId!)!, 0);
    equal(decoded + result.discardedBytes, reportBytes, "bytes neither decoded nor counted");
  },
};

export const uart: Target = {
  quickCases: 2,
  outcomes: ["noise", "badFrame", "unknownReport"],
  async run(chance, see) {
    const pieces = transferRounds(chance, (bytes, isBad) => {
      const frame = [...uartFrame(Uint8Array.from(bytes))];
      return isBad && chance.oneIn(3) ? chance.damage(frame, MARKS) : frame;
    });
    await decodeEverywhere(chance, see, InputKind.UartShtp, pieces);
  },
};

export const rvc: Target = {
  quickCases: 3,
  outcomes: ["noise", "noBanner"],
  async run(chance, see) {
    const pieces = Array.from({ length: ROUNDS }, (_, round): Piece[] => {
      const bad = chance.some(3, () => chance.damage(rvcFrame(round), [0xaa, 0x25, 0x0a])).flat();
      // Whether a false start with a right checksum takes the good frame's first bytes with it.
      const stream = [...bad, ...rvcFrame(round % 0xaa)];
      const isStolen = bad.some(
        (_, at) => at > bad.length - RVC_FRAME_BYTES && isFrame(stream, at),
      );
      const good = { bytes: stream.slice(bad.length), gives: isStolen ? undefined : RVC_VALUES };
      return [{ bytes: bad }, good, ...(isStolen ? [{ ...good, gives: RVC_VALUES }] : [])];
    }).flat();
    if (chance.oneIn(3))
      pieces.unshift({ bytes: chance.damage(Buffer.from("%Hillcrest Labs\r\n%\r\n")) });
    const { samples, discardedBytes } = await decodeEverywhere(
      chance,
      see,
      InputKind.UartRvc,
      pieces,
    );
    const input = Buffer.concat(pieces.map(({ bytes }) => Uint8Array.from(bytes)));
    const unexplained = input.length - RVC_FRAME_BYTES * samples.length - discardedBytes;
    // The lines of a banner are neither samples nor losses, so only input without one adds up.
    const hasBanner = /%[ -~\r]{6,}\n/.test(input.toString("latin1"));
    ok(hasBanner ? unexplained >= 0 : unexplained === 0, "bytes neither decoded nor counted");
    see(hasBanner ? "banner" : "noBanner");
  },
};

function isFrame(bytes: number[], at: number): boolean {
  const sum = bytes.slice(at + 2, at + RVC_FRAME_BYTES - 1).reduce((total, byte) => total + byte);
  return bytes[at] === 0xaa && bytes[at + 1] === 0xaa && (sum & 0xff) === bytes[at + 18];
}
