import { describeTaskPlace } from "../../../host/errors.js";
import {
  replay,
  type ReplayState,
  type TraceEvent,
  type VariableChange,
} from "../../../host/index.js";
import { interruption, output, warn } from "../io/console.js";
import { inputName, readChunks, requireDistinct } from "../io/files.js";
import { loadApp, readModule, SHIPPED_APPS } from "../io/firmware.js";
import { consoleFilter } from "../io/printable.js";
import { openTraceFile } from "../io/trace-file.js";
import { UsageError } from "../usage.js";
import { seconds } from "../view/table.js";
import type { BuildFlags } from "./build.js";

export interface ReplayCommandOptions extends BuildFlags {
  trace?: string;
  from?: number;
  until?: number;
  show?: string[];
  watch?: string[];
  with?: string;
  firmware?: string;
}

const exactSeconds = (timeUs: number) => `${(timeUs / 1e6).toFixed(6)} s`;

function printChange({ name, before, after, timeUs, task, frames: [frame] }: VariableChange): void {
  const who = task === null ? "no task" : `task "${task}"`;
  output.line(
    `${exactSeconds(timeUs)}, ${who}, ${frame ? `${frame.file}:${frame.line}` : "outside your source"}: ${name} = ${after} (was ${before})`,
  );
}

/** Drops the events before `fromUs`, but for which task is running then. */
function fromOn(fromUs: number, onTrace: (event: TraceEvent) => void): (event: TraceEvent) => void {
  let running: TraceEvent | undefined;
  return (event) => {
    if (event.timeUs < fromUs) return void (event.kind === "run" && (running = event));
    if (running) onTrace({ ...running, timeUs: fromUs });
    running = undefined;
    onTrace(event);
  };
}

export async function replayCommand(path: string, options: ReplayCommandOptions): Promise<void> {
  const { from: fromUs = -Infinity, until: untilUs, show, watch } = options;
  requireDistinct(
    path,
    options.trace,
    options.firmware,
    SHIPPED_APPS.includes(options.with ?? "") ? undefined : options.with,
  );
  if (options.from !== undefined && options.trace === undefined)
    throw new UsageError("--from is the start of a --trace");
  if (fromUs > (untilUs ?? Infinity)) throw new UsageError("--from must not be after --until");
  if (options.with === undefined && options.debug)
    throw new UsageError(
      "--debug is for the build of --with: a recording holds its own firmware, as that was built",
    );
  const other = options.with === undefined ? undefined : await loadApp(options.with, options);
  const given = options.firmware === undefined ? undefined : await readModule(options.firmware);
  const trace = openTraceFile(options.trace);
  const filter = consoleFilter(process.stdout.isTTY);
  const onStop = ({ timeUs, tasks, variables }: ReplayState) => {
    if (untilUs !== undefined || show) output.line(`at ${exactSeconds(timeUs)}`);
    if (untilUs !== undefined)
      for (const line of tasks.flatMap(describeTaskPlace)) output.line(line);
    for (const [name, value] of Object.entries(variables)) output.line(`${name} = ${value}`);
  };
  try {
    const { complete, timeUs } = await replay(readChunks(path), {
      ...{
        untilUs,
        show,
        watch,
        with: other,
        map: given?.map,
        onStop,
        onChange: printChange,
        onWarning: warn,
      },
      findFirmware: async (sha256) => {
        if (given) return given;
        const found = (await import("../../native/modules.js")).findModule(sha256, path);
        return found === undefined ? undefined : readModule(found);
      },
      onPrint: (line) => output.writeRaw(filter(`${line}\n`)),
      onConsole: (text) => output.writeRaw(filter(text)),
      onTrace: trace && fromOn(fromUs, trace.onTrace),
      pace: () => output.drained(),
    });
    if (interruption.aborted) return;
    if (!complete) {
      warn(
        `${inputName(path)} was cut off, as by a crash: it has been replayed up to the cut, at ${seconds(timeUs)}`,
      );
    } else if (timeUs < (untilUs ?? fromUs)) {
      warn(`the run ended before that time, at ${seconds(timeUs)}`);
    }
  } finally {
    trace?.close();
  }
}
