// What the scenarios and the specs leave out about the kernel's objects.

import { delay, ms, Mutex, spawn, spawnWith, Watchdog, work } from "tickwork/assembly";
import { at, define } from "../cases";
import { named, runs, say, sayStatus, sayValue, task } from "../actors";

const x = new Mutex();
let watchdog: Watchdog | null = null;

define("raised-behind-a-woken-waiter", (): void => {
  task("K", 9, (): void => {
    x.lock();
    at(1);
    x.unlock();
    named("B").setPriority(5);
  });
  task("A", 2, (): void => sayStatus("locks", x.lock()));
  task("B", 1, (): void => {
    sayStatus("locks", x.lock());
    x.unlock();
  });
  task("M", 3, (): void => {
    at(1);
    work(ms(5));
  });
});

define("fed-watchdog", (): void => {
  watchdog = new Watchdog(ms(5));
  task("A", 1, (): void => {
    for (let turn = 0; turn < 3; turn++) {
      delay(ms(5));
      watchdog!.feed();
    }
    watchdog!.stop();
    delay(ms(50));
    say("ends");
  });
});

define("background", (): void => {
  spawn("B", 2, (): void => {
    while (true) {
      delay(ms(2));
      runs();
    }
  }).inBackground();
  task("A", 1, (): void => {
    at(3);
    say("ends");
  });
});

define("arguments", (): void => {
  spawnWith<i8>("A", 1, -3, (value: i8): void => sayValue("gets", value));
  spawnWith<i64>("B", 1, 1 << 40, (value: i64): void => {
    delay(ms(1));
    sayValue("gets", value);
  });
  spawnWith<f32>("C", 1, 2.5, (value: f32): void => sayValue<f32>("gets", 2 * value));
  spawnWith<string>("D", 1, "text", (value: string): void => sayValue("gets", value));
});
