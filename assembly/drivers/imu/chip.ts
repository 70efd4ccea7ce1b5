import { reserveBytes } from "../../base/bytes";
import { Slot } from "../../base/slot";
import { Status } from "../../base/status";
import { Text } from "../../base/text";
import { ByteOrder, Registers } from "../../hal/soft/registers";
import { delay } from "../../kernel/delay";
import { now } from "../../kernel/processor";
import { Reading, Readings } from "./reading";
import { ChipSpec } from "./spec";

/** The most that a driver reads in one burst. */
export const BURST_BYTES = 256;
/** A reading has to come in one transfer, and the longest takes this much. */
const SHORTEST_BURST_BYTES = 16;
const POLL_PERIOD_US: i64 = 500;

/** How a chip is to run. Rates and ranges are indexes into its spec. */
export class ChipSettings {
  accelerometer: bool = false;
  gyroscope: bool = false;
  rate: i32 = 0;
  accelerometerRange: i32 = 0;
  gyroscopeRange: i32 = 0;
  /**
   * With 0 the FIFO is off, and the interrupt line rises for each new reading. Otherwise the FIFO
   * runs, losing its oldest when full, and the line rises once it holds this many, if it can.
   */
  watermark: i32 = 0;
}

/**
 * For each axis, the change that the chip's own stimulus made, in m/s² or rad/s.
 * @shared
 */
@unmanaged
export class SelfTest {
  accelerationX: f32 = 0;
  accelerationY: f32 = 0;
  accelerationZ: f32 = 0;
  rateX: f32 = 0;
  rateY: f32 = 0;
  rateZ: f32 = 0;
  /** Bits 0 to 2 are the accelerometer's axes, and 3 to 5 the gyroscope's. */
  testedAxes: u32 = 0;
  failedAxes: u32 = 0;

  /** Notes one axis's change, and whether it is within the maker's limits. */
  judge(axis: i32, change: f64, passes: bool): void {
    store<f32>(changetype<usize>(this) + (axis << 2), <f32>change);
    this.testedAxes |= 1 << axis;
    if (!passes) this.failedAxes |= 1 << axis;
  }
}

/**
 * An IMU that is a map of registers. A driver knows only its chip: the sensor service above it
 * keeps time, waits for interrupts, counts losses and recovers. One task makes all the calls.
 *
 * The helpers here stop at the first failure and remember it, so that a sequence of them reads like
 * the data sheet and ends in `return this.finish()`.
 */
export abstract class ImuChip {
  /** What the identity register last held. */
  idRead: i32 = 0;
  /** The vendor's file, for a chip that needs one. */
  configuration: StaticArray<u8> | null = null;
  /** An id to accept besides those of the spec, or -1. */
  acceptedId: i32 = -1;
  /** For a controller with a small buffer: the longest transfer, 16 bytes or more. */
  largestReadBytes: i32 = BURST_BYTES;
  /** The clock of its SPI, or 0 if that is not known. `ChipWiring` sets it. */
  spiFrequencyHz: i32 = 0;
  protected registers: Registers = changetype<Registers>(0);
  protected isOnSpi: bool = false;
  /** Where `burst` puts what it reads. */
  protected buffer: usize = reserveBytes(BURST_BYTES);
  protected status: Status = Status.Ok;
  /** What `adopt` last accepted. */
  protected active: ChipSettings = new ChipSettings();
  private byte: Slot<i32> = new Slot<i32>();

  constructor(readonly spec: ChipSpec) {}

  attach(registers: Registers, isOnSpi: bool): void {
    this.registers = registers;
    this.isOnSpi = isOnSpi;
  }

  /** Only reads, so it is safe on an unknown chip. Returns `WrongDevice` for another id. */
  identify(): Status {
    this.idRead = this.get(this.spec.idRegister);
    if (!this.accepts(this.idRead)) this.fail(Status.WrongDevice);
    return this.finish();
  }

  /** @internal Says why `identify` returned `WrongDevice`. */
  explainId(into: Text): void {
    const spec = this.spec;
    into.add("its id reads 0x").hex(this.idRead).add(", but the ").add(spec.name).add(" has ");
    for (let index = 0; index < spec.ids.length; index++)
      into.add(index > 0 ? " or 0x" : "0x").hex(spec.ids[index]);
    for (let index = 0; index < spec.relatives.length; index++) {
      const relative = spec.relatives[index];
      if (relative.id != this.idRead) continue;
      into.add(". That is the id of the ").add(relative.name);
      if (relative.isCompatible)
        into
          .add(", a close relative: acceptId, or --accept-id 0x")
          .hex(relative.id)
          .add(", opens it");
      else
        into.add(", whose registers differ: acceptId would open it, but its readings may be wrong");
    }
  }

  /** The index of the fastest rate that its bus can carry. */
  get fastestRate(): i32 {
    return this.spec.ratesHz.length - 1;
  }

  /** Checks the identity, resets the chip and sets it up, with both sensors off. */
  abstract start(): Status;

  /**
   * Also empties the FIFO. Returns once the sensors have settled, so the next reading is good. The
   * interrupt line can rise before then, and may stay high until the next fetch.
   */
  abstract configure(settings: ChipSettings): Status;

  /** With the FIFO off: the newest reading, or `Empty` if it has been read already. */
  abstract readLatest(into: Reading): Status;

  /** With the FIFO on: adds all that it holds, as far as that fits. */
  abstract drain(into: Readings): Status;

  /** In °C, while a sensor is on. `Empty` if there is no value yet. */
  readTemperature(_into: Slot<f32>): Status {
    return Status.Unsupported;
  }

  /** For a chip at rest. Returns `Ok` if the test ran, passed or not. `start` has to follow. */
  abstract selfTest(into: SelfTest): Status;


  @inline
  protected get isOk(): bool {
    return this.status == Status.Ok;
  }


  @inline
  protected get isRunning(): bool {
    return this.active.accelerometer || this.active.gyroscope;
  }

  /** The most that one transfer may carry. */
  protected get burstBytes(): i32 {
    return min(max(this.largestReadBytes, SHORTEST_BURST_BYTES), BURST_BYTES);
  }

  protected accepts(id: i32): bool {
    return id == this.acceptedId || this.spec.ids.includes(<u8>id);
  }

  /** Copies settings into `active`, or fails and returns false if the spec does not allow them. */
  protected adopt(settings: ChipSettings): bool {
    const spec = this.spec;
    const gyroscope = spec.gyroscope;
    if (settings.gyroscope && !gyroscope) this.fail(Status.Unsupported);
    if (
      <u32>settings.rate >= <u32>spec.ratesHz.length ||
      <u32>settings.accelerometerRange >= <u32>spec.accelerometer.ranges.length ||
      (gyroscope != null && <u32>settings.gyroscopeRange >= <u32>gyroscope.ranges.length) ||
      settings.watermark < 0
    ) {
      this.fail(Status.InvalidArgument);
    }
    if (!this.isOk) return false;
    const active = this.active;
    active.accelerometer = settings.accelerometer;
    active.gyroscope = settings.gyroscope;
    active.rate = settings.rate;
    active.accelerometerRange = settings.accelerometerRange;
    active.gyroscopeRange = settings.gyroscopeRange;
    // A level that only a full FIFO reaches would come too late, and may not fit its register.
    const highest = this.isRunning ? max(spec.fifoReadings - 1, 0) : 0;
    active.watermark = min(settings.watermark, highest);
    return true;
  }

  /** Returns the first failure since the last call of this, and forgets it. */
  protected finish(): Status {
    const status = this.status;
    this.status = Status.Ok;
    return status;
  }

  protected fail(status: Status): void {
    if (this.isOk) this.status = status;
  }

  /** 0 after a failure. */
  protected get(register: i32): i32 {
    if (this.isOk) this.status = this.registers.read8(register, this.byte);
    return this.isOk ? this.byte.value : 0;
  }

  protected set(register: i32, value: i32): void {
    if (this.isOk) this.status = this.registers.write8(register, value);
  }

  protected update(register: i32, mask: i32, bits: i32): void {
    if (this.isOk) this.status = this.registers.update8(register, mask, bits);
  }

  /** Reads `count` bytes into `buffer`, and returns whether all is well. */
  protected burst(register: i32, count: i32): bool {
    if (this.isOk) this.status = this.registers.readAt(register, this.buffer, count);
    return this.isOk;
  }

  /** The signed 16-bit number at `offset` in `buffer`. */
  @inline
  protected word(offset: i32, order: ByteOrder): i32 {
    const word = load<i16>(this.buffer + offset);
    return order == ByteOrder.BigEndian ? bswap<i16>(word) : word;
  }

  protected pause(durationUs: i64): void {
    if (this.isOk) delay(durationUs);
  }

  /** Waits until the bits of a register under `mask` equal `bits`, or fails with `Timeout`. */
  protected awaitBits(register: i32, mask: i32, bits: i32, timeoutUs: i64): void {
    const deadlineUs = now() + timeoutUs;
    while ((this.get(register) & mask) != bits && this.isOk) {
      if (now() >= deadlineUs) this.fail(Status.Timeout);
      this.pause(POLL_PERIOD_US);
    }
  }
}
