import { TaskRecord } from "tickwork/assembly/kernel/task-record";

/** A record with no body, for the lists that hold tasks. */
export function makeTask(name: string, priority: i32): TaskRecord {
  const task = new TaskRecord();
  task.name = name;
  task.basePriority = task.effectivePriority = priority;
  return task;
}
