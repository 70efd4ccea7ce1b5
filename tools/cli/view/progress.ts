import { closeSync, fstatSync, openSync, readSync, statSync } from "node:fs";
import { printable } from "../io/printable.js";

const BAR_CELLS = 30;
const REDRAW_MS = 100;
const CLEAR_LINE = "\r\x1b[K";
const GZIP_MARK = 0x8b1f;

/** How many bytes reading a file will give, once it is unzipped. Undefined where that is unknown. */
export function expectedBytes(path: string): number | undefined {
  let descriptor: number | undefined;
  try {
    // Opening a named pipe would wait for its writer, and reading would take its data.
    if (path === "-" || !statSync(path).isFile()) return undefined;
    descriptor = openSync(path, "r");
    const { size } = fstatSync(descriptor);
    const word = Buffer.alloc(4);
    readSync(descriptor, word, 0, 2, 0);
    if (word.readUint16LE() !== GZIP_MARK) return size;
    // Gzip ends with the size, though only of its last member, and only the low 32 bits of that.
    readSync(descriptor, word, 0, 4, size - 4);
    return word.readUint32LE();
  } catch {
    // The reader of the file reports why.
    return undefined;
  } finally {
    if (descriptor !== undefined) closeSync(descriptor);
  }
}

/** One line on standard error that is drawn over, if that is a terminal. */
export class ProgressBar {
  private readonly isEnabled = process.stderr.isTTY === true && process.env.TERM !== "dumb";
  private isShown = false;
  private drawnAtMs = -Infinity;

  /** Shows only the text unless `fraction` is from 0 to 1. */
  show(fraction: number, text: string): void {
    if (!this.isEnabled || (this.isShown && performance.now() - this.drawnAtMs < REDRAW_MS)) return;
    let line = text;
    if (fraction >= 0 && fraction <= 1) {
      const bar = "█".repeat(Math.round(fraction * BAR_CELLS)).padEnd(BAR_CELLS, "░");
      line = `${bar} ${String(Math.floor(100 * fraction)).padStart(3)}%  ${text}`;
    }
    // A line that wraps cannot be drawn over.
    process.stderr.write(CLEAR_LINE + printable(line).slice(0, (process.stderr.columns || 80) - 1));
    this.isShown = true;
    this.drawnAtMs = performance.now();
  }

  clear(): void {
    if (this.isShown) process.stderr.write(CLEAR_LINE);
    this.isShown = false;
  }
}
