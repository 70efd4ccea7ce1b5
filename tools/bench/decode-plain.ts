// The peer of the decode benchmarks: a BNO08x decoder in plain TypeScript, written for speed. It
// joins transfers, tracks both kinds of sequence, works out times, scales values and judges them,
// into arrays made once. It knows only the vector and quaternion reports, and tells of no events.

import { INPUT_HEADER_LAYOUT } from "../../host/generated/modules.js";
import { REPORTS } from "../generate/bno08x/reports.js";

export const VALUE_STRIDE = 8;

const PIECE_BYTES = INPUT_HEADER_LAYOUT.SIZE_BYTES;
const TIME_AT = INPUT_HEADER_LAYOUT.timeUs;
const COUNT_AT = INPUT_HEADER_LAYOUT.lengthBytes;
const CHANNELS = 6;
const UNKNOWN = -1;
const TIME_SLACK_US = 100_000;
const UNIT_SQUARED = 2 ** 28;
const TOLERANCE = Math.floor(UNIT_SQUARED / 50);

/** A copy of what a `TransferBatch` has packed, with times as floats, which JavaScript reads sooner. */
export function packedForPlain(bytes: Uint8Array): DataView {
  const view = new DataView(bytes.slice().buffer);
  for (let at = 0; at < bytes.length; at += PIECE_BYTES + view.getUint16(at + COUNT_AT, true))
    view.setFloat64(at + TIME_AT, Number(view.getBigInt64(at + TIME_AT, true)), true);
  return view;
}

export class PlainDecoder {
  /** How many samples there are. Its user sets it to 0 after taking them. */
  count = 0;
  lost = 0;
  sequenceGaps = 0;
  discardedBytes = 0;
  readonly timesUs: Float64Array;
  readonly sampleNumbers: Uint32Array;
  /** From the lowest byte: id, sequence, accuracy, and 1 if it is suspect. */
  readonly tags: Int32Array;
  readonly values: Float32Array;

  private readonly lengths = new Uint8Array(256);
  private readonly isQuaternion = new Uint8Array(256);
  private readonly firstScales = new Float64Array(256);
  private readonly secondScales = new Float64Array(256);
  private readonly limits = new Int32Array(256);
  private readonly nextSequences = new Int32Array(256).fill(UNKNOWN);
  private readonly nextNumbers = new Uint32Array(256);
  private readonly lastTimesUs = new Float64Array(256);
  private readonly channelSequences = new Int32Array(CHANNELS).fill(UNKNOWN);
  private readonly input = new Uint8Array(0x8000);
  private readonly inputView = new DataView(this.input.buffer);
  private readonly cargo = new Uint8Array(0x8000);
  private readonly cargoView = new DataView(this.cargo.buffer);
  private readonly cargoTimeUs = new Float64Array(1);
  private cargoChannel = 0;
  private heldBytes = 0;
  private missingBytes = 0;

  constructor(capacity: number) {
    this.timesUs = new Float64Array(capacity);
    this.sampleNumbers = new Uint32Array(capacity);
    this.tags = new Int32Array(capacity);
    this.values = new Float32Array(capacity * VALUE_STRIDE);
    for (const { id, shape, lengthBytes, fields, range = Infinity } of REPORTS) {
      if (shape === undefined || fields[0]?.offset !== 4) continue;
      const firstScale = 2 ** -(fields[0].q ?? 0);
      this.lengths[id] = lengthBytes;
      this.isQuaternion[id] = Number(shape === "quaternion");
      this.firstScales[id] = firstScale;
      this.secondScales[id] = 2 ** -(fields.at(-1)?.q ?? 0);
      this.limits[id] = Math.min(Math.round(range / firstScale), 0x8000);
    }
  }

  /** `view` comes from `packedForPlain`. */
  decode(view: DataView): void {
    const end = view.byteLength;
    for (let next = 0; next < end;) {
      const at = next + PIECE_BYTES;
      const count = view.getUint16(next + COUNT_AT, true);
      this.accept(view, at, count, view.getFloat64(next + TIME_AT, true));
      next = at + count;
    }
  }

  /** A copy is quicker than a new view, and within a tenth of joining the fields from single bytes. */
  transfer(bytes: Uint8Array, timeUs: number): void {
    this.input.set(bytes);
    this.accept(this.inputView, 0, bytes.length, timeUs);
  }

  private accept(view: DataView, at: number, count: number, timeUs: number): void {
    const sequences = this.channelSequences;
    const header = count >= 4 ? view.getInt32(at, true) : -1;
    const length = header & 0x7fff;
    const channel = (header >> 16) & 0xff;
    if (length === 0) return;
    if (length < 4 || channel >= CHANNELS || (header & 0xffff) === 0xffff) {
      this.discardedBytes += count;
      return;
    }
    const sequence = header >>> 24;
    if (sequences[channel] !== sequence && sequences[channel] !== UNKNOWN) this.sequenceGaps++;
    sequences[channel] = (sequence + 1) & 0xff;
    if ((header & 0x8000) !== 0 || length > count || this.missingBytes !== 0) {
      this.join(view, at, Math.min(count, length), header, timeUs);
    } else if (channel === 3 || channel === 4) {
      this.decodeReports(view, at + 4, at + length, timeUs);
    } else if (channel === 1) {
      this.restart(timeUs);
    }
  }

  private restart(timeUs: number): void {
    this.nextSequences.fill(UNKNOWN, 0, 48);
    this.lastTimesUs.fill(timeUs, 0, 48);
    this.channelSequences.fill(UNKNOWN);
  }

  private join(view: DataView, at: number, count: number, header: number, timeUs: number): void {
    const remainingBytes = (header & 0x7fff) - 4;
    const channel = (header >> 16) & 0xff;
    const isContinuation = (header & 0x8000) !== 0;
    if (!isContinuation || channel !== this.cargoChannel || remainingBytes !== this.missingBytes) {
      if (this.missingBytes !== 0) this.discardedBytes += this.heldBytes;
      this.heldBytes = this.missingBytes = 0;
      if (isContinuation) return void (this.discardedBytes += count - 4);
      this.cargoChannel = channel;
      this.cargoTimeUs[0] = timeUs;
      this.missingBytes = remainingBytes;
    }
    const { cargo, heldBytes } = this;
    for (let index = 4; index < count; index++)
      cargo[heldBytes + index - 4] = view.getUint8(at + index);
    this.heldBytes += count - 4;
    this.missingBytes -= count - 4;
    if (this.missingBytes !== 0) return;
    if (channel === 1) this.restart(timeUs);
    if (channel === 3 || channel === 4)
      this.decodeReports(this.cargoView, 0, this.heldBytes, this.cargoTimeUs[0] as number);
  }

  private decodeReports(view: DataView, at: number, end: number, cargoTimeUs: number): void {
    const { values, nextSequences, nextNumbers, lastTimesUs } = this;
    let baseUs = cargoTimeUs;
    let count = this.count;
    while (at + 5 <= end) {
      const prefix = view.getInt32(at, true);
      const id = prefix & 0xff;
      if ((id | 1) === 0xfb) {
        const offsetUs = view.getInt32(at + 1, true) * 100;
        baseUs = id === 0xfb ? cargoTimeUs - offsetUs : baseUs + offsetUs;
        at += 5;
        continue;
      }
      const length = this.lengths[id] as number;
      if (length === 0 || at + length > end) break;

      const timeUs = baseUs + (((prefix >> 10) & 0x3f00) | (prefix >>> 24)) * 100;
      const sequence = (prefix >> 8) & 0xff;
      const expected = nextSequences[id] as number;
      let number = nextNumbers[id] as number;
      if (sequence !== expected && expected !== UNKNOWN) {
        number += (sequence - expected) & 0xff;
        this.lost += (sequence - expected) & 0xff;
      }
      let isSuspect =
        (lastTimesUs[id] as number) - timeUs > TIME_SLACK_US ||
        timeUs - cargoTimeUs > TIME_SLACK_US;
      nextSequences[id] = (sequence + 1) & 0xff;
      nextNumbers[id] = number + 1;
      lastTimesUs[id] = timeUs;

      const scale = this.firstScales[id] as number;
      const x = view.getInt16(at + 4, true);
      const y = view.getInt16(at + 6, true);
      const z = view.getInt16(at + 8, true);
      let slot = count * VALUE_STRIDE;
      let field = at + 10;
      values[slot++] = x * scale;
      values[slot++] = y * scale;
      values[slot++] = z * scale;
      if (this.isQuaternion[id] === 1) {
        const w = view.getInt16(field, true);
        const squared = Math.imul(x, x) + Math.imul(y, y) + Math.imul(z, z) + Math.imul(w, w);
        if (Math.abs((squared - UNIT_SQUARED) | 0) > TOLERANCE) isSuspect = true;
        values[slot++] = w * scale;
        field += 2;
      } else if (Math.max(Math.abs(x), Math.abs(y), Math.abs(z)) > (this.limits[id] as number)) {
        isSuspect = true;
      }
      for (at += length; field < at; field += 2)
        values[slot++] = view.getInt16(field, true) * (this.secondScales[id] as number);
      this.timesUs[count] = timeUs;
      this.sampleNumbers[count] = number;
      this.tags[count++] = (prefix & 0x3ffff) | (isSuspect ? 1 << 24 : 0);
    }
    this.discardedBytes += end - at;
    this.count = count;
  }
}
