import { ImuArray } from "tickwork/assembly/math/fusion/array/imu-array";
import { MemberState } from "tickwork/assembly/math/fusion/array/standing";
import { MagnetometerCalibration } from "tickwork/assembly/math/fusion/calibration/calibration";
import {
  CalibrationVerdict,
  MagnetometerCalibrator,
} from "tickwork/assembly/math/fusion/calibration/calibrator";
import { OrientationFilter } from "tickwork/assembly/math/fusion/filter/orientation-filter";
import { AngleUnit, Quaternion, Vector3 } from "tickwork/assembly/math/index";

const STILL = new Vector3();
const UP = new Vector3(0, 0, 9.81);

describe("OrientationFilter", () => {
  it("takes its heading from the first field", () => {
    const filter = new OrientationFilter();
    filter.update(0, STILL, UP, new Vector3(20, 0, -40));
    const expected = new Quaternion().fromAxisAngle(UP, 90, AngleUnit.Degrees);
    expect(filter.orientation(new Quaternion()).angleTo(expected)).toBeLessThan(1e-5);
    expect(filter.gameOrientation(new Quaternion()).w).toBe(1);
  });

  it("takes each sensor at its own times", () => {
    const filter = new OrientationFilter();
    const rate = new Vector3(0, 0, 0.5);
    for (let step = 0; step <= 200; step++) {
      filter.updateGyroscope(step * 5000, rate);
      if (step % 4 == 0) filter.updateAccelerometer(step * 5000 + 1700, UP);
    }
    const expected = new Quaternion().fromAxisAngle(UP, 0.5);
    expect(filter.orientation(new Quaternion()).angleTo(expected)).toBeLessThan(1e-5);
    expect(filter.linearAcceleration(new Vector3()).length()).toBeLessThan(0.01);
  });
});

describe("MagnetometerCalibrator", () => {
  it("leaves the calibration alone when it refuses", () => {
    const calibration = new MagnetometerCalibration();
    expect(new MagnetometerCalibrator().fit(calibration)).toBe(CalibrationVerdict.TooFewSamples);
    expect(calibration.apply(new Vector3(1, 2, 3)).y).toBe(2);
  });
});

describe("ImuArray", () => {
  it("turns a member's readings into body axes, as far back as its history reaches", () => {
    const array = new ImuArray(2, 3);
    array.member(0).mounting.fromAxisAngle(UP, 90, AngleUnit.Degrees);
    for (let step = 0; step < 5; step++)
      array.member(0).add(step * 1000, new Vector3(<f32>step), UP);
    const rate = new Vector3();
    const acceleration = new Vector3();
    expect(array.combine(1500, rate, acceleration)).toBe(0);
    expect(array.combine(2500, rate, acceleration)).toBe(1);
    expect(rate.y).toBeCloseTo(2.5);
    expect(array.member(0).state).toBe(MemberState.Healthy);
    expect(array.member(1).state).toBe(MemberState.Silent);
  });
});
