// The core's sensor fusion as a module with no kernel. It holds one of each object, so the host
// makes an instance of the module for each of its own.

export {
  addReadings,
  biasOffset,
  biasSlope,
  combine,
  failureCount,
  isDisputed,
  memberState,
  mounting,
  resetArray,
  setLearningBias,
  setTolerances,
} from "./array";
export { batchAddress } from "./batch";
export {
  addFields,
  calibrationAddress,
  correctFields,
  coverage,
  fitCalibration,
  resetCalibrator,
} from "./calibration";
export {
  bias,
  biasUncertainty,
  gameOrientation,
  gapCount,
  gravity,
  isAtRest,
  isFieldDisturbed,
  isLargeBiasSettled,
  largeBias,
  linearAcceleration,
  optionsAddress,
  orientation,
  resetFilter,
  suspectedBias,
  updateFilter,
} from "./filter";
export { beginPass, noteBytes, notesAddress, smooth } from "./offline";
