// Tasks that pass the processor round for ever, in the way that the setting "exchange" names.

import {
  ms,
  Queue,
  seconds,
  Semaphore,
  setting,
  Slot,
  spawn,
  spawnWith,
  textSetting,
  yieldNow,
} from "tickwork/assembly";

const STACK_BYTES = 256;
const exchange = textSetting("exchange");
const taskCount = <i32>setting("tasks", 2);
const frameCount = <i32>setting("depth", 8);
let turns: u32 = 0;

/** How many turns the tasks have had together, modulo 2^32. */
export function count(): u32 {
  return turns;
}

/** One task of a circle. It takes a number from its own queue, and sends on the next number. */
class Station {
  readonly inbox: Queue<u32> = new Queue<u32>(1);
  readonly item: Slot<u32> = new Slot<u32>();
  readonly turn: Semaphore = new Semaphore();
  next: Station = changetype<Station>(0);

  constructor(readonly timeoutUs: i64) {}
}

function yieldForEver(): void {
  while (true) {
    turns++;
    yieldNow();
  }
}

/** Calls itself, and needs its locals afterwards, so that no optimiser can take a frame away. */
function yieldAtDepth(depth: i32, first: u32, second: u32): u32 {
  if (depth > 1) return yieldAtDepth(depth - 1, second, first + turns) * first + second + depth;
  // The setting is never negative, which the compiler cannot know.
  while (taskCount >= 0) {
    turns++;
    yieldNow();
  }
  return first;
}

function yieldDeep(): void {
  turns = yieldAtDepth(frameCount, turns, 1);
}

function relay(station: Station): void {
  while (true) {
    station.inbox.receive(station.item);
    assert(station.item.value == turns);
    station.next.inbox.send(++turns);
  }
}

/** Every task but one has a timeout pending, and each turn cancels one and sets one. */
function relayWithTimeouts(station: Station): void {
  while (true) {
    station.turn.take(station.timeoutUs);
    turns++;
    station.next.turn.give();
  }
}

const stations = new StaticArray<Station>(taskCount);
for (let index = 0; index < taskCount; index++) {
  // Unequal timeouts, so that a new deadline is not always the latest.
  stations[index] = new Station(seconds(60) + ms((index * 37) % 64));
}
for (let index = 0; index < taskCount; index++) {
  const station = stations[index];
  station.next = stations[(index + 1) % taskCount];
  const body = exchange == "queue" ? relay : relayWithTimeouts;
  if (exchange == "yield") spawn("yielder", 1, yieldForEver, STACK_BYTES);
  else if (exchange == "yield-deep") spawn("yielder", 1, yieldDeep);
  else spawnWith<Station>("relay", 1, station, body, STACK_BYTES);
}
stations[0].inbox.send(0);
stations[0].turn.give();
