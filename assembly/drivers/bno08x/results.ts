// The meanings of the numbers in event reports.

import { Sample } from "../../sensing/sample";
import { STEP_TOTAL_SLOT } from "./sh2/reports";

/**
 * One of the device's axes, for `tapDirection` and `wasShaken`.
 * @shared
 */
export enum Axis {
  X,
  Y,
  Z,
}

/**
 * How still the stability classifier finds the device.
 * @shared
 */
export enum Stability {
  Unknown,
  OnTable,
  /** Only reported while the gyroscope is being calibrated. */
  Stationary,
  Stable,
  Moving,
}

/**
 * What the activity classifier can recognise.
 * @shared
 */
export enum Activity {
  Unknown,
  InVehicle,
  OnBicycle,
  OnFoot,
  Still,
  Tilting,
  Walking,
  Running,
  OnStairs,
}

/**
 * Each axis has two bits in a tap's flags: that it was tapped, and that the tap was positive.
 * @shared
 */
export enum TapFlag {
  Tapped = 1,
  Positive = 2,
  Double = 64,
}

/**
 * The bits in `x` of a sample from the stability detector.
 * @shared
 */
export enum StabilityChange {
  BecameStable = 1,
  BecameUnstable = 2,
}

const CONFIDENCE_SLOT = 3;
const STATES_PER_PAGE = 10;

/** For the tap detector: +1 or -1 for a tap along `axis`, and 0 for none. */
export function tapDirection(sample: Sample, axis: Axis): i32 {
  const bits = (<i32>sample.x) >> (2 * axis);
  return bits & TapFlag.Tapped ? (bits & TapFlag.Positive ? 1 : -1) : 0;
}

/** For the tap detector: whether the tap was a double one. */
export function isDoubleTap(sample: Sample): bool {
  return ((<i32>sample.x) & TapFlag.Double) != 0;
}

/** For the shake detector: whether the device was shaken along `axis`. */
export function wasShaken(sample: Sample, axis: Axis): bool {
  return (((<i32>sample.x) >> axis) & 1) != 0;
}

/** For the step counter: the steps since the driver started, across wraps and resets. */
export function stepTotal(sample: Sample): i32 {
  return <i32>sample.value(STEP_TOTAL_SLOT);
}

/** For the stability classifier: the state that the sample reports. */
export function stabilityOf(sample: Sample): Stability {
  return <i32>sample.x;
}

/** For the activity classifier: the activity that it finds most likely. */
export function likeliestActivity(sample: Sample): Activity {
  return <i32>sample.z;
}

/** In percent, or -1 if `activity` is on another page of the report. */
export function activityConfidence(sample: Sample, activity: Activity): i32 {
  const place = activity - STATES_PER_PAGE * <i32>sample.x;
  return <u32>place < <u32>STATES_PER_PAGE ? <i32>sample.value(CONFIDENCE_SLOT + place) : -1;
}
