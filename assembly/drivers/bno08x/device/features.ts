// Which reports are wanted, making the hub agree, and noticing when one falls silent.

import { copyBytes } from "../../../base/bytes";
import { Records } from "../../../base/ring";
import { Status } from "../../../base/status";
import { FOREVER } from "../../../kernel/duration";
import { now } from "../../../kernel/processor";
import { Sensor, SENSOR_LIMIT } from "../../../sensing/sensor";
import { MessageId } from "../sh2/messages";
import { isReport, scaleOf, specOf } from "../sh2/spec";
import { Tracks } from "../../../sensing/tracks";
import { REPLY_TIMEOUT_US, Session } from "./session";

enum ReportFlag {
  /** The change threshold counts from the last report sent, not from zero. */
  RelativeThreshold = 1,
  Threshold = 2,
  /** Reports come on the wake channel, and go on while the hub sleeps. */
  Wake = 4,
  /** The sensor goes on while the hub sleeps, and its reports wait. */
  AlwaysOn = 8,
}

/** How a report is sent, besides how often. */
export class ReportOptions {
  /** How long the hub may hold samples back to send them together. `FOREVER` waits for a flush. */
  batchUs: i64 = 0;
  /** Sends only changes larger than this, in the report's unit; radians for a quaternion. */
  changeThreshold: f32 = NaN;
  /** Makes `changeThreshold` a level to cross rather than a change. */
  absoluteThreshold: bool = false;
  /** Reports go on while the hub sleeps. */
  wake: bool = false;
  /** The sensor goes on while the hub sleeps, and its reports wait. */
  alwaysOn: bool = false;
  /** The sensor-specific word. The activity classifier's default asks for every activity. */
  sensorSpecific: u32 = 0;
}

const SET_FEATURE_BYTES = 17;
const SET_ATTEMPTS = 5;
/** A hub that is running answers a change within this. */
const PROMPT_REPLY_US: i64 = 50_000;
const NEVER_BY_TIME = u32.MAX_VALUE;
const ALL_ACTIVITIES: u32 = 0x1ff;
/** A sensor is silent after this, and three of its periods, and its batch interval. */
const SILENCE_US: i64 = 200_000;
export const NO_SENSOR = -1;


@unmanaged
class Setting {
  /** 0 if the sensor is not wanted. */
  periodUs: u32 = 0;
  batchUs: u32 = 0;
  sensorSpecific: u32 = 0;
  threshold: u16 = 0;
  flags: u8 = 0;
}


@unmanaged
class Watch {
  dueUs: i64 = 0;
  received: u32 = 0;
  /** Whether its silence is tolerated, until it sends a sample or is enabled again. */
  isExcused: bool = false;
}


@final
export class Features {
  /** The shortest period wanted, or `FOREVER`. */
  shortestPeriodUs: i64 = FOREVER;
  /** When `findSilent` should next be called. */
  nextCheckUs: i64 = FOREVER;
  private wanted: Records<Setting> = new Records<Setting>(SENSOR_LIMIT);
  private watches: Records<Watch> = new Records<Watch>(SENSOR_LIMIT);
  private previous: Setting = new Setting();
  /** Significant motion turns itself off once it has fired, so it is not restored after that. */
  private motionsWhenEnabled: u32 = 0;

  constructor(
    private session: Session,
    private tracks: Tracks,
  ) {}

  /** Within a request. Unless it returns `Ok`, what is wanted stays as it was. */
  enable(sensor: Sensor, periodUs: i64, options: ReportOptions | null): Status {
    if (!isReport(sensor) || periodUs < 1 || periodUs > <i64>u32.MAX_VALUE)
      return Status.InvalidArgument;
    if (this.tracks.of(sensor).isAbsent) return Status.Unsupported;
    const setting = this.wanted.at(sensor);
    this.watches.at(sensor).isExcused = false;
    copyBytes(changetype<usize>(this.previous), changetype<usize>(setting), offsetof<Setting>());
    let status = fill(setting, sensor, periodUs, options);
    if (sensor == Sensor.SignificantMotion)
      this.motionsWhenEnabled = this.tracks.of(sensor).received;
    if (status == Status.Ok) status = this.applyWithSource(sensor);
    if (status != Status.Ok) {
      copyBytes(changetype<usize>(setting), changetype<usize>(this.previous), offsetof<Setting>());
    }
    this.restartWatch();
    return status;
  }

  /** Needs no request, so that it holds even if the hub cannot be told. */
  forget(sensor: Sensor): void {
    this.wanted.at(sensor).periodUs = 0;
    this.restartWatch();
  }

  /** Within a request: sets one report as wanted, and the sensor that it depends on. */
  applyWithSource(sensor: Sensor): Status {
    const source = specOf(sensor).needs;
    const status = source != 0 ? this.apply(source) : Status.Ok;
    return status == Status.Ok ? this.apply(sensor) : status;
  }

  /** Within a request: sets every wanted report again. */
  restore(): Status {
    if (this.tracks.of(Sensor.SignificantMotion).received != this.motionsWhenEnabled) {
      this.forget(Sensor.SignificantMotion);
    }
    let status = Status.Ok;
    for (let sensor = 1; sensor < SENSOR_LIMIT && status == Status.Ok; sensor++) {
      if (this.periodFor(sensor) != 0) status = this.apply(sensor);
    }
    this.restartWatch();
    return status;
  }

  /** Within a request: has the hub say at what period a sensor runs. */
  query(sensor: Sensor): Status {
    const status = this.sendQuery(sensor);
    return status == Status.Ok ? this.awaitState(sensor, now() + REPLY_TIMEOUT_US) : status;
  }

  /** Gives every sensor its whole allowance of silence, from now. */
  restartWatch(): void {
    this.shortestPeriodUs = FOREVER;
    for (let sensor = 1; sensor < SENSOR_LIMIT; sensor++) {
      const periodUs = <i64>this.wanted.at(sensor).periodUs;
      if (periodUs != 0) this.shortestPeriodUs = min(this.shortestPeriodUs, periodUs);
      this.renewWatch(sensor);
    }
    this.findSilent();
  }

  /** A periodic sensor that has sent nothing for too long, or `NO_SENSOR`. */
  findSilent(): i32 {
    const nowUs = now();
    let silent = NO_SENSOR;
    this.nextCheckUs = FOREVER;
    for (let sensor = 1; sensor < SENSOR_LIMIT; sensor++) {
      const watch = this.watches.at(sensor);
      if (watch.dueUs <= nowUs) {
        if (watch.received == this.tracks.of(sensor).received && !watch.isExcused) silent = sensor;
        else this.renewWatch(sensor);
      }
      this.nextCheckUs = min(this.nextCheckUs, watch.dueUs);
    }
    return silent;
  }

  isWatched(sensor: Sensor): bool {
    return this.watches.at(sensor).dueUs != FOREVER;
  }

  /** Stops finding a sensor silent. */
  excuse(sensor: Sensor): void {
    this.watches.at(sensor).isExcused = true;
    this.findSilent();
  }

  private renewWatch(sensor: Sensor): void {
    const setting = this.wanted.at(sensor);
    const track = this.tracks.of(sensor);
    const watch = this.watches.at(sensor);
    const isSteady = specOf(sensor).isPeriodic && (setting.flags & ReportFlag.Threshold) == 0;
    const isWatched = isSteady && setting.periodUs != 0 && setting.batchUs != NEVER_BY_TIME;
    const allowanceUs =
      SILENCE_US + 3 * <i64>max(setting.periodUs, track.grantedUs) + setting.batchUs;
    if (watch.received != track.received) watch.isExcused = false;
    watch.received = track.received;
    watch.dueUs = isWatched ? now() + allowanceUs : FOREVER;
  }

  /** A raw report does not start its sensor, so that sensor is run at least as fast. */
  private periodFor(sensor: Sensor): u32 {
    let periodUs = this.wanted.at(sensor).periodUs;
    for (let raw = Sensor.RawAccelerometer; raw <= Sensor.RawMagnetometer; raw++) {
      const rawUs = specOf(raw).needs == sensor ? this.wanted.at(raw).periodUs : 0;
      if (rawUs != 0 && (periodUs == 0 || rawUs < periodUs)) periodUs = rawUs;
    }
    return periodUs;
  }

  /**
   * A hub need not answer a set that changes nothing, and may go on saying "off" for a second after
   * one that does. So each attempt but the first also asks, and only the last can find a refusal.
   */
  private apply(sensor: Sensor): Status {
    const periodUs = this.periodFor(sensor);
    const track = this.tracks.of(sensor);
    const mayChangeNothing = (track.grantedUs != 0) == (periodUs != 0);
    // Its first sample may come ahead of the confirmation.
    if (periodUs != 0) track.isKnown = true;
    let status = Status.Timeout;
    for (let attempt = 0; attempt < SET_ATTEMPTS && isUnconfirmed(status); attempt++) {
      status = this.sendSetting(sensor, periodUs);
      if (status == Status.Ok && attempt > 0) status = this.sendQuery(sensor);
      if (status != Status.Ok) return status;
      const timeoutUs = attempt == 0 && mayChangeNothing ? PROMPT_REPLY_US : REPLY_TIMEOUT_US;
      status = this.awaitConfirmation(sensor, periodUs != 0, now() + timeoutUs);
    }
    return status;
  }

  private sendSetting(sensor: Sensor, periodUs: u32): Status {
    const message = this.session.compose(MessageId.SetFeature);
    const setting = this.wanted.at(sensor);
    store<u8>(message, sensor, 1);
    store<u32>(message, periodUs, 5);
    if (setting.periodUs != 0) {
      store<u8>(message, setting.flags, 2);
      store<u16>(message, setting.threshold, 3);
      store<u32>(message, setting.batchUs, 9);
      store<u32>(message, setting.sensorSpecific, 13);
    }
    return this.session.send(SET_FEATURE_BYTES);
  }

  private sendQuery(sensor: Sensor): Status {
    store<u8>(this.session.compose(MessageId.GetFeature), sensor, 1);
    return this.session.send(2);
  }

  /** `Unsupported` if the hub's state disagreed until the deadline. */
  private awaitConfirmation(sensor: Sensor, isOn: bool, deadlineUs: i64): Status {
    let disagreed = false;
    while (true) {
      const status = this.awaitState(sensor, deadlineUs);
      if (status == Status.Timeout && disagreed) return Status.Unsupported;
      if (status != Status.Ok || (load<u32>(this.session.reply, 5) != 0) == isOn) return status;
      disagreed = true;
    }
  }

  private awaitState(sensor: Sensor, deadlineUs: i64): Status {
    while (true) {
      const status = this.session.awaitReply(MessageId.FeatureState, deadlineUs);
      if (status != Status.Ok || load<u8>(this.session.reply, 1) == sensor) return status;
    }
  }
}

function isUnconfirmed(status: Status): bool {
  return status == Status.Timeout || status == Status.Unsupported;
}

function fill(
  setting: Setting,
  sensor: Sensor,
  periodUs: i64,
  options: ReportOptions | null,
): Status {
  memory.fill(changetype<usize>(setting), 0, offsetof<Setting>());
  setting.periodUs = <u32>periodUs;
  if (sensor == Sensor.ActivityClassifier) setting.sensorSpecific = ALL_ACTIVITIES;
  if (!options) return Status.Ok;
  const steps = nearest(options.changeThreshold / scaleOf(specOf(sensor).thresholdQ));
  const batchUs = options.batchUs == FOREVER ? <i64>NEVER_BY_TIME : options.batchUs;
  if (<u64>batchUs > NEVER_BY_TIME || steps > <f32>u16.MAX_VALUE || steps < <f32>i16.MIN_VALUE) {
    return Status.InvalidArgument;
  }
  let flags = (options.wake ? ReportFlag.Wake : 0) | (options.alwaysOn ? ReportFlag.AlwaysOn : 0);
  if (!isNaN(steps)) {
    flags |= ReportFlag.Threshold | (options.absoluteThreshold ? 0 : ReportFlag.RelativeThreshold);
    setting.threshold = <u16>(<i32>steps);
  }
  setting.flags = <u8>flags;
  setting.batchUs = <u32>batchUs;
  if (options.sensorSpecific != 0) setting.sensorSpecific = options.sensorSpecific;
  return Status.Ok;
}
