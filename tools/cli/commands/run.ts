import { existsSync, renameSync, statSync } from "node:fs";
import {
  Firmware,
  FirmwareFault,
  mergeBoards,
  Status,
  type TaskInfo,
} from "../../../host/index.js";
import { messageOf } from "../../../host/errors.js";
import { inPackage, shippedModule } from "../../build/paths.js";
import { connectBoard } from "../device/board.js";
import { chipNamed } from "../device/bus.js";
import { finishOnInterrupt, interruption, note, warn } from "../io/console.js";
import { about, FileSink, readWhole, requireDistinct } from "../io/files.js";
import { Screenshot } from "../io/screenshot.js";
import { openTraceFile } from "../io/trace-file.js";
import { UsageError } from "../usage.js";
import { ButtonKeys } from "../view/button-keys.js";
import { openConsole } from "../view/firmware-console.js";
import { formatTable } from "../view/table.js";
import { refuseHostOptions } from "../wasi/board.js";
import type { WasiRuntime } from "../wasi/runtimes.js";
import type { BuildFlags } from "./build.js";
import { type Attempt, handedOn, runAgainAndAgain } from "./run-restart.js";
import { connectTracker, type TrackerOptions, wantsTracker } from "./run-tracker.js";
import { feedWatchdogs } from "./run-watchdog.js";

export interface RunOptions extends TrackerOptions, BuildFlags {
  for?: number;
  set?: [name: string, value: string][];
  trace?: string;
  record?: string;
  restart?: boolean;
  watchdog?: string;
  tasks?: boolean;
  screenshot?: string;
  runtime: "node" | WasiRuntime;
}

const SHIPPED_APPS = ["hub", "thermometer", "tracker"];
const LARGEST_FIRMWARE_BYTES = 64 * 2 ** 20;
const WAKING_US = 500_000;

async function loadApp(app: string, flags: BuildFlags): Promise<Uint8Array> {
  const isShipped = SHIPPED_APPS.includes(app);
  if (isShipped && existsSync(shippedModule(app, flags)))
    return readWhole(shippedModule(app, flags), LARGEST_FIRMWARE_BYTES);
  // The compiler takes a second to load, so it is loaded only here.
  if (isShipped || /\.ts$/i.test(app)) {
    const { buildFirmware } = await import("./build.js");
    return (
      await buildFirmware(isShipped ? inPackage("assembly", "apps", app, "index.ts") : app, flags)
    ).wasm;
  }
  if (/\.wasm$/i.test(app) || app === "-" || existsSync(app))
    return readWhole(app, LARGEST_FIRMWARE_BYTES);
  throw new UsageError(
    `there is no firmware "${app}": name ${SHIPPED_APPS.join(", ")}, a .ts file or a .wasm file`,
  );
}

function describeTasks(tasks: TaskInfo[]): string {
  const headings = [
    "task",
    "priority",
    "state",
    "processor (%)",
    "stack used",
    "of",
    "worst lateness (µs)",
    "missed deadlines",
  ];
  return formatTable(
    headings,
    tasks.map((task) => [
      ...[
        task.name,
        task.priority,
        task.waitsFor === null ? task.state : `waits for ${task.waitsFor}`,
      ],
      ...[Math.round(task.processorShare * 1e4) / 100, task.stackUsedBytes, task.stackBytes],
      ...[task.worstLatenessUs, task.missedDeadlines],
    ]),
  );
}

/** Runs it to its end. If nothing is left that could ever happen, that is a deadlock. */
async function runToEnd(
  firmware: Firmware,
  durationUs: number | undefined,
  ending: AbortSignal,
  /** Called when the time is up. Returns how much longer to run. */
  extend: () => number,
): Promise<void> {
  const onStandstill = () =>
    firmware.stop(new FirmwareFault(Status.Deadlock, firmware.standstill() ?? "deadlock", null));
  process.once("beforeExit", onStandstill);
  const onEnding = () => (interruption.aborted ? firmware.interrupt() : firmware.stop());
  if (ending.aborted) onEnding();
  ending.addEventListener("abort", onEnding);
  try {
    await firmware.run(durationUs);
    const moreUs = durationUs === undefined || ending.aborted ? 0 : extend();
    if (moreUs > 0) await firmware.run(moreUs);
  } finally {
    process.off("beforeExit", onStandstill);
    ending.removeEventListener("abort", onEnding);
    firmware.stop();
    // It resolves once the outputs have their safe values, and any fault has been thrown above.
    await firmware.run().catch(() => undefined);
  }
}

/** The next run would otherwise write over the evidence. */
function keepFailedRecording(path: string): void {
  if (statSync(path, { throwIfNoEntry: false })?.isFile()) renameSync(path, `${path}.failed`);
}

export async function run(app: string, options: RunOptions): Promise<void> {
  const outputs = [options.trace, options.record, options.screenshot];
  const shipped = SHIPPED_APPS.includes(app);
  requireDistinct(shipped ? undefined : app, options.bus, options.board, ...outputs);
  for (const input of [options.route, ...(options.waypoints ?? [])])
    requireDistinct(input, ...outputs);
  if (options.watchdog !== undefined && options.virtual)
    throw new UsageError("--watchdog counts real time, so it cannot go with --virtual");
  if (app === "hub" && chipNamed(options)) throw new UsageError("the hub needs a BNO08x");
  if (app === "tracker" && (chipNamed(options) || options.driver === "bno08x-rvc"))
    throw new UsageError("the tracker needs a BNO08x, with --driver bno08x");
  if (options.runtime !== "node") {
    refuseHostOptions(options);
    const wasm = await loadApp(app, { ...options, target: "wasi" });
    return (await import("./run-wasi.js")).runOnWasi(app, wasm, options.runtime, options);
  }
  const screenshot =
    options.screenshot === undefined ? undefined : new Screenshot(options.screenshot);
  const wasm = await loadApp(app, options);
  finishOnInterrupt();
  const connection = await (wantsTracker(app, options) ? connectTracker : connectBoard)(options);
  const { clock, hold } = connection;
  const buttons = hold && new ButtonKeys(clock, hold);
  const terminal = openConsole(
    `tickwork run ${app} on ${connection.name}`,
    clock,
    [app, options.bus, options.route, ...(options.waypoints ?? [])].includes("-"),
    buttons,
  );
  const screen = screenshot?.watch(terminal.screen) ?? terminal.screen;
  const settings = {
    "console.interactive": terminal.isInteractive,
    ...Object.fromEntries(options.set ?? []),
  };
  const closers: (() => unknown)[] = [() => terminal.close(), connection.close];
  const deviceErrors = new Set<string>();
  const ending = AbortSignal.any([interruption, connection.exhausted]);
  const nextInput = options.restart ? handedOn(terminal.input) : () => terminal.input;
  let firmware: Firmware | undefined;
  let hasFailed = true;
  try {
    const trace = openTraceFile(options.trace);
    closers.push(() => trace?.close());
    const attempt: Attempt = async (lastStop, durationUs) => {
      if (firmware && options.record !== undefined) keepFailedRecording(options.record);
      const recording = options.record === undefined ? undefined : new FileSink(options.record);
      try {
        const board = { displays: { screen }, settings: { ...settings, ...lastStop } };
        firmware = await about(
          app,
          () =>
            new Firmware(wasm, {
              clock,
              board: mergeBoards(connection.board, board),
              input: nextInput(),
              onConsole: (text) => terminal.write(text),
              onPrint: (line) => terminal.print(line),
              onTrace: trace?.onTrace,
              record: recording?.writeBytes,
              onDeviceError: (error, device) =>
                connection.kind === "real" &&
                deviceErrors.size < 8 &&
                deviceErrors.add(`${device}: ${messageOf(error)}`),
            }),
        );
        await runToEnd(firmware, durationUs, ending, () => {
          // A sleeping tracker's screen is blank. The press that wakes it does nothing else.
          if (app !== "tracker" || !screenshot?.isBlank) return 0;
          buttons?.tap("back");
          return WAKING_US;
        });
      } finally {
        recording?.close();
      }
    };
    const stopFeeding = feedWatchdogs(options.watchdog, () => firmware);
    closers.push(() => stopFeeding(hasFailed));
    if (options.restart) await runAgainAndAgain(attempt, clock, options.for, ending);
    else await attempt({}, options.for);
    hasFailed = false;
  } finally {
    for (const close of closers) await close();
    for (const message of deviceErrors) warn(message);
    if (options.tasks && firmware) note(describeTasks(firmware.tasks()));
    // After a fault too, when the last picture is evidence.
    await screenshot?.save();
  }
  screenshot?.requireSaved();
}
