import { reserveBytes } from "tickwork/assembly/base/bytes";
import { Note } from "tickwork/assembly/math/fusion/offline/note";
import { Smoother } from "tickwork/assembly/math/fusion/offline/smoother";
import { Quaternion } from "tickwork/assembly/math/quaternion";
import { Vector3 } from "tickwork/assembly/math/vector3";
import { batch, FUSION_BATCH_COUNT, hasTime, recordAt, timeAt } from "./batch";
import { options } from "./filter";

const NOTE_BYTES = (offsetof<Note>() + 3) & ~3;

const smoother = new Smoother(options);
const notes = reserveBytes(FUSION_BATCH_COUNT * NOTE_BYTES);
const missing = new Vector3(NaN, NaN, NaN);

export function notesAddress(): usize {
  return notes;
}

export function noteBytes(): usize {
  return NOTE_BYTES;
}

/** Returns whether the batches are to come in forward order. */
export function beginPass(pass: i32): bool {
  smoother.beginPass(pass);
  return smoother.isForward;
}

export function smooth(count: i32, hasFields: bool): void {
  for (let step = 0; step < count; step++) {
    const index = smoother.isForward ? step : count - 1 - step;
    const isTimed = hasTime(index);
    smoother.visit(
      isTimed ? timeAt(index) : 0,
      isTimed ? recordAt<Vector3>(batch.rates, index) : missing,
      isTimed ? recordAt<Vector3>(batch.accelerations, index) : missing,
      isTimed && hasFields ? recordAt<Vector3>(batch.fields, index) : null,
      changetype<Note>(notes + index * NOTE_BYTES),
      recordAt<Quaternion>(batch.orientations, index),
    );
  }
}
