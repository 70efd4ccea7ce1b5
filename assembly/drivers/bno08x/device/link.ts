import { reserveBytes } from "../../../base/bytes";
import { Status } from "../../../base/status";
import { delay } from "../../../kernel/delay";
import { Semaphore } from "../../../kernel/objects/semaphore";
import { now } from "../../../kernel/processor";
import { SensorOutlet } from "../../../sensing/outlet";
import { SampleFlag } from "../../../sensing/sample";
import { HubDecoder } from "../sh2/decoder";
import { Channel, CHANNEL_COUNT, HEADER_BYTES } from "../shtp/header";
import { TransferSink, Transport, WRITE_BYTES } from "../transport/transport";

/** How often a quiet interrupt line is read, in case an edge was missed. */
const LOOK_PERIOD_US: i64 = 250_000;
const FIRST_PAUSE_US: i64 = 125;
const LONGEST_PAUSE_US: i64 = 20_000;
/** Fewer failures in a row than this are retried without being reported. */
const FAILURES_THAT_COUNT = 6;
/** A read that takes this long to fail counts at once. */
const HUNG_US: i64 = 500_000;
/** A write waits for input to be read first, but not for ever on a saturated bus. */
const READS_BEFORE_WRITE = 8;
const WRITE_RETRIES = 2;
/** More than the deadlines of any transport's write add up to. */
const SEND_TIMEOUT_US: i64 = 5_000_000;

/** Hears from the link between transfers, when it is safe to wake other tasks. */
export abstract class LinkObserver {
  abstract afterTransfer(): void;
  /** How long a transport that has to poll may wait before the next read. */
  abstract pollPeriodUs(): i64;
}

/** Owns the bus. It runs in a task of its own, so no consumer can ever hold the hub up. */
@final
export class Link extends TransferSink {
  /** Where `send` expects the cargo. */
  readonly cargo: usize = reserveBytes(WRITE_BYTES) + HEADER_BYTES;
  observer: LinkObserver = changetype<LinkObserver>(0);
  /** Why the bus is failing, or `Ok`. */
  failure: Status = Status.Ok;
  private isClosed: bool = false;
  private sequences: StaticArray<u8> = new StaticArray<u8>(CHANNEL_COUNT);
  private outgoingBytes: i32 = 0;
  private readsSinceSend: i32 = 0;
  private failures: i32 = 0;
  private sent: Semaphore = new Semaphore();
  private sendStatus: Status = Status.Ok;

  constructor(
    readonly transport: Transport,
    readonly decoder: HubDecoder,
    private outlet: SensorOutlet,
  ) {
    super();
    this.sent.name = "IMU write";
    transport.activity.name = "IMU activity";
    transport.attach(this, decoder.receiver);
  }

  accept(at: usize, count: i32, timeUs: i64, isReadTime: bool): void {
    this.outlet.beginDecoding();
    this.decoder.acceptTransfer(at, count, timeUs, isReadTime ? SampleFlag.ReadTime : 0);
    this.outlet.endDecoding();
  }

  /** After a reset, the hub expects the host to count from 0 again. */
  restartSequences(): void {
    this.sequences.fill(0);
  }

  forgetFailures(): void {
    this.failures = 0;
    this.failure = Status.Ok;
  }

  get isSending(): bool {
    return this.outgoingBytes != 0;
  }

  /** Has the link write the first `cargoBytes` at `cargo`, and waits until it has. */
  send(channel: Channel, cargoBytes: i32): Status {
    if (this.isSending) return Status.Busy;
    this.outgoingBytes = HEADER_BYTES + cargoBytes;
    store<u16>(this.cargo - HEADER_BYTES, this.outgoingBytes);
    store<u8>(this.cargo - HEADER_BYTES, channel, 2);
    this.readsSinceSend = 0;
    // A hub that has just started refuses writes until its advertisement is read.
    if (this.transport.isPolled) this.transport.poll();
    this.sent.tryTake();
    this.transport.activity.give();
    const status = this.sent.take(SEND_TIMEOUT_US);
    return status == Status.Ok ? this.sendStatus : status;
  }

  /** Waits for the transfer in hand to end, so that no line is left asserted. */
  close(): void {
    this.isClosed = true;
    this.sent.tryTake();
    this.transport.activity.give();
    this.sent.take(SEND_TIMEOUT_US);
  }

  run(): void {
    const transport = this.transport;
    while (!this.isClosed) {
      const hasInput = transport.hasInput();
      const isOverdue =
        this.readsSinceSend >= READS_BEFORE_WRITE && this.decoder.receiver.missingBytes == 0;
      if (this.outgoingBytes != 0 && (!hasInput || isOverdue)) {
        this.write();
      } else if (hasInput) {
        this.read();
      } else {
        const waitUs = transport.isPolled ? this.observer.pollPeriodUs() : LOOK_PERIOD_US;
        if (transport.activity.take(waitUs) == Status.Timeout) transport.poll();
      }
    }
    this.sent.give();
  }

  private write(): void {
    const header = this.cargo - HEADER_BYTES;
    const channel = load<u8>(header, 2);
    store<u8>(header, this.sequences[channel]++, 3);
    for (let retries = 0; ; retries++) {
      const status = this.transport.write(header, this.outgoingBytes);
      this.sendStatus = status;
      if (status == Status.Ok) break;
      this.pause();
      // These two have had their wait already.
      if (retries == WRITE_RETRIES || status == Status.BusTimeout || status == Status.DeviceSilent)
        break;
    }
    this.outgoingBytes = 0;
    this.observer.afterTransfer();
    this.sent.give();
  }

  private read(): void {
    const startUs = now();
    const status = this.transport.read();
    this.readsSinceSend++;
    if (status == Status.Ok) {
      this.failures = 0;
    } else if (++this.failures >= FAILURES_THAT_COUNT || now() - startUs >= HUNG_US) {
      this.failure = status == Status.Empty ? Status.DeviceSilent : status;
      this.decoder.receiver.abandon();
    }
    this.observer.afterTransfer();
    if (status == Status.Ok) this.outlet.makeRoom();
    else this.pause();
  }

  /** Short while a write waits, so that the hub cannot start between the last read and the write. */
  private pause(): void {
    const doublings = this.outgoingBytes != 0 ? 1 : min(this.failures, 16);
    delay(min(FIRST_PAUSE_US << doublings, LONGEST_PAUSE_US));
    this.transport.poll();
  }
}
