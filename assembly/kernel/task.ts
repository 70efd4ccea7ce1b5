import { reserveBytes } from "../base/bytes";
import { requireThat } from "../base/fault";
import { Status } from "../base/status";
import { switchOut } from "./context";
import { refreshPriority } from "./priority";
import { current, inInterrupt, now } from "./processor";
import { addReady, removeReady } from "./ready";
import { addReasonsToRun, requireMayStop, retire, started } from "./scheduler";
import { HIGHEST_PRIORITY, TaskRecord, TaskState } from "./task-record";
import { endWait, isUndecided, leaveLine, rejoinLine, reschedule, TaskTimeout, wake } from "./wait";

export const DEFAULT_STACK_BYTES = isDefined(TICKWORK_STACK_BYTES) ? TICKWORK_STACK_BYTES : 4096;
const SMALLEST_STACK_BYTES = 64;

/** The first task made. Each task's `next` leads to the rest. */
export let firstTask: Task | null = null;
let lastTask: Task | null = null;
let firstTaskMadeUs: i64 = 0;

function requirePriority(priority: i32): void {
  requireThat(<u32>priority <= <u32>HIGHEST_PRIORITY, "a priority must be from 0 to 31");
}

/**
 * A function with its own stack and a priority, made by `spawn`. The most urgent ready task runs,
 * and tasks of equal priority share the processor in slices of 1 ms. For a short callback at a set
 * time, a `Timer` needs no stack of its own.
 *
 * @example
 * ```ts
 * const blinker = spawn("blinker", 1, (): void => {
 *   for (let next = now(); ; ) {
 *     delayUntil((next += ms(500)));
 *     print("tick");
 *   }
 * });
 * blinker.setPriority(2);
 * ```
 */
export class Task extends TaskRecord {
  /** @internal */
  constructor(name: string, priority: i32, body: () => void, stackBytes: i32) {
    super();
    requirePriority(priority);
    requireThat(stackBytes >= SMALLEST_STACK_BYTES, "a stack needs at least 64 bytes");
    this.name = name;
    this.basePriority = this.effectivePriority = priority;
    this.bodyIndex = body.index;
    this.stackStart = this.parkedEnd = reserveBytes(stackBytes);
    this.stackEnd = this.stackStart + stackBytes;
    this.timeout = new TaskTimeout(this);
    const last = lastTask;
    if (last) {
      last.nextTask = this;
    } else {
      firstTask = this;
      firstTaskMadeUs = now();
    }
    lastTask = this;
    addReasonsToRun(1);
    addReady(this);
  }

  get state(): TaskState {
    return this.currentState;
  }

  /** The priority at which it runs, inheritance included. */
  get priority(): i32 {
    return this.effectivePriority;
  }

  /** The size of its stack. */
  get stackBytes(): i32 {
    return <i32>(this.stackEnd - this.stackStart);
  }

  /** Its part of all the time since start-up, from 0 to 1. */
  get processorShare(): f64 {
    const elapsedUs = now() - firstTaskMadeUs;
    return elapsedUs > 0 ? <f64>this.runUs / <f64>elapsedUs : 0;
  }

  /** The task made after this one. */
  get next(): Task | null {
    return changetype<Task | null>(this.nextTask);
  }

  /** Lets the firmware end while this task is waiting, as suits drivers and services. */
  inBackground(): Task {
    if (!this.background && this.currentState != TaskState.Ended) addReasonsToRun(-1);
    this.background = true;
    return this;
  }

  /**
   * Sets the base priority at once, for a task that waits as well. Unless it is the running task,
   * it goes behind the others of its new priority.
   */
  setPriority(priority: i32): void {
    requirePriority(priority);
    this.basePriority = priority;
    refreshPriority(this);
    reschedule();
  }

  /** Stops it until `resume`. A wait keeps its deadline and goes on afterwards. Does not nest. */
  suspend(): void {
    const state = this.currentState;
    if (state == TaskState.Ended || state == TaskState.Suspended) return;
    requireMayStop(this);
    if (state == TaskState.Ready) removeReady(this);
    this.currentState = TaskState.Suspended;
    leaveLine(this);
    this.leaveProcessor();
  }

  /** Undoes `suspend`. Does nothing to a task that is not suspended. */
  resume(): void {
    if (this.currentState != TaskState.Suspended) return;
    this.currentState = TaskState.Waiting;
    const line = this.line;
    if (!line || !isUndecided(this)) wake(this);
    else if (line.closed) endWait(this, Status.Closed);
    else if (line.ordered) rejoinLine(this, line);
    reschedule();
  }

  /** Ends its wait with `Aborted`. Returns false if it is not waiting. */
  abortWait(): bool {
    if (this.currentState != TaskState.Waiting) return false;
    endWait(this, Status.Aborted);
    reschedule();
    return true;
  }

  /** Ends it for good. Its mutexes are freed, and a wake-up that it had not used passes on. */
  delete(): void {
    if (this.currentState == TaskState.Ended) return;
    retire(this);
    this.leaveProcessor();
  }

  private leaveProcessor(): void {
    if (this == current && !inInterrupt) switchOut();
    else reschedule();
  }
}

/**
 * Makes a task, at start-up. It first runs when start-up has ended, and ends when `body` returns.
 * Priorities go from 0 to 31, and a larger one is more urgent. The default stack is 4096 bytes.
 */
export function spawn(
  name: string,
  priority: i32,
  body: () => void,
  stackBytes: i32 = DEFAULT_STACK_BYTES,
): Task {
  return new Task(name, priority, body, stackBytes);
}

/** Stands in for an argument that is not one word. */
class BoundCall<T> {
  constructor(
    readonly body: (argument: T) => void,
    readonly argument: T,
  ) {}
}

/** As `spawn`, with an argument for the body, since functions cannot capture local variables. */
export function spawnWith<T>(
  name: string,
  priority: i32,
  argument: T,
  body: (argument: T) => void,
  stackBytes: i32 = DEFAULT_STACK_BYTES,
): Task {
  const task = new Task(name, priority, changetype<() => void>(body), stackBytes);
  task.takesArgument = true;
  if (isReference<T>()) {
    task.argument = changetype<usize>(argument);
  } else if (sizeof<T>() <= sizeof<usize>() && !isFloat<T>()) {
    task.argument = <usize>argument;
  } else {
    const run = (call: BoundCall<T>): void => call.body(call.argument);
    task.bodyIndex = run.index;
    task.argument = changetype<usize>(new BoundCall<T>(body, argument));
  }
  return task;
}

/** The calling task. */
export function currentTask(): Task {
  requireThat(started && !inInterrupt, "this call needs a task, not start-up or a handler");
  return changetype<Task>(current);
}
