import { requireThat } from "../base/fault";
import { Quaternion, Vector3 } from "../math";
import { Sensor } from "./sensor";

/**
 * The bits of a sample's `flags`.
 * @shared
 */
export enum SampleFlag {
  /** Its value, time, number or id cannot be right, so it was probably corrupted on the bus. */
  Suspect = 1,
  /** It has no time: the source gave none, or its age is too large to represent. */
  Untimed = 2,
  /** Its time was worked out from when it was read, with no interrupt edge to confirm it. */
  ReadTime = 4,
  /** It came on the wake channel. */
  Wake = 8,
  /** The report has no sequence byte. */
  Unnumbered = 16,
  /** It is from a raw chip, so `reportId` is only the sensor's handle. */
  NoReport = 32,
  /** It is no sample, but says that a flush of its sensor is complete. */
  FlushComplete = 64,
}

/**
 * The accuracy of a report that has none.
 * @shared
 */
export const NO_ACCURACY: u8 = 0xff;

/** @shared */
export const SAMPLE_SLOTS: i32 = 13;

/**
 * One reading, as a fixed record. Its values fill the slots in the order of the sensor table in
 * the manual: vectors as x, y, z, and quaternions as x, y, z, w. Slots beyond those mean nothing.
 * @shared
 */
@unmanaged
export class Sample {
  timeUs: i64 = 0;
  reportId: u8 = 0;
  /** The byte from the wire. */
  sequence: u8 = 0;
  /** From 0 (unreliable) to 3 (high), or `NO_ACCURACY`. */
  accuracy: u8 = 0;
  flags: u8 = 0;
  /** The sequence, extended: it counts this sensor's samples, lost ones included. */
  index: u32 = 0;
  x: f32 = 0;
  y: f32 = 0;
  z: f32 = 0;
  w: f32 = 0;
  private slot4: f32 = 0;
  private slot5: f32 = 0;
  private slot6: f32 = 0;
  private slot7: f32 = 0;
  private slot8: f32 = 0;
  private slot9: f32 = 0;
  private slot10: f32 = 0;
  private slot11: f32 = 0;
  private slot12: f32 = 0;
  /** The report's latency or the hub's own clock, where it has one. */
  microseconds: u32 = 0;


  @inline
  get sensor(): Sensor {
    return this.reportId;
  }

  get isSuspect(): bool {
    return (this.flags & SampleFlag.Suspect) != 0;
  }

  /** Whether its time was worked out from when it was read, and may be over two periods off. */
  get hasReadTime(): bool {
    return (this.flags & SampleFlag.ReadTime) != 0;
  }

  get isFlushComplete(): bool {
    return (this.flags & SampleFlag.FlushComplete) != 0;
  }

  value(slot: i32): f32 {
    requireThat(<u32>slot < <u32>SAMPLE_SLOTS, "a sample has 13 slots");
    return load<f32>(this.slotAddress(slot));
  }

  /** @internal */
  @inline
  slotAddress(slot: i32): usize {
    return changetype<usize>(this) + offsetof<Sample>("x") + (slot << 2);
  }

  toVector(into: Vector3): Vector3 {
    return into.set(this.x, this.y, this.z);
  }

  toQuaternion(into: Quaternion): Quaternion {
    return into.set(this.w, this.x, this.y, this.z);
  }
}
