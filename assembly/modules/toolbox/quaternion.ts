// The methods that have no batch form, as functions. The host passes each object as its address.

import { AngleUnit } from "tickwork/assembly/math/conventions";
import { Quaternion } from "tickwork/assembly/math/quaternion";
import { Vector3 } from "tickwork/assembly/math/vector3";

export function conjugate(quaternion: Quaternion): void {
  quaternion.conjugate();
}

export function invert(quaternion: Quaternion): void {
  quaternion.invert();
}

export function length(quaternion: Quaternion): f32 {
  return quaternion.length();
}

export function dot(first: Quaternion, second: Quaternion): f32 {
  return first.dot(second);
}

export function angleBetween(first: Quaternion, second: Quaternion, unit: AngleUnit): f32 {
  return first.angleTo(second, unit);
}

export function slerp(start: Quaternion, target: Quaternion, fraction: f32): void {
  start.slerp(target, fraction);
}

export function fromAxisAngle(into: Quaternion, axis: Vector3, angle: f32, unit: AngleUnit): void {
  into.fromAxisAngle(axis, angle, unit);
}

export function compassHeading(quaternion: Quaternion, unit: AngleUnit): f32 {
  return quaternion.compassHeading(unit);
}
