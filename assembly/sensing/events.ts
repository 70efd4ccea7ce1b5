import { Tracks } from "./tracks";

/**
 * Why bytes from the device were thrown away.
 * @shared
 */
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

/** @shared */
export const DISCARD_REASONS: i32 = 11;

/**
 * What has happened, and what the event's words then hold.
 * @shared
 */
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

/**
 * Something that a sensor did besides sending a sample. Its `kind` says what the words hold.
 * @shared
 */
@unmanaged
export class HubEvent {
  timeUs: i64 = 0;
  kind: HubEventKind = HubEventKind.Discarded;
  word0: u32 = 0;
  word1: u32 = 0;
  word2: u32 = 0;
  word3: u32 = 0;
  word4: u32 = 0;
  word5: u32 = 0;
}

/** Hears what a decoder finds besides samples. No method may wait. */
export abstract class HubListener {
  abstract onEvent(event: HubEvent): void;

  /** A message on the control channel. The bytes are valid only during the call. */
  onMessage(_at: usize, _lengthBytes: i32): void {}
}

/**
 * Where one device's decoders say what they found and what they threw away.
 * @shared
 * @internal All but `discards`, `discardedBytes` and `sequenceGaps`.
 */
@final
export class Journal {
  /** The time of the transfer in hand. */
  timeUs: i64 = 0;
  /** Names the transfer in hand in events: in a capture, it is the line. */
  origin: u32 = 0;
  /** How often, and how many bytes, for each `Discard`. */
  readonly discards: StaticArray<u32> = new StaticArray<u32>(DISCARD_REASONS);
  readonly discardedBytes: StaticArray<u32> = new StaticArray<u32>(DISCARD_REASONS);
  /** How often a channel's sequence number skipped. */
  sequenceGaps: u32 = 0;
  listener: HubListener | null = null;
  /** For each sensor: the period granted, and the samples received and lost. */
  readonly tracks: Tracks = new Tracks();
  private event: HubEvent = new HubEvent();

  /** `origin` and `sentUs` are for bytes that came before the transfer in hand. */
  discard(
    reason: Discard,
    byteCount: i32,
    origin: u32 = this.origin,
    sentUs: i64 = this.timeUs,
  ): void {
    unchecked(this.discards[reason]++);
    unchecked((this.discardedBytes[reason] += byteCount));
    if (reason != Discard.Stale) this.tracks.presumeLoss(byteCount, sentUs);
    this.tell(HubEventKind.Discarded, reason, byteCount, origin);
  }

  tell(
    kind: HubEventKind,
    word0: u32 = 0,
    word1: u32 = 0,
    word2: u32 = 0,
    word3: u32 = 0,
    word4: u32 = 0,
    word5: u32 = 0,
  ): void {
    const listener = this.listener;
    if (!listener) return;
    const event = this.event;
    event.timeUs = this.timeUs;
    event.kind = kind;
    event.word0 = word0;
    event.word1 = word1;
    event.word2 = word2;
    event.word3 = word3;
    event.word4 = word4;
    event.word5 = word5;
    listener.onEvent(event);
  }
}
