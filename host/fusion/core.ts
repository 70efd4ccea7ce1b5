// An instance of the core's fusion module, and the arrays through which readings reach it.

import { FUSION_BATCH_COUNT, FUSION_BATCH_LAYOUT } from "../generated/modules.js";
import type { CalibrationVerdict, MemberState } from "../generated/math.js";
import type { Quaternion, Vector3 } from "../math/types.js";
import { type BuildChoice, compileEmbedded } from "../runtime/embedded.js";
import { WasmModule } from "../runtime/wasm-module.js";
import { scalar, simd } from "../wasm/fusion.js";

/** Objects are passed as addresses, and a boolean comes back as 0 or 1. */
interface Exports {
  batchAddress(): number;

  optionsAddress(): number;
  resetFilter(): void;
  updateFilter(count: number, hasFields: boolean): void;
  orientation(): number;
  gameOrientation(): number;
  gravity(): number;
  linearAcceleration(): number;
  bias(): number;
  biasUncertainty(): number;
  suspectedBias(): number;
  largeBias(): number;
  isLargeBiasSettled(): number;
  isAtRest(): number;
  isFieldDisturbed(): number;
  gapCount(): number;

  notesAddress(): number;
  noteBytes(): number;
  beginPass(pass: number): number;
  smooth(count: number, hasFields: boolean): void;

  calibrationAddress(): number;
  resetCalibrator(): void;
  addFields(count: number): void;
  fitCalibration(): CalibrationVerdict;
  coverage(): number;
  correctFields(count: number): void;

  mounting(member: number): number;
  biasOffset(member: number, ofGyroscope: boolean): number;
  biasSlope(member: number, ofGyroscope: boolean): number;
  setTolerances(gyroscope: number, accelerometer: number): void;
  setLearningBias(member: number, isLearning: boolean): void;
  memberState(member: number): MemberState;
  failureCount(member: number): number;
  isDisputed(): number;
  resetArray(): void;
  addReadings(member: number, count: number): void;
  combine(): number;
}

/** Writes the first record of an array. The core takes NaN as no reading. */
export function putFirst(array: Float32Array, vector: Vector3 | null): void {
  array[0] = vector === null ? NaN : vector.x;
  array[1] = vector === null ? NaN : vector.y;
  array[2] = vector === null ? NaN : vector.z;
}

export class FusionCore {
  readonly calls: Exports;
  readonly bytes: Uint8Array;
  readonly view: DataView;
  readonly timesUs: Float64Array;
  readonly rates: Float32Array;
  readonly accelerations: Float32Array;
  readonly fields: Float32Array;
  readonly temperatures: Float32Array;
  readonly orientations: Float32Array;

  constructor(choice: BuildChoice) {
    const module = new WasmModule<Exports>(compileEmbedded({ simd, scalar }, choice));
    module.start();
    this.calls = module.exports;
    this.bytes = module.bytes;
    this.view = module.view;
    const { buffer } = module.bytes;
    const addressOf = (field: number) => module.uint32(this.calls.batchAddress() + field);
    const records = (field: number, parts: number) =>
      new Float32Array(buffer, addressOf(field), parts * FUSION_BATCH_COUNT);
    this.timesUs = new Float64Array(
      buffer,
      addressOf(FUSION_BATCH_LAYOUT.timesUs),
      FUSION_BATCH_COUNT,
    );
    this.rates = records(FUSION_BATCH_LAYOUT.rates, 3);
    this.accelerations = records(FUSION_BATCH_LAYOUT.accelerations, 3);
    this.fields = records(FUSION_BATCH_LAYOUT.fields, 3);
    this.temperatures = records(FUSION_BATCH_LAYOUT.temperatures, 1);
    this.orientations = records(FUSION_BATCH_LAYOUT.orientations, 4);
  }

  float(address: number): number {
    return this.view.getFloat32(address, true);
  }

  putFloats(address: number, ...values: number[]): void {
    values.forEach((value, index) => this.view.setFloat32(address + 4 * index, value, true));
  }

  vector(address: number): Vector3 {
    return { x: this.float(address), y: this.float(address + 4), z: this.float(address + 8) };
  }

  quaternion(address: number): Quaternion {
    const x = this.float(address + 4);
    return { w: this.float(address), x, y: this.float(address + 8), z: this.float(address + 12) };
  }
}
