// Runs the most urgent task until there is none, or until the port needs the processor back.
// A port calls `advanceTime`, serves its interrupts, calls `runTasks`, and sleeps until `wakeUs`.

import { sealArena } from "../base/arena";
import { requireThat } from "../base/fault";
import { Status } from "../base/status";
import { switchOut } from "./context";
import { expireDeadlines, nextDeadlineUs, sortDeadlines } from "./deadlines";
import {
  addBarriers,
  barriers,
  chargeSharedTime,
  current,
  inInterrupt,
  isVirtualTime,
  noteUntimedSwitch,
  now,
  observe,
  seenUs,
  self,
  setCurrent,
} from "./processor";
import { headAt, mostUrgent, removeReady, rotate } from "./ready";
import { runUntilSwitch } from "./stack";
import { TaskRecord, TaskState } from "./task-record";
import { trace, TraceKind, tracing } from "./trace";
import { finishWait, leaveLine, timeoutOf } from "./wait";

/**
 * Why `runTasks` returned.
 * @shared
 */
export enum Pause {
  None,
  /** No task is ready. */
  Idle,
  /** No task is ready, and none is left that keeps the firmware running. */
  Ended,
  /** A task is computing. In virtual time, it is doing so until the wake time. */
  Busy,
  /** A host task is next to run. */
  HostTask,
}

/** The time slice: how long a task runs before another of the same priority. */
export const SLICE_US: i64 = 1000;

/**
 * In real time a clock reading costs more than a switch. So only the first few switches of each
 * run are timed, and processor time among rapidly switching tasks is sampled.
 */
const TIMED_SWITCHES_PER_RUN = 16;

/** When `runTasks` should next be called, unless an interrupt comes first. */
export let wakeUs: i64 = 0;
/** When the port wants the processor back, in real time. */
export let portDueUs: i64 = 0;
/** Until then, the task that an interrupt found running goes on, whatever the interrupt woke. */
export let keepUntilUs: i64 = i64.MIN_VALUE;
export let started = false;

let pause = Pause.None;
let timedSwitches = 0;
/** Foreground tasks that have not ended, and anything else that keeps the firmware running. */
let reasonsToRun = 0;

export function addReasonsToRun(count: i32): void {
  reasonsToRun += count;
}

export function keepCurrentUntil(timeUs: i64): void {
  keepUntilUs = timeUs;
}

/** Ends start-up. */
export function startScheduler(): void {
  requireThat(barriers == 1, "start-up ended inside a critical section");
  sealArena();
  started = true;
  addBarriers(-1);
}

/** The timer tick: wakes whatever is due by `timeUs`. */
export function advanceTime(timeUs: i64): void {
  observe(timeUs);
  expireDeadlines(timeUs);
}

/** Returns from `runTasks`. The calling task goes on in a later run. */
@inline
export function pauseForPort(reason: Pause, untilUs: i64): void {
  pause = reason;
  wakeUs = untilUs;
  switchOut();
}

/** Sends the running task behind its equals if its slice is used up. */
export function shareSlice(task: TaskRecord): bool {
  if (task.sliceUs < SLICE_US || headAt(task.effectivePriority) != task) return false;
  task.sliceUs %= SLICE_US;
  return rotate(task);
}

export function requireMayStop(task: TaskRecord): void {
  const isLocked = barriers > <i32>inInterrupt;
  requireThat(task != current || !isLocked, "a task stopped inside a critical section");
}

/** Takes a task off every list that it is on, and frees the mutexes that it holds. */
export function retire(task: TaskRecord): void {
  requireMayStop(task);
  if (task.currentState == TaskState.Ready) removeReady(task);
  task.currentState = TaskState.Ended;
  task.outcome = Status.Aborted;
  timeoutOf(task).disarm();
  leaveLine(task);
  task.line = null;
  for (let line = task.firstHeld; line; line = task.firstHeld) line.abandon();
  if (!task.background) reasonsToRun--;
}

function switchTimed(task: TaskRecord | null): void {
  if (task == current) return;
  if (!tracing) timedSwitches--;
  now();
  if (!task) chargeSharedTime();
  trace(TraceKind.Run, task);
}

function firstToRun(): TaskRecord | null {
  const task = current;
  if (task && task.currentState == TaskState.Ready) {
    if (barriers > 0 || seenUs < keepUntilUs) return task;
    shareSlice(task);
  }
  keepUntilUs = i64.MIN_VALUE;
  return mostUrgent();
}

/** In real time, a task that computes gives the processor back soon after `dueUs`. */
export function runTasks(dueUs: i64): Pause {
  portDueUs = dueUs;
  pause = Pause.None;
  timedSwitches = tracing || !isVirtualTime ? TIMED_SWITCHES_PER_RUN : 0;
  for (let task = firstToRun(); ; task = mostUrgent()) {
    if (timedSwitches > 0 || !task) switchTimed(task);
    else noteUntimedSwitch();
    setCurrent(task);
    if (!task) break;
    const line = task.line;
    if (line && !finishWait(task, line)) continue;
    if (runUntilSwitch(task)) {
      if (pause != Pause.None) return pause;
    } else {
      retire(self());
    }
    keepUntilUs = i64.MIN_VALUE;
  }
  sortDeadlines();
  wakeUs = nextDeadlineUs;
  return reasonsToRun > 0 ? Pause.Idle : Pause.Ended;
}
