import { hex } from "../../checks.js";
import { notHexByte } from "./byte-line.js";
import type { LineRouter } from "./router.js";
import { HEADER_BYTES } from "./transfer-shape.js";

const SPELLING = "Adafruit debug output";
const LARGEST_CARGO_BYTES = 0x7fff - HEADER_BYTES;

const DEBUG_PREFIX = /DBG::\s*/i;
const BLOCK_START = /\*{5}\s+Packet\s+\*{5}/i;
const BLOCK_END = /^\*{31}$/;
const DATA_LENGTH = /^Data\s+Len:\s*(\d+)/i;
const CHANNEL = /^Channel:\s*\w+\s*\((\d+)\)/i;
const SEQUENCE = /^Sequence\s+number:\s*(\d+)/i;
const ROW = /^\[0x([0-9a-f]+)\]/i;

interface Block {
  line: number;
  fromHost: boolean;
  dataLength: number | null;
  channel: number | null;
  sequence: number | null;
  data: number[];
}

/**
 * Reads the blocks that Adafruit's CircuitPython library prints, and rebuilds their headers. The
 * library leaves out the continuation bit.
 */
export class AdafruitReader {
  private block: Block | null = null;
  private nextIsFromHost = false;

  constructor(private readonly router: LineRouter) {}

  /** Returns whether the line is the library's, and so must not be searched for other bytes. */
  read(text: string, line: number): boolean {
    const prefix = DEBUG_PREFIX.exec(text);
    if (prefix !== null) return this.readDebug(text.slice(prefix.index + prefix[0].length), line);
    if (BLOCK_START.test(text)) this.open(line);
    else if (BLOCK_END.test(text)) this.close();
    // The MicroPython ports print the rows with no prefix.
    else if (this.block !== null && ROW.test(text)) return this.readDebug(text, line);
    else return false;
    return true;
  }

  /** Ends the block. A complete one has been delivered by now. */
  close(): void {
    const block = this.block;
    if (block === null) return;
    const count = `${block.data.length} of its ${block.dataLength ?? 0} data bytes`;
    this.fail(missingField(block) ?? `it has ${count}`, block.line);
  }

  private readDebug(text: string, line: number): boolean {
    // The SPI driver prints its writes as an ordinary list with this label.
    if (/^Sending:/i.test(text)) return false;

    if (ROW.test(text)) this.readRow(text, line);
    else if (BLOCK_START.test(text)) this.open(line);
    else if (/^Sending\s+packet/i.test(text)) this.nextIsFromHost = true;
    else {
      this.readField("dataLength", DATA_LENGTH.exec(text), line);
      this.readField("channel", CHANNEL.exec(text), line);
      this.readField("sequence", SEQUENCE.exec(text), line);
    }
    this.deliverIfComplete();
    return true;
  }

  private open(line: number): Block {
    this.close();
    const fromHost = this.nextIsFromHost;
    this.nextIsFromHost = false;
    this.block = { line, fromHost, dataLength: null, channel: null, sequence: null, data: [] };
    return this.block;
  }

  private readField(
    field: "dataLength" | "channel" | "sequence",
    match: RegExpExecArray | null,
    line: number,
  ): void {
    if (match === null) return;
    // A field with no block to go in belongs to one whose first lines are lost.
    const block = this.block?.[field] === null ? this.block : this.open(line);
    const value = Number(match[1]);
    if (value <= (field === "dataLength" ? LARGEST_CARGO_BYTES : 0xff)) block[field] = value;
  }

  private readRow(text: string, line: number): void {
    // Outside a block, such rows repeat single reports of the packet before.
    const block = this.block;
    if (block === null) return;
    const missing = missingField(block);
    if (missing !== null) return this.fail(missing, block.line);

    const expected = block.data.length + HEADER_BYTES;
    const [offset = "", ...words] = text.split(/\s+/);
    if (parseInt(offset.slice(1)) !== expected) {
      return this.fail(`the bytes at offset ${hex(expected, 1)} are missing`, line);
    }
    for (const word of words) {
      if (/^0x[0-9a-f]{2}$/i.test(word)) block.data.push(parseInt(word));
      else if (/^0x/i.test(word)) return this.fail(notHexByte(word), line);
      else return;
    }
  }

  private deliverIfComplete(): void {
    if (this.block === null) return;
    const { dataLength, channel, sequence, data, fromHost, line } = this.block;
    if (dataLength === null || channel === null || sequence === null) return;
    if (data.length < dataLength) return;
    this.block = null;
    const length = dataLength + HEADER_BYTES;
    const bytes = Uint8Array.from([length & 0xff, length >> 8, channel, sequence].concat(data));
    this.router.packet(bytes, fromHost, line, SPELLING);
  }

  private fail(reason: string, line: number): void {
    this.block = null;
    this.router.problem(`the packet block is incomplete: ${reason}`, line);
  }
}

function missingField(block: Block): string | null {
  if (block.dataLength === null) return 'it has no valid "Data Len" line';
  if (block.channel === null) return 'it has no valid "Channel" line';
  return block.sequence === null ? 'it has no valid "Sequence number" line' : null;
}
