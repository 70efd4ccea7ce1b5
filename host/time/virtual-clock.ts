import { Clock, type ClockOptions, once, type Release, type RepeatedWait } from "./clock.js";
import { afterReactions, nextTurn } from "./event-loop.js";

/** Input and signals are served this often, however many alarms are waiting. */
const ALARMS_PER_TURN = 2048;

interface Hold {
  /** How many waits on the clock have begun under it and not yet ended. */
  excuses: number;
}

interface Wait {
  excused: Hold | undefined;
}

function excuse(wait: Wait, hold: Hold | undefined): void {
  if (wait.excused) wait.excused.excuses--;
  wait.excused = hold;
  if (hold) hold.excuses++;
}

const isBinding = (hold: Hold) => hold.excuses === 0;

/**
 * Time that jumps from each alarm to the next: as fast as possible, and the same on every run. Use
 * it for tests with simulated devices. Real devices need a `RealClock`.
 *
 * @example
 * ```ts
 * const clock = new VirtualClock();
 * await clock.sleep(3_600_000_000);
 * console.log(clock.nowUs());
 * ```
 */
export class VirtualClock extends Clock {
  readonly isVirtual = true;
  /** A field that starts undefined would hold each later time in a new box. */
  private timeUs = NaN;
  private readonly holds: Hold[] = [];
  private latestWait: Wait | undefined;
  private turnPending = false;
  /** Set when a promise may have been settled, whose reactions must run before time moves. */
  private reactionsDue = false;
  /** How many more alarms may ring before the event loop has to turn. */
  private alarmsLeft = 0;

  constructor({ startUs = 0 }: ClockOptions = {}) {
    super();
    this.timeUs = startUs;
  }

  nowUs(): number {
    return this.timeUs;
  }

  hold(limitMs = Infinity): Release {
    const hold = { excuses: 0 };
    this.holds.push(hold);
    this.reactionsDue = true;
    let timer: ReturnType<typeof setTimeout> | undefined;
    const release = once(() => {
      clearTimeout(timer);
      this.holds.splice(this.holds.indexOf(hold), 1);
      this.released();
    });
    // Most holds end within their own turn, and need no timer.
    if (limitMs !== Infinity) {
      nextTurn(() => {
        if (this.holds.includes(hold)) timer = setTimeout(release, limitMs);
      });
    }
    return release;
  }

  /** @internal */
  override holdSince(waitsBefore: number, limitMs: number): Release {
    const release = this.hold(limitMs);
    const wait = this.latestWait;
    if (this.waitsBegun > waitsBefore && wait !== undefined) excuse(wait, this.holds.at(-1));
    return release;
  }

  override keepRunning(): Release {
    const wait: Wait = { excused: undefined };
    this.begin(wait);
    return once(() => this.end(wait));
  }

  /** @internal A turn of the event loop for each wait would cost more than the work in between. */
  override repeatedWait(): RepeatedWait {
    const wait: Wait = { excused: undefined };
    return {
      begin: () => {
        if (!this.turnPending && this.alarmsLeft > 0) {
          this.turnPending = true;
          this.ringSoon();
        }
        this.begin(wait);
      },
      end: () => this.end(wait),
    };
  }

  protected released(): void {
    this.reactionsDue = true;
    this.replan();
  }

  protected replan(): void {
    if (this.turnPending || !this.canRing()) return;
    this.turnPending = true;
    nextTurn(this.turn);
  }

  private canRing(): boolean {
    if (this.waiters === 0 || this.alarms.earliestUs === Infinity) return false;
    return this.holds.length === 0 || !this.holds.some(isBinding);
  }

  private begin(wait: Wait): void {
    this.latestWait = wait;
    this.beginWait();
    if (this.holds.length > 0) excuse(wait, this.holds.findLast(isBinding));
    this.replan();
  }

  private end(wait: Wait): void {
    excuse(wait, undefined);
    if (this.latestWait === wait) this.latestWait = undefined;
    this.endWait();
  }

  private readonly turn = (): void => {
    this.alarmsLeft = ALARMS_PER_TURN;
    this.ringAlarms();
  };

  private readonly ringSoon = afterReactions(() => this.ringAlarms());

  private ringAlarms(): void {
    this.reactionsDue = false;
    try {
      for (; this.alarmsLeft > 0 && !this.reactionsDue && this.canRing(); this.alarmsLeft--) {
        const dueUs = this.alarms.earliestUs;
        if (dueUs > this.timeUs) this.timeUs = Math.ceil(dueUs);
        this.alarms.ringEarliest();
      }
    } finally {
      this.turnPending = false;
      this.replan();
    }
  }
}
