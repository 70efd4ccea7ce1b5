import type { UartError, UartPort, UartSettings } from "../../board/board.js";
import { checkInteger, failure } from "../../checks.js";
import { Status } from "../../generated/base.js";
import { Connection } from "../system/connection.js";
import { findDevice } from "../system/device-file.js";
import type { Meanings } from "../system/errors.js";
import { Listeners } from "../../board/listeners.js";
import { Line } from "./line.js";
import { SERIAL } from "./port.js";
import {
  completeSettings,
  describe,
  FIRST_SETTINGS,
  LONGEST_BREAK_US,
} from "../../board/uart-settings.js";

/** A serial port, from `openSerial`. */
export interface SerialAdapter extends UartPort {
  configure(settings: UartSettings): Promise<void>;
  /** Resolves once the bytes have left. */
  write(bytes: Uint8Array): Promise<void>;
  sendBreak(durationUs: number): Promise<void>;
  holdInput(isHeld: boolean): void;
  close(): Promise<void>;
}

const HUNG_UP = [Status.Disconnected, "the adapter is gone; plug it in again"] as const;
const MEANINGS: Meanings = { EIO: HUNG_UP, ENXIO: HUNG_UP };

/** Opens a serial port as 8N1 with no flow control, at 115 200 baud, until it is configured. */
export async function openSerial(path: string): Promise<SerialAdapter> {
  const listeners = new Listeners<[input: Uint8Array | UartError]>();
  let settings = FIRST_SETTINGS;
  let latestLine: Line | undefined;
  let isHeld = false;
  let isClosed = false;
  const find = () => findDevice(path, SERIAL);
  const connection: Connection<Line> = new Connection(path, find, MEANINGS, async (realPath) => {
    latestLine = await Line.open(realPath, settings, {
      onData: (bytes) => listeners.tell(bytes),
      onError: (error) => listeners.tell(error),
      onLost: (line) => connection.drop(line),
    });
    latestLine.hold(isHeld);
    return latestLine;
  });
  await connection.open();

  return {
    async configure(asked) {
      const wanted = completeSettings(asked);
      return connection.use(`set ${path} to ${describe(wanted)}`, async (line) => {
        await line.configure(wanted);
        settings = wanted;
      });
    },
    write(bytes) {
      const action = `write to ${path}`;
      const checkWanted = () => {
        if (isClosed) throw failure(Status.Closed, action, "it has been closed");
      };
      return connection.use(action, (line) => line.write(bytes, checkWanted));
    },
    async sendBreak(durationUs) {
      checkInteger("the length of a break", durationUs, 1, LONGEST_BREAK_US);
      return connection.use(`send a break on ${path}`, (line) => line.sendBreak(durationUs));
    },
    holdInput: (holds) => latestLine?.hold((isHeld = holds)),
    listen: (onData, onError) =>
      connection.keepOpenFor(
        listeners.add((input) => (typeof input === "string" ? onError?.(input) : onData(input))),
      ),
    close() {
      isClosed = true;
      listeners.clear();
      return connection.close();
    },
  };
}
