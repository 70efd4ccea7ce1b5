// Preemption without a signal. The build puts a countdown at the head of every loop and recursive
// function in firmware; when it runs out, the kernel looks at the time. Tickwork's own loops are
// bounded and have no countdown, so each of its calls is atomic unless it waits or wakes.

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

/** In virtual time, every 1000 turns of a loop take 100 µs. */
const VIRTUAL_TURNS = 1000;
const VIRTUAL_TURNS_US: i64 = 100;

/** In real time, the count adapts so that the clock is read about this often. */
const CHECK_PERIOD_US: i64 = 50;
const FEWEST_TURNS = 64;
const MOST_TURNS = 8192;

/** Start-up and handlers cannot be preempted, so a loop there that never ends has to be a fault. */
const MOST_CHECKS_OUTSIDE_TASKS = 1 << 18;

/** The turns left until the next check. The build's countdown works on this. */
export let turnsLeft = VIRTUAL_TURNS;

let realTurns = FEWEST_TURNS;
let scatter: u32 = 0;
/** In virtual time, how far past a multiple of `VIRTUAL_TURNS` the countdown ends. */
let lastLateTurns = 0;
let lastCheckUs: i64 = 0;
let checksOutsideTasks = 0;

/** Whether the host decides, at every preemption point, how long the task is held up there. */
let isExploring = false;

export function startExploring(): void {
  isExploring = true;
}

/** The build numbers the loops from 1. Tickwork's own points have no number. */
function offerDelay(point: i32): void {
  if (isDefined(portDelayUs)) {
    if (!isExploring) return;
    sortDeadlines();
    const delayUs = portDelayUs(point, nextDeadlineUs);
    if (delayUs > 0) spend(delayUs);
  }
}

/** After a sleep, so that short stretches of code take no virtual time however many there are. */
export function refillTurns(): void {
  realTurns = FEWEST_TURNS;
  lastLateTurns = 0;
  turnsLeft = isExploring ? 0 : isVirtualTime ? VIRTUAL_TURNS : FEWEST_TURNS;
  checksOutsideTasks = 0;
}

/** The next moment at which the running task may have to give way. */
function nextDecisionUs(): i64 {
  if (barriers > 0) return nextDeadlineUs;
  const sliceEndUs = keepUntilUs > seenUs ? keepUntilUs : seenUs + SLICE_US - self().sliceUs;
  return min(nextDeadlineUs, sliceEndUs);
}


@inline
function inTask(): bool {
  return started && !inInterrupt;
}

/** In real time, gives way if anything has become due. For the end of a slow operation. */
export function giveWayIfDue(): void {
  if (!inTask()) return;
  if (isVirtualTime) offerDelay(0);
  else giveWayInRealTime();
}

function giveWayInRealTime(): void {
  if (now() >= min(nextDecisionUs(), portDueUs)) pauseForPort(Pause.Busy, seenUs);
}

/** Lets the port deliver the interrupts that it is holding. */
export function giveWayToPort(): void {
  if (inTask()) pauseForPort(Pause.Busy, seenUs);
}

const spinCell = memory.data(4);

/** Burns a few microseconds, so that a recording is not filled with readings of the clock. */
function spin(): void {
  for (let turn = 0; turn < 4096; turn++) store<i32>(spinCell, load<i32>(spinCell) + turn);
}

/** Spends `durationUs` of processor time. The task can be preempted meanwhile. */
export function work(durationUs: i64): void {
  requireThat(inTask(), "only a task may call work()");
  spend(durationUs);
  offerDelay(0);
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
      giveWayInRealTime();
    }
  }
}

/** A number below `limit`, the same on every run. It keeps checks out of step with any loop. */
function scatterBelow(limit: i32): i32 {
  scatter = scatter * 1_664_525 + 1_013_904_223;
  return <i32>(((scatter >>> 16) * limit) >>> 16);
}

/** A check that fell in a handler is owed to the tasks, and the next handler starts afresh. */
export function handlerEnded(): void {
  if (checksOutsideTasks == 0) return;
  checksOutsideTasks = 0;
  turnsLeft = 0;
}

/** The build's countdown, for a loop of Tickwork's own that has no bound. */
@inline
export function countTurn(): void {
  if (--turnsLeft <= 0) turnsSpent(0);
}

/** Called by the build's countdown when it runs out. */
export function turnsSpent(point: i32): void {
  turnsLeft = VIRTUAL_TURNS;
  if (!inTask()) {
    const ends = ++checksOutsideTasks < MOST_CHECKS_OUTSIDE_TASKS;
    requireThat(ends, "a loop outside any task does not end: move it into spawn()");
    return;
  }
  checksOutsideTasks = 0;
  if (isExploring) {
    turnsLeft = 0;
    offerDelay(point);
    return;
  }
  if (isVirtualTime) {
    const lateTurns = scatterBelow(VIRTUAL_TURNS >> 2);
    turnsLeft += lateTurns - lastLateTurns;
    lastLateTurns = lateTurns;
    spend(VIRTUAL_TURNS_US);
    return;
  }
  const sinceUs = now() - lastCheckUs;
  lastCheckUs = seenUs;
  realTurns = sinceUs < CHECK_PERIOD_US ? min(realTurns << 1, MOST_TURNS) : max(realTurns >> 2, 1);
  turnsLeft = (realTurns >> 1) + 1 + scatterBelow(realTurns);
  chargeSharedTime();
  if (seenUs >= min(nextDecisionUs(), portDueUs)) pauseForPort(Pause.Busy, seenUs);
}
