import { Records } from "../../base/ring";
import { Status } from "../../base/status";
import { statusName } from "../../base/status-names";
import { Text } from "../../base/text";
import { SelfTest } from "../../drivers/imu/chip";
import { FOREVER } from "../../kernel/duration";
import { Mutex } from "../../kernel/objects/mutex";
import { HubEvent } from "../../sensing/events";
import { Sample } from "../../sensing/sample";
import { Sensor, SENSOR_LIMIT } from "../../sensing/sensor";
import { lockDevice } from "../../sensing/device-lock";
import { EventQueue } from "./event-queue";
import { ReportingMode, SensorInfo } from "./info";
import { SensorSource } from "./source";

const DEFAULT_PERIOD_US: i64 = 10_000;
/** Android's floor for a sensor that states none. */
const SHORTEST_PERIOD_US: i64 = 1000;


@unmanaged
class Request {
  /** 0 until it is configured. */
  periodUs: i64 = 0;
  latencyUs: i64 = 0;
  isActive: i64 = 0;
}

/**
 * The sensors of one device, on the model of Android's sensor HAL. Make it at start-up, and
 * initialise it in a task. Any task may call it. It works with a BNO08x or a raw chip. For what
 * only a BNO08x has, such as tare, use `Bno08x`.
 *
 * @example
 * ```ts
 * const sensors = openSensors();
 * const sample = new Sample();
 * spawn("reader", 2, (): void => {
 *   if (sensors.initialise() != Status.Ok) return;
 *   sensors.configure(Sensor.Accelerometer, ms(10));
 *   sensors.activate(Sensor.Accelerometer);
 *   while (sensors.getEvent(sample) == Status.Ok) print(sample.z);
 * });
 * ```
 */
@final
export class SensorService {
  private requests: Records<Request> = new Records<Request>(SENSOR_LIMIT);
  private events: EventQueue;
  private mutex: Mutex = new Mutex("sensor service");
  private isStarted: bool = false;
  private isFinalised: bool = false;

  constructor(readonly source: SensorSource) {
    this.events = new EventQueue(source.outlet.samples);
  }

  /** Checks the device's identity and resets it. It can be tried again after a failure. */
  initialise(): Status {
    if (this.isFinalised) return Status.Closed;
    let status = lockDevice(this.mutex);
    if (status != Status.Ok) return status;
    if (!this.isStarted) status = this.source.start();
    this.isStarted = status == Status.Ok;
    return this.end(status);
  }

  /** 0 until it is initialised. */
  get sensorCount(): i32 {
    return this.isStarted ? this.source.sensors.length : 0;
  }

  sensorAt(index: i32): SensorInfo {
    return this.source.sensors[index];
  }

  find(handle: Sensor): SensorInfo | null {
    for (let index = 0; index < this.sensorCount; index++) {
      if (this.sensorAt(index).handle == handle) return this.sensorAt(index);
    }
    return null;
  }

  /** Turning a sensor off throws away its undelivered events. */
  activate(handle: Sensor, isEnabled: bool = true): Status {
    let status = this.begin(handle);
    if (status != Status.Ok) return status;
    const request = this.requests.at(handle);
    if (isEnabled) {
      status = this.source.enable(handle, request.periodUs || DEFAULT_PERIOD_US, request.latencyUs);
      // After a fault of the bus the device is told when it recovers, so the sensor counts as on.
      if (status != Status.DeviceRefused && status != Status.Unsupported) request.isActive = 1;
    } else {
      request.isActive = 0;
      status = this.source.disable(handle);
      this.events.discard(handle);
    }
    return this.end(status);
  }

  /**
   * Before or after `activate`. A period beyond the sensor's limits becomes the limit. No event is
   * held back for longer than `latencyUs`.
   */
  configure(handle: Sensor, periodUs: i64, latencyUs: i64 = 0): Status {
    if (periodUs < 0 || latencyUs < 0) return Status.InvalidArgument;
    let status = this.begin(handle);
    if (status != Status.Ok) return status;
    const info = changetype<SensorInfo>(this.find(handle));
    const shortestUs = info.shortestPeriodUs > 0 ? <i64>info.shortestPeriodUs : SHORTEST_PERIOD_US;
    const longestUs = info.longestPeriodUs > 0 ? <i64>info.longestPeriodUs : <i64>u32.MAX_VALUE;
    const allowedUs = min(max(periodUs, shortestUs), longestUs);
    const request = this.requests.at(handle);
    if (request.isActive) status = this.source.enable(handle, allowedUs, latencyUs);
    if (status == Status.Ok) {
      request.periodUs = allowedUs;
      request.latencyUs = latencyUs;
    }
    return this.end(status);
  }

  /** Changes made between a call with true and one with false pause a raw chip only once. */
  holdChanges(isHeld: bool): Status {
    const status = this.begin(Sensor.Accelerometer);
    return status == Status.Ok ? this.end(this.source.holdChanges(isHeld)) : status;
  }

  /** The period at which a sensor runs now, or 0 if it is off. Another sensor can change it. */
  periodUs(handle: Sensor): i64 {
    return this.find(handle) ? this.source.outlet.tracks.of(handle).grantedUs : 0;
  }

  /** Chooses the finest range that reaches `range`, in the sensor's unit. */
  setRange(handle: Sensor, range: f64): Status {
    const status = this.begin(handle);
    return status == Status.Ok ? this.end(this.source.setRange(handle, range)) : status;
  }

  /**
   * Fetches what the device holds back, and follows it with an event that `isFlushComplete`.
   * Returns `InvalidArgument` for an inactive or one-shot sensor, and `Full` if 16 such are unread.
   */
  flush(handle: Sensor, withEvent: bool = true): Status {
    let status = this.begin(handle);
    if (status != Status.Ok) return status;
    const isOneShot =
      changetype<SensorInfo>(this.find(handle)).reportingMode == ReportingMode.OneShot;
    if (isOneShot || !this.requests.at(handle).isActive) status = Status.InvalidArgument;
    else status = this.events.canMark ? this.source.drain(handle) : Status.Full;
    if (status == Status.Ok && withEvent) this.events.markFlush(handle);
    return this.end(status);
  }

  /** The oldest event not yet read. Returns `Ok`, `Timeout`, `Aborted` or `Closed`. */
  getEvent(into: Sample, timeoutUs: i64 = FOREVER): Status {
    return this.events.take(into, timeoutUs);
  }

  /** Waits for one event, takes all that are there and fit, and returns how many. */
  getEvents(into: Records<Sample>, timeoutUs: i64 = FOREVER): i32 {
    let count = 0;
    while (count < into.length && this.getEvent(into.at(count), count ? 0 : timeoutUs) == Status.Ok)
      count++;
    return count;
  }

  /** The oldest notice not yet read: a stall, a disconnection, a recovery. */
  nextNotice(into: HubEvent, timeoutUs: i64 = FOREVER): Status {
    return this.source.outlet.nextEvent(into, timeoutUs);
  }

  /** How many of a sensor's samples never arrived, through a full FIFO or a fault. */
  lostSamples(handle: Sensor): u32 {
    return this.find(handle) ? this.source.outlet.tracks.of(handle).lost : 0;
  }

  /** Whether that count rests on the clock, or leaves out what a reset may have swallowed. */
  isLostEstimate(handle: Sensor): bool {
    return this.find(handle) ? this.source.outlet.tracks.of(handle).isEstimate : false;
  }

  /** How many samples arrived, but were overwritten because they were not read in time. */
  get droppedSamples(): u64 {
    return this.source.outlet.droppedSamples;
  }

  /** For a device at rest. Returns `Ok` if the test ran, passed or not. */
  selfTest(into: SelfTest): Status {
    const status = this.begin(Sensor.Accelerometer);
    return status == Status.Ok ? this.end(this.source.selfTest(into)) : status;
  }

  /** Puts a failure into words. For a wrong chip they give the id read and the ids expected. */
  explain(status: Status, into: Text): Text {
    const length = into.length;
    this.source.explain(status, into);
    return into.length > length ? into : into.add(statusName(status));
  }

  /** Turns the device off for good. Every wait for an event ends with `Closed`. */
  finalise(): void {
    this.isFinalised = true;
    this.source.outlet.close();
  }

  private begin(handle: Sensor): Status {
    if (this.isFinalised) return Status.Closed;
    if (!this.isStarted) return Status.Misuse;
    return this.find(handle) ? lockDevice(this.mutex) : Status.Unsupported;
  }

  private end(status: Status): Status {
    this.mutex.unlock();
    return status;
  }
}
