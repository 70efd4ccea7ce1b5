// Written from Lawicel's protocol, and shares nothing with the driver, so that each checks the other.

import type { CanFrame, UartPort } from "../../../board/board.js";
import { TickworkError } from "../../../errors.js";
import { Status } from "../../../generated/base.js";
import type { Clock } from "../../../time/clock.js";
import { flag, noOthers } from "../../checks.js";
import { remember } from "../../history.js";
import type { SimulatedCanBus } from "./bus.js";
import type { SimulatedCanNode } from "./node.js";

const [OK, REFUSED] = ["\r", "\x07"];
const KILOBITS = [10, 20, 50, 100, 125, 250, 500, 800, 1000];
const FRAME = /^(?:([tr])([0-7][\dA-F]{2})|([TR])([01][\dA-F]{7}))([0-8])((?:[\dA-F]{2})*)$/;
const FLAGS = {
  inputFull: 0x01,
  outputFull: 0x02,
  warning: 0x04,
  overrun: 0x08,
  passive: 0x20,
  busError: 0x80,
};
const FRAMES_TO_BUS = 8;
const LINES_TO_HOST = 32;
const LONGEST_COMMAND = 32;
const TIMESTAMP_PERIOD_MS = 60_000;

/** Options for a `SimulatedSlcanAdapter`. */
export interface SimulatedSlcanAdapterOptions {
  /** Starts with timestamps on, as after `Z1`. */
  timestamps?: boolean;
  /** Answers no command, as some adapters do. */
  silent?: boolean;
}

const field = (value: number, digits: number) =>
  value.toString(16).toUpperCase().padStart(digits, "0");

/** Joins a bus to `port`, which is the adapter's own end of a serial line, simulated or real. */
export class SimulatedSlcanAdapter {
  /** The latest commands, oldest first. */
  readonly commands: string[] = [];
  private readonly node: SimulatedCanNode;
  private readonly isSilent: boolean;
  private hasTimestamps: boolean;
  private mode: "closed" | "open" | "listening" = "closed";
  private bitRate: number | undefined;
  private partial = "";
  private flags = 0;
  private framesToBus = 0;
  private linesToHost = 0;

  constructor(
    private readonly clock: Clock,
    bus: SimulatedCanBus,
    private readonly port: UartPort,
    { timestamps = false, silent = false, ...others }: SimulatedSlcanAdapterOptions = {},
  ) {
    noOthers(others);
    this.hasTimestamps = flag("timestamps", timestamps);
    this.isSilent = flag("silent", silent);
    this.node = bus.node();
    this.node.inject("unplug");
    this.node.listen((frame) => this.pass(frame));
    port.listen((bytes) => bytes.forEach((byte) => this.hear(String.fromCharCode(byte))));
  }

  /** A fault of its CAN controller. Those of the serial line are injected at the port. */
  inject(fault: "busOff" | "overrun"): void {
    this.node.inject(fault);
  }

  private hear(character: string): void {
    if (character !== "\r") {
      this.partial = (this.partial + character).slice(0, LONGEST_COMMAND);
      return;
    }
    remember(this.commands, this.partial);
    const reply = this.obey(this.partial);
    this.partial = "";
    if (!this.isSilent) this.tell(reply);
  }

  private obey(command: string): string {
    if (command === "") return OK;
    if (command === "V") return "V1010\r";
    if (command === "N") return "NSIM0\r";
    if (this.mode === "closed") return this.obeyWhileClosed(command);
    if (command === "F") return `F${field(this.takeFlags(), 2)}\r`;
    if (command !== "C") return this.mode === "open" ? this.transmit(command) : REFUSED;
    this.mode = "closed";
    this.node.inject("unplug");
    return OK;
  }

  private obeyWhileClosed(command: string): string {
    if (/^S[0-8]$/.test(command)) {
      this.bitRate = (KILOBITS[Number(command[1])] as number) * 1000;
    } else if (/^Z[01]$/.test(command)) {
      this.hasTimestamps = command === "Z1";
    } else if (/^[OL]$/.test(command) && this.bitRate !== undefined) {
      this.mode = command === "O" ? "open" : "listening";
      this.flags = 0;
      this.node.inject("replug");
      this.node.configure({ bitRate: this.bitRate, isListenOnly: command === "L" });
    } else {
      return REFUSED;
    }
    return OK;
  }

  private transmit(command: string): string {
    const [, standard, standardId, extended, extendedId, length, digits] =
      FRAME.exec(command) ?? [];
    const isRemote = (standard ?? extended)?.toLowerCase() === "r";
    if (digits?.length !== (isRemote ? 0 : 2 * Number(length))) return REFUSED;
    if (this.node.state === "busOff") return REFUSED;
    if (this.framesToBus === FRAMES_TO_BUS) {
      this.flags |= FLAGS.outputFull;
      return REFUSED;
    }
    const data = Array.from({ length: Number(length) }, (_, index) =>
      isRemote ? 0 : parseInt(digits.slice(2 * index, 2 * index + 2), 16),
    );
    const id = parseInt(standardId ?? extendedId ?? "", 16);
    this.framesToBus++;
    this.node.post({ id, isExtended: !standard, isRemote, data }, () => this.framesToBus--);
    return standard ? "z\r" : "Z\r";
  }

  private takeFlags(): number {
    let { flags } = this;
    this.flags = 0;
    if (this.node.state !== "active") flags |= FLAGS.warning | FLAGS.passive;
    try {
      this.node.check();
    } catch (error) {
      const isOverrun = error instanceof TickworkError && error.status === Status.Overrun;
      flags |= isOverrun ? FLAGS.overrun : FLAGS.busError;
    }
    return flags;
  }

  private pass({ id, isExtended, isRemote, data }: CanFrame): void {
    if (this.linesToHost >= LINES_TO_HOST) {
      this.flags |= FLAGS.inputFull;
      return;
    }
    const letter = isRemote ? "r" : "t";
    const head = isExtended ? letter.toUpperCase() + field(id, 8) : letter + field(id, 3);
    const body = isRemote ? "" : Array.from(data, (byte) => field(byte, 2)).join("");
    const timeMs = Math.floor(this.clock.nowUs() / 1000) % TIMESTAMP_PERIOD_MS;
    this.tell(`${head}${data.length}${body}${this.hasTimestamps ? field(timeMs, 4) : ""}\r`);
  }

  /** What the line fails to carry is lost, as it would be. */
  private tell(text: string): void {
    const done = () => this.linesToHost--;
    this.linesToHost++;
    new Promise((resolve) => resolve(this.port.write(new TextEncoder().encode(text)))).then(
      done,
      done,
    );
  }
}
