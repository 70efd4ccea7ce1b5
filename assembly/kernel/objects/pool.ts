import { requireThat } from "../../base/fault";
import { Status } from "../../base/status";
import { FOREVER } from "../duration";
import { KernelObject } from "../kernel-object";
import { addOne, reschedule, waitFor } from "../wait";
import { WaitLine } from "../wait-line";

/**
 * Objects made at start-up and lent out while running, in place of allocation. Pass them between
 * tasks through a `Queue`, where a `RecordQueue` would copy too much.
 *
 * @example
 * ```ts
 * const blocks = new BlockPool(4, 512);
 * spawn("writer", 1, (): void => {
 *   const block = blocks.take(ms(10));
 *   if (!block) return;
 *   block[0] = 1;
 *   blocks.give(block);
 * });
 * ```
 */
export class Pool<T> extends KernelObject {
  /** In order of address, which is the order in which the arena made them. */
  private members: StaticArray<usize>;
  private isLent: StaticArray<bool>;
  /** A stack of the indexes of the free members. The line's level is its height. */
  private free: StaticArray<i32>;
  private line: WaitLine = changetype<WaitLine>(0);

  /** `make` must return a new object each time. It is given `argument`. */
  constructor(count: i32, make: (argument: i32) => T, argument: i32 = 0) {
    super("pool");
    this.members = new StaticArray<usize>(count);
    this.isLent = new StaticArray<bool>(count);
    this.free = new StaticArray<i32>(count);
    this.line = new WaitLine(this);
    this.line.level = count;
    for (let index = 0; index < count; index++) {
      const address = changetype<usize>(make(argument));
      requireThat(index == 0 || address > this.members[index - 1], "a pool needs new objects");
      this.members[index] = address;
      this.free[index] = count - 1 - index;
    }
  }

  /** How many are not lent out. */
  get available(): i32 {
    return this.line.level;
  }

  /**
   * Lends an object, or returns null if the wait ends without one. Handlers may call it with a
   * timeout of 0.
   */
  take(timeoutUs: i64 = FOREVER): T | null {
    if (waitFor(this.line, 1, timeoutUs) != Status.Ok) return null;
    const index = this.free[--this.line.level];
    this.isLent[index] = true;
    return changetype<T>(this.members[index]);
  }

  /**
   * Takes an object back, and never waits. Returns `NotFound` if the object did not come from this
   * pool, and `NotOwner` if it was not lent out.
   */
  give(member: T): Status {
    const index = this.indexOf(changetype<usize>(member));
    if (index < 0) return Status.NotFound;
    if (!this.isLent[index]) return Status.NotOwner;
    this.isLent[index] = false;
    this.free[this.line.level] = index;
    addOne(this.line);
    reschedule();
    return Status.Ok;
  }

  private indexOf(address: usize): i32 {
    for (let low = 0, high = this.members.length; low < high;) {
      const middle = (low + high) >> 1;
      const found = this.members[middle];
      if (found == address) return middle;
      if (found < address) low = middle + 1;
      else high = middle;
    }
    return -1;
  }
}

/** A pool of byte arrays of one size. */
@final
export class BlockPool extends Pool<StaticArray<u8>> {
  constructor(count: i32, blockBytes: i32) {
    super(count, (sizeBytes: i32): StaticArray<u8> => new StaticArray<u8>(sizeBytes), blockBytes);
  }
}
