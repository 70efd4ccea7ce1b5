import { invalid } from "../../checks.js";
import { TickworkError } from "../../errors.js";
import { Status } from "../../generated/base.js";
import { checksum } from "../checksum.js";
import { MOST_UNREAD_BYTES } from "../text/sizes.js";
import {
  BLOCK_HEADER_BYTES,
  type Entry,
  LARGEST_BLOCK_BYTES,
  MAGIC,
  NumberForm,
  RECORDING_VERSION,
  Tag,
} from "./format.js";

/** Bytes, whole or in chunks. */
export type ByteSource = Uint8Array | Iterable<Uint8Array> | AsyncIterable<Uint8Array>;

const utf8 = new TextDecoder();

/** Seven bits in each, which is enough for any whole number that a float holds. */
const LONGEST_WORD_BYTES = 8;
/** How far from the end of a file its last block is looked for. */
const LAST_BLOCK_BYTES = 65_536;

/** Thrown where an entry makes no sense, or runs past the end of its block. */
class Incomplete extends Error {}

/** Hands out a stream's bytes in pieces of any size. */
class Pieces {
  offset = 0;
  private rest: Uint8Array = new Uint8Array(0);
  private readonly chunks: AsyncIterator<Uint8Array>;

  constructor(source: ByteSource) {
    this.chunks = (async function* () {
      yield* source instanceof Uint8Array ? [source] : source;
    })();
  }

  /** Shorter than `count` only at the end. */
  async take(count: number): Promise<Uint8Array> {
    const parts = [];
    let length = 0;
    while (length < count) {
      if (this.rest.length === 0) {
        const next = await this.chunks.next();
        if (next.done) break;
        this.rest = next.value;
      }
      const part = this.rest.subarray(0, count - length);
      this.rest = this.rest.subarray(part.length);
      parts.push(part);
      length += part.length;
    }
    this.offset += length;
    const piece = new Uint8Array(length);
    parts.reduce((start, part) => (piece.set(part, start), start + part.length), 0);
    return piece;
  }

  /** Reads to the end, or to the first byte that is not 0. Zeros that have no end are not waited for. */
  async areAllZero(): Promise<boolean> {
    for (const end = this.offset + MOST_UNREAD_BYTES; this.offset < end;) {
      const piece = await this.take(LAST_BLOCK_BYTES);
      if (piece.length === 0) return true;
      for (let at = 0; at < piece.length; at++) if (piece[at] !== 0) return false;
    }
    return true;
  }

  async close(): Promise<void> {
    await this.chunks.return?.();
  }
}

class EntryDecoder {
  private readonly names: string[] = [];
  private lastStepped = 0;
  private block: Uint8Array = new Uint8Array(0);
  private position = 0;

  /** The entries up to the first that cannot be read, and whether they are all of `block`. */
  decode(block: Uint8Array): { entries: Entry[]; isWhole: boolean } {
    this.block = block;
    this.position = 0;
    const entries = [];
    try {
      while (this.position < block.length) {
        const tag: Tag = this.unsigned();
        if (tag === Tag.Name) this.names.push(utf8.decode(this.bytes()));
        else entries.push(this.entry(tag));
      }
    } catch (error) {
      if (!(error instanceof Incomplete)) throw error;
      return { entries, isWhole: false };
    }
    return { entries, isWhole: true };
  }

  private entry(tag: Tag): Entry {
    switch (tag) {
      case Tag.Firmware:
        return { tag, wasm: this.bytes() };
      case Tag.FirmwareHash:
        return { tag, sha256: this.bytes() };
      case Tag.Map:
        return { tag, text: utf8.decode(this.bytes()) };
      case Tag.Checkpoint:
        this.names.length = this.lastStepped = 0;
        return { tag, timeUs: this.number(), globals: this.bytes(), memory: this.bytes() };
      case Tag.Export: {
        const name = this.name();
        const values = [];
        for (let left = this.unsigned(); left > 0; left--) values.push(this.number());
        return { tag, name, values };
      }
      case Tag.Import:
        return { tag, name: this.name() };
      case Tag.Result:
        return { tag, value: this.number() };
      case Tag.Write:
        return { tag, address: this.unsigned(), bytes: this.bytes() };
      case Tag.End: {
        const status = this.unsigned();
        if (!(status in Status)) throw new Incomplete();
        return { tag, status, message: utf8.decode(this.bytes()) };
      }
      default:
        throw new Incomplete();
    }
  }

  private take(count: number): Uint8Array {
    if (this.position + count > this.block.length) throw new Incomplete();
    return this.block.subarray(this.position, (this.position += count));
  }

  private unsigned(): number {
    let value = 0;
    for (let count = 0, scale = 1; count < LONGEST_WORD_BYTES; count++, scale *= 0x80) {
      const byte = this.block[this.position++];
      if (byte === undefined) break;
      value += (byte & 0x7f) * scale;
      if (byte < 0x80) return value;
    }
    throw new Incomplete();
  }

  private bytes(): Uint8Array {
    return this.take(this.unsigned());
  }

  private name(): string {
    const name = this.names[this.unsigned()];
    if (name === undefined) throw new Incomplete();
    return name;
  }

  private number(): number {
    const word = this.unsigned();
    const form: NumberForm = word % 4;
    if (form === NumberForm.Float)
      return new DataView(this.take(8).slice().buffer).getFloat64(0, true);
    const folded = (word - form) / 4;
    const signed = folded % 2 === 0 ? folded / 2 : -(folded + 1) / 2;
    return form === NumberForm.Step ? (this.lastStepped += signed) : signed;
  }
}

async function checkStart(pieces: Pieces): Promise<void> {
  const start = await pieces.take(MAGIC.length + 1);
  const version = start[MAGIC.length];
  if (!version || utf8.decode(start.subarray(0, -1)) !== MAGIC) {
    throw invalid("this is not a Tickwork recording: make one with --record");
  }
  if (version <= RECORDING_VERSION) return;
  const message = `this recording is of version ${version}, which needs a newer Tickwork`;
  throw new TickworkError(Status.Unsupported, message);
}

/** Whether the rest of a file ends as a block does. If so it was not cut off, whatever a length says. */
function endsInBlock(rest: Uint8Array): boolean {
  const view = new DataView(rest.buffer, rest.byteOffset, rest.length);
  const longest = Math.min(rest.length - BLOCK_HEADER_BYTES, LAST_BLOCK_BYTES);
  for (let length = 1; length <= longest; length++) {
    const header = rest.length - length - BLOCK_HEADER_BYTES;
    if (view.getUint32(header, true) !== length) continue;
    if (view.getUint32(header + 4, true) === checksum(rest.subarray(-length))) return true;
  }
  return false;
}

/** Yields a recording's entries a block at a time. A last block that was cut off is read as far as it goes. */
export async function* readRecording(source: ByteSource): AsyncGenerator<Entry[]> {
  const pieces = new Pieces(source);
  const decoder = new EntryDecoder();
  try {
    await checkStart(pieces);
    for (;;) {
      const { offset } = pieces;
      const damaged = () => invalid(`the recording is damaged after byte ${offset}`);
      const header = new DataView((await pieces.take(BLOCK_HEADER_BYTES)).buffer);
      if (header.byteLength < BLOCK_HEADER_BYTES) return;
      const length = header.getUint32(0, true);
      // After a power cut a file may end in zeros.
      if (length === 0 && (await pieces.areAllZero())) return;
      if (length === 0 || length > LARGEST_BLOCK_BYTES) throw damaged();
      const block = await pieces.take(length);
      const isCut = block.length < length;
      const addsUp = checksum(block) === header.getUint32(4, true);
      if (isCut ? addsUp || endsInBlock(block) : !addsUp) throw damaged();
      const { entries, isWhole } = decoder.decode(block);
      // A crash may leave anything in the block that it cut off.
      if (!isWhole && !isCut) throw damaged();
      yield entries;
    }
  } finally {
    await pieces.close();
  }
}
