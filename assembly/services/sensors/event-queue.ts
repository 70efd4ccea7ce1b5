import { copyBytes } from "../../base/bytes";
import { RecordRing } from "../../base/ring";
import { Status } from "../../base/status";
import { Feed } from "../../sensing/outlet";
import { FOREVER, later } from "../../kernel/duration";
import { now } from "../../kernel/processor";
import { NO_ACCURACY, Sample, SampleFlag } from "../../sensing/sample";
import { Sensor } from "../../sensing/sensor";

const MOST_FLUSHES = 16;


@unmanaged
class FlushMark {
  /** How many samples have to leave the feed before it. */
  position: u64 = 0;
  sensor: Sensor = Sensor.Accelerometer;
  private spare: u32 = 0;
}

/** A feed of samples with flush events between them. Those are kept apart, so none is overwritten. */
@final
export class EventQueue {
  private marks: RecordRing<FlushMark> = new RecordRing<FlushMark>(MOST_FLUSHES);
  private taken: u64 = 0;

  constructor(private feed: Feed<Sample>) {}

  get canMark(): bool {
    return this.marks.free > 0;
  }

  markFlush(sensor: Sensor): void {
    const mark = changetype<FlushMark>(this.marks.claimAddress());
    mark.position = this.headPosition + this.feed.ring.length;
    mark.sensor = sensor;
    this.feed.wake();
  }

  take(into: Sample, timeoutUs: i64): Status {
    const deadlineUs = timeoutUs == FOREVER ? FOREVER : later(now(), timeoutUs);
    let status = Status.Ok;
    while (status == Status.Ok && !this.pop(into)) status = this.feed.waitUntil(deadlineUs);
    // Another task may be waiting for what is left.
    if (this.marks.length > 0) this.feed.wake();
    else this.feed.announce();
    return status;
  }

  /** Throws away a sensor's samples, and keeps the order of all else. */
  discard(sensor: Sensor): void {
    const ring = this.feed.ring;
    let removed = 0;
    // The rest move towards the newest, so that the gap ends up at the head.
    for (let index = ring.length - 1; index >= 0; index--) {
      if (ring.at(index).sensor == sensor) {
        this.moveMarksUpTo(this.headPosition + index + removed++);
      } else if (removed > 0) {
        copyBytes(ring.addressAt(index + removed), ring.addressAt(index), offsetof<Sample>());
      }
    }
    ring.skip(removed);
    this.taken += removed;
  }

  private get headPosition(): u64 {
    return this.taken + this.feed.ring.dropped;
  }

  private moveMarksUpTo(position: u64): void {
    for (let index = 0; index < this.marks.length; index++) {
      const mark = this.marks.at(index);
      if (mark.position <= position) mark.position++;
    }
  }

  private pop(into: Sample): bool {
    const marks = this.marks;
    if (marks.length > 0 && marks.at(0).position <= this.headPosition) {
      memory.fill(changetype<usize>(into), 0, offsetof<Sample>());
      into.reportId = <u8>marks.at(0).sensor;
      into.accuracy = NO_ACCURACY;
      into.flags = <u8>(SampleFlag.FlushComplete | SampleFlag.Untimed | SampleFlag.Unnumbered);
      marks.skip(1);
      return true;
    }
    if (this.feed.ring.pop(into) != Status.Ok) return false;
    this.taken++;
    return true;
  }
}
