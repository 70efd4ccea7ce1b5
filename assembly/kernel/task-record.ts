import { Status } from "../base/status";
import { Deadline } from "./deadlines";
import { WaitLine } from "./wait-line";

/**
 * Whether a task can run and, if not, why.
 * @shared
 */
export enum TaskState {
  /** Running, or able to. */
  Ready,
  Waiting,
  Suspended,
  Ended,
}

/**
 * Priorities run from 0 to this. A larger number is more urgent.
 * @shared
 */
export const HIGHEST_PRIORITY: i32 = 31;

/** The outcome of a wait that has not been decided yet. */
export const UNDECIDED = <Status>-1;

/**
 * The kernel's data about one task. The host reads it in place.
 * @shared
 * @internal All but `name`, `basePriority`, `stackUsedBytes`, `worstLatenessUs`, `missedDeadlines`.
 */
export class TaskRecord {
  /** Where its saved frames begin, or 0 before it first runs. They reach up to `stackEnd`. */
  stackSaved: usize = 0;
  stackEnd: usize = 0;
  stackStart: usize = 0;
  /** The most of its stack that the task has needed at any switch. */
  stackUsedBytes: i32 = 0;
  bodyIndex: u32 = 0;
  name: string = "";
  currentState: TaskState = TaskState.Ready;
  takesArgument: bool = false;
  /** A background task does not keep the firmware running. */
  background: bool = false;
  /** Whether it is queued in `line`. */
  inLine: bool = false;
  /** Its priority without inheritance. */
  basePriority: i32 = 0;
  /** The base priority, or what it inherits through a mutex if that is greater. */
  effectivePriority: i32 = 0;

  nextTask: TaskRecord | null = null;
  nextReady: TaskRecord | null = null;
  previousReady: TaskRecord | null = null;
  nextInLine: TaskRecord | null = null;
  previousInLine: TaskRecord | null = null;

  /** What it is waiting for, from the start of a blocking call until that call returns. */
  line: WaitLine | null = null;
  wantedLevel: i32 = 0;
  /** Two words that the object waited on may use as it likes. */
  waitDetail: u32 = 0;
  waitValue: u32 = 0;
  outcome: Status = Status.Ok;
  timeout: Deadline | null = null;
  /** The lines of the mutexes that it holds. */
  firstHeld: WaitLine | null = null;

  /** How often `delayUntil` was called after its time had passed. */
  missedDeadlines: u32 = 0;
  /** For a body that takes one. */
  argument: usize = 0;
  /** Processor time used. */
  runUs: i64 = 0;
  sliceUs: i64 = 0;
  /** The longest time from the end of a delay to running again. */
  worstLatenessUs: i64 = 0;

  /** The function at which it is resumed, or 0 for its body. */
  anchor: i32 = 0;
  /** The frames outside the anchor lie from `stackStart` up to here. */
  parkedEnd: usize = 0;

  /** When its last wait for a mutex or a semaphore began. */
  lockWaitSinceUs: i64 = 0;
  /** The longest such wait that has ended, and what it was for. */
  longestLockWaitUs: i64 = 0;
  longestLockLine: WaitLine | null = null;
}
