/** How a receiver came by a position. From `Estimated` on, it was not measured. */
export enum FixMode {
  /** There is no fix, or the receiver is too old to say. */
  Unknown,
  Autonomous,
  /** With corrections of any kind, RTK included. */
  Differential,
  /** By dead reckoning. */
  Estimated,
  /** Typed in. */
  Manual,
  Simulated,
}

/**
 * What a receiver knows at one moment. Without a fix, it has only the time and the satellites.
 * Any `f64` is NaN if it is unknown.
 * @shared
 */
export class GpsFix {
  /** Degrees north on WGS84. */
  latitude: f64 = NaN;
  /** Degrees east. */
  longitude: f64 = NaN;
  /** Above mean sea level. */
  altitudeM: f64 = NaN;
  speedMps: f64 = NaN;
  /** Over the ground, clockwise from true north. */
  courseDegrees: f64 = NaN;
  /** Horizontal dilution of precision. */
  hdop: f64 = NaN;
  /** Since midnight UTC. It is known even from a receiver that sends no date. */
  timeOfDayMs: f64 = NaN;
  /** Since 1970, or 0 if the time or the date is unknown. Only RMC and ZDA sentences carry a date. */
  utcMs: i64 = 0;
  /** How many are in use, or 0 if that is unknown. */
  satellites: i32 = 0;
  isValid: bool = false;
  mode: FixMode = FixMode.Unknown;

  copyFrom(other: GpsFix): void {
    memory.copy(changetype<usize>(this), changetype<usize>(other), offsetof<GpsFix>());
  }
}

export function clearFix(fix: GpsFix): void {
  fix.latitude = fix.longitude = fix.altitudeM = NaN;
  fix.speedMps = fix.courseDegrees = fix.hdop = fix.timeOfDayMs = NaN;
  fix.utcMs = 0;
  fix.satellites = 0;
  fix.isValid = false;
  fix.mode = FixMode.Unknown;
}
