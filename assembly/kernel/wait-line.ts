import { checkList } from "../base/fault";
import { KernelObject } from "./kernel-object";
import { TaskRecord } from "./task-record";

/**
 * A wait queue: tasks blocked until `level` reaches what each wants, by priority and then arrival.
 * A task that is woken stays in line until it has what it came for, so it cannot lose its place.
 * @shared
 */
export class WaitLine {
  readonly object: KernelObject;
  /** How much there is to be had: items, free slots, bytes. */
  level: i32 = 0;
  first: TaskRecord | null = null;
  last: TaskRecord | null = null;
  /** For a mutex: who holds it, and the next one that the same task holds. */
  holder: TaskRecord | null = null;
  nextHeld: WaitLine | null = null;
  /** False where waiters are woken individually, so that they need not be queued at all. */
  ordered: bool = true;
  closed: bool = false;

  constructor(object: KernelObject) {
    this.object = object;
  }

  /** A task has joined or left, or has moved up or down. */
  waitersChanged(): void {}

  /** The holder has ended. */
  abandon(): void {}


  @inline
  join(task: TaskRecord): void {
    checkList(!task.inLine);
    let ahead = this.last;
    let behind: TaskRecord | null = null;
    while (ahead && ahead.effectivePriority < task.effectivePriority) {
      behind = ahead;
      ahead = ahead.previousInLine;
    }
    task.previousInLine = ahead;
    task.nextInLine = behind;
    task.inLine = true;
    if (ahead) ahead.nextInLine = task;
    else this.first = task;
    if (behind) behind.previousInLine = task;
    else this.last = task;
  }


  @inline
  leave(task: TaskRecord): void {
    const ahead = task.previousInLine;
    const behind = task.nextInLine;
    checkList((ahead ? ahead.nextInLine : this.first) == task);
    task.inLine = false;
    if (ahead) ahead.nextInLine = behind;
    else this.first = behind;
    if (behind) behind.previousInLine = ahead;
    else this.last = ahead;
  }
}
