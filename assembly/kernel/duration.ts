// Times and durations are signed 64-bit microseconds.

/** The timeout of a wait that has none. */
export const FOREVER: i64 = i64.MAX_VALUE;


@inline
function scaled<T>(count: T, unitUs: i64): i64 {
  if (isFloat<T>()) return <i64>nearest(<f64>count * <f64>unitUs);
  return <i64>count * unitUs;
}

/** Converts any number of microseconds to a duration. */
@inline
export function us<T>(count: T): i64 {
  return scaled<T>(count, 1);
}

/** Converts any number of milliseconds to a duration in microseconds. */
@inline
export function ms<T>(count: T): i64 {
  return scaled<T>(count, 1000);
}

/** Converts any number of seconds to a duration in microseconds. */
@inline
export function seconds<T>(count: T): i64 {
  return scaled<T>(count, 1_000_000);
}

/** `timeUs + durationUs`, or `FOREVER` where that would overflow. */
@inline
export function later(timeUs: i64, durationUs: i64): i64 {
  const sum = timeUs + durationUs;
  return durationUs == FOREVER || (durationUs > 0 && sum < timeUs) ? FOREVER : sum;
}
