import { Status, STATUS_TEXT } from "./generated/base.js";

/** A status's own sentence, in the form that follows a colon. */
export function describeStatus(status: Status): string {
  const sentence = STATUS_TEXT[status] ?? `Unknown status ${status}.`;
  return sentence.charAt(0).toLowerCase() + sentence.slice(1, -1);
}

/** Every failure that Tickwork reports. A bus callback throws one to give the core its status. */
export class TickworkError extends Error {
  override name = "TickworkError";

  constructor(
    readonly status: Status,
    message: string = describeStatus(status),
    options?: ErrorOptions,
  ) {
    super(message, options);
  }
}

/** A call in the firmware's own source. */
export interface SourceFrame {
  /** From the folder of the main file. A package's file begins with the package's name. */
  file: string;
  line: number;
  column: number;
  /** Null for an arrow function, and for top-level code. */
  functionName: string | null;
  sourceLine: string;
}

/** A task's state, and where it is in the firmware's source. */
export interface TaskPlace {
  name: string;
  state: "running" | "ready" | "waiting" | "suspended" | "ended";
  /** What it is waiting for, such as `mutex "bus"`. */
  waitsFor: string | null;
  /** Its calls, from the innermost. There are none before it first runs, or without a map. */
  frames: SourceFrame[];
}

const MOST_FRAMES_SHOWN = 40;

/** Each call with its line of source. A recursion is counted, and not repeated. */
export function describeFrames(frames: readonly SourceFrame[], indent = "  "): string[] {
  const runs: { text: string; count: number }[] = [];
  for (const { file, line, column, functionName, sourceLine } of frames) {
    const place = `${file}:${line}:${column}`;
    const text = `${indent}at ${functionName === null ? place : `${functionName} (${place})`}\n${indent}    ${sourceLine.trim()}`;
    const last = runs.at(-1);
    if (last?.text === text) last.count++;
    else runs.push({ text, count: 1 });
  }
  const lines = runs.map(({ text, count }) =>
    count > 1 ? text.replace("\n", `, ${count} times\n`) : text,
  );
  const leftOut = lines.length - MOST_FRAMES_SHOWN;
  if (leftOut > 0) lines.splice(MOST_FRAMES_SHOWN / 2, leftOut, `${indent}(${leftOut} more calls)`);
  return lines;
}

export function describeTaskPlace({ name, state, waitsFor, frames }: TaskPlace): string[] {
  const doing =
    waitsFor === null ? `${state === "ended" ? "has" : "is"} ${state}` : `waits for ${waitsFor}`;
  return [`task "${name}" ${doing}`, ...describeFrames(frames)];
}

/** The firmware has stopped for good: a deadlock, a trap, a failed assertion and the like. */
export class FirmwareFault extends TickworkError {
  override name = "FirmwareFault";
  /** The calls that led to it, from the innermost. They come from the firmware's map. */
  frames: SourceFrame[] = [];
  /** For a deadlock or a watchdog: where each task was. */
  tasks: TaskPlace[] = [];
  /** @internal Why there are no frames, if the map is the reason. */
  mapTrouble: string | undefined;

  constructor(
    status: Status,
    detail: string,
    /** The task that was running, if one was. */
    readonly task: string | null,
    options?: ErrorOptions,
  ) {
    super(status, task === null ? detail : `task "${task}": ${detail}`, options);
  }

  /** The message, and then each place with its line of source, as the command prints them. */
  get report(): string {
    const places =
      this.tasks.length > 0 ? this.tasks.flatMap(describeTaskPlace) : describeFrames(this.frames);
    return [
      this.message,
      ...(this.mapTrouble ? [`  (no source lines: ${this.mapTrouble})`] : places),
    ].join("\n");
  }
}

/** Anything can be thrown, even a value that refuses to become a string. */
export function messageOf(error: unknown): string {
  try {
    return String(error instanceof Error ? error.message : error);
  } catch {
    return "a value with no message was thrown";
  }
}
