// How a tracker moves in the hand of someone on a walk. As for every IMU, north is magnetic.

import { declinationDegrees } from "../../gps/declination.js";
import type { Walk } from "../gps/walk.js";
import type { MotionEvent } from "../motion/events.js";
import { seenFrom, setQuaternion, setVector } from "../motion/geometry.js";
import type { Motion } from "../motion/motion.js";

const STEP_M = 0.75;
const RADIANS_PER_DEGREE = Math.PI / 180;
/** The top is raised this much, so that the screen can be read. */
const TILT_RADIANS = 20 * RADIANS_PER_DEGREE;
/** The hand nods with each step, which is what lets the IMU calibrate itself. */
const NOD_RADIANS = 1.5 * RADIANS_PER_DEGREE;
/** A corner is taken in this time. */
const TURN_US = 1_500_000;
/** The declination is worked out once for each such stretch of the way. */
const STRETCH_M = 500;

/** One step for each `STEP_M` of the way. */
export function stepsOf(walk: Walk): NonNullable<Motion["eventsBetween"]> {
  const stepsBy = (timeUs: number) => Math.floor(walk.at(timeUs).distanceM / STEP_M);
  return (afterUs, untilUs): MotionEvent[] => {
    const count = stepsBy(untilUs) - stepsBy(afterUs);
    return count > 0 ? [{ kind: "step", timeUs: untilUs, count }] : [];
  };
}

function declinationAlong(walk: Walk): (distanceM: number, speedMps: number) => number {
  let known = { stretch: NaN, degrees: 0 };
  return (distanceM, speedMps) => {
    const stretch = Math.floor(distanceM / STRETCH_M);
    if (stretch === known.stretch) return known.degrees;
    // Taken at the stretch's start, so that it does not depend on the order of the questions.
    const place = walk.at(stretch === 0 ? 0 : ((stretch * STRETCH_M) / speedMps) * 1e6);
    const { latitude, longitude, elevationM, utcMs } = place;
    known = {
      stretch,
      degrees: declinationDegrees(latitude, longitude, elevationM ?? 0, utcMs) || 0,
    };
    return known.degrees;
  };
}

/** With y along the walk and z upwards, but for the tilt. */
export function carriedMotion(walk: Walk): Motion {
  const declinationAt = declinationAlong(walk);
  const paceMps = walk.at(0).speedMps;

  /** Anticlockwise from true north: the way from a little behind to a little ahead. */
  function yawAt(timeUs: number): number {
    const from = walk.at(timeUs - TURN_US / 2);
    const to = walk.at(timeUs + TURN_US / 2);
    const north = to.latitude - from.latitude;
    const across = to.longitude - from.longitude;
    const east =
      (across - 360 * Math.round(across / 360)) * Math.cos(to.latitude * RADIANS_PER_DEGREE);
    // Over a hand's breadth, rounding would decide the direction.
    if (Math.hypot(east, north) < 1e-6) return -(to.courseDegrees || 0) * RADIANS_PER_DEGREE;
    return Math.atan2(-east, north);
  }

  return {
    stateAt(timeUs, { orientation, angularRate, linearAcceleration }) {
      const yaw = yawAt(timeUs);
      const { distanceM, speedMps } = walk.at(timeUs);
      const phase = (2 * Math.PI * distanceM) / STEP_M;
      const halfTilt = (TILT_RADIANS + NOD_RADIANS * Math.sin(phase)) / 2;
      const [tiltCosine, tiltSine] = [Math.cos(halfTilt), Math.sin(halfTilt)];
      const declination = declinationAt(distanceM, paceMps);
      const half = (yaw + declination * RADIANS_PER_DEGREE) / 2;
      const [cosine, sine] = [Math.cos(half), Math.sin(half)];
      setQuaternion(
        orientation,
        cosine * tiltCosine,
        cosine * tiltSine,
        sine * tiltSine,
        sine * tiltCosine,
      );
      const turn = yawAt(timeUs + 1000) - yaw;
      const rate = 1000 * Math.atan2(Math.sin(turn), Math.cos(turn));
      seenFrom(orientation, setVector(angularRate, 0, 0, rate), angularRate);
      angularRate.x += (NOD_RADIANS * Math.cos(phase) * 2 * Math.PI * speedMps) / STEP_M;
      setVector(linearAcceleration, 0, 0, 0);
    },
    eventsBetween: stepsOf(walk),
  };
}
