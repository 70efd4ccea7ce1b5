import { Status } from "../../../base/status";
import { Pin } from "../../../hal/pin";
import { FOREVER } from "../../../kernel/duration";
import { now } from "../../../kernel/processor";
import { spawnWith } from "../../../kernel/task";
import { HubEvent, HubEventKind, HubListener } from "../../../sensing/events";
import { Sensor } from "../../../sensing/sensor";
import { Bno08xOptions, DRIVER_STACK_BYTES } from "../options";
import { SensorOutlet } from "../../../sensing/outlet";
import { HubDecoder } from "../sh2/decoder";
import { Command, Executable, MessageId } from "../sh2/messages";
import { isReport } from "../sh2/spec";
import { HEADER_BYTES } from "../shtp/header";
import { TRANSFER_BYTES, Transport } from "../transport/transport";
import { Calibration } from "./calibration";
import { Diagnostics } from "./diagnostics";
import { Features, ReportOptions } from "./features";
import { Link, LinkObserver } from "./link";
import { Orientation } from "./orientation";
import { FlashRecords } from "./records";
import { ATTEMPTS, FLASH_TIMEOUT_US, Phase, Session } from "./session";
import { Supervisor } from "./supervisor";

/**
 * What a BNO086 can be told about how it is about to be moved.
 * @shared
 */
export enum MotionIntent {
  Unknown,
  Still,
  StillButVibrating,
  Moving,
  Accelerating,
}

const FASTEST_POLL_US: i64 = 500;
const BUSY_POLL_US: i64 = 1000;
const SLOWEST_POLL_US: i64 = 20_000;

/**
 * A BNO080, BNO085 or BNO086 on I2C, SPI or UART-SHTP. Make it at start-up: it brings two
 * background tasks, which start the hub and keep it configured. Any task may call it. Every call
 * has a deadline, and one made while the hub is starting waits for that first.
 *
 * For firmware that should work with any IMU, use a `SensorService`.
 *
 * @example
 * ```ts
 * const imu = openBno08x();
 * const sample = new Sample();
 * spawn("reader", 2, (): void => {
 *   if (imu.enable(Sensor.RotationVector, ms(10)) != Status.Ok) return;
 *   while (imu.read(sample) == Status.Ok) print(sample.w);
 * });
 * ```
 */
@final
export class Bno08x extends SensorOutlet {
  records: FlashRecords = changetype<FlashRecords>(0);
  orientation: Orientation = changetype<Orientation>(0);
  calibration: Calibration = changetype<Calibration>(0);
  diagnostics: Diagnostics = changetype<Diagnostics>(0);
  private session: Session = changetype<Session>(0);
  private features: Features = changetype<Features>(0);
  private supervisor: Supervisor = changetype<Supervisor>(0);

  constructor(
    transport: Transport,
    resetPin: Pin | null = null,
    options: Bno08xOptions = new Bno08xOptions(),
  ) {
    super(options.sampleCapacity);
    const decoder = new HubDecoder(this.journal, this.samples.ring, TRANSFER_BYTES - HEADER_BYTES);
    const link = new Link(transport, decoder, this);
    const session = new Session(link);
    decoder.awaitsReset = true;
    decoder.reports.dropsIdleReports = true;
    this.session = session;
    this.features = new Features(session, this.tracks);
    this.records = new FlashRecords(session);
    this.orientation = new Orientation(session, this.records);
    this.calibration = new Calibration(session, this.records);
    this.diagnostics = new Diagnostics(session, this.records, this.tracks, decoder.reports.formats);
    this.supervisor = new Supervisor(
      session,
      this,
      this.features,
      this.calibration,
      this.orientation,
      resetPin,
    );
    this.journal.listener = new Listener(this, session, this.supervisor);
    link.observer = new Observer(this, session, this.features);
    // The supervisor comes first among equals, so the bus is set up before the link uses it.
    spawnWith<Supervisor>(
      "imu supervisor",
      options.priority,
      this.supervisor,
      (self: Supervisor): void => self.run(),
      DRIVER_STACK_BYTES,
    ).inBackground();
    spawnWith<Link>(
      "imu link",
      options.priority,
      link,
      (self: Link): void => self.run(),
      DRIVER_STACK_BYTES,
    ).inBackground();
  }

  /** Whether the hub is running with the wanted configuration. */
  get isReady(): bool {
    return this.session.isReady;
  }

  waitUntilReady(): Status {
    const phase = this.session.phase.waitAny(Phase.Ready | Phase.Failed | Phase.Closed, FOREVER);
    return phase & Phase.Closed
      ? Status.Closed
      : phase & Phase.Ready
        ? Status.Ok
        : this.session.failure;
  }

  /** Whether the hub's advertisement offers this report. */
  provides(sensor: Sensor): bool {
    return isReport(sensor) && !this.tracks.of(sensor).isAbsent;
  }

  /**
   * Turns a report on, and keeps it on through resets. The hub grants the nearest period that it
   * can: see `grantedPeriodUs`. A raw report also turns on the sensor beneath it.
   */
  enable(sensor: Sensor, periodUs: i64, options: ReportOptions | null = null): Status {
    let status = Status.DeviceReset;
    for (let attempt = 0; attempt < ATTEMPTS && status == Status.DeviceReset; attempt++) {
      status = this.session.begin();
      if (status == Status.Ok)
        status = this.session.end(this.features.enable(sensor, periodUs, options));
    }
    this.session.attention.give();
    return status;
  }

  /** The report is no longer wanted, even if the hub cannot be told so now. */
  disable(sensor: Sensor): Status {
    if (!isReport(sensor)) return Status.InvalidArgument;
    this.features.forget(sensor);
    let status = this.session.begin();
    if (status == Status.Ok) status = this.session.end(this.features.applyWithSource(sensor));
    this.session.attention.give();
    // A reset turns it off just as well.
    return status == Status.DeviceReset ? Status.Ok : status;
  }

  /** The period at which a report runs now, or 0 if it is off. Another report can change it. */
  grantedPeriodUs(sensor: Sensor): i64 {
    return isReport(sensor) ? this.tracks.of(sensor).grantedUs : 0;
  }

  /** Returns once all of a sensor's batched samples have been received. */
  flush(sensor: Sensor): Status {
    if (!isReport(sensor)) return Status.InvalidArgument;
    const session = this.session;
    let status = session.begin();
    if (status != Status.Ok) return status;
    store<u8>(session.compose(MessageId.Flush), sensor, 1);
    status = session.send(2);
    const deadlineUs = now() + FLASH_TIMEOUT_US;
    while (status == Status.Ok) {
      status = session.awaitReply(MessageId.FlushDone, deadlineUs);
      if (load<u8>(session.reply, 1) == sensor) break;
    }
    return session.end(status);
  }

  /** Stops every sensor that is not marked wake or always on. */
  sleep(): Status {
    return this.setAsleep(true);
  }

  /** Undoes `sleep`. What has been set stays set. */
  wake(): Status {
    return this.setAsleep(false);
  }

  /** Resets the hub by command, and waits until the wanted configuration is back. */
  reset(): Status {
    const status = this.session.begin();
    return status == Status.Ok
      ? this.session.endInReset(this.session.sendExecutable(Executable.Reset))
      : status;
  }

  /** For a BNO086's interactive calibration. */
  setMotionIntent(intent: MotionIntent): Status {
    if (<u32>intent > <u32>MotionIntent.Accelerating) return Status.InvalidArgument;
    return this.session.tell(Command.MotionIntent, intent);
  }

  /** Calls in progress end with `Closed`. A running hub is reset, so that it stops sending. */
  close(): void {
    if (this.session.isClosed) return;
    this.session.close();
    this.closeFeeds();
  }

  private setAsleep(isAsleep: bool): Status {
    let status = this.session.begin();
    if (status != Status.Ok) return status;
    status = this.session.sendExecutable(isAsleep ? Executable.Sleep : Executable.On);
    if (status == Status.Ok) this.tracks.setAsleep(isAsleep, now());
    this.features.restartWatch();
    this.session.attention.give();
    return this.session.end(status);
  }
}

/** Runs inside the decoder, so it only records what has happened, and wakes no task. */
class Listener extends HubListener {
  constructor(
    private device: Bno08x,
    private session: Session,
    private supervisor: Supervisor,
  ) {
    super();
  }

  onEvent(event: HubEvent): void {
    const kind = event.kind;
    if (kind == HubEventKind.ProductId) this.device.diagnostics.keepProductId(event);
    // The driver never asks for an advertisement, so one means a reset even if the notices are lost.
    if (kind == HubEventKind.Reset || kind == HubEventKind.Advertised) {
      this.device.diagnostics.productIdCount = 0;
      this.device.tracks.restart(event.timeUs);
      this.supervisor.hasReset = kind == HubEventKind.Reset;
      this.session.noteReset();
    }
    const isRoutine = kind == HubEventKind.ProductId || kind == HubEventKind.Advertised;
    if (this.supervisor.hasBeenReady && !isRoutine) this.device.keep(event);
  }

  onMessage(at: usize, lengthBytes: i32): void {
    this.session.keepReply(at, lengthBytes);
  }
}

/** Wakes the tasks that wait for what was recorded. */
class Observer extends LinkObserver {
  constructor(
    private device: Bno08x,
    private session: Session,
    private features: Features,
  ) {
    super();
  }

  afterTransfer(): void {
    const session = this.session;
    if (!session.isReady || session.link.failure != Status.Ok) session.attention.give();
    session.wakeRequester();
    this.device.announce();
  }

  pollPeriodUs(): i64 {
    if (this.session.isOpen) return BUSY_POLL_US;
    return min(max(this.features.shortestPeriodUs / 4, FASTEST_POLL_US), SLOWEST_POLL_US);
  }
}
