import { Records } from "../../../base/ring";
import { Slot } from "../../../base/slot";
import { Status } from "../../../base/status";
import { now } from "../../../kernel/processor";
import { HubEvent } from "../../../sensing/events";
import { Sensor } from "../../../sensing/sensor";
import { ReportFormats } from "../sh2/formats";
import { Command, MessageId } from "../sh2/messages";
import { isReport, scaleOf, specOf } from "../sh2/spec";
import { Tracks } from "../../../sensing/tracks";
import { Metadata } from "./metadata";
import { FlashRecord, FlashRecords } from "./records";
import { ATTEMPTS, REPLY_TIMEOUT_US, Session } from "./session";
import { Words } from "./words";

/**
 * Why a BNO08x last reset.
 * @shared
 */
export enum ResetCause {
  None,
  PowerOn,
  Internal,
  Watchdog,
  External,
  Other,
}

/**
 * The source of a BNO08x's clock.
 * @shared
 */
export enum Oscillator {
  Internal,
  Crystal,
  ExternalClock,
}

/**
 * One part of the hub's software. Only the first has a reset cause.
 * @shared
 */
@unmanaged
export class ProductId {
  resetCause: ResetCause = ResetCause.None;
  major: u32 = 0;
  minor: u32 = 0;
  patch: u32 = 0;
  partNumber: u32 = 0;
  buildNumber: u32 = 0;
}

/**
 * One entry of the hub's own list of errors.
 * @shared
 */
@unmanaged
export class HubError {
  /** 0 is the most severe. */
  severity: u8 = 0;
  sequence: u8 = 0;
  /** 1 MotionEngine, 2 MotionHub, 3 SensorHub, 4 the chip. */
  source: u8 = 0;
  error: u8 = 0;
  module: u8 = 0;
  code: u8 = 0;
}

/**
 * The hub's own counts of one sensor's samples.
 * @shared
 */
@unmanaged
export class HubCounters {
  offered: u32 = 0;
  accepted: u32 = 0;
  on: u32 = 0;
  attempted: u32 = 0;
}

const USUAL_PRODUCT_IDS = 4;
const MOST_PRODUCT_IDS = 5;
const END_OF_ERRORS = 255;
const ANY_SEVERITY = 255;
/** No 16-bit value lies beyond it. */
const NO_LIMIT: u16 = 0x8000;

/** What the hub says about itself. */
@final
export class Diagnostics {
  /** The first `productIdCount` are those that the hub has sent since it last reset. */
  readonly productIds: Records<ProductId> = new Records<ProductId>(MOST_PRODUCT_IDS);
  productIdCount: i32 = 0;
  private words: Words = new Words();

  /** @internal */
  constructor(
    private session: Session,
    private records: FlashRecords,
    private tracks: Tracks,
    private formats: ReportFormats,
  ) {}

  /** Fills `productIds`. */
  readProductIds(): Status {
    const session = this.session;
    let status = session.begin();
    if (status != Status.Ok) return status;
    for (
      let attempt = 0;
      attempt < ATTEMPTS && this.productIdCount < USUAL_PRODUCT_IDS;
      attempt++
    ) {
      session.compose(MessageId.ProductIdRequest);
      status = session.send(2);
      const deadlineUs = now() + REPLY_TIMEOUT_US;
      while (status == Status.Ok && this.productIdCount < USUAL_PRODUCT_IDS) {
        status = session.awaitReply(MessageId.ProductId, deadlineUs);
      }
      if (status != Status.Timeout) break;
    }
    return session.end(status == Status.Timeout && this.productIdCount > 0 ? Status.Ok : status);
  }

  /** Also has the driver decode a vector or quaternion with the Q points that the record gives. */
  readMetadata(sensor: Sensor, into: Metadata): Status {
    if (!isReport(sensor)) return Status.InvalidArgument;
    const spec = specOf(sensor);
    const format = this.formats.of(sensor);
    if (spec.metadataRecord == 0 || this.tracks.of(sensor).isAbsent) return Status.Unsupported;
    let status = this.session.begin();
    if (status != Status.Ok) return status;
    status = this.records.readInRequest(spec.metadataRecord, this.words);
    if (status == Status.Ok) status = into.parse(this.words, spec.firstQ);
    // A Q point of 0 is a field that was left out.
    if (status == Status.Ok && spec.firstCount != 0) {
      if (into.dataQ > 0) {
        format.firstScale = scaleOf(into.dataQ);
        // The plausible range is held in steps, which have just changed size.
        const limit = (<f32>spec.limit * scaleOf(spec.firstQ)) / format.firstScale;
        if (spec.limit != NO_LIMIT) format.limit = <u16>min(limit, <f32>NO_LIMIT);
      }
      if (into.secondQ > 0) format.secondScale = scaleOf(into.secondQ);
    }
    return this.session.end(status);
  }

  /** Returns `Empty` where none was ever written, as on most boards. */
  readSerialNumber(into: Slot<u32>): Status {
    let status = this.session.begin();
    if (status != Status.Ok) return status;
    status = this.records.readInRequest(FlashRecord.SerialNumber, this.words);
    if (status == Status.Ok && this.words.length == 0) status = Status.Empty;
    if (status == Status.Ok) into.value = this.words.values[0];
    return this.session.end(status);
  }

  /** Puts the number of entries in `count`. Returns `TooLarge` if `into` cannot hold them all. */
  readErrors(into: Records<HubError>, count: Slot<i32>): Status {
    const session = this.session;
    let status = session.begin();
    if (status != Status.Ok) return status;
    count.value = 0;
    status = session.ask(Command.ListErrors, ANY_SEVERITY);
    while (status == Status.Ok && session.result(2) != END_OF_ERRORS) {
      if (count.value == into.length) return session.end(Status.TooLarge);
      memory.copy(
        changetype<usize>(into.at(count.value++)),
        session.reply + 5,
        offsetof<HubError>(),
      );
      status = session.awaitCommandReply();
    }
    return session.end(status);
  }

  /** The hub's own counts of one sensor's samples. */
  readCounters(sensor: Sensor, into: HubCounters): Status {
    if (!isReport(sensor)) return Status.InvalidArgument;
    const session = this.session;
    let status = session.begin();
    if (status != Status.Ok) return status;
    status = session.ask(Command.Counters, 0, sensor);
    for (let half = 0; status == Status.Ok; half++) {
      if (session.result(1) != 1) return session.end(Status.Unsupported);
      if (load<u8>(session.reply, 4) != half) return session.end(Status.BadReply);
      store<u64>(changetype<usize>(into) + (half << 3), load<u64>(session.reply, 8));
      if (half == 1) break;
      status = session.awaitCommandReply();
    }
    return session.end(status);
  }

  clearCounters(sensor: Sensor): Status {
    return isReport(sensor)
      ? this.session.tell(Command.Counters, 1, sensor)
      : Status.InvalidArgument;
  }

  readOscillator(into: Slot<Oscillator>): Status {
    let status = this.session.begin();
    if (status != Status.Ok) return status;
    status = this.session.ask(Command.Oscillator);
    if (status == Status.Ok) into.value = this.session.result(0);
    return this.session.end(status);
  }

  /**
   * For the driver: takes a product id, whose words lie in the event in the order of the fields.
   * @internal
   */
  keepProductId(event: HubEvent): void {
    let index = 0;
    while (index < this.productIdCount && this.productIds.at(index).partNumber != event.word4)
      index++;
    if (index == MOST_PRODUCT_IDS) return;
    const words = changetype<usize>(event) + offsetof<HubEvent>("word0");
    memory.copy(changetype<usize>(this.productIds.at(index)), words, offsetof<ProductId>());
    this.productIdCount = max(this.productIdCount, index + 1);
  }
}
