// A spec runs as start-up code does: it can make any call that does not wait.

import { Slot } from "../../../assembly/base/slot";
import { Status } from "../../../assembly/base/status";
import { EventGroup } from "../../../assembly/kernel/objects/event-group";
import { Queue } from "../../../assembly/kernel/objects/queue";
import { Semaphore } from "../../../assembly/kernel/objects/semaphore";
import { MessageBuffer, StreamBuffer } from "../../../assembly/kernel/objects/stream-buffer";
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

  throws("a wait is a fault", () => {
    new Semaphore().take(1);
  });

  throws("a queue needs a capacity", () => {
    new Queue<i32>(0);
  });

  throws("a semaphore cannot start above its maximum", () => {
    new Semaphore(2, 1);
  });
});
