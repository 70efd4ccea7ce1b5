/** What one of each unit is in microseconds, rad/s, m/s² and µT. The first of each kind is the default. */
export const UNITS = {
  time: { s: 1e6, ms: 1e3, us: 1, ns: 1e-3 },
  gyroscope: { "rad/s": 1, "deg/s": Math.PI / 180, "mdeg/s": Math.PI / 180_000 },
  accelerometer: { "m/s2": 1, g: 9.80665, mg: 9.80665e-3 },
  magnetometer: { uT: 1, nT: 1e-3, mT: 1e3, T: 1e6, gauss: 100, mgauss: 0.1 },
} as const;

export type Quantity = keyof typeof UNITS;
export type SensorKind = Exclude<Quantity, "time">;

export const SENSOR_KINDS: SensorKind[] = ["gyroscope", "accelerometer", "magnetometer"];

/** After all but letters and digits have gone. A code page's `µ`, `°` and `²` arrive as U+FFFD. */
const SPELLINGS: { [Kind in Quantity]: Record<keyof (typeof UNITS)[Kind], RegExp> } = {
  time: {
    s: /^(s|secs?|seconds?)$/,
    ms: /^(ms|msecs?|millis|millisec(ond)?s?)$/,
    us: /^([uµμ\ufffd]s(ecs?)?|micros|microsec(ond)?s?)$/,
    ns: /^(ns|nsecs?|nanos|nanosec(ond)?s?)$/,
  },
  gyroscope: {
    "rad/s": /^rad(ians?)?(p|per)?s(ec(ond)?)?1?$/,
    "deg/s": /^(dps|(deg|degrees?|[°º\ufffd])(p|per)?s(ec(ond)?)?1?)$/,
    "mdeg/s": /^(mdps|mdeg(p|per)?s)$/,
  },
  accelerometer: {
    "m/s2": /^m(p|per)?s(ec)?(2|s|[\ufffd])$/,
    g: /^(g|gs|gn|gforce)$/,
    mg: /^(mg|millig)$/,
  },
  magnetometer: {
    uT: /^([uµμʯ\ufffd]t|microteslas?)$/,
    nT: /^(nt|nanoteslas?)$/,
    mT: /^(mt|milliteslas?)$/,
    T: /^(t|teslas?)$/,
    gauss: /^(g|ga|gs|gauss)$/,
    mgauss: /^(mg|mgauss|milligauss)$/,
  },
};

/** The unit's name in `UNITS`, if `text` is a way of writing one. */
export function unitNamed(kind: Quantity, text: string): string | undefined {
  const plain = text
    .toLowerCase()
    .replace("²", "2")
    .replace(/[^\p{L}\d°\ufffd]/gu, "");
  return Object.entries(SPELLINGS[kind]).find(([, pattern]) => pattern.test(plain))?.[0];
}

export function sizeOf(kind: Quantity, unit: string): number {
  return (UNITS[kind] as Record<string, number>)[unit] ?? NaN;
}
