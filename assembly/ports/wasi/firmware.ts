// The port's loop: it does for the kernel what a JavaScript host's scheduler does.

import { fault } from "../../base/fault";
import { Status } from "../../base/status";
import { describeBlockedTasks } from "../../kernel/deadlock";
import { FOREVER, later } from "../../kernel/duration";
import { resetCountdown } from "../../kernel/preemption";
import {
  current,
  inInterrupt,
  isVirtualTime,
  now,
  observe,
  seenUs,
  useVirtualTime,
} from "../../kernel/processor";
import {
  advanceTime,
  Pause,
  runTasks,
  SLICE_US,
  startScheduler,
  wakeUs,
} from "../../kernel/scheduler";
import { HAS_BUSES } from "../target";
import { deliverEdges, edgePeriodUs } from "./buses";
import { STANDARD_ERROR } from "./imports";
import { awaitInput, isListening, restoreInputs } from "./input";
import { flush, outputError, putLine, redirectOutput } from "./output";
import { finishOutput } from "./refusal";
import { readSettings, setting } from "./settings";
import { clockUs } from "./system";
import { isStdioTaken } from "./uart";

// For the build, which removes these exports once it has used them.
export {
  iterationsLeft as tickwork_link_turns,
  checkPreemption as tickwork_link_preempt,
} from "../../kernel/preemption";
export { stackOverflowed as tickwork_link_overflow } from "../../kernel/stack";
export { startSizing as tickwork_start_sizing } from "./settings";

/** Runtimes count a sleep in nanoseconds, and some in 32 bits of milliseconds. */
const LONGEST_SLEEP_US: i64 = 3_600_000_000;
/** How long virtual time waits for more input, so that a pipe is read the same way on every run. */
const PATIENCE_US: i64 = 250_000;

/** The firmware's time less the runtime's. */
let offsetUs: i64 = 0;
let isPatient = true;


@global
function portNowUs(): i64 {
  return clockUs() + offsetUs;
}


@global
function portPrint(line: string): void {
  putLine(line);
  // A trap gives no chance to write what was printed before it.
  flush();
}


@global
function portTrace(_kind: i32, _subject: usize, _value: i32, _timeUs: i64): void {}


@global
function portShowWatchdogs(_countAt: usize): void {}


@global
function portTaskName(): string | null {
  const task = current;
  return task && !inInterrupt ? task.name : null;
}

function prepare(): void {
  readSettings();
  if (isStdioTaken()) redirectOutput(STANDARD_ERROR);
  const startUs = <i64>setting("wasi.startUs", 0);
  offsetUs = startUs - clockUs();
  useVirtualTime(setting("wasi.virtual", 0) != 0);
  observe(startUs);
}

/** Lets the time up to `untilUs` pass, unless input comes first. Returns what time it is then. */
function pass(untilUs: i64): i64 {
  if (!isVirtualTime) {
    awaitInput(min(max(untilUs - now(), 0), LONGEST_SLEEP_US));
    return portNowUs();
  }
  const isEndless = untilUs == FOREVER;
  if (!isListening()) return untilUs;
  const giveUpUs = clockUs() + (isEndless ? LONGEST_SLEEP_US : isPatient ? PATIENCE_US : 0);
  do isPatient = awaitInput(max(giveUpUs - clockUs(), 0));
  while (!isPatient && clockUs() < giveUpUs);
  return isPatient || isEndless ? seenUs : untilUs;
}

/** Comes after the firmware's own start-up, and returns when every task has ended. */
export function tickwork_link_serve(): void {
  const endUs = later(now(), <i64>setting("wasi.forUs", Infinity));
  startScheduler();
  resetCountdown();
  for (let timeUs = now(); timeUs <= endUs;) {
    if (!current && timeUs > seenUs) resetCountdown();
    advanceTime(timeUs);
    if (HAS_BUSES) deliverEdges();
    const pause = runTasks(timeUs + SLICE_US);
    flush();
    if (pause == Pause.Ended || outputError) break;
    const untilUs = HAS_BUSES ? min(wakeUs, later(seenUs, edgePeriodUs)) : wakeUs;
    const isStuck = untilUs == FOREVER && endUs == FOREVER && !isListening();
    if (isStuck) fault(Status.Deadlock, describeBlockedTasks());
    // What is due at the very end still happens.
    timeUs = pass(min(untilUs, later(endUs, 1)));
  }
  restoreInputs();
  finishOutput();
}

// This file is part of the runtime, whose start-up comes before the firmware's own.
prepare();
