// Short minimax polynomials. They have no branches, so they run on lanes, and they are a fraction
// of the size of the standard library's functions.

import { AngleUnit, unitsPerTurn } from "./conventions";
import {
  constant,
  greater,
  lesser,
  magnitude,
  minus,
  negated,
  ONE,
  onlyIfLess,
  over,
  plus,
  rounded,
  signedBy,
  times,
  ZERO,
} from "./lanes";

const HALF = memory.data<f32>([0.5]);
const FOUR = memory.data<f32>([4]);
const PI = memory.data<f32>([3.14159265]);
/** P in atan(t) = t + t³ P(t²), lowest power first. Exact at 0 and ±1, and within 5e-7 between. */
const ARC_TANGENT = memory.data<f32>([
  -0.333249986, 0.198565632, -0.133746579, 0.081675902, -0.0350596979, 0.00721292,
]);
/** P in sin(uπ/2) = u + u (1 - u²) P(u²), a form that is exact at 0 and ±1. Within 4e-9. */
const SINE = memory.data<f32>([0.570796286, -0.0751670115, 0.00452120983, -0.000150626848]);

/** Two neighbouring terms of a polynomial. Pairs do not wait for each other, as Horner's steps do. */
@inline
function termPair<T>(coefficients: usize, index: usize, x: T): T {
  const address = coefficients + index * sizeof<f32>();
  return plus(constant<T>(address), times(constant<T>(address + sizeof<f32>()), x));
}

/** For a ratio from -1 to 1. */
@inline
function arcTangent<T>(ratio: T): T {
  const square = times(ratio, ratio);
  const fourth = times(square, square);
  const high = plus(
    termPair(ARC_TANGENT, 2, square),
    times(termPair(ARC_TANGENT, 4, square), fourth),
  );
  const series = plus(termPair(ARC_TANGENT, 0, square), times(high, fourth));
  return plus(ratio, times(times(ratio, square), series));
}

/**
 * The angle in radians of a point with x ≥ 0 at a known `radius`. The tangent of half the angle
 * never passes 1, so there are no octants to tell apart.
 */
@inline
export function rightHalfAngle<T>(y: T, x: T, radius: T): T {
  const half = arcTangent(over(y, plus(radius, x)));
  return plus(half, half);
}

/** The angle of any point at a known `radius`, from -π to π. */
@inline
export function fullAngle<T>(y: T, x: T, radius: T): T {
  const zero = constant<T>(ZERO);
  const acute = rightHalfAngle(magnitude(y), magnitude(x), radius);
  const angle = magnitude(minus(acute, onlyIfLess(x, zero, constant<T>(PI))));
  // Adding zero makes -0 count as 0, so that a half turn is always +π.
  return signedBy(angle, plus(y, zero));
}

/** For -1 to 1 right angles. */
@inline
function sineOfRightAngles<T>(angle: T): T {
  const square = times(angle, angle);
  const high = times(termPair(SINE, 2, square), times(square, square));
  const series = plus(termPair(SINE, 0, square), high);
  return plus(angle, times(times(angle, minus(constant<T>(ONE), square)), series));
}

// These take turns, because whole turns can be removed without rounding.

@inline
export function sineOfTurns<T>(turns: T): T {
  const part = minus(turns, rounded(turns));
  const half = constant<T>(HALF);
  const folded = greater(lesser(part, minus(half, part)), minus(negated(half), part));
  return sineOfRightAngles(times(folded, constant<T>(FOUR)));
}


@inline
export function cosineOfTurns<T>(turns: T): T {
  const part = magnitude(minus(turns, rounded(turns)));
  return sineOfRightAngles(minus(constant<T>(ONE), times(part, constant<T>(FOUR))));
}

/** The sine of an angle, in single precision. */
export function sine(angle: f32, unit: AngleUnit = AngleUnit.Radians): f32 {
  return sineOfTurns<f32>(angle / unitsPerTurn(unit));
}

/** The cosine of an angle, in single precision. */
export function cosine(angle: f32, unit: AngleUnit = AngleUnit.Radians): f32 {
  return cosineOfTurns<f32>(angle / unitsPerTurn(unit));
}

/** The angle of the point (x, y) in radians, from -π to π. It is 0 at the origin. */
export function arcTangent2(y: f32, x: f32): f32 {
  if (y == 0 && x == 0) return 0;
  const steep = abs(y) > abs(x);
  let angle = arcTangent<f32>(abs(steep ? x / y : y / x));
  if (steep) angle = Mathf.PI / 2 - angle;
  if (x < 0) angle = Mathf.PI - angle;
  return y < 0 ? -angle : angle;
}
