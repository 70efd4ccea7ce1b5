import type { SpiDevice } from "../../board/board.js";
import type { Clock } from "../../time/clock.js";
import { remember } from "../history.js";
import { whole } from "../checks.js";
import { promptly } from "./prompt.js";
import type { BusViolation } from "./violations.js";
import type { SimulatedWire, WirePin } from "./wire.js";

/** On wires a byte goes out while another comes in, which `transfer` alone cannot express. */
export interface DuplexSpiDevice extends SpiDevice {
  /** What it will answer to the next byte. It is asked once, after that byte has begun. */
  peek(): number;
}

/** The four wires of an SPI bus. */
export interface SpiWires {
  sck: SimulatedWire;
  mosi: SimulatedWire;
  miso: SimulatedWire;
  /** Active low. Give it a pull-up. */
  chipSelect: SimulatedWire;
}

/** Options for an `SpiOnWires`. */
export interface SpiOnWiresOptions {
  /** The device's mode. The default is 0. */
  mode?: number;
  highestFrequencyHz?: number;
  /** For a device without `peek`: how many bytes of a selection it only hears. The default is 1. */
  commandBytes?: number;
}

const NO_BYTES = new Uint8Array(0);

/**
 * Puts a device on wires, for a bit-banged controller. One without `peek` is half duplex: after its
 * command it is given a 0 for each byte that the controller reads.
 */
export class SpiOnWires {
  /** Each wrong idle level, clock that was too fast, and partial byte. */
  readonly violations: BusViolation[] = [];
  private readonly mode: number;
  private readonly shortestHalfPeriodUs: number;
  private readonly commandBytes: number;
  private readonly output: WirePin;
  private isSelected = false;
  private lastEdgeUs = -Infinity;
  private byteCount = 0;
  private bitCount = 0;
  private incoming = 0;
  private outgoing: number | undefined;
  /** The bit of `outgoing` that belongs on the wire, or 0 if the wire is up to date. */
  private dueMask = 0;

  constructor(
    private readonly clock: Clock,
    private readonly device: SpiDevice & Partial<DuplexSpiDevice>,
    private readonly wires: SpiWires,
    { mode = 0, highestFrequencyHz, commandBytes = 1 }: SpiOnWiresOptions = {},
  ) {
    this.mode = whole("mode", mode, 0, 3);
    this.shortestHalfPeriodUs =
      highestFrequencyHz === undefined
        ? 0
        : 500_000 / whole("highestFrequencyHz", highestFrequencyHz, 1);
    this.commandBytes = whole("commandBytes", commandBytes);
    this.output = wires.miso.pin();
    wires.miso.beforeRead(() => this.show());
    wires.chipSelect.pin().watch((high) => (high ? this.release() : this.select()));
    wires.sck.pin().watch((high, timeUs) => this.isSelected && this.onClock(high, timeUs));
  }

  private select(): void {
    this.isSelected = true;
    this.lastEdgeUs = -Infinity;
    this.byteCount = this.bitCount = 0;
    this.outgoing = undefined;
    this.dueMask = 0x80;
    if (this.wires.sck.high !== this.mode >= 2)
      this.refuse(`the clock idles at the wrong level for mode ${this.mode}`);
    promptly(this.device.transfer(NO_BYTES, true));
  }

  private release(): void {
    if (!this.isSelected) return;
    this.isSelected = false;
    this.dueMask = 0;
    this.output.configure({ mode: "input", pull: "none", startHigh: false });
    if (this.bitCount > 0) this.refuse(`released ${this.bitCount} bits into a byte`);
    promptly(this.device.transfer(NO_BYTES, false));
  }

  private onClock(high: boolean, timeUs: number): void {
    if (timeUs - this.lastEdgeUs < this.shortestHalfPeriodUs) this.refuse("the clock is too fast");
    this.lastEdgeUs = timeUs;
    const samples = high === (this.mode === 0 || this.mode === 3);
    if (!samples) {
      this.dueMask = 0x80 >> this.bitCount;
      return;
    }
    this.incoming = ((this.incoming << 1) | Number(this.wires.mosi.high)) & 0xff;
    if (++this.bitCount === 8) this.endByte();
  }

  private endByte(): void {
    const wasGivenZero = this.outgoing !== undefined && this.device.peek === undefined;
    this.outgoing = undefined;
    this.bitCount = this.dueMask = 0;
    this.byteCount++;
    if (!wasGivenZero) this.exchange(this.incoming);
    else if (this.incoming !== 0) this.refuse("a device without peek() cannot be full duplex");
  }

  /** Waits for the controller to look, so that a FIFO loses no byte that was never clocked. */
  private show(): void {
    if (this.dueMask === 0) return;
    if (this.device.peek === undefined && this.byteCount < this.commandBytes) return;
    this.outgoing ??= this.device.peek?.() ?? this.exchange(0);
    const startHigh = (this.outgoing & this.dueMask) !== 0;
    this.dueMask = 0;
    this.output.configure({ mode: "output", pull: "none", startHigh });
  }

  private exchange(byte: number): number {
    return promptly(this.device.transfer(Uint8Array.of(byte), true))[0] ?? 0xff;
  }

  private refuse(message: string): void {
    remember(this.violations, { timeUs: this.clock.nowUs(), message });
  }
}
