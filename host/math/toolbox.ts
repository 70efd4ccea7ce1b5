// The core's maths module, and the scratch memory through which values reach it.

import { SCRATCH_BYTES } from "../generated/modules.js";
import type { AngleUnit, Frame } from "../generated/math.js";
import { type BuildChoice, compileEmbedded } from "../runtime/embedded.js";
import { WasmModule } from "../runtime/wasm-module.js";
import { scalar, simd } from "../wasm/toolbox.js";
import type { Quaternion, Vector3 } from "./types.js";

export type QRun = "fromQ16Run" | "fromQ32Run" | "toQ16Run" | "toQ32Run";

/** Arrays and objects are passed as addresses. */
interface Core extends Record<
  QRun,
  (from: number, to: number, count: number, qPoint: number) => void
> {
  scratchAddress(): number;
  toEulerRun(from: number, to: number, count: number, frame: Frame, unit: AngleUnit): void;
  fromEulerRun(from: number, to: number, count: number, frame: Frame, unit: AngleUnit): void;
  normaliseRun(from: number, to: number, count: number): void;
  multiplyRun(left: number, right: number, to: number, count: number): void;
  rotateRun(rotations: number, vectors: number, to: number, count: number, inverse: number): void;
  conjugate(quaternion: number): void;
  invert(quaternion: number): void;
  length(quaternion: number): number;
  dot(first: number, second: number): number;
  angleBetween(first: number, second: number, unit: AngleUnit): number;
  slerp(start: number, target: number, fraction: number): void;
  fromAxisAngle(into: number, axis: number, angle: number, unit: AngleUnit): void;
  compassHeading(quaternion: number, unit: AngleUnit): number;
}

export interface Arrays {
  Int16Array: Int16Array;
  Int32Array: Int32Array;
  Float32Array: Float32Array;
  Float64Array: Float64Array;
}

const SLOT_BYTES = 16;

export class Toolbox {
  readonly core: Core;
  /** Where scratch memory starts, which is also the first of two slots for single values. */
  readonly first: number;
  readonly second: number;
  /** Scratch memory as each kind of array. */
  readonly views: Arrays;
  private readonly memory: DataView;

  constructor(choice: BuildChoice) {
    const module = new WasmModule<Core>(compileEmbedded({ simd, scalar }, choice));
    module.start();
    this.core = module.exports;
    this.memory = module.view;
    this.first = this.core.scratchAddress();
    this.second = this.first + SLOT_BYTES;
    const { buffer } = module.bytes;
    this.views = {
      Int16Array: new Int16Array(buffer, this.first, SCRATCH_BYTES / 2),
      Int32Array: new Int32Array(buffer, this.first, SCRATCH_BYTES / 4),
      Float32Array: new Float32Array(buffer, this.first, SCRATCH_BYTES / 4),
      Float64Array: new Float64Array(buffer, this.first, SCRATCH_BYTES / 8),
    };
  }

  /** Returns the address that it was given, as does `putQuaternion`. */
  putTriple(address: number, x: number, y: number, z: number): number {
    this.memory.setFloat32(address, x, true);
    this.memory.setFloat32(address + 4, y, true);
    this.memory.setFloat32(address + 8, z, true);
    return address;
  }

  putQuaternion(address: number, { w, x, y, z }: Quaternion): number {
    this.memory.setFloat32(address + 12, z, true);
    return this.putTriple(address, w, x, y);
  }

  /** Number `index` of the value in the first slot, where every call leaves its result. */
  part(index: number): number {
    return this.memory.getFloat32(this.first + 4 * index, true);
  }

  quaternion(): Quaternion {
    return { w: this.part(0), x: this.part(1), y: this.part(2), z: this.part(3) };
  }

  vector(): Vector3 {
    return { x: this.part(0), y: this.part(1), z: this.part(2) };
  }
}

let preferred: Toolbox | undefined;
let withoutSimd: Toolbox | undefined;

/** Loads the module on first use, so that importing the package costs nothing. */
export function toolbox(choice: BuildChoice): Toolbox {
  return choice.scalar
    ? (withoutSimd ??= new Toolbox(choice))
    : (preferred ??= new Toolbox(choice));
}
