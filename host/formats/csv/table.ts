// Finds a table in text as people, loggers and spreadsheets save it, and gives its rows as they arrive.

import { TickworkError } from "../../errors.js";
import { Status } from "../../generated/base.js";
import { Utf8Transcoder } from "../text/encoding.js";
import { archiveKind, describeForeign, FOREIGN_HEAD_BYTES } from "../text/foreign.js";
import { LineSplitter } from "../text/lines.js";
import { mebibytes, MIB } from "../text/sizes.js";
import { TerminalPrefix } from "../text/terminal.js";
import { endsRecord, type Separator, splitCells } from "./cells.js";
import { fieldsOf } from "./records.js";
import { quoted, refuseLine } from "./refusal.js";
import { Row } from "./row.js";

export const LONGEST_RECORD_BYTES = 65_536;
export const HEADER_SEARCH_LINES = 1000;
const HEADER_SEARCH_CHARACTERS = MIB;
/** What DOS, and `copy a+b` on Windows, leave after the last line. */
const END_OF_FILE_MARK = "\x1a";
const COMMENT = /^\s*#/;
const [SPACE, HASH, FIRST_NON_ASCII] = [0x20, 0x23, 0x80];

export interface Header {
  /** The row that files repeat when they have been joined, or the names of a record's fields. */
  cells: string[];
  /** Null where each line names its values. */
  separator: Separator | null;
  /** A row has at least this many cells, and at most `mostCells`. */
  width: number;
  mostCells: number;
  line: number;
}

export interface TableSink {
  /** Is offered each line, until it finds that one to be the first row and returns its header. */
  lead(text: string, line: number, hasClock: boolean): Header | undefined;
  /** No line was a row. */
  noRows(): never;
  row(row: Row): void;
  /** A line cannot be a row. Reading goes on unless this throws. */
  blemish(line: number, message: string, status?: Status): void;
}

export function countToLastText(cells: string[]): number {
  return cells.findLastIndex((cell) => cell.trim() !== "") + 1;
}

export class TableReader {
  private header: Header | undefined;
  private row = new Row(0);
  /** The separator's byte, if rows can be cut up without being decoded. Otherwise 0. */
  private quickSeparator = 0;
  private headerByte = 0;
  private head: number[] = [];
  private searchedCharacters = 0;
  private isBlank = true;
  /** A record whose quoted cell runs on to the next line. */
  private open: { texts: string[]; length: number; line: number } | undefined;
  private readonly decoder = new TextDecoder();
  private readonly prefix = new TerminalPrefix();
  private readonly lines = new LineSplitter(
    {
      line: (bytes, start, end, line) => this.acceptBytes(bytes, start, end, line),
      overlongLine: (line) => this.refuseOverlong(line),
    },
    LONGEST_RECORD_BYTES,
  );
  private readonly transcoder = new Utf8Transcoder((utf8) => this.lines.push(utf8));

  constructor(private readonly sink: TableSink) {}

  push(chunk: Uint8Array): void {
    if (this.head.length < FOREIGN_HEAD_BYTES) this.refuseForeign(chunk);
    // Code that sees only one class of array, and never a subclass of it, runs faster.
    this.transcoder.push(new Uint8Array(chunk.buffer, chunk.byteOffset, chunk.length));
  }

  end(): void {
    this.transcoder.end();
    this.lines.end();
    if (this.isBlank) throw new TickworkError(Status.InvalidArgument, "the file is empty");
    if (this.header === undefined) this.sink.noRows();
    this.abandonQuote();
  }

  private refuseForeign(chunk: Uint8Array): void {
    this.head.push(...chunk.subarray(0, FOREIGN_HEAD_BYTES));
    const head = Uint8Array.from(this.head);
    const foreign =
      archiveKind(head) === "zip"
        ? "a workbook or a zip file: save it as CSV"
        : describeForeign(head);
    if (foreign !== null) throw new TickworkError(Status.Unsupported, `this is ${foreign}`);
  }

  private refuseOverlong(line: number): void {
    const message = `it is longer than the limit of ${LONGEST_RECORD_BYTES} bytes`;
    if (this.header === undefined) refuseLine(line, message, Status.TooLarge);
    this.abandonQuote();
    this.sink.blemish(line, message, Status.TooLarge);
  }

  private acceptBytes(bytes: Uint8Array, start: number, end: number, line: number): void {
    const { row, header } = this;
    const isPlain = this.quickSeparator !== 0 && !this.open && this.opensPlainly(bytes, start, end);
    if (isPlain && header && row.setBytes(bytes, start, end, this.quickSeparator) >= header.width) {
      row.line = line;
      return this.sink.row(row);
    }
    let text = start === end ? "" : this.decoder.decode(bytes.subarray(start, end));
    if (header === undefined || this.prefix.isPresent) text = this.prefix.remove(text);
    if (header === undefined) this.seekHeader(text, line);
    if (this.header) this.accept(text, line, this.header, true);
  }

  /** False for what may be a comment, an empty row or the header again. */
  private opensPlainly(bytes: Uint8Array, start: number, end: number): boolean {
    while (start < end && bytes[start] === SPACE) start++;
    const byte = bytes[start] as number;
    const isSpecial = byte === HASH || byte === this.quickSeparator || byte === this.headerByte;
    return start < end && byte > SPACE && byte < FIRST_NON_ASCII && !isSpecial;
  }

  private accept(text: string, line: number, header: Header, maySpanLines: boolean): void {
    const { separator } = header;
    if (this.open && separator) return this.continueQuote(text, header, separator);
    if (text.trim() === "" || text === END_OF_FILE_MARK) return;
    if (separator === null) return this.acceptFields(text, line, header);
    const cells = splitCells(text, separator);
    // A row that starts with a spreadsheet's `#DIV/0!` is no comment.
    if (COMMENT.test(text) && (cells?.length ?? 0) < header.width) return;
    if (cells !== null) this.acceptCells(cells, line, header);
    else if (maySpanLines) this.open = { texts: [text], length: text.length, line };
    else this.sink.blemish(line, "a quote is never closed");
  }

  private continueQuote(text: string, header: Header, separator: Separator): void {
    const open = this.open as NonNullable<typeof this.open>;
    open.texts.push(text);
    open.length += text.length + 1;
    const cells = endsRecord(text, separator) ? splitCells(open.texts.join("\n"), separator) : null;
    if (cells !== null && fits(cells, header)) {
      this.open = undefined;
      this.acceptCells(cells, open.line, header);
    } else if (cells !== null || open.length > LONGEST_RECORD_BYTES) {
      this.abandonQuote();
    }
  }

  /** A stray quote must cost only its own line, so those that it swallowed are read again. */
  private abandonQuote(): void {
    const { open, header } = this;
    if (open === undefined || header === undefined) return;
    this.open = undefined;
    open.texts.forEach((text, index) => this.accept(text, open.line + index, header, false));
  }

  private acceptFields(text: string, line: number, header: Header): void {
    const fields = fieldsOf(text);
    if (fields === undefined) return this.sink.blemish(line, `${quoted(text)} is not a record`);
    // Such as the hub's events, among its samples.
    if (!header.cells.some((name) => fields.has(name))) return;
    this.deliver(
      header.cells.map((name) => fields.get(name) ?? ""),
      line,
    );
  }

  private acceptCells(cells: string[], line: number, header: Header): void {
    const count = countToLastText(cells);
    // Files that were joined repeat their header.
    if (count === 0 || cells.every((cell, index) => cell === header.cells[index])) return;
    if (fits(cells, header)) return this.deliver(cells, line);
    // A cell too many or too few shifts the others, which may then still look like numbers.
    const found = cells.length < header.width ? cells.length : count;
    const amount = `${found} cell${found === 1 ? "" : "s"}`;
    const model = header.cells.length > 0 ? "the header" : "the first row";
    this.sink.blemish(
      line,
      `it has ${amount}, but ${model} on line ${header.line} has ${header.width}`,
    );
  }

  private deliver(cells: string[], line: number): void {
    const { row } = this;
    row.setCells(cells);
    row.line = line;
    row.clock = this.prefix.clock;
    this.sink.row(row);
  }

  private seekHeader(text: string, line: number): void {
    this.isBlank &&= text.trim() === "";
    if (line > HEADER_SEARCH_LINES) this.sink.noRows();
    if ((this.searchedCharacters += text.length) > HEADER_SEARCH_CHARACTERS) {
      const limit = mebibytes(HEADER_SEARCH_CHARACTERS);
      refuseLine(line, `there is no header within the limit of ${limit}`, Status.TooLarge);
    }
    const header = (this.header = this.sink.lead(text, line, this.prefix.clock !== undefined));
    if (header === undefined) return;
    this.row = new Row(header.mostCells);
    this.prefix.settle();
    if (header.separator === null || header.separator === " " || this.prefix.isPresent) return;
    this.quickSeparator = header.separator.charCodeAt(0);
    this.headerByte = header.cells[0]?.trim().charCodeAt(0) ?? 0;
  }
}

function fits(cells: string[], { width, mostCells }: Header): boolean {
  return cells.length >= width && countToLastText(cells) <= mostCells;
}
