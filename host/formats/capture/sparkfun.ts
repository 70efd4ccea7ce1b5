import { ODD_DIGIT, notHexByte } from "./byte-line.js";
import { parseLead } from "./lead.js";
import type { LineRouter } from "./router.js";
import { HEADER_BYTES, transferShape } from "./transfer-shape.js";

const SPELLING = "SparkFun debug output";
const HEADER = /header:/i;
const BODY = /^(?:\(shortened\)\s*)?(?:body|data|payload|cargo):/i;
const ENDING = /^(?:$|\[continued packet\]|length:)/i;
const BYTE = /\s*([0-9a-f]{2})\b/iy;
/** As Arduino's `print(byte, HEX)` gives them, or with a prefix. */
const LOOSE_BYTE = /[\s,]*(?:0x)?([0-9a-f]{1,2})\b/iy;
const LOOSE_HEADER = /^\s*(?:(?:0x[0-9a-f]{1,2}|[1-9a-f]?[0-9a-f])\b[\s,]*){4}(?:$|\w+:)/i;

interface Header {
  values: number[];
  byte: RegExp;
  fromHost: boolean;
  line: number;
}

/**
 * Reads `Header: 05 00 01 00 Body: 01 Length:5 Channel:Executable`. The length and channel repeat
 * the header, so it does not matter that `[Continued packet]` moves them to the next line.
 */
export class SparkFunReader {
  /** Ports of the library print the body on a line of its own. */
  private waiting: Header | null = null;

  constructor(private readonly router: LineRouter) {}

  /** Returns whether the line was part of a packet. */
  read(text: string, line: number): boolean {
    const waiting = this.waiting;
    const body = waiting && text.replace(/^[a-z ]{1,16}?\b(?=(?:data|payload|cargo):)/i, "");
    if (waiting && body && BODY.test(body)) {
      this.waiting = null;
      this.readBody(waiting, body, line);
      return true;
    }
    if (!HEADER.test(text)) return false;

    // A board that resets in the middle of a line goes on with the next packet on the same line.
    const [before = "", ...packets] = text.split(HEADER);
    const { fromHost } = parseLead(before);
    return packets.map((packet) => this.readPacket(packet, fromHost, line)).includes(true);
  }

  /** Gives up waiting for a body. The library prints a header alone when there is no cargo. */
  close(): void {
    if (this.waiting === null) return;
    const { values, fromHost, line } = this.waiting;
    this.waiting = null;
    const bytes = Uint8Array.from(values);
    const lead = { timeUs: null, fromHost, marked: false, label: "header" };
    this.router.route({ ...lead, bytes, notation: "spaced", line, damage: null });
  }

  private readPacket(text: string, fromHost: boolean, line: number): boolean {
    this.close();
    const header: Header = {
      values: [],
      byte: LOOSE_HEADER.test(text) ? LOOSE_BYTE : BYTE,
      fromHost,
      line,
    };
    const rest = readBytes(text, header);
    const count = header.values.length;
    if (count === HEADER_BYTES && rest === "") this.waiting = header;
    else if (count === HEADER_BYTES && BODY.test(rest)) this.readBody(header, rest, line);
    else if (count === 0 || count > HEADER_BYTES) return false;
    else if (count === 1 && !/body:/i.test(rest)) return false;
    else if (count < HEADER_BYTES) this.router.problem("the header is not four hex bytes", line);
    else this.router.problem('"Body:" does not follow the header', line);
    return true;
  }

  private readBody(header: Header, text: string, bodyLine: number): void {
    const { values, fromHost, line } = header;
    const rest = readBytes(text.replace(BODY, ""), header);
    if (ENDING.test(rest) || transferShape(values) === "whole") {
      this.router.packet(Uint8Array.from(values), fromHost, line, SPELLING);
    } else {
      this.router.problem(/^[0-9a-f]\b/i.test(rest) ? ODD_DIGIT : notHexByte(rest), bodyLine);
    }
  }
}

/** Appends the bytes that `text` opens with to `values`, and returns the text after them. */
function readBytes(text: string, { values, byte }: Header): string {
  let end = 0;
  byte.lastIndex = 0;
  for (let match = byte.exec(text); match !== null; match = byte.exec(text)) {
    values.push(parseInt(match[1] ?? "", 16));
    end = byte.lastIndex;
  }
  return text.slice(end).replace(/^,/, "").trim();
}
