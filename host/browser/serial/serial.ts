import type { UartError, UartPort, UartSettings } from "../../board/board.js";
import { Listeners } from "../../board/listeners.js";
import { Reopening } from "../../board/reopening.js";
import {
  completeSettings,
  describe,
  FIRST_SETTINGS,
  LONGEST_BREAK_US,
  type Settings,
} from "../../board/uart-settings.js";
import { checkInteger, failure, invalid } from "../../checks.js";
import { Status } from "../../generated/base.js";
import { checkSupported, GONE, Line } from "./line.js";
import { watchForReturn, type WebSerialPort } from "./port.js";

/** A serial port of a browser, from `openWebSerial`. */
export interface WebSerialAdapter extends UartPort {
  /** Other settings than the present ones close the port and open it again. */
  configure(settings: UartSettings): Promise<void>;
  /** Resolves once the browser has taken the bytes. */
  write(bytes: Uint8Array): Promise<void>;
  sendBreak(durationUs: number): Promise<void>;
  holdInput(isHeld: boolean): void;
  /** Leaves the port closed, so that it can be opened again. It can be called more than once. */
  close(): Promise<void>;
}

/** A port that may be unplugged. Calls on it run one at a time. */
class Adapter implements WebSerialAdapter {
  private readonly listeners = new Listeners<[input: Uint8Array | UartError]>();
  private line: Line | undefined;
  private lastCall: Promise<unknown> = Promise.resolve();
  private closing: Promise<void> | undefined;
  private stopWatching: (() => void) | undefined;
  private isHeld = false;
  /** The port that the browser last announced, which may be another object than before. */
  private returned: WebSerialPort | undefined;
  private readonly reopening = new Reopening(
    () => !this.line && !this.closing && this.returned !== undefined && !this.listeners.isEmpty,
    () => this.reopen(),
  );

  constructor(
    private port: WebSerialPort,
    private settings: Settings,
  ) {}

  async open(): Promise<void> {
    await this.connect(this.settings);
    // A receiver's driver never writes, so no call would come to open the port again.
    this.stopWatching = watchForReturn(this.port, (port) => {
      this.returned = port;
      // It may be busy for a moment, as when a modem manager looks it over.
      this.reopen().catch(() => this.reopening.update());
    });
  }

  async configure(asked: UartSettings): Promise<void> {
    const wanted = completeSettings(asked);
    checkSupported(wanted);
    const action = `set the serial port to ${describe(wanted)}`;
    return this.use(action, async () => {
      // Drivers configure again after every silence, and reopening would lose input.
      if (describe(wanted) === describe(this.settings)) return;
      await this.disconnect();
      try {
        await this.connect(wanted);
      } catch (cause) {
        await this.reconnect(action);
        throw failure(Status.Unsupported, action, "use an adapter that has these settings", cause);
      }
    });
  }

  write(bytes: Uint8Array): Promise<void> {
    return this.use("write to the serial port", (line) => line.write(bytes));
  }

  async sendBreak(durationUs: number): Promise<void> {
    checkInteger("the length of a break", durationUs, 1, LONGEST_BREAK_US);
    return this.use("send a break on the serial port", (line) => line.sendBreak(durationUs));
  }

  holdInput(isHeld: boolean): void {
    this.isHeld = isHeld;
    this.line?.hold(isHeld);
  }

  listen(onData: (bytes: Uint8Array) => void, onError?: (error: UartError) => void): () => void {
    const unsubscribe = this.listeners.add((input) => {
      try {
        if (typeof input === "string") onError?.(input);
        else onData(input);
      } catch (error) {
        // It is the listener's fault and not the port's, so the reading goes on.
        reportError(error);
      }
    });
    this.reopening.update();
    return unsubscribe;
  }

  close(): Promise<void> {
    this.listeners.clear();
    this.stopWatching?.();
    this.reopening.update();
    return (this.closing ??= this.inTurn(() => this.disconnect()));
  }

  /** `action` completes "cannot ...". */
  private use(action: string, call: (line: Line) => Promise<void>): Promise<void> {
    return this.inTurn(async () => {
      if (this.closing) throw failure(Status.Closed, action, "it has been closed");
      const line = this.line ?? (await this.reconnect(action));
      try {
        await call(line);
      } catch (error) {
        // After these the port has no stream to write to until it is opened again.
        const { status } = error as { status?: Status };
        if (status === Status.Disconnected || status === Status.BusFault) await this.disconnect();
        if (status === Status.BusFault) await this.reconnect(action);
        throw error;
      }
    });
  }

  private inTurn(call: () => Promise<void>): Promise<void> {
    const result = this.lastCall.then(call);
    this.lastCall = result.catch(() => undefined);
    return result;
  }

  private async connect(settings: Settings, port = this.port): Promise<Line> {
    const line = await Line.open(port, settings, {
      onData: (bytes) => this.listeners.tell(bytes),
      onError: (error) => this.listeners.tell(error),
      onLost: (lost) =>
        void this.inTurn(async () => (this.line === lost ? this.disconnect() : undefined)),
    });
    line.hold(this.isHeld);
    this.port = port;
    this.settings = settings;
    return (this.line = line);
  }

  private reopen(): Promise<void> {
    return this.inTurn(async () => {
      if (!this.line && !this.closing) await this.connect(this.settings, this.returned);
      this.returned = undefined;
    });
  }

  private reconnect(action: string): Promise<Line> {
    return this.connect(this.settings).catch((cause) =>
      Promise.reject(failure(Status.Disconnected, action, GONE, cause)),
    );
  }

  private async disconnect(): Promise<void> {
    const { line } = this;
    this.line = undefined;
    await line?.close();
  }
}

/** Opens a port that is closed. What `settings` leaves out is 115 200 baud, 8N1, no flow control. */
export async function openWebSerial(
  port: WebSerialPort,
  settings: Partial<UartSettings> = {},
): Promise<WebSerialAdapter> {
  if (typeof port?.open !== "function")
    throw invalid("Web Serial needs a port: await navigator.serial.requestPort() for one");
  const { baudRate = FIRST_SETTINGS.baudRate } = settings;
  const wanted = completeSettings({ ...settings, baudRate });
  checkSupported(wanted);
  const adapter = new Adapter(port, wanted);
  await adapter.open();
  return adapter;
}
