import type { UartError, UartPort, UartSettings, Unsubscribe } from "../../../board/board.js";
import { TickworkError } from "../../../errors.js";
import { Status } from "../../../generated/base.js";
import type { Clock } from "../../../time/clock.js";
import { flag, oneOf } from "../../checks.js";
import { remember } from "../../history.js";
import { scheduleFaults, type TimedFault } from "../faults.js";
import { awaitOutcome } from "../waiting.js";
import { characterUs, type Format, formatOf, mismatch } from "./format.js";
import { type Signal, Transmitter } from "./transmitter.js";

const FAULTS = ["framing", "parity", "overrun", "break", "unplug", "replug"] as const;
/** The faults that can be injected into a `SimulatedUart`. */
export type UartFault = (typeof FAULTS)[number];

const [XON, XOFF] = [0x11, 0x13];

/** The settings hold until it is configured. The default is 115 200 baud, 8N1. */
export interface SimulatedUartOptions extends Partial<UartSettings> {
  /** Wires its output to its own input. */
  loopback?: boolean;
  faults?: readonly TimedFault<UartFault>[];
}

/** @internal What an end is wired to. */
export interface Medium {
  /** The end whose RTS is this one's CTS. */
  peer?: SimulatedUart;
  began?(): void;
  ended(signal: Signal, timeUs: number): void;
}

interface Listener {
  onData: (bytes: Uint8Array, timeUs: number) => void;
  onError?: (error: UartError) => void;
}

const unplugged = () => new TickworkError(Status.Disconnected, "the simulated UART is unplugged");
const bytesOf = (data: string | ArrayLike<number>) =>
  typeof data === "string" ? new TextEncoder().encode(data) : Uint8Array.from(data);

/** One end of a serial line, for firmware or for a test. Each character takes its time. */
export class SimulatedUart implements UartPort {
  /** The latest bytes and errors that it has received, oldest first. */
  readonly received: number[] = [];
  readonly errors: UartError[] = [];
  /** @internal */
  medium: Medium | undefined;
  private format: Format;
  private listeners: readonly Listener[] = [];
  private readonly transmitter: Transmitter;
  private readonly comingErrors: UartError[] = [];
  private isPlugged = true;
  private isHolding = false;
  private hasHeardXoff = false;

  constructor(
    private readonly clock: Clock,
    { loopback = false, faults = [], ...settings }: SimulatedUartOptions = {},
  ) {
    this.format = formatOf(settings);
    this.transmitter = new Transmitter(clock, {
      characterUs: () => characterUs(this.format),
      isClear: () => this.isClear(),
      began: () => this.medium?.began?.(),
      ended: (signal, timeUs) => this.medium?.ended(signal, timeUs),
    });
    if (flag("loopback", loopback)) this.connect(this);
    scheduleFaults(clock, faults, FAULTS, (kind) => this.inject(kind));
  }

  get settings(): Readonly<Required<UartSettings>> {
    return this.format;
  }

  /** Makes a crossed pair, with RTS and CTS crossed too, and returns `other`. */
  connect(other: SimulatedUart): SimulatedUart {
    const cable = (from: SimulatedUart, peer: SimulatedUart): Medium => ({
      peer,
      ended: (signal, timeUs) => peer.hear(signal, from, timeUs),
    });
    this.medium = cable(this, other);
    other.medium = cable(other, this);
    return other;
  }

  configure(settings: UartSettings): void {
    if (!this.isPlugged) throw unplugged();
    this.format = formatOf(settings);
    this.transmitter.resume();
    this.medium?.peer?.transmitter.resume();
  }

  write(bytes: Uint8Array): Promise<void> {
    return this.transmit(bytesOf(bytes));
  }

  sendBreak(durationUs: number): Promise<void> {
    return this.transmit([{ breakUs: durationUs }]);
  }

  /** For a far end: queues bytes, or text as UTF-8, to leave whenever the clock runs. */
  send(data: string | ArrayLike<number>): void {
    if (this.isPlugged) this.transmitter.add(bytesOf(data));
  }

  /** Asks the other end to stop or go on, by whichever flow control this end has. */
  holdInput(isHeld: boolean): void {
    if (isHeld === this.isHolding) return;
    this.isHolding = isHeld;
    if (this.format.flowControl === "xonXoff") this.transmitter.addUrgent(isHeld ? XOFF : XON);
    this.medium?.peer?.transmitter.resume();
  }

  listen(
    onData: (bytes: Uint8Array, timeUs: number) => void,
    onError?: (error: UartError) => void,
  ): Unsubscribe {
    const listener = { onData, onError };
    this.listeners = [...this.listeners, listener];
    return () => void (this.listeners = this.listeners.filter((other) => other !== listener));
  }

  /** `framing`, `parity` and `overrun` each cost the next character that it receives. */
  inject(fault: UartFault): void {
    oneOf("fault", fault, FAULTS);
    if (fault === "break") return this.report(fault);
    if (fault !== "unplug" && fault !== "replug") return void this.comingErrors.push(fault);
    this.isPlugged = fault === "replug";
    if (!this.isPlugged) this.transmitter.fail(unplugged());
  }

  /** @internal */
  hear(signal: Signal, sender: SimulatedUart, timeUs: number, isGarbled = false): void {
    if (!this.isPlugged || !sender.isPlugged) return;
    const { format } = this;
    if (typeof signal !== "number")
      return this.report(signal.breakUs > characterUs(format) ? "break" : "framing");
    const error = isGarbled
      ? "framing"
      : (mismatch(sender.format, format) ?? this.comingErrors.shift());
    if (error) return this.report(error);
    const byte = signal & ((1 << format.dataBits) - 1);
    if (format.flowControl === "xonXoff" && (byte === XON || byte === XOFF)) {
      this.hasHeardXoff = byte === XOFF;
      return this.transmitter.resume();
    }
    remember(this.received, byte);
    for (const { onData } of this.listeners) onData(Uint8Array.of(byte), timeUs);
  }

  private transmit(signals: ArrayLike<Signal>): Promise<void> {
    if (!this.isPlugged) return Promise.reject(unplugged());
    return awaitOutcome(this.clock, (outcome) => this.transmitter.add(signals, outcome));
  }

  private report(error: UartError): void {
    remember(this.errors, error);
    for (const { onError } of this.listeners) onError?.(error);
  }

  private isClear(): boolean {
    const { flowControl } = this.format;
    if (flowControl !== "rtsCts") return flowControl === "none" || !this.hasHeardXoff;
    const peer = this.medium?.peer;
    return !(peer?.isHolding && peer.format.flowControl === "rtsCts");
  }
}
