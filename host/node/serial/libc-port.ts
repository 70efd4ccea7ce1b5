// A serial port on Linux without `serialport`. That package watches every port from libuv's main
// loop, which a worker must not touch and Deno lacks. Numbers are from asm-generic/termbits.h.

import { constants } from "node:fs";
import { integers, type Libc } from "../system/libc.js";
import type { Port } from "./port.js";

const [TCGETS2, TCSETS2, TCSBRK, TCFLSH] = [0x802c_542a, 0x402c_542b, 0x5409, 0x540b];
const [TIOCMGET, TIOCSBRK, TIOCCBRK] = [0x5415, 0x5427, 0x5428];
const TERMIOS = { control: 8, leastBytes: 23, inputRate: 36, outputRate: 40, sizeBytes: 44 };
const [CS8, CREAD, HUPCL, CLOCAL] = [0x30, 0x80, 0x400, 0x800];
const [RATE_BITS, ANY_RATE] = [0x100f_100f, 0x1000];
const [LOCK_EX, LOCK_NB, BOTH_QUEUES, O_CLOEXEC] = [2, 4, 2, 0x8_0000];

/** Runs a call now, and gives its outcome as the package would. */
const promised = <Result>(call: () => Result) => new Promise<Result>((resolve) => resolve(call()));

export class LibcPort implements Port {
  isOpen = true;
  readonly fd: number;
  private stopPolling: (() => void) | undefined;

  readonly poller: Port["poller"] = {
    once: (_event, callback) => {
      this.stopPolling = this.libc.whenReadable(this.fd, (hasFailed) => {
        this.stopPolling?.();
        this.stopPolling = undefined;
        callback(hasFailed ? new Error("the port has failed") : null);
      });
    },
  };

  constructor(
    private readonly libc: Libc,
    path: string,
    baudRate: number,
  ) {
    const flags = constants.O_RDWR | constants.O_NOCTTY | constants.O_NONBLOCK | O_CLOEXEC;
    this.fd = libc.call("open", Buffer.from(`${path}\0`), flags, 0);
    try {
      libc.call("flock", this.fd, LOCK_EX | LOCK_NB);
      const raw = Buffer.alloc(TERMIOS.sizeBytes);
      raw.writeUInt32LE(CS8 | CREAD | HUPCL | CLOCAL, TERMIOS.control);
      raw[TERMIOS.leastBytes] = 1;
      this.setRate(raw, baudRate);
    } catch (error) {
      libc.call("close", this.fd);
      throw error;
    }
  }

  readNow(buffer: Uint8Array): number {
    return this.libc.call("read", this.fd, buffer, buffer.length);
  }

  writeNow(bytes: Uint8Array): number {
    return this.libc.call("write", this.fd, bytes, bytes.length);
  }

  async drain(): Promise<void> {
    // With an argument that is not 0, this sends no break.
    await this.libc.ioctlOffThread(this.fd, TCSBRK, integers(1));
  }

  update({ baudRate }: { baudRate: number }): Promise<void> {
    return promised(() => this.setRate(this.settings(), baudRate));
  }

  getBaudRate(): Promise<{ baudRate: number }> {
    return promised(() => ({ baudRate: this.settings().readUInt32LE(TERMIOS.outputRate) }));
  }

  get(): Promise<unknown> {
    return promised(() => this.libc.ioctl(this.fd, TIOCMGET, integers(0)));
  }

  async set({ brk }: { brk: boolean }): Promise<void> {
    await this.libc.ioctlOffThread(this.fd, brk ? TIOCSBRK : TIOCCBRK, integers(0));
  }

  flush(): Promise<void> {
    return promised(() => void this.libc.call("ioctlWithValue", this.fd, TCFLSH, BOTH_QUEUES));
  }

  close(): Promise<void> {
    this.isOpen = false;
    this.stopPolling?.();
    return promised(() => void this.libc.call("close", this.fd));
  }

  private settings(): Buffer {
    const termios = Buffer.alloc(TERMIOS.sizeBytes);
    this.libc.ioctl(this.fd, TCGETS2, termios);
    return termios;
  }

  private setRate(termios: Buffer, baudRate: number): void {
    const control = termios.readInt32LE(TERMIOS.control);
    termios.writeInt32LE((control & ~RATE_BITS) | ANY_RATE, TERMIOS.control);
    termios.writeUInt32LE(baudRate, TERMIOS.inputRate);
    termios.writeUInt32LE(baudRate, TERMIOS.outputRate);
    this.libc.ioctl(this.fd, TCSETS2, termios);
    this.libc.call("ioctlWithValue", this.fd, TCFLSH, BOTH_QUEUES);
  }
}
