// One open port of `serialport`, beneath its stream, which would gather writes into one.

import { isMainThread } from "node:worker_threads";
import { failure } from "../../checks.js";
import { messageOf } from "../../errors.js";
import { Status } from "../../generated/base.js";
import { type DeviceKind, wrongKind } from "../system/device-file.js";
import { HAS_LIBUV, loadLibc } from "../system/libc.js";
import { loadPackage } from "../system/packages.js";
import { hasTermios } from "./termios.js";
import { LibcPort } from "./libc-port.js";

export const SERIAL: DeviceKind = {
  noun: "a serial port",
  example: "/dev/ttyUSB0",
  names: /^(tty(USB|ACM|AMA)\d+|serial\d+|cu\..+)$/,
  isLinuxOnly: false,
  howToEnable:
    "plug the adapter in; on a Raspberry Pi, enable the port, without a login shell, in `sudo raspi-config`",
  subsystem: "tty",
  usualGroup: "dialout",
};

export interface Port {
  isOpen: boolean;
  fd: number;
  /** Windows has none. */
  poller?: { once(event: "readable", callback: (error: Error | null) => void): void };
  /** For a descriptor that Deno's `fs` would refuse, since it did not open it. */
  readNow?(buffer: Uint8Array): number;
  writeNow?(bytes: Uint8Array): number;
  drain(): Promise<void>;
  update(options: { baudRate: number }): Promise<void>;
  getBaudRate(): Promise<{ baudRate: number }>;
  /** Reads and sets the modem lines. */
  get(): Promise<unknown>;
  set(lines: { brk: boolean; dtr: boolean; rts: boolean; lowLatency?: boolean }): Promise<void>;
  /** Throws away what the kernel holds, in both directions. */
  flush(): Promise<void>;
  close(): Promise<void>;
}

/** How bytes move where there is no poller. */
export interface WindowsPort extends Port {
  read(buffer: Buffer, offset: number, length: number): Promise<{ bytesRead: number }>;
  write(buffer: Buffer): Promise<void>;
}

interface SerialPackage {
  SerialPort: { binding: { open(options: { path: string; baudRate: number }): Promise<Port> } };
}

function openHere(path: string, baudRate: number): Port | Promise<Port> {
  if (isMainThread && HAS_LIBUV) {
    const { SerialPort } = loadPackage("serialport", SERIAL.noun) as SerialPackage;
    return SerialPort.binding.open({ path, baudRate });
  }
  if (hasTermios)
    return new LibcPort(loadLibc("a serial port in a worker or under Deno"), path, baudRate);
  const reason = "only Linux can serve a serial port from a worker or Deno; use Node's main thread";
  throw failure(Status.Unsupported, `open ${path}`, reason);
}

export async function openPort(path: string, baudRate: number): Promise<Port> {
  try {
    return await openHere(path, baudRate);
  } catch (error) {
    // The package keeps only the text of the system's error.
    const text = messageOf(error);
    if (/Inappropriate ioctl|Not a tty|ENOTTY/.test(text)) throw wrongKind(path, SERIAL, error);
    if (/File not found/.test(text))
      throw failure(Status.NotFound, `open ${path}`, "plug the adapter in", error);
    if (!/Cannot lock port|resource busy|Access denied|EAGAIN|EBUSY/i.test(text)) throw error;
    const reason = `it is in use. Stop the program that has it, which \`fuser -v ${path}\` names`;
    throw failure(Status.Busy, `open ${path}`, reason, error);
  }
}
