import { requireThat } from "../../base/fault";
import { Status } from "../../base/status";
import { later } from "../../kernel/duration";
import { now } from "../../kernel/processor";
import { I2c } from "../i2c";
import { Pin, Pull } from "../pin";
import { BitBanger, SHORTEST_SLEEP_US } from "./bit-banger";

/** A device in the middle of a byte lets go within eight bits and an acknowledgement. */
const CLEARING_PULSES = 9;

/** The speed and wiring of a `SoftI2c`. */
export class SoftI2cOptions {
  /** The clock is never faster than this. */
  frequencyHz: i32 = 100_000;
  /** How long a device may hold the clock low. */
  stretchTimeoutUs: i64 = 100_000;
  /** `Pull.Up` for a bus that has no resistors of its own. */
  pull: Pull = Pull.None;
}

/** I2C over any two pins that can be open drains. For one task at a time. */
@final
export class SoftI2c extends I2c {
  private lines: BitBanger = new BitBanger();
  private isReady: bool = false;

  constructor(
    private clock: Pin,
    private data: Pin,
    private options: SoftI2cOptions = new SoftI2cOptions(),
  ) {
    super();
    requireThat(options.frequencyHz > 0, "an I2C bus needs a frequency above 0");
    this.lines.setFrequency(options.frequencyHz);
  }

  /**
   * Clocks a device out of a transfer that was cut short. Every transfer starts so if it has to.
   * Returns `BusTimeout` if the clock stays low, and `BusFault` if the data line does.
   */
  clear(): Status {
    this.begin();
    this.pulseUntilFree();
    return this.end();
  }

  protected transact(
    address: i32,
    writeAt: usize,
    writeCount: i32,
    readAt: usize,
    readCount: i32,
  ): Status {
    const lines = this.lines;
    this.begin();
    if (!lines.isHigh(this.data)) this.pulseUntilFree();
    let status = Status.Ok;
    if (writeCount > 0 || readCount == 0) status = this.send(address, writeAt, writeCount);
    if (status == Status.Ok && readCount > 0) status = this.receive(address, readAt, readCount);
    this.stop();
    return this.end() == Status.Ok ? status : lines.status;
  }

  private begin(): void {
    const lines = this.lines;
    lines.begin();
    if (!this.isReady) {
      lines.note(this.data.makeOpenDrain(true, this.options.pull));
      if (lines.isOk) lines.note(this.clock.makeOpenDrain(true, this.options.pull));
      this.isReady = lines.isOk;
    }
    this.raiseClock();
  }

  /** Lets go of both lines after a failure. */
  private end(): Status {
    if (this.isReady && !this.lines.isOk) {
      this.data.write(true);
      this.clock.write(true);
    }
    return this.lines.status;
  }

  private pulseUntilFree(): void {
    const lines = this.lines;
    for (let pulse = 0; pulse < CLEARING_PULSES && !lines.isHigh(this.data); pulse++)
      this.clockBit(true);
    if (!lines.isHigh(this.data)) lines.note(Status.BusFault);
    // START and STOP under a high clock, since one more pulse could call up another 0.
    this.setData(false);
    this.setData(true);
  }

  private send(address: i32, at: usize, count: i32): Status {
    this.setData(false);
    if (!this.sendByte(address << 1)) return Status.AddressNak;
    for (let index = 0; index < count; index++)
      if (!this.sendByte(load<u8>(at + index))) return Status.DataNak;
    return Status.Ok;
  }

  private receive(address: i32, at: usize, count: i32): Status {
    // After a write the device is still acknowledging, and lets go only at the next pulse.
    if (!this.lines.isHigh(this.data)) this.sendBit(true);
    this.setData(false);
    if (!this.sendByte((address << 1) | 1)) return Status.AddressNak;
    for (let index = 0; index < count && this.lines.isOk; index++) {
      let byte = 0;
      for (let bit = 0; bit < 8; bit++) byte = (byte << 1) | (<i32>this.clockBit(true));
      store<u8>(at + index, byte);
      this.sendBit(index == count - 1);
    }
    return Status.Ok;
  }

  private stop(): void {
    this.clockBit(false);
    this.setData(true);
    if (!this.lines.isHigh(this.data)) this.lines.note(Status.BusFault);
  }

  /** Returns whether it was acknowledged. */
  private sendByte(byte: i32): bool {
    for (let mask = 0x80; mask != 0; mask >>= 1) this.sendBit((byte & mask) != 0);
    return !this.clockBit(true);
  }

  /** A level other than the one sent means a second controller, or a line that is stuck. */
  private sendBit(high: bool): void {
    if (this.clockBit(high) != high) this.lines.note(Status.BusFault);
  }

  /** One pulse, which starts and ends with the clock high. Returns the data line's level. */
  private clockBit(high: bool): bool {
    this.lines.write(this.clock, false);
    this.setData(high);
    this.raiseClock();
    return this.lines.isHigh(this.data);
  }

  /** Under a high clock, a fall is START and a rise is STOP. */
  private setData(high: bool): void {
    this.lines.write(this.data, high);
    this.lines.pause();
  }

  private raiseClock(): void {
    this.lines.write(this.clock, true);
    if (!this.lines.isHigh(this.clock)) this.awaitClock();
    this.lines.pause();
  }

  private awaitClock(): void {
    const lines = this.lines;
    const deadlineUs = later(now(), this.options.stretchTimeoutUs);
    for (let pauseUs: i64 = 1; lines.isOk; pauseUs = min(2 * pauseUs, SHORTEST_SLEEP_US)) {
      lines.pauseFor(pauseUs);
      // The time is taken first, so that being preempted cannot pass for a timeout.
      const isLate = now() >= deadlineUs;
      if (lines.isHigh(this.clock)) return;
      if (isLate) lines.note(Status.BusTimeout);
    }
  }
}
