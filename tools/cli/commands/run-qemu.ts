// `run` on an STM32F405 in QEMU. This process is the other end of its USARTs.

import { finished } from "node:stream/promises";
import { type Emulator, startEmulator } from "../../native/emulator.js";
import { requireToolchain, stm32Image } from "../../native/toolchain.js";
import { isCapture, makeClock } from "../device/bus.js";
import { connectUartImu, relay } from "../device/relay.js";
import { finishOnInterrupt, interruption, note } from "../io/console.js";
import { FileSink } from "../io/files.js";
import { UsageError } from "../usage.js";
import { openConsole } from "../view/firmware-console.js";
import { projectFor } from "./build-c.js";
import type { RunOptions } from "./run.js";

const NEEDS_NODE = [
  ...["board", "trace", "tasks", "screenshot", "route", "waypoints", "gps", "storage", "keep"],
  ...["restart", "watchdog", "watch", "mounting", "calibration", "configuration", "acceptId"],
  ...["address", "interrupt", "reset", "wake", "chipSelect"],
];

function checkOptions(options: RunOptions): void {
  const [name] =
    Object.entries(options).find(
      ([key, value]) => NEEDS_NODE.includes(key) && value !== undefined,
    ) ?? [];
  if (name !== undefined) {
    const flag = name.replace(/[A-Z]/, (capital) => `-${capital.toLowerCase()}`);
    const cure = name === "trace" ? ": use --record, and give --trace to replay" : "";
    throw new UsageError(`--${flag} cannot go with --runtime qemu${cure}`);
  }
  const { driver, bus = "sim:uart", fault, virtual } = options;
  if (
    !["bno08x", "bno08x-rvc", "mock"].includes(driver) ||
    /^sim:(?!uart)/.test(bus) ||
    isCapture(options)
  )
    throw new UsageError("the emulated STM32 takes a BNO08x on --bus sim:uart or a serial port");
  if (virtual && (options.bus ?? fault) !== undefined)
    throw new UsageError("an IMU is outside QEMU, so they cannot share --virtual time");
}

/** Ends when the emulator does. */
async function serveImu(emulator: Emulator, options: RunOptions): Promise<void> {
  const imu = await connectUartImu(options, "the emulated STM32");
  try {
    // The socket fails when QEMU ends with input that it has not read.
    await relay(imu.uart, imu.clock, emulator.imu, emulator.imu).catch(() => undefined);
  } finally {
    await imu.close();
  }
}

async function type(emulator: Emulator, keys: AsyncIterable<Uint8Array> | []): Promise<void> {
  for await (const bytes of keys) await new Promise((done) => emulator.keyboard.write(bytes, done));
}

async function save(emulator: Emulator, file: FileSink | undefined): Promise<void> {
  for await (const bytes of emulator.recording) file?.writeBytes(bytes as Buffer);
}

export async function runOnQemu(app: string, options: RunOptions): Promise<void> {
  checkOptions(options);
  requireToolchain();
  const project = await projectFor(app, options);
  finishOnInterrupt();
  const compiling = () => note("compiling for the STM32F405");
  const image = await stm32Image(project, compiling, interruption).catch((error: unknown) => {
    if (!interruption.aborted) throw error;
  });
  if (!image) return;
  const recording = options.record === undefined ? undefined : new FileSink(options.record);
  const terminal = openConsole(
    `tickwork run ${app} on QEMU`,
    makeClock({ ...options, virtual: false }),
    app === "-",
  );
  const named = {
    "console.interactive": terminal.isInteractive,
    "run.forUs": options.for,
    "run.virtual": options.virtual,
    "run.record": recording && true,
    "imu.rvc": options.driver === "bno08x-rvc" || undefined,
    "imu.driver": options.driver === "mock" ? "mock" : undefined,
  };
  const given = Object.entries(named).flatMap(([name, value]) =>
    value === undefined ? [] : [[name, value] as const],
  );
  let emulator: Emulator | undefined;
  try {
    const settings = Object.fromEntries([...given, ...(options.set ?? [])]);
    const { console, serial, imu, ended } = (emulator = await startEmulator(image, { settings }));
    if (interruption.aborted) return;
    interruption.addEventListener("abort", () => emulator?.stop());
    console.setEncoding("utf8").on("data", (text: string) => terminal.write(text));
    serial.resume();
    if (project.readsConsole) void type(emulator, terminal.input);
    const hasImu = project.hasUarts && !options.virtual && options.driver !== "mock";
    const [fault] = await Promise.all([
      ended,
      finished(console),
      hasImu ? serveImu(emulator, options) : imu.resume(),
      save(emulator, recording),
    ]);
    if (fault !== null) throw new Error(fault);
  } finally {
    emulator?.stop();
    terminal.close();
    recording?.close();
  }
}
