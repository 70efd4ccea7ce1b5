// Six trials of BROAD, with the figures of the method's authors' own library beside them.

import { readFileSync } from "node:fs";
import { gunzipSync } from "node:zlib";
import { beforeAll, expect, it } from "vitest";
import { ImuLogReader } from "../../../host/formats/imu-log/reader.js";
import { joinRows } from "../../../host/formats/imu-log/rows.js";
import {
  angleBetween,
  fuseOffline,
  MagnetometerCalibrator,
  OrientationFilter,
  ReadingsCheck,
} from "../../../host/index.js";
import { describeWithData, sharedData } from "../../support/shared-data.js";
import { distance, errorOf } from "./support.js";

function load(name) {
  const parts = [];
  const reader = new ImuLogReader("", {}, (rows) => parts.push(rows));
  reader.push(gunzipSync(readFileSync(sharedData(`fusion/${name}.csv.gz`))));
  reader.end();
  const rows = joinRows(parts);
  return { ...rows, truth: rows.reference };
}

describeWithData("real recordings", () => {
  let trials;
  const meanError = (fuse) =>
    trials.reduce((sum, { rows }) => sum + errorOf(fuse(rows), rows).total, 0) / trials.length;

  beforeAll(() => {
    const baseline = JSON.parse(readFileSync(sharedData("fusion/baseline.json"), "utf8"));
    trials = Object.keys(baseline).map((name) => ({ ...baseline[name], name, rows: load(name) }));
  });

  it("raise no doubt, until they are put in degrees or the field's axes are swapped", () => {
    const doubtsOf = (rows) => {
      const check = new ReadingsCheck();
      check.add(rows);
      return check.doubts().map(({ message }) => message);
    };
    for (const { rows } of trials) {
      const gyroscope = rows.gyroscope.map((rate) => (rate * 180) / Math.PI);
      const magnetometer = rows.magnetometer.map(
        (part, at, all) => [all[at + 1], all[at - 1], -part][at % 3],
      );
      expect([rows, { ...rows, gyroscope }, { ...rows, magnetometer }].map(doubtsOf)).toEqual([
        [],
        [expect.stringMatching(/disagrees.*--gyroscope-unit deg.s/)],
        [expect.stringContaining("try --magnetometer-axes y,x,-z")],
      ]);
    }
  });

  it("agree with the authors' library when the published method is asked for", () => {
    expect(trials).toHaveLength(6);
    for (const { rows, rmse_deg: errors, vqf_quaternion_wxyz_after_row: checkpoints } of trials) {
      const found = new OrientationFilter({ learnsFieldAtRest: false }).updateBatch(rows);
      for (const [name, degrees] of Object.entries(errorOf(found, rows))) {
        expect(Math.abs(degrees - errors.vqf[name])).toBeLessThan(0.02);
      }
      for (const row of Object.keys(checkpoints).map(Number)) {
        const pair = [found.subarray(4 * row), checkpoints[row]].map(([w, x, y, z]) => ({
          w,
          x,
          y,
          z,
        }));
        expect(angleBetween(pair[0], pair[1], { degrees: true })).toBeLessThan(0.1);
      }
    }
  });

  it("have a mean error well below the published method's 2.79°", () => {
    expect(meanError((rows) => new OrientationFilter().updateBatch(rows))).toBeLessThan(2.35);
  });

  it("have a mean error of at most 2.25° offline", () => {
    expect(meanError(fuseOffline)).toBeLessThan(2.25);
  });

  it("give away an added offset, and a magnet that came and went", () => {
    const fit = (prefix, offset) => {
      const { magnetometer } = trials.find(({ name }) => name.startsWith(prefix)).rows;
      const calibrator = new MagnetometerCalibrator();
      calibrator.addBatch(magnetometer.map((value, at) => value + offset[at % 3]));
      return calibrator.fit();
    };
    expect(
      distance(fit("02", [30, -60, 10]).calibration.offset, { x: 30, y: -60, z: 10 }),
    ).toBeLessThan(1);
    expect(fit("33", [0, 0, 0]).calibration).toBeNull();
  });
});
