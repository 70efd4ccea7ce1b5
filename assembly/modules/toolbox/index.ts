// The core's maths as a module with no kernel, for the host to call on typed arrays.

export { fromQ16Run, fromQ32Run, toQ16Run, toQ32Run } from "tickwork/assembly/math/q-format";
export {
  fromEulerRun,
  multiplyRun,
  normaliseRun,
  rotateRun,
  toEulerRun,
} from "tickwork/assembly/math/runs";
export {
  angleBetween,
  compassHeading,
  conjugate,
  dot,
  fromAxisAngle,
  invert,
  length,
  slerp,
} from "./quaternion";
export { scratchAddress } from "./scratch";
