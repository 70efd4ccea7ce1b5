// The input of the decode benchmark: a real BNO080 on SPI, or a stream made to look like it.

import { existsSync, readFileSync } from "node:fs";
import { CaptureReader } from "../../host/index.js";
import { seededRandom } from "./random.js";

const CAPTURE = new URL("../../../shared/data/captures/hillcrest-spi-grv.hex", import.meta.url);
const SAMPLE_COUNT = 381;
const PERIOD_US = 10_000;
const Q14 = 2 ** 14;

export interface Transfer {
  bytes: Uint8Array;
  timeUs: number;
}

function readCapture(): Transfer[] {
  const transfers: Transfer[] = [];
  const reader = new CaptureReader({
    transfer: (bytes, timeUs) => void transfers.push({ bytes: bytes.slice(), timeUs: timeUs ?? 0 }),
    serial: () => undefined,
    problem: () => undefined,
  });
  reader.push(readFileSync(CAPTURE));
  reader.end();
  return transfers;
}

/** A reset, a granted rate, and then one game rotation vector in each transfer. */
export function generatedTransfers(): Transfer[] {
  const transfers: Transfer[] = [];
  const add = (bytes: Uint8Array, timeUs: number) => transfers.push({ bytes, timeUs });
  const random = seededRandom(1);
  const zeros = (count: number) => new Array<number>(count).fill(0);
  add(Uint8Array.of(20, 0, 2, 0, 0xf1, 0, 0x84, 0, 0, 0, 1, ...zeros(9)), 0);
  add(Uint8Array.of(5, 0, 1, 0, 1), 0);
  add(Uint8Array.of(21, 0, 2, 1, 0xfc, 8, 0, 0, 0, 0x10, 0x27, ...zeros(10)), 0);
  for (let index = 0; index < SAMPLE_COUNT; index++) {
    const parts = Array.from({ length: 4 }, () => random() - 0.5);
    const unit = Int16Array.from(parts, (part) => (part / Math.hypot(...parts)) * Q14);
    const prefix = [21, 0, 3, index, 0xfb, 20 + 4 * random(), 0, 0, 0, 8, index, 3, 0];
    add(Uint8Array.of(...prefix, ...new Uint8Array(unit.buffer)), (index + 1) * PERIOD_US);
  }
  return transfers;
}

export function benchmarkTransfers(): Transfer[] {
  return existsSync(CAPTURE) ? readCapture() : generatedTransfers();
}
