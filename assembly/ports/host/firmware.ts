// What a host calls. After `tickwork_configure`, `tickwork_start` and `tickwork_begin`, each slice
// is `tickwork_tick`, any interrupts and completions, and `tickwork_run`.

import { describeBlockedTasks } from "../../kernel/deadlock";
import { Interrupt } from "../../kernel/interrupt";
import { resetCountdown, startExploring } from "../../kernel/preemption";
import { current, inInterrupt, observe, seenUs, useVirtualTime } from "../../kernel/processor";
import { advanceTime, Pause, runTasks, startScheduler, wakeUs } from "../../kernel/scheduler";
import { firstTask } from "../../kernel/task";
import { TaskRecord } from "../../kernel/task-record";
import { setTracing } from "../../kernel/trace";
import { completeRequest } from "./device";
import { HostCall, HostTask } from "./host-task";
import { hostDelay, hostNow, hostPrint, hostTrace, hostWatchdogs } from "./imports";

// For the build, which removes these exports once it has used them.
export {
  iterationsLeft as tickwork_link_turns,
  checkPreemption as tickwork_link_preempt,
} from "../../kernel/preemption";
export { stackOverflowed as tickwork_link_overflow } from "../../kernel/stack";


@global
function portNowUs(): i64 {
  return <i64>hostNow();
}


@global
function portPrint(line: string): void {
  hostPrint(line);
}


@global
function portTrace(kind: i32, subject: usize, value: i32, timeUs: i64): void {
  hostTrace(kind, subject, value, <f64>timeUs);
}


@global
function portShowWatchdogs(countAt: usize): void {
  hostWatchdogs(countAt);
}


@global
function portDelayUs(point: i32, nextDeadlineUs: i64): i64 {
  return hostDelay(point, <f64>nextDeadlineUs);
}

export function tickwork_configure(isVirtual: bool, tracing: bool, nowUs: f64): void {
  useVirtualTime(isVirtual);
  setTracing(tracing);
  observe(<i64>nowUs);
}

/** Before `tickwork_begin`, in virtual time: has the core call `delay` at each preemption point. */
export function tickwork_explore(): void {
  startExploring();
}

/** Between start-up and `tickwork_begin`: makes a stand-in for a host task. */
export function tickwork_add_host_task(): usize {
  return changetype<usize>(new HostTask());
}

export function tickwork_begin(): void {
  startScheduler();
  resetCountdown();
}

export function tickwork_tick(nowUs: f64): void {
  if (!current && <i64>nowUs > seenUs) resetCountdown();
  advanceTime(<i64>nowUs);
}

export function tickwork_interrupt(source: usize, value: i32, timeUs: f64): void {
  changetype<Interrupt>(source).raise(value, <i64>timeUs);
}

export function tickwork_complete(task: usize): void {
  completeRequest(changetype<TaskRecord>(task));
}

/** An infinite `timeUs` converts to `FOREVER`. For `Begin`, it is the priority. */
export function tickwork_host_call(task: usize, call: HostCall, target: usize, timeUs: f64): void {
  changetype<HostTask>(task).submit(call, target, <i64>timeUs);
}

export function tickwork_run(dueUs: f64): Pause {
  return runTasks(<i64>dueUs);
}

// The rest only read.

export function tickwork_wake_time(): f64 {
  return <f64>wakeUs;
}

export function tickwork_running_task(): usize {
  return inInterrupt ? 0 : changetype<usize>(current);
}

export function tickwork_first_task(): usize {
  return changetype<usize>(firstTask);
}

export function tickwork_host_mailbox(task: usize): usize {
  return changetype<usize>(changetype<HostTask>(task).mailbox);
}

export function tickwork_standstill(): string {
  return describeBlockedTasks();
}
