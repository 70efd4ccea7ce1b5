/**
 * What the host can ask of the driver, and its arguments in order.
 * @shared
 */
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

/**
 * May be raised while another call is in progress, which it ends.
 * @shared
 */
export const CLOSE_CALL: i32 = -1;

/** @shared */
export const BRIDGE_ARGUMENTS: i32 = 8;

/**
 * The longest flash record that the host can move, in words.
 * @shared
 */
export const BRIDGE_WORDS: i32 = 1024;

/**
 * Where the host finds things. It makes one call at a time.
 * @shared
 */
@unmanaged
export class Mailbox {
  /** The interrupt that the host raises, with the call as its value. */
  doorbell: usize = 0;
  arguments: usize = 0;
  /** How many calls have finished, and what the last one gave. */
  finishedCalls: u32 = 0;
  status: i32 = 0;
  /** A number, or how many items there are at `result`. */
  count: u32 = 0;
  result: usize = 0;
  words: usize = 0;
  samples: usize = 0;
  events: usize = 0;
  journal: usize = 0;
  tracks: usize = 0;
  /** 1 once `CLOSE_CALL` has finished. */
  isClosed: u32 = 0;
}

export const mailbox = new Mailbox();
