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

/** Adds a reason for the next `sleep` to end. */
export function subscribe(awaited: Awaited, file: i32, tag: usize, timeoutNs: i64): void {
  const at = subscriptions + subscriptionCount++ * SUBSCRIPTION_BYTES;
  store<u64>(at, tag);
  store<u8>(at, awaited, 8);
  store<i32>(at, file, 16);
  store<i64>(at, timeoutNs, 24);
}

/** Some runtimes time sleeps in whole milliseconds. */
export const TIMER_STEP_US: i64 = 1000;

/** Sleeps for at most `timeoutNs`. Returns how many events there are, or -1 if it cannot wait for one. */
export function sleep(timeoutNs: i64): i32 {
  subscribe(Awaited.Time, MONOTONIC_CLOCK, 0, timeoutNs);
  const count = subscriptionCount;
  subscriptionCount = 0;
  return poll(subscriptions, events, count, RESULT) == Errno.None ? load<i32>(RESULT) : -1;
}

export function hasEvent(tag: usize, count: i32): bool {
  while (count-- > 0) if (load<usize>(events + count * EVENT_BYTES) == tag) return true;
  return false;
}

/** As `move`, but it waits for as long as the file asks to be tried again. */
export function moveWhenReady(isWrite: bool, file: i32, at: usize, count: i32): i32 {
  while (true) {
    const moved = move(isWrite, file, at, count);
    if (moved != -Errno.Again) return moved;
    subscribe(isWrite ? Awaited.Room : Awaited.Input, file, 0, 0);
    if (sleep(1_000_000_000) < 0) sleep(1000 * TIMER_STEP_US);
  }
}
