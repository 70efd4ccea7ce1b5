import { TaskState } from "../generated/kernel.js";
import type { Core } from "./core.js";

export interface TaskInfo {
  name: string;
  state: "running" | "ready" | "waiting" | "suspended" | "ended";
  /** What it is waiting for, such as `mutex "bus"`. */
  waitsFor: string | null;
  /** The priority at which it runs, inheritance included. */
  priority: number;
  basePriority: number;
  /** Its part of all the time since the start, from 0 to 1. */
  processorShare: number;
  stackBytes: number;
  /** The most of its stack that it has needed. */
  stackUsedBytes: number;
  /** The longest time from the end of a delay to running again. */
  worstLatenessUs: number;
  /** How often `delayUntil` was called after its time had passed. */
  missedDeadlines: number;
}

const STATE_NAMES = {
  [TaskState.Ready]: "ready",
  [TaskState.Waiting]: "waiting",
  [TaskState.Suspended]: "suspended",
  [TaskState.Ended]: "ended",
} as const;

export function describeObject(core: Core, address: number): string {
  const kind = core.textAt(address + core.layouts.kernelObject.kind);
  const name = core.textAt(address + core.layouts.kernelObject.name);
  return name === "" ? kind : `${kind} "${name}"`;
}

/** The address of each of the core's tasks, in the order in which they were made. */
export function taskAddresses(core: Core): number[] {
  const addresses = [];
  let task = core.exports.tickwork_first_task();
  for (; task !== 0; task = core.uint32(task + core.layouts.task.nextTask)) addresses.push(task);
  return addresses;
}

export function readTask(core: Core, task: number, elapsedUs: number): TaskInfo {
  const layout = core.layouts.task;
  const word = (offset: number) => core.uint32(task + offset);
  const state: TaskState = word(layout.currentState);
  const isRunning = state === TaskState.Ready && core.exports.tickwork_running_task() === task;
  const line = word(layout.line);
  return {
    name: core.textAt(task + layout.name),
    state: isRunning ? "running" : STATE_NAMES[state],
    waitsFor:
      state === TaskState.Waiting
        ? describeObject(core, core.uint32(line + core.layouts.waitLine.object))
        : null,
    priority: word(layout.effectivePriority),
    basePriority: word(layout.basePriority),
    processorShare: elapsedUs > 0 ? core.int64(task + layout.runUs) / elapsedUs : 0,
    stackBytes: word(layout.stackEnd) - word(layout.stackStart),
    stackUsedBytes: word(layout.stackUsedBytes),
    worstLatenessUs: core.int64(task + layout.worstLatenessUs),
    missedDeadlines: word(layout.missedDeadlines),
  };
}
