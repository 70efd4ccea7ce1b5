import {
  Firmware,
  FirmwareFault,
  type MappedFirmware,
  mergeBoards,
  Status,
} from "../../../host/index.js";
import { messageOf } from "../../../host/errors.js";
import { connectBoard } from "../device/board.js";
import { chipNamed } from "../device/bus.js";
import { finishOnInterrupt, interruption, note, warn } from "../io/console.js";
import { about, requireDistinct } from "../io/files.js";
import { loadApp, SHIPPED_APPS } from "../io/firmware.js";
import { keepFailedRecording, openRecording } from "../io/recording-file.js";
import { Screenshot } from "../io/screenshot.js";
import { openTraceFile } from "../io/trace-file.js";
import { UsageError } from "../usage.js";
import { ButtonKeys } from "../view/button-keys.js";
import { openConsole } from "../view/firmware-console.js";
import { describeTasks } from "../view/tasks.js";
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
  keep?: number;
  watch?: boolean;
  restart?: boolean;
  watchdog?: string;
  tasks?: boolean;
  screenshot?: string;
  runtime: "node" | "qemu" | WasiRuntime;
}

const WAKING_US = 500_000;

/** Runs it to its end. If nothing is left that could ever happen, that is a deadlock. */
async function runToEnd(
  firmware: Firmware,
  durationUs: number | undefined,
  ending: AbortSignal,
  isAbrupt: () => boolean,
  /** Called when the time is up. Returns how much longer to run. */
  extend: () => number,
): Promise<void> {
  const onStandstill = () =>
    firmware.stop(new FirmwareFault(Status.Deadlock, firmware.standstill() ?? "deadlock", null));
  process.once("beforeExit", onStandstill);
  const onEnding = () => (isAbrupt() ? firmware.interrupt() : firmware.stop());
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

export async function run(app: string, options: RunOptions): Promise<void> {
  const outputs = [options.trace, options.record, options.screenshot];
  const shipped = SHIPPED_APPS.includes(app);
  requireDistinct(shipped ? undefined : app, options.bus, options.board, ...outputs);
  for (const input of [options.route, ...(options.waypoints ?? [])])
    requireDistinct(input, ...outputs);
  if (options.watchdog !== undefined && options.virtual)
    throw new UsageError("--watchdog counts real time, so it cannot go with --virtual");
  if (options.keep !== undefined && !(options.keep > 0 && options.record !== undefined))
    throw new UsageError("--keep needs --record, and a duration above 0");
  if (options.watch && !/\.ts$/i.test(app)) throw new UsageError("--watch needs a .ts file");
  if (app === "hub" && chipNamed(options)) throw new UsageError("the hub needs a BNO08x");
  if (app === "tracker" && (chipNamed(options) || options.driver === "bno08x-rvc"))
    throw new UsageError("the tracker needs a BNO08x, with --driver bno08x");
  if (options.runtime === "qemu") return (await import("./run-qemu.js")).runOnQemu(app, options);
  if (options.runtime !== "node") {
    refuseHostOptions(options);
    const { wasm } = await loadApp(app, { ...options, target: "wasi" });
    return (await import("./run-wasi.js")).runOnWasi(app, wasm, options.runtime, options);
  }
  if (!options.watch) return runLoaded(app, await loadApp(app, options), options);
  return (await import("./run-watch.js")).runOnEachSave(
    app,
    (onSources) => loadApp(app, { ...options, onSources }),
    (loaded, changed) => runLoaded(app, loaded, options, changed),
  );
}

async function runLoaded(
  app: string,
  { wasm, map }: MappedFirmware,
  options: RunOptions,
  changed?: AbortSignal,
): Promise<void> {
  const screenshot =
    options.screenshot === undefined ? undefined : new Screenshot(options.screenshot);
  finishOnInterrupt();
  if (map?.x_tickwork.isDebug && !options.virtual)
    options = {
      ...options,
      clock: (await import("../device/debugged-clock.js")).clockForDebugger(),
    };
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
  const ending = AbortSignal.any([
    interruption,
    connection.exhausted,
    ...(changed ? [changed] : []),
  ]);
  const isAbrupt = () => interruption.aborted || changed?.aborted === true;
  const nextInput = options.restart ? handedOn(terminal.input) : () => terminal.input;
  let firmware: Firmware | undefined;
  let hasFailed = true;
  try {
    const trace = openTraceFile(options.trace);
    closers.push(() => trace?.close());
    const attempt: Attempt = async (lastStop, durationUs) => {
      if (firmware && options.record !== undefined) keepFailedRecording(options.record);
      const recording = openRecording(options.record, options.keep);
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
              map,
              record: recording?.record,
              onWarning: warn,
              onDeviceError: (error, device) =>
                connection.kind === "real" &&
                deviceErrors.size < 8 &&
                deviceErrors.add(`${device}: ${messageOf(error)}`),
            }),
        );
        await runToEnd(firmware, durationUs, ending, isAbrupt, () => {
          // A sleeping tracker's screen is blank. The press that wakes it does nothing else.
          if (app !== "tracker" || !screenshot?.isBlank) return 0;
          buttons?.tap("back");
          return WAKING_US;
        });
      } finally {
        await recording?.close();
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
