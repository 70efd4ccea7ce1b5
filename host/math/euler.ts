import { frameOf, unitOf } from "./arguments.js";
import { ANGLES, QUATERNIONS, runBatch } from "./batch.js";
import { toolbox } from "./toolbox.js";
import type {
  AngleOptions,
  BatchOptions,
  EulerAngles,
  EulerOptions,
  FloatArray,
  Quaternion,
} from "./types.js";

/** Yaw and roll are within ±π and pitch within ±π/2. Within 0.01° of a pole the roll is 0. */
export function toEuler(quaternion: Quaternion, options: EulerOptions = {}): EulerAngles {
  const box = toolbox(options);
  const address = box.putQuaternion(box.first, quaternion);
  box.core.toEulerRun(address, address, 1, frameOf(options), unitOf(options));
  return { yaw: box.part(0), pitch: box.part(1), roll: box.part(2) };
}

/** The orientation that has this yaw, pitch and roll. */
export function fromEuler(angles: EulerAngles, options: EulerOptions = {}): Quaternion {
  const box = toolbox(options);
  const address = box.putTriple(box.first, angles.yaw, angles.pitch, angles.roll);
  box.core.fromEulerRun(address, address, 1, frameOf(options), unitOf(options));
  return box.quaternion();
}

/** Where the body's x axis points, clockwise from north: at least 0, and less than a turn. */
export function compassHeading(quaternion: Quaternion, options: AngleOptions = {}): number {
  const box = toolbox(options);
  return box.core.compassHeading(box.putQuaternion(box.first, quaternion), unitOf(options));
}

/** Takes records of w, x, y, z and gives records of yaw, pitch, roll. */
export function toEulerBatch(
  quaternions: FloatArray,
  options: EulerOptions & BatchOptions<Float32Array> = {},
): Float32Array {
  const box = toolbox(options);
  const frame = frameOf(options);
  const input = { name: "quaternions", array: quaternions, shape: QUATERNIONS };
  return runBatch(box, [input], ANGLES, options.output, (from, to, count) =>
    box.core.toEulerRun(from, to, count, frame, unitOf(options)),
  );
}

/** Takes records of yaw, pitch, roll and gives records of w, x, y, z. */
export function fromEulerBatch(
  angles: FloatArray,
  options: EulerOptions & BatchOptions<Float32Array> = {},
): Float32Array {
  const box = toolbox(options);
  const frame = frameOf(options);
  const input = { name: "angles", array: angles, shape: ANGLES };
  return runBatch(box, [input], QUATERNIONS, options.output, (from, to, count) =>
    box.core.fromEulerRun(from, to, count, frame, unitOf(options)),
  );
}
