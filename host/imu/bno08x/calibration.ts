import { TickworkError } from "../../errors.js";
import {
  type CalibrationData,
  packCalibration,
  unpackCalibration,
} from "../../formats/calibration.js";
import { BridgeCall } from "../../generated/modules.js";
import { Status } from "../../generated/base.js";
import { Calibrate } from "../../generated/drivers.js";
import type { Driver } from "../bridge.js";
import { enumEntries, enumValue } from "../names.js";
import { checkWords, readWords } from "./records.js";

/** What the device calibrates as it runs. `planar` and `onTable` are for devices that stay level. */
export type CalibrationEnables = Record<Uncapitalize<keyof typeof Calibrate>, boolean>;

/** Dynamic calibration. What is set here is restored after a reset. */
export class Calibration {
  /** @internal */
  constructor(private readonly bridge: Driver) {}

  /** Turns on those that are true, and the others off. */
  async enable(
    enables: Partial<CalibrationEnables> = {
      accelerometer: true,
      gyroscope: true,
      magnetometer: true,
    },
  ): Promise<void> {
    const bits = Object.entries(enables).reduce(
      (sum, [name, on]) => sum | (enumValue(Calibrate, name, "what to calibrate") * Number(on)),
      0,
    );
    return this.bridge.request({
      action: "set the calibration",
      call: BridgeCall.EnableCalibration,
      values: [bits],
    });
  }

  /** Asks the device what it is calibrating. */
  status(): Promise<CalibrationEnables> {
    return this.bridge.request({
      action: "read the calibration status",
      call: BridgeCall.CalibrationStatus,
      read: ({ count }) =>
        Object.fromEntries(
          enumEntries(Calibrate).map(([name, bit]) => [name, (count & bit) !== 0]),
        ) as CalibrationEnables,
    });
  }

  /** Writes the calibration that the device has reached to its flash. */
  save(): Promise<void> {
    return this.bridge.request({
      action: "save the calibration",
      call: BridgeCall.SaveCalibration,
    });
  }

  /** Whether the device saves its calibration by itself from time to time. */
  setPeriodicSave(on: boolean): Promise<void> {
    return this.bridge.request({
      action: "set periodic saving",
      call: BridgeCall.SetPeriodicSave,
      values: [Number(on)],
    });
  }

  /** Forgets the calibration, saved and live. The device resets. */
  clear(): Promise<void> {
    return this.bridge.request({
      action: "clear the calibration",
      call: BridgeCall.ClearCalibration,
    });
  }

  /** Saves the calibration on the device, and returns a copy. */
  async export(): Promise<CalibrationData> {
    const action = "export the calibration";
    const words = await this.bridge.request({
      action,
      call: BridgeCall.ExportCalibration,
      read: readWords,
    });
    if (words.length > 0) return packCalibration(words);
    throw new TickworkError(Status.Empty, `cannot ${action}: the device has none yet`);
  }

  /** Puts back what `export` gave for this same device, which then resets. */
  async import(data: CalibrationData): Promise<void> {
    const words = unpackCalibration(data);
    checkWords(words);
    return this.bridge.request({
      action: "import the calibration",
      call: BridgeCall.ImportCalibration,
      values: [words.length],
      words,
    });
  }
}
