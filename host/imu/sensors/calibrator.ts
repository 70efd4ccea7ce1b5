// Finds a raw chip's errors: its gyroscope's bias at rest, and its accelerometer's on six faces.

import { refuse } from "../../checks.js";
import {
  CHIP_CALIBRATION,
  type ChipCalibration,
  checkChipCalibration,
} from "../../formats/chip-calibration.js";
import type { Sample } from "../sample.js";
import { StillWindow, type Triple } from "./still-window.js";

/** The chip's axis that points up. */
export type Face = "+x" | "-x" | "+y" | "-y" | "+z" | "-z";

/** Which chip a `ChipCalibrator` is for, and which of its sensors. */
export interface ChipCalibratorOptions {
  /** The chip's driver, which the calibration records. */
  driver: string;
  /** False for a chip that has none. */
  gyroscope?: boolean;
  /** False leaves the accelerometer as it is, for a chip that cannot be turned over. */
  accelerometer?: boolean;
}

const FACES: Face[] = ["+x", "-x", "+y", "-y", "+z", "-z"];
const GRAVITY = 9.80665;
const REST_US = 3_000_000;
const FACE_US = 1_000_000;
/** In m/s² and rad/s: a face may be held by hand, but a rest needs a table. */
const HELD = { deviation: 0.25, drift: 0.1 };
const LYING = { deviation: 0.15, drift: 0.03 };
const NOT_TURNING = { deviation: 0.01, drift: 0.002 };
/** A face may be about 30° out, so that a large offset does not hide it. */
const LEAST_SHARE = 0.85;
const FIT_ROUNDS = 200;

function faceOf(mean: Triple): Face | undefined {
  const axis = mean.findIndex((part) => Math.abs(part) > LEAST_SHARE * Math.hypot(...mean));
  return axis < 0 ? undefined : FACES[2 * axis + Number((mean[axis] as number) < 0)];
}

/**
 * The offsets and scales that give every face the length of gravity, so that none need be exactly
 * level. Each round takes from the other two axes how much of gravity is left for the upright one.
 */
function fit(means: Triple[]): { offset: number[]; scale: number[] } {
  const offset = [0, 0, 0];
  const scale = [1, 1, 1];
  const along = (mean: Triple, axis: number) =>
    ((mean[axis] as number) - (offset[axis] as number)) * (scale[axis] as number);
  for (let step = 0; step < 3 * FIT_ROUNDS; step++) {
    const axis = step % 3;
    const [up, down] = means.slice(2 * axis) as [Triple, Triple];
    const upright = (mean: Triple) =>
      Math.sqrt(GRAVITY ** 2 - along(mean, (axis + 1) % 3) ** 2 - along(mean, (axis + 2) % 3) ** 2);
    const factor = (upright(up) + upright(down)) / ((up[axis] as number) - (down[axis] as number));
    offset[axis] = (up[axis] as number) - upright(up) / factor;
    scale[axis] = factor;
  }
  return { offset, scale };
}

const rounded = (values: number[]) => values.map((value) => Number(value.toFixed(6)) + 0);

/**
 * Finds a raw chip's gyroscope bias, and its accelerometer's offset and scale. Give it the chip's
 * samples, with no calibration or mounting applied, until it `isComplete`.
 */
export class ChipCalibrator {
  private readonly accelerations = new StillWindow(REST_US);
  private readonly rates = new StillWindow(REST_US);
  private readonly faces = new Map<Face, Triple>();
  private bias: Triple | undefined;

  constructor(private readonly options: ChipCalibratorOptions) {}

  /** Whether the chip has yet to lie still for three seconds. */
  get needsRest(): boolean {
    return this.options.gyroscope !== false && this.bias === undefined;
  }

  /** The faces on which it has yet to be still for a second. */
  get missingFaces(): Face[] {
    return this.options.accelerometer === false
      ? []
      : FACES.filter((face) => !this.faces.has(face));
  }

  get isComplete(): boolean {
    return !this.needsRest && this.missingFaces.length === 0;
  }

  /** Samples of other sensors are passed over. */
  add({ sensor, timeUs, values, suspect }: Sample): void {
    if (timeUs === null || suspect) return;
    if (sensor === "gyroscope") this.rates.add(timeUs, values);
    if (sensor !== "accelerometer" || !this.accelerations.add(timeUs, values)) return;
    if (this.needsRest && this.accelerations.meanIfStill(REST_US, LYING))
      this.bias = this.rates.meanIfStill(REST_US, NOT_TURNING);
    const mean = this.accelerations.meanIfStill(FACE_US, HELD);
    const face = mean && faceOf(mean);
    if (mean && face && !this.faces.has(face)) this.faces.set(face, mean);
  }

  result(): ChipCalibration {
    if (!this.isComplete)
      refuse(
        `the calibration still needs ${this.needsRest ? "a rest" : `the faces ${this.missingFaces.join(", ")}`}`,
      );
    const { offset, scale } =
      this.options.accelerometer === false
        ? { offset: [0, 0, 0], scale: [1, 1, 1] }
        : fit(FACES.map((face) => this.faces.get(face) as Triple));
    return checkChipCalibration({
      ...CHIP_CALIBRATION,
      driver: this.options.driver,
      gyroscopeBias: rounded(this.bias ?? [0, 0, 0]),
      accelerometerOffset: rounded(offset),
      accelerometerScale: rounded(scale),
    });
  }
}
