// Saleae Logic's two kinds of CSV: the data table of Logic 2, and an analyser's own export.

import { refuse } from "../../../checks.js";
import { type Separator, splitCells } from "../../csv/cells.js";
import { quoted } from "../../csv/refusal.js";
import { MomentReader } from "../../text/moments.js";
import type { Buses } from "./buses.js";

const HEADER = /start_time|packet id/i;
const TIME_NAMES = ["start_time", "time [s]", "time[s]", "time"];
/** Logic 1 can show a character with its number after it. */
const BYTE = /^(?:.{0,8}\((0x[\da-f]+)\)|(0x[\da-f]+|0b[01 ]+|\d+))$/i;

export class SaleaeReader {
  private names: string[] = [];
  private separator: Separator = ",";
  private cells: string[] = [];
  private packet = "";
  private startUs: number | null = null;
  private readonly moments = new MomentReader();

  constructor(private readonly buses: Buses) {}

  /** Returns whether the line is the export's. After its header, all are. */
  read(text: string, line: number): boolean {
    const names = HEADER.test(text) ? this.readHeader(text) : undefined;
    if (names) {
      this.names = names;
    } else if (this.names.length > 0 && text !== "") {
      this.cells = this.split(text);
      if (this.cells.length < 3) this.fail("the row is cut off", line);
      else if (this.names.includes("type")) this.readFrame(line);
      else this.readByteRow(line);
    }
    return this.names.length > 0;
  }

  end(): void {
    this.buses.end();
  }

  private readHeader(text: string): string[] | undefined {
    this.separator = (/[,;\t]/.exec(text)?.[0] ?? ",") as Separator;
    const names = this.split(text).map((name) => name.toLowerCase());
    const has = (...any: string[]) => any.some((name) => names.includes(name));
    return has(...TIME_NAMES) && has("type", "packet id") && has("address", "miso")
      ? names
      : undefined;
  }

  private readFrame(line: number): void {
    const { buses } = this;
    const { i2c } = buses;
    const type = this.cell("type").toLowerCase();
    if (type === "enable" || type === "disable") buses.releaseSpi();
    else if (type === "result") this.readSpi(line);
    else if (!this.names.includes("address")) return;
    else if (type === "start" || type === "stop") {
      buses.kind = "i2c";
      i2c.stop();
      this.startUs = type === "start" ? this.timeUs() : null;
    } else if (type === "address") {
      const address = this.byte("address", line);
      if (address !== undefined)
        i2c.start(
          address,
          /^(true|1)$/i.test(this.cell("read")),
          this.startUs ?? this.timeUs(),
          line,
        );
      this.startUs = null;
    } else if (type === "data" && !/serial/i.test(this.cell("name"))) {
      const byte = this.byte("data", line);
      if (byte !== undefined) i2c.add(byte);
    }
  }

  /** Logic 2 gives every row the same packet id, so that is not the only sign of a new transaction. */
  private readByteRow(line: number): void {
    const { buses } = this;
    const { i2c } = buses;
    const isNewPacket = this.cell("packet id") !== this.packet;
    this.packet = this.cell("packet id");
    if (!this.names.includes("address")) {
      if (isNewPacket) buses.releaseSpi();
      return this.readSpi(line);
    }
    const [address, byte] = [this.byte("address", line), this.byte("data", line)];
    if (address === undefined || byte === undefined) return i2c.stop();
    const isRead = /^r/i.test(this.cell("read/write"));
    if (isNewPacket || !i2c.isOpen(address, isRead))
      i2c.start(address, isRead, this.timeUs(), line);
    i2c.add(byte);
    if (/nac?k/i.test(this.cell("ack/nak") || this.cell("ack/nack"))) i2c.stop();
  }

  private readSpi(line: number): void {
    this.buses.kind = "spi";
    const timeUs = this.timeUs();
    for (const wire of ["mosi", "miso"] as const) {
      const byte = this.byte(wire, line);
      if (byte !== undefined) this.buses[wire].add(byte, timeUs, line);
    }
  }

  private timeUs(): number | null {
    const text = TIME_NAMES.map((name) => this.cell(name)).join("");
    const timeUs = text.includes(":")
      ? this.moments.readUs(text)
      : Number(text.replace(",", ".").replace(/ ?s$/, "")) * 1e6;
    return Math.abs(timeUs) <= Number.MAX_SAFE_INTEGER && text !== "" ? timeUs : null;
  }

  private byte(name: string, line: number): number | undefined {
    const text = this.cell(name);
    if (text === "") return undefined;
    const match = BYTE.exec(text);
    const value = Number((match?.[1] ?? match?.[2])?.replaceAll(" ", ""));
    if (value <= 0xff) return value;
    const message = `${name} is ${quoted(text)}, which is not a byte`;
    // In an export as ASCII, some bytes would pass for decimal numbers.
    if (!this.buses.hasTransfers)
      refuse(`line ${line}: ${message}: export in hexadecimal, with 8 bits a word`);
    this.fail(message, line);
    return undefined;
  }

  private fail(message: string, line: number): void {
    this.buses.i2c.abandon();
    this.buses.releaseSpi();
    this.buses.router.problem(message, line);
  }

  private cell(name: string): string {
    return this.cells[this.names.indexOf(name)] ?? "";
  }

  private split(text: string): string[] {
    return (splitCells(text, this.separator) ?? []).map((cell) => cell.trim());
  }
}
