import { Clock, type ClockOptions, once, type Release } from "./clock.js";
import { blockingSleep, nextTurn } from "./event-loop.js";
import { startTimer } from "./timer.js";

/** Timers ring up to a millisecond late, so they are set this much early. */
const TIMER_MARGIN_US = 1200;
/** The longest time for which the event loop is kept waiting, asleep or ringing alarms. */
const LONGEST_BLOCK_US = 1000;
/** As above, while a promise from outside is awaited, whose answer should not lie unseen. */
const LONGEST_BLOCK_WHILE_HELD_US = 100;
const LONGEST_TIMER_MS = 2 ** 31 - 1;

/**
 * Monotonic time, for real devices. It waits with a timer, then sleeps the thread for the last
 * fraction, so alarms are punctual without spinning and the event loop runs at least once a
 * millisecond. An alarm with enough slack needs only the timer.
 */
export class RealClock extends Clock {
  readonly isVirtual = false;
  private readonly offsetUs: number;
  private cancelTimer: (() => void) | undefined;
  /** When the timer should ring, or `Infinity` if none is set. */
  private timerDueUs = Infinity;
  private turnPending = false;
  private holds = 0;

  constructor({ startUs = 0 }: ClockOptions = {}) {
    super();
    this.offsetUs = startUs - performance.now() * 1000;
  }

  nowUs(): number {
    return Math.floor(performance.now() * 1000 + this.offsetUs);
  }

  hold(): Release {
    this.holds++;
    return once(() => this.holds--);
  }

  protected released(): void {
    if (this.waiters === 0) this.replan();
  }

  protected replan(): void {
    if (this.waiters === 0) return this.stopTimer();
    if (this.turnPending) return;
    const nowUs = this.nowUs();
    const timerMs = this.timerMs(nowUs);
    if (timerMs === 0) {
      this.turnPending = true;
      return nextTurn(this.turn);
    }
    // A timer that rings too soon only plans again, which is cheaper than moving it at every edge.
    const dueUs = nowUs + 1000 * timerMs;
    if (this.timerDueUs <= dueUs) return;
    this.stopTimer();
    this.timerDueUs = dueUs;
    this.cancelTimer = startTimer(this.timerRang, timerMs);
  }

  /** How long a timer may be set for, or 0 if the next alarm is too near for one. */
  private timerMs(nowUs: number): number {
    const waitMs = Math.min((this.alarms.earliestUs - nowUs) / 1000, LONGEST_TIMER_MS);
    if (waitMs <= 0) return 0;
    if (blockingSleep === null) return Math.max(Math.floor(waitMs), 1);
    const longestMs = Math.floor((this.alarms.deadlineUs() - TIMER_MARGIN_US - nowUs) / 1000);
    return Math.max(Math.min(Math.ceil(waitMs), longestMs), 0);
  }

  private stopTimer(): void {
    this.cancelTimer?.();
    this.cancelTimer = undefined;
    this.timerDueUs = Infinity;
  }

  private readonly timerRang = (): void => {
    this.cancelTimer = undefined;
    this.timerDueUs = Infinity;
    if (!this.turnPending) this.turn();
  };

  private readonly turn = (): void => {
    this.turnPending = true;
    try {
      if (this.waiters > 0) this.sleepUntilDue();
      this.ringDueAlarms();
    } finally {
      this.turnPending = false;
      this.replan();
    }
  };

  private sleepUntilDue(): void {
    const nowUs = this.nowUs();
    const waitUs = this.alarms.earliestUs - nowUs;
    if (waitUs <= 0 || this.timerMs(nowUs) > 0) return;
    const longestUs = this.holds > 0 ? LONGEST_BLOCK_WHILE_HELD_US : LONGEST_BLOCK_US;
    blockingSleep?.(Math.min(waitUs, longestUs));
  }

  private ringDueAlarms(): void {
    let nowUs = this.nowUs();
    const endUs = nowUs + LONGEST_BLOCK_US;
    while (this.waiters > 0 && this.alarms.earliestUs <= nowUs && nowUs < endUs) {
      this.alarms.ringEarliest();
      nowUs = this.nowUs();
    }
  }
}
