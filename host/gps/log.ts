import type { GpxPoint } from "../formats/gpx/types.js";
import { WayMeter } from "./meter.js";
import type { NmeaFix } from "./nmea.js";
import type { TrackStatistics } from "./statistics.js";

const DAY_MS = 86_400_000;
const UNMEASURED = ["estimated", "manual", "simulated"];

/** A receiver's fixes as one track, with a new segment after each lost fix. */
export class FixLog {
  segments = 0;
  waypoints = 0;
  /** Epochs without a position. */
  voidFixes = 0;
  /** Points that the receiver estimated, was given or simulated. Each has its mode for a name. */
  unmeasuredFixes = 0;
  private hasFix = false;
  private isDated = false;
  private readonly meter = new WayMeter();
  /** Until a date comes, times count from the midnight before the first. */
  private undatedMs: number | null = null;
  private waiting: { point: GpxPoint; segment: number; timeMs: number | null }[] = [];

  /** Up to `mostWaiting` points wait for a date that comes late. The rest go on with no time. */
  constructor(
    private readonly onPoint?: (point: GpxPoint, segment: number) => void,
    private mostWaiting = 0,
  ) {}

  add(fix: NmeaFix): void {
    const { latitude, longitude, altitudeM: elevationM, utcMs, timeOfDayMs, mode } = fix;
    if (!fix.isValid || latitude === null || longitude === null) {
      this.voidFixes++;
      this.hasFix = false;
      return this.meter.endSegment();
    }
    const name = UNMEASURED.find((each) => each === mode) ?? null;
    if (name !== null) this.unmeasuredFixes++;
    if (!this.hasFix) this.segments++;
    this.hasFix = true;
    if (utcMs !== null) this.learnDate(utcMs);
    const point = { latitude, longitude, elevationM, utcMs, name };
    const timeMs = this.isDated ? utcMs : timeOfDayMs === null ? null : this.unwrap(timeOfDayMs);
    this.meter.add({ ...point, utcMs: timeMs });
    this.waiting.push({ point, segment: this.segments, timeMs });
    if (this.isDated || this.waiting.length > this.mostWaiting) this.release();
  }

  /** `datedUtcMs` is the last moment whose date the log gave, if any. */
  end(datedUtcMs: number | null): void {
    if (datedUtcMs !== null) this.learnDate(datedUtcMs);
    this.release();
  }

  statistics(): TrackStatistics {
    return {
      waypoints: this.waypoints,
      routes: 0,
      routePoints: 0,
      routeDistanceM: 0,
      tracks: Math.min(this.segments, 1),
      segments: this.segments,
      trackPoints: this.meter.pointCount,
      ...this.meter.totals(),
      ...(this.isDated ? {} : { startUtcMs: null, endUtcMs: null }),
    };
  }

  private learnDate(utcMs: number): void {
    if (this.isDated) return;
    this.isDated = true;
    const midnightMs = DAY_MS * Math.round((utcMs - (this.undatedMs ?? utcMs)) / DAY_MS);
    this.meter.shiftTimes(midnightMs);
    for (const { point, timeMs } of this.waiting)
      point.utcMs = timeMs === null ? null : timeMs + midnightMs;
  }

  private release(): void {
    this.mostWaiting = 0;
    for (const { point, segment } of this.waiting.splice(0)) this.onPoint?.(point, segment);
  }

  /** Puts a time of day on whichever day brings it nearest to the one before. */
  private unwrap(timeOfDayMs: number): number {
    const days = Math.round(((this.undatedMs ?? timeOfDayMs) - timeOfDayMs) / DAY_MS);
    return (this.undatedMs = timeOfDayMs + days * DAY_MS);
  }
}
