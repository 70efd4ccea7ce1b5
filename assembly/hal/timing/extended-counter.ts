import { Slot } from "../../base/slot";
import { Status } from "../../base/status";
import { delay } from "../../kernel/delay";
import { FOREVER } from "../../kernel/duration";
import { Mutex } from "../../kernel/objects/mutex";
import { barriers, now } from "../../kernel/processor";
import { spawnWith } from "../../kernel/task";
import { HIGHEST_PRIORITY } from "../../kernel/task-record";
import { Counter } from "./counter";

/** No host wakes a task reliably enough to follow a counter that wraps sooner. */
const SHORTEST_WRAP_US: i64 = 400;
/** A century. A counter that takes longer to wrap needs no following. */
const LONGEST_WRAP_US: i64 = 3_155_760_000_000_000;
/** So that the count survives two readings in a row that fail. */
const READINGS_PER_WRAP = 4;
const STACK_BYTES = 512;

/**
 * A counter of any width, extended to 64 bits. That needs a reading in every `wrapPeriodUs` of the
 * narrow one, which a task of its own sees to.
 */
@final
export class ExtendedCounter extends Counter {
  /** How often the narrow counter went unread for so long that it may have wrapped unseen. */
  gaps: u32 = 0;
  private reportedGaps: u32 = 0;
  private total: u64 = 0;
  private lastReadUs: i64 = FOREVER;
  private reading: Slot<u64> = new Slot<u64>();
  /** Readings that were added out of order would look like a wrap. */
  private order: Mutex = new Mutex("counter");

  constructor(
    private narrow: Counter,
    priority: i32 = HIGHEST_PRIORITY,
  ) {
    super(64, narrow.frequencyHz);
    const follow = (counter: ExtendedCounter): void => counter.follow();
    spawnWith<ExtendedCounter>("counter", priority, this, follow, STACK_BYTES).inBackground();
  }

  /**
   * Returns `Late`, once, after a gap: it still gives the count, which may be short by whole wraps.
   * Returns `Unsupported` if the narrow counter wraps in less than 400 µs.
   */
  read(count: Slot<u64>): Status {
    const status = this.update();
    if (status != Status.Ok) return status;
    count.value = this.total;
    if (this.reportedGaps == this.gaps) return Status.Ok;
    this.reportedGaps = this.gaps;
    return Status.Late;
  }

  private update(): Status {
    if (this.narrow.wrapPeriodUs < SHORTEST_WRAP_US) return Status.Unsupported;
    if (barriers > 0) return this.order.holder ? Status.Busy : this.addReading();
    let status = this.order.lock();
    if (status != Status.Ok) return status;
    status = this.addReading();
    this.order.unlock();
    return status;
  }

  private addReading(): Status {
    const narrow = this.narrow;
    const askedUs = now();
    const status = narrow.read(this.reading);
    if (status != Status.Ok) return status;
    // Each reading was taken somewhere between its question and its answer, so assume the worst.
    if (this.lastReadUs != FOREVER && now() - this.lastReadUs > narrow.wrapPeriodUs) this.gaps++;
    this.lastReadUs = askedUs;
    this.total += (this.reading.value - this.total) & narrow.highestCount;
    return Status.Ok;
  }

  private follow(): void {
    const wrapUs = this.narrow.wrapPeriodUs;
    if (wrapUs < SHORTEST_WRAP_US || wrapUs > LONGEST_WRAP_US) return;
    while (true) {
      this.update();
      delay(wrapUs / READINGS_PER_WRAP);
    }
  }
}
