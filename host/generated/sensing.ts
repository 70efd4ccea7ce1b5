// Made from assembly/sensing by `npm run generate`.

/** Why bytes from the device were thrown away. */
export enum Discard {
  /** The bus read as all ones. */
  DeadBus,
  /** A transfer was too short for a header, or its length was from 1 to 3. */
  BadLength,
  BadChannel,
  /** A cargo was larger than the buffer. */
  Oversize,
  /** A continuation came with no cargo open. */
  Orphan,
  /** A cargo was never completed. */
  CutOff,
  /** A report or message had an unknown id. Nothing after it in the cargo can be read. */
  UnknownReport,
  /** A cargo ended in the middle of a report or message. */
  ShortReport,
  /** A serial frame had the wrong length, or an unknown protocol. */
  BadFrame,
  /** Serial bytes lay outside any frame, or in an RVC frame with a bad checksum. */
  Noise,
  /** Reports were left over from before the driver started. */
  Stale,
}

export const DISCARD_REASONS = 11;

/** What has happened, and what the event's words then hold. */
export enum HubEventKind {
  /** Reason, byte count, origin. */
  Discarded,
  /** The hub has restarted. */
  Reset,
  /** The hub has sent its advertisement. */
  Advertised,
  /** A transport error's code. */
  TransportError,
  /** Reset cause, major, minor, patch, part number, build number. */
  ProductId,
  /** Sensor, period granted, batch interval, flags, change threshold, sensor-specific word. */
  Feature,
  /** Sensor. */
  Flushed,
  /** A periodic sensor, which has fallen silent. */
  Stalled,
  /** The status with which the bus or the device has failed. */
  Disconnected,
  /** The wanted configuration is in force again. */
  Recovered,
  /** As the bits of an f32: the rad/s that a still raw chip's gyroscope reads about the vertical. */
  Biased,
}

/** Byte offsets in the core's `HubEvent`. */
export const HUB_EVENT_LAYOUT = {
  timeUs: 0,
  kind: 8,
  word0: 12,
  word1: 16,
  word2: 20,
  word3: 24,
  word4: 28,
  word5: 32,
  SIZE_BYTES: 36,
} as const;

/** Byte offsets in the core's `Journal`. */
export const JOURNAL_LAYOUT = {
  timeUs: 0,
  origin: 8,
  discards: 12,
  discardedBytes: 16,
  sequenceGaps: 20,
  listener: 24,
  tracks: 28,
  event: 32,
  SIZE_BYTES: 36,
} as const;

/** The bits of a sample's `flags`. */
export enum SampleFlag {
  /** Its value, time, number or id cannot be right, so it was probably corrupted on the bus. */
  Suspect = 1,
  /** It has no time: the source gave none, or its age is too large to represent. */
  Untimed = 2,
  /** Its time was worked out from when it was read, with no interrupt edge to confirm it. */
  ReadTime = 4,
  /** It came on the wake channel. */
  Wake = 8,
  /** The report has no sequence byte. */
  Unnumbered = 16,
  /** It is from a raw chip, so `reportId` is only the sensor's handle. */
  NoReport = 32,
  /** It is no sample, but says that a flush of its sensor is complete. */
  FlushComplete = 64,
}

/** The accuracy of a report that has none. */
export const NO_ACCURACY = 0xff;

export const SAMPLE_SLOTS = 13;

/** Byte offsets in the core's `Sample`. */
export const SAMPLE_LAYOUT = {
  timeUs: 0,
  reportId: 8,
  sequence: 9,
  accuracy: 10,
  flags: 11,
  index: 12,
  x: 16,
  y: 20,
  z: 24,
  w: 28,
  slot4: 32,
  slot5: 36,
  slot6: 40,
  slot7: 44,
  slot8: 48,
  slot9: 52,
  slot10: 56,
  slot11: 60,
  slot12: 64,
  microseconds: 68,
  SIZE_BYTES: 72,
} as const;

/** Byte offsets in the core's `Track`. */
export const TRACK_LAYOUT = {
  lastTimeUs: 0,
  windowUs: 8,
  received: 16,
  lost: 20,
  expected: 24,
  next: 26,
  jump: 27,
  presumed: 28,
  grantedUs: 32,
  batchUs: 36,
  isEstimate: 40,
  hasGuessed: 41,
  isAbsent: 42,
  isKnown: 43,
  isSteady: 44,
  isPaced: 45,
  sampleBytes: 46,
  paceUs: 48,
  paceIndex: 56,
  pauseReceived: 60,
  pauseLost: 64,
  isPauseLong: 68,
  pauseUs: 72,
  resumedUs: 80,
  mendedUs: 88,
  SIZE_BYTES: 96,
} as const;

/** Byte offsets in the core's `Tracks`. */
export const TRACKS_LAYOUT = {
  storage: 0,
  hasGrants: 4,
  isLossSilent: 5,
  isAsleep: 6,
  SIZE_BYTES: 7,
} as const;
