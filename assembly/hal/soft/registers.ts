import { checkedAddress, reserveBytes } from "../../base/bytes";
import { Slot } from "../../base/slot";
import { Status } from "../../base/status";
import { FOREVER } from "../../kernel/duration";
import { BusLock } from "./bus-lock";

/** The order of the bytes of a 16-bit value or address on the bus. */
export enum ByteOrder {
  LittleEndian,
  BigEndian,
}

/** Puts a number of one or two bytes in memory. */
export function storeValue(at: usize, sizeBytes: i32, order: ByteOrder, value: i32): void {
  if (sizeBytes == 1) store<u8>(at, value);
  else store<u16>(at, order == ByteOrder.BigEndian ? bswap<u16>(<u16>value) : <u16>value);
}

function loadValue(at: usize, sizeBytes: i32, order: ByteOrder): i32 {
  if (sizeBytes == 1) return load<u8>(at);
  return order == ByteOrder.BigEndian ? bswap<u16>(load<u16>(at)) : load<u16>(at);
}

/**
 * One device's registers, on whichever bus. Tasks may share it: its calls never overlap. Values
 * are read unsigned, and a failed read leaves its slot as it was.
 */
export abstract class Registers {
  /** The longest burst that `write` takes. */
  largestWriteBytes: i32 = i32.MAX_VALUE;
  /** It needs no deadline, because its holder waits only for the bus, which has one. */
  private turns: BusLock = new BusLock("registers", FOREVER);
  private valueAt: usize = reserveBytes(2);

  /** With `writeBurst`, all that an implementation has to supply. `count` is at least 1. */
  protected abstract readBurst(register: i32, at: usize, count: i32): Status;

  protected abstract writeBurst(register: i32, at: usize, count: i32): Status;

  /** Keeps other users off the bus for the length of a call, where it has a lock. */
  protected lockBus(): Status {
    return Status.Unsupported;
  }

  protected unlockBus(): void {}

  /** Reads `count` bytes in one burst. */
  read(register: i32, into: StaticArray<u8>, count: i32 = into.length): Status {
    return this.readAt(register, checkedAddress(into, count), count);
  }

  /** Writes `count` bytes in one burst. More than `largestWriteBytes` is `TooLarge`. */
  write(register: i32, bytes: StaticArray<u8>, count: i32 = bytes.length): Status {
    return this.writeAt(register, checkedAddress(bytes, count), count);
  }

  /** As `read`, on raw memory. */
  readAt(register: i32, at: usize, count: i32): Status {
    if (count < 1) return Status.InvalidArgument;
    const status = this.enter();
    return status == Status.Ok ? this.leave(this.readBurst(register, at, count)) : status;
  }

  /** As `write`, on raw memory. */
  writeAt(register: i32, at: usize, count: i32): Status {
    if (count < 1) return Status.InvalidArgument;
    if (count > this.largestWriteBytes) return Status.TooLarge;
    const status = this.enter();
    return status == Status.Ok ? this.leave(this.writeBurst(register, at, count)) : status;
  }

  /** Reads an unsigned value. Cast it with `<i8>` for a signed one. */
  read8(register: i32, into: Slot<i32>): Status {
    return this.readValue(register, 1, ByteOrder.BigEndian, into);
  }

  /** Reads an unsigned value. Cast it with `<i16>` for a signed one. */
  read16(register: i32, into: Slot<i32>, order: ByteOrder): Status {
    return this.readValue(register, 2, order, into);
  }

  /** The value may be signed or unsigned. `InvalidArgument` if it or the register does not fit. */
  write8(register: i32, value: i32): Status {
    if (value < i8.MIN_VALUE || value > <i32>u8.MAX_VALUE) return Status.InvalidArgument;
    return this.writeValue(register, 1, ByteOrder.BigEndian, value);
  }

  write16(register: i32, value: i32, order: ByteOrder): Status {
    if (value < i16.MIN_VALUE || value > <i32>u16.MAX_VALUE) return Status.InvalidArgument;
    return this.writeValue(register, 2, order, value);
  }

  /** Reads a register, and writes it back with the bits under `mask` taken from `bits`. */
  update8(register: i32, mask: i32, bits: i32): Status {
    return this.update(register, 1, ByteOrder.BigEndian, mask, bits);
  }

  update16(register: i32, mask: i32, bits: i32, order: ByteOrder): Status {
    return this.update(register, 2, order, mask, bits);
  }

  private readValue(register: i32, sizeBytes: i32, order: ByteOrder, into: Slot<i32>): Status {
    let status = this.enter();
    if (status != Status.Ok) return status;
    status = this.readBurst(register, this.valueAt, sizeBytes);
    if (status == Status.Ok) into.value = loadValue(this.valueAt, sizeBytes, order);
    return this.leave(status);
  }

  private writeValue(register: i32, sizeBytes: i32, order: ByteOrder, value: i32): Status {
    const status = this.enter();
    if (status != Status.Ok) return status;
    storeValue(this.valueAt, sizeBytes, order, value);
    return this.leave(this.writeBurst(register, this.valueAt, sizeBytes));
  }

  private update(register: i32, sizeBytes: i32, order: ByteOrder, mask: i32, bits: i32): Status {
    if (mask >>> (8 * sizeBytes) != 0) return Status.InvalidArgument;
    let status = this.enter();
    if (status != Status.Ok) return status;
    const at = this.valueAt;
    status = this.readBurst(register, at, sizeBytes);
    if (status != Status.Ok) return this.leave(status);
    storeValue(at, sizeBytes, order, (loadValue(at, sizeBytes, order) & ~mask) | (bits & mask));
    return this.leave(this.writeBurst(register, at, sizeBytes));
  }

  /** The bus comes first, as it does for a task that has locked it and then calls here. */
  private enter(): Status {
    let status = this.lockBus();
    if (status != Status.Ok && status != Status.Unsupported) return status;
    status = this.turns.lock();
    if (status != Status.Ok) this.unlockBus();
    return status;
  }

  private leave(status: Status): Status {
    this.turns.unlock();
    this.unlockBus();
    return status;
  }
}
