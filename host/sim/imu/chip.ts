import { hex } from "../../checks.js";
import type { Element } from "./element.js";
import { Sensor } from "./sensor.js";
import type { ImuViolationKind } from "./violations.js";

/** The facts about a kind of chip that the shared code needs. */
export interface ChipModel {
  name: string;
  /** With the address pin low, and high. */
  addresses: readonly [number, number];
  identity: number;
  spi?: { modes: readonly number[]; fastestHz: number; dummyBytes: number };
  /** How long it does not answer after power-on, and after its reset command. */
  powerOnUs: number;
  resetUs: number;
  /** In g and in degrees a second, for each √Hz. */
  noiseDensity: { accelerometer: number; gyroscope: number };
  writable: ReadonlySet<number>;
  /** The outputs and the FIFO's port. */
  sampleRegisters: ReadonlySet<number>;
  create(context: ChipContext): Chip;
}

export interface ChipContext {
  model: ChipModel;
  element: Element;
  bus: "i2c" | "spi";
  identity: number;
  hasFactoryCodes: boolean;
  isEarlyRevision: boolean;
  /** The oscillator's rate over its nominal rate. */
  speed: number;
  startUs: number;
  /** Whether the host asked for this start with the reset command. */
  wasCommanded: boolean;
  refuse(kind: ImuViolationKind, message: string): void;
}

/** Longer than any sensor's start-up. */
const START_UP_MARGIN_US = 100_000;

/**
 * One life of a chip, from a reset to the next. A reset makes a new one, so initial values are
 * reset values. `nowUs` is on the host's clock; `ownUs` and ticks are on the chip's oscillator.
 */
export abstract class Chip {
  nowUs: number;
  /** Takes effect when the transaction ends. */
  wantsReset = false;
  isStalled = false;
  /** The host has turned off the interface that it is using. */
  isCutOff = false;
  /** Answers go out on the data input, where a four-wire host does not see them. */
  isThreeWire = false;

  /** Room for eight banks of 128. */
  protected readonly registers = new Uint8Array(1024);
  protected readonly accelerometer: Sensor;
  protected readonly gyroscope: Sensor;
  private pulseEndUs = Infinity;
  private needsReview = false;

  constructor(protected readonly context: ChipContext) {
    const { element, model, startUs } = context;
    this.nowUs = startUs;
    this.accelerometer = new Sensor("accelerometer", element, model.noiseDensity.accelerometer);
    this.gyroscope = new Sensor("gyroscope", element, model.noiseDensity.gyroscope);
  }

  // What each chip supplies.

  abstract read(register: number): number;
  abstract get isInterrupting(): boolean;
  abstract get isActiveHigh(): boolean;
  /** Called once the register has passed `accepts`. It is for the chip to store the value. */
  protected abstract write(register: number, value: number): void;
  /** Publishes the readings that are fresh. */
  protected abstract sample(tickUs: number): void;
  /** How many ticks are sure not to raise the interrupt: `Infinity` if none can. */
  protected abstract quietTicks(): number;
  /** The longest that the FIFO takes to fill and to show all signs of overflow. 0 if it is off. */
  protected abstract fifoSpanUs(): number;

  // What a chip may change.

  /** The first register of an SPI transaction, from its first byte. */
  spiRegister(command: number): number {
    return command & 0x7f;
  }

  /** Where a burst goes next. */
  following(register: number): number {
    return (register + 1) & 0x7f;
  }

  /** Why a burst would be stuck on one register, if it would. */
  get burstObstacle(): string | undefined {
    return undefined;
  }

  /** The data of a transaction begins. False makes the chip ignore it. `spiHz` is 0 if unknown. */
  begin(_isWrite: boolean, _spiHz: number): boolean {
    return true;
  }

  /** A transaction that had data ends. */
  end(): void {}

  protected accepts(register: number): boolean {
    if (this.context.model.writable.has(register)) return true;
    this.refuse("readOnly", `register ${hex(register)} is read-only or reserved`);
    return false;
  }

  /** Refuses settings that do not fit together. It waits for a tick, as they take several writes. */
  protected review(): void {}

  // What is the same for all.

  get nextEventUs(): number {
    return Math.min(this.pulseEndUs, this.clockUs(this.tickAfter(0)));
  }

  /** The interrupt line is sure not to change before this. */
  get nextEdgeUs(): number {
    const quietTicks = this.quietTicks();
    if (quietTicks === Infinity) return this.pulseEndUs;
    return Math.min(this.pulseEndUs, this.clockUs(this.tickAfter(quietTicks)));
  }

  /** Of a long time with no access, only this much at each end leaves a mark on the chip. */
  get memoryUs(): number {
    const fifoSpanUs = this.fifoSpanUs();
    const spanUs = fifoSpanUs === 0 ? 0 : fifoSpanUs + START_UP_MARGIN_US;
    return (spanUs + 2 * this.slowestPeriodUs) / this.context.speed;
  }

  receive(register: number, value: number): void {
    if (this.wantsReset || !this.accepts(register)) return;
    this.write(register, value);
    this.needsReview = true;
  }

  /** Moves to `nextEventUs`. */
  step(): void {
    this.nowUs = this.nextEventUs;
    if (this.nowUs === this.pulseEndUs) {
      this.pulseEndUs = Infinity;
      return;
    }
    if (this.needsReview) this.review();
    this.needsReview = false;
    const tickUs = this.tickAfter(0);
    this.accelerometer.tick(tickUs, this.nowUs);
    this.gyroscope.tick(tickUs, this.nowUs);
    this.sample(tickUs);
  }

  skipTo(clockUs: number): void {
    if (this.isStalled) return;
    const untilUs = (clockUs - this.context.startUs) * this.context.speed;
    this.accelerometer.skipTo(untilUs);
    this.gyroscope.skipTo(untilUs);
  }

  protected get ownUs(): number {
    return (this.nowUs - this.context.startUs) * this.context.speed;
  }

  protected get temperatureC(): number {
    return this.context.element.temperatureC(this.nowUs);
  }

  /** Of the sensors that are on, or 0. */
  protected get slowestPeriodUs(): number {
    const { accelerometer, gyroscope } = this;
    return Math.max(
      accelerometer.isOn ? accelerometer.periodUs : 0,
      gyroscope.isOn ? gyroscope.periodUs : 0,
    );
  }

  protected get isPulsing(): boolean {
    return this.pulseEndUs !== Infinity;
  }

  protected pulse(durationUs: number): void {
    this.pulseEndUs = this.nowUs + durationUs;
  }

  protected get(register: number): number {
    return this.registers[register] as number;
  }

  protected setBits(register: number, mask: number): void {
    this.registers[register] = this.get(register) | mask;
  }

  /** Returns what the register held. */
  protected clearBits(register: number, mask: number): number {
    const value = this.get(register);
    this.registers[register] = value & ~mask;
    return value;
  }

  protected refuse(kind: ImuViolationKind, message: string): void {
    this.context.refuse(kind, message);
  }

  private tickAfter(ticks: number): number {
    if (this.isStalled) return Infinity;
    const { accelerometer, gyroscope } = this;
    return Math.min(
      accelerometer.isOn ? accelerometer.nextUs + ticks * accelerometer.periodUs : Infinity,
      gyroscope.isOn ? gyroscope.nextUs + ticks * gyroscope.periodUs : Infinity,
    );
  }

  private clockUs(ownUs: number): number {
    return this.context.startUs + Math.ceil(ownUs / this.context.speed);
  }
}
