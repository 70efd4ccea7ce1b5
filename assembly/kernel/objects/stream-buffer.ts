// Buffers that carry bytes between tasks: as a stream, or as messages of any length.
// With a timeout of 0 no call waits, so handlers may use them.

import { checkedAddress } from "../../base/bytes";
import { requireThat } from "../../base/fault";
import { ByteRing } from "../../base/ring";
import { Slot } from "../../base/slot";
import { Status } from "../../base/status";
import { FOREVER } from "../duration";
import { KernelObject } from "../kernel-object";
import { reschedule, waitFor, wakeWaiters } from "../wait";
import { WaitLine } from "../wait-line";

class ByteChannel extends KernelObject {
  /** How many bytes were turned away because there was no room. */
  dropped: u64 = 0;
  protected bytes: ByteRing;
  protected readers: WaitLine = changetype<WaitLine>(0);
  protected writers: WaitLine = changetype<WaitLine>(0);

  constructor(kind: string, capacityBytes: i32) {
    super(kind);
    this.bytes = new ByteRing(capacityBytes);
    this.readers = new WaitLine(this);
    this.writers = new WaitLine(this);
    this.writers.level = capacityBytes;
  }

  get storedBytes(): i32 {
    return this.bytes.length;
  }

  get freeBytes(): i32 {
    return this.bytes.free;
  }

  /** Empties it. Returns `Busy`, and does nothing, while a task waits on it. */
  reset(): Status {
    if (this.readers.first || this.writers.first) return Status.Busy;
    this.bytes.clear();
    this.announce();
    return Status.Ok;
  }

  protected announce(): void {
    this.readers.level = this.bytes.length;
    this.writers.level = this.bytes.free;
    wakeWaiters(this.readers);
    wakeWaiters(this.writers);
    reschedule();
  }
}

/**
 * Carries a stream of bytes between tasks. To keep the boundaries of messages, use a
 * `MessageBuffer`. With a timeout of 0 no call waits, so handlers may use it.
 */
@final
export class StreamBuffer extends ByteChannel {
  /**
   * A waiting reader is woken once `triggerBytes` are stored. With `batching`, nothing at all can
   * be read until more than that are.
   */
  constructor(
    capacityBytes: i32,
    private triggerBytes: i32 = 1,
    private batching: bool = false,
  ) {
    super("stream buffer", capacityBytes);
    const reachable = triggerBytes > 0 && triggerBytes + <i32>batching <= capacityBytes;
    requireThat(reachable, "the trigger level must be within the capacity");
  }

  /** Waits for room for all `count` bytes, then stores what fits. Returns how many it stored. */
  write(bytes: StaticArray<u8>, count: i32 = bytes.length, timeoutUs: i64 = FOREVER): i32 {
    const from = checkedAddress(bytes, count);
    waitFor(this.writers, min(count, this.bytes.capacity), timeoutUs);
    const stored = this.bytes.writeFrom(from, count);
    this.dropped += count - stored;
    this.announce();
    return stored;
  }

  /** Waits if there is nothing to read, then takes what there is. Returns how many bytes. */
  read(into: StaticArray<u8>, limit: i32 = into.length, timeoutUs: i64 = FOREVER): i32 {
    const to = checkedAddress(into, limit);
    if (this.batching) {
      if (waitFor(this.readers, this.triggerBytes + 1, timeoutUs) != Status.Ok) return 0;
    } else if (this.storedBytes == 0) {
      waitFor(this.readers, this.triggerBytes, timeoutUs);
    }
    const count = this.bytes.readInto(to, limit);
    this.announce();
    return count;
  }
}

const LENGTH_BYTES = 4;
const lengthCell = memory.data(LENGTH_BYTES, 4);

/**
 * Carries messages of any length between tasks. Each takes four bytes more than its length, and is
 * stored whole or not at all. With a timeout of 0 no call waits, so handlers may use it.
 */
@final
export class MessageBuffer extends ByteChannel {
  constructor(capacityBytes: i32) {
    super("message buffer", capacityBytes);
  }

  /** Returns `TooLarge` at once if the message can never fit. */
  send(bytes: StaticArray<u8>, count: i32 = bytes.length, timeoutUs: i64 = FOREVER): Status {
    const from = checkedAddress(bytes, count);
    const fits = count <= this.bytes.capacity - LENGTH_BYTES;
    const status = fits ? waitFor(this.writers, count + LENGTH_BYTES, timeoutUs) : Status.TooLarge;
    if (status != Status.Ok) {
      this.dropped += count;
      return status;
    }
    store<i32>(lengthCell, count);
    this.bytes.writeFrom(lengthCell, LENGTH_BYTES);
    this.bytes.writeFrom(from, count);
    this.announce();
    return Status.Ok;
  }

  /** Puts the next message's length in `length`. If `into` is too short: `TooLarge`, and it stays. */
  receive(into: StaticArray<u8>, length: Slot<i32>, timeoutUs: i64 = FOREVER): Status {
    const status = waitFor(this.readers, LENGTH_BYTES, timeoutUs);
    if (status != Status.Ok) return status;
    this.bytes.peekInto(lengthCell, LENGTH_BYTES);
    length.value = load<i32>(lengthCell);
    const fits = length.value <= into.length;
    if (fits) {
      this.bytes.skip(LENGTH_BYTES);
      this.bytes.read(into, length.value);
    }
    this.announce();
    return fits ? Status.Ok : Status.TooLarge;
  }
}
