// Gives rows their times: it finds a unit that nothing states, undoes a counter's wraps, and tells
// a stray time from a pause or a restart by the row that follows.

import { scaleOf, type Scaling } from "./columns.js";
import { DAY_US } from "../text/moments.js";
import { UNITS } from "./units.js";

/** One row, on its way to a batch. */
export interface Reading {
  line: number;
  /** In the file's unit. */
  time: number;
  /** Whose time must not run backwards: "row", or the sensor where each row has one. */
  clock: string | undefined;
  /** Gyroscope, accelerometer, magnetometer and reference. */
  values: Float32Array;
}

export interface TimelineSink {
  row(reading: Reading, timeUs: number, seconds: number): void;
  /** A row is left out. */
  blemish(line: number, message: string): void;
  warn(line: number, message: string): void;
}

interface Track {
  time: number;
  line: number;
  step: number;
  wrapped: number;
  doubtful?: Reading;
}

const JUDGED_ROWS = 32;
const LEAST_JUDGED_STEPS = 3;
/** A filter takes any longer step for a gap, so no log is that slow. */
const LONGEST_STEP_US = 2e6;
/** From here up to a thousand times as long, so that exactly one unit fits. */
const SHORTEST_STEP_US = 250;
const UNIX_RANGE_US = [1e15, 4.1e15] as const;
const LEAST_PAUSE_US = 100_000;
/** Counters of 8 to 32 bits, the usual ones divided down, and an Xsens's day of ticks. */
const WRAPS = [
  2 ** 8,
  2 ** 16,
  2 ** 24,
  2 ** 31,
  2 ** 32,
  2 ** 16 / 1e3,
  2 ** 32 / 1e3,
  2 ** 32 / 1e6,
  864e6,
];

const copyOf = (reading: Reading): Reading => ({ ...reading, values: reading.values.slice() });

function judgeUnit(time: number, step: number): string {
  const units = Object.entries(UNITS.time);
  const isUsable = (sizeUs: number) => !(step * sizeUs > LONGEST_STEP_US || step * sizeUs < 10);
  const isUnix = (sizeUs: number) =>
    time * sizeUs >= UNIX_RANGE_US[0] && time * sizeUs <= UNIX_RANGE_US[1];
  const unix = units.find(([, sizeUs]) => isUnix(sizeUs) && isUsable(sizeUs));
  if (unix) return unix[0];
  if (!(step * UNITS.time.s > LONGEST_STEP_US)) return "s";
  return units.find(([, sizeUs]) => step * sizeUs < 1000 * SHORTEST_STEP_US)?.[0] ?? "ns";
}

export class Timeline {
  /** Whether the times are clocks, in microseconds, which start again at midnight. */
  private isOfDay = false;
  private sizeUs = NaN;
  private readonly waiting: Reading[] = [];
  private readonly tracks = new Map<string, Track>();

  constructor(
    readonly scaling: Scaling,
    private readonly isStrict: boolean,
    private readonly sink: TimelineSink,
  ) {
    if (scaling.isStated) this.sizeUs = scaleOf("time", scaling);
  }

  useClocks(): void {
    Object.assign(this.scaling, { unit: "a date or clock", perCount: 1, isStated: true });
    this.isOfDay = true;
    this.sizeUs = 1;
  }

  add(reading: Reading): void {
    if (!Number.isNaN(this.sizeUs)) return this.place(reading);
    if (this.waiting.push(copyOf(reading)) >= JUDGED_ROWS) this.settleUnit(0);
  }

  /** Passes on what can be, for a reader that is waiting at a pipe. */
  flush(): void {
    if (Number.isNaN(this.sizeUs)) this.settleUnit(LEAST_JUDGED_STEPS);
    // Zero is zero in any unit.
    if (this.waiting.length !== 1 || this.waiting[0]?.time !== 0) return;
    this.sizeUs = UNITS.time.s;
    this.place(this.waiting.pop() as Reading);
    this.sizeUs = NaN;
  }

  end(): void {
    if (Number.isNaN(this.sizeUs)) this.settleUnit(0);
    for (const track of this.tracks.values()) this.settleDoubt(track, NaN);
  }

  private settleUnit(leastSteps: number): void {
    const { waiting } = this;
    const clock = waiting.find((reading) => reading.clock)?.clock;
    const times = waiting.filter((reading) => reading.clock === clock).map(({ time }) => time);
    const steps = times.slice(1).map((time, index) => time - (times[index] as number));
    const forward = steps.filter((step) => step > 0).sort((left, right) => left - right);
    const isSeconds = (forward[0] ?? Infinity) < 1;
    if (forward.length < leastSteps && !isSeconds) return;
    const isEnough = forward.length >= LEAST_JUDGED_STEPS || isSeconds;
    const step = isEnough ? (forward[(forward.length - 1) >> 1] as number) : NaN;
    this.scaling.unit = judgeUnit(times[times.length >> 1] ?? 0, step);
    this.sizeUs = scaleOf("time", this.scaling);
    for (const reading of waiting.splice(0)) this.place(reading);
  }

  private place(reading: Reading): void {
    const { clock, line } = reading;
    if (!(Math.abs(reading.time * this.sizeUs) <= Number.MAX_SAFE_INTEGER))
      return this.sink.blemish(line, `the time ${reading.time} is too large: check its unit`);
    if (clock === undefined) return this.emit(reading);
    let track = this.tracks.get(clock);
    if (!track) this.tracks.set(clock, (track = { time: NaN, line, step: NaN, wrapped: 0 }));
    reading.time += track.wrapped;
    if (reading.time < track.time) this.unwrap(reading, track);
    if (track.doubtful) this.settleDoubt(track, reading.time);
    const step = reading.time - track.time;
    if (step < 0 && this.isStrict)
      return this.sink.blemish(line, this.describeStepBack(reading, track));
    // Holding back one sensor's row would put it behind the others'.
    const mayHold = clock === "row" && !this.isStrict;
    const isLeap = step > 10 * track.step && step * this.sizeUs > LEAST_PAUSE_US;
    if (step < 0 || (isLeap && mayHold)) return void (track.doubtful = copyOf(reading));
    if (step > 0) track.step = track.step > 0 ? track.step + (step - track.step) / 8 : step;
    this.accept(reading, track);
  }

  private unwrap(reading: Reading, track: Track): void {
    const back = track.time - reading.time;
    const fits = (wrap: number) =>
      wrap > back && wrap - back <= Math.min(wrap / 8, 20 * track.step || wrap / 64);
    const wrap = this.isOfDay
      ? back > DAY_US / 2 && back < DAY_US
        ? DAY_US
        : 0
      : (WRAPS.find(fits) ?? 0);
    track.wrapped += wrap;
    reading.time += wrap;
  }

  /** `next` is the time of the row after the doubtful one, or NaN at the end. */
  private settleDoubt(track: Track, next: number): void {
    const { doubtful } = track;
    if (doubtful === undefined) return;
    track.doubtful = undefined;
    const { time, line } = doubtful;
    if (time < track.time) {
      const message = this.describeStepBack(doubtful, track);
      if (!(next > time && next < track.time)) return this.sink.blemish(line, message);
      this.sink.warn(line, `${message}, and goes on from there`);
    } else if (next < time && next >= track.time) {
      return this.sink.blemish(line, `its time, ${this.show(time)}, is far from its neighbours'`);
    } else if (track.step > 0) {
      // A rate that has dropped must not keep every row waiting.
      track.step *= 2;
    }
    this.accept(doubtful, track);
  }

  private describeStepBack({ clock, time }: Reading, track: Track): string {
    const subject = clock === "row" ? "time" : `the ${clock}'s time`;
    return `${subject} runs backwards, to ${this.show(time)} from ${this.show(track.time)} on line ${track.line}`;
  }

  private show(time: number): string {
    return this.isOfDay ? new Date(time / 1000).toISOString().slice(11, -1) : `${time}`;
  }

  private accept(reading: Reading, track: Track): void {
    track.time = reading.time;
    track.line = reading.line;
    this.emit(reading);
  }

  private emit(reading: Reading): void {
    const { time } = reading;
    this.sink.row(reading, Math.round(time * this.sizeUs), time / (UNITS.time.s / this.sizeUs));
  }
}
