import { OrientationFilterOptions } from "tickwork/assembly/math/fusion/filter/options";
import { OrientationFilter } from "tickwork/assembly/math/fusion/filter/orientation-filter";
import { Quaternion } from "tickwork/assembly/math/quaternion";
import { Vector3 } from "tickwork/assembly/math/vector3";
import { batch, hasTime, recordAt, timeAt } from "./batch";

export const options = new OrientationFilterOptions();
const filter = new OrientationFilter(options);

export function optionsAddress(): usize {
  return changetype<usize>(options);
}

export function resetFilter(): void {
  filter.reset();
}

export function updateFilter(count: i32, hasFields: bool): void {
  for (let index = 0; index < count; index++) {
    if (hasTime(index)) {
      filter.update(
        timeAt(index),
        recordAt<Vector3>(batch.rates, index),
        recordAt<Vector3>(batch.accelerations, index),
        hasFields ? recordAt<Vector3>(batch.fields, index) : null,
      );
    }
    filter.orientation(recordAt<Quaternion>(batch.orientations, index));
  }
}

// These return the address of their result, which lasts until the next call.

const quaternion = new Quaternion();
const vector = new Vector3();

export function orientation(): Quaternion {
  return filter.orientation(quaternion);
}

export function gameOrientation(): Quaternion {
  return filter.gameOrientation(quaternion);
}

export function gravity(): Vector3 {
  return filter.gravity(vector);
}

export function linearAcceleration(): Vector3 {
  return filter.linearAcceleration(vector);
}

export function bias(): Vector3 {
  return filter.bias(vector);
}

export function biasUncertainty(): f32 {
  return filter.biasUncertainty;
}

export function suspectedBias(): f32 {
  return filter.suspectedBias;
}

export function largeBias(): Vector3 {
  return filter.large.bias.narrow(vector);
}

export function isLargeBiasSettled(): bool {
  return filter.large.isSettled;
}

export function isAtRest(): bool {
  return filter.isAtRest;
}

export function isFieldDisturbed(): bool {
  return filter.isFieldDisturbed;
}

export function gapCount(): u32 {
  return filter.gapCount;
}
