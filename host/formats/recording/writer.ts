import type { Status } from "../../generated/base.js";
import { checksum } from "../checksum.js";
import type { FirmwareMap } from "../firmware-map.js";
import {
  BLOCK_HEADER_BYTES,
  MAGIC,
  NumberForm,
  type Recorder,
  RECORDING_VERSION,
  Tag,
} from "./format.js";

const BLOCK_BYTES = 32_768;
/** What a crash can lose, beyond the last line printed. */
const FLUSH_DELAY_MS = 50;
/** Smaller numbers are mostly addresses and counts; larger ones are times. */
const SMALLEST_STEPPED = 1 << 18;
/** Keeps a difference, doubled for its sign and shifted for its form, exact in a float. */
const LARGEST_INTEGER = 2 ** 48;

const utf8 = new TextEncoder();

/** Streams a log of the port to `write`, which owns the bytes that it is given. */
export class RecordingWriter {
  checkpointDueUs = Infinity;
  private startUs: number | undefined;
  private buffer = new Uint8Array(2 * BLOCK_BYTES);
  private used = BLOCK_HEADER_BYTES;
  private readonly names = new Map<string, number>();
  private lastStepped = 0;
  private timer: ReturnType<typeof setTimeout> | undefined;
  private ended = false;

  constructor(
    private readonly write: Recorder,
    wasm: Uint8Array,
    private readonly onError: (error: unknown) => void,
    map?: FirmwareMap,
  ) {
    const isPlain = map === undefined && write.checkpointEveryUs === undefined;
    write(Uint8Array.of(...utf8.encode(MAGIC), isPlain ? 1 : RECORDING_VERSION));
    this.begin(Tag.Firmware);
    this.bytes(wasm);
    if (map) {
      this.begin(Tag.Map);
      this.bytes(utf8.encode(JSON.stringify(map)));
    }
    this.flush();
  }

  /** The run begins with the next entry. */
  start(timeUs: number): void {
    this.startUs = timeUs;
    this.checkpointDueUs = timeUs + (this.write.checkpointEveryUs ?? Infinity);
  }

  checkpoint(timeUs: number, globals: Uint8Array, memory: Uint8Array): void {
    this.flush();
    this.start(timeUs);
    this.names.clear();
    this.lastStepped = 0;
    this.begin(Tag.Checkpoint);
    this.number(timeUs);
    this.bytes(globals);
    this.bytes(memory);
    this.flush();
  }

  exportCalled(name: string, values: number[]): void {
    this.beginNamed(Tag.Export, name);
    this.unsigned(values.length);
    for (const value of values) this.number(value);
  }

  importCalled(name: string): void {
    this.beginNamed(Tag.Import, name);
    // Every line that anyone has seen is then in the recording, whenever the process dies.
    if (name === "print" || name === "console_write") this.flush();
  }

  importReturned(value: number): void {
    this.begin(Tag.Result);
    this.number(value);
  }

  memoryWritten(address: number, bytes: Uint8Array): void {
    this.begin(Tag.Write);
    this.unsigned(address);
    this.bytes(bytes);
  }

  /** `status` is `Ok` unless the run failed. */
  end(status: Status, message: string): void {
    this.begin(Tag.End);
    this.unsigned(status);
    this.bytes(utf8.encode(message));
    try {
      this.flush(true);
    } finally {
      this.ended = true;
    }
  }

  private flush(isLast = false): void {
    clearTimeout(this.timer);
    this.timer = undefined;
    const block = this.buffer.slice(0, this.used);
    this.used = BLOCK_HEADER_BYTES;
    if (this.ended || block.length === BLOCK_HEADER_BYTES) return;
    const header = new DataView(block.buffer);
    header.setUint32(0, block.length - BLOCK_HEADER_BYTES, true);
    header.setUint32(4, checksum(block.subarray(BLOCK_HEADER_BYTES)), true);
    const { startUs } = this;
    this.startUs = undefined;
    if (this.write.checkpointEveryUs === undefined) this.write(block);
    else this.write(block, { startUs, isLast });
  }

  private readonly flushLater = (): void => {
    try {
      this.flush();
    } catch (error) {
      this.onError(error);
    }
  };

  private begin(tag: Tag): void {
    if (this.used >= BLOCK_BYTES) this.flush();
    if (!this.ended) this.timer ??= setTimeout(this.flushLater, FLUSH_DELAY_MS);
    this.buffer[this.used++] = tag;
  }

  private beginNamed(tag: Tag, name: string): void {
    let index = this.names.get(name);
    if (index === undefined) {
      this.names.set(name, (index = this.names.size));
      this.begin(Tag.Name);
      this.bytes(utf8.encode(name));
    }
    this.begin(tag);
    this.unsigned(index);
  }

  private unsigned(value: number): void {
    for (; value >= 0x80; value = Math.floor(value / 0x80))
      this.buffer[this.used++] = (value % 0x80) + 0x80;
    this.buffer[this.used++] = value;
  }

  private number(value: number): void {
    if (!Number.isInteger(value) || Math.abs(value) >= LARGEST_INTEGER || Object.is(value, -0)) {
      this.unsigned(NumberForm.Float);
      new DataView(this.buffer.buffer).setFloat64(this.used, value, true);
      this.used += 8;
      return;
    }
    const isStepped = value >= SMALLEST_STEPPED;
    const signed = isStepped ? value - this.lastStepped : value;
    if (isStepped) this.lastStepped = value;
    const folded = signed < 0 ? -2 * signed - 1 : 2 * signed;
    this.unsigned(4 * folded + (isStepped ? NumberForm.Step : NumberForm.Integer));
  }

  private bytes(bytes: Uint8Array): void {
    this.unsigned(bytes.length);
    if (this.used + bytes.length + BLOCK_BYTES > this.buffer.length) {
      const larger = new Uint8Array(this.used + bytes.length + 2 * BLOCK_BYTES);
      larger.set(this.buffer.subarray(0, this.used));
      this.buffer = larger;
    }
    this.buffer.set(bytes, this.used);
    this.used += bytes.length;
  }
}
