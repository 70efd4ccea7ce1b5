// Shows a firmware's display and console live in a terminal.

import type { Display, DisplayFrame } from "../../../host/index.js";
import { output } from "../io/console.js";
import { printable } from "../io/printable.js";
import { EditedLine } from "./edited-line.js";
import { renderFrame } from "./picture.js";

const FRAME_PERIOD_MS = 33;
/** Looking for text takes milliseconds, so in pictures that have none it is seldom done. */
const SEEK_PERIOD_MS = 300;
const KEPT_LINES = 200;
/** The picture leaves room for the shell's tables. */
const CONSOLE_COLUMNS = 52;
/** Where the picture is what the user works with, it comes first. */
const CONSOLE_COLUMNS_BESIDE_BUTTONS = 30;
const HIDE_CURSOR = "\x1b[?25l";
const SHOW_CURSOR = "\x1b[?25h";
const ENTER = "\x1b[?1049h\x1b[2J";
const LEAVE = `${SHOW_CURSOR}\x1b[?1049l`;
const HOME = "\x1b[H";
const CLEAR_REST = "\x1b[K";

function wrapped(line: string, width: number): string[] {
  return line.replace(/\p{Cc}/gu, " ").match(new RegExp(`.{1,${width}}`, "gu")) ?? [""];
}

/** Plain lines until the firmware first shows a frame; from then on, the whole terminal. */
export class TerminalScreen implements Display {
  private lines: string[] = [];
  private readonly edited = new EditedLine();
  private frame: DisplayFrame | undefined;
  private timer: NodeJS.Timeout | undefined;
  private drawnMs = -Infinity;
  private seekFromMs = -Infinity;

  /** `keyHelp` says which keys press the device's buttons, if any do. */
  constructor(
    private readonly title: string,
    private readonly keyHelp: readonly string[] = [],
  ) {}

  /** A whole line goes above the one that is being typed. */
  print(line: string): void {
    if (this.frame === undefined)
      output.writeRaw(`\r${CLEAR_REST}${line}\n${this.edited.text}${this.edited.cursorMove}`);
    else this.keep(line);
  }

  write(text: string): void {
    if (this.frame === undefined) output.writeRaw(text);
    for (const line of this.edited.accept(text)) this.keep(line);
    this.drawSoon();
  }

  show(frame: DisplayFrame): void {
    if (this.frame === undefined) output.writeRaw(`\r${CLEAR_REST}${ENTER}`);
    this.frame = { ...frame, pixels: frame.pixels.slice() };
    this.drawSoon();
  }

  /** Gives the terminal back, with the last lines of the console left on it. */
  close(): void {
    clearTimeout(this.timer);
    if (this.frame === undefined) return output.writeRaw(this.edited.text === "" ? "" : "\n");
    output.writeRaw(LEAVE);
    for (const line of this.lines.slice(-KEPT_LINES)) output.line(line);
  }

  private keep(line: string): void {
    if (this.lines.push(line) > 2 * KEPT_LINES) this.lines = this.lines.slice(-KEPT_LINES);
    this.drawSoon();
  }

  private drawSoon(): void {
    this.timer ??= setTimeout(
      () => this.draw(),
      Math.max(this.drawnMs + FRAME_PERIOD_MS - performance.now(), 0),
    );
  }

  private draw(): void {
    this.timer = undefined;
    this.drawnMs = performance.now();
    if (this.frame === undefined || output.isFull) return;
    const columns = Math.max(process.stdout.columns || 80, 20);
    const rows = Math.max(process.stdout.rows || 24, 6);
    const room =
      this.keyHelp.length > 0
        ? columns - CONSOLE_COLUMNS_BESIDE_BUTTONS
        : Math.min(Math.floor(columns / 2), columns - CONSOLE_COLUMNS);
    const mostColumns = Math.max(room - 4, 8);
    const seeksText = this.drawnMs >= this.seekFromMs;
    const picture = renderFrame(this.frame, mostColumns, rows - 3, seeksText);
    // This frame may be the last, so it is drawn again until it has been read.
    if (!seeksText) this.drawSoon();
    else if (!picture.hasText) this.seekFromMs = this.drawnMs + SEEK_PERIOD_MS;
    const edge = "─".repeat(picture.columns);
    const left = [`┌${edge}┐`, ...picture.lines.map((row) => `│${row}│`), `└${edge}┘`];
    const width = columns - edge.length - 4;
    const { text, cursor } = this.edited;
    const help = this.keyHelp.flatMap((line) => wrapped(line, width)).slice(0, rows - 4);
    const typed = text === "" ? [] : wrapped(`${text} `, width);
    const right = [
      ...help.map((line) => `\x1b[2m${line}\x1b[0m`),
      ...[...this.lines.slice(-rows).flatMap((line) => wrapped(line, width)), ...typed].slice(
        1 + help.length - rows,
      ),
    ];
    const cursorRow = 2 + right.length - typed.length + Math.floor(cursor / width);
    const showCursor =
      text === "" ? "" : `\x1b[${cursorRow};${edge.length + 4 + (cursor % width)}H${SHOW_CURSOR}`;
    const heading = `\x1b[1m${printable(this.title).slice(0, columns - 16)}\x1b[0m  \x1b[2mCtrl-C ends\x1b[0m`;
    const body = Array.from(
      { length: Math.max(left.length, right.length) },
      (_, row) => `${(left[row] ?? "").padEnd(edge.length + 2)} ${right[row] ?? ""}`,
    );
    output.writeRaw(
      `${HIDE_CURSOR}${HOME}${[heading, ...body].join(`${CLEAR_REST}\r\n`)}\x1b[J${showCursor}`,
    );
  }
}
