import { fault } from "../../base/fault";
import { Status } from "../../base/status";
import { reportText } from "../../kernel/deadlock";
import { KernelObject } from "../../kernel/kernel-object";
import { yieldIfDue, yieldToPort } from "../../kernel/preemption";
import { barriers, current, now } from "../../kernel/processor";
import { TaskRecord } from "../../kernel/task-record";
import { TraceKind, traceNow } from "../../kernel/trace";
import { endWait, isUndecided, NEVER_ENOUGH, waitFor } from "../../kernel/wait";
import { WaitLine } from "../../kernel/wait-line";
import { DeviceKind } from "../device-kind";
import {
  hostDeviceName,
  hostOpen,
  hostRequestFinish,
  INTERRUPTS_WAITING,
  REQUEST_PENDING,
} from "./imports";

/**
 * How long a task waits for a bus callback's promise.
 * @shared
 */
export const BUS_TIMEOUT_US: i64 = 1_000_000;

/**
 * A host that was blocked may ring its timers before it sees the answer that it holds, so a deadline
 * that is noticed late is put off by this much.
 * @shared
 */
export const LATE_ANSWER_US: i64 = 20_000;

class RequestLine extends WaitLine {}

export function completeRequest(task: TaskRecord): void {
  if (isUndecided(task) && task.line instanceof RequestLine) endWait(task, Status.Ok);
}

/** One device of the host's board, and the waiting that its requests may need. */
@final
export class HostDevice extends KernelObject {
  readonly handle: i32;
  private line: WaitLine = changetype<WaitLine>(0);

  constructor(kind: DeviceKind, kindName: string, name: string) {
    super(kindName);
    this.name = name;
    this.handle = hostOpen(kind, name);
    if (this.handle < 0) {
      this.describe(reportText.clear().add("the board has no "));
      fault(Status.NotFound, reportText.toString());
    }
    this.line = new RequestLine(this);
    this.line.ordered = false;
  }

  /** Returns the first argument of a request. */
  begin(byteCount: i32): usize {
    traceNow(TraceKind.TransferBegin, this, byteCount);
    return barriers == 0 ? changetype<usize>(current) : 0;
  }

  /** Turns what a request returned into its status, waiting if the host has only promised one. */
  finish(result: i32): Status {
    let status = <Status>(result & ~INTERRUPTS_WAITING);
    if (status == REQUEST_PENDING) {
      const dueUs = now() + BUS_TIMEOUT_US;
      let outcome = waitFor(this.line, NEVER_ENOUGH, BUS_TIMEOUT_US);
      if (outcome == Status.Timeout && now() > dueUs)
        outcome = waitFor(this.line, NEVER_ENOUGH, LATE_ANSWER_US);
      status = hostRequestFinish(changetype<usize>(current));
      if (status == REQUEST_PENDING)
        status = outcome == Status.Timeout ? Status.BusTimeout : outcome;
      result = 0;
    }
    traceNow(TraceKind.TransferEnd, this, status);
    if (result & INTERRUPTS_WAITING) yieldToPort();
    else yieldIfDue();
    return status;
  }
}

/** Whether the board has such a device. Opening one that it lacks is a fault. */
export function boardHas(kind: DeviceKind, name: string): bool {
  return hostOpen(kind, name) >= 0;
}

/** At start-up: the names of the board's devices of one kind. */
export function deviceNames(kind: DeviceKind): Array<string> {
  const names = new Array<string>();
  for (
    let length = hostDeviceName(kind, 0, 0, 0);
    length > 0;
    length = hostDeviceName(kind, names.length, 0, 0)
  ) {
    const name = __new(length << 1, idof<string>());
    hostDeviceName(kind, names.length, name, length);
    names.push(changetype<string>(name));
  }
  return names;
}
