import type { GpxPoint } from "../formats/gpx/types.js";
import { WayMeter } from "./meter.js";
import type { NmeaFix } from "./nmea.js";
import type { TrackStatistics } from "./statistics.js";

const DAY_MS = 86_400_000;
const UNMEASURED = ["estimated", "manual", "simulated"];

/** A receiver's fixes as one track, with a new segment after each lost fix. It keeps no points. */
export class FixLog {
  segments = 0;
  /** Epochs without a position. */
  voidFixes = 0;
  /** Points that the receiver estimated, was given or simulated. */
  unmeasuredFixes = 0;
  private hasFix = false;
  private readonly meter = new WayMeter();
  /** A log with no dates still has durations. Null once a date has come. */
  private undated: WayMeter | null = new WayMeter();
  private undatedMs: number | null = null;

  /** Returns the fix as a point, if it is one. */
  add(fix: NmeaFix): GpxPoint | null {
    const { latitude, longitude, altitudeM: elevationM, utcMs, timeOfDayMs } = fix;
    if (!fix.isValid || latitude === null || longitude === null) {
      this.voidFixes++;
      this.hasFix = false;
      this.meter.endSegment();
      this.undated?.endSegment();
      return null;
    }
    if (UNMEASURED.includes(fix.mode ?? "")) this.unmeasuredFixes++;
    if (!this.hasFix) this.segments++;
    this.hasFix = true;
    const point = { latitude, longitude, elevationM, utcMs, name: null };
    this.meter.add(point);
    if (utcMs !== null) this.undated = null;
    this.undated?.add({ ...point, utcMs: timeOfDayMs === null ? null : this.unwrap(timeOfDayMs) });
    return point;
  }

  statistics(): TrackStatistics {
    return {
      waypoints: 0,
      routes: 0,
      routePoints: 0,
      routeDistanceM: 0,
      tracks: Math.min(this.segments, 1),
      segments: this.segments,
      trackPoints: this.meter.pointCount,
      ...(this.undated
        ? { ...this.undated.totals(), startUtcMs: null, endUtcMs: null }
        : this.meter.totals()),
    };
  }

  /** Puts a time of day on whichever day brings it nearest to the one before. */
  private unwrap(timeOfDayMs: number): number {
    const days = Math.round(((this.undatedMs ?? timeOfDayMs) - timeOfDayMs) / DAY_MS);
    return (this.undatedMs = timeOfDayMs + days * DAY_MS);
  }
}
