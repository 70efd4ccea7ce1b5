import type { ByteLine } from "./byte-line.js";
import type { CaptureOutput } from "./output.js";
import {
  beginsAsTransfer,
  continuesTransfer,
  declaredLength,
  transferShape,
} from "./transfer-shape.js";
import { WrappedLines } from "./wrapped-lines.js";

/** Picks the SHTP transfers out of a log's lines of bytes, and leaves other output behind. */
export class TransferLines {
  /** Any four small numbers can pass for a header, so one waits for its continuation. */
  private header: ByteLine | null = null;
  private logsHeaderReads = false;
  private logsPaddedHex = false;

  private readonly wrapped = new WrappedLines((item) => this.acceptWhole(item));

  constructor(private readonly output: CaptureOutput) {}

  accept(item: ByteLine): void {
    this.wrapped.accept(item);
  }

  /** Stops waiting for the rest of a transfer. */
  flush(): void {
    this.wrapped.flush();
    this.flushHeader();
  }

  private acceptWhole(item: ByteLine): void {
    if (item.damage !== null) {
      if (!item.marked && !beginsAsTransfer(item.bytes)) return;
      this.flushHeader();
      this.output.problem(item.damage, item.line);
    } else if (item.marked) {
      this.deliver(item, item.bytes);
    } else if (!this.mayBeDecimal(item)) {
      this.acceptUnmarked(item);
    }
  }

  private flushHeader(): void {
    const header = this.header;
    this.header = null;
    if (header !== null && this.logsHeaderReads) this.deliver(header, header.bytes);
  }

  private acceptUnmarked(item: ByteLine): void {
    let bytes = item.bytes;
    const shape = transferShape(bytes);
    if (shape === "none") return;
    if (shape === "header") {
      this.flushHeader();
      this.header = { ...item, bytes: new Uint8Array(bytes) };
      return;
    }
    // A dump of a buffer may hold several transfers in a row.
    while (bytes.length > declaredLength(bytes)) {
      const rest = bytes.subarray(declaredLength(bytes));
      if (!beginsAsTransfer(rest)) break;
      this.deliver(item, bytes.subarray(0, declaredLength(bytes)));
      bytes = rest;
    }
    this.deliver(item, bytes);
  }

  private mayBeDecimal({ notation, bytes }: ByteLine): boolean {
    if (notation === "numbers") return true;
    if (notation !== "unpadded") return false;
    if (bytes.some((byte) => byte >= 0xa0 || (byte & 0x0f) >= 0x0a)) return false;
    return this.logsPaddedHex || !(beginsAsTransfer(bytes) || transferShape(bytes) === "header");
  }

  private deliver(item: ByteLine, bytes: Uint8Array): void {
    if (this.header !== null) {
      this.logsHeaderReads ||= continuesTransfer(this.header.bytes, bytes);
      this.flushHeader();
    }
    this.logsPaddedHex = item.notation !== "unpadded";
    this.output.noteSpelling(spellingOf(item));
    this.output.transfer(bytes, item.timeUs, item.line);
  }
}

function spellingOf({ marked, notation }: ByteLine): string {
  if (marked) return "capture text";
  if (notation === "decimal") return "decimal bytes";
  if (notation === "literal") return "Python bytes";
  return notation === "prefixed" ? "C array" : "hex text";
}
