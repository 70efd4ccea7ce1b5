import { setTimeout as sleep } from "node:timers/promises";
import type { UartError } from "../../board/board.js";
import { failure } from "../../checks.js";
import { messageOf, TickworkError } from "../../errors.js";
import { Status } from "../../generated/base.js";
import { BUS_TIMEOUT_US } from "../../generated/ports.js";
import { unmark } from "./marks.js";
import { openPort, type Port } from "./port.js";
import {
  describe,
  FIRST_SETTINGS,
  isPlain,
  type Settings,
  wireTimeMs,
} from "../../board/uart-settings.js";
import { loadTermios, Termios } from "./termios.js";
import { type Receiving, receive, send } from "./traffic.js";

/** A driver that lacks a rate takes the nearest that it has. Further off than this, it is of no use. */
const RATE_TOLERANCE = 0.03;

export interface LineListener {
  onData(bytes: Uint8Array): void;
  onError(error: UartError): void;
  onLost(line: Line): void;
}

function termiosOf(port: Port): Termios | undefined {
  try {
    const termios = new Termios(loadTermios(), port.fd);
    termios.markErrors();
    termios.askForLowLatency();
    return termios;
  } catch {
    return undefined;
  }
}

/** An open port and its settings, from a plugging-in to an unplugging. */
export class Line {
  private settings: Settings;
  private isHeld = false;
  private readonly termios: Termios | undefined;
  private readonly receiving: Receiving;

  private constructor(
    private readonly path: string,
    private readonly port: Port,
    baudRate: number,
    listener: LineListener,
  ) {
    this.settings = { ...FIRST_SETTINGS, baudRate };
    this.termios = port.poller && termiosOf(port);
    const onData = (bytes: Uint8Array) => listener.onData(bytes);
    // The kernel marks both kinds of damage alike.
    const damage = () => (this.settings.parity === "none" ? "framing" : "parity");
    this.receiving = receive(
      port,
      this.termios
        ? unmark(onData, (isBreak) => listener.onError(isBreak ? "break" : damage()))
        : onData,
      () => listener.onLost(this),
    );
  }

  static async open(path: string, settings: Settings, listener: LineListener): Promise<Line> {
    const line = new Line(
      path,
      await openPort(path, settings.baudRate),
      settings.baudRate,
      listener,
    );
    try {
      await line.configure(settings);
    } catch (error) {
      await line.close();
      throw error;
    }
    return line;
  }

  /** Takes all of the settings, or none. */
  async configure(settings: Settings): Promise<void> {
    const before = this.settings;
    try {
      await this.setFormat(settings);
      // Setting the rate, even to what it is, throws away the bytes that have arrived.
      if (settings.baudRate !== before.baudRate)
        await this.setRate(settings.baudRate, before.baudRate);
    } catch (error) {
      this.termios?.apply(before);
      const action = `set ${this.path} to ${describe(settings)}`;
      throw failure(Status.Unsupported, action, messageOf(error), error);
    }
    this.settings = settings;
    this.hold(this.isHeld);
  }

  /** Left unread, the kernel's buffer fills, and it stops the sender. Without flow control that would lose bytes unseen. */
  hold(isHeld: boolean): void {
    this.isHeld = isHeld;
    this.receiving.pause(isHeld && this.settings.flowControl !== "none");
  }

  /** `checkWanted` throws to give up on a port that has no room. */
  async write(bytes: Uint8Array, checkWanted: () => void): Promise<void> {
    if (this.settings.flowControl === "none") return send(this.port, bytes, checkWanted);
    let flushing: Promise<void> | undefined;
    const check = () => {
      if (flushing)
        throw new TickworkError(Status.BusTimeout, `flow control has held ${this.path} too long`);
      checkWanted();
    };
    // Nothing else ends a drain that the other end is holding up.
    const giveUp = () => void (flushing = this.port.flush().catch(() => undefined));
    const timer = setTimeout(
      giveUp,
      wireTimeMs(this.settings, bytes.length) + BUS_TIMEOUT_US / 1000,
    );
    try {
      await send(this.port, bytes, check);
      if (flushing) check();
    } finally {
      clearTimeout(timer);
      await flushing;
    }
  }

  async sendBreak(durationUs: number): Promise<void> {
    // The package sets these together, and the others are on from the opening.
    const kept = { dtr: true, rts: true, ...(this.termios?.hasLowLatency && { lowLatency: true }) };
    const set = (brk: boolean) => this.port.set({ brk, ...kept });
    try {
      await set(true);
    } catch (error) {
      await set(false).catch(() => undefined);
      const reason = `use an adapter that can (${messageOf(error)})`;
      throw failure(Status.Unsupported, `send a break on ${this.path}`, reason, error);
    }
    // A timer may ring up to a millisecond early.
    await sleep(Math.ceil(durationUs / 1000) + 1);
    await set(false);
  }

  close(): Promise<void> {
    this.termios?.restore();
    return this.port.close();
  }

  private async setFormat(settings: Settings): Promise<void> {
    if (!this.termios && isPlain(settings)) return;
    if (!this.termios) loadTermios();
    if (!this.termios?.apply(settings)) throw new Error("use an adapter that has these settings");
    if (settings.flowControl !== "rtsCts") return;
    // A pty keeps the flag, but has no lines.
    await this.port.get().catch((cause) => {
      throw new Error("use an adapter that has RTS and CTS lines", { cause });
    });
  }

  private async setRate(baudRate: number, oldRate: number): Promise<void> {
    try {
      await this.port.update({ baudRate });
      const taken = this.termios ? (await this.port.getBaudRate()).baudRate : baudRate;
      if (Math.abs(taken / baudRate - 1) > RATE_TOLERANCE) throw new Error(`it took ${taken}`);
    } catch (cause) {
      await this.port.update({ baudRate: oldRate }).catch(() => undefined);
      throw new Error(`use an adapter that has this rate (${messageOf(cause)})`, { cause });
    }
  }
}
