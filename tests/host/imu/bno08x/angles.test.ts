// The manual's table of other libraries' angles, checked against what each angle means.

import { describe, expect, it } from "vitest";
import {
  compassHeading,
  Frame,
  fromEuler,
  multiplyQuaternions,
  rotateVector,
  toEuler,
} from "../../../../host/index.js";
import { stillMotion } from "../../../../host/sim/index.js";
import { MS, openSimulated } from "./support/rig.js";

const degrees = true;
const near = (value: number) => expect.closeTo(value, 1) as number;
const inDegrees = (radians: number) => near((radians * 180) / Math.PI);

describe("angles from a sample", () => {
  const pose = fromEuler({ yaw: 30, pitch: -20, roll: 50 }, { degrees });

  it("come in either frame, with a compass heading", async () => {
    const { imu, collect } = await openSimulated({ motion: stillMotion(pose) });
    await imu.enable("rotationVector");
    const { values } = (await collect(20 * MS, "rotationVector"))[0]!;
    expect(toEuler(values, { degrees })).toEqual({
      yaw: near(30),
      pitch: near(-20),
      roll: near(50),
    });
    expect(toEuler(values, { degrees, frame: Frame.NorthEastDown })).toEqual({
      yaw: near(60),
      pitch: near(20),
      roll: near(50),
    });
    expect(compassHeading(values, { degrees })).toEqual(near(60));
  });

  it("are those of sh2, for which y is forward, after a quarter turn", () => {
    const forward = rotateVector(pose, { x: 0, y: 1, z: 0 });
    const up = rotateVector(pose, { x: 0, y: 0, z: 1 }, { inverse: true });
    const turned = multiplyQuaternions(
      pose,
      fromEuler({ yaw: 90, pitch: 0, roll: 0 }, { degrees }),
    );
    expect(toEuler(turned, { degrees, frame: Frame.NorthEastDown })).toEqual({
      yaw: inDegrees(Math.atan2(forward.x, forward.y)),
      pitch: inDegrees(Math.asin(forward.z)),
      roll: inDegrees(Math.atan2(-up.x, up.z)),
    });
  });
});
