/** A callback that a clock makes at a set time. It can be set again and again. */
export interface Alarm {
  /**
   * Replaces any earlier setting. Alarms due together ring in the order in which they were set.
   * `slackUs` is how late it may ring, which can save a real clock from waking more than once.
   */
  set(timeUs: number, slackUs?: number): void;
  cancel(): void;
}

const NOT_QUEUED = -1;

export class QueuedAlarm implements Alarm {
  timeUs = Infinity;
  slackUs = 0;
  order = 0;
  index = NOT_QUEUED;

  constructor(
    private readonly queue: AlarmQueue,
    readonly ring: () => void,
  ) {}

  set(timeUs: number, slackUs = 0): void {
    if (Number.isNaN(timeUs)) throw new RangeError("an alarm's time must be a number");
    if (!(slackUs >= 0)) throw new RangeError("an alarm's slack must be 0 or more");
    this.slackUs = slackUs;
    if (timeUs === Infinity) this.queue.remove(this);
    else this.queue.place(this, timeUs);
  }

  cancel(): void {
    this.queue.remove(this);
  }
}

function isBefore(left: QueuedAlarm, right: QueuedAlarm): boolean {
  return left.timeUs < right.timeUs || (left.timeUs === right.timeUs && left.order < right.order);
}

/** A binary heap whose entries know their place, so that moving an alarm allocates nothing. */
export class AlarmQueue {
  earliestUs = Infinity;
  /** It never shrinks, or the engine would free and allocate it as alarms come and go. */
  private readonly heap: (QueuedAlarm | undefined)[] = [];
  private size = 0;
  private placed = 0;

  constructor(private readonly onPlaced: () => void) {}

  /** Adds an alarm, or moves it. */
  place(alarm: QueuedAlarm, timeUs: number): void {
    alarm.timeUs = timeUs;
    alarm.order = this.placed++;
    this.settle(alarm, alarm.index === NOT_QUEUED ? this.size++ : alarm.index);
    this.onPlaced();
  }

  /** The first time by which some alarm has used up its slack, or `limitUs` if that is sooner. */
  deadlineUs(limitUs = Infinity, index = 0): number {
    const alarm = this.heap[index];
    if (alarm === undefined || alarm.timeUs >= limitUs) return limitUs;
    const ownUs = Math.min(limitUs, alarm.timeUs + alarm.slackUs);
    return this.deadlineUs(this.deadlineUs(ownUs, 2 * index + 1), 2 * index + 2);
  }

  remove(alarm: QueuedAlarm): void {
    if (alarm.index === NOT_QUEUED) return;
    const last = this.heap[--this.size] as QueuedAlarm;
    this.heap[this.size] = undefined;
    if (last !== alarm) this.settle(last, alarm.index);
    else if (this.size === 0) this.earliestUs = Infinity;
    alarm.index = NOT_QUEUED;
  }

  ringEarliest(): void {
    const alarm = this.heap[0];
    if (alarm === undefined) return;
    this.remove(alarm);
    alarm.ring();
  }

  /** Moves the hole at `index` up or down until `alarm` belongs in it. */
  private settle(alarm: QueuedAlarm, index: number): void {
    const { size } = this;
    const heap = this.heap as QueuedAlarm[];
    if (index === heap.length) heap.push(alarm);
    while (index > 0) {
      const above = (index - 1) >> 1;
      const parent = heap[above] as QueuedAlarm;
      if (!isBefore(alarm, parent)) break;
      heap[(parent.index = index)] = parent;
      index = above;
    }
    for (let below = 2 * index + 1; below < size; below = 2 * index + 1) {
      let child = heap[below] as QueuedAlarm;
      if (below + 1 < size && isBefore(heap[below + 1] as QueuedAlarm, child))
        child = heap[++below] as QueuedAlarm;
      if (!isBefore(child, alarm)) break;
      heap[(child.index = index)] = child;
      index = below;
    }
    heap[(alarm.index = index)] = alarm;
    this.earliestUs = (heap[0] as QueuedAlarm).timeUs;
  }
}
