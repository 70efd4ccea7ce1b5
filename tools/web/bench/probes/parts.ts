// The state of each part that the firmware has used, in the form in which the page shows it.

import type { CanFrame, PwmSettings } from "../../../../host/browser/index.js";
import type { Part } from "../../messages.js";

const MOST_LINES = 40;
const LONGEST_LINE = 96;
const MOST_BYTES_SHOWN = 24;
/** Serial bytes that come after a longer pause begin a new line. */
const LONGEST_PAUSE_US = 100_000;

export type Direction = "→" | "←";

/** What a converter's counts stand for. A recording may begin after the firmware has asked. */
export interface Scale {
  resolutionBits?: number;
  referenceVolts?: number;
}

const hexOf = (number: number, digits = 2) => number.toString(16).padStart(digits, "0");

export function hexBytes(bytes: Uint8Array): string {
  const shown = Array.from(bytes.subarray(0, MOST_BYTES_SHOWN), (byte) => hexOf(byte)).join(" ");
  return bytes.length > MOST_BYTES_SHOWN ? `${shown} … (${bytes.length} bytes)` : shown;
}

function escaped(byte: number): string {
  if (byte === 0x0a || byte === 0x0d) return byte === 0x0a ? "\\n" : "\\r";
  return byte >= 0x20 && byte < 0x7f ? String.fromCharCode(byte) : `\\x${hexOf(byte)}`;
}

function measure(count: number, { resolutionBits, referenceVolts }: Scale) {
  if (resolutionBits === undefined || referenceVolts === undefined)
    return { text: `${count} counts`, share: null, volts: 0 };
  const share = count / 2 ** resolutionBits;
  const volts = share * referenceVolts;
  return { text: `${volts.toFixed(2)} V`, share, volts };
}

export class Parts {
  private readonly parts = new Map<string, Part>();
  /** The serial ports whose last line can take more bytes. */
  private readonly openLines = new Map<string, { direction: Direction; timeUs: number }>();
  private hasChanged = true;

  /** `buttons` are the names of the pins that the user can press. */
  constructor(
    private readonly nowUs: () => number,
    private readonly buttons: ReadonlySet<string>,
  ) {}

  hasPin(name: string): boolean {
    return this.parts.has(`pin ${name}`);
  }

  pin(name: string, isHigh: boolean): void {
    this.set({ kind: "pin", key: `pin ${name}`, name, isHigh, isButton: this.buttons.has(name) });
  }

  adc(name: string, channel: number, count: number, scale: Scale): void {
    const { text, volts } = measure(count, scale);
    const { referenceVolts = null } = scale;
    const key = `adc ${name} ${channel}`;
    this.set({ kind: "adc", key, name, channel, text, volts, referenceVolts });
  }

  dac(name: string, channel: number, count: number, scale: Scale): void {
    const { text, share } = measure(count, scale);
    const key = `dac ${name} ${channel}`;
    this.set({ kind: "level", key, name: `${name} ${channel}`, text, share });
  }

  pwm(name: string, { frequencyHz, duty, isInverted, isEnabled }: PwmSettings): void {
    const pulses = `${(duty * 100).toFixed(1)} % at ${Number(frequencyHz.toPrecision(4))} Hz`;
    const text = isEnabled ? pulses + (isInverted ? ", inverted" : "") : "off";
    this.set({ kind: "level", key: `pwm ${name}`, name, text, share: isEnabled ? duty : 0 });
  }

  serial(name: string, direction: Direction, bytes: Uint8Array): void {
    const lines = this.linesOf("UART", name);
    const timeUs = this.nowUs();
    const open = this.openLines.get(name);
    let isOpen = open?.direction === direction && timeUs - open.timeUs < LONGEST_PAUSE_US;
    for (const byte of bytes) {
      if (!isOpen) this.traffic("UART", name, `${direction} `);
      const line = (lines[lines.length - 1] += escaped(byte));
      isOpen = byte !== 0x0a && line.length < LONGEST_LINE;
    }
    if (isOpen) this.openLines.set(name, { direction, timeUs });
    else this.openLines.delete(name);
  }

  can(name: string, direction: Direction, { id, isExtended, isRemote, data }: CanFrame): void {
    const content = isRemote ? "remote" : hexBytes(data);
    const heading = `${direction} 0x${hexOf(id, isExtended ? 8 : 3)} [${data.length}]`;
    this.traffic("CAN", name, `${heading} ${content}`);
  }

  traffic(bus: string, name: string, text: string): void {
    const lines = this.linesOf(bus, name);
    if (lines.push(`${(this.nowUs() / 1e6).toFixed(3)} ${text}`) > MOST_LINES) lines.shift();
  }

  /** Null if none has changed since the last call. */
  take(): Part[] | null {
    if (!this.hasChanged) return null;
    this.hasChanged = false;
    return [...this.parts.values()];
  }

  private linesOf(bus: string, name: string): string[] {
    const key = `${bus} ${name}`;
    const known = this.parts.get(key);
    const lines = known?.kind === "traffic" ? known.lines : [];
    this.set({ kind: "traffic", key, name: key, lines });
    return lines;
  }

  private set(part: Part): void {
    this.parts.set(part.key, part);
    this.hasChanged = true;
  }
}
