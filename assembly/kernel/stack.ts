// Starts and resumes a task. A switch saves its frames downwards from the end of its stack.
//
// Restoring them all would make a switch cost more at each level of calls. So a function of the
// firmware that waits inside a loop is an anchor: it can be resumed alone. The frames of its
// callers are parked at the start of the stack, and come back only when it returns.

import { fault } from "../base/fault";
import { Status } from "../base/status";
import { callAnchor } from "./context";
import { self } from "./processor";
import { TaskRecord } from "./task-record";

/* eslint-disable @typescript-eslint/no-unused-vars -- some are read only by the added code */

// The code that the build adds works on these too. They are imports until it has been added, so
// that the optimiser assumes nothing about them.

/**
 * 0 while a task runs. During a switch, the address of the frame saved last. So a function that
 * finds it set on entry is being resumed, and one that finds it set after a call must save itself.
 */
declare let cursor: usize;
/** The part of the running task's stack in which frames can be saved. */
declare let freeStart: usize;
declare let freeEnd: usize;
/** The innermost anchor that this switch has saved, or 0, and where its frame begins. */
declare let anchor: i32;
declare let anchorAt: usize;
/** An anchor that finds the cursor here has returned already, and only its callers are resuming. */
declare let returnAt: usize;

/** A frame that was left at its call number `stop` does not fit. The host works out the rest. */
export function stackOverflowed(stop: i32): void {
  self().stackSaved = cursor;
  self().waitValue = stop;
  fault(Status.StackOverflow, "stack overflow: give spawn() a larger stackBytes");
}

/** If an anchor has just returned, this goes down the parked frames to hand over its result. */
@inline
function callBody(task: TaskRecord): void {
  cursor = task.stackSaved;
  if (task.anchor != 0) {
    returnAt = task.parkedEnd;
    task.anchor = 0;
    cursor = task.parkedEnd = task.stackStart;
  }
  freeStart = task.stackStart;
  if (task.takesArgument) call_indirect(task.bodyIndex, task.argument);
  else call_indirect(task.bodyIndex);
}

/** Notes the frames that begin at `saved`, and parks those outside the innermost anchor. */
@inline
function keepFrames(task: TaskRecord, saved: usize): void {
  const usedBytes = <i32>(task.stackEnd - saved + task.parkedEnd - task.stackStart);
  task.stackUsedBytes = max(task.stackUsedBytes, usedBytes);
  task.stackSaved = saved;
  if (anchor == 0) return;
  task.anchor = anchor;
  task.stackSaved = anchorAt;
  // Frames are a few words each, for which a loop is quicker than `memory.copy`.
  for (; saved < anchorAt; saved += 4, task.parkedEnd += 4) {
    store<u32>(task.parkedEnd, load<u32>(saved));
  }
}

/** Runs a task until it switches out. Returns false if its body has ended. */
@inline
export function runUntilSwitch(task: TaskRecord): bool {
  freeEnd = task.stackEnd;
  anchor = 0;
  if (task.anchor != 0) {
    freeStart = task.parkedEnd;
    cursor = task.stackSaved;
    callAnchor(task.anchor);
    // The usual case: the task waits where it did before.
    if (cursor == task.stackSaved && cursor == anchorAt) {
      cursor = 0;
      return true;
    }
  }
  if (cursor == 0) callBody(task);
  const saved = cursor;
  cursor = 0;
  if (saved != 0) keepFrames(task, saved);
  return saved != 0;
}
