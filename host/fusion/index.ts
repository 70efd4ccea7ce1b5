// The core's sensor fusion, for TypeScript. Every call is synchronous.

export {
  type CalibrationFit,
  correctField,
  correctFieldBatch,
  type MagnetometerCalibration,
  MagnetometerCalibrator,
} from "./calibration.js";
export {
  type CombinedReading,
  ImuArray,
  type ImuArrayOptions,
  type MemberOptions,
  type MemberReadings,
  type MemberStatus,
  type ThermalBias,
} from "./imu-array.js";
export { fuseOffline } from "./offline.js";
export type { OrientationFilterOptions } from "./options.js";
export { OrientationFilter } from "./orientation-filter.js";
export type { ImuReadings } from "./readings.js";
export { calibrateReadings } from "./readings.js";
export type { AllanPoint, AxisNoise, NoiseFigure } from "./allan.js";
export { ReadingsCheck, type ReadingsDoubt } from "./checks/readings-check.js";
export { type ImuNoise, NoiseMeter, type SensorNoise } from "./noise-meter.js";
