import { Records } from "../../base/ring";

/** What a chip measured at one instant, in m/s² and rad/s. A sensor that is off reads as 0. */
@unmanaged
export class Reading {
  accelerationX: f32 = 0;
  accelerationY: f32 = 0;
  accelerationZ: f32 = 0;
  rateX: f32 = 0;
  rateY: f32 = 0;
  rateZ: f32 = 0;

  /** Axes 0 to 2 are the accelerometer's, and 3 to 5 the gyroscope's. */
  @inline
  axis(index: i32): f32 {
    return load<f32>(changetype<usize>(this) + (index << 2));
  }


  @inline
  setAxis(index: i32, value: f64): void {
    store<f32>(changetype<usize>(this) + (index << 2), <f32>value);
  }

  clear(): void {
    memory.fill(changetype<usize>(this), 0, offsetof<Reading>());
  }

  copyFrom(other: Reading): void {
    memory.copy(changetype<usize>(this), changetype<usize>(other), offsetof<Reading>());
  }
}

/** Where each sensor's three axes start, in a `Reading` and in a `SelfTest`. */
export const ACCELERATION_AXIS = 0;
export const RATE_AXIS = 3;
export const AXES = 6;

/** What came out of a chip's FIFO, oldest first, one period apart. */
@final
export class Readings {
  length: i32 = 0;
  /** Whether readings were lost before the first of these. The caller counts them by the time. */
  hasOverflowed: bool = false;
  /**
   * The FIFO was last counted between these times, when it held `waiting` readings besides these.
   * A driver that sets them gets closer dates than the length of the whole drain would give.
   */
  countedFromUs: i64 = 0;
  countedToUs: i64 = 0;
  waiting: i32 = 0;
  private records: Records<Reading>;

  constructor(capacity: i32) {
    this.records = new Records<Reading>(capacity);
  }

  /** How many more fit. What does not is left in the chip. */
  get free(): i32 {
    return this.records.length - this.length;
  }

  clear(): void {
    this.length = 0;
    this.hasOverflowed = false;
    this.countedToUs = this.waiting = 0;
  }

  /** A zeroed reading at the end, for the caller to fill. */
  add(): Reading {
    const reading = this.records.at(this.length++);
    reading.clear();
    return reading;
  }

  at(index: i32): Reading {
    return this.records.at(index);
  }
}
