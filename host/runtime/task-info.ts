import type { TaskPlace } from "../errors.js";
import { TaskState } from "../generated/kernel.js";
import type { Core } from "./core.js";

/** One task's figures, from `Firmware.tasks`. */
export interface TaskInfo extends TaskPlace {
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
  /** Its longest wait for a mutex or a semaphore, which may be the one that it is in. */
  longestWait: { durationUs: number; object: string } | null;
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

const describeLine = (core: Core, line: number) =>
  describeObject(core, core.uint32(line + core.layouts.waitLine.object));

export function readTaskPlace(core: Core, task: number): TaskPlace {
  const layout = core.layouts.task;
  const state: TaskState = core.uint32(task + layout.currentState);
  const isRunning = state === TaskState.Ready && core.exports.tickwork_running_task() === task;
  return {
    name: core.textAt(task + layout.name),
    state: isRunning ? "running" : STATE_NAMES[state],
    waitsFor:
      state === TaskState.Waiting ? describeLine(core, core.uint32(task + layout.line)) : null,
    frames: state === TaskState.Ended ? [] : core.framesOf(task),
  };
}

/** A stand-in that no host task has used has no name, and is left out. */
export function taskPlaces(core: Core): TaskPlace[] {
  return taskAddresses(core)
    .map((task) => readTaskPlace(core, task))
    .filter(({ name }) => name !== "");
}

function longestWaitOf(
  core: Core,
  task: number,
  waitsFor: string | null,
  nowUs: number,
): TaskInfo["longestWait"] {
  const { lockWaitSinceUs, longestLockWaitUs, longestLockLine } = core.layouts.task;
  if (!lockWaitSinceUs || !longestLockWaitUs || !longestLockLine) return null;
  const [durationUs, line] = [
    core.int64(task + longestLockWaitUs),
    core.uint32(task + longestLockLine),
  ];
  const waitedUs = nowUs - core.int64(task + lockWaitSinceUs);
  if (waitsFor !== null && /^(mutex|semaphore)\b/.test(waitsFor) && waitedUs > durationUs)
    return { durationUs: waitedUs, object: waitsFor };
  return line === 0 ? null : { durationUs, object: describeLine(core, line) };
}

export function readTask(core: Core, task: number, nowUs: number, elapsedUs: number): TaskInfo {
  const layout = core.layouts.task;
  const word = (offset: number) => core.uint32(task + offset);
  const place = readTaskPlace(core, task);
  return {
    ...place,
    priority: word(layout.effectivePriority),
    basePriority: word(layout.basePriority),
    processorShare: elapsedUs > 0 ? core.int64(task + layout.runUs) / elapsedUs : 0,
    stackBytes: word(layout.stackEnd) - word(layout.stackStart),
    stackUsedBytes: word(layout.stackUsedBytes),
    worstLatenessUs: core.int64(task + layout.worstLatenessUs),
    missedDeadlines: word(layout.missedDeadlines),
    longestWait: longestWaitOf(core, task, place.waitsFor, nowUs),
  };
}
