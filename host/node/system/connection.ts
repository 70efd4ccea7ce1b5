import type { Unsubscribe } from "../../board/board.js";
import { Reopening } from "../../board/reopening.js";
import { failure } from "../../checks.js";
import { messageOf, TickworkError } from "../../errors.js";
import { Status } from "../../generated/base.js";
import type { DeviceFile } from "./device-file.js";
import { fromKernel, type Meanings } from "./errors.js";

export interface Handle {
  close(): Promise<void>;
}

interface Current<Opened> {
  handle: Opened;
  file: DeviceFile;
}

/** Why a device that was once open cannot be opened again. */
export function stillGone(error: unknown): TickworkError {
  return new TickworkError(Status.Disconnected, messageOf(error), { cause: error });
}

/**
 * A device that may be unplugged. Calls on it run one at a time, and the first after an unplugging
 * looks the path up afresh, because a link may now lead to another number.
 */
export class Connection<Opened extends Handle> {
  private current: Current<Opened> | undefined;
  private lastCall: Promise<unknown> = Promise.resolve();
  private closing: Promise<void> | undefined;
  private listenerCount = 0;
  private readonly reopening = new Reopening(
    () => !this.current && !this.closing && this.listenerCount > 0,
    () => this.use(`open ${this.path}`, () => undefined),
  );

  constructor(
    private readonly path: string,
    private readonly find: () => DeviceFile,
    private readonly meanings: Meanings,
    private readonly openHandle: (realPath: string) => Opened | Promise<Opened>,
  ) {}

  async open(): Promise<void> {
    await this.inTurn(() => this.connect());
  }

  /** `action` completes "cannot ...". */
  use<Result>(action: string, call: (handle: Opened) => Result | Promise<Result>): Promise<Result> {
    return this.inTurn(async () => {
      if (this.closing) throw failure(Status.Closed, action, "it has been closed");
      const { handle, file } = this.current ?? (await this.reconnect());
      try {
        return await call(handle);
      } catch (cause) {
        // USB drivers report an unplugging as almost anything, a NAK included.
        const error = file.isPresent()
          ? fromKernel(cause, action, this.meanings)
          : failure(Status.Disconnected, action, "the adapter is gone; plug it in again", cause);
        if (error.status === Status.Disconnected) await this.disconnect();
        throw error;
      }
    });
  }

  /** Has the device opened again whenever it is lost, until the subscription ends. */
  keepOpenFor(unsubscribe: Unsubscribe): Unsubscribe {
    let isActive = true;
    this.listenerCount++;
    this.reopening.update();
    return () => {
      unsubscribe();
      if (isActive) this.listenerCount--;
      isActive = false;
      this.reopening.update();
    };
  }

  /** Lets go of a handle that has failed between calls, so that its name is free for its return. */
  drop(handle: Opened): void {
    void this.inTurn(async () => {
      if (this.current?.handle === handle) await this.disconnect();
    });
  }

  /** Waits for the call in progress, and refuses those that have not begun. */
  close(): Promise<void> {
    return (this.closing ??= this.inTurn(() => this.disconnect()));
  }

  private inTurn<Result>(call: () => Promise<Result>): Promise<Result> {
    const result = this.lastCall.then(call);
    this.lastCall = result.catch(() => undefined);
    return result;
  }

  private async connect(): Promise<Current<Opened>> {
    try {
      const file = this.find();
      return (this.current = { handle: await this.openHandle(file.path), file });
    } catch (error) {
      throw fromKernel(error, `open ${this.path}`);
    }
  }

  private reconnect(): Promise<Current<Opened>> {
    return this.connect().catch((error) => Promise.reject(stillGone(error)));
  }

  private async disconnect(): Promise<void> {
    const { current } = this;
    this.current = undefined;
    this.reopening.update();
    // Closing a device that has gone can fail, but frees the descriptor all the same.
    await current?.handle.close().catch(() => undefined);
  }
}
