import { geodesics } from "#track-libraries";
import type { GpxPoint } from "../formats/gpx/types.js";

const SLOWEST_MPS = 0.5;
/** Speed is judged over at least this long, since over less it is mostly the receiver's noise. */
const SHORTEST_STRETCH_MS = 5000;
/** A smaller rise or dip is no hill. */
const SMALLEST_HILL_M = 4;

/** What a way adds up to. A figure is null if the points lack the times or heights for it. */
export interface WayTotals {
  /** Along the WGS84 ellipsoid, unsmoothed, and without the gaps between segments. */
  distanceM: number;
  /** The earliest and the latest time. */
  startUtcMs: number | null;
  endUtcMs: number | null;
  durationMs: number | null;
  /** The time spent at 0.5 m/s or more, judged over stretches of 5 s or longer. */
  movingMs: number | null;
  /** The mean speed in that time. */
  movingSpeedMps: number | null;
  /** The speed of the fastest such stretch. */
  topSpeedMps: number | null;
  /** Within segments, without rises and dips of 4 m or less. */
  climbM: number | null;
  descentM: number | null;
  lowestM: number | null;
  highestM: number | null;
}

function legM(from: GpxPoint, to: GpxPoint): number {
  const { WGS84, DISTANCE } = geodesics();
  return WGS84.Inverse(from.latitude, from.longitude, to.latitude, to.longitude, DISTANCE).s12 ?? 0;
}

/** Measures a way a point at a time, and keeps none but the last. */
export class WayMeter {
  pointCount = 0;
  private last: GpxPoint | null = null;
  private distanceM = 0;

  private startUtcMs = Infinity;
  private endUtcMs = -Infinity;
  /** The part of the segment whose speed is yet to be judged: its two ends that have times. */
  private stretch: { fromMs: number; fromM: number; toMs: number; toM: number } | null = null;
  private movingMs: number | null = null;
  private movingM = 0;
  private topSpeedMps: number | null = null;

  private lowestM = Infinity;
  private highestM = -Infinity;
  /** The top of the present climb, or the bottom of the present descent. */
  private extremeM: number | null = null;
  /** 1 up, -1 down, 0 before the first hill. */
  private direction = 0;
  private climbM = 0;
  private descentM = 0;

  add(point: GpxPoint): void {
    this.pointCount++;
    if (this.last !== null) this.distanceM += legM(this.last, point);
    this.last = point;
    if (point.utcMs !== null) this.followTime(point.utcMs);
    if (point.elevationM !== null) this.followHeight(point.elevationM);
  }

  /** Nothing is known of the way to the next point, so none of it counts. */
  endSegment(): void {
    this.endStretch();
    this.last = this.extremeM = null;
    this.direction = 0;
  }

  /** Moves every time so far. */
  shiftTimes(byMs: number): void {
    this.startUtcMs += byMs;
    this.endUtcMs += byMs;
    if (this.stretch === null) return;
    this.stretch.fromMs += byMs;
    this.stretch.toMs += byMs;
  }

  /** Ends the segment. */
  totals(): WayTotals {
    this.endSegment();
    const hasTimes = this.startUtcMs <= this.endUtcMs;
    const hasHeights = this.lowestM <= this.highestM;
    return {
      distanceM: this.distanceM,
      startUtcMs: hasTimes ? this.startUtcMs : null,
      endUtcMs: hasTimes ? this.endUtcMs : null,
      durationMs: hasTimes ? this.endUtcMs - this.startUtcMs : null,
      movingMs: this.movingMs,
      movingSpeedMps: this.movingMs ? (this.movingM * 1000) / this.movingMs : null,
      topSpeedMps: this.topSpeedMps,
      climbM: hasHeights ? this.climbM : null,
      descentM: hasHeights ? this.descentM : null,
      lowestM: hasHeights ? this.lowestM : null,
      highestM: hasHeights ? this.highestM : null,
    };
  }

  private followTime(utcMs: number): void {
    const { distanceM } = this;
    this.startUtcMs = Math.min(this.startUtcMs, utcMs);
    this.endUtcMs = Math.max(this.endUtcMs, utcMs);
    if (this.stretch !== null && utcMs >= this.stretch.toMs) {
      this.stretch.toMs = utcMs;
      this.stretch.toM = distanceM;
      if (utcMs - this.stretch.fromMs < SHORTEST_STRETCH_MS) return;
    }
    this.endStretch();
    this.stretch = { fromMs: utcMs, fromM: distanceM, toMs: utcMs, toM: distanceM };
  }

  private endStretch(): void {
    if (this.stretch === null) return;
    const durationMs = this.stretch.toMs - this.stretch.fromMs;
    const lengthM = this.stretch.toM - this.stretch.fromM;
    this.stretch = null;
    if (durationMs === 0) return;
    const speedMps = (lengthM * 1000) / durationMs;
    this.movingMs ??= 0;
    if (speedMps >= SLOWEST_MPS) {
      this.movingMs += durationMs;
      this.movingM += lengthM;
    }
    if (durationMs >= SHORTEST_STRETCH_MS)
      this.topSpeedMps = Math.max(this.topSpeedMps ?? 0, speedMps);
  }

  private followHeight(elevationM: number): void {
    this.lowestM = Math.min(this.lowestM, elevationM);
    this.highestM = Math.max(this.highestM, elevationM);
    const riseM = elevationM - (this.extremeM ??= elevationM);
    if (Math.abs(riseM) > SMALLEST_HILL_M) this.direction = Math.sign(riseM);
    if (riseM * this.direction <= 0) return;
    if (riseM > 0) this.climbM += riseM;
    else this.descentM -= riseM;
    this.extremeM = elevationM;
  }
}
