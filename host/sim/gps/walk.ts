import type { Waypoint } from "../../board/board.js";
import { geodesics } from "#track-libraries";
import { between, finite, list, noOthers, refuse } from "../checks.js";

const DEFAULT_START_UTC_MS = Date.UTC(2026, 5, 1, 9);

/** The speed and the date of a `Walk`. */
export interface WalkOptions {
  /** The default is 1.4. */
  speedMps?: number;
  /** The date at time 0. The default is 09:00 UTC on 1 June 2026, so that every run is the same. */
  startUtcMs?: number;
}

/** Where a `Walk` is at one time. */
export interface WalkState {
  latitude: number;
  longitude: number;
  /** It slopes evenly between the points that have one, and is 0 if none has. */
  elevationM: number;
  courseDegrees: number;
  speedMps: number;
  /** How far it has come. */
  distanceM: number;
  utcMs: number;
}

interface Leg {
  from: Waypoint;
  startM: number;
  azimuthDegrees: number;
}

interface Height {
  startM: number;
  elevationM: number;
}

/** @internal The place and the course after going some way along a geodesic. */
export function travel(
  from: Waypoint,
  azimuthDegrees: number,
  distanceM: number,
): Pick<WalkState, "latitude" | "longitude" | "courseDegrees"> {
  const end = geodesics().WGS84.Direct(from.latitude, from.longitude, azimuthDegrees, distanceM);
  const { lat2 = NaN, lon2 = NaN, azi2 = NaN } = end;
  return { latitude: lat2, longitude: lon2, courseDegrees: (azi2 + 360) % 360 };
}

/** The index of the last item that starts by `distanceM`, or 0. */
function indexAt(items: readonly { startM: number }[], distanceM: number): number {
  let [low, high] = [0, items.length - 1];
  while (low < high) {
    const middle = (low + high + 1) >> 1;
    if ((items[middle]?.startM ?? Infinity) <= distanceM) low = middle;
    else high = middle - 1;
  }
  return low;
}

/** Follows a route at a steady speed from time 0, and then stands at its end. */
export class Walk {
  readonly lengthM: number = 0;
  private readonly speedMps: number;
  private readonly startUtcMs: number;
  private readonly legs: Leg[] = [];
  private readonly heights: Height[] = [];

  constructor(
    route: readonly Waypoint[],
    { speedMps = 1.4, startUtcMs = DEFAULT_START_UTC_MS, ...others }: WalkOptions = {},
  ) {
    noOthers(others);
    this.speedMps = finite("speedMps", speedMps, 0);
    this.startUtcMs = finite("startUtcMs", startUtcMs, 0);
    let from: Waypoint | undefined;
    for (const [index, point] of list("route", route).entries()) {
      const latitude = between(`route[${index}].latitude`, point.latitude, -90, 90);
      const longitude = between(`route[${index}].longitude`, point.longitude, -180, 180);
      if (from) {
        const { s12 = 0, azi1 = 0 } = geodesics().WGS84.Inverse(
          from.latitude,
          from.longitude,
          latitude,
          longitude,
        );
        if (s12 > 0) this.legs.push({ from, startM: this.lengthM, azimuthDegrees: azi1 });
        this.lengthM += s12;
      }
      from = { latitude, longitude };
      if (point.elevationM === null || point.elevationM === undefined) continue;
      const elevationM = finite(`route[${index}].elevationM`, point.elevationM);
      this.heights.push({ startM: this.lengthM, elevationM });
    }
    if (!from) refuse("route", "a list of at least one point", route);
    if (this.legs.length === 0) this.legs.push({ from, startM: 0, azimuthDegrees: 0 });
  }

  at(timeUs: number): WalkState {
    const distanceM = Math.min((Math.max(timeUs, 0) / 1e6) * this.speedMps, this.lengthM);
    const leg = this.legs[indexAt(this.legs, distanceM)] as Leg;
    return {
      ...travel(leg.from, leg.azimuthDegrees, distanceM - leg.startM),
      elevationM: this.elevationAt(distanceM),
      speedMps: distanceM < this.lengthM ? this.speedMps : 0,
      distanceM,
      utcMs: this.startUtcMs + Math.floor(timeUs / 1000),
    };
  }

  /** Slopes evenly between the points that have an elevation. */
  private elevationAt(distanceM: number): number {
    const index = indexAt(this.heights, distanceM);
    const [before, after] = [this.heights[index], this.heights[index + 1]];
    if (!before || !after || distanceM <= before.startM) return before?.elevationM ?? 0;
    const share = (distanceM - before.startM) / (after.startM - before.startM);
    return before.elevationM + share * (after.elevationM - before.elevationM);
  }
}
