// Two tasks pass the processor back and forth, by yielding or through two queues. A third prints
// how many microseconds it has slept, and how many round trips they have made meanwhile.

import { delay, ms, now, print, Queue, setting, Slot, spawn, yieldNow } from "tickwork/assembly";

const there = new Queue<u32>(1);
const back = new Queue<u32>(1);
const asked = new Slot<u32>();
const answered = new Slot<u32>();
let turns: u32 = 0;

function yieldForEver(): void {
  while (true) {
    turns++;
    yieldNow();
  }
}

function ask(): void {
  while (true) {
    there.send(++turns);
    back.receive(answered);
    assert(answered.value == turns);
  }
}

function answer(): void {
  while (true) {
    there.receive(asked);
    turns++;
    back.send(asked.value + 1);
  }
}

const usesQueues = setting("queues") != 0;
spawn("first", 1, usesQueues ? ask : yieldForEver);
spawn("second", 1, usesQueues ? answer : yieldForEver);
spawn("timer", 2, (): void => {
  const startUs = now();
  delay(ms(20));
  print(now() - startUs);
  print(turns / 2);
});
