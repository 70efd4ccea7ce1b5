import { copyBytes } from "../base/bytes";
import { Overflow, RecordRing, Records } from "../base/ring";
import { Status } from "../base/status";
import { delay } from "../kernel/delay";
import { FOREVER, later } from "../kernel/duration";
import { Semaphore } from "../kernel/objects/semaphore";
import { now } from "../kernel/processor";
import { Discard, HubEvent, HubEventKind, Journal } from "./events";
import { NO_ACCURACY, Sample } from "./sample";
import { Sensor, SENSOR_LIMIT } from "./sensor";
import { orderTime } from "./time-order";
import { Tracks } from "./tracks";

const EVENT_CAPACITY = 32;
const CONSUMER_TURN_US: i64 = 200;

/** A ring that a driver fills without ever waiting, and that tasks can wait on. */
@final
export class Feed<T> {
  readonly ring: RecordRing<T>;
  private filled: Semaphore = new Semaphore();
  private isClosed: bool = false;

  constructor(name: string, capacity: i32) {
    this.ring = new RecordRing<T>(capacity, Overflow.OverwriteOldest);
    this.filled.name = name;
  }

  announce(): void {
    if (this.ring.length > 0 || this.isClosed) this.filled.give();
  }

  /** Ends a wait, though the ring may be empty. */
  wake(): void {
    this.filled.give();
  }

  waitUntil(deadlineUs: i64): Status {
    if (this.isClosed) return Status.Closed;
    return this.filled.take(deadlineUs == FOREVER ? FOREVER : deadlineUs - now());
  }

  close(): void {
    this.isClosed = true;
    this.announce();
  }

  take(into: T, timeoutUs: i64): Status {
    let deadlineUs = timeoutUs;
    if (this.ring.length == 0 && timeoutUs != FOREVER) deadlineUs = later(now(), timeoutUs);
    let status = Status.Ok;
    while (status == Status.Ok && this.ring.pop(into) != Status.Ok)
      status = this.waitUntil(deadlineUs);
    // Another task may be waiting for what is left.
    this.announce();
    return status;
  }
}

/** Where an application takes a device's samples and events, whatever the device. */
export abstract class SensorOutlet {
  /** Counts all that was thrown away, by reason. */
  readonly journal: Journal = new Journal();
  /** @internal */
  readonly samples: Feed<Sample>;
  /** @internal */
  readonly events: Feed<HubEvent> = new Feed<HubEvent>("IMU events", EVENT_CAPACITY);
  private newest: Records<Sample> = new Records<Sample>(SENSOR_LIMIT);
  /** A bit for each sensor. */
  private seen: u64 = 0;
  private fresh: u64 = 0;
  /** What the ring held, and had dropped, before the decoder last added to it. */
  private markLength: i32 = 0;
  private hadRoom: bool = true;

  /** @internal */
  constructor(sampleCapacity: i32) {
    this.samples = new Feed<Sample>("IMU samples", sampleCapacity);
  }

  /** Waits for the current attempt to start the device. If that fails, the driver goes on trying. */
  abstract waitUntilReady(): Status;

  /** Ends the driver's tasks, and every wait on it. */
  abstract close(): void;

  /** For each sensor: the period granted, and the samples received and lost. */
  get tracks(): Tracks {
    return this.journal.tracks;
  }

  /** How many samples were overwritten because they were not read in time. */
  get droppedSamples(): u64 {
    return this.samples.ring.dropped;
  }

  /** The oldest sample not yet read. Returns `Ok`, `Timeout`, `Aborted` or `Closed`. */
  read(into: Sample, timeoutUs: i64 = FOREVER): Status {
    return this.samples.take(into, timeoutUs);
  }

  /** The oldest event not yet read: a reset, a stall, a change of rate, discarded bytes. */
  nextEvent(into: HubEvent, timeoutUs: i64 = FOREVER): Status {
    return this.events.take(into, timeoutUs);
  }

  /** Copies a sensor's newest sample, and clears its new-data flag. `Empty` if it has had none. */
  latest(sensor: Sensor, into: Sample): Status {
    if (!hasBit(this.seen, sensor)) return Status.Empty;
    copyBytes(
      changetype<usize>(into),
      changetype<usize>(this.newest.at(sensor)),
      offsetof<Sample>(),
    );
    this.fresh &= ~((<u64>1) << sensor);
    return Status.Ok;
  }

  /** Whether a sample has come since `latest` was last called for this sensor. */
  hasNewData(sensor: Sensor): bool {
    return hasBit(this.fresh, sensor);
  }

  /** The accuracy of a sensor's newest sample, or `NO_ACCURACY`. */
  accuracy(sensor: Sensor): u8 {
    return hasBit(this.seen, sensor) ? this.newest.at(sensor).accuracy : NO_ACCURACY;
  }

  /** @internal For the driver: notes the state of the ring before a decoder adds to it. */
  beginDecoding(): void {
    this.markLength = this.samples.ring.length + <i32>this.samples.ring.dropped;
  }

  /**
   * For the driver: takes note of the samples added since `beginDecoding`. It wakes no task.
   * @internal
   */
  endDecoding(): void {
    const ring = this.samples.ring;
    const added = min(ring.length + <i32>ring.dropped - this.markLength, ring.length);
    for (let index = ring.length - added; index < ring.length; index++) {
      const sample = ring.at(index);
      const sensor = sample.sensor;
      const newest = this.newest.at(sensor);
      if (!hasBit(this.seen | this.fresh, sensor)) newest.timeUs = sample.timeUs;
      orderTime(sample, newest, this.tracks.of(sensor), this.journal.timeUs);
      copyBytes(changetype<usize>(newest), changetype<usize>(sample), offsetof<Sample>());
      this.fresh |= (<u64>1) << sensor;
    }
    this.seen |= this.fresh;
  }

  /**
   * For the driver, in its task: lets a consumer run once the ring is half full, so that a backlog
   * which is decoded in one go does not overwrite itself. One that takes nothing is not asked again.
   * @internal
   */
  makeRoom(): void {
    const ring = this.samples.ring;
    if (this.hadRoom && ring.length > ring.free) {
      this.announce();
      delay(CONSUMER_TURN_US);
    }
    this.hadRoom = ring.length <= ring.free;
  }

  /** @internal For the driver: keeps an event for the application. It wakes no task. */
  keep(event: HubEvent): void {
    const isNoise = event.kind == HubEventKind.Discarded;
    // A noisy bus must not push out the events that matter more. The journal still counts them.
    if (isNoise && (event.word0 == Discard.Stale || this.events.ring.free < EVENT_CAPACITY / 2))
      return;
    this.events.ring.push(event);
  }

  /** @internal For the driver: wakes the tasks that wait for samples or events. */
  announce(): void {
    this.samples.announce();
    this.events.announce();
  }

  /** @internal For the driver: tells the application of something that no transfer caused. */
  report(kind: HubEventKind, detail: u32 = 0): void {
    this.journal.timeUs = now();
    this.journal.tell(kind, detail);
    this.events.announce();
  }

  /** @internal */
  protected closeFeeds(): void {
    this.samples.close();
    this.events.close();
  }
}

function hasBit(bits: u64, sensor: Sensor): bool {
  return <u32>sensor < <u32>SENSOR_LIMIT && ((bits >> sensor) & 1) != 0;
}
