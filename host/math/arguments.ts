// The core stops for good at a broken rule, so arguments are checked before they reach it.

import { refuse } from "../checks.js";
import { AngleUnit, Frame } from "../generated/math.js";
import type { AngleOptions, EulerOptions } from "./types.js";

export function unitOf({ degrees }: AngleOptions): AngleUnit {
  return degrees ? AngleUnit.Degrees : AngleUnit.Radians;
}

export function frameOf({ frame = Frame.EastNorthUp }: EulerOptions): Frame {
  if (frame === Frame.EastNorthUp || frame === Frame.NorthEastDown) return frame;
  return refuse(`frame must be Frame.EastNorthUp or Frame.NorthEastDown, but is ${String(frame)}`);
}
