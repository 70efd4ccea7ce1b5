import { flag, noOthers } from "../../checks.js";
import type { SimulatedPin } from "../../parts/pin.js";
import type { Signal } from "./transmitter.js";
import type { SimulatedUart } from "./uart.js";

/** Options for a `SimulatedSerialLine`. */
export interface SimulatedSerialLineOptions {
  /** Whether each end hears what it sends itself. The default is false. */
  echo?: boolean;
}

interface Station {
  uart: SimulatedUart;
  direction: SimulatedPin | undefined;
  isSending: boolean;
  /** Of the character that it is sending: whether any of it was driven, and any of it spoilt. */
  wasDriven: boolean;
  isGarbled: boolean;
}

const isDriving = ({ direction, isSending }: Station) => direction?.read() ?? isSending;

/** A half-duplex line, such as RS-485, that any number of ends share. */
export class SimulatedSerialLine {
  /**
   * How many characters met another driver, or had their own for only part of the time. Each gives
   * a framing error.
   */
  garbledCharacters = 0;
  private readonly stations: Station[] = [];
  private readonly echo: boolean;

  constructor({ echo = false, ...others }: SimulatedSerialLineOptions = {}) {
    noOthers(others);
    this.echo = flag("echo", echo);
  }

  /** Returns `uart`, which drives the line while `direction` is high or, with none, while it sends. */
  attach(uart: SimulatedUart, direction?: SimulatedPin): SimulatedUart {
    const station = { uart, direction, isSending: false, wasDriven: false, isGarbled: false };
    this.stations.push(station);
    direction?.watch(() => this.inspect());
    uart.medium = {
      began: () => {
        Object.assign(station, { isSending: true, wasDriven: false, isGarbled: false });
        this.inspect();
      },
      ended: (signal, timeUs) => this.deliver(station, signal, timeUs),
    };
    return uart;
  }

  private inspect(): void {
    const drivers = this.stations.filter(isDriving);
    for (const station of this.stations.filter(({ isSending }) => isSending)) {
      station.wasDriven ||= isDriving(station);
      station.isGarbled ||= drivers.length > 1 || !isDriving(station);
    }
  }

  private deliver(sender: Station, signal: Signal, timeUs: number): void {
    const { wasDriven, isGarbled } = sender;
    sender.isSending = false;
    if (!wasDriven) return;
    if (isGarbled) this.garbledCharacters++;
    // Without echo, a transceiver's receiver is off while its driver is on.
    const hearers = this.stations.filter(
      (station) => this.echo || (station !== sender && !isDriving(station)),
    );
    for (const { uart } of hearers) uart.hear(signal, sender.uart, timeUs, isGarbled);
  }
}
