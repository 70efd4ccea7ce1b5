import { RecordRing } from "../../../base/ring";
import { Discard, HubEventKind, Journal } from "../../../sensing/events";
import { NO_ACCURACY, Sample, SampleFlag } from "../../../sensing/sample";
import { Sensor, SENSOR_LIMIT } from "../../../sensing/sensor";
import { countUnnumbered, numberSample } from "../../../sensing/numbering";
import { Tracks } from "../../../sensing/tracks";
import { ReportFormats } from "./formats";
import { MessageId } from "./messages";
import {
  AGE_UNKNOWN,
  delayTicksOf,
  PREFIX_BYTES,
  sequenceAt,
  tagSample,
  TICK_US,
  TIME_RECORD_BYTES,
} from "./prefix";
import { isReport, specOf } from "./spec";
import { decodeFields, decodeLanes, decodeQuaternion } from "./values";

const FLUSH_RECORD_BYTES = 2;
export const GYRO_RECORD_BYTES = 14;

/** The slot, after the wire's own count, in which a step counter's sample gets the total. */
export const STEP_TOTAL_SLOT: i32 = 1;

function isIdleReport(id: i32, report: usize): bool {
  const isDetector = id == Sensor.TapDetector || id == Sensor.ShakeDetector;
  return isDetector && load<u8>(report, PREFIX_BYTES) == 0;
}

/** Decodes the cargos of the input channels into samples. */
@final
export class ReportDecoder {
  /** Steps since the decoder was made, across wraps of the 16-bit count and across resets. */
  stepTotal: i32 = 0;
  readonly formats: ReportFormats = new ReportFormats();
  /** Some hubs send a tap or shake report in every period. While set, those with no flag are dropped. */
  dropsIdleReports: bool = false;
  private idleSample: Sample = new Sample();
  private lastStepCount: i32 = -1;
  private tracks: Tracks;

  /** `samples` must overwrite its oldest, so that there is always a place for the next. */
  constructor(
    private journal: Journal,
    private samples: RecordRing<Sample>,
  ) {
    this.tracks = journal.tracks;
    for (let id = 0; id < SENSOR_LIMIT; id++)
      this.tracks.of(id).sampleBytes = specOf(id).lengthBytes;
  }

  restart(): void {
    this.tracks.restart(this.journal.timeUs);
    this.lastStepCount = -1;
  }

  /**
   * Reports have no length field, so nothing after an unknown id can be read. `baseUs` is for
   * taking up a cargo after its time record.
   */
  @inline
  decode(
    at: usize,
    end: usize,
    cargoTimeUs: i64,
    cargoFlags: u32,
    baseUs: i64 = cargoTimeUs,
  ): void {
    const tracks = this.tracks;
    let flags = cargoFlags;
    while (at < end) {
      const prefix = load<u32>(at);
      const id = <i32>(prefix & 0xff);
      if ((id | 1) == MessageId.BaseTime && at + TIME_RECORD_BYTES <= end) {
        const ticks = load<i32>(at, 1);
        if (id == MessageId.BaseTime) {
          baseUs = cargoTimeUs - ticks * TICK_US;
          flags = cargoFlags;
        } else {
          baseUs += ticks * TICK_US;
        }
        if (ticks == AGE_UNKNOWN) flags |= SampleFlag.Untimed;
        at += TIME_RECORD_BYTES;
        continue;
      }
      const track = tracks.of(id);
      const format = this.formats.of(id);
      const lengthBytes = id < SENSOR_LIMIT ? <usize>format.lengthBytes : 0;
      if (lengthBytes == 0 || at + lengthBytes > end) {
        at = this.passOver(at, end, lengthBytes);
        continue;
      }
      const isIdle = this.dropsIdleReports && isIdleReport(id, at);
      const sample = isIdle ? this.idleSample : changetype<Sample>(this.samples.claimAddress());
      const timeUs = baseUs + delayTicksOf(prefix) * TICK_US;
      const sequence = sequenceAt(at);
      let ownFlags = numberSample(tracks, track, sample, sequence, timeUs, cargoTimeUs, flags);
      track.received -= <u32>isIdle;
      if (format.firstCount != 0) ownFlags |= decodeLanes(sample, at + PREFIX_BYTES, format);
      else this.decodeOther(id, sample, at);
      tagSample(sample, prefix, ownFlags);
      at += lengthBytes;
    }
  }

  /** The gyro-integrated rotation vector has no prefix and no time record. */
  decodeGyroRotation(at: usize, end: usize, timeUs: i64, flags: u32, skippedTransfers: i32): void {
    const track = this.tracks.of(Sensor.GyroIntegratedRotationVector);
    const count = <i32>(end - at) / GYRO_RECORD_BYTES;
    const format = this.formats.of(Sensor.GyroIntegratedRotationVector);
    // Records that come together, or in a rush, have waited for longer than the edge shows.
    const hasWaited =
      count > 1 || (track.isPaced && timeUs - track.lastTimeUs < <i64>track.grantedUs / 4);
    if (hasWaited && (flags & SampleFlag.Untimed) == 0) flags |= SampleFlag.ReadTime;
    countUnnumbered(track, count, skippedTransfers, timeUs, flags);
    for (; at < end; at += GYRO_RECORD_BYTES) {
      const sample = changetype<Sample>(this.samples.claimAddress());
      sample.timeUs = timeUs;
      sample.reportId = <u8>Sensor.GyroIntegratedRotationVector;
      sample.sequence = 0;
      sample.accuracy = NO_ACCURACY;
      sample.index = track.received++ + track.lost;
      sample.flags = <u8>(flags | SampleFlag.Unnumbered | decodeQuaternion(sample, at, format));
    }
  }

  /** Takes a length from the advertisement, where 0 means that the device lacks the report. */
  setLength(id: i32, lengthBytes: u8): void {
    if (!isReport(id)) return;
    const format = this.formats.of(id);
    this.tracks.of(id).isAbsent = lengthBytes == 0;
    // Only the pickup report is known in two lengths. No other may shrink into its own fields.
    const shortest = id == Sensor.PickupDetector ? 6 : <i32>specOf(id).lengthBytes;
    if (format.lengthBytes != 0 && <i32>lengthBytes >= shortest) format.lengthBytes = lengthBytes;
  }

  /** Deals with what is not a whole report, and returns where to go on. */
  private passOver(at: usize, end: usize, lengthBytes: usize): usize {
    const id = <i32>load<u8>(at);
    if (id == MessageId.FlushDone && at + FLUSH_RECORD_BYTES <= end) {
      const listener = this.journal.listener;
      if (listener) listener.onMessage(at, FLUSH_RECORD_BYTES);
      this.journal.tell(HubEventKind.Flushed, load<u8>(at, 1));
      return at + FLUSH_RECORD_BYTES;
    }
    const isKnown = lengthBytes != 0 || id == MessageId.FlushDone || (id | 1) == MessageId.BaseTime;
    this.journal.discard(isKnown ? Discard.ShortReport : Discard.UnknownReport, <i32>(end - at));
    return end;
  }

  private decodeOther(sensor: Sensor, sample: Sample, report: usize): void {
    decodeFields(sensor, sample, report);
    if (sensor != Sensor.StepCounter) return;
    // The count wraps, and falls when steps are reclassified. After a reset it starts from 0.
    const count = <i32>sample.x;
    this.stepTotal += this.lastStepCount < 0 ? count : <i32>(<i16>(count - this.lastStepCount));
    this.lastStepCount = count;
    store<f32>(sample.slotAddress(STEP_TOTAL_SLOT), <f32>this.stepTotal);
  }
}
