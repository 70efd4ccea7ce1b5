// `run` on a WASI runtime, in a process of its own. An IMU is wired to that process's standard input
// and output, since Wasmtime cannot read a device file.

import { spawn } from "node:child_process";
import { once } from "node:events";
import { appendFileSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { isWasiFirmware, tryWasiStart } from "../../build/wasi-trial.js";
import type { BusOptions } from "../device/bus.js";
import { connectUartImu, relay, type UartImu } from "../device/relay.js";
import { finishOnInterrupt, interruption, note, output } from "../io/console.js";
import { inputName } from "../io/files.js";
import { UsageError } from "../usage.js";
import { withFolders } from "../wasi/board.js";
import { causeIn, splitReport } from "../wasi/report.js";
import {
  type Invocation,
  invocationOf,
  type WasiProgram,
  type WasiRuntime,
} from "../wasi/runtimes.js";

export interface WasiOptions extends BusOptions {
  for?: number;
  set?: [name: string, value: string][];
  gps?: string;
  storage?: string;
}

/** The status with which `iwasm` ends when it cannot load a module. */
const WAMR_REFUSAL = 255;

function requireCommand(app: string, wasm: Uint8Array): void {
  const module =
    WebAssembly.validate(wasm as BufferSource) && new WebAssembly.Module(wasm as BufferSource);
  if (!module || !isWasiFirmware(module))
    throw new Error(`${inputName(app)} is not firmware for WASI: build it with --target wasi`);
  if (WebAssembly.Module.imports(module).some((entry) => entry.module === "tickwork_buses"))
    throw new Error(
      `${inputName(app)} is built with --buses, which only an embedder of your own can supply`,
    );
}

function settingsOf(options: WasiOptions): WasiProgram["settings"] {
  const named = {
    "wasi.forUs": options.for,
    "wasi.virtual": options.virtual,
    "imu.rvc": options.driver === "bno08x-rvc" || undefined,
    "imu.driver": options.driver === "mock" ? "mock" : undefined,
    "uart.gps": options.gps,
    "storage.card": options.storage,
  };
  const given = Object.entries(named).filter(([, value]) => value !== undefined);
  return Object.fromEntries([...given, ...(options.set ?? [])]) as WasiProgram["settings"];
}

function connectImu(options: WasiOptions): Promise<UartImu> {
  if (options.virtual)
    throw new UsageError(
      "an IMU is in another process than a WASI runtime, so they cannot share --virtual time",
    );
  if (options.mounting !== undefined)
    throw new UsageError(
      "--mounting does not reach a WASI module: save the mounting on the device",
    );
  return connectUartImu(options, "WASI");
}

async function supervise(
  { command, words, env }: Invocation,
  imu: UartImu | undefined,
): Promise<void> {
  const stream = imu ? "pipe" : "inherit";
  const child = spawn(command, words, { env, stdio: [stream, stream, "pipe"] });
  const { stdin, stdout, stderr } = child;
  const ending = AbortSignal.any([interruption, ...(imu ? [imu.exhausted] : [])]);
  ending.addEventListener("abort", () => child.kill());
  stdin?.on("error", () => undefined);
  // With an IMU on its standard output, the module's console is on standard error.
  const show = imu ? (line: string) => output.line(line) : note;
  const [[status, signal], report] = await Promise.all([
    once(child, "close") as Promise<[number | null, string | null]>,
    stderr ? splitReport(stderr, show) : [],
    imu && stdin && stdout ? relay(imu.uart, imu.clock, stdout, stdin) : undefined,
  ]);
  if (status === 0 || ending.aborted) return report.forEach((line) => show(line));
  // WAMR writes its own complaints to standard output, where an IMU may have swallowed them.
  const hint = status === WAMR_REFUSAL ? ". If it was built without SIMD, add --scalar" : "";
  throw new Error(
    causeIn(report) ?? `the runtime ended with ${signal ?? `status ${status}`}${hint}`,
  );
}

export async function runOnWasi(
  app: string,
  wasm: Uint8Array,
  runtime: WasiRuntime,
  options: WasiOptions,
): Promise<void> {
  requireCommand(app, wasm);
  const settings = settingsOf(options);
  const asksForImu = () => tryWasiStart(wasm, false).refusal?.includes("uart.imu=");
  const needsImu =
    !("uart.imu" in settings) &&
    options.driver !== "mock" &&
    (options.bus !== undefined || options.fault !== undefined || asksForImu());
  finishOnInterrupt();
  const imu = needsImu ? await connectImu(options) : undefined;
  const folder = mkdtempSync(join(tmpdir(), "tickwork-"));
  try {
    const file = join(folder, "firmware.wasm");
    writeFileSync(file, wasm);
    if (imu) {
      const typed = join(folder, "console");
      writeFileSync(typed, "");
      process.stdin.on("data", (bytes) => appendFileSync(typed, bytes));
      process.stdin.on("end", () => appendFileSync(typed, "\n"));
      Object.assign(settings, { "uart.imu": "stdio", "console.input": typed });
    }
    await supervise(await invocationOf(runtime, { file, ...withFolders(settings) }), imu);
  } finally {
    if (imu) process.stdin.destroy();
    await imu?.close();
    rmSync(folder, { recursive: true });
  }
}
