// What the cases of assembly/behaviour must print in virtual time.

import { expectation, fault } from "./expectation.js";

export const LOOPS = [
  "for",
  "while",
  "do",
  "continue",
  "nested",
  "method",
  "generic",
  "imported",
  "recursion",
  "indirect-recursion",
  "yielding",
].map((name) =>
  expectation(name, `preempts a loop: ${name}`, "@3 H sets the flag, L has seen the flag"),
);

/** These have the same order of events in real time, however slow the machine. */
export const ORDERLY = [
  ...LOOPS,
  expectation(
    "slicing",
    "shares time among equals in slices of 1 ms",
    `A has the baton, @1 B has the baton, @2 C has the baton,
    @3 A has the baton, B has the baton, C has the baton`,
  ),
  expectation("busy-timer-task", "preempts the timer task", "@3 H sets the flag"),
  expectation(
    "wake-in-critical",
    "switches only when a critical section ends",
    "L has given, H takes Ok, L goes on",
  ),
];

export const PREEMPTION = [
  ...ORDERLY,
  expectation("slice-kept", "leaves a preempted task the rest of its slice", "@6 B runs"),
  expectation(
    "rate",
    "spends 0.1 µs on a turn of a loop",
    "@100 A has made thousands of turns: 1000",
  ),
  expectation("short-loops", "spends no time on short stretches", "@50 A ends"),
  expectation("default-arguments", "keeps default arguments across a preemption", "", {
    lines: ["50000"],
  }),
  expectation(
    "lock",
    "serves interrupts, but no task, under the lock",
    "@2 the handler runs, @3 L unlocks, H runs, L goes on",
  ),
  expectation(
    "critical",
    "holds back both in a critical section",
    "@4 L leaves, the handler runs, H runs, L counts overruns 2",
  ),
  expectation(
    "deferred-while-idle",
    "defers a switch only for the task interrupted",
    "@1.500 H runs",
  ),
  expectation(
    "long-handlers",
    "does not take many long handlers for an endless one",
    "@300 A ends",
  ),
];

export const OBJECTS = [
  expectation(
    "raised-behind-a-woken-waiter",
    "a waiter that is raised gets a free mutex",
    "@1 B locks Ok, @6 A locks Ok",
  ),
  expectation("fed-watchdog", "a watchdog fed on time, then stopped, is quiet", "@65 A ends"),
  expectation(
    "background",
    "a background task does not keep firmware running",
    "@2 B runs, @3 A ends",
  ),
  expectation(
    "arguments",
    "a task takes an argument of any type",
    "A gets -3, C gets 5, D gets text, @1 B gets 1099511627776",
  ),
];

const stops = (name: string, status: string, message: string | RegExp, events = "") =>
  expectation(name, `${name} is ${status}`, events, fault(status, message));

const TWO_IN_A_CIRCLE =
  'task "B": deadlock: "B" waits for mutex "left", held by "A"; "A" waits for mutex "right", held by "B"';
const MAY_NOT_WAIT = "only a task may wait, and not in a critical section";
const ENDLESS = /^a loop outside any task does not end/;

export const FAULTS = [
  stops("two-mutexes", "Deadlock", TWO_IN_A_CIRCLE),
  stops("endless-timeouts", "Deadlock", TWO_IN_A_CIRCLE),
  stops(
    "three-mutexes",
    "Deadlock",
    'task "C": deadlock: "C" waits for mutex "left", held by "A"; ' +
      '"A" waits for mutex "right", held by "B"; "B" waits for mutex "spare", held by "C"',
  ),
  stops("own-mutex", "Deadlock", 'task "A": deadlock: "A" waits for mutex "left", held by "A"'),
  stops(
    "standstill",
    "Deadlock",
    'deadlock: nothing can wake any task; "A" waits for event group "events"; "B" is suspended',
    "C runs",
  ),
  stops("deep-recursion", "StackOverflow", /^task "A": stack overflow/, "@1 A has room for 10"),
  stops("endless-recursion", "StackOverflow", /^task "A": stack overflow/),
  stops("division", "Trap", /^task "A": trap: .*zero/),
  stops("wild-address", "Trap", /^task "A": trap: .*out of bounds/),
  stops("unreachable", "Trap", /^task "A": trap: .*unreachable/),
  stops("index", "AssertionFailed", /^task "A": Index out of range/),
  stops("assert", "AssertionFailed", /^task "A": one was expected \(faults\.ts:\d+\)$/),
  stops("allocation", "AllocationAfterStart", /^task "A": allocation after start-up/),
  stops("late-spawn", "AllocationAfterStart", /^task "A": allocation after start-up/),
  stops("start-up-loop", "Misuse", ENDLESS),
  stops("handler-loop", "Misuse", ENDLESS),
  stops("start-up-wait", "Misuse", MAY_NOT_WAIT),
  stops("handler-wait", "Misuse", MAY_NOT_WAIT),
  stops("end-in-critical", "Misuse", 'task "A": a task stopped inside a critical section'),
  stops("stray-unlock", "Misuse", 'task "A": unlockScheduler() without lockScheduler()'),
  stops("priority", "Misuse", "a priority must be from 0 to 31"),
  stops(
    "watchdog",
    "WatchdogExpired",
    'watchdog "guard" expired after 50.000 ms: task "A" stopped feeding it',
    "@60 A is still alive",
  ),
  stops("watchdog-in-critical", "WatchdogExpired", /watchdog "guard" .* task "A" stopped feeding/),
];
