import { fault, requireThat } from "../../base/fault";
import { Status } from "../../base/status";
import { Deadline } from "../deadlines";
import { reportText } from "../deadlock";
import { later } from "../duration";
import { KernelObject } from "../kernel-object";
import { current, inInterrupt, now } from "../processor";
import { TaskRecord } from "../task-record";
import { trace, TraceKind } from "../trace";

/** How many watchdogs have been fed since start-up, and not stopped since. */
const FED_COUNT = memory.data(4, 4);

class Expiry extends Deadline {
  constructor(private watchdog: Watchdog) {
    super();
  }

  expire(): void {
    this.watchdog.bite();
  }
}

/**
 * Stops the firmware unless it is fed at least every `timeoutUs`, counted from start-up. No
 * priority and no critical section holds it back. Give each task that matters its own.
 *
 * @example
 * ```ts
 * const watchdog = new Watchdog(ms(50));
 * spawn("control", 3, (): void => {
 *   while (true) {
 *     delay(ms(10));
 *     watchdog.feed();
 *   }
 * });
 * ```
 */
@final
export class Watchdog extends KernelObject {
  private expiry: Deadline | null = null;
  private feeder: TaskRecord | null = null;
  private isFed: bool = false;

  constructor(readonly timeoutUs: i64) {
    super("watchdog");
    requireThat(timeoutUs > 0, "a watchdog's timeout must be above 0");
    this.expiry = new Expiry(this);
    portShowWatchdogs(FED_COUNT);
    this.feed();
    this.count(false);
  }

  /** Also starts it again after `stop`. */
  feed(): void {
    this.feeder = inInterrupt ? null : current;
    const nowUs = now();
    if (this.expiry!.isArmed) trace(TraceKind.Feed, this, this.expiry!.leftUs(nowUs));
    // One microsecond more, so that a feed exactly on time is in time.
    this.expiry!.arm(later(nowUs + 1, this.timeoutUs));
    this.count(true);
  }

  stop(): void {
    this.expiry!.disarm();
    this.count(false);
  }

  private count(isFed: bool): void {
    store<i32>(FED_COUNT, load<i32>(FED_COUNT) + <i32>isFed - <i32>this.isFed);
    this.isFed = isFed;
  }

  /** @internal */
  bite(): void {
    this.describe(reportText.clear()).add(" expired after ");
    reportText.fixed(<f64>this.timeoutUs / 1000, 3).add(" ms: ");
    const feeder = this.feeder;
    if (feeder) reportText.add('task "').add(feeder.name).add('" stopped feeding it');
    else reportText.add("no task has fed it");
    fault(Status.WatchdogExpired, reportText.toString());
  }
}
