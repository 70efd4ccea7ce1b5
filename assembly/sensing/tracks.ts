import { reserveBytes } from "../base/bytes";
import { scaleOf, specOf } from "../drivers/bno08x/sh2/spec";
import { Sensor, SENSOR_LIMIT } from "./sensor";

const SHORTEST_BOOT_US: i64 = 90_000;

/** Reasons to look closely at a sensor's next sample. They lie above its expected sequence byte. */
export enum Doubt {
  /** The last sample's number was not the one expected, and may have been damaged. */
  Jumped = 0x100,
  /** The time since the last sample says nothing about how many lie between. */
  Unpaced = 0x200,
  /** The sensor has been off, and may number its samples from 0 again. */
  Afresh = 0x400,
  /** Bytes were lost that may have held its samples. */
  AtRisk = 0x800,
  /** It may have any number. */
  Unnumbered = 0x1000,
  /** It is `Unpaced` only because its rate has changed, so its last time still holds. */
  Retuned = 0x2000,
}

/**
 * What one device's decoder knows about one sensor.
 * @shared
 * @internal All but `received`, `lost` and `grantedUs`.
 */
@unmanaged
export class Track {
  lastTimeUs: i64 = 0;
  /** How many samples have been decoded, and how many have been missed. */
  received: u32 = 0;
  lost: u32 = 0;
  /** The part of `lost` that is presumed. The next sample's number replaces it with the truth. */
  presumed: u32 = 0;
  /** The period that the hub has granted, or 0 if the sensor is off. */
  grantedUs: u32 = 0;
  firstScale: f32 = 0;
  secondScale: f32 = 0;
  /** The next sequence byte, and any `Doubt`s. */
  expected: u16 = 0;
  limit: u16 = 0;
  /** Its length on the wire, or 0 if that is unknown. */
  lengthBytes: u8 = 0;
  /** As in its `ReportSpec`, but always 0 where the length is. */
  firstCount: u8 = 0;
  /** Whether the advertisement says that the device lacks it. */
  isAbsent: bool = false;
  /** Whether there is reason to expect its samples. */
  isKnown: bool = false;
  /** Whether it is on, and sends a sample in every period. */
  isSteady: bool = false;
  /** The jump behind `Doubt.Jumped`, and how much of it is in `lost`. */
  jump: u8 = 0;
  jumpCounted: u8 = 0;
  /** Keeps the next field aligned. */
  private spare: u8 = 0;
  /** What `presumed` was before the latest run of losses. */
  presumedEarlier: u32 = 0;
}

/**
 * A `Track` for each report id.
 * @shared
 * @internal All but `of`.
 */
@final
export class Tracks {
  readonly storage: usize = reserveBytes(SENSOR_LIMIT * offsetof<Track>());
  /** Whether the hub has been heard to turn a sensor on. A capture may begin after that. */
  hasGrants: bool = false;
  /** Whether transfers can vanish without a trace, so that any silence may hide some. */
  isLossSilent: bool = false;
  isAsleep: bool = false;
  /** When the latest run of losses began. */
  private lossUs: i64 = 0;

  constructor() {
    for (let id = 0; id < SENSOR_LIMIT; id++) {
      const track = this.of(id);
      const spec = specOf(id);
      // This report has a channel of its own, and no id by which it could be found on another.
      if (id != Sensor.GyroIntegratedRotationVector) {
        track.lengthBytes = spec.lengthBytes;
        track.firstCount = spec.firstCount;
      }
      track.firstScale = scaleOf(spec.firstQ);
      track.secondScale = scaleOf(spec.secondQ);
      track.limit = spec.limit;
      track.expected = <u16>(Doubt.Unnumbered | Doubt.Unpaced);
    }
  }


  @inline
  of(sensor: Sensor): Track {
    return changetype<Track>(this.storage + sensor * offsetof<Track>());
  }

  /** After a reset every sensor is off, and what was presumed lost stays lost. */
  restart(timeUs: i64): void {
    if (timeUs - this.lossUs < SHORTEST_BOOT_US) this.forgetBootLosses();
    if (this.isLossSilent && !this.isAsleep)
      this.presumeLoss(i32.MAX_VALUE, timeUs - SHORTEST_BOOT_US);
    for (let id = 0; id < SENSOR_LIMIT; id++) {
      const track = this.of(id);
      track.expected = <u16>Doubt.Afresh;
      track.lastTimeUs = timeUs;
      track.presumed = track.grantedUs = 0;
      track.isSteady = false;
    }
  }

  /** The hub has said at what period a sensor runs. */
  grant(sensor: Sensor, periodUs: u32, hasThreshold: bool, timeUs: i64): void {
    const track = this.of(sensor);
    if (periodUs != 0) {
      this.hasGrants = track.isKnown = true;
      if (track.grantedUs != 0) {
        if (track.grantedUs != periodUs && !(track.expected & Doubt.Unpaced))
          track.expected |= <u16>(Doubt.Unpaced | Doubt.Retuned);
      } else if (sensor != Sensor.GyroIntegratedRotationVector) {
        track.expected |= <u16>Doubt.Afresh;
      } else {
        // With no numbers, it is counted by time, and its first sample is due at once.
        track.expected &= <u16>(Doubt.Jumped | Doubt.AtRisk);
        track.lastTimeUs = timeUs - periodUs;
      }
    }
    track.grantedUs = periodUs;
    track.isSteady = periodUs != 0 && !hasThreshold && specOf(sensor).isPeriodic;
  }

  /**
   * Bytes were lost at `timeUs`. A reset may come before any later sample shows what they held, so
   * each steady sensor is presumed to have lost as many as would fit both the bytes and the time.
   */
  presumeLoss(byteCount: i32, timeUs: i64, mayBeOlder: bool = false): void {
    const isNewRun = byteCount > 0 && timeUs - this.lossUs >= SHORTEST_BOOT_US;
    if (isNewRun) this.lossUs = timeUs;
    for (let id = 1; id < SENSOR_LIMIT && byteCount > 0; id++) {
      const track = this.of(id);
      if (isNewRun) track.presumedEarlier = track.presumed;
      if (!track.isSteady) continue;
      const byBytes = track.presumed + 1 + <u32>(byteCount - 1) / specOf(id).lengthBytes;
      const byTime = 1 + max(timeUs - track.lastTimeUs, 0) / track.grantedUs;
      const presumed = max(<u32>min(<i64>byBytes, byTime), track.presumed);
      track.lost += presumed - track.presumed;
      track.presumed = presumed;
      if (mayBeOlder) track.presumedEarlier = presumed;
      track.expected |= <u16>Doubt.AtRisk;
    }
  }

  /** Bytes lost after a boot's silence and just before its notice were the hub's greeting. */
  private forgetBootLosses(): void {
    for (let id = 1; id < SENSOR_LIMIT; id++) {
      const track = this.of(id);
      if (this.lossUs - track.lastTimeUs < SHORTEST_BOOT_US) continue;
      const kept = min(track.presumedEarlier, track.presumed);
      track.lost -= track.presumed - kept;
      track.presumed = kept;
    }
  }
}
