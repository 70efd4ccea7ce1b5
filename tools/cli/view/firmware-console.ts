// Joins a firmware's console and display to standard input and output.

import { on } from "node:events";
import { isatty } from "node:tty";
import type { Clock, Display } from "../../../host/index.js";
import { interrupt, output, warn } from "../io/console.js";
import { consoleFilter } from "../io/printable.js";
import { type ButtonKeys, KEY_HELP } from "./button-keys.js";
import { TerminalScreen } from "./screen.js";
import { counted } from "./table.js";

export interface FirmwareConsole {
  isInteractive: boolean;
  input: AsyncIterable<Uint8Array> | [];
  screen: Display;
  print(line: string): void;
  write(text: string): void;
  close(): void;
}

/** Real time cannot wait for a reader that has stopped, so beyond this, output is dropped and counted. */
const LARGEST_BACKLOG_BYTES = 64 << 20;
const CTRL_C = 0x03;

/** Standard input is left alone until the firmware asks for some. */
function standardInput(isRaw: boolean, buttons?: ButtonKeys) {
  let isOpen = false;
  const closing = new AbortController();
  // Ctrl-C has to be seen although the firmware has stopped reading.
  const onKeys = (keys: Buffer) => keys.includes(CTRL_C) && interrupt();
  async function* read(): AsyncGenerator<Uint8Array> {
    isOpen = true;
    if (isRaw) process.stdin.setRawMode(true);
    if (isRaw) process.stdin.on("data", onKeys).resume();
    try {
      yield* (
        isRaw ? keysOf(process.stdin, closing.signal, buttons) : process.stdin
      ) as AsyncIterable<Uint8Array>;
    } catch {
      // Input that cannot be read has ended.
    }
  }
  const close = () => {
    closing.abort();
    // The keyboard stays open, for the next run of `--watch`.
    if (isOpen && isRaw) process.stdin.setRawMode(false).off("data", onKeys).pause();
    else if (isOpen) process.stdin.destroy();
  };
  return { input: read(), close };
}

async function* keysOf(
  keyboard: NodeJS.ReadStream,
  signal: AbortSignal,
  buttons?: ButtonKeys,
): AsyncGenerator<Uint8Array> {
  for await (const [keys] of on(keyboard, "data", { close: ["end", "close"], signal })) {
    const typed = buttons?.accept(keys as Buffer) ?? (keys as Buffer);
    if (typed.length > 0) yield typed;
  }
}

function pipedOutput(clock: Clock) {
  let isWaiting = false;
  let droppedBytes = 0;
  const write = (text: string): void => {
    if (output.backlogBytes > LARGEST_BACKLOG_BYTES)
      return void (droppedBytes += Buffer.byteLength(text));
    output.writeRaw(text);
    if (isWaiting || !output.isFull) return;
    isWaiting = true;
    const release = clock.hold();
    void output.drained().then(() => ((isWaiting = false), release()));
  };
  return {
    write,
    print: (line: string) => write(`${line}\n`),
    show: () => undefined,
    close: () =>
      droppedBytes > 0 &&
      warn(`${counted(droppedBytes, "byte")} dropped, because the output was not read in time`),
  };
}

export function openConsole(
  title: string,
  clock: Clock,
  isInputTaken: boolean,
  buttons?: ButtonKeys,
): FirmwareConsole {
  const isLive = process.stdout.isTTY && process.env.TERM !== "dumb";
  const isKeyboard = isatty(0);
  const filter = consoleFilter(process.stdout.isTTY);
  const keyHelp = buttons && isKeyboard && !isInputTaken ? KEY_HELP : [];
  const view = isLive ? new TerminalScreen(title, keyHelp) : pipedOutput(clock);
  // With the output piped, as into a pager, the keyboard is somebody else's.
  const source =
    isInputTaken || (isKeyboard && !process.stdout.isTTY)
      ? undefined
      : standardInput(isKeyboard && isLive, buttons);
  return {
    isInteractive: isKeyboard && isLive,
    input: source?.input ?? [],
    screen: view,
    print: (line) => view.print(filter(`${line}\n`).slice(0, -1)),
    write: (text) => view.write(filter(text)),
    close: () => {
      source?.close();
      view.close();
    },
  };
}
