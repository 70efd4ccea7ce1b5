import type { PinPull } from "../../board/board.js";
import type { Alarm } from "../../time/alarm.js";
import type { Clock } from "../../time/clock.js";
import { Random } from "../random.js";
import { oneOf, whole } from "../checks.js";
import { SimulatedWire, type WirePin } from "./wire.js";

const FAULTS = ["glitch", "stuckLow", "stuckHigh", "repair"] as const;
/** The faults that can be injected into a `SimulatedButton`. */
export type ButtonFault = (typeof FAULTS)[number];

const GLITCH_US = 50;

/** One scripted press of a `SimulatedButton`. */
export interface ButtonPress {
  /** Counted from when the pin is first read or watched. */
  afterUs: number;
  durationUs: number;
}

/** The wiring, bounce and scripted presses of a `SimulatedButton`. */
export interface SimulatedButtonOptions {
  /** Whether it switches to ground, as by default, or to the supply. */
  activeLow?: boolean;
  /** The board's resistor. The default opposes the switch; with `"none"`, firmware has to pull. */
  pull?: PinPull;
  /** How often the contact springs back at each press and release. The default is 3. */
  bounces?: number;
  /** The bounces end within this time. The default is 5 ms. */
  bounceUs?: number;
  seed?: number;
  presses?: ButtonPress[];
}

/** A push button whose contact bounces. */
export class SimulatedButton {
  readonly wire: SimulatedWire;
  /** For the board. */
  readonly pin: WirePin;
  private readonly contact: WirePin;
  private readonly activeLow: boolean;
  private readonly bounces: number;
  private readonly longestGapUs: number;
  private readonly random: Random;
  private readonly alarm: Alarm;
  private presses: ButtonPress[];
  private isPressed = false;
  private flipsLeft = 0;

  constructor(
    private readonly clock: Clock,
    options: SimulatedButtonOptions = {},
  ) {
    const { activeLow = true, bounces = 3, bounceUs = 5000, seed = 1, presses = [] } = options;
    this.activeLow = oneOf("activeLow", activeLow, [true, false]);
    this.bounces = whole("bounces", bounces);
    whole("bounceUs", bounceUs, 2 * bounces);
    this.longestGapUs = Math.floor(bounceUs / (2 * bounces));
    this.random = new Random(whole("seed", seed));
    this.presses = presses.map(({ afterUs, durationUs }, index) => ({
      afterUs: whole(`presses[${index}].afterUs`, afterUs),
      durationUs: whole(`presses[${index}].durationUs`, durationUs, 1),
    }));
    this.alarm = clock.alarm(() => this.flip());
    this.wire = new SimulatedWire(clock, { pull: options.pull ?? (activeLow ? "up" : "down") });
    this.contact = this.wire.pin();
    const pin = this.wire.pin();
    this.pin = {
      ...pin,
      read: () => (this.schedulePresses(), pin.read()),
      watch: (onEdge) => (this.schedulePresses(), pin.watch(onEdge)),
    };
  }

  press(): void {
    this.move(true);
  }

  release(): void {
    this.move(false);
  }

  /** A `"glitch"` flips the contact for 50 µs. The other faults are the wire's. */
  inject(kind: ButtonFault): void {
    oneOf("a button's fault", kind, FAULTS);
    if (kind !== "glitch") return this.wire.inject(kind);
    this.setContact(!this.isPressed);
    this.flipsLeft = 1;
    this.alarm.set(this.clock.nowUs() + GLITCH_US);
  }

  private schedulePresses(): void {
    const nowUs = this.clock.nowUs();
    for (const { afterUs, durationUs } of this.presses) {
      this.clock.at(nowUs + afterUs, () => this.press());
      this.clock.at(nowUs + afterUs + durationUs, () => this.release());
    }
    this.presses = [];
  }

  private move(isPressed: boolean): void {
    if (isPressed === this.isPressed) return;
    this.isPressed = isPressed;
    this.flipsLeft = 2 * this.bounces + 1;
    this.flip();
  }

  private flip(): void {
    this.flipsLeft--;
    const gapUs = this.flipsLeft > 0 ? 1 + this.random.below(this.longestGapUs) : Infinity;
    this.alarm.set(this.clock.nowUs() + gapUs);
    this.setContact(this.isPressed === (this.flipsLeft % 2 === 0));
  }

  private setContact(isClosed: boolean): void {
    const mode = isClosed ? "output" : "input";
    this.contact.configure({ mode, pull: "none", startHigh: !this.activeLow });
  }
}
