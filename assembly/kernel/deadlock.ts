import { fault } from "../base/fault";
import { Status } from "../base/status";
import { Text } from "../base/text";
import { firstTask } from "./task";
import { TaskRecord, TaskState } from "./task-record";
import { isUndecided, timeoutOf } from "./wait";
import { WaitLine } from "./wait-line";

/** Shared by the reports of all faults, since the firmware stops at the first. */
export const reportText = new Text(512);

const HEADING = "deadlock: ";

function describeWait(task: TaskRecord, line: WaitLine | null): void {
  reportText.add(reportText.length > HEADING.length ? '; "' : '"').add(task.name);
  if (!line) {
    reportText.add('" is suspended');
    return;
  }
  line.object.describe(reportText.add('" waits for '));
  const holder = line.holder;
  if (holder) reportText.add(', held by "').add(holder.name).add('"');
}

/** The mutex for which a task waits with no timeout, if there is one. */
function endlessLine(task: TaskRecord): WaitLine | null {
  return isUndecided(task) && !timeoutOf(task).isArmed ? task.line : null;
}

/** Stops the firmware if `task` would close a cycle by waiting for `wanted` with no timeout. */
export function checkForCycle(task: TaskRecord, wanted: WaitLine): void {
  let holder = wanted.holder;
  while (holder && holder != task) {
    const line = endlessLine(holder);
    holder = line ? line.holder : null;
  }
  if (!holder) return;
  reportText.clear().add(HEADING);
  describeWait(task, wanted);
  for (let other = wanted.holder!; other != task; other = other.line!.holder!) {
    describeWait(other, other.line);
  }
  fault(Status.Deadlock, reportText.toString());
}

/** Says what each remaining task waits for. For a port that finds all tasks blocked for good. */
export function describeBlockedTasks(): string {
  reportText.clear().add(HEADING).add("nothing can wake any task");
  let task = firstTask;
  while (task) {
    if (!task.background && task.currentState != TaskState.Ended) {
      describeWait(task, task.currentState == TaskState.Suspended ? null : task.line);
    }
    task = task.next;
  }
  return reportText.toString();
}
