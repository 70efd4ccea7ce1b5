import type { Status } from "../../generated/base.js";

/** A task, as a `TraceEvent` names it. */
export interface TracedTask {
  /** Tells apart tasks of the same name. */
  id: number;
  name: string;
}

/** One step of a schedule. Waits, transfers and marks belong to the task that is running. */
export type TraceEvent = { timeUs: number } & (
  | { kind: "run"; task: TracedTask | null }
  | { kind: "wait"; object: string }
  | { kind: "wake"; task: TracedTask }
  | { kind: "interrupt"; source: string; value: number }
  | { kind: "transferBegin"; device: string; byteCount: number }
  | { kind: "transferEnd"; device: string; status: Status }
  | { kind: "mark"; label: string; value: number }
);
