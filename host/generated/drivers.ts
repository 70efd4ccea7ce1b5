// Made from assembly/drivers by `npm run generate`.

/** What a BNO086 can be told about how it is about to be moved. */
export enum MotionIntent {
  Unknown,
  Still,
  StillButVibrating,
  Moving,
  Accelerating,
}

/** What the hub calibrates as it runs, as bits to combine. */
export enum Calibrate {
  Accelerometer = 1,
  Gyroscope = 2,
  Magnetometer = 4,
  /** The accelerometer, for a device that only ever turns about its upright axis. */
  Planar = 8,
  /** The gyroscope, whenever the device lies on a table. */
  OnTable = 16,
}

/** Why a BNO08x last reset. */
export enum ResetCause {
  None,
  PowerOn,
  Internal,
  Watchdog,
  External,
  Other,
}

/** The source of a BNO08x's clock. */
export enum Oscillator {
  Internal,
  Crystal,
  ExternalClock,
}

/** Byte offsets in the core's `ProductId`. */
export const PRODUCT_ID_LAYOUT = {
  resetCause: 0,
  major: 4,
  minor: 8,
  patch: 12,
  partNumber: 16,
  buildNumber: 20,
  SIZE_BYTES: 24,
} as const;

/** Byte offsets in the core's `HubError`. */
export const HUB_ERROR_LAYOUT = {
  severity: 0,
  sequence: 1,
  source: 2,
  error: 3,
  module: 4,
  code: 5,
  SIZE_BYTES: 6,
} as const;

/** Byte offsets in the core's `HubCounters`. */
export const HUB_COUNTERS_LAYOUT = {
  offered: 0,
  accepted: 4,
  on: 8,
  attempted: 12,
  SIZE_BYTES: 16,
} as const;

export const VENDOR_BYTES = 48;

/** Byte offsets in the core's `Metadata`. */
export const METADATA_LAYOUT = {
  range: 0,
  resolution: 8,
  currentMilliamps: 16,
  shortestPeriodUs: 24,
  longestPeriodUs: 32,
  revision: 40,
  dataQ: 44,
  secondQ: 48,
  thresholdQ: 52,
  fifoMaximum: 56,
  fifoReserved: 60,
  batchEntryBytes: 64,
  vendor: 68,
  vendorLength: 72,
  SIZE_BYTES: 76,
} as const;

/** The hub can tare all axes or the heading, and nothing else. */
export enum TareAxes {
  Heading = 4,
  /** Hold the device level and facing north. */
  All = 7,
}

/** The output whose present value becomes zero. */
export enum TareBasis {
  RotationVector,
  GameRotationVector,
  GeomagneticRotationVector,
  GyroIntegratedRotationVector,
  ArvrStabilizedRotationVector,
  ArvrStabilizedGameRotationVector,
}

/** The flash records that the driver itself uses. Any other can be given by its number. */
export enum FlashRecord {
  DynamicCalibration = 0x1f1f,
  SystemOrientation = 0x2d3e,
  SerialNumber = 0x4b4b,
  UserData = 0x74b4,
}

/** One of the device's axes, for `tapDirection` and `wasShaken`. */
export enum Axis {
  X,
  Y,
  Z,
}

/** How still the stability classifier finds the device. */
export enum Stability {
  Unknown,
  OnTable,
  /** Only reported while the gyroscope is being calibrated. */
  Stationary,
  Stable,
  Moving,
}

/** What the activity classifier can recognise. */
export enum Activity {
  Unknown,
  InVehicle,
  OnBicycle,
  OnFoot,
  Still,
  Tilting,
  Walking,
  Running,
  OnStairs,
}

/** Each axis has two bits in a tap's flags: that it was tapped, and that the tap was positive. */
export enum TapFlag {
  Tapped = 1,
  Positive = 2,
  Double = 64,
}

/** The bits in `x` of a sample from the stability detector. */
export enum StabilityChange {
  BecameStable = 1,
  BecameUnstable = 2,
}

/** Byte offsets in the core's `NmeaCounts`. */
export const NMEA_COUNTS_LAYOUT = {
  sentences: 0,
  cutOff: 4,
  noChecksum: 8,
  badChecksum: 12,
  badField: 16,
  strayBytes: 20,
  skippedEpochs: 24,
  SIZE_BYTES: 28,
} as const;

/** Byte offsets in the core's `GpsFix`. */
export const GPS_FIX_LAYOUT = {
  latitude: 0,
  longitude: 8,
  altitudeM: 16,
  speedMps: 24,
  courseDegrees: 32,
  hdop: 40,
  timeOfDayMs: 48,
  utcMs: 56,
  satellites: 64,
  isValid: 68,
  mode: 72,
  SIZE_BYTES: 76,
} as const;

/** Byte offsets in the core's `SelfTest`. */
export const SELF_TEST_LAYOUT = {
  accelerationX: 0,
  accelerationY: 4,
  accelerationZ: 8,
  rateX: 12,
  rateY: 16,
  rateZ: 20,
  testedAxes: 24,
  failedAxes: 28,
  SIZE_BYTES: 32,
} as const;

/** Byte offsets in the core's `ChipSpec`. */
export const CHIP_SPEC_LAYOUT = {
  driver: 0,
  name: 4,
  vendor: 8,
  addresses: 12,
  spi: 16,
  idRegister: 20,
  ids: 24,
  accelerometer: 28,
  gyroscope: 32,
  temperatureResolution: 40,
  ratesHz: 48,
  fifoReadings: 52,
  hasWatermark: 56,
  configurationBytes: 60,
  pulsesWithFifo: 64,
  relatives: 68,
  SIZE_BYTES: 72,
} as const;
