// A task's effective priority is always the greatest of its base priority and the effective
// priorities of all tasks that wait for any mutex that it holds.

import { current } from "./processor";
import { addReady, moveToHead, removeReady } from "./ready";
import { TaskRecord, TaskState } from "./task-record";
import { wakeWaiters } from "./wait";
import { WaitLine } from "./wait-line";

function owedPriority(task: TaskRecord): i32 {
  let priority = task.basePriority;
  let line = task.firstHeld;
  while (line) {
    const waiter = line.first;
    if (waiter) priority = max(priority, waiter.effectivePriority);
    line = line.nextHeld;
  }
  return priority;
}

function move(task: TaskRecord, priority: i32): void {
  const isReady = task.currentState == TaskState.Ready;
  const sliceUs = task.sliceUs;
  if (isReady) removeReady(task);
  task.effectivePriority = priority;
  if (isReady) addReady(task);
  if (isReady && task == current) {
    moveToHead(task);
    task.sliceUs = sliceUs;
  }
  if (!task.inLine) return;
  const line = changetype<WaitLine>(task.line);
  line.leave(task);
  line.join(task);
  // The waiter that was woken may no longer be the one in front.
  wakeWaiters(line);
}

/** Restores the rule for one task, and for the chain of holders that it waits on. */
export function refreshPriority(task: TaskRecord | null): void {
  while (task) {
    const priority = owedPriority(task);
    if (priority == task.effectivePriority) return;
    move(task, priority);
    task = task.inLine ? changetype<WaitLine>(task.line).holder : null;
  }
}
