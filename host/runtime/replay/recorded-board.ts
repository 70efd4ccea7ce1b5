// A board whose devices say what the recorded ones said. Nothing is given before its recorded time,
// and nothing is made up.

import type { Board, CanBus, Pin, UartPort } from "../../board/board.js";
import { TickworkError } from "../../errors.js";
import { Status } from "../../generated/base.js";
import { DeviceKind } from "../../generated/ports.js";
import type { Alarm } from "../../time/alarm.js";
import type { Clock } from "../../time/clock.js";
import type { Port } from "../port/binding.js";
import { partOf } from "../port/board-port.js";
import type { Imports } from "../wasm-module.js";
import {
  type Answer,
  type Arrival,
  factKey,
  type RecordedDevice,
  type RecordedInputs,
} from "./inputs.js";
import { type Question, QUESTIONS } from "./questions.js";

/** A request further than this from its recorded time is another request. */
const REACH_US = 500_000;
/** In a real-time recording, how much later than its cause an edge or a reading may seem. */
const JITTER_US = 2000;
const FACTS =
  /^(adc|dac|counter)_(channel_count|resolution_bits|reference_volts|width_bits|frequency_hz)$|^atlas_/;
const KIND_NAMES = [
  "I2C bus",
  "SPI device",
  "UART",
  "pin",
  "display",
  "ADC",
  "DAC",
  "PWM output",
  "counter",
  "CAN bus",
  "storage",
  "atlas",
];

type Listener = (arrival: Arrival) => void;

const describe = ({ kind, name }: RecordedDevice) => `${KIND_NAMES[kind]} "${name}"`;

export class RecordedBoard {
  readonly board: Board;
  /** The furthest that an exchange or a reading has been from its recorded time. */
  largestShiftUs = 0;
  private readonly devices = new Map<object, RecordedDevice>();
  private readonly listeners = new Map<RecordedDevice, Listener>();
  private readonly levels = new Map<RecordedDevice, boolean>();
  /** Files that the firmware has written other bytes to, by their lists of answers. */
  private readonly changed = new Set<Answer[]>();
  private readonly alarm: Alarm;
  private readonly jitterUs: number;

  /** `refuse` ends the run. It is told whether the recording has merely run out. */
  constructor(
    private readonly inputs: RecordedInputs,
    private readonly clock: Clock,
    private readonly refuse: (what: string, hasRunOut: boolean) => never,
  ) {
    const board: Record<string, Record<string, object>> = {};
    for (const [kind, names] of inputs.listed)
      for (const name of names) (board[partOf(kind)] ??= {})[name] = {};
    for (const device of inputs.devices)
      this.devices.set(
        ((board[partOf(device.kind)] ??= {})[device.name] = this.callbacksOf(device)),
        device,
      );
    this.board = { ...board, settings: inputs.settings };
    this.jitterUs = inputs.isVirtual ? 0 : JITTER_US;
    this.alarm = clock.alarm(() => this.deliver());
  }

  /** For when more of the recording has been read. */
  plan(): void {
    this.alarm.set(this.clock.nowUs());
  }

  /** Takes the place of every import that would ask a device. */
  adapt(port: Port, usual: Imports): Imports {
    const recorded = (handle: number) => {
      const { callbacks, name } = port.device(handle);
      return (
        this.devices.get(callbacks) ??
        this.refuse(`uses "${name}", which the recorded firmware did not`, false)
      );
    };
    const imports: Imports = { safe_value: () => Status.Ok };
    for (const name of Object.keys(usual)) {
      const ask = QUESTIONS[name];
      if (FACTS.test(name))
        imports[name] = (...values) => this.fact(port, recorded(values[0] ?? 0), name, values);
      if (ask === undefined) continue;
      imports[name] = (task, handle, ...values) => {
        const question = ask(port.core(), ...values);
        const answer = this.answerTo(recorded(handle), question);
        return port.request(
          task,
          port.device(handle),
          () => this.give(answer, task !== 0),
          question.reply,
        );
      };
    }
    imports.watch = (handle, source) => {
      const device = recorded(handle);
      if (!device.isWatched)
        this.refuse(`listens to ${describe(device)}, which the recorded firmware did not`, false);
      return usual.watch?.(handle, source);
    };
    return imports;
  }

  private callbacksOf(device: RecordedDevice): object {
    const subscribe = (listener: Listener) => (
      this.listeners.set(device, listener),
      () => void this.listeners.delete(device)
    );
    const watch: Pin["watch"] = (onEdge) =>
      subscribe((arrival) => "level" in arrival && onEdge(arrival.level, arrival.timeUs));
    const listen: UartPort["listen"] = (onData, onError) =>
      subscribe((arrival) =>
        "bytes" in arrival
          ? onData(arrival.bytes, arrival.timeUs)
          : "error" in arrival && onError?.(arrival.error),
      );
    const listenToFrames: CanBus["listen"] = (onFrame) =>
      subscribe((arrival) => "frame" in arrival && onFrame(arrival.frame, arrival.timeUs));
    return { watch, listen: device.kind === DeviceKind.Can ? listenToFrames : listen };
  }

  /** An edge that a request caused waits for that request, unless its time is clearly past. */
  private deliver(): void {
    const { arrivals } = this.inputs;
    for (let [next] = arrivals; next; [next] = arrivals) {
      const isEarly = "after" in next && next.after && !next.after.isUsed;
      const dueUs = next.dueUs + (isEarly ? this.jitterUs + 1 : 0);
      if (dueUs > this.clock.nowUs()) return this.alarm.set(dueUs);
      arrivals.shift();
      if ("level" in next) this.levels.set(next.device, next.level);
      this.listeners.get(next.device)?.(next);
    }
  }

  private fact(port: Port, device: RecordedDevice, name: string, values: number[]): number {
    const fact = device.facts.get(factKey(name, values));
    if (fact === undefined)
      this.refuse(
        `asks ${describe(device)} for its ${name.replace(/^[a-z]+_/, "").replaceAll("_", " ")}, which the recorded firmware did not`,
        false,
      );
    fact.written.forEach((bytes, index) =>
      port
        .core()
        .write(
          values[2 + index] ?? 0,
          index === 0 ? bytes : bytes.subarray(0, 2 * (values[4] ?? 0)),
        ),
    );
    return fact.result;
  }

  /** Start-up takes no virtual time, so its requests all count as made at its end. */
  private timeOf({ askedUs }: Answer): number {
    return Math.max(askedUs, this.inputs.startUs ?? 0);
  }

  /**
   * Drops the outputs that this firmware has left out, and the readings for which there is a nearer
   * one. No exchange is dropped, since leaving one out could change the answer to the next.
   */
  private dropPassed(answers: Answer[]): void {
    const nowUs = this.clock.nowUs() - this.jitterUs;
    for (let [first, second] = answers; first; [first, second] = answers) {
      const { kind } = first.question;
      const lateUs = nowUs - Math.max(first.answeredUs ?? 0, this.timeOf(first));
      const isNearest = kind === "reading" && (!second || lateUs <= this.timeOf(second) - nowUs);
      if (kind === "exchange" || lateUs <= 0 || isNearest) return;
      answers.shift();
      if (kind === "output") this.changed.add(answers);
    }
  }

  private answerTo(device: RecordedDevice, question: Question): Answer {
    const { kind, channel, text } = question;
    const nowUs = this.clock.nowUs();
    const answers =
      device.channels.get(channel) ?? device.channels.set(channel, []).get(channel) ?? [];
    const prompt = (bytes = new Uint8Array(0)) => ({
      question,
      askedUs: nowUs,
      answeredUs: nowUs,
      status: Status.Ok,
      bytes,
      wasPromised: false,
    });
    this.dropPassed(answers);
    const [next] = answers;
    const shiftUs = next ? Math.abs(this.timeOf(next) - nowUs) : Infinity;
    const level = this.levels.get(device);
    if (kind === "reading" && level !== undefined && shiftUs > this.jitterUs)
      return prompt(Uint8Array.of(Number(level)));
    const isSpoilt = kind === "exchange" && this.changed.has(answers);
    if (next?.question.text === text && shiftUs <= REACH_US && !isSpoilt) {
      if (kind !== "output") this.largestShiftUs = Math.max(this.largestShiftUs, shiftUs);
      return answers.shift() ?? next;
    }
    if (kind === "output") return (this.changed.add(answers), prompt());
    const recorded = isSpoilt
      ? "it has written other bytes there than the recorded firmware did"
      : next
        ? `the recording has ${next.question.text === text ? "that" : `a request ${next.question.text}`} at ${this.timeOf(next) / 1e6} s`
        : "the recording has no more requests like it";
    return this.refuse(`asks ${describe(device)} ${text}, but ${recorded}`, next === undefined);
  }

  private give(answer: Answer, mayWait: boolean): Uint8Array | Promise<Uint8Array> {
    const { answeredUs, wasPromised, question } = answer;
    const result = () => {
      if (answer.status !== Status.Ok) throw new TickworkError(answer.status);
      return answer.bytes;
    };
    answer.isUsed = true;
    this.deliver();
    const isPrompt =
      !wasPromised && (question.kind === "output" || (answeredUs ?? 0) <= this.clock.nowUs());
    if (isPrompt || !mayWait) return result();
    // One that was never answered runs into the core's own deadline.
    return this.clock
      .sleep((answeredUs ?? this.clock.nowUs() + 4 * REACH_US) - this.clock.nowUs())
      .then(result);
  }
}
