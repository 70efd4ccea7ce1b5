// WASI's calls, with their results as values. A negative count is an `Errno`.

import {
  describeFile,
  Errno,
  FileType,
  MONOTONIC_CLOCK,
  poll,
  readClock,
  readVectors,
  writeVectors,
} from "./imports";

/** Where calls put their results. No task is ever switched out inside the port's own loops. */
export const RESULT = memory.data(64, 8);

export function clockUs(clock: i32 = MONOTONIC_CLOCK): i64 {
  readClock(clock, 1000, RESULT);
  return load<i64>(RESULT) / 1000;
}

/** One read or write, which may move fewer bytes than were asked for. */
export function move(isWrite: bool, file: i32, at: usize, count: i32): i32 {
  store<usize>(RESULT, at);
  store<i32>(RESULT, count, 4);
  const error = isWrite
    ? writeVectors(file, RESULT, 1, RESULT + 8)
    : readVectors(file, RESULT, 1, RESULT + 8);
  if (error == Errno.None) return load<i32>(RESULT, 8);
  return error == Errno.Interrupted ? -Errno.Again : -error;
}

export function isRegular(file: i32): bool {
  return describeFile(file, RESULT) == Errno.None && load<u8>(RESULT) == FileType.Regular;
}

export enum Awaited {
  Time,
  Input,
  Room,
}

export const MOST_SUBSCRIPTIONS = 16;
const SUBSCRIPTION_BYTES = 48;
const EVENT_BYTES = 32;
const subscriptions = memory.data(MOST_SUBSCRIPTIONS * SUBSCRIPTION_BYTES, 8);
const events = memory.data(MOST_SUBSCRIPTIONS * EVENT_BYTES, 8);
let subscriptionCount = 0;
let leastTimeoutNs: i64 = 0;

/** Adds a reason for the next `sleep` to end. */
export function subscribe(awaited: Awaited, file: i32, tag: usize, timeoutUs: i64): void {
  const at = subscriptions + subscriptionCount++ * SUBSCRIPTION_BYTES;
  store<u64>(at, tag);
  store<u8>(at, awaited, 8);
  store<i32>(at, file, 16);
  store<i64>(at, max(timeoutUs * 1000, leastTimeoutNs), 24);
}

/** Some runtimes time sleeps in whole milliseconds. */
export const TIMER_STEP_US: i64 = 1000;

/** Sleeps for at most `timeoutUs`. Returns how many subscriptions it can report with `eventTag`. */
export function sleep(timeoutUs: i64): i32 {
  subscribe(Awaited.Time, MONOTONIC_CLOCK, 0, timeoutUs);
  const count = subscriptionCount;
  subscriptionCount = 0;
  if (poll(subscriptions, events, count, RESULT) == Errno.None) return load<i32>(RESULT);
  // A file that cannot be waited for is tried again shortly.
  return count > 1 ? sleep(min(timeoutUs, TIMER_STEP_US)) : 0;
}

export function eventTag(index: i32): usize {
  return load<usize>(events + index * EVENT_BYTES);
}

const TRIALS = 8;

/**
 * Whether a file that is in non-blocking mode must be polled before each read all the same. Wasmer
 * accepts that mode and blocks regardless. Polling first does not suit node:wasi, which looks at no
 * file in a wait of under a millisecond. It gives itself away by cutting such a wait short.
 */
export function mustPoll(file: i32): bool {
  for (let trial = 0; trial < TRIALS; trial++) {
    const startUs = clockUs();
    subscribe(Awaited.Input, file, 1, 0);
    let count = sleep(TIMER_STEP_US - 1);
    const wasCutShort = clockUs() - startUs < TIMER_STEP_US - 1;
    while (count > 0 && eventTag(count - 1) == 0) count--;
    if (count > 0) break;
    if (wasCutShort) return false;
  }
  // Wasmer takes a timeout of 0 to mean for ever.
  leastTimeoutNs = 1;
  return true;
}

/** As `move`, but it waits for as long as the file asks to be tried again. */
export function moveWhenReady(isWrite: bool, file: i32, at: usize, count: i32): i32 {
  while (true) {
    const moved = move(isWrite, file, at, count);
    if (moved != -Errno.Again) return moved;
    subscribe(isWrite ? Awaited.Room : Awaited.Input, file, 0, 0);
    sleep(1000 * TIMER_STEP_US);
  }
}
