import { archiveKind } from "../text/foreign.js";
import { mebibytes } from "../text/sizes.js";
import { MOST_LEADING_BYTES, MOST_LEADING_LINES, SNIFF_WINDOW_BYTES } from "./limits.js";
import { CaptureOutput } from "./output.js";
import { givenUpError, noTransfersError, unknownVersionError } from "./refusal.js";
import { PROTOCOL_NAMES, SerialSniffer } from "./serial-sniffer.js";
import type { CaptureReaderOptions, CaptureSink, SerialProtocol } from "./sink.js";
import { CaptureTextReader } from "./text-reader.js";

/**
 * Reads BNO08x traffic in any of the forms that `docs/reference/captures.md` lists, as a stream
 * and in constant memory. How the input is cut into chunks affects only how raw serial bytes are
 * batched.
 *
 * The input is read as text and searched for binary frames at the same time, and whichever shows
 * traffic first wins. So neither has to wait for a window to fill.
 */
export class CaptureReader {
  private state: "sniffing" | "text" | SerialProtocol = "sniffing";
  private readonly output: CaptureOutput;
  private readonly text: CaptureTextReader;
  private readonly sniffer = new SerialSniffer();
  private readonly window = new Uint8Array(SNIFF_WINDOW_BYTES);
  private windowLength = 0;
  private leadingBytes = 0;

  constructor(sink: CaptureSink, options: CaptureReaderOptions = {}) {
    this.output = new CaptureOutput(sink);
    this.text = new CaptureTextReader(this.output, options);
  }

  /** What the input has been so far, such as "SparkFun debug output" or "raw UART-RVC bytes". */
  get format(): string {
    if (this.state === "uart-shtp" || this.state === "uart-rvc") {
      return `raw ${PROTOCOL_NAMES[this.state]} bytes`;
    }
    if (this.output.spellings.size === 0) return "unknown";
    const spellings = [...this.output.spellings].join(", ");
    return this.text.encoding === "utf-8" ? spellings : `${spellings} (UTF-16)`;
  }

  /**
   * Reads the next part of the input. The caller may reuse `chunk` afterwards.
   * @throws TickworkError as soon as it is clear that the rest cannot be read.
   */
  push(chunk: Uint8Array): void {
    // Code that sees only one class of array, and never a subclass of it, runs faster.
    let bytes = new Uint8Array(chunk.buffer, chunk.byteOffset, chunk.length);
    if (this.state === "sniffing") bytes = bytes.subarray(this.sniff(bytes));
    if (this.state === "text") this.text.push(bytes);
    else if (this.state === "uart-shtp" || this.state === "uart-rvc") {
      this.output.serial(this.state, bytes, null, 0);
    }
    if (this.text.unknownVersion !== null) throw unknownVersionError(this.text.unknownVersion);
    if (!this.output.hasDeviceBytes) this.limitLead(chunk.length);
  }

  /**
   * Delivers what is left.
   * @throws TickworkError if the input held nothing from the device, or is of a newer version.
   */
  end(): void {
    if (this.state === "sniffing" || this.state === "text") this.text.end();
    if (this.text.unknownVersion !== null) throw unknownVersionError(this.text.unknownVersion);
    if (this.state === "sniffing") this.decide(this.sniffer.protocolAtEnd);
    if (!this.output.hasDeviceBytes) throw noTransfersError(this.head, this.output);
  }

  private get head(): Uint8Array {
    return this.window.subarray(0, this.windowLength);
  }

  private limitLead(byteCount: number): void {
    if (this.text.lineCount > MOST_LEADING_LINES)
      throw givenUpError(`${MOST_LEADING_LINES} lines`, this.head, this.output);
    if ((this.leadingBytes += byteCount) > MOST_LEADING_BYTES)
      throw givenUpError(mebibytes(MOST_LEADING_BYTES), this.head, this.output);
  }

  /** Returns how many of the bytes it has dealt with, which is all unless the state changes. */
  private sniff(bytes: Uint8Array): number {
    const count = this.sniffer.scan(bytes.subarray(0, SNIFF_WINDOW_BYTES - this.windowLength));
    const scanned = bytes.subarray(0, count);
    this.window.set(scanned, this.windowLength);
    this.windowLength += count;
    if (archiveKind(this.head) !== null) throw noTransfersError(this.head, this.output);
    this.text.push(scanned);
    this.decide(this.sniffer.protocol);
    return count;
  }

  private decide(protocol: SerialProtocol | null): void {
    if (this.output.hasTraffic || this.text.unknownVersion !== null) {
      this.state = "text";
    } else if (protocol !== null) {
      this.state = protocol;
      this.output.serial(protocol, this.head, null, 0);
    } else if (this.windowLength === SNIFF_WINDOW_BYTES) {
      this.state = "text";
    }
  }
}
