// A physical system that the firmware's outputs drive, and that its simulated sensors measure.
//
// Its history is a list of moments: one at each step, and one at each change of an input. The state
// between two is worked out from the earlier, so looking at a plant never changes its course.

import type { Unsubscribe } from "../../board/board.js";
import { Listeners } from "../../board/listeners.js";
import { callModel, ModelError } from "../../board/model.js";
import type { Alarm } from "../../time/alarm.js";
import type { Clock } from "../../time/clock.js";
import { finite, noOthers, refuse, whole } from "../checks.js";
import type { Motion, MotionState } from "../motion/motion.js";
import { followInput, type PlantInput } from "./inputs.js";

/** The state, inputs and equations of a `SimulatedPlant`. */
export interface SimulatedPlantOptions<Quantity extends string, Input extends string> {
  /** The quantities that describe the system, with their first values. */
  state: Record<Quantity, number>;
  /** The firmware's outputs that act on it, by names of your choice. */
  inputs: Record<Input, PlantInput>;
  /**
   * Moves `state` on by `seconds`, in which `inputs` are constant. It may be asked for the same
   * stretch of time again, so it must change nothing else.
   */
  step: (
    state: Record<Quantity, number>,
    inputs: Readonly<Record<Input, number>>,
    seconds: number,
  ) => void;
  /** The longest step. The default is 1 ms. A step also ends when an input changes. */
  stepUs?: number;
  /** How far back `stateAt` reaches, at least. The default is 10 s. */
  historyUs?: number;
}

interface Moment<Quantity extends string, Input extends string> {
  timeUs: number;
  state: Record<Quantity, number>;
  /** From this moment to the next. */
  inputs: Record<Input, number>;
}

const NAME = "the plant";

/**
 * The physical system that firmware controls. It follows the firmware's outputs and moves the
 * simulated sensors, which closes the loop. For a body that firmware only observes, a `Motion` is
 * enough.
 *
 * @example
 * ```ts
 * const clock = new VirtualClock();
 * const { pwm, adc } = simulatedPeripherals(clock);
 * const oven = new SimulatedPlant(clock, {
 *   state: { celsius: 20 },
 *   inputs: { heater: pwm },
 *   step(state, { heater }, seconds) {
 *     state.celsius += (5 * heater - 0.1 * (state.celsius - 20)) * seconds;
 *   },
 * });
 * adc.connect(0, () => oven.state.celsius / 100);
 * ```
 */
export class SimulatedPlant<Quantity extends string = string, Input extends string = string> {
  private readonly step: SimulatedPlantOptions<Quantity, Input>["step"];
  private readonly stepUs: number;
  private readonly historyUs: number;
  private readonly startUs: number;
  private readonly moments: Moment<Quantity, Input>[];
  private latest: Moment<Quantity, Input>;
  private nextStepUs: number;
  private readonly alarm: Alarm;
  private readonly subscriptions: Unsubscribe[];
  private readonly stepListeners = new Listeners<[Readonly<Record<Quantity, number>>, number]>();
  private readonly lateReaders = new Listeners<[]>();

  constructor(
    private readonly clock: Clock,
    options: SimulatedPlantOptions<Quantity, Input>,
  ) {
    const { state, inputs, step, stepUs = 1000, historyUs = 10e6, ...others } = options;
    noOthers(others);
    if (typeof step !== "function") refuse("step", "a function", step);
    for (const [key, value] of Object.entries({ state, inputs }))
      if (Object(value) !== value) refuse(key, "an object", value);
    this.step = step;
    this.stepUs = whole("stepUs", stepUs, 1);
    this.historyUs = finite("historyUs", historyUs, stepUs);
    this.startUs = clock.nowUs();
    this.nextStepUs = this.startUs + stepUs;
    const first = {} as Record<Input, number>;
    this.latest = { timeUs: this.startUs, state: checked({ ...state }), inputs: first };
    this.moments = [this.latest];
    this.subscriptions = (Object.keys(inputs) as Input[]).map((name) =>
      followInput(`inputs.${name}`, inputs[name], (value) => {
        if (Object.hasOwn(first, name)) this.setInput(name, value);
        else first[name] = value;
      }),
    );
    this.alarm = clock.at(this.nextStepUs, () => this.tick());
  }

  /** The state now. */
  get state(): Readonly<Record<Quantity, number>> {
    return this.stateAt(this.clock.nowUs());
  }

  /** Before the plant was made it had its first state. For a time to come, the inputs stay as they are. */
  stateAt(timeUs: number): Readonly<Record<Quantity, number>> {
    const wantedUs = Math.max(finite("timeUs", timeUs), this.startUs);
    this.advanceTo(Math.min(wantedUs, this.clock.nowUs()));
    let moment = this.moments[this.indexAt(wantedUs)];
    if (moment === undefined) {
      const reason = `its state at ${wantedUs} µs is forgotten: give it a longer historyUs`;
      throw new ModelError(NAME, new RangeError(reason));
    }
    while (moment.timeUs < wantedUs)
      moment = this.after(moment, Math.min(wantedUs, moment.timeUs + this.stepUs));
    return { ...moment.state };
  }

  /** Changes the state at once, as a shove or an opened door would. */
  disturb(change: (state: Record<Quantity, number>) => void): void {
    const state = { ...this.state };
    change(state);
    this.present().state = checked(state);
  }

  /** Calls `listener` every `stepUs`, to move a sensor: to set a register, say, or drive a pin. */
  onStep(
    listener: (state: Readonly<Record<Quantity, number>>, timeUs: number) => void,
  ): Unsubscribe {
    return this.stepListeners.add(listener);
  }

  /** A motion for simulated IMUs. `describe` says how the body lies and moves in a given state. */
  motion(describe: (state: Readonly<Record<Quantity, number>>, into: MotionState) => void): Motion {
    return {
      stateAt: (timeUs, into) => callModel(NAME, () => describe(this.stateAt(timeUs), into)),
      beforeForgetting: (catchUp) => void this.lateReaders.add(catchUp),
    };
  }

  /** Takes it off the clock and off its inputs. */
  close(): void {
    this.alarm.cancel();
    for (const unsubscribe of this.subscriptions.splice(0)) unsubscribe();
  }

  private setInput(name: Input, value: number): void {
    if (value === this.latest.inputs[name]) return;
    const moment = this.present();
    moment.inputs = { ...moment.inputs, [name]: value };
  }

  /** The moment that is now, which is added if it falls between two steps. */
  private present(): Moment<Quantity, Input> {
    const nowUs = this.clock.nowUs();
    this.advanceTo(nowUs);
    if (nowUs > this.latest.timeUs) this.append(nowUs);
    return this.latest;
  }

  private tick(): void {
    const nowUs = this.clock.nowUs();
    this.advanceTo(nowUs);
    this.alarm.set(this.nextStepUs);
    const { state, timeUs } = this.latest;
    callModel(NAME, () => this.stepListeners.tell(state, timeUs));
    if (nowUs - (this.moments[0]?.timeUs ?? nowUs) <= 2 * this.historyUs) return;
    // A chip works out its samples only when it is next read, which may be any time later.
    this.lateReaders.tell();
    this.moments.splice(0, this.indexAt(nowUs - this.historyUs));
  }

  private advanceTo(timeUs: number): void {
    for (; this.nextStepUs <= timeUs; this.nextStepUs += this.stepUs) this.append(this.nextStepUs);
  }

  private append(timeUs: number): void {
    this.moments.push((this.latest = this.after(this.latest, timeUs)));
  }

  private after(moment: Moment<Quantity, Input>, timeUs: number): Moment<Quantity, Input> {
    const state = { ...moment.state };
    callModel(NAME, () => {
      const result: unknown = this.step(state, moment.inputs, (timeUs - moment.timeUs) / 1e6);
      if (typeof result === "object" && result !== state)
        throw new TypeError("step must change the state that it is given, not return another");
      for (const name in state) {
        if (Number.isFinite(state[name])) continue;
        const cure = "check its equations, or shorten stepUs";
        throw new RangeError(`step has made ${name} ${state[name]} at ${timeUs} µs: ${cure}`);
      }
    });
    return { timeUs, state, inputs: moment.inputs };
  }

  /** That of the last moment at or before `timeUs`, or -1. */
  private indexAt(timeUs: number): number {
    let [before, after] = [-1, this.moments.length];
    while (after - before > 1) {
      const middle = (before + after) >> 1;
      if ((this.moments[middle]?.timeUs ?? Infinity) <= timeUs) before = middle;
      else after = middle;
    }
    return before;
  }
}

function checked<State extends object>(state: State): State {
  for (const [name, value] of Object.entries(state)) finite(`state.${name}`, value);
  return state;
}
