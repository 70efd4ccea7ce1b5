import type { CanBus, CanFrame, CanSettings, Unsubscribe } from "../../../board/board.js";
import { TickworkError } from "../../../errors.js";
import { Status } from "../../../generated/base.js";
import type { Clock } from "../../../time/clock.js";
import { flag, list, noOthers, oneOf, whole } from "../../checks.js";
import { remember } from "../../history.js";
import { scheduleFaults, type TimedFault } from "../faults.js";
import { awaitOutcome, type Outcome } from "../waiting.js";
import { type CanFrameOptions, checkId, frameOf } from "./frame.js";

const FAULTS = ["busOff", "overrun", "unplug", "replug"] as const;
/** The faults that can be injected into a `SimulatedCanNode`. */
export type CanNodeFault = (typeof FAULTS)[number];

/** CAN's fault confinement: what a failure adds to the sender's count, and the count's two limits. */
const ERROR_WEIGHT = 8;
const PASSIVE_COUNT = 128;
const BUS_OFF_COUNT = 256;

/** Options for `SimulatedCanBus.node`. */
export interface SimulatedCanNodeOptions {
  /** Until it is configured. The default is that of the bus. */
  bitRate?: number;
  isListenOnly?: boolean;
  /** It answers each frame that has such an id, remote or not, with `frame`. */
  replies?: readonly { id: number; isExtended?: boolean; frame: CanFrameOptions }[];
  faults?: readonly TimedFault<CanNodeFault>[];
}

/** A controller on a `SimulatedCanBus`, which makes it. It is on the bus from the start. */
export class SimulatedCanNode implements CanBus {
  /** The latest frames that it has received, oldest first. */
  readonly received: CanFrame[] = [];
  /** @internal */
  isListenOnly = false;
  private bitRate = 0;
  private errorCount = 0;
  private trouble: Status.BusFault | Status.Overrun | undefined;
  private framesToMiss = 0;
  private isPlugged = true;
  private readonly outbox: { frame: CanFrame; outcome?: Outcome }[] = [];
  private listeners: readonly { onFrame: (frame: CanFrame, timeUs: number) => void }[] = [];

  /** @internal */
  constructor(
    private readonly clock: Clock,
    private readonly busBitRate: number,
    private readonly offer: () => void,
    options: SimulatedCanNodeOptions,
  ) {
    const {
      bitRate = busBitRate,
      isListenOnly = false,
      replies = [],
      faults = [],
      ...others
    } = options;
    noOthers(others);
    this.configure({ bitRate, isListenOnly });
    list("replies", replies).forEach((reply, index) => {
      const { id, isExtended = false, frame, ...others } = reply ?? {};
      const key = `replies[${index}].`;
      noOthers(others, key);
      checkId(key, id, isExtended);
      const answer = frameOf(frame, `${key}frame`);
      this.listen(
        (heard) => heard.id === id && heard.isExtended === isExtended && this.post(answer),
      );
    });
    scheduleFaults(clock, faults, FAULTS, (kind) => this.inject(kind));
  }

  get state(): "active" | "passive" | "busOff" {
    if (this.errorCount >= BUS_OFF_COUNT) return "busOff";
    return this.errorCount >= PASSIVE_COUNT ? "passive" : "active";
  }

  /** @internal */
  get isOnBus(): boolean {
    return this.isPlugged && this.state !== "busOff";
  }

  /** @internal */
  get isInStep(): boolean {
    return this.bitRate === this.busBitRate;
  }

  /** @internal */
  get nextFrame(): CanFrame | undefined {
    return this.outbox[0]?.frame;
  }

  configure({ bitRate, isListenOnly }: CanSettings): void {
    if (!this.isPlugged) throw new TickworkError(Status.Disconnected);
    this.bitRate = whole("bitRate", bitRate, 1, 1_000_000);
    this.isListenOnly = flag("isListenOnly", isListenOnly);
    this.errorCount = 0;
    this.trouble = undefined;
    this.empty(Status.Aborted);
  }

  /** Resolves once another node has acknowledged the frame. */
  send(frame: CanFrameOptions): Promise<void> {
    const checked = frameOf(frame);
    return awaitOutcome(this.clock, (outcome) => this.post(checked, outcome));
  }

  /** Queues a frame to go whenever the clock runs. `onEnd` is given the error, if it fails. */
  post(frame: CanFrameOptions, onEnd?: (error?: Error) => void): void {
    const checked = frameOf(frame);
    const refusal = this.absence() ?? (this.isListenOnly ? Status.Unsupported : undefined);
    if (refusal !== undefined) return onEnd?.(new TickworkError(refusal));
    this.outbox.push({ frame: checked, outcome: onEnd });
    this.offer();
  }

  check(): void {
    const status = this.absence() ?? this.trouble;
    this.trouble = undefined;
    if (status !== undefined) throw new TickworkError(status);
  }

  listen(onFrame: (frame: CanFrame, timeUs: number) => void): Unsubscribe {
    const listener = { onFrame };
    this.listeners = [...this.listeners, listener];
    return () => void (this.listeners = this.listeners.filter((other) => other !== listener));
  }

  /** `overrun` costs the next frame that it receives. */
  inject(fault: CanNodeFault): void {
    if (oneOf("fault", fault, FAULTS) === "overrun") this.framesToMiss++;
    else if (fault === "busOff") this.errorCount = BUS_OFF_COUNT;
    else this.isPlugged = fault === "replug";
    const absence = this.absence();
    if (absence !== undefined) this.empty(absence);
  }

  /** @internal */
  hear(frame: CanFrame, timeUs: number): void {
    if (this.framesToMiss > 0) {
      this.framesToMiss--;
      this.trouble ??= Status.Overrun;
      return;
    }
    remember(this.received, frame);
    for (const { onFrame } of this.listeners)
      onFrame({ ...frame, data: frame.data.slice() }, timeUs);
  }

  /** @internal */
  noteError(): void {
    this.trouble = Status.BusFault;
  }

  /** @internal */
  succeeded(): void {
    this.errorCount = Math.max(this.errorCount - 1, 0);
    this.outbox.shift()?.outcome?.();
  }

  /** @internal Silence alone never leads to bus-off. Hardware would go on trying; this gives up. */
  failed(cause: "error" | "silence"): void {
    this.noteError();
    if (cause === "silence" && this.state === "passive")
      return this.outbox.shift()?.outcome?.(new TickworkError(Status.NoAcknowledge));
    this.errorCount += ERROR_WEIGHT;
    if (this.state === "busOff") this.empty(Status.BusOff);
  }

  private absence(): Status | undefined {
    if (!this.isPlugged) return Status.Disconnected;
    return this.state === "busOff" ? Status.BusOff : undefined;
  }

  private empty(status: Status): void {
    for (const { outcome } of this.outbox.splice(0)) outcome?.(new TickworkError(status));
  }
}
