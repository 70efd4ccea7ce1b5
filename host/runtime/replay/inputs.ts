// Takes from a replay all that the world gave the firmware, by device and by time.

import type { CanFrame, UartError } from "../../board/board.js";
import { Status } from "../../generated/base.js";
import { DeviceKind, INTERRUPTS_WAITING, REQUEST_PENDING } from "../../generated/ports.js";
import type { Onlooker, Player } from "./player.js";
import { type Question, QUESTIONS } from "./questions.js";

export interface Answer {
  question: Question;
  askedUs: number;
  /** Absent if the answer never came. */
  answeredUs?: number;
  status: Status;
  bytes: Uint8Array;
  /** Whether the device answered with a promise. */
  wasPromised: boolean;
  isUsed?: boolean;
}

/** What a device did of its own accord. */
export type Arrival = { device: RecordedDevice; dueUs: number; timeUs: number } & (
  | {
      level: boolean;
      /** The request that came last before it, and may have caused it. */ after?: Answer;
    }
  | { bytes: Uint8Array }
  | { error: UartError }
  | { frame: CanFrame }
);

export interface RecordedDevice {
  kind: DeviceKind;
  name: string;
  channels: Map<string, Answer[]>;
  /** What imports that need no waiting gave, such as an ADC's resolution. */
  facts: Map<string, { result: number; written: Uint8Array[] }>;
  isWatched: boolean;
}

const UART_ERRORS = {
  overrunBytes: "overrun",
  framingErrors: "framing",
  parityErrors: "parity",
  breaks: "break",
} as const;

/** The arguments after the handle that tell one fact from another. */
export const factKey = (name: string, values: number[]): string =>
  `${name} ${name === "atlas_waypoint" ? values[1] : ""}`;

export class RecordedInputs implements Onlooker {
  readonly devices: RecordedDevice[] = [];
  readonly settings: Record<string, number | string> = {};
  /** The names of each kind's devices, as far as the firmware has listed them. */
  readonly listed = new Map<DeviceKind, string[]>();
  readonly arrivals: Arrival[] = [];
  /** Null is the end of the input. */
  readonly typed: { timeUs: number; bytes: Uint8Array | null }[] = [];
  isVirtual = true;
  /** When start-up had ended. */
  startUs: number | undefined;
  hasHostTasks = false;
  wasExplored = false;
  private readonly bySource = new Map<number, RecordedDevice>();
  private readonly pending = new Map<number, Answer>();
  private readonly errorCounts = new Map<string, number>();
  private lastAnswer: Answer | undefined;
  private written: Uint8Array[] = [];

  constructor(private readonly player: Player) {}

  exportCalled(name: string, [first = 0, second = 0, third = 0]: number[]): void {
    const { timeUs } = this.player;
    if (name === "tickwork_configure") this.isVirtual = first !== 0;
    if (name === "tickwork_tick") this.startUs ??= timeUs;
    if (name === "tickwork_host_call") this.hasHostTasks = true;
    if (name === "tickwork_explore") this.wasExplored = true;
    const answer = name === "tickwork_complete" ? this.pending.get(first) : undefined;
    if (answer) answer.answeredUs = timeUs;
    const device = name === "tickwork_interrupt" ? this.bySource.get(first) : undefined;
    if (device?.kind === DeviceKind.Pin)
      this.add({
        device,
        dueUs: timeUs,
        timeUs: third,
        level: second !== 0,
        after: this.lastAnswer,
      });
    this.written = [];
  }

  memoryWritten(address: number, count: number): void {
    this.written.push(this.copy(address, count));
  }

  importReturned(name: string, values: number[], result: number): void {
    const { core, timeUs } = this.player;
    const [first = 0, second = 0, third = 0, fourth = 0] = values;
    const { written } = this;
    this.written = [];
    const text = new TextDecoder("utf-16le").decode(written[0]);
    const ask = QUESTIONS[name];
    if (ask)
      return this.asked(ask(core, ...values.slice(2)), first, second, result & ~INTERRUPTS_WAITING);
    switch (name) {
      case "request_finish":
        return this.answered(this.pending.get(first), result);
      case "open":
        if (result >= 0)
          this.devices[result] ??= {
            kind: first,
            name: core.text(second),
            channels: new Map(),
            facts: new Map(),
            isWatched: false,
          };
        return;
      case "watch":
        return this.watched(this.devices[first], second, result);
      case "setting_number":
        // A setting that was not given returned the default, which the other firmware may change.
        if (!Object.is(result, second)) this.settings[core.text(first)] ??= result;
        return;
      case "setting_text":
        if (result === 0 || (result > 0 && third >= result)) this.settings[core.text(first)] = text;
        return;
      case "device_name":
        if (result > 0 && fourth >= result)
          this.listed.set(first, Object.assign(this.listed.get(first) ?? [], { [second]: text }));
        return;
      case "console_read":
        if (result !== 0)
          this.typed.push({ timeUs, bytes: result < 0 ? null : this.copy(first, result) });
        return;
      case "uart_read":
        return this.received(first, this.copy(second, result), fourth, written.length > 0);
      case "can_read":
        if (result > 0) this.receivedFrame(first, second);
        return;
      default:
        if (/^(adc|dac|counter|atlas)_/.test(name))
          this.devices[first]?.facts.set(factKey(name, values), { result, written });
    }
  }

  private copy(address: number, count: number): Uint8Array {
    return this.player.core.bytes.slice(address, address + count);
  }

  private watched(device: RecordedDevice | undefined, source: number, status: Status): void {
    if (device === undefined || status !== Status.Ok) return;
    device.isWatched = true;
    this.bySource.set(source, device);
  }

  private asked(question: Question, task: number, handle: number, status: number): void {
    const channels = this.devices[handle]?.channels;
    const wasPromised = status === REQUEST_PENDING;
    const answer = {
      question,
      askedUs: this.player.timeUs,
      status: Status.Ok,
      bytes: new Uint8Array(0),
      wasPromised,
    };
    (
      channels?.get(question.channel) ?? channels?.set(question.channel, []).get(question.channel)
    )?.push(answer);
    if (question.kind !== "reading") this.lastAnswer = answer;
    if (wasPromised) this.pending.set(task, answer);
    else this.answered(answer, status);
  }

  private answered(answer: Answer | undefined, status: number): void {
    if (answer === undefined || status === REQUEST_PENDING) return;
    const { address = 0, count = 0 } = answer.question.reply ?? {};
    answer.answeredUs ??= this.player.timeUs;
    answer.status = status;
    answer.bytes = this.copy(address, count);
  }

  /** Bytes are known only once they have been read, which can be long after they came. */
  private add(arrival: Arrival): void {
    this.arrivals.splice(
      this.arrivals.findLastIndex(({ dueUs }) => dueUs <= arrival.dueUs) + 1,
      0,
      arrival,
    );
  }

  private received(handle: number, bytes: Uint8Array, receipt: number, hasReceipt: boolean): void {
    const { core } = this.player;
    const [device, layout] = [this.devices[handle], core.layouts.uartReceipt];
    if (device === undefined || !hasReceipt) return;
    const timeUs =
      bytes.length > 0
        ? core.view.getFloat64(receipt + layout.arrivalUs, true)
        : this.player.timeUs;
    for (const [field, error] of Object.entries(UART_ERRORS)) {
      const [key, count] = [
        `${handle} ${field}`,
        core.uint32(receipt + layout[field as keyof typeof UART_ERRORS]),
      ];
      for (let known = this.errorCounts.get(key) ?? 0; known < count; known++)
        this.add({ device, dueUs: timeUs, timeUs, error });
      this.errorCounts.set(key, count);
    }
    if (bytes.length > 0) this.add({ device, dueUs: timeUs, timeUs, bytes });
  }

  private receivedFrame(handle: number, receipt: number): void {
    const { core } = this.player;
    const [device, layout] = [this.devices[handle], core.layouts.canReceipt];
    const timeUs = core.view.getFloat64(receipt + layout.timeUs, true);
    const frame = {
      id: core.uint32(receipt + layout.id),
      isExtended: core.bytes[receipt + layout.isExtended] !== 0,
      isRemote: core.bytes[receipt + layout.isRemote] !== 0,
      data: this.copy(receipt + layout.data, Math.min(core.uint32(receipt + layout.length), 9)),
    };
    if (device) this.add({ device, dueUs: timeUs, timeUs, frame });
  }
}
