// The imports that only carry things out of the core. They serve a replay as they do a run.

import type { TracedTask, TraceEvent } from "../../formats/trace/event.js";
import { TraceKind } from "../../generated/kernel.js";
import type { Core } from "../core.js";
import { describeObject } from "../task-info.js";
import type { Imports } from "../wasm-module.js";

export interface OutputOptions {
  /** Takes each line that the firmware prints. The default is `console.log`. */
  onPrint?: (line: string) => void;
  /** Takes what it writes to its console port, as a shell does. The default passes whole lines to `onPrint`. */
  onConsole?: (text: string) => void;
  /** Takes each step of the schedule. */
  onTrace?: (event: TraceEvent) => void;
}

/** Null for no task, and for a stand-in that no host task has used, which has no name. */
function tracedTask(core: Core, id: number): TracedTask | null {
  const name = id === 0 ? "" : core.textAt(id + core.layouts.task.name);
  return name === "" ? null : { id, name };
}

function traceEvent(
  core: Core,
  kind: TraceKind,
  subject: number,
  value: number,
  timeUs: number,
): TraceEvent | null {
  switch (kind) {
    case TraceKind.Run:
      return { kind: "run", timeUs, task: tracedTask(core, subject) };
    case TraceKind.Wait:
      return { kind: "wait", timeUs, object: describeObject(core, subject) };
    case TraceKind.Wake: {
      const task = tracedTask(core, subject);
      return task && { kind: "wake", timeUs, task };
    }
    case TraceKind.Interrupt:
      return { kind: "interrupt", timeUs, source: describeObject(core, subject), value };
    case TraceKind.TransferBegin:
      return {
        kind: "transferBegin",
        timeUs,
        device: describeObject(core, subject),
        byteCount: value,
      };
    case TraceKind.TransferEnd:
      return { kind: "transferEnd", timeUs, device: describeObject(core, subject), status: value };
    case TraceKind.Mark:
      return { kind: "mark", timeUs, label: core.text(subject), value };
    case TraceKind.Feed:
      return null;
  }
}

/** A line that never ends is passed on in pieces of this length. */
const LONGEST_LINE = 65_536;

export class Outputs {
  /** While set, the console's output is thrown away. */
  isMuted = false;
  private readonly utf8 = new TextDecoder();
  private unfinishedLine = "";

  constructor(
    private readonly core: () => Core,
    private readonly options: OutputOptions,
  ) {}

  imports(): Imports {
    const { core } = this;
    const { onTrace, onConsole = (text: string) => this.gather(text) } = this.options;
    return {
      print: (line) => void this.print(core().text(line)),
      console_write: (from, count) => {
        if (!this.isMuted)
          onConsole(this.utf8.decode(core().bytes.subarray(from, from + count), { stream: true }));
        return undefined;
      },
      trace: (kind, subject, value, timeUs) => {
        const event = onTrace && traceEvent(core(), kind, subject, value, timeUs);
        if (event) onTrace(event);
        return undefined;
      },
    };
  }

  /** Passes on a last line that has no line feed. */
  flush(): void {
    if (this.unfinishedLine !== "") this.gather("\n");
  }

  private print(line: string): void {
    if (!this.isMuted) (this.options.onPrint ?? console.log)(line);
  }

  private gather(text: string): void {
    const lines = (this.unfinishedLine + text).split(/\r?\n/);
    this.unfinishedLine = (lines.at(-1)?.length ?? 0) > LONGEST_LINE ? "" : (lines.pop() ?? "");
    for (const line of lines) this.print(line);
  }
}
