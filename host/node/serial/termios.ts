// Linux's terminal settings. `serialport` can change them only by opening the port again, which
// drops DTR and so resets many boards; and it never looks whether the driver has taken them.

import { type Libc, loadLibc } from "../system/libc.js";
import type { Settings } from "../../board/uart-settings.js";

/** Those that have the kernel's generic numbers, as below. */
const PROCESSORS = ["arm", "arm64", "ia32", "riscv64", "x64"];
const [TCGETS, TCSETS, TCSETSF] = [0x5401, 0x5402, 0x5404];
const [TIOCGSERIAL, TIOCSSERIAL] = [0x541e, 0x541f];
const [SERIAL_WORDS, SERIAL_FLAGS_WORD, ASYNC_LOW_LATENCY] = [18, 4, 1 << 13];
const TERMIOS_WORDS = 9;
const [INPUT_WORD, CONTROL_WORD] = [0, 2];
const [IGNPAR, PARMRK, INPCK, IXON, IXOFF] = [0x4, 0x8, 0x10, 0x400, 0x1000];
const [CSIZE, CSTOPB, PARENB, PARODD] = [0x30, 0x40, 0x100, 0x200];
const [CMSPAR, CRTSCTS] = [0x4000_0000, 0x8000_0000];

export const hasTermios = process.platform === "linux" && PROCESSORS.includes(process.arch);

/** Throws, with the cure, where there are none to be had. */
export function loadTermios(): Libc {
  if (!hasTermios) throw new Error("only Linux offers more than 8N1 with no flow control");
  return loadLibc("anything but 8N1 with no flow control");
}

/** The part of the two words of flags that the settings decide. */
function flagsOf({ dataBits, parity, stopBits, flowControl }: Settings): [number, number] {
  const control =
    ((dataBits - 5) << 4) |
    (parity === "none" ? 0 : parity === "odd" ? PARENB | PARODD : PARENB) |
    (stopBits === 2 ? CSTOPB : 0) |
    (flowControl === "rtsCts" ? CRTSCTS : 0);
  return [flowControl === "xonXoff" ? IXON | IXOFF : 0, control];
}

export class Termios {
  /** What the line had before, for the next program. */
  private inputFlags: number | undefined;
  private serialFlags: number | undefined;

  constructor(
    private readonly libc: Libc,
    private readonly descriptor: number,
  ) {}

  /** Has errors marked in the input, and throws away what came before. See marks.ts. */
  markErrors(): void {
    const words = this.read();
    this.inputFlags = words[INPUT_WORD];
    words[INPUT_WORD] = ((words[INPUT_WORD] as number) & ~IGNPAR) | PARMRK | INPCK;
    this.call(TCSETSF, words);
  }

  get hasLowLatency(): boolean {
    return this.serialFlags !== undefined;
  }

  /** An FTDI adapter otherwise holds bytes for 16 ms. This needs no root, and a pty refuses it. */
  askForLowLatency(): void {
    try {
      this.serialFlags = this.changeSerialFlags((flags) => flags | ASYNC_LOW_LATENCY);
    } catch {
      this.serialFlags = undefined;
    }
  }

  /** The kernel keeps a line's settings, and a later program would see each 0xff doubled. */
  restore(): void {
    const { inputFlags, serialFlags } = this;
    try {
      const words = this.read();
      words[INPUT_WORD] = inputFlags ?? (words[INPUT_WORD] as number);
      this.call(TCSETS, words);
      if (serialFlags !== undefined) this.changeSerialFlags(() => serialFlags);
    } catch {
      // It has been unplugged, and its settings went with it.
    }
  }

  /** Sets all but the baud rate. A driver drops what it lacks without a word, so this reads it back. */
  apply(settings: Settings): boolean {
    const [input, control] = flagsOf(settings);
    const fields = [
      [INPUT_WORD, IXON | IXOFF, input],
      [CONTROL_WORD, CSIZE | CSTOPB | PARENB | PARODD | CMSPAR | CRTSCTS, control],
    ] as const;
    const words = this.read();
    for (const [index, mask, flags] of fields)
      words[index] = ((words[index] as number) & ~mask) | flags;
    this.call(TCSETS, words);
    const taken = this.read();
    return fields.every(([index, mask, flags]) => ((taken[index] as number) & mask) === flags);
  }

  /** Returns those that it had. */
  private changeSerialFlags(change: (flags: number) => number): number {
    const words = this.call(TIOCGSERIAL, new Int32Array(SERIAL_WORDS));
    const before = words[SERIAL_FLAGS_WORD] as number;
    words[SERIAL_FLAGS_WORD] = change(before);
    this.call(TIOCSSERIAL, words);
    return before;
  }

  private read(): Int32Array {
    return this.call(TCGETS, new Int32Array(TERMIOS_WORDS));
  }

  private call(request: number, words: Int32Array): Int32Array {
    this.libc.ioctl(this.descriptor, request, new Uint8Array(words.buffer));
    return words;
  }
}
