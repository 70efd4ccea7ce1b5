// Starts the hub, and brings it back to the wanted configuration whatever happens to it.

import { Status } from "../../../base/status";
import { Pin } from "../../../hal/pin";
import { FOREVER } from "../../../kernel/duration";
import { now } from "../../../kernel/processor";
import { HubEventKind } from "../../../sensing/events";
import { SensorOutlet } from "../../../sensing/outlet";
import { Sensor } from "../../../sensing/sensor";
import { pulseReset } from "../reset-line";
import { ResetNotice } from "../sh2/decoder";
import { Executable } from "../sh2/messages";
import { Calibration } from "./calibration";
import { Features, NO_SENSOR } from "./features";
import { Link } from "./link";
import { Orientation } from "./orientation";
import { Phase, Session } from "./session";

/** A hub needs about 170 ms. */
const BOOT_TIMEOUT_US: i64 = 1_500_000;
const QUIET_BOOT_US: i64 = 250_000;
/** The two notices of a reset come half a millisecond apart. */
const SECOND_NOTICE_US: i64 = 20_000;
const FIRST_BACK_OFF_US: i64 = 50_000;
const LONGEST_BACK_OFF_US: i64 = 4_000_000;

/** What is tried, in this order, for as long as a sensor stays silent. */
enum Remedy {
  None,
  /** Nobody is told yet, because the silence may be the host's own pause. */
  Query,
  Restore,
  SoftReset,
  PinReset,
}


@final
export class Supervisor {
  /** Whether the hub has reset since it was last configured. */
  hasReset: bool = false;
  hasBeenReady: bool = false;
  private remedy: Remedy = Remedy.None;
  private silentSensor: i32 = NO_SENSOR;
  private receivedWhenSilent: u32 = 0;
  /** Whether the application has been told of trouble and not yet of its end. */
  private isTroubled: bool = false;
  private isDisconnected: bool = false;
  private backOffUs: i64 = FIRST_BACK_OFF_US;
  private link: Link;

  constructor(
    private session: Session,
    private outlet: SensorOutlet,
    private features: Features,
    private calibration: Calibration,
    private orientation: Orientation,
    private resetPin: Pin | null,
  ) {
    this.link = session.link;
  }

  run(): void {
    const session = this.session;
    let isResetComing = false;
    while (!this.session.isClosed) {
      if (session.beginInAnyPhase() != Status.Ok) continue;
      let status = Status.Ok;
      if (isResetComing) this.awaitReset(BOOT_TIMEOUT_US);
      if (!this.hasReset) status = this.restart();
      if (status == Status.Ok) status = this.configure();
      session.end(status);
      isResetComing = status == Status.DeviceReset;
      if (status == Status.Ok) isResetComing = this.watch();
      else if (status != Status.DeviceReset && status != Status.Closed) this.fail(status);
    }
  }

  private restart(): Status {
    const link = this.link;
    const pin = this.resetPin;
    let status = this.session.isClosed ? Status.Closed : link.transport.open();
    if (status != Status.Ok) return status;
    link.decoder.receiver.abandon();
    // The hub may have just got its power. If so, it tells of its own start.
    if (!pin && link.transport.writesWithModePin && this.awaitReset(QUIET_BOOT_US))
      return Status.Ok;
    this.session.acceptReset();
    const usesPin = pin != null && this.remedy != Remedy.SoftReset;
    status = usesPin ? pulseReset(pin!) : this.session.sendExecutable(Executable.Reset);
    // Notices that came before this reset were of an earlier one.
    if (status == Status.Ok) this.hasReset = false;
    else if (usesPin) return status;
    link.forgetFailures();
    // A hub that refused the command may be starting by itself.
    if (this.awaitReset(BOOT_TIMEOUT_US)) return Status.Ok;
    if (link.failure != Status.Ok) return link.failure;
    if (status == Status.Ok) status = this.probe();
    return status == Status.Timeout ? Status.DeviceSilent : status;
  }

  private awaitReset(timeoutUs: i64): bool {
    const deadlineUs = now() + timeoutUs;
    while (!this.hasReset && !this.session.isClosed && now() < deadlineUs) {
      this.session.attention.take(deadlineUs - now());
    }
    return this.hasReset;
  }

  /** The notices may have been lost on the way, so a hub that answers at all is taken as started. */
  private probe(): Status {
    this.session.acceptReset();
    const status = this.features.query(Sensor.Accelerometer);
    if (status == Status.Ok) this.link.decoder.awaitsReset = false;
    return status;
  }

  private configure(): Status {
    const deadlineUs = now() + SECOND_NOTICE_US;
    while (
      this.hasReset &&
      this.link.decoder.resetNotices != ResetNotice.Both &&
      now() < deadlineUs
    ) {
      this.session.attention.take(deadlineUs - now());
    }
    this.hasReset = false;
    this.session.acceptReset();
    this.link.forgetFailures();
    const status = this.restore();
    return status == Status.Ok && this.hasReset ? Status.DeviceReset : status;
  }

  private restore(): Status {
    let status = this.orientation.restore();
    if (status == Status.Ok) status = this.calibration.restore();
    if (status == Status.Ok) status = this.features.restore();
    if (status == Status.Ok && this.outlet.tracks.isAsleep)
      status = this.session.sendExecutable(Executable.Sleep);
    return status;
  }

  private fail(status: Status): void {
    const session = this.session;
    this.disconnect(status);
    if (this.remedy == Remedy.SoftReset) this.remedy = Remedy.PinReset;
    session.phase.set(Phase.Failed);
    this.backOff();
  }

  /** A hub that is plugged in again announces itself, which ends the wait. */
  private backOff(): void {
    this.awaitReset(this.backOffUs);
    this.backOffUs = min(2 * this.backOffUs, LONGEST_BACK_OFF_US);
  }

  private disconnect(status: Status): void {
    this.session.failure = status;
    this.isTroubled = true;
    if (this.hasBeenReady && !this.isDisconnected)
      this.outlet.report(HubEventKind.Disconnected, status);
    this.isDisconnected = true;
  }

  private recover(): void {
    this.remedy = Remedy.None;
    this.backOffUs = FIRST_BACK_OFF_US;
    if (this.isTroubled && this.hasBeenReady) this.outlet.report(HubEventKind.Recovered);
    this.isTroubled = false;
  }

  /** Returns when the hub has to be started again: true if a reset is on its way already. */
  private watch(): bool {
    const session = this.session;
    this.isDisconnected = false;
    this.isTroubled = true;
    if (this.remedy == Remedy.None || this.isFlowing()) this.recover();
    this.hasBeenReady = true;
    session.failure = Status.DeviceSilent;
    session.phase.clear(Phase.Failed);
    if (!this.hasReset && !session.isClosed) session.phase.set(Phase.Ready);
    while (session.isReady && this.link.failure == Status.Ok && !this.session.isClosed) {
      const checkUs = this.outlet.tracks.isAsleep ? FOREVER : this.features.nextCheckUs;
      session.attention.take(checkUs == FOREVER ? FOREVER : checkUs - now());
      if (session.isReady && !this.outlet.tracks.isAsleep && !this.check()) break;
    }
    const isResetComing = !session.isReady;
    session.phase.clear(Phase.Ready);
    if (!isResetComing && this.link.failure != Status.Ok) this.disconnect(this.link.failure);
    if (!isResetComing && this.remedy == Remedy.PinReset) this.backOff();
    return isResetComing;
  }

  private isFlowing(): bool {
    const received = this.outlet.tracks.of(this.silentSensor).received;
    return received != this.receivedWhenSilent || !this.features.isWatched(this.silentSensor);
  }

  /** Applies the next remedy if a sensor is silent. Returns false if that is a reset. */
  private check(): bool {
    if ((this.remedy != Remedy.None || this.isTroubled) && this.isFlowing()) this.recover();
    const sensor = this.features.findSilent();
    if (sensor == NO_SENSOR) return true;
    // Every remedy has failed on a hub that answers, so more resets would do no good.
    if (this.remedy == Remedy.PinReset && sensor == this.silentSensor) {
      this.features.excuse(sensor);
      this.remedy = Remedy.None;
      this.backOffUs = FIRST_BACK_OFF_US;
      return true;
    }
    this.silentSensor = sensor;
    this.receivedWhenSilent = this.outlet.tracks.of(sensor).received;
    this.remedy = min(this.remedy + 1, Remedy.PinReset);
    if (this.remedy >= Remedy.SoftReset) return false;
    if (this.remedy == Remedy.Restore) {
      this.isTroubled = true;
      this.outlet.report(HubEventKind.Stalled, sensor);
    }
    // Whatever the answer, only samples count as a cure.
    if (this.session.beginInAnyPhase() == Status.Ok)
      this.session.end(this.remedy == Remedy.Query ? this.features.query(sensor) : this.restore());
    this.features.restartWatch();
    return true;
  }
}
