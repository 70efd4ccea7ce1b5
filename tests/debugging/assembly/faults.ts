// One planted bug for each value of the setting "case". A test finds a line by the word after `@`.

import {
  delay,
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
  spawnWith,
  textSetting,
  TimerInterrupt,
  Watchdog,
  work,
} from "tickwork/assembly";

const which = textSetting("case");
const four = <i32>setting("four", 4);
const table = new StaticArray<i32>(4);

function pick(index: i32): i32 {
  return table[index]; // @pick
}

// The optimiser would make one function of these two.
function first(index: i32): i32 {
  return table[index] + 1; // @first
}

function second(index: i32): i32 {
  return table[index] + 1; // @second
}

function middle(index: i32): i32 {
  return pick(index + 1) * 2; // @middle
}


@inline
function inlined(index: i32): i32 {
  return table[index]; // @inlined
}

class Shape {
  wait(): void {}
}

class Waiting extends Shape {
  wait(): void {
    never.take(); // @override
  }
}

class Command {
  speed: i32 = 7;
}

const never = new Semaphore();
const shapes: Shape[] = [new Shape(), new Waiting()];
const commands = new Queue<Command>(1);
const command = new Slot<Command>();
const optional = new Slot<Command | null>();

/** It waits in a loop, so it is resumed without its callers. */
function countDown(turns: i32, then: () => void): i32 {
  for (; turns > 0; turns--) delay(ms(1));
  then(); // @then
  return four > 4 ? countDown(turns, then) : 0;
}

function dive(depth: i32): i32 {
  if (depth == 0) return delay(1); // @bottom
  return (dive(depth - 1) * 3) ^ depth; // @dive
}

function endless(depth: i32): i32 {
  return (endless(depth + 1) * 3) ^ depth; // @endless
}

function task(name: string, body: () => void): void {
  if (which == name) spawn("subject", 1, body, <i32>setting("stackBytes", 4096));
}

task("index", (): void => print(middle(four - 1))); // @index
task("twins", (): void => print(first(0) + second(four))); // @twins
task("inlined", (): void => print(inlined(four))); // @callInlined
task("arms", (): void => {
  if (four == 3) table[four] = 1;
  else table[four] = 1; // @arm
});
task("chain", (): void => {
  print(
    table[0] +
      table[four] + // @chain
      table[1],
  );
});
task("divide", (): void => print(100 % (four - 4))); // @divide
task("load", (): void => print(load<i32>(four << 28))); // @load
task("allocate", (): void => print("four is " + four.toString())); // @allocate
task("template", (): void => {
  assert(four < 3, `four is ${four}`); // @template
});
task("slot", (): void => {
  print(optional.value == null);
  commands.receive(command, ms(1));
  command.value.speed = 1234; // @slot
});
task("resumed", (): void => {
  countDown(3, (): void => print(table[four])); // @resumed
});
task("overflow", (): void => print(dive(50))); // @overflow
task("endless", (): void => {
  lockScheduler();
  print(endless(0));
});
task("standstill", (): void => {
  countDown(3, (): void => shapes[four - 3].wait()); // @standstill
});

if (which == "handler") new TimerInterrupt((): void => print(table[four])).start(1); // @handler
if (which == "handler") spawn("idle", 1, (): void => work(ms(1)));
if (which == "start-up") print(table[four]); // @startUp

const mutexes = [new Mutex("left"), new Mutex("right")];

function lockBoth(one: i32): void {
  mutexes[one].lock();
  delay(ms(1));
  mutexes[1 - one].lock(); // @lock
}

if (which == "deadlock")
  for (let one = 0; one < 2; one++) spawnWith<i32>(one ? "b" : "a", 1, one, lockBoth);

const watchdog = new Watchdog(ms(5));
if (which != "watchdog") watchdog.stop();
task("watchdog", (): void => {
  watchdog.feed();
  never.take(); // @starved
});
if (which == "watchdog") {
  spawn("spinner", 0, (): void => {
    while (four > 0) table[0]++; // @spin
  });
}

const guard = new Semaphore(1, 1);
if (which == "inversion") {
  spawn("low", 1, (): void => {
    guard.take();
    work(ms(2));
    guard.give();
  });
  spawn("medium", 2, (): void => {
    delay(ms(1));
    work(ms(50));
  });
  spawn("high", 3, (): void => {
    delay(ms(1));
    guard.take();
  });
}

const absent = new I2cRegisters(openI2c("bus"), 0x49);
const reading = new Slot<i32>();
task("ignored", (): void => {
  print(absent.read8(0, reading) == 0);
  for (let turn = 0; turn < 3; turn++) absent.read8(0, reading); // @ignored
});
