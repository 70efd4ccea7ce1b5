// Preemption without a signal. The build puts a countdown at the head of every loop and recursive
// function in firmware; when it runs out, the kernel makes a preemption check. Tickwork's own loops
// are bounded and have no countdown, so each of its calls is atomic unless it waits or wakes a task.

import { requireThat } from "../base/fault";
import { nextDeadlineUs, sortDeadlines } from "./deadlines";
import { later } from "./duration";
import {
  barriers,
  chargeSharedTime,
  inInterrupt,
  isVirtualTime,
  now,
  seenUs,
  self,
} from "./processor";
import { keepUntilUs, Pause, pauseForPort, portDueUs, SLICE_US, started } from "./scheduler";

/** In virtual time, every 1000 iterations of a loop take 100 µs. */
const VIRTUAL_ITERATIONS = 1000;
const VIRTUAL_ITERATIONS_US: i64 = 100;

/** In real time, the count adapts so that the clock is read about this often. */
const CHECK_PERIOD_US: i64 = 50;
const FEWEST_ITERATIONS = 64;
const MOST_ITERATIONS = 8192;

/** Start-up and handlers cannot be preempted, so a loop there that never ends has to be a fault. */
const MOST_CHECKS_OUTSIDE_TASKS = 1 << 18;

/** The iterations left until the next preemption check. The build's countdown decrements this. */
export let iterationsLeft = VIRTUAL_ITERATIONS;

let realIterations = FEWEST_ITERATIONS;
let randomState: u32 = 0;
/** In virtual time, how far past a multiple of `VIRTUAL_ITERATIONS` the countdown ends. */
let lastJitter = 0;
let lastCheckUs: i64 = 0;
let checksOutsideTasks = 0;

/** Whether the host decides, at every preemption point, how long the task is held up there. */
let isExploring = false;

export function startExploring(): void {
  isExploring = true;
}

/** Lets `explore` delay the task here. The build numbers loops from 1; Tickwork's own points are 0. */
function offerExplorerDelay(point: i32): void {
  if (isDefined(portDelayUs)) {
    if (!isExploring) return;
    sortDeadlines();
    const delayUs = portDelayUs(point, nextDeadlineUs);
    if (delayUs > 0) spend(delayUs);
  }
}

/** After a sleep, so that short stretches of code take no virtual time however many there are. */
export function resetCountdown(): void {
  realIterations = FEWEST_ITERATIONS;
  lastJitter = 0;
  iterationsLeft = isExploring ? 0 : isVirtualTime ? VIRTUAL_ITERATIONS : FEWEST_ITERATIONS;
  checksOutsideTasks = 0;
}

/** The next moment at which the running task may have to be preempted. */
function nextDecisionUs(): i64 {
  if (barriers > 0) return nextDeadlineUs;
  const sliceEndUs = keepUntilUs > seenUs ? keepUntilUs : seenUs + SLICE_US - self().sliceUs;
  return min(nextDeadlineUs, sliceEndUs);
}


@inline
function inTask(): bool {
  return started && !inInterrupt;
}

/** In real time, yields if anything has become due. For the end of a slow operation. */
export function yieldIfDue(): void {
  if (!inTask()) return;
  if (isVirtualTime) offerExplorerDelay(0);
  else yieldInRealTime();
}

function yieldInRealTime(): void {
  if (now() >= min(nextDecisionUs(), portDueUs)) pauseForPort(Pause.Busy, seenUs);
}

/** Lets the port deliver the interrupts that it is holding. */
export function yieldToPort(): void {
  if (inTask()) pauseForPort(Pause.Busy, seenUs);
}

const spinCell = memory.data(4);

/** Burns a few microseconds, so that a recording is not filled with readings of the clock. */
function spin(): void {
  for (let step = 0; step < 4096; step++) store<i32>(spinCell, load<i32>(spinCell) + step);
}

/** Spends `durationUs` of processor time. The task can be preempted meanwhile. */
export function work(durationUs: i64): void {
  requireThat(inTask(), "only a task may call work()");
  spend(durationUs);
  offerExplorerDelay(0);
}

function spend(durationUs: i64): void {
  now();
  const task = self();
  const endUs = later(task.runUs, durationUs);
  while (task.runUs < endUs) {
    if (isVirtualTime) {
      pauseForPort(Pause.Busy, min(later(seenUs, endUs - task.runUs), nextDecisionUs()));
    } else {
      spin();
      yieldInRealTime();
    }
  }
}

/** A number below `limit`, the same on every run. It keeps checks out of step with any loop. */
function randomBelow(limit: i32): i32 {
  randomState = randomState * 1_664_525 + 1_013_904_223;
  return <i32>(((randomState >>> 16) * limit) >>> 16);
}

/** A handler cannot be preempted, so a check that fell in one is made at a task's next iteration. */
export function handlerEnded(): void {
  if (checksOutsideTasks == 0) return;
  checksOutsideTasks = 0;
  iterationsLeft = 0;
}

/** The build's countdown, for a loop of Tickwork's own that has no bound. */
@inline
export function countIteration(): void {
  if (--iterationsLeft <= 0) checkPreemption(0);
}

/** Called by the build's countdown when it runs out. */
export function checkPreemption(point: i32): void {
  iterationsLeft = VIRTUAL_ITERATIONS;
  if (!inTask()) {
    const ends = ++checksOutsideTasks < MOST_CHECKS_OUTSIDE_TASKS;
    requireThat(ends, "a loop outside any task does not end: move it into spawn()");
    return;
  }
  checksOutsideTasks = 0;
  if (isExploring) {
    iterationsLeft = 0;
    offerExplorerDelay(point);
    return;
  }
  if (isVirtualTime) {
    const jitter = randomBelow(VIRTUAL_ITERATIONS >> 2);
    iterationsLeft += jitter - lastJitter;
    lastJitter = jitter;
    spend(VIRTUAL_ITERATIONS_US);
    return;
  }
  const sinceUs = now() - lastCheckUs;
  lastCheckUs = seenUs;
  realIterations =
    sinceUs < CHECK_PERIOD_US
      ? min(realIterations << 1, MOST_ITERATIONS)
      : max(realIterations >> 2, 1);
  iterationsLeft = (realIterations >> 1) + 1 + randomBelow(realIterations);
  chargeSharedTime();
  if (seenUs >= min(nextDecisionUs(), portDueUs)) pauseForPort(Pause.Busy, seenUs);
}
