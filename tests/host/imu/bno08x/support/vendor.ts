// Reads what the vendor's driver made of the reference captures, in Tickwork's own terms.

import { readFileSync } from "node:fs";
import { CaptureReader, type CaptureSink, type Sample } from "../../../../../host/index.js";
import { sharedData } from "../../../../support/shared-data.js";

export interface VendorLine {
  type: string;
  reportId: number;
  sequence: number;
  status: number;
  timestampUs: number | null;
  values: Record<string, number | number[]>;
  swVerMajor: number;
  swVerMinor: number;
  swVerPatch: number;
  swPartNumber: number;
  swBuildNumber: number;
  resetCause: number;
  sensorId: number;
  reportInterval_us: number;
  batchInterval_us: number;
}

const GYRO_INTEGRATED = 0x2a;
const OUR_NAMES: Record<string, string> = {
  i: "x",
  j: "y",
  k: "z",
  real: "w",
  accuracy: "headingAccuracy",
  latency: "latencyUs",
  timestamp: "hubTimeUs",
  iq: "quality",
  resX: "resolutionX",
  resY: "resolutionY",
  frameMax: "frameMaximum",
  frameAvg: "frameMean",
  frameMin: "frameMinimum",
  dt: "elapsedUs",
  wheelIndex: "wheel",
};

function ourName(name: string): string {
  const spelt = name.replace("angVel", "angularVelocity").replace("linVel", "velocity");
  return OUR_NAMES[name] ?? spelt.replace("linPos", "position");
}

export function readVendorLines(path: string): VendorLine[] {
  const lines = readFileSync(sharedData(path), "utf8").split("\n").filter(Boolean);
  return lines.map((line) => JSON.parse(line) as VendorLine);
}

export function readCapture(path: string, sink: CaptureSink): void {
  const reader = new CaptureReader(sink);
  reader.push(readFileSync(sharedData(path)));
  reader.end();
}

export function essentials({ reportId, timeUs, sequence, accuracy, values }: Sample) {
  return { reportId, timeUs, sequence, accuracy, values };
}

export function vendorSample({ reportId, timestampUs, sequence, status, values }: VendorLine) {
  // The vendor gives zeros where this report has no such field.
  const hasPrefix = reportId !== GYRO_INTEGRATED;
  return {
    reportId,
    timeUs: timestampUs,
    sequence: hasPrefix ? sequence : null,
    accuracy: hasPrefix ? status : null,
    values: Object.fromEntries(
      Object.entries(values).map(([name, value]) => [ourName(name), value]),
    ),
  };
}
