import { Slot } from "tickwork/assembly/base/slot";
import { Status } from "tickwork/assembly/base/status";
import { delay } from "tickwork/assembly/kernel/delay";
import { ms } from "tickwork/assembly/kernel/duration";
import { EventGroup } from "tickwork/assembly/kernel/objects/event-group";
import { BlockPool, Pool } from "tickwork/assembly/kernel/objects/pool";
import { Queue, RecordQueue } from "tickwork/assembly/kernel/objects/queue";
import { QueueSet } from "tickwork/assembly/kernel/objects/queue-set";
import { Semaphore } from "tickwork/assembly/kernel/objects/semaphore";
import { MessageBuffer, StreamBuffer } from "tickwork/assembly/kernel/objects/stream-buffer";
import { now } from "tickwork/assembly/kernel/processor";
import { spawn } from "tickwork/assembly/kernel/task";
import { Random } from "../support/random";

describe("kernel objects, without waiting", () => {
  it("a queue acts as an array does, from both ends and across its wrap", () => {
    const random = new Random(1);
    const queue = new Queue<i64>(5);
    const slot = new Slot<i64>();
    const items: i64[] = [];
    for (let step: i64 = 0; step < 2000; step++) {
      const choice = random.below(41);
      const hasRoom = items.length < 5;
      if (choice < 10) {
        assert(queue.trySend(step) == (hasRoom ? Status.Ok : Status.Full));
        if (hasRoom) items.push(step);
      } else if (choice < 20) {
        assert(queue.sendToFront(step, 0) == (hasRoom ? Status.Ok : Status.Timeout));
        if (hasRoom) items.unshift(step);
      } else if (choice < 40) {
        const status = queue.tryReceive(slot);
        assert(items.length > 0 ? slot.value == items.shift() : status == Status.Empty);
      } else {
        queue.reset();
        items.length = 0;
      }
      assert(queue.count == items.length);
    }
    expect(queue.dropped).toBeGreaterThan(0);
  });

  it("a closed queue refuses everything", () => {
    const queue = new Queue<u8>(2);
    queue.send(1);
    queue.close();
    queue.reset();
    expect(queue.send(2)).toBe(Status.Closed);
    expect(queue.receive(new Slot<u8>())).toBe(Status.Closed);
  });

  it("an event group returns what it saw before clearing", () => {
    const events = new EventGroup();
    events.set(0b101);
    expect(events.waitAll(0b011, 0, true)).toBe(0b101);
    expect(events.waitAny(0b011, 0, true)).toBe(0b101);
    expect(events.value).toBe(0b100);
  });

  it("a stream buffer counts what does not fit", () => {
    const stream = new StreamBuffer(4);
    const bytes: StaticArray<u8> = [1, 2, 3];
    expect(stream.write(bytes, 3, 0) + stream.write(bytes, 3, 0)).toBe(4);
    expect(stream.dropped).toBe(2);
    const into = new StaticArray<u8>(4);
    stream.read(into);
    expect(into.join()).toBe("1,2,3,1");
  });

  it("a message buffer keeps messages whole across its wrap, empty ones too", () => {
    const messages = new MessageBuffer(11);
    const bytes: StaticArray<u8> = [1, 2, 3, 4, 5];
    const into = new StaticArray<u8>(5);
    const length = new Slot<i32>();
    for (let turn = 0; turn < 40; turn++) {
      into.fill(0);
      assert(messages.send(bytes, turn % 6) == Status.Ok);
      assert(messages.receive(into, length) == Status.Ok && length.value == turn % 6);
      for (let index = 0; index < 5; index++)
        assert(into[index] == (index < turn % 6 ? bytes[index] : 0));
    }
    expect(messages.storedBytes).toBe(0);
  });

  throws("a queue needs a capacity", () => {
    new Queue<i32>(0);
  });

  throws("a semaphore cannot start above its maximum", () => {
    new Semaphore(2, 1);
  });
});

class Reading {
  timeUs: i64 = 0;
  value: f32 = 0;
  flags: u8 = 0;
}

const sent = new Reading();
const received = new Reading();
const readings = new RecordQueue<Reading>(2);
const pool = new Pool<Reading>(2, (_argument: i32): Reading => new Reading());
const pair = new Queue<i32>(2);
const semaphore = new Semaphore();
const set = new QueueSet(3);
const messages = new MessageBuffer(16);
const number = new Slot<i32>();
/** What the spawned tasks' calls have returned, in order. */
const outcomes: Status[] = [];

function fill(value: u8): Reading {
  sent.timeUs = (<i64>value) << 40;
  sent.value = value;
  sent.flags = value;
  return sent;
}

function expectReading(status: Status, value: u8): void {
  expect(status).toBe(Status.Ok);
  expect(received).toStrictEqual(fill(value));
}

describe("a record queue", () => {
  it("copies each record, that of a sender who had to wait too", () => {
    readings.send(fill(1));
    readings.sendToFront(fill(2));
    expect(readings.trySend(fill(3))).toBe(Status.Full);
    spawn("sender", 1, (): void => {
      const record = new Reading();
      record.timeUs = (<i64>4) << 40;
      record.value = record.flags = 4;
      outcomes.push(readings.send(record));
      record.flags = 5;
    });
    delay(1);
    expectReading(readings.peek(received), 2);
    expect(outcomes).toStrictEqual([]);
    expectReading(readings.tryReceive(received), 2);
    expect(outcomes).toStrictEqual([Status.Ok]);
    expectReading(readings.tryReceive(received), 1);
    expectReading(readings.tryReceive(received), 4);
    expect(readings.tryReceive(received)).toBe(Status.Empty);
    expect(readings.dropped).toBe(1);
  });

  it("of one record can be overwritten", () => {
    const latest = new RecordQueue<Reading>(1);
    latest.overwrite(fill(6));
    latest.overwrite(fill(7));
    expectReading(latest.receive(received), 7);
  });
});

describe("a pool", () => {
  it("lends each member once, and a task that waits gets the first to come back", () => {
    const first = pool.take()!;
    expect(pool.take()).not.toBe(first);
    expect(pool.take(ms(1))).toBeNull();
    expect(now()).toBe(ms(1));
    spawn("borrower", 1, (): void => {
      number.value = pool.take()!.flags;
    });
    delay(1);
    first.flags = 7;
    pool.give(first);
    expect(number.value).toBe(7);
  });

  it("takes back only what it has lent", () => {
    pool.take();
    const member = pool.take()!;
    expect(pool.give(sent)).toBe(Status.NotFound);
    expect(pool.give(member)).toBe(Status.Ok);
    expect(pool.give(member)).toBe(Status.NotOwner);
    expect(pool.available).toBe(1);
  });

  it("of blocks has no two that overlap", () => {
    const blocks = new BlockPool(2, 16);
    const first = blocks.take()!.fill(1);
    blocks.take()!.fill(2);
    expect(first.length).toBe(16);
    expect(first[15]).toBe(1);
    expect(blocks.take(0)).toBeNull();
  });
});

describe("a queue set", () => {
  beforeEach(() => {
    set.add(pair);
    set.add(semaphore);
  });

  it("is waited on until a member has something", () => {
    spawn("giver", 1, (): void => {
      delay(ms(2));
      semaphore.give();
    });
    expect(set.select(ms(1))).toBeNull();
    expect(now()).toBe(ms(1));
    expect(set.select()).toBe(semaphore);
    expect(now()).toBe(ms(2));
  });

  it("refuses a member that it has no room for", () => {
    expect(set.add(new Queue<i32>(1))).toBe(Status.Full);
  });

  it("forgets the items of a queue that is reset", () => {
    for (let round = 0; round < 2; round++) {
      pair.send(1);
      pair.send(2);
      pair.reset();
    }
    semaphore.give();
    expect(set.select(0)).toBe(semaphore);
    expect(set.select(0)).toBeNull();
  });
});

describe("a task that waits", () => {
  it("finds its queue closed after a suspension", () => {
    const receiver = spawn("receiver", 1, (): void => {
      outcomes.push(pair.receive(number));
    });
    delay(1);
    receiver.suspend();
    pair.close();
    expect(outcomes).toStrictEqual([]);
    receiver.resume();
    expect(outcomes).toStrictEqual([Status.Closed]);
  });

  it("gets the message that was too large for the one before it", () => {
    spawn("small", 2, (): void => {
      outcomes.push(messages.receive(new StaticArray<u8>(1), new Slot<i32>()));
    });
    spawn("large", 1, (): void => {
      outcomes.push(messages.receive(new StaticArray<u8>(8), number));
    });
    delay(1);
    messages.send(new StaticArray<u8>(8));
    expect(outcomes).toStrictEqual([Status.TooLarge, Status.Ok]);
    expect(number.value).toBe(8);
  });
});
