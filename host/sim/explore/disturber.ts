// Sits between one run's core and its host, and makes the planned things late.

import type { Answer } from "../../board/board.js";
import { type SourceFrame, TickworkError } from "../../errors.js";
import { Status } from "../../generated/base.js";
import { TraceKind } from "../../generated/kernel.js";
import { isPromise } from "../../runtime/port/answers.js";
import type { Port } from "../../runtime/port/binding.js";
import { describeObject } from "../../runtime/task-info.js";
import type { Imports } from "../../runtime/wasm-module.js";
import type { Clock } from "../../time/clock.js";
import type { Delay, Disturbance, Opportunity } from "./plan.js";
import type { Slack } from "./slack.js";

/** One thing that happened to a run, which would not have in plain virtual time. */
export interface ExploredStep {
  timeUs: number;
  /** Such as `"writer" was preempted at app.ts:12 by "reader", in a delay of 333 µs`. */
  text: string;
  frames: SourceFrame[];
}

/** As in assembly/kernel/preemption.ts and scheduler.ts. */
const [TURNS, TURNS_US, SLICE_US] = [1000, 100, 1000];
const SHORTEST_DELAY_US = 10;
/** The imports whose answers come with a promise on real hosts. */
const TRANSFERS = ["i2c_transfer", "spi_transfer", "storage_call", "uart_write"];
const WAKE: Opportunity = "wake";

export const canFail = (opportunity: Opportunity): boolean =>
  /^(i2c|spi)_transfer /.test(opportunity);

const duration = (timeUs: number) => (timeUs < 1000 ? `${timeUs} µs` : `${timeUs / 1000} ms`);

class Counter {
  count = 0;
  constructor(
    readonly opportunity: Opportunity,
    readonly planned: Disturbance[],
  ) {}
}

export class Disturber {
  /** A hash of the order in which tasks and handlers ran, and of where each gave way. */
  schedule = 0;
  usesBoard = false;
  readonly counters = new Map<Opportunity, Counter>();
  /** Kept only if it is set. */
  steps: ExploredStep[] | undefined;
  slack: Slack | undefined;
  private readonly pointsByTask = new Map<number, Counter[]>();
  /** Those of the running task, by their numbers. */
  private points: Counter[] = [];
  private task = 0;
  private turns = 0;
  private pointCount = 0;
  private following: { delay: Delay; pointsLeft: number } | undefined;
  /** Tells the last step who took over, if that happens before `untilUs`. */
  private held: { untilUs: number; preempted(by: string): void } | undefined;

  constructor(
    private readonly plan: Disturbance[],
    private budgetUs: number,
    private readonly clock: Clock,
  ) {}

  tell(text: string, frames: SourceFrame[] = []): ExploredStep {
    const step = { timeUs: this.clock.nowUs(), text, frames };
    this.steps?.push(step);
    return step;
  }

  readonly adapt = (port: Port, usual: Imports): Imports => {
    const onBoard =
      (name: string): Imports[string] =>
      (...values) => ((this.usesBoard = true), usual[name]?.(...values));
    this.delayInterrupts(port);
    return {
      open: onBoard("open"),
      device_name: onBoard("device_name"),
      delay: (point, deadlineUs) => this.atPoint(port, point, deadlineUs),
      trace: (kind, subject, value, timeUs) => void this.traced(port, kind, subject, value, timeUs),
      ...this.delayTransfers(port, usual),
    };
  };

  /** A host that wakes late finds several things due at once, and they then run by priority. */
  delayWakes(exports: { tickwork_wake_time(): number }): void {
    const wakeTime = exports.tickwork_wake_time.bind(exports);
    const counter = this.counterOf(WAKE);
    exports.tickwork_wake_time = () => {
      const wakeUs = wakeTime();
      const delay = this.task === 0 && wakeUs < 2 ** 62 && this.due(counter);
      const delayUs = delay ? this.take(delay, Infinity) : 0;
      if (delayUs > 0) this.tell(`the host woke ${duration(delayUs)} late`).timeUs = wakeUs;
      return wakeUs + delayUs;
    };
  }

  private counterOf(opportunity: Opportunity): Counter {
    const isHere = (planned: Disturbance) =>
      ("failing" in planned ? planned.failing : "opportunity" in planned && planned.opportunity) ===
      opportunity;
    const counter =
      this.counters.get(opportunity) ?? new Counter(opportunity, this.plan.filter(isHere));
    this.counters.set(opportunity, counter);
    return counter;
  }

  private due(counter: Counter): Disturbance | undefined {
    const occurrence = counter.count++;
    if (counter.planned.length === 0) return undefined;
    return counter.planned.find(
      (planned) => "occurrence" in planned && planned.occurrence === occurrence,
    );
  }

  /** How long a delay lasts, which comes out of the budget. */
  private take(delay: Disturbance, untilNextUs: number): number {
    if (!("length" in delay)) return 0;
    const next = this.plan[this.plan.indexOf(delay) + 1];
    if (next && "length" in next && next.opportunity === undefined)
      this.following = { delay: next, pointsLeft: next.occurrence };
    const { budgetUs } = this;
    const reachesNext = delay.length === "next" && untilNextUs > 0 && untilNextUs <= budgetUs;
    const random = Math.ceil(SHORTEST_DELAY_US * (budgetUs / SHORTEST_DELAY_US) ** delay.share);
    const delayUs = reachesNext
      ? untilNextUs
      : Math.min(delay.length === "slice" ? SLICE_US : random, budgetUs);
    this.budgetUs -= delayUs;
    return delayUs;
  }

  private atPoint(port: Port, point: number, deadlineUs: number): number {
    const counter = (this.points[point] ??= this.counterOf(`point ${point} of ${this.task}`));
    this.pointCount++;
    // Loops take the time that they do in any virtual run, or one that waits for a flag would never end.
    const usualUs = point !== 0 && ++this.turns % TURNS === 0 ? TURNS_US : 0;
    const follower =
      this.following && this.following.pointsLeft-- === 0 ? this.following.delay : undefined;
    const delay = this.due(counter) ?? follower;
    if (delay === undefined) return usualUs;
    const nowUs = this.clock.nowUs();
    const delayUs = this.take(
      delay,
      Math.ceil(Math.min(deadlineUs, this.clock.nextAlarmUs) - nowUs),
    );
    if (this.steps && delayUs > 0) this.tellOfHold(port, delayUs);
    return usualUs + delayUs;
  }

  private tellOfHold(port: Port, delayUs: number): void {
    const core = port.core();
    const frames = core.locator?.frames(core.placesNow()) ?? [];
    const [name, where] = [
      `"${core.runningTask()}"`,
      frames[0] ? ` at ${frames[0].file}:${frames[0].line}` : "",
    ];
    const step = this.tell(`${name} was held up for ${duration(delayUs)}${where}`, frames);
    const others = new Set<string>();
    this.held = {
      untilUs: step.timeUs + delayUs,
      preempted: (by) => {
        // A stand-in for host tasks has no name, and does nothing.
        if (by === name || by === '""') return;
        step.text = `${name} was preempted${where} by ${[...others.add(by)].join(" and ")}, in a delay of ${duration(delayUs)}`;
      },
    };
  }

  private traced(
    port: Port,
    kind: TraceKind,
    subject: number,
    value: number,
    timeUs: number,
  ): void {
    this.slack?.add(kind, this.task, subject, value, timeUs);
    if (kind !== TraceKind.Run && kind !== TraceKind.Interrupt) return;
    this.schedule = Math.imul(
      Math.imul(this.schedule ^ subject, 0x01000193) ^ this.pointCount,
      0x85ebca6b,
    );
    this.schedule ^= this.schedule >>> 15;
    if (kind === TraceKind.Run) {
      this.task = subject;
      this.pointsByTask.set(subject, (this.points = this.pointsByTask.get(subject) ?? []));
    }
    if (subject === 0) this.turns = 0;
    if (!this.held || timeUs > this.held.untilUs || subject === 0) return;
    const core = port.core();
    this.held.preempted(
      kind === TraceKind.Run
        ? `"${core.textAt(subject + core.layouts.task.name)}"`
        : describeObject(core, subject),
    );
  }

  /** They keep their stamps and their order, as those of a busy host do. */
  private delayInterrupts({ scheduler, core }: Port): void {
    const raise = scheduler.interrupt.bind(scheduler);
    const { clock } = this;
    const waiting: [source: number, value: number, timeUs: number][] = [];
    scheduler.interrupt = (source, value, timeUs = clock.nowUs()) => {
      const delay = this.due(this.counterOf(`interrupt ${source}`));
      const delayUs =
        delay && waiting.length === 0
          ? this.take(delay, Math.ceil(clock.nextAlarmUs - clock.nowUs()))
          : 0;
      if (delayUs === 0 && waiting.length === 0) return raise(source, value, timeUs);
      waiting.push([source, value, timeUs]);
      if (delayUs === 0) return;
      if (this.steps) this.tell(`${describeObject(core(), source)} came ${duration(delayUs)} late`);
      clock.at(clock.nowUs() + delayUs, () => waiting.splice(0).forEach((held) => raise(...held)));
    };
  }

  private delayTransfers(port: Port, usual: Imports): Imports {
    const request = port.request.bind(port);
    let change: ((ask: () => Answer<unknown>) => Answer<unknown>) | undefined;
    port.request = (task, device, ask, destination) => {
      const changed = change;
      change = undefined;
      return request(task, device, changed ? () => changed(ask) : ask, destination);
    };
    const disturb = (name: string, task: number, handle: number) => {
      const planned = this.due(this.counterOf(`${name} ${handle}`));
      if (planned === undefined) return;
      const core = port.core();
      const frames = (this.steps && core.locator?.frames(core.placesNow())) ?? [];
      const what = `a request to "${port.device(handle).name}"${frames[0] ? ` at ${frames[0].file}:${frames[0].line}` : ""}`;
      if ("failing" in planned) {
        this.tell(`${what} failed`, frames);
        change = () => {
          throw new TickworkError(name === "i2c_transfer" ? Status.AddressNak : Status.BusFault);
        };
        return;
      }
      // Start-up and handlers cannot wait for an answer.
      const delayUs = task === 0 ? 0 : this.take(planned, Infinity);
      if (delayUs === 0) return;
      this.tell(`${what} was answered ${duration(delayUs)} late`, frames);
      change = (ask) => {
        const answer = ask();
        return isPromise(answer)
          ? Promise.resolve(answer).finally(() => this.clock.sleep(delayUs))
          : this.clock.sleep(delayUs).then(() => answer);
      };
    };
    return Object.fromEntries(
      TRANSFERS.map((name): [string, Imports[string]] => [
        name,
        (...values) => (disturb(name, values[0] ?? 0, values[1] ?? 0), usual[name]?.(...values)),
      ]),
    );
  }
}
