// Runs each of a spec's functions as a task, in virtual time. The transform for specs adds this file.

import { fault } from "../../base/fault";
import { Status } from "../../base/status";
import { describeBlockedTasks, reportText } from "../../kernel/deadlock";
import { FOREVER } from "../../kernel/duration";
import { resetCountdown } from "../../kernel/preemption";
import { current, seenUs } from "../../kernel/processor";
import { advanceTime, runTasks, started, startScheduler, wakeUs } from "../../kernel/scheduler";
import { spawn, Task } from "../../kernel/task";
import { TaskState } from "../../kernel/task-record";

// For the build, which removes these exports once it has used them.
export {
  iterationsLeft as tickwork_link_turns,
  checkPreemption as tickwork_link_preempt,
} from "../../kernel/preemption";
export { stackOverflowed as tickwork_link_overflow } from "../../kernel/stack";

/** The lowest, so that whatever a test wakes has run by the time that the test looks. */
const PRIORITY = 0;
const STACK_BYTES = 16_384;
/** A test that waits for ever beside a periodic task would otherwise never end. */
const MOST_TICKS = 2_000_000;

function giveUp(test: Task): void {
  const text = reportText.clear().add("the test has not ended after ");
  text.fixed(<f64>seenUs / 1e6, 0).add(" s of virtual time");
  const line = test.line;
  if (line) line.object.describe(text.add(": it waits for "));
  fault(Status.Timeout, text.toString());
}

export function tickwork_spec_run(body: () => void): void {
  const test = spawn("test", PRIORITY, body, STACK_BYTES);
  if (!started) startScheduler();
  resetCountdown();
  for (let ticks = 0; ticks < MOST_TICKS; ticks++) {
    runTasks(0);
    if (test.state == TaskState.Ended) return;
    if (wakeUs == FOREVER) fault(Status.Deadlock, describeBlockedTasks());
    if (!current && wakeUs > seenUs) resetCountdown();
    advanceTime(wakeUs);
  }
  giveUp(test);
}

let hasReturned = false;

/** Through a function value, which the build lets stop halfway, as it does a task's body. */
const callToEnd = (body: () => void): void => {
  body();
  hasReturned = true;
};

/** Calls a function for the running task. Returns false if it tried to switch tasks. */
export function tickwork_spec_call(body: () => void): bool {
  resetCountdown();
  hasReturned = false;
  callToEnd(body);
  return hasReturned;
}
