/** Rows of a file, in the units that a filter takes. What a row lacks is NaN. */
export interface ImuRows {
  timesUs: Float64Array;
  gyroscope: Float32Array;
  accelerometer: Float32Array;
  magnetometer: Float32Array;
  /** The times again, which are exactly those of a file in seconds. */
  seconds: Float64Array;
  /** `w, x, y, z` for each row that is to be scored. */
  reference: Float32Array;
}

export function emptyRows(count: number): ImuRows {
  const records = (parts: number) => new Float32Array(parts * count).fill(NaN);
  return {
    timesUs: new Float64Array(count),
    seconds: new Float64Array(count),
    gyroscope: records(3),
    accelerometer: records(3),
    magnetometer: records(3),
    reference: records(4),
  };
}

/** Shares the memory of `rows`. */
export function someRows(rows: ImuRows, start: number, end: number): ImuRows {
  return {
    timesUs: rows.timesUs.subarray(start, end),
    seconds: rows.seconds.subarray(start, end),
    gyroscope: rows.gyroscope.subarray(3 * start, 3 * end),
    accelerometer: rows.accelerometer.subarray(3 * start, 3 * end),
    magnetometer: rows.magnetometer.subarray(3 * start, 3 * end),
    reference: rows.reference.subarray(4 * start, 4 * end),
  };
}

export function joinRows(parts: ImuRows[]): ImuRows {
  const all = emptyRows(parts.reduce((count, part) => count + part.timesUs.length, 0));
  let start = 0;
  for (const part of parts) {
    const place = someRows(all, start, (start += part.timesUs.length));
    for (const name of Object.keys(place) as (keyof ImuRows)[]) place[name].set(part[name]);
  }
  return all;
}
