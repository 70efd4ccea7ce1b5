// Results go to standard output, and everything else to standard error.

import { once } from "node:events";
import { printable } from "./printable.js";

const FLUSH_CHARACTERS = 65_536;
/** From a pipe, and from a socket. */
const READER_GONE = ["EPIPE", "ECONNRESET"];

const ending = new AbortController();

/** Aborted by Ctrl-C, a hang-up or a request to terminate, and when the reader of the output has gone. */
export const interruption = ending.signal;

let pending = "";
let isClosed = false;
let finishesOnInterrupt = false;

function flush(): void {
  if (pending !== "" && !isClosed) process.stdout.write(pending);
  pending = "";
}

export const output = {
  write(text: string): void {
    output.writeRaw(printable(text));
  },

  /** For text that is meant to steer the terminal, or that holds only numbers and Tickwork's names. */
  writeRaw(text: string): void {
    if (pending === "") setImmediate(flush);
    pending += text;
    if (pending.length >= FLUSH_CHARACTERS) flush();
  },

  writeBytes(bytes: Uint8Array): void {
    flush();
    if (!isClosed) process.stdout.write(bytes);
  },

  line(text: string): void {
    output.write(`${text}\n`);
  },

  /** How much its reader has yet to take. */
  get backlogBytes(): number {
    return process.stdout.writableLength;
  },

  get isFull(): boolean {
    return process.stdout.writableNeedDrain && !interruption.aborted;
  },

  async drained(): Promise<void> {
    if (output.isFull)
      await once(process.stdout, "drain", { signal: interruption }).catch(() => undefined);
  },
};

/** With `replacesLast`, a terminal shows it in place of the line before. */
export function note(text: string, { replacesLast = false } = {}): void {
  // A closed pipe ends a command quietly.
  if (isClosed) return;
  flush();
  const rewind = replacesLast && process.stderr.isTTY ? "\x1b[A\x1b[K" : "";
  process.stderr.write(`${rewind}${printable(text)}\n`);
}

export function warn(text: string): void {
  note(`warning: ${text}`);
}

export function watchOutput(): void {
  process.stderr.on("error", () => undefined);
  process.stdout.on("error", (error: NodeJS.ErrnoException) => {
    if (!READER_GONE.includes(error.code ?? "") && !isClosed) {
      process.stderr.write(`error: cannot write the output: ${error.message}\n`);
      process.exitCode = 1;
    }
    isClosed = true;
    ending.abort();
  });
}

/** For Ctrl-C at a terminal in raw mode, where it is a key and no signal. */
export function interrupt(): void {
  ending.abort();
}

/** From here on the first Ctrl-C asks the command to finish, and a second kills it. */
export function finishOnInterrupt(): void {
  if (finishesOnInterrupt) return;
  finishesOnInterrupt = true;
  process.once("SIGINT", () => ending.abort());
  process.once("SIGTERM", () => ending.abort());
  // A terminal that has gone can send this twice: once from the shell, and once from the kernel.
  process.on("SIGHUP", () => ending.abort());
}
