import { TickworkError } from "../../errors.js";
import { Status } from "../../generated/base.js";
import { mebibytes, MOST_UNREAD_BYTES } from "./sizes.js";

const LINE_FEED = 0x0a;
const CARRIAGE_RETURN = 0x0d;

export interface LineSink {
  /** A line without its ending lies from `start` up to `end`, and is valid only during the call. */
  line(text: Uint8Array, start: number, end: number, line: number): void;
  /** A line has passed the limit, and is being skipped. Its end may never come. */
  overlongLine(line: number): void;
}

/**
 * Splits a stream of bytes at LF, CRLF and CR, and numbers the lines from 1. Only a line that spans
 * chunks is copied. It throws if a line that is being skipped shows no sign of ending.
 */
export class LineSplitter {
  /** How many have ended. */
  lineCount = 0;

  private carried = new Uint8Array(256);
  /** Counts on beyond the limit, where the bytes themselves are no longer kept. */
  private carriedLength = 0;
  private afterCarriageReturn = false;

  constructor(
    private readonly sink: LineSink,
    private readonly maxLineBytes: number,
  ) {}

  push(chunk: Uint8Array): void {
    const length = chunk.length;
    if (length === 0) return;
    let start = this.afterCarriageReturn && chunk[0] === LINE_FEED ? 1 : 0;
    const view = new DataView(chunk.buffer, chunk.byteOffset, length);
    for (;;) {
      const end = findLineEnd(view, start, length);
      if (end === length) break;
      if (this.carriedLength === 0) {
        this.deliver(chunk, start, end);
      } else {
        this.carry(chunk, start, end);
        this.deliverCarried();
      }
      start = end + 1;
      if (chunk[end] === CARRIAGE_RETURN && start < length && chunk[start] === LINE_FEED) start++;
    }
    this.carry(chunk, start, length);
    this.afterCarriageReturn = chunk[length - 1] === CARRIAGE_RETURN;
  }

  end(): void {
    if (this.carriedLength > 0) this.deliverCarried();
  }

  private deliver(text: Uint8Array, start: number, end: number): void {
    this.lineCount++;
    if (end - start > this.maxLineBytes) this.sink.overlongLine(this.lineCount);
    else this.sink.line(text, start, end, this.lineCount);
  }

  private deliverCarried(): void {
    const length = this.carriedLength;
    this.carriedLength = 0;
    if (length > this.maxLineBytes) this.lineCount++;
    else this.deliver(this.carried, 0, length);
  }

  private carry(chunk: Uint8Array, start: number, end: number): void {
    if (start === end) return;
    const offset = this.carriedLength;
    this.carriedLength += end - start;
    if (this.carriedLength > this.maxLineBytes) {
      if (offset <= this.maxLineBytes) this.sink.overlongLine(this.lineCount + 1);
      if (this.carriedLength <= MOST_UNREAD_BYTES) return;
      const message = `line ${this.lineCount + 1} has no end within the limit of ${mebibytes(MOST_UNREAD_BYTES)}`;
      throw new TickworkError(Status.TooLarge, message);
    }
    if (this.carriedLength > this.carried.length) {
      const larger = new Uint8Array(Math.min(2 * this.carriedLength, this.maxLineBytes));
      larger.set(this.carried);
      this.carried = larger;
    }
    this.carried.set(chunk.subarray(start, end), offset);
  }
}

function findLineEnd(view: DataView, start: number, length: number): number {
  for (let at = start; at < length; at++) {
    // Passes over four bytes at a time. A byte below 0x0e borrows, and so sets its own top bit.
    for (; at + 4 < length; at += 4) {
      const word = view.getInt32(at, true);
      const low = (word - 0x0e0e0e0e) & ~word & 0x80808080;
      if (low === 0) continue;
      at += (31 - Math.clz32(low & -low)) >> 3;
      break;
    }
    const byte = view.getUint8(at);
    if (byte === LINE_FEED || byte === CARRIAGE_RETURN) return at;
  }
  return length;
}
