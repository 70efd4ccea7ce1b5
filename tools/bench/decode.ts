// Both sides decode the same transfers, boot included, into samples that can be read in place. Ours
// also copies the transfers into the core, and hands each batch to a callback.

import { SENSORS } from "../../host/generated/sensors.js";
import { Bno08xDecoder, type SampleBatch, TransferBatch } from "../../host/index.js";
import { type Benchmark, requireAgreement } from "./benchmark.js";
import { benchmarkTransfers, type Transfer } from "./decode-input.js";
import { packedForPlain, PlainDecoder, VALUE_STRIDE } from "./decode-plain.js";
import { compareSpeed } from "./measure.js";

const MOST_SAMPLES = 1024;
/** One pass is too short to time. */
const PASSES = 32;
const SLOTS = [0, 1, 2, 3];

function describeOurs(batch: SampleBatch, index: number): number[] {
  return [
    SENSORS[batch.sensor(index)].id,
    batch.sample(index).sequence ?? NaN,
    batch.accuracy(index),
    Number(batch.isSuspect(index)),
    batch.timeUs(index),
    batch.sampleNumber(index),
    ...SLOTS.map((slot) => batch.value(index, slot)),
  ];
}

function describePlain(plain: PlainDecoder, index: number): unknown[] {
  return [
    ...new Uint8Array(plain.tags.buffer, 4 * index, 4),
    plain.timesUs[index],
    plain.sampleNumbers[index],
    ...SLOTS.map((slot) => plain.values[index * VALUE_STRIDE + slot]),
  ];
}

/** Gives each side all of the transfers once. */
interface Feed {
  ours(decoder: Bno08xDecoder): void;
  plain(decoder: PlainDecoder): void;
}

export function packedBeforehand(transfers: Transfer[]): Feed {
  const batch = new TransferBatch();
  for (const { bytes, timeUs } of transfers) batch.add(bytes, timeUs);
  const view = packedForPlain(batch.bytes);
  return { ours: (decoder) => decoder.decode(batch), plain: (decoder) => decoder.decode(view) };
}

export function oneByOne(transfers: Transfer[]): Feed {
  return {
    ours(decoder) {
      for (const { bytes, timeUs } of transfers) decoder.transfer(bytes, timeUs);
      decoder.flush();
    },
    plain(decoder) {
      for (const { bytes, timeUs } of transfers) decoder.transfer(bytes, timeUs);
    },
  };
}

/** Compares two passes, since the second meets what the first left. Returns the samples in one. */
export function checkDecoders(feed: Feed): number {
  const ours: number[][] = [];
  const theirs: unknown[][] = [];
  const plain = new PlainDecoder(MOST_SAMPLES);
  const decoder = new Bno08xDecoder({
    onBatch: (batch) => {
      for (let index = 0; index < batch.length; index++) ours.push(describeOurs(batch, index));
    },
  });
  for (let pass = 0; pass < 2; pass++) {
    feed.ours(decoder);
    plain.count = 0;
    feed.plain(plain);
    for (let index = 0; index < plain.count; index++) theirs.push(describePlain(plain, index));
  }
  requireAgreement(ours.length > 0 && ours.join(";") === theirs.join(";"), "the samples");
  return plain.count;
}

function decoding(name: string, feedOf: (transfers: Transfer[]) => Feed): Benchmark {
  async function run() {
    const feed = feedOf(benchmarkTransfers());
    const samplesPerCall = checkDecoders(feed) * PASSES;
    const plain = new PlainDecoder(MOST_SAMPLES);
    let delivered = 0;
    const decoder = new Bno08xDecoder({ onBatch: (batch) => (delivered += batch.length) });
    const ours = () => {
      for (let pass = 0; pass < PASSES; pass++) feed.ours(decoder);
    };
    const baseline = () => {
      for (let pass = 0; pass < PASSES; pass++) {
        plain.count = 0;
        feed.plain(plain);
      }
    };
    const comparison = await compareSpeed({ ours, baseline }, "report", samplesPerCall);
    requireAgreement(delivered % samplesPerCall === 0, "the number of samples");
    return comparison;
  }
  return { name, peer: "plain TypeScript", run };
}

export const decode = decoding("decode", packedBeforehand);
export const decodeTransfer = decoding("decode-transfer", oneByOne);
