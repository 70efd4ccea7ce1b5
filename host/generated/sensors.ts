// Made from tools/generate/bno08x/reports.ts by `npm run generate`.

/** The values of each sensor's samples. */
export interface SensorValues {
  rvc: { yaw: number; pitch: number; roll: number; x: number; y: number; z: number };
  accelerometer: { x: number; y: number; z: number };
  gyroscope: { x: number; y: number; z: number };
  magneticField: { x: number; y: number; z: number };
  linearAcceleration: { x: number; y: number; z: number };
  rotationVector: { w: number; x: number; y: number; z: number; headingAccuracy: number };
  gravity: { x: number; y: number; z: number };
  gyroscopeUncalibrated: {
    x: number;
    y: number;
    z: number;
    biasX: number;
    biasY: number;
    biasZ: number;
  };
  gameRotationVector: { w: number; x: number; y: number; z: number };
  geomagneticRotationVector: {
    w: number;
    x: number;
    y: number;
    z: number;
    headingAccuracy: number;
  };
  pressure: { value: number };
  ambientLight: { value: number };
  humidity: { value: number };
  proximity: { value: number };
  temperature: { value: number };
  magneticFieldUncalibrated: {
    x: number;
    y: number;
    z: number;
    biasX: number;
    biasY: number;
    biasZ: number;
  };
  tapDetector: { flags: number };
  stepCounter: { latencyUs: number; steps: number };
  significantMotion: { motion: number };
  stabilityClassifier: { classification: number };
  rawAccelerometer: { x: number; y: number; z: number; hubTimeUs: number };
  rawGyroscope: { x: number; y: number; z: number; temperature: number; hubTimeUs: number };
  rawMagnetometer: { x: number; y: number; z: number; hubTimeUs: number };
  stepDetector: { latencyUs: number };
  shakeDetector: { shake: number };
  flipDetector: { flip: number };
  pickupDetector: { pickup: number };
  stabilityDetector: { stability: number };
  activityClassifier: {
    page: number;
    lastPage: number;
    mostLikelyState: number;
    confidence: number[];
  };
  sleepDetector: { sleepState: number };
  tiltDetector: { tilt: number };
  pocketDetector: { pocket: number };
  circleDetector: { circle: number };
  heartRateMonitor: { heartRate: number };
  arvrStabilizedRotationVector: {
    w: number;
    x: number;
    y: number;
    z: number;
    headingAccuracy: number;
  };
  arvrStabilizedGameRotationVector: { w: number; x: number; y: number; z: number };
  gyroIntegratedRotationVector: {
    w: number;
    x: number;
    y: number;
    z: number;
    angularVelocityX: number;
    angularVelocityY: number;
    angularVelocityZ: number;
  };
  motionRequest: { intent: number; request: number };
  opticalFlow: {
    dx: number;
    dy: number;
    quality: number;
    resolutionX: number;
    resolutionY: number;
    shutter: number;
    frameMaximum: number;
    frameMean: number;
    frameMinimum: number;
    laserOn: number;
    elapsedUs: number;
    hubTimeUs: number;
  };
  deadReckoningPose: {
    w: number;
    x: number;
    y: number;
    z: number;
    positionX: number;
    positionY: number;
    positionZ: number;
    velocityX: number;
    velocityY: number;
    velocityZ: number;
    angularVelocityX: number;
    angularVelocityY: number;
    angularVelocityZ: number;
    hubTimeUs: number;
  };
  wheelEncoder: { wheel: number; dataType: number; data: number; hubTimeUs: number };
}

/** The name of each kind of sensor. */
export type SensorName = keyof SensorValues;

export interface FieldRow {
  name: string;
  /** Where in a sample's record it lies. */
  slot: number | "microseconds";
  count?: number;
  step?: [numerator: number, denominator: number];
}

export interface SensorRow {
  id: number;
  unit: string;
  periodic: boolean;
  fields: FieldRow[];
}

export const SENSORS: Record<SensorName, SensorRow> = {
  rvc: {
    id: 0,
    unit: "°, m/s²",
    periodic: false,
    fields: [
      { name: "yaw", slot: 3, step: [1, 100] },
      { name: "pitch", slot: 4, step: [1, 100] },
      { name: "roll", slot: 5, step: [1, 100] },
      { name: "x", slot: 0, step: [980665, 100000000] },
      { name: "y", slot: 1, step: [980665, 100000000] },
      { name: "z", slot: 2, step: [980665, 100000000] },
    ],
  },
  accelerometer: {
    id: 1,
    unit: "m/s²",
    periodic: true,
    fields: [
      { name: "x", slot: 0 },
      { name: "y", slot: 1 },
      { name: "z", slot: 2 },
    ],
  },
  gyroscope: {
    id: 2,
    unit: "rad/s",
    periodic: true,
    fields: [
      { name: "x", slot: 0 },
      { name: "y", slot: 1 },
      { name: "z", slot: 2 },
    ],
  },
  magneticField: {
    id: 3,
    unit: "µT",
    periodic: true,
    fields: [
      { name: "x", slot: 0 },
      { name: "y", slot: 1 },
      { name: "z", slot: 2 },
    ],
  },
  linearAcceleration: {
    id: 4,
    unit: "m/s²",
    periodic: true,
    fields: [
      { name: "x", slot: 0 },
      { name: "y", slot: 1 },
      { name: "z", slot: 2 },
    ],
  },
  rotationVector: {
    id: 5,
    unit: "",
    periodic: true,
    fields: [
      { name: "w", slot: 3 },
      { name: "x", slot: 0 },
      { name: "y", slot: 1 },
      { name: "z", slot: 2 },
      { name: "headingAccuracy", slot: 4 },
    ],
  },
  gravity: {
    id: 6,
    unit: "m/s²",
    periodic: true,
    fields: [
      { name: "x", slot: 0 },
      { name: "y", slot: 1 },
      { name: "z", slot: 2 },
    ],
  },
  gyroscopeUncalibrated: {
    id: 7,
    unit: "rad/s",
    periodic: true,
    fields: [
      { name: "x", slot: 0 },
      { name: "y", slot: 1 },
      { name: "z", slot: 2 },
      { name: "biasX", slot: 3 },
      { name: "biasY", slot: 4 },
      { name: "biasZ", slot: 5 },
    ],
  },
  gameRotationVector: {
    id: 8,
    unit: "",
    periodic: true,
    fields: [
      { name: "w", slot: 3 },
      { name: "x", slot: 0 },
      { name: "y", slot: 1 },
      { name: "z", slot: 2 },
    ],
  },
  geomagneticRotationVector: {
    id: 9,
    unit: "",
    periodic: true,
    fields: [
      { name: "w", slot: 3 },
      { name: "x", slot: 0 },
      { name: "y", slot: 1 },
      { name: "z", slot: 2 },
      { name: "headingAccuracy", slot: 4 },
    ],
  },
  pressure: { id: 10, unit: "hPa", periodic: true, fields: [{ name: "value", slot: 0 }] },
  ambientLight: { id: 11, unit: "lx", periodic: false, fields: [{ name: "value", slot: 0 }] },
  humidity: { id: 12, unit: "%", periodic: false, fields: [{ name: "value", slot: 0 }] },
  proximity: { id: 13, unit: "cm", periodic: false, fields: [{ name: "value", slot: 0 }] },
  temperature: { id: 14, unit: "°C", periodic: false, fields: [{ name: "value", slot: 0 }] },
  magneticFieldUncalibrated: {
    id: 15,
    unit: "µT",
    periodic: true,
    fields: [
      { name: "x", slot: 0 },
      { name: "y", slot: 1 },
      { name: "z", slot: 2 },
      { name: "biasX", slot: 3 },
      { name: "biasY", slot: 4 },
      { name: "biasZ", slot: 5 },
    ],
  },
  tapDetector: { id: 16, unit: "", periodic: false, fields: [{ name: "flags", slot: 0 }] },
  stepCounter: {
    id: 17,
    unit: "",
    periodic: false,
    fields: [
      { name: "latencyUs", slot: "microseconds" },
      { name: "steps", slot: 0 },
    ],
  },
  significantMotion: { id: 18, unit: "", periodic: false, fields: [{ name: "motion", slot: 0 }] },
  stabilityClassifier: {
    id: 19,
    unit: "",
    periodic: false,
    fields: [{ name: "classification", slot: 0 }],
  },
  rawAccelerometer: {
    id: 20,
    unit: "counts",
    periodic: true,
    fields: [
      { name: "x", slot: 0 },
      { name: "y", slot: 1 },
      { name: "z", slot: 2 },
      { name: "hubTimeUs", slot: "microseconds" },
    ],
  },
  rawGyroscope: {
    id: 21,
    unit: "counts",
    periodic: true,
    fields: [
      { name: "x", slot: 0 },
      { name: "y", slot: 1 },
      { name: "z", slot: 2 },
      { name: "temperature", slot: 3 },
      { name: "hubTimeUs", slot: "microseconds" },
    ],
  },
  rawMagnetometer: {
    id: 22,
    unit: "counts",
    periodic: true,
    fields: [
      { name: "x", slot: 0 },
      { name: "y", slot: 1 },
      { name: "z", slot: 2 },
      { name: "hubTimeUs", slot: "microseconds" },
    ],
  },
  stepDetector: {
    id: 24,
    unit: "",
    periodic: false,
    fields: [{ name: "latencyUs", slot: "microseconds" }],
  },
  shakeDetector: { id: 25, unit: "", periodic: false, fields: [{ name: "shake", slot: 0 }] },
  flipDetector: { id: 26, unit: "", periodic: false, fields: [{ name: "flip", slot: 0 }] },
  pickupDetector: { id: 27, unit: "", periodic: false, fields: [{ name: "pickup", slot: 0 }] },
  stabilityDetector: {
    id: 28,
    unit: "",
    periodic: false,
    fields: [{ name: "stability", slot: 0 }],
  },
  activityClassifier: {
    id: 30,
    unit: "%",
    periodic: false,
    fields: [
      { name: "page", slot: 0 },
      { name: "lastPage", slot: 1 },
      { name: "mostLikelyState", slot: 2 },
      { name: "confidence", slot: 3, count: 10 },
    ],
  },
  sleepDetector: { id: 31, unit: "", periodic: false, fields: [{ name: "sleepState", slot: 0 }] },
  tiltDetector: { id: 32, unit: "", periodic: false, fields: [{ name: "tilt", slot: 0 }] },
  pocketDetector: { id: 33, unit: "", periodic: false, fields: [{ name: "pocket", slot: 0 }] },
  circleDetector: { id: 34, unit: "", periodic: false, fields: [{ name: "circle", slot: 0 }] },
  heartRateMonitor: {
    id: 35,
    unit: "1/min",
    periodic: false,
    fields: [{ name: "heartRate", slot: 0 }],
  },
  arvrStabilizedRotationVector: {
    id: 40,
    unit: "",
    periodic: true,
    fields: [
      { name: "w", slot: 3 },
      { name: "x", slot: 0 },
      { name: "y", slot: 1 },
      { name: "z", slot: 2 },
      { name: "headingAccuracy", slot: 4 },
    ],
  },
  arvrStabilizedGameRotationVector: {
    id: 41,
    unit: "",
    periodic: true,
    fields: [
      { name: "w", slot: 3 },
      { name: "x", slot: 0 },
      { name: "y", slot: 1 },
      { name: "z", slot: 2 },
    ],
  },
  gyroIntegratedRotationVector: {
    id: 42,
    unit: "",
    periodic: true,
    fields: [
      { name: "w", slot: 3 },
      { name: "x", slot: 0 },
      { name: "y", slot: 1 },
      { name: "z", slot: 2 },
      { name: "angularVelocityX", slot: 4 },
      { name: "angularVelocityY", slot: 5 },
      { name: "angularVelocityZ", slot: 6 },
    ],
  },
  motionRequest: {
    id: 43,
    unit: "",
    periodic: true,
    fields: [
      { name: "intent", slot: 0 },
      { name: "request", slot: 1 },
    ],
  },
  opticalFlow: {
    id: 44,
    unit: "",
    periodic: false,
    fields: [
      { name: "dx", slot: 0 },
      { name: "dy", slot: 1 },
      { name: "quality", slot: 2 },
      { name: "resolutionX", slot: 3 },
      { name: "resolutionY", slot: 4 },
      { name: "shutter", slot: 5 },
      { name: "frameMaximum", slot: 6 },
      { name: "frameMean", slot: 7 },
      { name: "frameMinimum", slot: 8 },
      { name: "laserOn", slot: 9 },
      { name: "elapsedUs", slot: 10 },
      { name: "hubTimeUs", slot: "microseconds" },
    ],
  },
  deadReckoningPose: {
    id: 45,
    unit: "",
    periodic: false,
    fields: [
      { name: "w", slot: 3 },
      { name: "x", slot: 0 },
      { name: "y", slot: 1 },
      { name: "z", slot: 2 },
      { name: "positionX", slot: 4 },
      { name: "positionY", slot: 5 },
      { name: "positionZ", slot: 6 },
      { name: "velocityX", slot: 7 },
      { name: "velocityY", slot: 8 },
      { name: "velocityZ", slot: 9 },
      { name: "angularVelocityX", slot: 10 },
      { name: "angularVelocityY", slot: 11 },
      { name: "angularVelocityZ", slot: 12 },
      { name: "hubTimeUs", slot: "microseconds" },
    ],
  },
  wheelEncoder: {
    id: 46,
    unit: "",
    periodic: false,
    fields: [
      { name: "wheel", slot: 0 },
      { name: "dataType", slot: 1 },
      { name: "data", slot: 2 },
      { name: "hubTimeUs", slot: "microseconds" },
    ],
  },
};
