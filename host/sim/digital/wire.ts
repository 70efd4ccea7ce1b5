import type { Pin, PinPull, PinSettings, Unsubscribe } from "../../board/board.js";
import { TickworkError } from "../../errors.js";
import { Status } from "../../generated/base.js";
import type { Clock } from "../../time/clock.js";
import { remember } from "../history.js";
import { type Edge, SimulatedPin } from "../parts/pin.js";
import { oneOf } from "../checks.js";

const FAULTS = ["stuckLow", "stuckHigh", "repair"] as const;
/** The faults that can be injected into a `SimulatedWire`. */
export type WireFault = (typeof FAULTS)[number];

/** Options for a `SimulatedWire`. */
export interface SimulatedWireOptions {
  /** A resistor on the wire itself, which outweighs those of the pins. The default is none. */
  pull?: PinPull;
}

/** Until it is configured, it is an input that its first write turns into an output. */
export interface WirePin extends Pin {
  configure(settings: PinSettings): void;
  read(): boolean;
  write(high: boolean): void;
  watch(onEdge: (high: boolean, timeUs: number) => void): Unsubscribe;
}

interface Driver {
  mode: PinSettings["mode"] | undefined;
  pull: PinPull;
  high: boolean;
}

/** A wire that joins any number of pins. While nothing drives or pulls it, it keeps its level. */
export class SimulatedWire {
  /** The latest times at which one pin began to drive it high against another. Low wins. */
  readonly contentionsUs: number[] = [];
  private readonly line: SimulatedPin;
  private readonly pull: PinPull;
  private readonly drivers: Driver[] = [];
  private readonly beforeReads: (() => void)[] = [];
  private stuckHigh: boolean | undefined;
  private isContended = false;

  constructor(
    private readonly clock: Clock,
    { pull = "none" }: SimulatedWireOptions = {},
  ) {
    this.pull = oneOf("pull", pull, ["none", "up", "down"]);
    this.line = new SimulatedPin(clock, pull === "up");
  }

  get high(): boolean {
    return this.line.read();
  }

  /** The latest edges, oldest first. */
  get edges(): Edge[] {
    return this.line.edges;
  }

  get edgeCount(): number {
    return this.line.edgeCount;
  }

  /** Joins one more pin to the wire. */
  pin(): WirePin {
    const driver: Driver = { mode: undefined, pull: "none", high: false };
    this.drivers.push(driver);
    return {
      configure: ({ mode, pull, startHigh }) => {
        Object.assign(driver, { mode, pull, high: startHigh });
        this.settle();
      },
      read: () => {
        for (const beforeRead of this.beforeReads) beforeRead();
        return this.high;
      },
      write: (high) => {
        if (driver.mode === "input")
          throw new TickworkError(Status.Unsupported, "an input cannot be written");
        driver.mode ??= "output";
        driver.high = high;
        this.settle();
      },
      watch: (onEdge) => this.line.watch(onEdge),
    };
  }

  /** Shorts the wire to ground or to the supply, until `"repair"`. */
  inject(kind: WireFault): void {
    oneOf("a wire's fault", kind, FAULTS);
    this.stuckHigh = kind === "repair" ? undefined : kind === "stuckHigh";
    this.settle();
  }

  /** @internal Lets a device put off choosing its level until a pin looks. */
  beforeRead(callback: () => void): void {
    this.beforeReads.push(callback);
  }

  private settle(): void {
    let [isDrivenLow, isDrivenHigh, pullsUp] = [false, false, 0];
    for (const { mode, pull, high } of this.drivers) {
      isDrivenLow ||= !high && (mode === "output" || mode === "openDrain");
      isDrivenHigh ||= high && mode === "output";
      pullsUp += pull === "up" ? 1 : pull === "down" ? -1 : 0;
    }
    const isContended = isDrivenLow && isDrivenHigh;
    if (isContended && !this.isContended) remember(this.contentionsUs, this.clock.nowUs());
    this.isContended = isContended;
    if (this.pull !== "none") pullsUp = this.pull === "up" ? 1 : -1;
    const resting = pullsUp === 0 ? this.high : pullsUp > 0;
    this.line.write(this.stuckHigh ?? (!isDrivenLow && (isDrivenHigh || resting)));
  }
}

/** A pin of the wire that starts as an open drain, and has let go. */
export function openDrainOn(wire: SimulatedWire): WirePin {
  const pin = wire.pin();
  pin.configure({ mode: "openDrain", pull: "none", startHigh: true });
  return pin;
}
