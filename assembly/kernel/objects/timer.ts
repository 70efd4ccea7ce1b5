// Software timers. Their callbacks run one after another in a task of their own, so they may use
// any kernel call, though one that waits holds up the rest. No call on a timer ever waits or fails.

import { requireThat } from "../../base/fault";
import { Overflow, Ring } from "../../base/ring";
import { Status } from "../../base/status";
import { FOREVER, later } from "../duration";
import { KernelObject } from "../kernel-object";
import { countIteration } from "../preemption";
import { now } from "../processor";
import { addReasonsToRun } from "../scheduler";
import { spawn, Task } from "../task";
import { HIGHEST_PRIORITY } from "../task-record";
import { addOne, reschedule, waitUntil } from "../wait";
import { WaitLine } from "../wait-line";

let service: Task | null = null;
let changes: WaitLine | null = null;
/** The active jobs: by due time, then in the order started. */
let firstJob: TimerJob | null = null;
let starts: u64 = 0;

function serve(): void {
  const line = changes!;
  while (true) {
    const job = firstJob;
    if (job && job.dueUs <= now()) {
      addReasonsToRun(1);
      job.run();
      addReasonsToRun(-1);
      // Callbacks can keep this loop going for ever, so it is preempted like firmware's own.
      countIteration();
    } else {
      line.level = 0;
      waitUntil(line, 1, job ? job.dueUs : FOREVER);
    }
  }
}

/** The task that runs the callbacks. It has the highest priority unless that is changed. */
export function timerTask(): Task {
  if (!service) {
    changes = new WaitLine(new KernelObject("timer"));
    service = spawn("timers", HIGHEST_PRIORITY, serve).inBackground();
  }
  return service!;
}

abstract class TimerJob extends KernelObject {
  dueUs: i64 = 0;
  /** @internal */
  next: TimerJob | null = null;
  /** @internal */
  order: u64 = 0;
  private listed: bool = false;

  constructor() {
    super("timer");
    timerTask();
  }

  /** @internal */
  abstract run(): void;

  get isActive(): bool {
    return this.listed;
  }

  protected begin(dueUs: i64): void {
    this.order = starts++;
    this.schedule(dueUs);
    const line = changes!;
    if (firstJob == this && line.level == 0) addOne(line);
    reschedule();
  }

  protected schedule(dueUs: i64): void {
    this.unlist();
    let before: TimerJob | null = null;
    let after = firstJob;
    while (after && (after.dueUs < dueUs || (after.dueUs == dueUs && after.order < this.order))) {
      before = after;
      after = after.next;
    }
    this.dueUs = dueUs;
    this.next = after;
    if (before) before.next = this;
    else firstJob = this;
    this.listed = true;
    addReasonsToRun(1);
  }

  protected unlist(): void {
    if (!this.listed) return;
    this.listed = false;
    addReasonsToRun(-1);
    if (firstJob == this) firstJob = this.next;
    else this.predecessor().next = this.next;
  }

  private predecessor(): TimerJob {
    let job = firstJob!;
    while (job.next != this) job = job.next!;
    return job;
  }
}

/**
 * A software timer, which is made inactive. While it is active, it keeps the firmware running.
 * Callbacks run one after another in `timerTask()`, so one that waits holds up the rest. For a
 * handler that runs as an interrupt, use a `TimerInterrupt`.
 *
 * @example
 * ```ts
 * const heartbeat = new Timer(seconds(1), (): void => print("alive"), true);
 * heartbeat.start();
 * ```
 */
@final
export class Timer extends TimerJob {
  private intervalUs: i64 = 0;

  /** One that `repeats` reloads from its due time, and replays any periods that it has missed. */
  constructor(
    periodUs: i64,
    private callback: (timer: Timer) => void,
    readonly repeats: bool = false,
  ) {
    super();
    this.setInterval(periodUs);
  }

  get periodUs(): i64 {
    return this.intervalUs;
  }

  /** Starts it from now, whether or not it is active. */
  start(): void {
    this.begin(later(now(), this.intervalUs));
  }

  stop(): void {
    this.unlist();
  }

  /** Sets the period, and starts it from now. */
  changePeriod(periodUs: i64): void {
    this.setInterval(periodUs);
    this.start();
  }

  run(): void {
    if (this.repeats) this.schedule(later(this.dueUs, this.intervalUs));
    else this.unlist();
    this.callback(this);
  }

  private setInterval(periodUs: i64): void {
    requireThat(periodUs > 0, "a timer's period must be above 0");
    this.intervalUs = periodUs;
  }
}

/** Moves work out of an interrupt handler: each `post` is one call in the timer task. */
@final
export class DeferredCall extends TimerJob {
  private posted: Ring;

  constructor(
    private callback: (argument: u32) => void,
    capacity: i32 = 8,
  ) {
    super();
    this.posted = new Ring(<i32>sizeof<u32>(), capacity, Overflow.RefuseNewest);
  }

  /** How many posts were refused. */
  get dropped(): u64 {
    return this.posted.dropped;
  }

  /** Returns `Full` if `capacity` calls are waiting already. */
  post(argument: u32 = 0): Status {
    const slot = this.posted.claimAddress();
    if (slot == 0) return Status.Full;
    store<u32>(slot, argument);
    if (!this.isActive) this.begin(now());
    return Status.Ok;
  }

  run(): void {
    const argument = load<u32>(this.posted.addressAt(0));
    this.posted.skip(1);
    if (this.posted.length == 0) this.unlist();
    this.callback(argument);
  }
}
