// Two tasks that share a record under a mutex.

import { delay, ms, Mutex, spawn, us } from "tickwork/assembly";

const ROUNDS = 10;
const mutex = new Mutex();
const record = new StaticArray<i32>(4);

spawn("writer", 1, (): void => {
  for (let round = 1; round <= ROUNDS; round++) {
    mutex.lock();
    for (let index = 0; index < record.length; index++) record[index] = round;
    mutex.unlock();
    delay(ms(1));
  }
});

spawn("reader", 2, (): void => {
  for (let round = 0; round < ROUNDS; round++) {
    delay(us(700));
    mutex.lock();
    assert(record[0] == record[3], "torn");
    mutex.unlock();
  }
});
