import { setTimeout as sleep } from "node:timers/promises";
import type { CanBus, CanFrame, CanSettings, Unsubscribe } from "../../board/board.js";
import { Listeners } from "../../board/listeners.js";
import { checkInteger, failure, invalid } from "../../checks.js";
import { Status } from "../../generated/base.js";
import { BUS_TIMEOUT_US } from "../../generated/ports.js";
import type { Clock } from "../../time/clock.js";
import { Connection } from "../system/connection.js";
import { requireLinux } from "../system/device-file.js";
import { errorName, type Meanings } from "../system/errors.js";
import { type Libc, loadLibc } from "../system/libc.js";
import { describeLink, type Link } from "./link.js";
import { CanSocket } from "./socket.js";

/** Options for `openCan`. */
export interface CanOptions {
  /** The real clock in whose time frames are given. */
  clock: Clock;
}

/** A SocketCAN interface, from `openCan`. */
export interface CanAdapter extends CanBus {
  /** Checks that the system has set the interface up so. It changes nothing, as that needs root. */
  configure(settings: CanSettings): Promise<void>;
  /** Resolves once the kernel has queued the frame. */
  send(frame: CanFrame): Promise<void>;
  check(): Promise<void>;
  listen(onFrame: (frame: CanFrame, timeUs: number) => void): Unsubscribe;
  close(): Promise<void>;
}

const NOUN = "a CAN interface";
const GONE = [Status.Disconnected, "the adapter is gone; plug it in again"] as const;
const MEANINGS: Meanings = {
  ENXIO: GONE,
  ENETDOWN: [Status.Disconnected, "the interface is down; bring it up with `ip link`"],
};
/** The gravest first. */
const TROUBLES = new Map([
  [Status.BusOff, "it went bus-off; check the bit rate, the wires and both terminators"],
  [Status.BusFault, "there were errors on the bus; check the bit rate and both terminators"],
  [Status.Overrun, "frames were lost, because they were read too late"],
]);
/** A controller's clock seldom divides into the rate exactly, and the kernel gives what it got. */
const RATE_TOLERANCE = 0.005;
/** Shorter than firmware waits, so that it hears the cause. */
const FULL_QUEUE_MS = BUS_TIMEOUT_US / 2000;

function setUpCommand(name: string, { bitRate, isListenOnly }: CanSettings): string {
  const mode = `listen-only ${isListenOnly ? "on" : "off"}`;
  return `sudo ip link set ${name} up type can bitrate ${bitRate} ${mode} restart-ms 100`;
}

function findLink(libc: Libc, name: string): Link {
  const action = `open ${name}`;
  const link = describeLink(libc, name);
  if (link === undefined) {
    const reason = "there is no such interface. `ip link show type can` lists them";
    throw failure(Status.NotFound, action, reason);
  }
  if (!link.isCan)
    throw failure(Status.InvalidArgument, action, `it is not ${NOUN}; give one such as can0`);
  if (link.isUp) return link;
  const command = link.controller
    ? setUpCommand(name, { bitRate: link.controller.bitRate || 500_000, isListenOnly: false })
    : `sudo ip link set ${name} up`;
  throw failure(Status.Disconnected, action, `the interface is down; run \`${command}\``);
}

function checkSettings(name: string, { controller }: Link, wanted: CanSettings): void {
  if (controller === undefined) return;
  const { bitRate, isListenOnly, isBusOff } = controller;
  const action = `join ${name} at ${wanted.bitRate} bit/s`;
  const cure = `run \`sudo ip link set ${name} down\`, then \`${setUpCommand(name, wanted)}\``;
  // An adapter that was given its rate by slcand does not tell the kernel.
  const isKnown = bitRate > 0 && bitRate < 2 ** 32 - 1;
  if (isKnown && Math.abs(bitRate / wanted.bitRate - 1) > RATE_TOLERANCE)
    throw failure(Status.Unsupported, action, `it is set to ${bitRate} bit/s; ${cure}`);
  if (isListenOnly !== Boolean(wanted.isListenOnly)) {
    const reason = `it is ${isListenOnly ? "" : "not "}set to only listen; ${cure}`;
    throw failure(Status.Unsupported, action, reason);
  }
  if (isBusOff) throw failure(Status.BusOff, action, `it is bus-off; ${cure}`);
}

function checkFrame({ id, isExtended, data }: CanFrame): void {
  checkInteger("a CAN id", id, 0, isExtended ? 0x1fff_ffff : 0x7ff);
  checkInteger("the length of a CAN frame", data?.length, 0, 8);
}

/** Opens a Linux SocketCAN interface, such as `can0`, which the system has brought up. */
export async function openCan(name: string, options: CanOptions): Promise<CanAdapter> {
  if (typeof name !== "string" || name === "")
    throw invalid(`${NOUN} is given by its name, such as can0`);
  if (options?.clock?.isVirtual !== false)
    throw invalid(`${NOUN} needs a real clock for the times of its frames`);
  requireLinux(name, { noun: NOUN });
  const { clock } = options;
  const libc = loadLibc(NOUN);
  const listeners = new Listeners<[frame: CanFrame, timeUs: number]>();
  const troubles = new Set<Status>();
  let isListenOnly = false;
  const find = () => ({ path: name, isPresent: () => true });
  const connection: Connection<CanSocket> = new Connection(name, find, MEANINGS, () => {
    try {
      return new CanSocket(libc, findLink(libc, name).index, {
        onFrame: (frame, ageUs) => listeners.tell(frame, clock.nowUs() - ageUs),
        onTrouble: (status) => troubles.add(status),
        onLost: (socket) => connection.drop(socket),
      });
    } catch (error) {
      if (!["EAFNOSUPPORT", "EPROTONOSUPPORT"].includes(errorName(error))) throw error;
      throw failure(Status.Unsupported, `open ${name}`, "run `sudo modprobe can-raw`", error);
    }
  });
  await connection.open();

  return {
    async configure(settings) {
      checkInteger("a CAN bit rate", settings.bitRate, 1, 2 ** 31 - 1);
      return connection.use(`join ${name}`, () => {
        checkSettings(name, findLink(libc, name), settings);
        isListenOnly = settings.isListenOnly;
      });
    },
    async send(frame) {
      checkFrame(frame);
      const action = `send on ${name}`;
      if (isListenOnly) throw failure(Status.Unsupported, action, "it is set to only listen");
      return connection.use(action, async (socket) => {
        const endMs = performance.now() + FULL_QUEUE_MS;
        while (!socket.trySend(frame)) {
          if (performance.now() < endMs) await sleep(1);
          else if (findLink(libc, name).controller?.isBusOff)
            throw failure(Status.BusOff, action, TROUBLES.get(Status.BusOff) as string);
          else throw failure(Status.NoAcknowledge, action, "no other node takes its frames");
        }
      });
    },
    check: () =>
      connection.use(`check ${name}`, (socket) => {
        socket.receive();
        if (socket.takeDrops() > 0) troubles.add(Status.Overrun);
        if (findLink(libc, name).controller?.isBusOff) troubles.add(Status.BusOff);
        const [status, reason] = [...TROUBLES].find(([status]) => troubles.has(status)) ?? [];
        troubles.clear();
        if (status !== undefined) throw failure(status, `rely on ${name}`, reason as string);
      }),
    listen: (onFrame) => connection.keepOpenFor(listeners.add(onFrame)),
    close() {
      listeners.clear();
      return connection.close();
    },
  };
}
