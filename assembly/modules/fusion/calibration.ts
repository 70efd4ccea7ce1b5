import { MagnetometerCalibration } from "tickwork/assembly/math/fusion/calibration/calibration";
import {
  CalibrationVerdict,
  MagnetometerCalibrator,
} from "tickwork/assembly/math/fusion/calibration/calibrator";
import { Vector3 } from "tickwork/assembly/math/vector3";
import { batch, recordAt } from "./batch";

const calibrator = new MagnetometerCalibrator();
const calibration = new MagnetometerCalibration();

export function calibrationAddress(): usize {
  return changetype<usize>(calibration);
}

export function resetCalibrator(): void {
  calibrator.reset();
}

export function addFields(count: i32): void {
  for (let index = 0; index < count; index++)
    calibrator.add(recordAt<Vector3>(batch.fields, index));
}

export function fitCalibration(): CalibrationVerdict {
  return calibrator.fit(calibration);
}

export function coverage(): f32 {
  return calibrator.coverage;
}

export function correctFields(count: i32): void {
  for (let index = 0; index < count; index++)
    calibration.apply(recordAt<Vector3>(batch.fields, index));
}
