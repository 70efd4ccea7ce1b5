import { Activity, Axis, Stability, StabilityChange, TapFlag } from "../generated/drivers.js";
import type { SensorName, SensorValues } from "../generated/sensors.js";

export type { SensorName, SensorValues };

/** One of the device's axes. */
export type AxisName = "x" | "y" | "z";
/** How still the stability classifier finds the device. */
export type StabilityName = Uncapitalize<keyof typeof Stability>;
/** What the activity classifier can recognise. */
export type ActivityName = Uncapitalize<keyof typeof Activity>;

/** What the numbers of an event report mean. */
export interface SensorDetails {
  /** For each axis, +1 or -1 for a tap along it, and 0 for none. */
  tapDetector: { x: number; y: number; z: number; double: boolean };
  shakeDetector: { axes: AxisName[] };
  /** The steps since the start, across wraps of the 16-bit count and across resets. */
  stepCounter: { total: number };
  stabilityClassifier: { state: StabilityName };
  stabilityDetector: { stable: boolean };
  significantMotion: { detected: boolean };
  /** Confidences are in percent, and need not add up to 100. */
  activityClassifier: { activity: ActivityName; confidence: Partial<Record<ActivityName, number>> };
  /** Yaw counts from where the device faced when it last reset, not from north. */
  rvc: { yawFrom: "start"; motionIntent: number; motionRequest: number };
}

interface SampleOf<Name extends SensorName> {
  sensor: Name;
  reportId: number | null;
  /** Null if the source has no times. */
  timeUs: number | null;
  /** The byte from the wire. */
  sequence: number | null;
  /** From 0 (unreliable) to 3 (high). */
  accuracy: number | null;
  values: SensorValues[Name];
  /** Present if its value, time, number or id cannot be right: it was probably corrupted on the bus. */
  suspect?: true;
  /**
   * Present if no interrupt edge confirms its time, which may be over two periods off. A device whose
   * `timing` is "read" leaves it out, since there it holds for every sample.
   */
  hasReadTime?: true;
}

/** One reading. Checking `sensor` narrows `values` and `details`. */
export type Sample<Name extends SensorName = SensorName> = {
  [Each in Name]: SampleOf<Each> &
    (Each extends keyof SensorDetails ? { details: SensorDetails[Each] } : unknown);
}[Name];

/** A member of one of the core's enums, as TypeScript spells it. */
export function enumName<Table extends Record<number, string>>(
  table: Table,
  value: number,
): Uncapitalize<Exclude<keyof Table, number> & string> | undefined {
  const name = table[value];
  return (name && name.charAt(0).toLowerCase() + name.slice(1)) as never;
}

const AXES = [Axis.X, Axis.Y, Axis.Z];
const STATES_PER_PAGE = 10;

function tapDirection(flags: number, axis: Axis): number {
  const bits = flags >> (2 * axis);
  return bits & TapFlag.Tapped ? (bits & TapFlag.Positive ? 1 : -1) : 0;
}

/** `extra` reads the slots that the core fills beyond the report's own values. */
export const DETAILS: {
  [Name in keyof SensorDetails]: (
    values: SensorValues[Name],
    extra: (index: number) => number,
  ) => SensorDetails[Name];
} = {
  tapDetector: ({ flags }) => ({
    x: tapDirection(flags, Axis.X),
    y: tapDirection(flags, Axis.Y),
    z: tapDirection(flags, Axis.Z),
    double: (flags & TapFlag.Double) !== 0,
  }),
  shakeDetector: ({ shake }) => ({
    axes: AXES.filter((axis) => (shake >> axis) & 1).map((axis) => enumName(Axis, axis) ?? "x"),
  }),
  stepCounter: (_values, extra) => ({ total: extra(0) }),
  stabilityClassifier: ({ classification }) => ({
    state: enumName(Stability, classification) ?? "unknown",
  }),
  stabilityDetector: ({ stability }) => ({
    stable: (stability & StabilityChange.BecameStable) !== 0,
  }),
  significantMotion: ({ motion }) => ({ detected: motion !== 0 }),
  activityClassifier: ({ page, mostLikelyState, confidence }) => ({
    activity: enumName(Activity, mostLikelyState) ?? "unknown",
    confidence: Object.fromEntries(
      confidence.flatMap((percent, place) => {
        const activity = enumName(Activity, page * STATES_PER_PAGE + place);
        return activity === undefined ? [] : [[activity, percent]];
      }),
    ),
  }),
  rvc: (_values, extra) => ({ yawFrom: "start", motionIntent: extra(0), motionRequest: extra(1) }),
};
