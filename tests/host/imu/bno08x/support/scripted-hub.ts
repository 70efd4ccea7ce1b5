import { type Bno08xWiring, VirtualClock } from "../../../../../host/index.js";
import { SimulatedPin } from "../../../../../host/sim/index.js";
import { CONTROL_NOTICE, EXECUTABLE_NOTICE, hex, toHex } from "./bytes.js";
import { observe } from "./rig.js";

const BOOT_US = 100_000;
const TURNAROUND_US = 100;

/** A device on SPI that sends exactly the transfers that it is given, and keeps what is written. */
export class ScriptedHub {
  /** Each transfer from the host, header first. */
  readonly written: string[] = [];
  /** The length of each transfer. */
  readonly clockedBytes: number[] = [];
  /** What to send in answer to a write. */
  answer: (written: string) => (string | Uint8Array)[] = () => [];
  /** What to send after a reset. */
  boot = [CONTROL_NOTICE, EXECUTABLE_NOTICE];
  readonly wiring: Bno08xWiring;
  private readonly interrupt: SimulatedPin;
  private readonly wake: SimulatedPin;
  private readonly waiting: Uint8Array[] = [];
  private outgoing: Uint8Array | undefined;
  private incoming: number[] = [];

  constructor(readonly clock = new VirtualClock()) {
    const reset = new SimulatedPin(clock, true);
    this.interrupt = new SimulatedPin(clock, true);
    this.wake = new SimulatedPin(clock, true);
    this.wake.watch((high) => high || this.signalSoon());
    reset.watch((high) => high && this.restart());
    const spi = { transfer: this.transfer.bind(this) };
    this.wiring = { spi, interrupt: this.interrupt, wake: this.wake, reset };
  }

  /** Returns the time of the first one's edge. */
  send(...transfers: (string | Uint8Array)[]): number {
    this.waiting.push(...transfers.map((each) => (typeof each === "string" ? hex(each) : each)));
    this.signalSoon();
    return this.clock.nowUs() + TURNAROUND_US;
  }

  private restart(): void {
    this.clock.at(this.clock.nowUs() + BOOT_US, () => this.send(...this.boot));
  }

  private signalSoon(): void {
    this.clock.at(this.clock.nowUs() + TURNAROUND_US, () => {
      if (this.waiting.length > 0 || !this.wake.read()) this.interrupt.write(false);
    });
  }

  private transfer(write: Uint8Array, keepSelected: boolean): Uint8Array {
    const outgoing = (this.outgoing ??= this.waiting.shift() ?? new Uint8Array(0));
    this.interrupt.write(true);
    const read = write.map((_, index) => outgoing[this.incoming.length + index] ?? 0);
    this.incoming.push(...write);
    if (keepSelected) return read;
    const written = toHex(this.incoming.slice(0, this.incoming[0]));
    this.clockedBytes.push(this.incoming.length);
    this.incoming = [];
    this.outgoing = undefined;
    if (written !== "") this.written.push(written);
    if (/^05 00 01 .. 01$/.test(written)) this.restart();
    this.send(...(written === "" ? [] : this.answer(written)));
    return read;
  }
}

export async function openScripted(hub = new ScriptedHub()) {
  return { hub, clock: hub.clock, ...(await observe(hub.wiring, { clock: hub.clock })) };
}
