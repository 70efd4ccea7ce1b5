// Files in real tools' layouts, with the right results that their index gives.

import { readFileSync } from "node:fs";
import { expect, it } from "vitest";
import {
  Bno08xDecoder,
  CaptureReader,
  ImuLogs,
  OrientationFilter,
  ReadingsCheck,
} from "../../../host/index.js";
import { tickwork } from "../../support/command.js";
import { describeWithData, sharedData } from "../../support/shared-data.js";

const cwd = sharedData("field-files");
const bytesOf = (name) => readFileSync(`${cwd}/${name}`);

async function fuse(names, options = {}) {
  const [warnings, quaternions, filter, check] = [
    [],
    [],
    new OrientationFilter(),
    new ReadingsCheck(),
  ];
  const files = names.split(" ").map((name) => ({ name, chunks: [bytesOf(name)] }));
  for await (const rows of new ImuLogs(files, {
    ...options,
    onWarning: (text) => warnings.push(text),
  })) {
    check.add(rows);
    const all = filter.updateBatch(rows);
    for (let at = 0; at < all.length; at += 4) quaternions.push(all.subarray(at, at + 4));
  }
  return {
    quaternions,
    warnings: [...warnings, ...check.doubts().map(({ message }) => message)].join("\n"),
  };
}

/** A small angle is twice the distance between two quaternions. */
const degreesBetween = (left, right) =>
  (Math.hypot(...left.map((part, at) => part - right[at])) * 360) / Math.PI;

function decode(name) {
  const samples = [];
  const decoder = new Bno08xDecoder({
    toleratesMissingHeaders: true,
    onSample: (sample) => samples.push(sample),
  });
  const reader = new CaptureReader({
    transfer: (...values) => decoder.transfer(...values),
    problem: expect.unreachable,
  });
  reader.push(bytesOf(name));
  reader.end();
  decoder.end();
  return samples;
}

describeWithData("field files", () => {
  const SIX = `gyroflow-counts.gcsv ximu3-inertial.csv euroc-imu0.csv rostopic-echo.csv openlog-artemis.txt movella-dot.csv blackbox.csv
    common-names.csv unit-suffix.csv unit-spelling.csv units-row.csv serial-monitor-clock.txt date-time.csv counter-wrap.csv`;
  const NINE =
    "field-other-names.csv xio-fusion.csv physics-toolbox.csv xsens-mt.txt witmotion.txt";
  const COUNTS = {
    gyroscopeUnit: "deg/s",
    gyroscopeScale: 131,
    accelerometerUnit: "g",
    accelerometerScale: 16384,
  };

  it.each([
    ...SIX.split(/\s+/).map((name) => [name, "clean6.csv"]),
    ...NINE.split(" ").map((name) => [name, "clean9.csv"]),
    ...["phyphox", "sensorlogger"].map((app) => [
      `${app}-gyroscope.csv ${app}-accelerometer.csv`,
      "clean6.csv",
    ]),
    ["gyroflow-degrees.gcsv", "clean6-slow.csv"],
    ["slow-degrees.csv", "clean6-slow.csv", { gyroscopeUnit: "deg/s" }],
    ["mag-axes-swapped.csv", "clean9.csv", { magnetometerAxes: "y,x,-z" }],
    ["two-devices.csv", "clean6-second.csv", { device: "1" }],
    ["raw-counts.csv", "clean6.csv", COUNTS],
    ["arduino-no-header.txt", "clean6.csv", { columns: "t,ax,ay,az,gx,gy,gz".split(",") }],
    ["no-time-column.csv", "clean6.csv", { rate: 100 }],
    ["two-devices.csv", "clean6.csv", {}, /column imu.*--device/],
    ["text-between-rows.csv", "clean6.csv", {}, /line 201/],
    ["last-row-cut.csv", "clean6.csv", {}, /line 402/],
    ["arduino-nan-ovf.csv", "clean6.csv", {}, /line 92/],
  ])("%s is the same as %s", async (names, reference, options, warning = /^$/) => {
    const [found, wanted] = [await fuse(names, options), await fuse(reference)];
    expect([found.quaternions.length, found.warnings, wanted.warnings]).toEqual([
      400,
      expect.stringMatching(warning),
      "",
    ]);
    expect(
      Math.max(
        ...found.quaternions.map((each, row) => degreesBetween(each, wanted.quaternions[row])),
      ),
    ).toBeLessThan(0.2);
  });

  it.each([
    ["slow-degrees.csv", /disagrees with the accelerometer.*--gyroscope-unit deg\/s/],
    ["mag-axes-swapped.csv", /does not turn with the gyroscope.*try --magnetometer-axes y,x,-z/],
    ["gyro-bias.csv", /4.7°\/s, a bias.*--gyroscope-bias/],
    [
      "raw-counts.csv",
      /--gyroscope-scale, which seems near 130[^]*--accelerometer-scale, which seems near 16384/,
    ],
    ["one-row-out-of-order.csv", /line 204: time runs backwards/],
  ])("%s is warned of", async (name, warning) =>
    expect((await fuse(name)).warnings).toMatch(warning),
  );

  it.each([
    ...[
      "saleae-i2c-table.csv",
      "saleae-i2c-export.csv",
      "saleae-spi-table.csv",
      "sigrok-i2c.txt",
      "sigrok-spi-bytes.txt",
    ],
    ...[
      "micropython-blocks.txt",
      "esp-idf-hexdump.txt",
      "header-and-data.txt",
      "decimal-bytes.txt",
    ],
  ])("%s decodes as the clean capture does", (name) => {
    const samples = decode(name);
    expect(samples.map((sample) => ({ ...sample, timeUs: null }))).toEqual(
      decode("shtp-clean.hex"),
    );
    expect(samples).toHaveLength(6);
    if (name.startsWith("saleae")) expect(samples[5].timeUs - samples[0].timeUs).toBe(50_000);
  });

  it.each([
    [
      "nmea-late-date.nmea",
      { trackPoints: 20, startUtcMs: Date.UTC(2024, 4, 14, 9, 30), durationMs: 19_000 },
    ],
    ["nmea-no-checksum.nmea", { trackPoints: 20, durationMs: 19_000 }],
    ["nmea-waypoints.nmea", { waypoints: 3 }],
  ])("%s has its figures", async (name, figures) => {
    expect(
      JSON.parse((await tickwork(`track ${name} --format json`, { cwd })).stdout),
    ).toMatchObject(figures);
  });
});
