import { SMOOTHER_PASS_COUNT } from "../generated/math.js";
import type { FusionCore } from "./core.js";
import { coreWith, type OrientationFilterOptions } from "./options.js";
import { corrected, countRows, eachBatch, type ImuReadings, putRows } from "./readings.js";

/** Runs the filter until it knows whether the gyroscope has a large bias, and takes that out. */
function withoutLargeBias(core: FusionCore, readings: ImuReadings, count: number): ImuReadings {
  eachBatch(count, (start, end) => {
    if (core.calls.isLargeBiasSettled()) return;
    putRows(core, readings, start, end);
    core.calls.updateFilter(end - start, false);
  });
  const { x, y, z } = core.vector(core.calls.largeBias());
  if (x === 0 && y === 0 && z === 0) return readings;
  return { ...readings, gyroscope: corrected(readings.gyroscope, [x, y, z]) };
}

/**
 * The orientation at each row of a whole recording, as `w, x, y, z`. Unlike an
 * `OrientationFilter`, it uses the rows that follow as well.
 */
export function fuseOffline(
  readings: ImuReadings,
  options: Omit<OrientationFilterOptions, "learnsFieldAtRest"> = {},
): Float32Array {
  const count = countRows(readings);
  // The run in the other direction already tells whether the field at the start was normal.
  const core = coreWith({ ...options, learnsFieldAtRest: false });
  const rows = withoutLargeBias(core, readings, count);
  const noteBytes = core.calls.noteBytes();
  const notes = new Uint8Array(count * noteBytes);
  const coreNotes = core.bytes.subarray(core.calls.notesAddress());
  const output = new Float32Array(4 * count);
  for (let pass = 0; pass < SMOOTHER_PASS_COUNT; pass++) {
    const visit = (start: number, end: number) => {
      const own = notes.subarray(start * noteBytes, end * noteBytes);
      putRows(core, rows, start, end);
      coreNotes.set(own);
      core.calls.smooth(end - start, readings.magnetometer !== undefined);
      own.set(coreNotes.subarray(0, own.length));
      output.set(core.orientations.subarray(0, 4 * (end - start)), 4 * start);
    };
    eachBatch(count, visit, core.calls.beginPass(pass) !== 0);
  }
  return output;
}
