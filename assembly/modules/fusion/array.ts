// The array has all the members that it can. Those that the host does not use stay silent.

import { ImuArray, MOST_ARRAY_MEMBERS } from "tickwork/assembly/math/fusion/array/imu-array";
import { MemberState } from "tickwork/assembly/math/fusion/array/standing";
import { ThermalBias } from "tickwork/assembly/math/fusion/array/thermal-bias";
import { Quaternion } from "tickwork/assembly/math/quaternion";
import { Vector3 } from "tickwork/assembly/math/vector3";
import { batch, FUSION_BATCH_COUNT, hasTime, recordAt, timeAt } from "./batch";

const array = new ImuArray(MOST_ARRAY_MEMBERS, FUSION_BATCH_COUNT);

function biasOf(member: i32, ofGyroscope: bool): ThermalBias {
  return ofGyroscope ? array.member(member).gyroscopeBias : array.member(member).accelerometerBias;
}

export function mounting(member: i32): Quaternion {
  return array.member(member).mounting;
}

export function biasOffset(member: i32, ofGyroscope: bool): Vector3 {
  return biasOf(member, ofGyroscope).offset;
}

export function biasSlope(member: i32, ofGyroscope: bool): Vector3 {
  return biasOf(member, ofGyroscope).perCelsius;
}

/** NaN leaves a tolerance as it is. */
export function setTolerances(gyroscope: f32, accelerometer: f32): void {
  if (!isNaN(gyroscope)) array.gyroscopeTolerance = gyroscope;
  if (!isNaN(accelerometer)) array.accelerometerTolerance = accelerometer;
}

export function setLearningBias(member: i32, isLearning: bool): void {
  array.member(member).isLearningBias = isLearning;
}

export function memberState(member: i32): MemberState {
  return array.member(member).state;
}

export function failureCount(member: i32): u32 {
  return array.member(member).failureCount;
}

export function isDisputed(): bool {
  return array.isDisputed;
}

export function resetArray(): void {
  array.reset();
}

export function addReadings(member: i32, count: i32): void {
  for (let index = 0; index < count; index++) {
    if (!hasTime(index)) continue;
    const rate = recordAt<Vector3>(batch.rates, index);
    const acceleration = recordAt<Vector3>(batch.accelerations, index);
    const celsius = load<f32>(batch.temperatures + index * sizeof<f32>());
    array.member(member).add(timeAt(index), rate, acceleration, celsius);
  }
}

/** Replaces the batch's first row by the readings at its time. */
export function combine(): i32 {
  if (!hasTime(0)) return 0;
  const rate = recordAt<Vector3>(batch.rates, 0);
  return array.combine(timeAt(0), rate, recordAt<Vector3>(batch.accelerations, 0));
}
