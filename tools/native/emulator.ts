// An STM32F405 in QEMU, with each of its USARTs as a stream.

import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { createServer, type Socket } from "node:net";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { PassThrough, type Readable, type Writable } from "node:stream";
import { type Settings, SETTINGS_ADDRESS, settingsSector } from "./settings.js";
import { EMULATOR } from "./toolchain.js";

const SOCKETS = ["imu", "serial", "recording"] as const;
type Usart = (typeof SOCKETS)[number];
/** From USART1 to USART6. See host/c/stm32f405/board.c. */
const USARTS = ["unix:imu", "stdio", "unix:serial", "null", "null", "unix:recording"];
const STARTED = "started\n";

export interface Emulator extends Record<Usart, Socket> {
  console: Readable;
  keyboard: Writable;
  /** Resolves with the report of the firmware's fault, or with null. */
  ended: Promise<string | null>;
  stop(): void;
}

export interface EmulatorOptions {
  settings?: Settings;
  /** Makes time a count of instructions, each of 2 to the power of this many nanoseconds. */
  instructionShift?: number;
}

function wordsFor({ instructionShift }: EmulatorOptions): string[] {
  return [
    ...["-machine", "netduinoplus2", "-nodefaults", "-display", "none", "-kernel", "firmware.elf"],
    ...["-device", `loader,file=settings,addr=${SETTINGS_ADDRESS},force-raw=on`],
    ...["-semihosting-config", "enable=on,target=native"],
    ...USARTS.flatMap((end) => ["-serial", end]),
    ...(instructionShift === undefined ? [] : ["-icount", `shift=${instructionShift}`]),
  ];
}

async function accept(path: string, signal: AbortSignal): Promise<Socket> {
  const server = createServer({ allowHalfOpen: true }).listen({ path, signal });
  const [socket] = (await once(server, "connection", { signal })) as [Socket];
  server.close();
  // QEMU may end with input that it has not read.
  return socket.on("error", () => undefined).on("end", () => socket.destroy());
}

/** Resolves once the chip is listening. A USART that the firmware writes to has to be read. */
export async function startEmulator(
  image: Uint8Array,
  options: EmulatorOptions = {},
): Promise<Emulator> {
  const sector = settingsSector({ ...options.settings, "run.emulated": true });
  const cwd = mkdtempSync(join(tmpdir(), "tickwork-"));
  writeFileSync(join(cwd, "firmware.elf"), image);
  writeFileSync(join(cwd, "settings"), sector);
  const listening = new AbortController();
  const accepting = SOCKETS.map(
    async (name) => [name, await accept(join(cwd, name), listening.signal)] as const,
  );
  const child = spawn(EMULATOR, wordsFor(options), { cwd });
  child.stdin.on("error", () => undefined);
  // What a process has written is thrown away at its end, unless something is reading it by then.
  const console = child.stdout.pipe(new PassThrough());
  const stop = () => void child.kill("SIGKILL");
  process.once("exit", stop);
  let log = "";
  const started = new Promise<void>((resolve) =>
    child.stderr.setEncoding("utf8").on("data", (text: string) => {
      if ((log += text).includes(STARTED)) resolve();
    }),
  );
  const ended = once(child, "close").then(([status]) => {
    process.off("exit", stop);
    const [, fault] = /^fault: ([^]*)\n$/m.exec(log) ?? [];
    if (fault !== undefined || status === 0 || child.killed) return fault ?? null;
    throw new Error(`QEMU has failed: ${log.replace(STARTED, "").trim()}`);
  });
  try {
    const running = Promise.all([Promise.all(accepting), started]);
    const [sockets] = await Promise.race([running, ended.then(() => running)]);
    return {
      ...(Object.fromEntries(sockets) as Record<Usart, Socket>),
      console,
      keyboard: child.stdin,
      ended,
      stop,
    };
  } finally {
    listening.abort();
    rmSync(cwd, { recursive: true });
  }
}
