// Bounded first-in, first-out storage for one producer and one consumer. No call waits, and none is
// ever preempted, so a task and an interrupt handler can share a ring without a lock.

import { checkedAddress, copyBytes, reserveBytes } from "./bytes";
import { requireThat } from "./fault";
import { Status } from "./status";

/** What a full ring does with one more item. Either way the loss is counted. */
export enum Overflow {
  RefuseNewest,
  OverwriteOldest,
}

/**
 * Items of one size, by address. The host reads the items in place.
 * @shared
 */
export class Ring {
  protected storage: usize;
  readonly itemBytes: i32;
  readonly capacity: i32;
  protected head: i32 = 0;
  /** How many items are stored. */
  length: i32 = 0;
  private overflow: Overflow;
  /** How many items were refused or overwritten. */
  dropped: u64 = 0;

  constructor(itemBytes: i32, capacity: i32, overflow: Overflow) {
    const sizeBytes = <i64>itemBytes * capacity;
    requireThat(capacity > 0 && sizeBytes <= i32.MAX_VALUE, "the capacity is out of range");
    this.storage = reserveBytes(<usize>sizeBytes);
    this.itemBytes = itemBytes;
    this.capacity = capacity;
    this.overflow = overflow;
  }

  /** How many more items fit. */
  @inline
  get free(): i32 {
    return this.capacity - this.length;
  }

  clear(): void {
    this.head = 0;
    this.length = 0;
  }

  /** Forgets up to `count` of the oldest items, without counting them as dropped. */
  @inline
  skip(count: i32): void {
    const skipped = min(max(count, 0), this.length);
    this.head = this.wrap(this.head + skipped);
    this.length -= skipped;
  }

  /** @internal The address of the item `index` places after the oldest. */
  @inline
  addressAt(index: i32): usize {
    return this.storage + <usize>(this.wrap(this.head + index) * this.itemBytes);
  }

  /**
   * Adds an item for the caller to fill, and returns its address, or 0 if it is refused.
   * @internal
   */
  @inline
  claimAddress(): usize {
    const length = this.length;
    const address = this.addressAt(length);
    if (length < this.capacity) {
      this.length = length + 1;
      return address;
    }
    this.dropped++;
    if (this.overflow == Overflow.RefuseNewest) return 0;
    this.head = this.wrap(this.head + 1);
    return address;
  }

  /** Copies `count` items in, and returns how many of them were stored. */
  writeFrom(from: usize, count: i32): i32 {
    const excess = count - this.free;
    if (excess > 0) {
      this.dropped += excess;
      if (this.overflow == Overflow.RefuseNewest) {
        count -= excess;
      } else {
        const unseen = max(count - this.capacity, 0);
        this.skip(excess);
        from += <usize>(unseen * this.itemBytes);
        count -= unseen;
      }
    }
    const itemBytes = <usize>this.itemBytes;
    const tail = this.wrap(this.head + this.length);
    const first = min(count, this.capacity - tail);
    copyBytes(this.storage + tail * itemBytes, from, first * itemBytes);
    if (first < count)
      copyBytes(this.storage, from + first * itemBytes, (count - first) * itemBytes);
    this.length += count;
    return count;
  }

  /** @internal Copies up to `limit` of the oldest items out and keeps them. Returns how many. */
  @inline
  peekInto(to: usize, limit: i32): i32 {
    const itemBytes = <usize>this.itemBytes;
    const count = min(limit, this.length);
    const first = min(count, this.capacity - this.head);
    copyBytes(to, this.storage + this.head * itemBytes, first * itemBytes);
    if (first < count) copyBytes(to + first * itemBytes, this.storage, (count - first) * itemBytes);
    return count;
  }

  /** Moves up to `limit` of the oldest items out. Returns how many. */
  readInto(to: usize, limit: i32): i32 {
    const count = this.peekInto(to, limit);
    this.skip(count);
    return count;
  }


  @inline
  protected wrap(index: i32): i32 {
    return index >= this.capacity ? index - this.capacity : index;
  }
}

/**
 * A ring buffer of bytes, which never waits. For a task that must wait, use a `StreamBuffer`. No
 * call is preempted, so a task and a handler can share one without a lock.
 */
@final
export class ByteRing extends Ring {
  constructor(capacity: i32, overflow: Overflow = Overflow.RefuseNewest) {
    super(1, capacity, overflow);
  }

  /** Returns `Full` if the byte was refused. */
  @inline
  push(byte: u8): Status {
    const address = this.claimAddress();
    if (address == 0) return Status.Full;
    store<u8>(address, byte);
    return Status.Ok;
  }

  /** The oldest byte, or -1 if there is none. */
  @inline
  pop(): i32 {
    if (this.length == 0) return -1;
    const head = this.head;
    this.head = this.wrap(head + 1);
    this.length--;
    return load<u8>(this.storage + head);
  }

  /** Returns how many of the first `count` bytes were stored. */
  write(bytes: StaticArray<u8>, count: i32 = bytes.length): i32 {
    return this.writeFrom(checkedAddress(bytes, count), count);
  }

  /** Returns how many bytes were read. */
  read(into: StaticArray<u8>, limit: i32 = into.length): i32 {
    return this.readInto(checkedAddress(into, limit), limit);
  }
}

/**
 * A ring buffer of copies of objects of class `T`, which should be `@unmanaged`, as `Vector3`,
 * `Quaternion` and `EulerAngles` are. No call waits or is preempted, so a task and a handler can
 * share one without a lock. For a task that must wait, use a `RecordQueue`.
 */
@final
export class RecordRing<T> extends Ring {
  constructor(capacity: i32, overflow: Overflow = Overflow.RefuseNewest) {
    super(<i32>offsetof<T>(), capacity, overflow);
  }

  /** Returns `Full` if the record was refused. */
  push(record: T): Status {
    const address = this.claimAddress();
    if (address == 0) return Status.Full;
    copyBytes(address, changetype<usize>(record), offsetof<T>());
    return Status.Ok;
  }

  /** Returns `Empty` if there is no record. */
  pop(into: T): Status {
    if (this.length == 0) return Status.Empty;
    copyBytes(changetype<usize>(into), this.addressAt(0), offsetof<T>());
    this.skip(1);
    return Status.Ok;
  }

  /** The record `index` places after the oldest, in place. Valid until the ring next changes. */
  at(index: i32): T {
    requireThat(<u32>index < <u32>this.length, "the ring holds no such record");
    return changetype<T>(this.addressAt(index));
  }

  /** Returns how many of the first `count` records were stored. */
  write(records: Records<T>, count: i32 = records.length): i32 {
    return this.writeFrom(records.addressOfFirst(count), count);
  }

  /** Returns how many records were read. */
  read(into: Records<T>, limit: i32 = into.length): i32 {
    return this.readInto(into.addressOfFirst(limit), limit);
  }
}

/** Objects of class `T` side by side in memory, for moving in bulk. */
@final
export class Records<T> {
  private storage: StaticArray<u8>;

  constructor(readonly length: i32) {
    this.storage = new StaticArray<u8>(length * <i32>offsetof<T>());
  }

  at(index: i32): T {
    requireThat(<u32>index < <u32>this.length, "there is no such record");
    return changetype<T>(changetype<usize>(this.storage) + index * offsetof<T>());
  }

  /** @internal */
  addressOfFirst(count: i32): usize {
    requireThat(<u32>count <= <u32>this.length, "the count is larger than the array");
    return changetype<usize>(this.storage);
  }
}
