// What AssemblyScript does otherwise than TypeScript. A test finds a line by the word after `@`.

import { delay, ms, Pool, print, seconds, setting, spawn, Timer, us } from "tickwork/assembly";

let calls = 0;

function next(): i32 {
  return calls++;
}

class Cell {
  value: i32 = 0;
}

class Holder {
  static total: i32 = 0;

  get cell(): Cell {
    return cells[next()];
  }
}

const cells = [new Cell(), new Cell(), new Cell(), new Cell()];
const holder = new Holder();
const counts = new StaticArray<i32>(4);
const handlers = [(value: i32): i32 => 10 + value, (value: i32): i32 => 20 + value];

function bump<T>(values: StaticArray<T>): T {
  return ++values[next()];
}

class Device {
  read(timeoutUs: i64 = ms(10)): i64 {
    return timeoutUs;
  }

  gain(factor: i32 = 1): i32 {
    return factor;
  }
}

class Counting extends Device {
  read(timeoutUs: i64 = ms(10)): i64 {
    return super.read() + timeoutUs;
  }

  // prettier-ignore
  gain(factor: i32 = 2): i32 { // @default
    return factor;
  }
}

const device: Device = new Counting();

const blink = new Timer(
  ms(1),
  (): void => {
    if (++Holder.total == 2) blink.stop();
  },
  true,
);
const named = new Timer(ms(1), stopNamed, true);

function stopNamed(_timer: Timer): void {
  named.stop();
}

const values = new Float64Array(20_000);
let sum = 0.0;
// It allocates, and has the type of a task's callback, but runs only in start-up.
values.subarray(0, 1).forEach((): void => {
  cells.push(new Cell());
});

function makeCell(_argument: i32): Cell {
  return new Cell();
}

// These have the type of the handlers too.
const pools = [new Pool<Cell>(1, makeCell), new Pool<Cell>(1, (): Cell => new Cell())];

handlers.push((value: i32): i32 => new Cell().value + value); // @kept

const subject = spawn("subject", 1, (): void => {
  print(handlers[next()](next()));
  calls = 0;
  counts[next()] += 5;
  counts[next()]--;
  print(bump<i32>(counts) + 10 * counts[0] + 100 * counts[1] + 1000 * calls);
  calls = 0;
  holder.cell.value += 3;
  cells[next()].value++;
  print(cells[0].value + 10 * cells[1].value + 100 * calls);
  print(device.read());
  device.gain();
  blink.start();
  named.start();
  delay(ms(5));
  print(Holder.total);
  print(subject.priority);
  values.forEach((value: f64): void => {
    sum += value;
  });
  print(sum == 0 ? "summed" : "");
}).inBackground();

spawn("urgent", 2, (): void => {
  delay(ms(6));
  print("urgent");
  delay(ms(5));
});

const rateHz = <i32>setting("rateHz", 400);
const pending = new Map<i32, i32>();
const growing: i32[] = [0];

function remember(key: i32): void {
  pending.set(key, 1); // @map
}

function accepted(): Cell {
  return new Cell();
}

function neverRun(): void {
  delay(seconds(1 / 400)); // @reciprocal
  delay(seconds(1 / rateHz)); // @variable
  delay(ms(1000 / 400)); // @fraction
  delay(seconds(1.0 / 400) + ms(1000 / 250) + us(1_000_000 / 3) + us(1_000_000 / rateHz));
  remember(1); // @caller
  growing[0] = pools.length;
  growing.forEach((): void => {
    print(new Cell().value); // @callback
  });
  growing.push(2); // @push
  const gains = [1.0, 2.0]; // @literal
  print(new Cell().value + <i32>gains[0]); // @new
  growing.push(3); // tickwork-accept allocation
  // tickwork-accept allocation: only this once
  accepted();
  assert(rateHz > 0, `the rate is ${rateHz}`);
}

if (rateHz < 0) spawn("never", 1, neverRun);
