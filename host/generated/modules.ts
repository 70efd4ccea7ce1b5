// Made from assembly/modules by `npm run generate`.

/** What the host can ask of the driver, and its arguments in order. */
export enum BridgeCall {
  WaitUntilReady,
  /** Sensor, period, batch interval, threshold, whether relative, wake, always on, specific word. */
  Enable,
  /** Sensor. */
  Disable,
  /** Sensor. */
  Flush,
  Sleep,
  Wake,
  Reset,
  /** Intent. */
  SetMotionIntent,
  /** Axes, basis. */
  Tare,
  SaveTare,
  ClearTare,
  ClearSavedTare,
  /** w, x, y, z. */
  SetMounting,
  /** w, x, y, z. */
  SaveMounting,
  /** Bits. */
  EnableCalibration,
  CalibrationStatus,
  SaveCalibration,
  /** Whether on. */
  SetPeriodicSave,
  ClearCalibration,
  ExportCalibration,
  /** Word count. */
  ImportCalibration,
  /** Record. */
  ReadRecord,
  /** Record, word count. */
  WriteRecord,
  /** Record. */
  EraseRecord,
  ReadProductIds,
  /** Sensor. */
  ReadMetadata,
  ReadSerialNumber,
  ReadErrors,
  /** Sensor. */
  ReadCounters,
  /** Sensor. */
  ClearCounters,
  ReadOscillator,
  /** The directions of x, y and z, as `Mounting.set` takes them. */
  SetMountingAxes,
  SaveMountingAxes,
}

/** May be raised while another call is in progress, which it ends. */
export const CLOSE_CALL = -1;

export const BRIDGE_ARGUMENTS = 8;

/** The longest flash record that the host can move, in words. */
export const BRIDGE_WORDS = 1024;

/** Byte offsets in the core's `Mailbox`. */
export const MAILBOX_LAYOUT = {
  doorbell: 0,
  arguments: 4,
  finishedCalls: 8,
  status: 12,
  count: 16,
  result: 20,
  words: 24,
  samples: 28,
  events: 32,
  journal: 36,
  tracks: 40,
  isClosed: 44,
  SIZE_BYTES: 48,
} as const;

export const DECODER_INPUT_BYTES = 65536;

/** The longest piece of serial input. With the longest cargo, it bounds what one piece can yield. */
export const SERIAL_PIECE_BYTES = 4096;

export enum InputKind {
  Transfer,
  UartShtp,
  UartRvc,
  /** Has no bytes. Whatever is still incomplete is counted as cut off. */
  End,
}

/** Byte offsets in the core's `InputHeader`. */
export const INPUT_HEADER_LAYOUT = {
  timeUs: 0,
  origin: 8,
  lengthBytes: 12,
  kind: 14,
  timeFlags: 15,
  SIZE_BYTES: 16,
} as const;

export const FUSION_BATCH_COUNT = 256;

/** Byte offsets in the core's `FusionBatch`. */
export const FUSION_BATCH_LAYOUT = {
  timesUs: 0,
  rates: 4,
  accelerations: 8,
  fields: 12,
  temperatures: 16,
  orientations: 20,
  SIZE_BYTES: 24,
} as const;

export const NMEA_INPUT_BYTES = 16384;

export enum NmeaFound {
  Nothing,
  Fix,
  /** Its place is in the fix. */
  Waypoint,
}

/** What the host can ask of the sensor service, and its arguments in order. */
export enum ServiceCall {
  Initialise,
  /** Only reads a raw chip's id. */
  Identify,
  /** Handle, whether on. */
  Activate,
  /** Handle, period, latency. */
  Configure,
  /** Handle, range. */
  SetRange,
  /** Handle. */
  Flush,
  /** Whether to hold. */
  HoldChanges,
  SelfTest,
}

/** The size of the region through which the host passes arrays. Small enough to stay in cache. */
export const SCRATCH_BYTES = 32768;
