// Queues carry items between tasks, in order. For a run of bytes, a `StreamBuffer` is quicker.

import { copyBytes, reserveBytes } from "../../base/bytes";
import { requireThat } from "../../base/fault";
import { Slot } from "../../base/slot";
import { Status } from "../../base/status";
import { FOREVER } from "../duration";
import { addOne, reschedule, waitFor, waitForItem, wakeWaiters } from "../wait";
import { WaitLine } from "../wait-line";
import { Selectable } from "./selectable";

/** What all queues share. Items are handled by address. */
export class AnyQueue extends Selectable {
  /** How many items were turned away because it was full. */
  dropped: u64 = 0;
  protected senders: WaitLine = changetype<WaitLine>(0);
  // The lines' levels count the items and the free slots, so a `Ring` would only count them again.
  protected oldest: usize = 0;
  private vacant: usize = 0;
  private start: usize = 0;
  private end: usize = 0;

  constructor(
    readonly itemBytes: i32,
    capacity: i32,
  ) {
    super("queue", capacity);
    const sizeBytes = <i64>itemBytes * capacity;
    requireThat(capacity > 0 && sizeBytes <= i32.MAX_VALUE, "the capacity is out of range");
    this.oldest = this.vacant = this.start = reserveBytes(<usize>sizeBytes);
    this.end = this.start + <usize>sizeBytes;
    this.senders = new WaitLine(this);
    this.senders.level = capacity;
  }

  /** Empties it, and wakes as many senders as now fit. */
  reset(): void {
    if (this.senders.closed) return;
    this.oldest = this.vacant;
    this.forgetItems();
    this.senders.level = this.capacity;
    wakeWaiters(this.senders);
    reschedule();
  }

  /** Every later call returns `Closed`. No task may be waiting. */
  close(): void {
    requireThat(!this.takers.first && !this.senders.first, "a queue with waiters was closed");
    this.forgetItems();
    this.senders.level = 0;
    this.takers.closed = this.senders.closed = true;
  }

  /** @internal */
  sendFrom(item: usize, timeoutUs: i64, toFront: bool = false): Status {
    const status = this.waitForRoom(timeoutUs);
    if (status != Status.Ok) return status;
    const slot = toFront ? this.claimFront() : this.claimBack();
    copyBytes(slot, item, this.itemBytes);
    this.finishSend();
    reschedule();
    return Status.Ok;
  }

  /** @internal */
  receiveInto(item: usize, timeoutUs: i64): Status {
    const status = waitFor(this.takers, 1, timeoutUs);
    if (status != Status.Ok) return status;
    copyBytes(item, this.oldest, this.itemBytes);
    this.finishReceive();
    reschedule();
    return Status.Ok;
  }

  protected peekInto(item: usize, timeoutUs: i64): Status {
    const status = waitFor(this.takers, 1, timeoutUs);
    if (status != Status.Ok) return status;
    copyBytes(item, this.oldest, this.itemBytes);
    // The item is still there, so the wake-up that this task may have used passes on.
    wakeWaiters(this.takers);
    reschedule();
    return Status.Ok;
  }

  /** The address of the only item if there is one, else 0. */
  protected itemToOverwrite(): usize {
    requireThat(this.capacity == 1, "only a queue of capacity 1 can be overwritten");
    return this.count == 1 ? this.oldest : 0;
  }


  @inline
  private slotAfter(slot: usize): usize {
    const next = slot + this.itemBytes;
    return select<usize>(this.start, next, next == this.end);
  }


  @inline
  protected claimBack(): usize {
    const slot = this.vacant;
    this.vacant = this.slotAfter(slot);
    return slot;
  }

  protected claimFront(): usize {
    this.oldest = (this.oldest == this.start ? this.end : this.oldest) - this.itemBytes;
    return this.oldest;
  }


  @inline
  protected waitForRoom(timeoutUs: i64): Status {
    const status = waitFor(this.senders, 1, timeoutUs);
    if (status != Status.Ok) this.dropped++;
    return status;
  }


  @inline
  protected finishSend(): void {
    this.senders.level--;
    this.announceItem();
  }


  @inline
  protected finishReceive(): void {
    this.oldest = this.slotAfter(this.oldest);
    this.takers.level--;
    addOne(this.senders);
  }
}


@inline
function insteadOfTimeout(status: Status, replacement: Status): Status {
  return status == Status.Timeout ? replacement : status;
}

/**
 * Carries numbers, or references to objects, between tasks in order. To copy objects, use a
 * `RecordQueue`. For a run of bytes, a `StreamBuffer` is quicker.
 *
 * Calls that wait return `Ok`, `Timeout` or `Aborted`, and only `Ok` takes or stores an item. Those
 * that begin with `try`, and `overwrite`, never wait, so handlers may use them.
 *
 * @example
 * ```ts
 * const readings = new Queue<i32>(8);
 * const reading = new Slot<i32>();
 * spawn("producer", 1, (): void => {
 *   readings.send(42);
 * });
 * spawn("consumer", 2, (): void => {
 *   if (readings.receive(reading, ms(100)) == Status.Ok) print(reading.value);
 * });
 * ```
 */
@final
export class Queue<T> extends AnyQueue {
  constructor(capacity: i32) {
    super(<i32>sizeof<T>(), capacity);
  }

  // Inlined, like `receive`, so that a switch has one frame fewer to save and restore.
  /** Adds an item at the back, waiting for room if need be. */
  @inline
  send(item: T, timeoutUs: i64 = FOREVER): Status {
    const status = this.waitForRoom(timeoutUs);
    if (status != Status.Ok) return status;
    this.put(item);
    reschedule();
    return Status.Ok;
  }

  /** As `send`, but the item is the next to be received. */
  sendToFront(item: T, timeoutUs: i64 = FOREVER): Status {
    const status = this.waitForRoom(timeoutUs);
    if (status != Status.Ok) return status;
    store<T>(this.claimFront(), item);
    this.finishSend();
    reschedule();
    return Status.Ok;
  }

  /** Returns `Full` instead of waiting. */
  trySend(item: T): Status {
    return insteadOfTimeout(this.send(item, 0), Status.Full);
  }

  /** Replaces the item in a queue of capacity 1, which then serves as a mailbox. */
  overwrite(item: T): void {
    const slot = this.itemToOverwrite();
    if (slot != 0) store<T>(slot, item);
    else this.send(item, 0);
  }

  /** Takes the item at the front, waiting for one if need be. */
  @inline
  receive(into: Slot<T>, timeoutUs: i64 = FOREVER): Status {
    const status = waitForItem(this.takers, timeoutUs);
    if (status != Status.Ok) return status;
    into.value = this.takeOldest();
    reschedule();
    return Status.Ok;
  }

  /** Returns `Empty` instead of waiting. */
  tryReceive(into: Slot<T>): Status {
    return insteadOfTimeout(this.receive(into, 0), Status.Empty);
  }

  /** As `receive`, but leaves the item in the queue. */
  peek(into: Slot<T>, timeoutUs: i64 = FOREVER): Status {
    return this.peekInto(changetype<usize>(into), timeoutUs);
  }


  @inline
  private put(item: T): void {
    store<T>(this.claimBack(), item);
    this.finishSend();
  }


  @inline
  private takeOldest(): T {
    const item = load<T>(this.oldest);
    this.finishReceive();
    return item;
  }
}

/** As `Queue`, but it copies the fields of each object, so the sender can reuse its own at once. */
@final
export class RecordQueue<T> extends AnyQueue {
  constructor(capacity: i32) {
    super(<i32>offsetof<T>(), capacity);
  }

  send(record: T, timeoutUs: i64 = FOREVER): Status {
    return this.sendFrom(changetype<usize>(record), timeoutUs);
  }

  sendToFront(record: T, timeoutUs: i64 = FOREVER): Status {
    return this.sendFrom(changetype<usize>(record), timeoutUs, true);
  }

  trySend(record: T): Status {
    return insteadOfTimeout(this.send(record, 0), Status.Full);
  }

  overwrite(record: T): void {
    const slot = this.itemToOverwrite();
    if (slot != 0) copyBytes(slot, changetype<usize>(record), offsetof<T>());
    else this.send(record, 0);
  }

  receive(into: T, timeoutUs: i64 = FOREVER): Status {
    return this.receiveInto(changetype<usize>(into), timeoutUs);
  }

  tryReceive(into: T): Status {
    return insteadOfTimeout(this.receive(into, 0), Status.Empty);
  }

  peek(into: T, timeoutUs: i64 = FOREVER): Status {
    return this.peekInto(changetype<usize>(into), timeoutUs);
  }
}
