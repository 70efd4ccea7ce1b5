import { refuse } from "../checks.js";
import {
  CalibrationVerdict,
  MAGNETOMETER_CALIBRATION_LAYOUT as LAYOUT,
} from "../generated/math.js";
import type { BatchOptions, FloatArray, Vector3 } from "../math/types.js";
import type { BuildChoice } from "../runtime/embedded.js";
import { FusionCore, putFirst } from "./core.js";
import { countVectors, eachBatch, outputFor } from "./readings.js";

/** Undoes what the iron around a magnetometer does to it. Plain data, which JSON can store. */
export interface MagnetometerCalibration {
  /** Hard iron: the field that turns with the body, in µT. */
  offset: Vector3;
  /** Soft iron: a symmetric matrix of determinant 1, applied once the offset is gone. */
  matrix: Record<"xx" | "yy" | "zz" | "xy" | "xz" | "yz", number>;
  /** The length of a corrected reading, in µT. */
  strength: number;
  /** The root mean square departure from that length, as a fraction of it. */
  residual: number;
}

/**
 * The result of `MagnetometerCalibrator.fit`: a calibration, or why there is none yet.
 *
 * `tooFewSamples` means that fewer than 40 readings are 0.5 µT apart. `poorCoverage` means that
 * they are bunched or flat, or cover less than 80 % of directions. `unsteadyField` means that no
 * ellipsoid fits, the residual is above 5 %, or over a fifth of the readings are outliers.
 */
export type CalibrationFit = {
  /** The share of all directions that the readings cover. 0 if the fit did not get that far. */
  coverage: number;
} & (
  | { verdict: "good"; calibration: MagnetometerCalibration }
  | {
      verdict: "tooFewSamples" | "poorCoverage" | "unsteadyField";
      calibration: null;
      reason: string;
    }
);

const REFUSALS = {
  [CalibrationVerdict.TooFewSamples]: {
    verdict: "tooFewSamples",
    reason:
      "there are too few different readings: keep turning the device, and give the field in µT",
  },
  [CalibrationVerdict.PoorCoverage]: {
    verdict: "poorCoverage",
    reason: "the device has not faced enough ways: turn it about all three axes, upside down too",
  },
  [CalibrationVerdict.UnsteadyField]: {
    verdict: "unsteadyField",
    reason: "the field changed meanwhile: start again, away from steel, magnets and motors",
  },
} as const;

const MATRIX_PARTS = ["xx", "yy", "zz", "xy", "xz", "yz"] as const;

/** Finds hard and soft iron from readings in µT, taken as the body is turned every way. */
export class MagnetometerCalibrator {
  private readonly core: FusionCore;

  constructor(options: BuildChoice = {}) {
    this.core = new FusionCore(options);
  }

  /** Takes any number of readings in constant memory. One that is zero or not finite is skipped. */
  add(field: Vector3): void {
    putFirst(this.core.fields, field);
    this.core.calls.addFields(1);
  }

  addBatch(fields: FloatArray): void {
    eachBatch(countVectors("fields", fields), (start, end) => {
      this.core.fields.set(fields.subarray(3 * start, 3 * end));
      this.core.calls.addFields(end - start);
    });
  }

  /** More readings may be added afterwards, so call it until the verdict is good. */
  fit(): CalibrationFit {
    const { core } = this;
    const verdict = core.calls.fitCalibration();
    const coverage = core.calls.coverage();
    if (verdict !== CalibrationVerdict.Good)
      return { ...REFUSALS[verdict], coverage, calibration: null };
    const address = core.calls.calibrationAddress();
    const part = (name: keyof typeof LAYOUT) => core.float(address + LAYOUT[name]);
    const matrix = Object.fromEntries(MATRIX_PARTS.map((name) => [name, part(name)]));
    const calibration = {
      offset: core.vector(address + LAYOUT.offsetX),
      matrix: matrix as MagnetometerCalibration["matrix"],
      strength: part("strength"),
      residual: part("residual"),
    };
    return { verdict: "good", coverage, calibration };
  }

  reset(): void {
    this.core.calls.resetCalibrator();
  }
}

/** Correcting keeps no state, so all calls share a core of each build. */
const correctors = new Map<boolean, FusionCore>();

function correctorFor(
  { offset, matrix }: MagnetometerCalibration,
  { scalar = false }: BuildChoice,
): FusionCore {
  const values = [offset?.x, offset?.y, offset?.z, ...MATRIX_PARTS.map((name) => matrix?.[name])];
  if (!values.every(Number.isFinite)) {
    refuse(`a calibration needs the numbers offset.x, y, z and matrix.${MATRIX_PARTS.join(", ")}`);
  }
  const core = correctors.get(scalar) ?? new FusionCore({ scalar });
  correctors.set(scalar, core);
  core.putFloats(core.calls.calibrationAddress() + LAYOUT.offsetX, ...values);
  return core;
}

/** A magnetometer's reading with hard and soft iron taken out. */
export function correctField(
  calibration: MagnetometerCalibration,
  field: Vector3,
  options: BuildChoice = {},
): Vector3 {
  const core = correctorFor(calibration, options);
  putFirst(core.fields, field);
  core.calls.correctFields(1);
  return core.vector(core.fields.byteOffset);
}

/** As `correctField`, for records of x, y, z. */
export function correctFieldBatch(
  calibration: MagnetometerCalibration,
  fields: FloatArray,
  options: BatchOptions<Float32Array> = {},
): Float32Array {
  const core = correctorFor(calibration, options);
  const count = countVectors("fields", fields);
  const output = outputFor(options.output, 3, count);
  eachBatch(count, (start, end) => {
    core.fields.set(fields.subarray(3 * start, 3 * end));
    core.calls.correctFields(end - start);
    output.set(core.fields.subarray(0, 3 * (end - start)), 3 * start);
  });
  return output;
}
