import { type TextEncoding, Utf8Transcoder } from "../text/encoding.js";
import { type LineSink, LineSplitter } from "../text/lines.js";
import { TerminalCleaner } from "../text/terminal.js";
import { AdafruitReader } from "./adafruit.js";
import { Buses } from "./analyser/buses.js";
import { SaleaeReader } from "./analyser/saleae.js";
import { SigrokReader } from "./analyser/sigrok.js";
import type { ByteLine } from "./byte-line.js";
import { CArrayReader } from "./c-array.js";
import { DecimalLineParser } from "./decimal-line.js";
import { parseHexLine } from "./hex-line.js";
import { CAPTURE_VERSION, MAX_LINE_BYTES } from "./limits.js";
import type { CaptureOutput } from "./output.js";
import { PlainLineParser } from "./plain-line.js";
import { parsePythonBytes } from "./python-bytes.js";
import { LineRouter } from "./router.js";
import type { CaptureBus, CaptureReaderOptions } from "./sink.js";
import { SparkFunReader } from "./sparkfun.js";
import { SplitByteJoiner } from "./split-byte.js";
import { beginsAsTransfer } from "./transfer-shape.js";

const VERSION_COMMENT = /^#\s*tickwork\s+capture\s+(\d{1,9})\b/i;
const BUS_COMMENT = /^#\s*bus\s*:\s*([a-z0-9-]+?)(-wire)?(?![\w-])/i;
const BUSES: CaptureBus[] = ["i2c", "spi", "uart-shtp", "uart-rvc"];

/** Reads a capture that is text, by offering each line to the spellings in turn. */
export class CaptureTextReader implements LineSink {
  /** The version that the text declares, if it is too new. Nothing after that is read. */
  unknownVersion: number | null = null;

  private readonly lines = new LineSplitter(this, MAX_LINE_BYTES);
  private readonly transcoder = new Utf8Transcoder((utf8) => this.lines.push(utf8));
  private readonly decoder = new TextDecoder();
  private readonly terminal = new TerminalCleaner();
  private readonly plain = new PlainLineParser();
  private readonly joiner = new SplitByteJoiner((text, line) => this.readText(text, line));
  private readonly router: LineRouter;
  private readonly adafruit: AdafruitReader;
  private readonly sparkFun: SparkFunReader;
  private readonly array: CArrayReader;
  private readonly decimal = new DecimalLineParser();
  private readonly saleae: SaleaeReader;
  private readonly sigrok: SigrokReader;

  constructor(output: CaptureOutput, options: CaptureReaderOptions) {
    this.router = new LineRouter(output);
    this.saleae = new SaleaeReader(new Buses(this.router, "Saleae", options));
    this.sigrok = new SigrokReader(new Buses(this.router, "sigrok", options), options.sampleRateHz);
    this.adafruit = new AdafruitReader(this.router);
    this.sparkFun = new SparkFunReader(this.router);
    this.array = new CArrayReader(this.router);
  }

  get encoding(): TextEncoding | null {
    return this.transcoder.encoding;
  }

  get lineCount(): number {
    return this.lines.lineCount;
  }

  push(chunk: Uint8Array): void {
    if (this.unknownVersion === null) this.transcoder.push(chunk);
  }

  end(): void {
    this.transcoder.end();
    this.lines.end();
    this.joiner.flush();
    this.adafruit.close();
    this.sparkFun.close();
    this.array.close();
    this.saleae.end();
    this.sigrok.end();
    this.router.flush();
  }

  line(text: Uint8Array, start: number, end: number, line: number): void {
    if (start === end || this.unknownVersion !== null) return;
    const item = this.plain.parse(text, start, end, line);
    if (item !== null) {
      this.joiner.flush();
      return this.route(item);
    }
    const cleaned = this.terminal.clean(this.decoder.decode(text.subarray(start, end)));
    if (this.saleae.read(cleaned, line) || this.sigrok.read(cleaned, line)) return;
    // Transfers are one to a line, so only serial bytes can have been wrapped.
    if (!this.router.readsTransfers) return this.joiner.push(cleaned, line);
    this.joiner.flush();
    this.readText(cleaned, line);
  }

  overlongLine(line: number): void {
    if (this.unknownVersion !== null) return;
    this.joiner.flush();
    this.router.problem(`the line is longer than the limit of ${MAX_LINE_BYTES} bytes`, line);
  }

  private readText(text: string, line: number): void {
    if (text === "" || text.startsWith("//")) return;
    if (text.startsWith("#")) return this.readComment(text);

    // A literal comes first, since its bytes can spell anything that the others look for.
    const literal = parsePythonBytes(text, line);
    if (literal !== null) return this.route(literal);
    if (this.adafruit.read(text, line) || this.sparkFun.read(text, line)) return;
    const decimal = this.decimal.parse(text, line);
    if (decimal !== null) return this.route(decimal);
    if (this.array.read(text, line)) return;
    const item = parseHexLine(text, line);
    if (item !== null) this.route(item);
  }

  private route(item: ByteLine): void {
    // Other output may interrupt a spelling of several lines, but another transfer ends it.
    if (item.marked || beginsAsTransfer(item.bytes)) {
      this.sparkFun.close();
      this.array.close();
    }
    this.router.route(item);
  }

  private readComment(text: string): void {
    const version = Number(VERSION_COMMENT.exec(text)?.[1] ?? CAPTURE_VERSION);
    if (version > CAPTURE_VERSION) this.unknownVersion = version;

    const declared = BUS_COMMENT.exec(text);
    const bus = BUSES.find((name) => name === declared?.[1]?.toLowerCase());
    if (bus !== undefined) this.router.declareBus(bus, declared?.[2] !== undefined);
  }
}
