import { describe, expect, it } from "vitest";
import { SENSOR_NAMES } from "../../../../host/imu/names.js";
import type { SensorName } from "../../../../host/index.js";
import { transfer } from "./support/bytes.js";
import { BUILDS, Decoding } from "./support/decoding.js";

const VECTOR = "00 01 00 FE 80 00";
const BIAS = "40 00 C0 FF 10 00";
const UNIT = "00 E0 00 20 00 20 00 20";
const vector = (q: number) => ({ x: 256 / 2 ** q, y: -512 / 2 ** q, z: 128 / 2 ** q });
const bias = (q: number) => ({ biasX: 64 / 2 ** q, biasY: -64 / 2 ** q, biasZ: 16 / 2 ** q });
const unit = { w: 0.5, x: -0.5, y: 0.5, z: 0.5 };
const headed = { ...unit, headingAccuracy: 0.25 };
const raw = { ...vector(0), hubTimeUs: 0xfffffffe };

/** Each report's id, its bytes after the prefix, its values, and any details. */
const REPORTS: [SensorName, string, string, object, object?][] = [
  ["accelerometer", "01", VECTOR, vector(8)],
  ["gyroscope", "02", VECTOR, vector(9)],
  ["magneticField", "03", VECTOR, vector(4)],
  ["linearAcceleration", "04", VECTOR, vector(8)],
  ["rotationVector", "05", `${UNIT} 00 04`, headed],
  ["gravity", "06", VECTOR, vector(8)],
  ["gyroscopeUncalibrated", "07", `${VECTOR} ${BIAS}`, { ...vector(9), ...bias(9) }],
  ["gameRotationVector", "08", UNIT, unit],
  ["geomagneticRotationVector", "09", `${UNIT} 00 04`, headed],
  ["pressure", "0A", "00 00 54 3F", { value: 1013.25 }],
  ["ambientLight", "0B", "80 F4 01 00", { value: 500.5 }],
  ["humidity", "0C", "80 2D", { value: 45.5 }],
  ["proximity", "0D", "58 00", { value: 5.5 }],
  ["temperature", "0E", "C0 FA", { value: -10.5 }],
  ["magneticFieldUncalibrated", "0F", `${VECTOR} ${BIAS}`, { ...vector(4), ...bias(4) }],
  ["tapDetector", "10", "53", { flags: 0x53 }, { x: 1, y: 0, z: -1, double: true }],
  [
    "stepCounter",
    "11",
    "E8 03 00 00 00 80 FF FF",
    { latencyUs: 1000, steps: 32768 },
    { total: 32768 },
  ],
  ["significantMotion", "12", "01 00", { motion: 1 }, { detected: true }],
  ["stabilityClassifier", "13", "01 FF", { classification: 1 }, { state: "onTable" }],
  ["rawAccelerometer", "14", `${VECTOR} 00 00 FE FF FF FF`, raw],
  ["rawGyroscope", "15", `${VECTOR} FB FF FE FF FF FF`, { ...raw, temperature: -5 }],
  ["rawMagnetometer", "16", `${VECTOR} 00 00 FE FF FF FF`, raw],
  ["stepDetector", "18", "01 00 00 80", { latencyUs: 2 ** 31 + 1 }],
  ["shakeDetector", "19", "06 00", { shake: 6 }, { axes: ["y", "z"] }],
  ["flipDetector", "1A", "01 00", { flip: 1 }],
  ["pickupDetector", "1B", "02 00 00 00", { pickup: 2 }],
  ["stabilityDetector", "1C", "02 00", { stability: 2 }, { stable: false }],
  [
    "activityClassifier",
    "1E",
    "80 06 00 01 02 03 04 05 5A 07 08 00",
    { page: 0, lastPage: 1, mostLikelyState: 6, confidence: [0, 1, 2, 3, 4, 5, 90, 7, 8, 0] },
    {
      activity: "walking",
      confidence: {
        ...{ unknown: 0, inVehicle: 1, onBicycle: 2, onFoot: 3, still: 4, tilting: 5 },
        ...{ walking: 90, running: 7, onStairs: 8 },
      },
    },
  ],
  ["sleepDetector", "1F", "03 FF", { sleepState: 3 }],
  ["tiltDetector", "20", "01 00", { tilt: 1 }],
  ["pocketDetector", "21", "02 00", { pocket: 2 }],
  ["circleDetector", "22", "01 00", { circle: 1 }],
  ["heartRateMonitor", "23", "48 00", { heartRate: 72 }],
  ["arvrStabilizedRotationVector", "28", `${UNIT} 00 04`, headed],
  ["arvrStabilizedGameRotationVector", "29", UNIT, unit],
  ["motionRequest", "2B", "03 05", { intent: 3, request: 5 }],
  [
    "opticalFlow",
    "2C",
    `${VECTOR} 01 02 03 04 05 06 07 00 00 80 09 00 00 00`,
    {
      ...{ dx: 256, dy: -512, quality: 128, resolutionX: 1, resolutionY: 2, shutter: 3 },
      ...{ frameMaximum: 4, frameMean: 5, frameMinimum: 6, laserOn: 7 },
      ...{ elapsedUs: -32768, hubTimeUs: 9 },
    },
  ],
  [
    "deadReckoningPose",
    "2D",
    `09 00 00 00  00 00 02 00 00 00 04 00 00 00 FA FF
     00 00 00 E0 00 00 00 20 00 00 00 20 00 00 00 20
     00 00 00 02 00 00 00 04 00 00 00 FA  00 00 00 01 00 00 00 FF 00 00 00 08`,
    {
      ...{ ...unit, hubTimeUs: 9, positionX: 1, positionY: 2, positionZ: -3 },
      ...{ velocityX: 1, velocityY: 2, velocityZ: -3 },
      ...{ angularVelocityX: 0.5, angularVelocityY: -0.5, angularVelocityZ: 4 },
    },
  ],
  [
    "wheelEncoder",
    "2E",
    "09 00 00 00 01 00 34 12",
    { hubTimeUs: 9, wheel: 1, dataType: 0, data: 0x1234 },
  ],
];

describe.each(BUILDS)("the reports, in the $build build", ({ scalar }) => {
  it.each(REPORTS)("decodes %s", (sensor, id, body, values, details) => {
    // The first sample of a sensor and those that follow it take different paths.
    const cargos = [0, 1, 2].map((n) => transfer(3, n, `FB 0A 00 00 00 ${id} 0${n} 02 03 ${body}`));
    const { samples, faults } = new Decoding({ scalar }).feed(5000, ...cargos);
    const common = {
      sensor,
      reportId: parseInt(id, 16),
      timeUs: 4300,
      accuracy: 2,
      values,
      details,
    };
    expect(samples).toEqual([0, 1, 2].map((sequence) => ({ ...common, sequence })));
    expect(faults).toEqual([]);
  });

  it("decodes gyroIntegratedRotationVector", () => {
    const { samples } = new Decoding({ scalar }).feed(
      7,
      transfer(5, 0, `${UNIT} ${VECTOR} `.repeat(2)),
    );
    const rates = { angularVelocityX: 0.25, angularVelocityY: -0.5, angularVelocityZ: 0.125 };
    const sample = {
      ...{ sensor: "gyroIntegratedRotationVector", reportId: 0x2a, timeUs: 7 },
      ...{ sequence: null, accuracy: null, values: { ...unit, ...rates } },
    };
    expect(samples).toEqual([sample, sample]);
  });

  it("decodes all of them from one cargo, so each has the right length", () => {
    const cargo = REPORTS.map(([, id, body]) => `${id} 00 00 00 ${body}`).join(" ");
    const { samples } = new Decoding({ scalar }).feed(0, transfer(4, 0, `FB 00 00 00 00 ${cargo}`));
    expect(samples.map(({ values }) => values)).toEqual(REPORTS.map(([, , , values]) => values));
    const covered = [...samples.map(({ sensor }) => sensor), "gyroIntegratedRotationVector", "rvc"];
    expect(covered.toSorted()).toEqual(SENSOR_NAMES.toSorted());
    expect(covered).toHaveLength(40 + 1);
  });
});
