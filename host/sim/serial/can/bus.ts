import type { CanFrame } from "../../../board/board.js";
import type { Alarm } from "../../../time/alarm.js";
import type { Clock } from "../../../time/clock.js";
import { noOthers, oneOf, whole } from "../../checks.js";
import { remember } from "../../history.js";
import { scheduleFaults, type TimedFault } from "../faults.js";
import { bitsOf, rankOf } from "./frame.js";
import { SimulatedCanNode, type SimulatedCanNodeOptions } from "./node.js";

const FAULTS = ["corrupt", "short", "repair"] as const;
/** The faults that can be injected into a `SimulatedCanBus`. */
export type CanBusFault = (typeof FAULTS)[number];

/** Options for a `SimulatedCanBus`. */
export interface SimulatedCanBusOptions {
  /** The default is 500 000. A node at another rate gets nothing but errors. */
  bitRate?: number;
  faults?: readonly TimedFault<CanBusFault>[];
}

interface Attempt {
  sender: SimulatedCanNode;
  frame: CanFrame;
  endUs: number;
}

/** The wires of a CAN bus, which carry one frame at a time: the most urgent of those waiting. */
export class SimulatedCanBus {
  readonly bitRate: number;
  /** The latest frames that were acknowledged, oldest first, each with the time of its end. */
  readonly frames: (CanFrame & { timeUs: number })[] = [];
  private readonly nodes: SimulatedCanNode[] = [];
  private readonly alarm: Alarm;
  private attempt: Attempt | undefined;
  private framesToCorrupt = 0;
  private isShorted = false;

  constructor(
    private readonly clock: Clock,
    { bitRate = 500_000, faults = [], ...others }: SimulatedCanBusOptions = {},
  ) {
    noOthers(others);
    this.bitRate = whole("bitRate", bitRate, 1, 1_000_000);
    this.alarm = clock.alarm(() => this.advance());
    scheduleFaults(clock, faults, FAULTS, (kind) => this.inject(kind));
  }

  /** Adds a controller: one for a board's `can`, or one that stands for another device. */
  node(options: SimulatedCanNodeOptions = {}): SimulatedCanNode {
    // Not at once, so that frames offered in the same instant compete.
    const offer = () => this.attempt ?? this.alarm.set(this.clock.nowUs());
    const node = new SimulatedCanNode(this.clock, this.bitRate, offer, options);
    this.nodes.push(node);
    return node;
  }

  /** `corrupt` destroys the next frame, which is sent again. `short` destroys all, until `repair`. */
  inject(fault: CanBusFault): void {
    if (oneOf("fault", fault, FAULTS) === "corrupt") this.framesToCorrupt++;
    else this.isShorted = fault === "short";
  }

  private advance(): void {
    const fromUs = this.attempt?.endUs ?? this.clock.nowUs();
    if (this.attempt) this.conclude(this.attempt);
    this.attempt = undefined;
    for (const sender of this.nodes) {
      const frame = sender.nextFrame;
      if (frame && (!this.attempt || rankOf(frame) < rankOf(this.attempt.frame)))
        this.attempt = { sender, frame, endUs: fromUs + (bitsOf(frame) * 1e6) / this.bitRate };
    }
    if (this.attempt) this.alarm.set(this.attempt.endUs);
  }

  private conclude({ sender, frame, endUs }: Attempt): void {
    // It has left the bus in mid-frame.
    if (sender.nextFrame !== frame) return;
    const others = this.nodes.filter((node) => node !== sender && node.isOnBus);
    const isCorrupt = this.framesToCorrupt > 0;
    if (isCorrupt) this.framesToCorrupt--;
    const isDestroyed = isCorrupt || this.isShorted || !sender.isInStep;
    for (const node of others) if (isDestroyed || !node.isInStep) node.noteError();
    if (isDestroyed) return sender.failed("error");
    const hearers = others.filter((node) => node.isInStep);
    if (hearers.every((node) => node.isListenOnly)) return sender.failed("silence");
    const timeUs = Math.ceil(endUs);
    remember(this.frames, { ...frame, timeUs });
    sender.succeeded();
    for (const node of hearers) node.hear(frame, timeUs);
  }
}
