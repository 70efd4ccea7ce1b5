import type { I2cBus } from "../../board/board.js";
import { TickworkError } from "../../errors.js";
import { Status } from "../../generated/base.js";
import type { Clock } from "../../time/clock.js";
import { remember } from "../history.js";
import { oneOf, whole } from "../checks.js";
import { promptly } from "./prompt.js";
import type { BusViolation } from "./violations.js";
import { openDrainOn, type SimulatedWire, type WirePin } from "./wire.js";

const FAULTS = ["dataNak", "holdClock", "holdData", "repair"] as const;
/** The faults that can be injected into an `I2cOnWires`. */
export type I2cWireFault = (typeof FAULTS)[number];

/** The two wires of an I2C bus. Give both a pull-up. */
export interface I2cWires {
  scl: SimulatedWire;
  sda: SimulatedWire;
}

/** Options for an `I2cOnWires`. */
export interface I2cOnWiresOptions {
  /** How long the clock is held low after each byte that is acknowledged. The default is 0. */
  stretchUs?: number;
  /**
   * Wires do not say how long a read will be, so a device is asked for one byte at a time. For one
   * that starts afresh at each read, this gives the length instead.
   */
  readLength?: (address: number) => number;
}

enum Phase {
  Idle,
  Address,
  Write,
  Read,
}

const NO_BYTES = new Uint8Array(0);
/** A byte and its acknowledgement. */
const FRAME_BITS = 9;

/**
 * Puts a bus's devices on wires, for a bit-banged controller. A write is announced by a probe, and
 * reaches its device whole, at STOP or with the read that follows it.
 */
export class I2cOnWires {
  /** Each START or STOP inside a byte. */
  readonly violations: BusViolation[] = [];
  private readonly scl: WirePin;
  private readonly sda: WirePin;
  private readonly stretchUs: number;
  private phase = Phase.Idle;
  private bitCount = 0;
  /** The latest bits on the data line. */
  private bits = 0;
  private address = 0;
  private written: number[] = [];
  private unread: number[] = [];
  private outgoing = 0;
  private refusesData = false;
  private holdsClock = false;
  private heldDataPulses = 0;

  constructor(
    private readonly clock: Clock,
    private readonly bus: I2cBus,
    wires: I2cWires,
    private readonly options: I2cOnWiresOptions = {},
  ) {
    this.stretchUs = whole("stretchUs", options.stretchUs ?? 0);
    this.scl = openDrainOn(wires.scl);
    this.sda = openDrainOn(wires.sda);
    this.scl.watch((high) => (high ? this.onRise() : this.onFall()));
    this.sda.watch((high) => this.scl.read() && this.onCondition(high));
  }

  /**
   * `"dataNak"` refuses the next byte written. `"holdClock"` lasts until `"repair"`. `"holdData"`
   * lasts for eight pulses, as when a controller was reset in the middle of a read.
   */
  inject(kind: I2cWireFault): void {
    oneOf("an I2C wire's fault", kind, FAULTS);
    this.refusesData = kind === "dataNak";
    this.holdsClock = kind === "holdClock";
    this.heldDataPulses = kind === "holdData" ? 8 : 0;
    this.scl.write(!this.holdsClock);
    if (kind !== "holdData" && kind !== "repair") return;
    this.phase = Phase.Idle;
    this.written = [];
    this.sda.write(kind === "repair");
  }

  private onCondition(isStop: boolean): void {
    if (this.heldDataPulses > 0) return;
    // The pulse under which the condition came is no bit.
    if (this.phase !== Phase.Idle && this.bitCount > 1)
      this.refuse(`${isStop ? "STOP" : "START"} in the middle of a byte`);
    this.phase = isStop ? Phase.Idle : Phase.Address;
    this.bitCount = 0;
    if (isStop) this.deliverWrite();
  }

  private onRise(): void {
    this.bits = ((this.bits << 1) | Number(this.sda.read())) & 0xff;
    this.bitCount++;
  }

  private onFall(): void {
    if (this.heldDataPulses > 0 && --this.heldDataPulses === 0) this.sda.write(true);
    if (this.phase === Phase.Idle) return;
    if (this.bitCount === FRAME_BITS) this.endFrame();
    if (this.bitCount === 8) this.sda.write(!this.acknowledges(this.bits));
    else this.sda.write(this.phase !== Phase.Read || (this.outgoing & (0x80 >> this.bitCount)) > 0);
  }

  private acknowledges(byte: number): boolean {
    if (this.phase === Phase.Read) return false;
    if (this.phase === Phase.Address) return this.takeAddress(byte >> 1, (byte & 1) === 1);
    const isRefused = this.refusesData;
    this.refusesData = false;
    if (!isRefused) this.written.push(byte);
    return !isRefused;
  }

  private takeAddress(address: number, isRead: boolean): boolean {
    if (!isRead || address !== this.address) this.deliverWrite();
    this.address = address;
    const answer = this.ask(isRead ? (this.options.readLength?.(address) ?? 1) : 0);
    if (answer instanceof TickworkError) {
      this.phase = Phase.Idle;
      return false;
    }
    this.unread = [...answer];
    this.phase = isRead ? Phase.Read : Phase.Write;
    return true;
  }

  private endFrame(): void {
    this.bitCount = 0;
    if ((this.bits & 1) === 1) {
      this.phase = Phase.Idle;
      return;
    }
    if (this.phase === Phase.Read) this.outgoing = this.unread.shift() ?? this.readOneMore();
    if (this.stretchUs === 0) return;
    this.scl.write(false);
    this.clock.at(this.clock.nowUs() + this.stretchUs, () => this.scl.write(!this.holdsClock));
  }

  private readOneMore(): number {
    const answer = this.ask(1);
    return answer instanceof TickworkError ? 0xff : (answer[0] ?? 0xff);
  }

  private deliverWrite(): void {
    if (this.written.length === 0) return;
    const answer = this.ask(0);
    if (answer instanceof TickworkError)
      this.refuse(`a write was refused after it had been acknowledged: ${answer.message}`);
  }

  /** One transaction, with whatever has been written. */
  private ask(readLength: number): Uint8Array | TickworkError {
    const write = this.written.length > 0 ? Uint8Array.from(this.written.splice(0)) : NO_BYTES;
    try {
      return promptly(this.bus.transfer(this.address, write, readLength));
    } catch (error) {
      if (!(error instanceof TickworkError)) throw error;
      if (error.status === Status.BusTimeout) this.inject("holdClock");
      return error;
    }
  }

  private refuse(message: string): void {
    remember(this.violations, { timeUs: this.clock.nowUs(), message });
  }
}
