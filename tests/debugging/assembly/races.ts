// Classic races, each with its cure. The setting "case" chooses one, and "mended" its twin. None
// fails in plain virtual time. A test finds a line by the word after `@`.

import {
  delay,
  enterCritical,
  exitCritical,
  I2cRegisters,
  lockScheduler,
  ms,
  Mutex,
  openI2c,
  print,
  Queue,
  Semaphore,
  setting,
  Slot,
  spawn,
  Status,
  Text,
  textSetting,
  TimerInterrupt,
  unlockScheduler,
  us,
  Watchdog,
  work,
} from "tickwork/assembly";

const which = textSetting("case");
const isMended = setting("mended") != 0;
const mutex = new Mutex();
const cells = new StaticArray<i32>(4);
let shared = 0;
let finished = 0;

function lock(): void {
  if (isMended) mutex.lock();
}

function unlock(): void {
  if (isMended) mutex.unlock();
}

/** Any small computation. Its loop is where a task can be preempted. */
function sum(): i32 {
  let total = 0;
  for (let index = 0; index < cells.length; index++) total += cells[index]; // @sum
  return total;
}

function fill(value: i32): void {
  for (let index = 0; index < cells.length; index++) cells[index] = value; // @fill
}

if (which == "torn record") {
  spawn("writer", 1, (): void => {
    for (let round = 1; round <= 10; round++) {
      lock();
      fill(round);
      unlock();
      delay(ms(1));
    }
  });
  spawn("reader", 2, (): void => {
    for (let round = 0; round < 10; round++) {
      delay(us(700));
      lock();
      assert(cells[0] == cells[3], "torn"); // @torn
      unlock();
    }
  });
}

function addFiveTimes(): void {
  for (let round = 0; round < 5; round++) {
    lock();
    const before = shared;
    shared = before + sum() + 1;
    unlock();
    delay(ms(1));
  }
  if (++finished == 2) assert(shared == 10, "an update was lost");
}

if (which == "lost update") {
  spawn("one", 1, addFiveTimes);
  spawn("two", 1, addFiveTimes);
}

function withdraw(): void {
  lock();
  if (shared > 0) {
    const price = sum() + 1;
    shared -= price;
  }
  assert(shared >= 0, "overdrawn");
  unlock();
}

if (which == "check then act") {
  shared = 1;
  spawn("early", 1, withdraw);
  spawn("late", 2, (): void => {
    delay(ms(5));
    withdraw();
  });
}

const second = new Mutex();

function lockBoth(outer: Mutex, inner: Mutex): void {
  outer.lock();
  sum();
  inner.lock();
  inner.unlock();
  outer.unlock();
}

if (which == "lock order") {
  spawn("forward", 1, (): void => lockBoth(mutex, second));
  spawn("backward", 2, (): void => {
    delay(ms(2));
    lockBoth(isMended ? mutex : second, isMended ? second : mutex);
  });
}

const signal = new Semaphore();
let isWaiting = false;

if (which == "lost wake-up") {
  spawn("consumer", 1, (): void => {
    if (shared != 0) return;
    sum();
    isWaiting = true;
    signal.take();
  });
  spawn("producer", 2, (): void => {
    delay(ms(3));
    shared = 1;
    if (isWaiting || isMended) signal.give();
  });
}

const texts = [new Text(), new Text()];

if (which == "shared Text") {
  spawn("low", 1, (): void => {
    assert(texts[0].clear().add("sum ").integer(sum()).toString() == "sum 0", "garbled");
  });
  spawn("high", 2, (): void => {
    delay(us(500));
    print(texts[<i32>isMended].clear().add("high"));
  });
}

const ticker = new TimerInterrupt((): void => fill(++shared));

if (which == "interrupt handler") {
  ticker.start(us(300), ms(1));
  spawn("reader", 1, (): void => {
    for (let round = 0; round < 5; round++) {
      if (isMended) enterCritical();
      const total = sum();
      if (isMended) exitCritical();
      assert(total % 4 == 0, "half old and half new");
      delay(ms(1));
    }
  });
}

if (which == "published early") {
  spawn("maker", 1, (): void => {
    shared = <i32>!isMended;
    fill(7);
    shared = 1;
  });
  spawn("user", 2, (): void => {
    delay(ms(1));
    assert(shared == 0 || sum() == 28, "not ready");
  });
}

function initialiseOnce(): void {
  if (isMended) lockScheduler();
  if (shared == 0) {
    fill(1);
    assert(++shared == 1, "initialised twice");
  }
  if (isMended) unlockScheduler();
}

if (which == "double initialisation") {
  spawn("one", 1, initialiseOnce);
  spawn("two", 1, initialiseOnce);
}

const buffers = new Queue<StaticArray<i32>>(1);
const received = new Slot<StaticArray<i32>>();

if (which == "buffer reused") {
  spawn("sender", 2, (): void => {
    for (let round = 1; round <= 4; round++) {
      fill(round);
      buffers.send(cells);
      if (isMended) signal.take();
      delay(ms(2));
    }
  });
  spawn("receiver", 1, (): void => {
    for (let round = 1; round <= 4; round++) {
      buffers.receive(received);
      assert(sum() == 4 * round, "overwritten");
      signal.give();
    }
  });
}

if (which == "sleep for a signal") {
  spawn("worker", 1, (): void => {
    work(ms(1));
    shared = 1;
    signal.give();
  });
  spawn("boss", 2, (): void => {
    if (isMended) signal.take();
    else delay(ms(3));
    assert(shared == 1, "not done");
  });
}

const events = new Semaphore(0, isMended ? 4 : 1);

if (which == "signals merged") {
  spawn("source", 2, (): void => {
    for (let round = 0; round < 4; round++) {
      delay(ms(1));
      events.give();
    }
  });
  spawn("sink", 1, (): void => {
    for (let round = 0; round < 4; round++) events.take();
  });
}

let registers: I2cRegisters | null = null;
const words = [new Slot<i32>(), new Slot<i32>()];

function setBit(bit: i32): void {
  lock();
  registers!.read8(0, words[bit]);
  registers!.write8(0, words[bit].value | (1 << bit));
  unlock();
  if (++finished < 2) return;
  if (registers!.read8(0, words[bit]) == Status.Ok)
    assert((words[bit].value & 3) == 3, "a bit was lost");
}

if (which == "shared register" || which == "failed transfer") {
  registers = new I2cRegisters(openI2c("bus"), 0x50, { addressBytes: 2 });
  registers!.write8(0, 0);
}

if (which == "shared register") {
  spawn("one", 1, (): void => setBit(0));
  spawn("two", 2, (): void => {
    delay(ms(2));
    setBit(1);
  });
}

if (which == "failed transfer") {
  spawn("writer", 1, (): void => {
    while (registers!.write8(0, 5) != Status.Ok && isMended) delay(ms(1));
    while (registers!.read8(0, words[0]) != Status.Ok) delay(ms(1));
    assert(words[0].value == 5, "not written");
  });
}

let watchdog: Watchdog | null = null;

// It has little time to spare, and no race.
if (which == "tight") {
  watchdog = new Watchdog(us(4200));
  spawn("feeder", 2, (): void => {
    for (let round = 0; round < 5; round++) {
      watchdog!.feed();
      sum();
      signal.give();
      delay(ms(4));
    }
  });
  spawn("waiter", 1, (): void => {
    for (let round = 0; round < 5; round++) assert(signal.take(us(4100)) == Status.Ok, "timed out");
  });
}

// Nor has this, whose lock is never waited for unless its holder is slow.
if (which == "patient") {
  spawn("holder", 1, (): void => {
    mutex.lock();
    sum();
    mutex.unlock();
  });
  spawn("taker", 2, (): void => {
    delay(us(100));
    assert(mutex.lock(ms(2)) == Status.Ok, "timed out");
  });
}
