// The tasks that can run: a ring for each priority, and a mask of the rings that are not empty.
// The running task stays at the head of its ring, so one that is preempted keeps its place.
// A task has a `nextReady` exactly while it is in a ring.

import { checkList } from "../base/fault";
import { HIGHEST_PRIORITY, TaskRecord } from "./task-record";

const heads = memory.data((HIGHEST_PRIORITY + 1) << 2, 4);
let occupied: u32 = 0;


@inline
export function headAt(priority: i32): TaskRecord | null {
  return load<TaskRecord | null>(priority << 2, heads);
}


@inline
export function moveToHead(task: TaskRecord): void {
  store<TaskRecord>(task.effectivePriority << 2, task, heads);
}


@inline
export function mostUrgent(): TaskRecord | null {
  return occupied == 0 ? null : headAt(HIGHEST_PRIORITY - clz(occupied));
}


@inline
export function isOutranked(task: TaskRecord): bool {
  return occupied >>> task.effectivePriority > 1;
}

/** Sends the head of a ring to its back. Returns whether another task is now ahead of it. */
@inline
export function rotate(head: TaskRecord): bool {
  const next = changetype<TaskRecord>(head.nextReady);
  store<TaskRecord>(head.effectivePriority << 2, next, heads);
  return next != head;
}

/** Puts a task behind its equals. */
export function addReady(task: TaskRecord): void {
  linkReady(task);
}

export function removeReady(task: TaskRecord): void {
  unlinkReady(task);
}

/** As `addReady`, without a call, for the paths that every wait takes. */
@inline
export function linkReady(task: TaskRecord): void {
  const priority = task.effectivePriority;
  const head = headAt(priority);
  checkList(!task.nextReady);
  task.sliceUs = 0;
  if (head) {
    const tail = changetype<TaskRecord>(head.previousReady);
    task.nextReady = head;
    task.previousReady = tail;
    tail.nextReady = task;
    head.previousReady = task;
  } else {
    task.nextReady = task;
    task.previousReady = task;
    moveToHead(task);
    occupied |= 1 << priority;
  }
}


@inline
export function unlinkReady(task: TaskRecord): void {
  const priority = task.effectivePriority;
  const next = changetype<TaskRecord>(task.nextReady);
  checkList(next.previousReady == task);
  task.nextReady = null;
  if (next == task) {
    store<usize>(priority << 2, 0, heads);
    occupied &= ~(1 << priority);
    return;
  }
  const previous = changetype<TaskRecord>(task.previousReady);
  previous.nextReady = next;
  next.previousReady = previous;
  if (headAt(priority) == task) moveToHead(next);
}
