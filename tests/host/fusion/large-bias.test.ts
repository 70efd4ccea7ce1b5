import { describe, expect, it } from "vitest";
import { fromAxisAngle, fromEuler, fuseOffline, OrientationFilter } from "../../../host/index.js";
import { stillMotion } from "../../../host/sim/index.js";
import { DEGREE, distance, errorOf, record, shaken, steadyTimes, times, ZERO } from "./support.js";

const BIAS = times({ x: 20, y: -20, z: 20 }, DEGREE);
const sixAxis = ({ magnetometer: _, ...rows }) => rows;

function turning(axis, rate, acceleration = ZERO) {
  return {
    stateAt(timeUs, state) {
      Object.assign(state.orientation, fromAxisAngle(axis, (rate * timeUs) / 1e6));
      Object.assign(state.angularRate, times(axis, rate));
      Object.assign(state.linearAcceleration, acceleration);
    },
  };
}

const firstThen = (first, untilUs, then) => ({
  stateAt: (timeUs, state) =>
    timeUs < untilUs ? first.stateAt(timeUs, state) : then.stateAt(timeUs - untilUs, state),
});

function run(motion, bias, seconds = 60) {
  const rows = sixAxis(record(steadyTimes(100, seconds), { motion, bias }));
  const filter = new OrientationFilter();
  return { rows, filter, found: filter.updateBatch(rows) };
}

describe("a gyroscope that is 20°/s off", () => {
  it.each([0, 40, 90, 170])("settles level within 4 s, lying at a roll of %d°", (roll) => {
    const { rows, found } = run(
      stillMotion(fromEuler({ yaw: 0, pitch: 10, roll }, { degrees: true })),
      BIAS,
    );
    expect(errorOf(found, rows, 4).inclination).toBeLessThan(0.2);
    expect(errorOf(fuseOffline(rows), rows).inclination).toBeLessThan(0.2);
  });

  it("has its bias about the vertical reported, and not learnt", () => {
    const { filter } = run(stillMotion(), BIAS);
    expect(distance(filter.bias(), { ...BIAS, z: 0 })).toBeLessThan(0.1 * DEGREE);
    expect(filter.suspectedBias / DEGREE).toBeCloseTo(20, 0);
  });

  it("has all of it learnt once it has lain on a second side", () => {
    const side = stillMotion(fromEuler({ yaw: 0, pitch: 0, roll: 90 }, { degrees: true }));
    const { filter } = run(firstThen(stillMotion(), 10e6, side), BIAS);
    expect(distance(filter.bias(), BIAS)).toBeLessThan(0.1 * DEGREE);
    expect([filter.suspectedBias, filter.isAtRest]).toEqual([0, true]);
  });
});

describe("a sound gyroscope", () => {
  it.each([2.5, 3, 5, 20])("that really tilts at %d°/s learns no bias", (rate) => {
    const { filter, rows, found } = run(turning({ x: 1, y: 0, z: 0 }, rate * DEGREE), ZERO);
    expect(distance(filter.bias(), ZERO)).toBeLessThan(0.2 * DEGREE);
    expect(errorOf(found, rows).inclination).toBeLessThan(0.5);
  });

  it("on a turntable keeps turning", () => {
    const { rows, found } = run(turning({ x: 0, y: 0, z: 1 }, 20 * DEGREE), ZERO);
    expect(errorOf(found, rows).total).toBeLessThan(1);
  });

  it("in a long bend after a rest learns no large bias, and suspects none", () => {
    const bend = turning({ x: 0, y: 0, z: 1 }, 20 * DEGREE, { x: 0, y: 4, z: 0 });
    const { filter } = run(firstThen(stillMotion(), 3e6, bend), ZERO, 20);
    expect(distance(filter.bias(), ZERO)).toBeLessThan(2 * DEGREE);
    expect(filter.suspectedBias).toBe(0);
  });

  it("that never rests suspects nothing", () => {
    expect(run(shaken, ZERO).filter.suspectedBias).toBe(0);
  });
});
