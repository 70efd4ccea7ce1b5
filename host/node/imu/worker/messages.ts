// What passes between a device and the worker in which its driver runs.

import type { MessagePort } from "node:worker_threads";
import { FirmwareFault, messageOf, TickworkError } from "../../../errors.js";
import type { Recorder } from "../../../formats/recording/format.js";
import type { TraceEvent } from "../../../formats/trace/event.js";
import type { Status } from "../../../generated/base.js";
import type { Request } from "../../../imu/bridge.js";
import type { DeviceEvent } from "../../../imu/events.js";
import type { Core } from "../../../runtime/core.js";
import type { WireSensorsOptions } from "../options.js";

/** The places in the array of integers that both threads share. */
export const Shared = {
  /** Rises whenever the driver has run. */
  generation: 0,
  /** Rises with each answer to a `Question`. */
  answers: 1,
  /** Samples that have been sent, and not yet handed over. */
  backlog: 2,
} as const;

export interface Launch {
  api: "bno08x" | "sensors";
  options: Omit<WireSensorsOptions, "clock"> & { rvc?: boolean };
  /** What the device's clock read when `process.hrtime` read 0. */
  clockOffsetUs: number;
  shared: Int32Array;
  questions: MessagePort;
}

/** Cloning an error would lose its class and its status. */
export interface SentError {
  message: string;
  status?: Status;
  task?: string | null;
}

/** The whole of a core. */
export interface State {
  generation: number;
  globals: Uint8Array;
  memory: Uint8Array;
}

/** Asks for the state, after calling an export if one is named. The asker's thread waits. */
export interface Question {
  name?: string;
  value?: number;
}

export interface Answer {
  result: number;
  state: State;
}

export type Order =
  | {
      kind: "start";
      wasm: Uint8Array;
      traces: boolean;
      records: boolean;
      checkpointEveryUs?: number;
    }
  | { kind: "request"; request: Omit<Request<never>, "read"> }
  | { kind: "close" };

export interface Reply {
  kind: "reply";
  status: Status;
  busError: SentError | undefined;
  state: State;
}

export type News =
  /** Each table of callbacks is given as the names of its methods. */
  | { kind: "wired"; settings: object; tables: Record<string, string[]> }
  | { kind: "samples"; records: Uint8Array }
  | { kind: "event"; event: DeviceEvent }
  | { kind: "trace"; event: TraceEvent }
  | { kind: "record"; piece: Parameters<Recorder> }
  | Reply
  | { kind: "finished"; error: SentError | undefined; state: State | undefined };

export function packError(error: unknown): SentError | undefined {
  if (error === undefined) return undefined;
  const { status, task } =
    error instanceof TickworkError ? (error as FirmwareFault) : ({} as SentError);
  return { message: messageOf(error), status, task };
}

export function unpackError(sent: SentError | undefined): Error | undefined {
  if (sent === undefined) return undefined;
  const { message, status, task } = sent;
  if (status === undefined) return new Error(message);
  if (task === undefined) return new TickworkError(status, message);
  return Object.assign(new FirmwareFault(status, message, task), { message });
}

/** Unlike a snapshot, this leaves no mark in a recording. */
export function readState(core: Core, generation: number): State {
  const memory = core.bytes.slice(0, core.exports.tickwork_memory_used());
  const globals = core.bytes.slice(0, core.exports.tickwork_save_globals());
  core.bytes.set(memory.subarray(0, globals.length));
  return { generation, globals, memory };
}

export function writeState(core: Core, { globals, memory }: State): void {
  core.bytes.set(globals);
  core.exports.tickwork_load_globals();
  core.bytes.set(memory);
}
