// A mutex guards data. Its holder inherits the priority of whoever waits for it.

import { checkList, fault } from "../../base/fault";
import { Status } from "../../base/status";
import { checkForCycle, reportText } from "../deadlock";
import { FOREVER, later } from "../duration";
import { KernelObject } from "../kernel-object";
import { refreshPriority } from "../priority";
import { seenUs } from "../processor";
import { currentTask, Task } from "../task";
import { TaskRecord } from "../task-record";
import { addOne, reschedule, waitForLock } from "../wait";
import { WaitLine } from "../wait-line";

class MutexLine extends WaitLine {
  wasAbandoned: bool = false;

  waitersChanged(): void {
    refreshPriority(this.holder);
  }

  abandon(): void {
    this.release();
    this.wasAbandoned = true;
  }

  acquire(task: TaskRecord): void {
    checkList(!this.holder);
    this.level = 0;
    this.holder = task;
    this.nextHeld = task.firstHeld;
    task.firstHeld = this;
    if (this.first) refreshPriority(task);
  }

  release(): void {
    const task = changetype<TaskRecord>(this.holder);
    let before = changetype<WaitLine>(task.firstHeld);
    if (before == this) {
      task.firstHeld = this.nextHeld;
    } else {
      while (before.nextHeld != this) {
        checkList(before.nextHeld != null);
        before = changetype<WaitLine>(before.nextHeld);
      }
      before.nextHeld = this.nextHeld;
    }
    this.holder = null;
    this.wasAbandoned = false;
    addOne(this);
    if (this.first) refreshPriority(task);
  }
}

/**
 * A lock for data or a device that tasks share. Its holder inherits the priority of any more urgent
 * task that waits for it, through chains of any length. Handlers cannot use one. To signal between
 * tasks, use a `Semaphore`.
 *
 * @example
 * ```ts
 * const lock = new Mutex();
 * let total = 0;
 * spawn("counter", 1, (): void => {
 *   lock.lock();
 *   total++;
 *   lock.unlock();
 * });
 * ```
 */
export class Mutex extends KernelObject {
  protected line: MutexLine = changetype<MutexLine>(0);

  /** `name` is for reports. A mutex held in a top-level constant is named after it. */
  constructor(name: string = "") {
    super("mutex");
    this.name = name;
    this.line = new MutexLine(this);
    this.line.level = 1;
  }

  /** The task that holds it, or null if it is free. */
  get holder(): Task | null {
    return changetype<Task | null>(this.line.holder);
  }

  /**
   * Whether its last holder ended without unlocking it, so the data may be half changed. The next
   * unlock clears this.
   */
  get wasAbandoned(): bool {
    return this.line.wasAbandoned;
  }

  /**
   * Returns `Ok`, `Timeout` or `Aborted`. A cycle of waits without timeouts is a `Deadlock` fault.
   */
  lock(timeoutUs: i64 = FOREVER): Status {
    const task = currentTask();
    const line = this.line;
    let status = Status.Ok;
    if (line.level == 0) {
      if (timeoutUs <= 0) return Status.Timeout;
      if (later(seenUs, timeoutUs) == FOREVER) checkForCycle(task, line);
      status = waitForLock(line, timeoutUs);
    }
    if (status == Status.Ok) line.acquire(task);
    return status;
  }

  /** Returns `NotOwner` if it is free. Unlocking one that another task holds is a fault. */
  unlock(): Status {
    const holder = this.line.holder;
    if (holder != currentTask()) {
      if (holder) this.refuseUnlock(holder);
      return Status.NotOwner;
    }
    this.line.release();
    reschedule();
    return Status.Ok;
  }

  private refuseUnlock(holder: TaskRecord): void {
    this.describe(reportText.clear()).add(' is held by "').add(holder.name);
    fault(Status.Misuse, reportText.add('", so no other task may unlock it').toString());
  }
}

/** A mutex that its holder may lock again. It is free after as many unlocks. */
@final
export class RecursiveMutex extends Mutex {
  private depth: i32 = 0;

  lock(timeoutUs: i64 = FOREVER): Status {
    if (this.line.holder == currentTask()) {
      this.depth++;
      return Status.Ok;
    }
    const status = super.lock(timeoutUs);
    if (status == Status.Ok) this.depth = 1;
    return status;
  }

  /** Returns `NotOwner` unless the caller holds it. */
  unlock(): Status {
    if (this.line.holder != currentTask()) return Status.NotOwner;
    return --this.depth > 0 ? Status.Ok : super.unlock();
  }
}
