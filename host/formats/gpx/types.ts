/** A place on WGS84, in degrees north and east. Whatever the file does not give is null. */
export interface GpxPoint {
  latitude: number;
  longitude: number;
  elevationM: number | null;
  /** Milliseconds since 1970. */
  utcMs: number | null;
  name: string | null;
}

/** A planned way, as points in order. */
export interface GpxRoute {
  name: string | null;
  points: GpxPoint[];
}

/** A recorded way, in one or more segments. */
export interface GpxTrack {
  name: string | null;
  /** Nothing is known of the way from one to the next. */
  segments: GpxPoint[][];
}

/** The contents of a GPX file, from `readGpx`. */
export interface Gpx {
  waypoints: GpxPoint[];
  routes: GpxRoute[];
  tracks: GpxTrack[];
}
