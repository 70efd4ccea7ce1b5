// Made from assembly/kernel by `npm run generate`.

/** Byte offsets in the core's `KernelObject`. */
export const KERNEL_OBJECT_LAYOUT = {
  kind: 0,
  name: 4,
  SIZE_BYTES: 8,
} as const;

/** Why `runTasks` returned. */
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

/** Whether a task can run and, if not, why. */
export enum TaskState {
  /** Running, or able to. */
  Ready,
  Waiting,
  Suspended,
  Ended,
}

/** Priorities run from 0 to this. A larger number is more urgent. */
export const HIGHEST_PRIORITY = 31;

/** Byte offsets in the core's `TaskRecord`. */
export const TASK_RECORD_LAYOUT = {
  stackSaved: 0,
  stackEnd: 4,
  stackStart: 8,
  stackUsedBytes: 12,
  bodyIndex: 16,
  name: 20,
  currentState: 24,
  takesArgument: 28,
  background: 29,
  inLine: 30,
  basePriority: 32,
  effectivePriority: 36,
  nextTask: 40,
  nextReady: 44,
  previousReady: 48,
  nextInLine: 52,
  previousInLine: 56,
  line: 60,
  wantedLevel: 64,
  waitDetail: 68,
  waitValue: 72,
  outcome: 76,
  timeout: 80,
  firstHeld: 84,
  missedDeadlines: 88,
  argument: 92,
  runUs: 96,
  sliceUs: 104,
  worstLatenessUs: 112,
  anchor: 120,
  parkedEnd: 124,
  lockWaitSinceUs: 128,
  longestLockWaitUs: 136,
  longestLockLine: 144,
  SIZE_BYTES: 148,
} as const;

/** The events of a trace, and what each has as its subject and value. */
export enum TraceKind {
  /** A task, or 0 for none, gets the processor. */
  Run,
  /** The running task begins to wait. The subject is a `KernelObject`, and the value its timeout or 0. */
  Wait,
  /** A task becomes ready. */
  Wake,
  /** An interrupt, a `KernelObject`, is served. */
  Interrupt,
  /** The running task starts a transfer of `value` bytes on the bus that the subject names. */
  TransferBegin,
  /** That transfer ends with the status `value`. */
  TransferEnd,
  /** Firmware marks this moment with a string and a number. */
  Mark,
  /** A watchdog is fed, with `value` microseconds to spare. */
  Feed,
}

/** Byte offsets in the core's `WaitLine`. */
export const WAIT_LINE_LAYOUT = {
  object: 0,
  level: 4,
  first: 8,
  last: 12,
  holder: 16,
  nextHeld: 20,
  ordered: 24,
  closed: 25,
  SIZE_BYTES: 26,
} as const;
