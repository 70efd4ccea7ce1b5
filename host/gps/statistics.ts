import type { Gpx, GpxPoint } from "../formats/gpx/types.js";
import { WayMeter, type WayTotals } from "./meter.js";

/** The counts of a file, and the totals of its tracks. */
export interface TrackStatistics extends WayTotals {
  waypoints: number;
  routes: number;
  routePoints: number;
  routeDistanceM: number;
  tracks: number;
  /** Empty ones too. */
  segments: number;
  trackPoints: number;
}

function measure(ways: GpxPoint[][]): WayMeter {
  const meter = new WayMeter();
  for (const way of ways) {
    for (const point of way) meter.add(point);
    meter.endSegment();
  }
  return meter;
}

/** The counts, distances, times and climb of a GPX file. */
export function trackStatistics({ waypoints, routes, tracks }: Gpx): TrackStatistics {
  const segments = tracks.flatMap((track) => track.segments);
  const planned = measure(routes.map(({ points }) => points));
  const tracked = measure(segments);
  return {
    waypoints: waypoints.length,
    routes: routes.length,
    routePoints: planned.pointCount,
    routeDistanceM: planned.totals().distanceM,
    tracks: tracks.length,
    segments: segments.length,
    trackPoints: tracked.pointCount,
    ...tracked.totals(),
  };
}
