// Blocking and waking, on which every kernel object is built. Waking a task reserves nothing for
// it: it tries again when it runs, and what counts is the state at that moment.

import { requireThat } from "../base/fault";
import { Status } from "../base/status";
import { switchOut } from "./context";
import { Deadline } from "./deadlines";
import { FOREVER, later } from "./duration";
import { barriers, now, seenUs, self } from "./processor";
import { isOutranked, linkReady, unlinkReady } from "./ready";
import { TaskRecord, TaskState, UNDECIDED } from "./task-record";
import { trace, TraceKind, tracing } from "./trace";
import { WaitLine } from "./wait-line";

/** A level that is never reached, for waits that only `endWait` can end. */
export const NEVER_ENOUGH: i32 = i32.MAX_VALUE;

export class TaskTimeout extends Deadline {
  constructor(private task: TaskRecord) {
    super();
  }

  expire(): void {
    endWait(this.task, Status.Timeout);
  }
}


@inline
export function timeoutOf(task: TaskRecord): Deadline {
  return changetype<Deadline>(task.timeout);
}


@inline
export function requireMayBlock(): void {
  requireThat(barriers == 0, "only a task may wait, and not in a critical section");
}

/** Lets a more urgent task run now, if there is one. Every call that can wake a task ends so. */
@inline
export function reschedule(): void {
  if (barriers == 0 && isOutranked(self())) switchOut();
}

/** Makes a waiting task ready. A suspended one stays as it is. */
export function wake(task: TaskRecord): void {
  wakeInPlace(task);
}


@inline
function wakeInPlace(task: TaskRecord): void {
  if (task.currentState != TaskState.Waiting) return;
  task.currentState = TaskState.Ready;
  linkReady(task);
  trace(TraceKind.Wake, task);
}

/** Wakes as many waiters as the level can serve, from the front of the line. */
export function wakeWaiters(line: WaitLine): void {
  const level = line.level;
  let left = level;
  let task = line.first;
  while (task && left > 0) {
    if (task.wantedLevel <= level) {
      wakeInPlace(task);
      left--;
    }
    task = task.nextInLine;
  }
}

/** For a task whose wait goes on after a suspension. */
export function rejoinLine(task: TaskRecord, line: WaitLine): void {
  line.join(task);
  wakeWaiters(line);
  line.waitersChanged();
}

/** Takes a task out of its line. If it had been woken, the next one is woken in its place. */
export function leaveLine(task: TaskRecord): void {
  if (!task.inLine) return;
  const line = changetype<WaitLine>(task.line);
  line.leave(task);
  wakeWaiters(line);
  line.waitersChanged();
}

/** Ends a task's wait with `outcome`. */
export function endWait(task: TaskRecord, outcome: Status): void {
  task.outcome = outcome;
  timeoutOf(task).disarm();
  wake(task);
  leaveLine(task);
}

/** Whether a task is inside a blocking call whose outcome is still open. */
@inline
export function isUndecided(task: TaskRecord): bool {
  return task.outcome == UNDECIDED;
}

function traceWait(task: TaskRecord, line: WaitLine): void {
  const leftUs = timeoutOf(task).leftUs(now());
  trace(TraceKind.Wait, line.object, leftUs);
}


@inline
function block(task: TaskRecord, line: WaitLine): void {
  task.currentState = TaskState.Waiting;
  unlinkReady(task);
  if (tracing) traceWait(task, line);
}

/**
 * Blocks the calling task and returns `UNDECIDED`, unless the wait is over before it has begun.
 * `limitUs` is a time if `isAbsolute`, and otherwise a duration.
 */
function beginWait(line: WaitLine, wantedLevel: i32, limitUs: i64, isAbsolute: bool): Status {
  if (line.closed) return Status.Closed;
  if (limitUs <= 0 && !isAbsolute) return Status.Timeout;
  requireMayBlock();
  const task = self();
  if (limitUs != FOREVER) {
    const deadlineUs = isAbsolute ? limitUs : later(now(), limitUs);
    if (deadlineUs != FOREVER) timeoutOf(task).arm(deadlineUs);
  }
  task.line = line;
  task.wantedLevel = wantedLevel;
  task.outcome = UNDECIDED;
  block(task, line);
  if (line.ordered) {
    line.join(task);
    line.waitersChanged();
  }
  return UNDECIDED;
}

/**
 * For the scheduler, when a woken task is next to run. Returns false if it has to go on
 * waiting, which it then does without the cost of a switch.
 */
@inline
export function finishWait(task: TaskRecord, line: WaitLine): bool {
  const outcome = task.outcome;
  if (line.level >= task.wantedLevel && (outcome == UNDECIDED || outcome == Status.Timeout)) {
    task.outcome = Status.Ok;
    if (timeoutOf(task).isArmed) timeoutOf(task).disarm();
    if (task.inLine) line.leave(task);
  } else if (outcome == UNDECIDED) {
    block(task, line);
    return false;
  }
  task.line = null;
  return true;
}


@inline
function outcomeOf(begun: Status): Status {
  if (begun != UNDECIDED) return begun;
  switchOut();
  return self().outcome;
}

/** Waits until the line's level reaches `wantedLevel`, or until the time `deadlineUs`. */
@inline
export function waitUntil(line: WaitLine, wantedLevel: i32, deadlineUs: i64): Status {
  return outcomeOf(beginWait(line, wantedLevel, deadlineUs, true));
}

/** As `waitUntil`, but for a duration, and at once if there is enough already. */
@inline
export function waitFor(line: WaitLine, wantedLevel: i32, timeoutUs: i64): Status {
  if (line.level >= wantedLevel) return Status.Ok;
  return outcomeOf(beginWait(line, wantedLevel, timeoutUs, false));
}

/** As `waitFor` one, where there is none now. The task's longest wait is kept for reports. */
export function waitForLock(line: WaitLine, timeoutUs: i64): Status {
  // Under WASI no host could read it.
  if (isDefined(TICKWORK_WASI)) return waitFor(line, 1, timeoutUs);
  const begun = beginWait(line, 1, timeoutUs, false);
  if (begun != UNDECIDED) return begun;
  self().lockWaitSinceUs = seenUs;
  switchOut();
  const task = self();
  const waitedUs = seenUs - task.lockWaitSinceUs;
  if (waitedUs > task.longestLockWaitUs) {
    task.longestLockWaitUs = waitedUs;
    task.longestLockLine = line;
  }
  return task.outcome;
}

/** Sets a line's level to one more, and wakes the first waiter. The caller reschedules. */
@inline
export function addOne(line: WaitLine): void {
  line.level++;
  if (line.first) wakeWaiters(line);
}

/**
 * As `beginWait` for one item with no time limit, on a line that does not watch its waiters. Its
 * usual path makes no call, so the engine keeps everything in registers. It must not be inlined:
 * in firmware's code the loop of `join` would get a countdown, and could be preempted halfway.
 */
function beginPlainWait(line: WaitLine): Status {
  if (tracing || line.closed || barriers != 0) return beginWait(line, 1, FOREVER, false);
  const task = self();
  task.line = line;
  task.wantedLevel = 1;
  task.outcome = UNDECIDED;
  task.currentState = TaskState.Waiting;
  unlinkReady(task);
  line.join(task);
  return UNDECIDED;
}

/** `waitFor` one item of a queue. */
@inline
export function waitForItem(line: WaitLine, timeoutUs: i64): Status {
  if (line.level > 0) return Status.Ok;
  return outcomeOf(
    timeoutUs == FOREVER ? beginPlainWait(line) : beginWait(line, 1, timeoutUs, false),
  );
}

/** A larger and quicker `addOne`, for a line whose waiters want one item each. */
@inline
export function addItem(line: WaitLine): void {
  const first = line.first;
  const level = ++line.level;
  if (!first) return;
  if (level > 1 || tracing) {
    wakeWaiters(line);
  } else if (first.currentState == TaskState.Waiting) {
    first.currentState = TaskState.Ready;
    linkReady(first);
  }
}
