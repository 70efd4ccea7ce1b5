import { describeFrames } from "../../../host/errors.js";
import {
  type Exploration,
  explore,
  type ExploredBoard,
  type ExploredFailure,
} from "../../../host/sim/index.js";
import type { Clock } from "../../../host/index.js";
import { connectBoard } from "../device/board.js";
import { finishOnInterrupt, interruption, note, output, warn } from "../io/console.js";
import { FileSink, requireDistinct } from "../io/files.js";
import { loadApp, SHIPPED_APPS } from "../io/firmware.js";
import { FAULTS, UsageError } from "../usage.js";
import { ProgressBar } from "../view/progress.js";
import { counted, seconds } from "../view/table.js";
import type { BuildFlags } from "./build.js";
import { connectTracker, type TrackerOptions, wantsTracker } from "./run-tracker.js";

export interface ExploreCommandOptions extends TrackerOptions, BuildFlags {
  runs: number;
  seed: number;
  for?: number;
  delay?: number;
  faults?: boolean;
  set?: [name: string, value: string][];
  record?: string;
}

const MOST_LINES_SHOWN = 10;
/** Where standard error is no terminal. */
const PROGRESS_PERIOD_MS = 5000;

async function boardOf(
  app: string,
  options: ExploreCommandOptions,
  clock: Clock,
): Promise<ExploredBoard> {
  const connect = wantsTracker(app, options) ? connectTracker : connectBoard;
  const { board, inject, kind, close } = await connect({
    ...options,
    clock,
    virtual: true,
    isThrowaway: true,
  });
  if (kind === "capture")
    throw new UsageError(
      "a capture cannot answer a run that goes another way: use a simulated bus",
    );
  const faults =
    inject &&
    Object.fromEntries(
      FAULTS.map((fault) => [`the IMU had the fault "${fault}"`, () => inject(fault)]),
    );
  return { board, faults, close };
}

/** The words of this call, with this seed alone. */
function commandFor(seed: number): string {
  const words = process.argv
    .slice(2)
    .filter(
      (word, index, all) =>
        ![word.split("=")[0], all[index - 1]].some(
          (name) => name === "--seed" || name === "--runs",
        ),
    );
  const quoted = words.map((word) =>
    /^[\w@%+=:,./-]+$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`,
  );
  return ["tickwork", ...quoted, "--seed", seed, "--runs", 1].join(" ");
}

function printFailure({ fault, seed, steps, lines }: ExploredFailure): void {
  output.line(
    steps.length === 0
      ? "It fails with no delay at all."
      : `It fails after ${counted(steps.length, "step")}:`,
  );
  steps.forEach(({ timeUs, text, frames }, index) => {
    output.line(
      [
        `${index + 1}. At ${(timeUs / 1e6).toFixed(6)} s, ${text}`,
        ...describeFrames(frames.slice(0, 1), "     "),
      ].join("\n"),
    );
  });
  if (lines.length > 0)
    output.line(["Its last lines:", ...lines.slice(-MOST_LINES_SHOWN)].join("\n  "));
  output.line(`The fault: ${fault.report}`);
  output.line(`To repeat it: ${commandFor(seed)}`);
}

function summary(
  { runs, schedules, durationUs, delayUs, failure }: Exploration,
  elapsedMs: number,
): string {
  const tried = `${counted(runs, "run")}, ${counted(schedules, "distinct schedule")}, ${failure ? "1 failure" : "no failure"}`;
  return `${tried} (each run ${seconds(durationUs)}, with up to ${delayUs / 1000} ms of delays; ${Math.round((runs * 1000) / elapsedMs)} runs a second)`;
}

export async function exploreCommand(app: string, options: ExploreCommandOptions): Promise<void> {
  requireDistinct(SHIPPED_APPS.includes(app) ? undefined : app, options.board, options.record);
  const { wasm, map } = await loadApp(app, options);
  finishOnInterrupt();
  const bar = new ProgressBar();
  const startMs = performance.now();
  let notedMs = startMs;
  let recording: FileSink | undefined;
  const path = options.record;
  try {
    const result = await explore(wasm, {
      ...{
        map,
        runs: options.runs,
        seed: options.seed,
        faults: options.faults,
        signal: interruption,
      },
      ...{
        durationUs: options.for,
        delayUs: options.delay,
        settings: Object.fromEntries(options.set ?? []),
      },
      board: (clock) => boardOf(app, options, clock),
      record:
        path === undefined
          ? undefined
          : (bytes) => (recording ??= new FileSink(path)).writeBytes(bytes),
      onProgress: (runs, schedules) => {
        const text = `${runs} runs, ${schedules} distinct schedules`;
        bar.show(runs / options.runs, text);
        if (process.stderr.isTTY || performance.now() - notedMs < PROGRESS_PERIOD_MS) return;
        notedMs = performance.now();
        note(text);
      },
    });
    bar.clear();
    if (result.failure) printFailure(result.failure);
    if (recording) output.line(`To look into it: tickwork replay ${path}`);
    if (!result.failure && result.schedules === 1 && result.runs > 1)
      warn(
        "every run had the same schedule: no delay that was allowed could change the order of the tasks",
      );
    note(summary(result, performance.now() - startMs));
    if (result.failure) process.exitCode = 1;
  } finally {
    bar.clear();
    recording?.close();
  }
}
