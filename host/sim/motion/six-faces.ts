import {
  identity,
  multiply,
  type Quaternion,
  setQuaternion,
  setVector,
  type Vector,
} from "./geometry.js";
import type { Motion } from "./motion.js";

const FIRST_REST_US = 5_000_000;
const TURN_US = 1_000_000;
const REST_US = 2_000_000;
const X = { x: 1, y: 0, z: 0 };
const Y = { x: 0, y: 1, z: 0 };
const Z = { x: 0, y: 0, z: 1 };
/** About the body's own axes, in quarter turns, none of which is exact. Up is then +y, -z, -y, -x, +x. */
const TURNS: [Vector, number][] = [
  [X, 1.04],
  [X, 0.93],
  [X, 1.05],
  [Z, 0.96],
  [Y, 2.03],
];

function turnedBy(orientation: Quaternion, { x, y, z }: Vector, angle: number): Quaternion {
  const sine = Math.sin(angle / 2);
  return multiply(orientation, { w: Math.cos(angle / 2), x: x * sine, y: y * sine, z: z * sine });
}

/** A body that is being calibrated: it lies flat for 5 s, and then on each other face for 2 s. */
export function sixFacesMotion(): Motion {
  return {
    stateAt(timeUs, state) {
      let orientation = identity();
      setVector(state.angularRate, 0, 0, 0);
      TURNS.forEach(([axis, quarters], index) => {
        const share = (timeUs - FIRST_REST_US - index * (TURN_US + REST_US)) / TURN_US;
        const angle = (quarters * Math.PI) / 2;
        orientation = turnedBy(orientation, axis, angle * Math.min(Math.max(share, 0), 1));
        const rate = (angle * 1e6) / TURN_US;
        if (share > 0 && share < 1)
          setVector(state.angularRate, axis.x * rate, axis.y * rate, axis.z * rate);
      });
      setQuaternion(state.orientation, orientation.w, orientation.x, orientation.y, orientation.z);
      setVector(state.linearAcceleration, 0, 0, 0);
    },
  };
}
