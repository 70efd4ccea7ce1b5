import { reserveBytes } from "../base/bytes";
import { checkInvariant } from "../base/fault";
import { Sensor, SENSOR_LIMIT } from "./sensor";

/** Set above the expected number, so that no number matches and the next sample takes the slow path. */
export const FORCE_SLOW_PATH = 0x100;
export const NEVER = i64.MIN_VALUE;
/** How far a sample may lie before its sensor's last, or after its cargo. 21 ms has been seen. */
export const TIME_SLACK_US: i64 = 100_000;
/** A steady sensor has paused if it is silent for this long and three periods. */
const PAUSE_US: i64 = 50_000;
const SHORTEST_BOOT_US: i64 = 90_000;
/** How many frames are taken to have vanished before a reset, where nothing would show it. */
const SILENT_FRAMES = 2;

/** Which number a sensor's next sample may have, without any being lost. */
export enum Next {
  Any,
  Expected,
  /** The sensor has been off, and may count from 0 again. */
  ExpectedOrZero,
}

/**
 * The counts of what one device has sent of one sensor.
 * @shared
 * @internal All but `received`, `lost`, `isEstimate` and `grantedUs`.
 */
@unmanaged
export class Track {
  lastTimeUs: i64 = 0;
  /** `TIME_SLACK_US`, and the longest step between two times that is no pause. */
  windowUs: i64 = 0;
  /** How many samples have been decoded, and how many have been missed. */
  received: u32 = 0;
  lost: u32 = 0;
  /** The next sequence byte, perhaps with `FORCE_SLOW_PATH`. */
  expected: u16 = 0;
  next: u8 = 0;
  /** By how much the last sample's number jumped. It may have been corrupt, so the next confirms it. */
  jump: u8 = 0;
  /** The part of `lost` that the next sample's number will replace. */
  presumed: u32 = 0;
  /** The period that the device has granted, or 0 if the sensor is off. */
  grantedUs: u32 = 0;
  batchUs: u32 = 0;
  /** Whether `lost` may be off, because numbers alone have not given it. */
  isEstimate: bool = false;
  /** The same, where no later sample can put it right. */
  hasGuessed: bool = false;
  /** Whether the device lacks the sensor. */
  isAbsent: bool = false;
  /** Whether there is reason to expect its samples. */
  isKnown: bool = false;
  /** Whether it is on, and sends a sample in every period. */
  isSteady: bool = false;
  /** Whether a sample has come at this rate, so that the time since says how many were due. */
  isPaced: bool = false;
  /** The length of one sample on the wire. */
  sampleBytes: u16 = 0;
  /** The first sample at this rate, from which the true period is measured. */
  paceUs: i64 = 0;
  paceIndex: u32 = 0;
  /** The counts, and the time of the last sample, before a pause that is not yet settled. */
  pauseReceived: u32 = 0;
  pauseLost: u32 = 0;
  /** Whether that pause was long enough to hide samples. */
  isPauseLong: bool = false;
  pauseUs: i64 = 0;
  /** When samples came again, or `NEVER` if no pause is open. */
  resumedUs: i64 = 0;
  /** When the last sample came, if its time had to be mended. Otherwise `NEVER`. */
  mendedUs: i64 = 0;


  @inline
  get isInPause(): bool {
    return this.resumedUs != NEVER;
  }

  /** Counts samples that are missing by the clock, where no number can confirm it. */
  guessLoss(count: u32): void {
    this.lost += count;
    if (count > 0) this.isEstimate = this.hasGuessed = true;
  }

  /** The time since the last sample no longer says how many were due. */
  breakPace(timeUs: i64): void {
    if (this.isInPause && this.isPauseLong) this.hasGuessed = true;
    this.resumedUs = NEVER;
    this.isPaced = false;
    this.paceUs = timeUs;
    this.windowUs = this.isSteady
      ? TIME_SLACK_US + PAUSE_US + 3 * <i64>this.grantedUs
      : i64.MAX_VALUE;
    this.review();
  }

  /** After any change: brings what follows from the other fields up to date. */
  review(): void {
    checkInvariant(<i32>this.presumed >= 0, "more was taken back than was presumed lost");
    checkInvariant(!this.isInPause || this.isPaced, "a sensor with no pace is in a pause");
    checkInvariant(!this.isSteady || this.grantedUs != 0, "a steady sensor has no period");
    const isSettled = (this.presumed | this.jump) == 0 && !this.isInPause;
    const isPlain = isSettled && this.next == Next.Expected && (this.isPaced || !this.isSteady);
    this.expected = <u16>((this.expected & 0xff) | (isPlain && this.isKnown ? 0 : FORCE_SLOW_PATH));
    this.isEstimate =
      this.hasGuessed || this.presumed > this.jump || (this.isInPause && this.isPauseLong);
  }
}

/**
 * The counts of samples for each sensor of a device.
 * @shared
 * @internal All but `of`.
 */
@final
export class Tracks {
  readonly storage: usize = reserveBytes(SENSOR_LIMIT * offsetof<Track>());
  /** Whether the device has been heard to turn a sensor on. A capture may begin after that. */
  hasGrants: bool = false;
  /** Whether transfers can vanish without a trace, so that a silence may hide some. */
  isLossSilent: bool = false;
  isAsleep: bool = false;

  constructor() {
    for (let id = 0; id < SENSOR_LIMIT; id++) {
      const track = this.of(id);
      track.resumedUs = track.mendedUs = NEVER;
      track.breakPace(0);
    }
  }


  @inline
  of(sensor: Sensor): Track {
    return changetype<Track>(this.storage + sensor * offsetof<Track>());
  }

  /** A reset turns every sensor off. The device forgets what it held, and nothing says how much. */
  restart(timeUs: i64): void {
    for (let frame = 0; frame < SILENT_FRAMES && this.isLossSilent && !this.isAsleep; frame++)
      this.presumeLoss(1, timeUs - SHORTEST_BOOT_US);
    for (let id = 0; id < SENSOR_LIMIT; id++) {
      const track = this.of(id);
      track.next = <u8>Next.ExpectedOrZero;
      track.expected = <u16>FORCE_SLOW_PATH;
      track.presumed = track.jump = 0;
      track.lastTimeUs = timeUs;
      if (track.grantedUs == 0) continue;
      track.hasGuessed = true;
      track.grantedUs = 0;
      track.isSteady = false;
      track.breakPace(timeUs);
    }
  }

  /** The device has said at what period a sensor runs. */
  grant(sensor: Sensor, periodUs: u32, batchUs: u32, isPeriodic: bool, timeUs: i64): void {
    const track = this.of(sensor);
    const isSteady = periodUs != 0 && isPeriodic;
    track.batchUs = batchUs;
    if (periodUs == track.grantedUs && isSteady == track.isSteady) return;
    if (periodUs != 0) this.hasGrants = track.isKnown = true;
    if (track.grantedUs == 0 && track.next == Next.Expected) track.next = <u8>Next.ExpectedOrZero;
    track.grantedUs = periodUs;
    track.isSteady = isSteady;
    track.breakPace(timeUs);
  }

  /** A sleeping device stops its sensors without saying so, and their numbers go on afterwards. */
  setAsleep(isAsleep: bool, timeUs: i64): void {
    this.isAsleep = isAsleep;
    for (let id = 0; id < SENSOR_LIMIT; id++) this.of(id).breakPace(timeUs);
  }

  /**
   * Bytes were lost at `timeUs`. A reset may come before any later sample shows what they held, so
   * each steady sensor is presumed to have lost as many as would fit both the bytes and the time.
   */
  presumeLoss(byteCount: i32, timeUs: i64): void {
    for (let id = 1; id < SENSOR_LIMIT && byteCount > 0; id++) {
      const track = this.of(id);
      if (!track.isSteady) continue;
      const periodUs = <i64>track.grantedUs;
      const silenceUs = max(timeUs - max(track.lastTimeUs, track.paceUs), 0);
      // After the silence of a boot they were the device's start-up messages.
      if (silenceUs > SHORTEST_BOOT_US + track.batchUs + (track.presumed + 1) * periodUs) continue;
      const byBytes = track.presumed + 1 + <u32>(byteCount - 1) / track.sampleBytes;
      const byTime = max(silenceUs / periodUs, 1);
      const presumed = max(<u32>min(<i64>byBytes, byTime), track.presumed);
      track.lost += presumed - track.presumed;
      track.presumed = presumed;
      track.review();
    }
  }
}
