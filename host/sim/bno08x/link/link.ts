import type { Bno08xWiring } from "../../../imu/wiring.js";
import type { Alarm } from "../../../time/alarm.js";
import type { Clock } from "../../../time/clock.js";
import type { Random } from "../../random.js";
import type { Cargo } from "../shtp.js";
import type { Refuse } from "../violations.js";
import { Sender } from "./sender.js";

/** What lies behind a link: a hub, an RVC stream or a capture. */
export interface Endpoint {
  /** When a cargo is, or was, ready to go. `Infinity` if none is in sight. */
  nextCargoUs(): number;
  /** Closes the cargo that is ready, for an edge at `edgeUs`. It is the link's until it is sent. */
  takeCargo(edgeUs: number): Cargo;
  cargoSent(cargo: Cargo): void;
  /** One write by the host, header first and unchecked. It is valid only during the call. */
  receive(transfer: Uint8Array): void;
}

/** What a strict link holds the host to. */
export interface Rules {
  refuse: Refuse;
  uartByteGapUs: number;
  watchdogUs: number;
  onWatchdog: () => void;
  /** The host has lowered a mode pin while the device boots. */
  onModePinLow: () => void;
}

export interface LinkOptions {
  clock: Clock;
  endpoint: Endpoint;
  address: number;
  /** Null for a link that puts up with anything. */
  rules: Rules | null;
}

/**
 * Carries cargos between an endpoint and the host. The host may answer an edge or a byte before the
 * call that reports it returns, so a link brings its own state up to date first.
 */
export abstract class Link {
  connected = true;
  protected readonly clock: Clock;
  protected readonly endpoint: Endpoint;
  protected readonly rules: Rules | null;
  protected readonly sender: Sender;
  /** When booting ends. `Infinity` while the device is stopped. */
  protected awakeUs = Infinity;
  /** The earliest time for the next transfer. */
  protected freeUs = Infinity;
  private readonly alarm: Alarm;
  private alarmUs = Infinity;
  private failuresLeft = 0;

  constructor({ clock, endpoint, rules }: LinkOptions) {
    this.clock = clock;
    this.endpoint = endpoint;
    this.rules = rules;
    this.sender = new Sender(endpoint);
    this.alarm = clock.alarm(() => {
      const dueUs = this.alarmUs;
      this.alarmUs = Infinity;
      this.serve(dueUs);
    });
  }

  abstract wiring(): Bno08xWiring;

  start(awakeUs: number): void {
    this.awakeUs = this.freeUs = awakeUs;
    this.replan();
  }

  stop(): void {
    this.awakeUs = this.freeUs = Infinity;
    this.sender.reset();
    this.setAlarm(Infinity);
  }

  /** Whether the pins that are sampled at reset choose this interface. */
  checkModePins(): boolean {
    return true;
  }

  /** Serves at once whatever is due by `timeUs`, which saves an alarm for each sample. */
  offer(timeUs: number): void {
    const dueUs = this.nextDueUs();
    if (dueUs > timeUs) return this.setAlarm(dueUs);
    this.setAlarm(Infinity);
    this.serve(dueUs);
  }

  replan(): void {
    this.setAlarm(this.nextDueUs());
  }

  flipBit(random: Random): void {
    this.sender.flipBit(random);
  }

  failTransactions(count: number): void {
    this.failuresLeft = count;
  }

  /** When the link next has something to do of its own accord. */
  protected abstract nextDueUs(): number;

  /** Does it. `dueUs` is in the past where an alarm rang late. */
  protected abstract serve(dueUs: number): void;

  /** Uses up one injected failure, if any is left. */
  protected failsNow(): boolean {
    if (this.failuresLeft === 0) return false;
    this.failuresLeft--;
    return true;
  }

  protected deliver(transfer: Uint8Array): void {
    // A write can release old reports, whose edge must not come before it.
    this.freeUs = Math.max(this.freeUs, this.clock.nowUs());
    this.endpoint.receive(transfer);
    this.replan();
  }

  private setAlarm(timeUs: number): void {
    if (timeUs === this.alarmUs) return;
    this.alarmUs = timeUs;
    this.alarm.set(timeUs);
  }
}
