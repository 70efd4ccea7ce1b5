import { requireThat } from "../../../base/fault";
import { Status } from "../../../base/status";
import { now } from "../../../kernel/processor";
import { MockI2cDevice } from "./i2c";

/** One write that a `MockRegisters` has received from the bus. */
export class RegisterWrite {
  constructor(
    readonly register: i32,
    readonly value: i32,
    readonly timeUs: i64,
  ) {}
}

/**
 * A chip of one-byte registers, for a `MockI2c` or a `MockSpi`. As it stands it is plain memory, in
 * which a burst moves on by one register for each byte. Override its hooks to make it behave.
 */
export class MockRegisters extends MockI2cDevice {
  /** Every write from the bus, oldest first. */
  readonly writes: Array<RegisterWrite> = new Array<RegisterWrite>();
  private values: StaticArray<u8>;
  private cursor: i32 = 0;

  /** A register's address has 1 byte or 2, the most significant first. */
  constructor(readonly addressBytes: i32 = 1) {
    super();
    requireThat(<u32>(addressBytes - 1) <= 1, "addressBytes must be 1 or 2");
    this.values = new StaticArray<u8>(1 << (8 * addressBytes));
  }

  /** Like `set`, it calls no hook and is not logged. */
  get(register: i32): i32 {
    return this.values[register];
  }

  /** Sets a run of registers. */
  set(register: i32, bytes: StaticArray<u8>): MockRegisters {
    for (let index = 0; index < bytes.length; index++) this.values[register + index] = bytes[index];
    return this;
  }

  /** What the bus reads. */
  onRead(register: i32): i32 {
    return this.get(register);
  }

  /** Called after each write from the bus has been stored. */
  onWrite(_register: i32, _value: i32): void {}

  transfer(written: StaticArray<u8>, reply: StaticArray<u8>): Status {
    const addressBytes = this.addressBytes;
    if (written.length >= addressBytes)
      this.seek(addressBytes == 1 ? <i32>written[0] : ((<i32>written[0]) << 8) | written[1]);
    for (let index = addressBytes; index < written.length; index++)
      this.writeNext(written[index], true);
    for (let index = 0; index < reply.length; index++) reply[index] = this.readNext(true);
    return Status.Ok;
  }

  /** @internal */
  seek(register: i32): void {
    this.cursor = register % this.values.length;
  }

  /** @internal */
  readNext(advances: bool): u8 {
    return <u8>this.onRead(this.take(advances));
  }

  /** @internal */
  writeNext(value: u8, advances: bool): void {
    const register = this.take(advances);
    this.values[register] = value;
    this.writes.push(new RegisterWrite(register, value, now()));
    this.onWrite(register, value);
  }

  private take(advances: bool): i32 {
    const register = this.cursor;
    if (advances) this.seek(register + 1);
    return register;
  }
}
