import { RecordRing } from "../../../base/ring";
import { Discard, HubEventKind, Journal } from "../../../sensing/events";
import { Sample, SampleFlag } from "../../../sensing/sample";
import { Channel } from "../shtp/header";
import { ShtpReceiver } from "../shtp/receiver";
import { Executable, MessageId, replyLength } from "./messages";
import { GYRO_RECORD_BYTES, ReportDecoder } from "./reports";
import { isReport, specOf } from "./spec";

const ADVERTISEMENT = 0;
const ERROR_LIST = 1;
const TAG_APPLICATION = 1;
const TAG_REPORT_LENGTHS = 0x81;
const SENSOR_HUB_APPLICATION = 2;
/** The command that initialises the hub, marked as unprompted. */
const STARTED_UNPROMPTED = 0x84;
const THRESHOLD_FLAG = 2;

/** A reset is told twice, on two channels, in either order. */
export enum ResetNotice {
  Executable = 1,
  Control = 2,
  Both = 3,
}

/** Everything that one hub sends: transfers in, samples and events out. */
@final
export class HubDecoder {
  readonly receiver: ShtpReceiver;
  readonly reports: ReportDecoder;
  /** While set, reports are counted as stale and thrown away. A reset clears it. */
  awaitsReset: bool = false;
  /** The notices seen of the latest reset, until anything else comes. */
  resetNotices: i32 = 0;
  private errorsTold: i32 = 0;

  constructor(
    readonly journal: Journal,
    samples: RecordRing<Sample>,
    cargoCapacityBytes: i32,
  ) {
    this.receiver = new ShtpReceiver(journal, cargoCapacityBytes);
    this.reports = new ReportDecoder(journal, samples);
  }

  /**
   * `timeUs` is that of the interrupt edge, unless `timeFlags` has `Untimed` or `ReadTime`.
   * `READ_AHEAD_BYTES` past the end must be readable.
   */
  acceptTransfer(at: usize, count: i32, timeUs: i64, timeFlags: u32): void {
    const receiver = this.receiver;
    this.journal.timeUs = timeUs;
    if (!receiver.accept(at, count, timeUs, timeFlags)) return;
    const channel = receiver.channel;
    const start = receiver.cargoAt;
    const end = start + receiver.cargoBytes;
    if (<u32>(channel - Channel.Input) > 1 || this.awaitsReset) {
      this.acceptOther(channel, start, end);
      return;
    }
    this.resetNotices = 0;
    const flags = receiver.cargoFlags | (channel == Channel.WakeInput ? SampleFlag.Wake : 0);
    this.reports.decode(start, end, receiver.cargoTimeUs, flags);
  }

  private acceptOther(channel: Channel, at: usize, end: usize): void {
    const receiver = this.receiver;
    const id = load<u8>(at);
    const sizeBytes = <i32>(end - at);
    if (channel == Channel.Control) {
      this.acceptMessages(at, end);
    } else if (channel == Channel.Executable && id == Executable.Reset && sizeBytes == 1) {
      this.noteReset(ResetNotice.Executable);
    } else if (channel == Channel.Transport && id == ADVERTISEMENT) {
      this.acceptAdvertisement(at + 1, end);
    } else if (channel == Channel.Transport && id == ERROR_LIST) {
      this.acceptErrors(at + 1, sizeBytes - 1);
    } else if (channel < Channel.Input) {
      this.journal.discard(Discard.UnknownReport, sizeBytes);
    } else if (this.awaitsReset) {
      this.journal.discard(Discard.Stale, sizeBytes);
    } else if (sizeBytes % GYRO_RECORD_BYTES != 0) {
      // With a corrupt length, padding would be read as records.
      this.journal.discard(Discard.ShortReport, sizeBytes);
    } else {
      this.resetNotices = 0;
      const skipped = receiver.skippedGyroTransfers;
      receiver.skippedGyroTransfers = 0;
      this.reports.decodeGyroRotation(at, end, receiver.cargoTimeUs, receiver.cargoFlags, skipped);
    }
  }

  private noteReset(notice: ResetNotice): void {
    if (this.resetNotices != 0 && (this.resetNotices & notice) == 0) {
      this.resetNotices |= notice;
      return;
    }
    this.resetNotices = notice;
    this.awaitsReset = false;
    this.errorsTold = 0;
    this.receiver.restart();
    this.reports.restart();
    this.journal.tell(HubEventKind.Reset);
  }

  /** Tags and values. A tag belongs to the application last named. */
  private acceptAdvertisement(at: usize, end: usize): void {
    let application: u32 = 0;
    while (at + 2 <= end && at + 2 + load<u8>(at, 1) <= end) {
      const tag = load<u8>(at);
      const value = at + 2;
      at = value + load<u8>(at, 1);
      if (tag == TAG_APPLICATION && at - value == 4) application = load<u32>(value);
      if (tag != TAG_REPORT_LENGTHS || application != SENSOR_HUB_APPLICATION) continue;
      for (let pair = value; pair + 2 <= at; pair += 2) {
        this.reports.setLength(load<u8>(pair), load<u8>(pair, 1));
      }
    }
    if (at < end) this.journal.discard(Discard.ShortReport, <i32>(end - at));
    this.resetNotices = 0;
    this.journal.tell(HubEventKind.Advertised);
  }

  /** The list only grows until a reset, so only its new end is news. */
  private acceptErrors(at: usize, count: i32): void {
    for (let index = count < this.errorsTold ? 0 : this.errorsTold; index < count; index++) {
      this.journal.tell(HubEventKind.TransportError, load<u8>(at + index));
    }
    this.errorsTold = count;
  }

  private acceptMessages(at: usize, end: usize): void {
    while (at < end) {
      const lengthBytes = replyLength(load<u8>(at));
      if (lengthBytes == 0 || at + lengthBytes > end) {
        const reason = lengthBytes == 0 ? Discard.UnknownReport : Discard.ShortReport;
        this.journal.discard(reason, <i32>(end - at));
        return;
      }
      this.acceptMessage(at);
      const listener = this.journal.listener;
      if (listener) listener.onMessage(at, lengthBytes);
      at += lengthBytes;
    }
  }

  private acceptMessage(at: usize): void {
    const journal = this.journal;
    const id = load<u8>(at);
    const first = load<u8>(at, 1);
    if (id == MessageId.CommandReply && load<u8>(at, 2) == STARTED_UNPROMPTED) {
      this.noteReset(ResetNotice.Control);
    } else if (id == MessageId.FlushDone) {
      journal.tell(HubEventKind.Flushed, first);
    } else if (id == MessageId.ProductId) {
      journal.tell(
        HubEventKind.ProductId,
        first,
        load<u8>(at, 2),
        load<u8>(at, 3),
        load<u16>(at, 12),
        load<u32>(at, 4),
        load<u32>(at, 8),
      );
    } else if (id == MessageId.FeatureState && isReport(first)) {
      const hasThreshold = (load<u8>(at, 2) & THRESHOLD_FLAG) != 0;
      const isPeriodic = specOf(first).isPeriodic && !hasThreshold;
      journal.tracks.grant(first, load<u32>(at, 5), load<u32>(at, 9), isPeriodic, journal.timeUs);
      journal.tell(
        HubEventKind.Feature,
        first,
        load<u32>(at, 5),
        load<u32>(at, 9),
        load<u8>(at, 2),
        load<u16>(at, 3),
        load<u32>(at, 13),
      );
    }
  }
}
