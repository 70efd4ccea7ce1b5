// A firmware's own watchdog lives in the process that it guards. These two live outside it.

import { closeSync, constants, openSync, writeSync } from "node:fs";
import { failure } from "../../checks.js";
import { Status } from "../../generated/base.js";
import { type DeviceKind, findDevice } from "./device-file.js";
import { fromKernel } from "./errors.js";
import { loadLibc } from "./libc.js";

/** Which watchdog to feed, and when. */
export interface SystemWatchdogOptions {
  /** Linux's watchdog, such as `/dev/watchdog`, which restarts the machine. The default is systemd's. */
  device?: string;
  /** Asked before each feeding, as in `() => firmware.isWatchdogFed`. */
  isHealthy: () => boolean;
}

/** What `feedSystemWatchdog` gives, to stop the feeding. */
export interface SystemWatchdog {
  /** Stops the feeding. With `disarm`, Linux's watchdog stops too, if its driver allows that. */
  close(options?: { disarm?: boolean }): void;
}

interface Feeder {
  periodMs: number;
  feed(): void;
  close(disarm: boolean): void;
}

const WATCHDOG: DeviceKind = {
  noun: "a watchdog",
  example: "/dev/watchdog",
  names: /^watchdog\d*$/,
  isLinuxOnly: true,
  howToEnable: "load its driver (on a Raspberry Pi, `dtparam=watchdog=on` in config.txt)",
  subsystem: "watchdog",
  usualGroup: "gpio",
};
/** No driver has a timeout of under a second. */
const LONGEST_PERIOD_MS = 250;
const [AF_UNIX, SOCK_DGRAM, SOCK_NONBLOCK, SOCK_CLOEXEC] = [1, 2, 0x800, 0x8_0000];

function linuxFeeder(device: string): Feeder {
  const { path } = findDevice(device, WATCHDOG);
  let descriptor: number;
  try {
    descriptor = openSync(path, constants.O_WRONLY);
  } catch (error) {
    const reason = "another program has it, such as systemd with RuntimeWatchdogSec";
    throw fromKernel(error, `open ${device}`, { EBUSY: [Status.Busy, reason] });
  }
  return {
    periodMs: LONGEST_PERIOD_MS,
    feed: () => writeSync(descriptor, "\0"),
    close(disarm) {
      if (disarm) writeSync(descriptor, "V");
      closeSync(descriptor);
    },
  };
}

/** Whether systemd has started this process in a unit that has `WatchdogSec`. */
export function hasSystemdWatchdog(): boolean {
  const { NOTIFY_SOCKET, WATCHDOG_USEC, WATCHDOG_PID = `${process.pid}` } = process.env;
  return Boolean(NOTIFY_SOCKET) && Number(WATCHDOG_USEC) > 0 && WATCHDOG_PID === `${process.pid}`;
}

function systemdFeeder(): Feeder {
  const action = "feed systemd's watchdog";
  if (!hasSystemdWatchdog())
    throw failure(
      Status.NotFound,
      action,
      "this process is not the main one of a unit with WatchdogSec",
    );
  const { NOTIFY_SOCKET = "", WATCHDOG_USEC } = process.env;
  // Node has no datagram sockets for paths. An "@" stands for the abstract namespace.
  const libc = loadLibc("systemd's watchdog");
  const path = Buffer.from(NOTIFY_SOCKET.replace(/^@/, "\0"));
  const address = Buffer.concat([Buffer.of(AF_UNIX, 0), path]);
  const socket = libc.call("socket", AF_UNIX, SOCK_DGRAM | SOCK_NONBLOCK | SOCK_CLOEXEC, 0);
  const send = (text: string) =>
    libc.call("sendto", socket, Buffer.from(text), text.length, 0, address, address.length);
  const close = () => void libc.call("close", socket);
  try {
    send("READY=1");
  } catch (error) {
    close();
    throw fromKernel(error, `${action} at ${NOTIFY_SOCKET}`);
  }
  const periodMs = Math.min(LONGEST_PERIOD_MS, Number(WATCHDOG_USEC) / 4000);
  return { periodMs, feed: () => send("WATCHDOG=1"), close };
}

/**
 * Feeds systemd's or Linux's watchdog for as long as `isHealthy` says so, and the event loop runs.
 */
export function feedSystemWatchdog({ device, isHealthy }: SystemWatchdogOptions): SystemWatchdog {
  const feeder = device === undefined ? systemdFeeder() : linuxFeeder(device);
  const timer = setInterval(() => {
    if (!isHealthy()) return;
    try {
      feeder.feed();
    } catch {
      // The next may succeed. If none does, the watchdog does what it is there for.
    }
  }, feeder.periodMs).unref();
  let isOpen = true;
  return {
    close({ disarm = false } = {}) {
      clearInterval(timer);
      if (isOpen) feeder.close(disarm);
      isOpen = false;
    },
  };
}
