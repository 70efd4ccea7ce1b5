import { enumName, type SensorName } from "../sample.js";
import { sensorWithId } from "../sample-batch.js";
import { SELF_TEST_LAYOUT } from "../../generated/drivers.js";
import { SENSORS } from "../../generated/sensors.js";
import { ReportingMode, SENSOR_INFO_LAYOUT } from "../../generated/services.js";
import type { Core } from "../../runtime/core.js";

/** One sensor of a device. What the device does not say is null. */
export interface SensorInfo {
  sensor: SensorName;
  /** The same kind of sensor has the same handle on every device. */
  handle: number;
  name: string;
  vendor: string;
  /** Android's number for its kind. */
  type: number;
  reportingMode: Uncapitalize<keyof typeof ReportingMode>;
  unit: string | null;
  range: number | null;
  resolution: number | null;
  currentMilliamps: number | null;
  /** Android's minimum delay: 0 for a sensor that is not continuous, and -1 for a one-shot. */
  shortestPeriodUs: number;
  longestPeriodUs: number | null;
  /** How many events the device can hold back for it: for certain, and at most. */
  fifoReserved: number;
  fifoMaximum: number;
}

export function readSensorInfo(core: Core, address: number): SensorInfo {
  const at = (name: keyof typeof SENSOR_INFO_LAYOUT) => address + SENSOR_INFO_LAYOUT[name];
  const number = (name: keyof typeof SENSOR_INFO_LAYOUT) => core.view.getFloat64(at(name), true);
  const handle = core.uint32(at("handle"));
  const sensor = sensorWithId(handle) as SensorName;
  return {
    sensor,
    handle,
    name: core.textAt(at("name")),
    vendor: core.textAt(at("vendor")),
    type: core.uint32(at("type")),
    reportingMode: enumName(ReportingMode, core.uint32(at("reportingMode"))) ?? "special",
    unit: SENSORS[sensor].unit || null,
    range: number("range") || null,
    resolution: number("resolution") || null,
    currentMilliamps: number("currentMilliamps") || null,
    shortestPeriodUs: number("shortestPeriodUs"),
    longestPeriodUs: number("longestPeriodUs") || null,
    fifoReserved: core.uint32(at("fifoReserved")),
    fifoMaximum: core.uint32(at("fifoMaximum")),
  };
}

/** The result of `Sensors.selfTest`. */
export interface SelfTestResult {
  passed: boolean;
  /** Each axis that the chip can test, with the change that its stimulus made, in m/s² or rad/s. */
  axes: {
    sensor: "accelerometer" | "gyroscope";
    axis: "x" | "y" | "z";
    change: number;
    passed: boolean;
  }[];
}

export function readSelfTest(core: Core, address: number): SelfTestResult {
  const tested = core.uint32(address + SELF_TEST_LAYOUT.testedAxes);
  const failed = core.uint32(address + SELF_TEST_LAYOUT.failedAxes);
  const axes = (["accelerometer", "gyroscope"] as const)
    .flatMap((sensor) => (["x", "y", "z"] as const).map((axis) => ({ sensor, axis })))
    .map((names, bit) => ({
      ...names,
      change: core.view.getFloat32(address + SELF_TEST_LAYOUT.accelerationX + 4 * bit, true),
      passed: ((failed >> bit) & 1) === 0,
    }))
    .filter((_axis, bit) => (tested >> bit) & 1);
  return { passed: failed === 0, axes };
}
