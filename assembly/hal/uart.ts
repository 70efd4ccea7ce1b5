import { addressOf, checkedAddress } from "../base/bytes";
import { Status } from "../base/status";
import { codePointAt, encodeUtf8 } from "../base/utf8";
import { FOREVER, later } from "../kernel/duration";
import { Semaphore } from "../kernel/objects/semaphore";
import { barriers, now } from "../kernel/processor";
import { FlowControl, Parity, UartSettings } from "./serial/settings";

/** Well within the time that a port has to answer. */
const LONGEST_BREAK_US: i64 = 500_000;
const TEXT_BYTES = 64;
const LONGEST_CHARACTER_BYTES = 4;

/**
 * A serial port, with one reader. To receive whole messages, use a `UartReceiver`. To send in the
 * background, use a `UartSender`.
 *
 * An implementation supplies `writeFrom` and `readInto`, and `applySettings` and `holdBreak` if it
 * can.
 *
 * @example
 * ```ts
 * const port = openUart("loopback");
 * const input = new StaticArray<u8>(16);
 * spawn("echo", 1, (): void => {
 *   if (port.configure(115_200) != Status.Ok || port.writeText("hello") != Status.Ok) return;
 *   print(port.read(input, input.length, ms(10)));
 * });
 * ```
 */
export abstract class Uart {
  /** Given whenever bytes arrive. A driver that waits on more than the port may put in its own. */
  arrivals: Semaphore = new Semaphore();
  /** When the bytes last read began to arrive. */
  arrivalUs: i64 = 0;
  /** Whether all input has been read and no more can come, as at the end of a pipe. */
  hasEnded: bool = false;
  /** What `configure` last set. */
  settings: UartSettings = new UartSettings();

  // These four count what came ahead of the bytes last read, which places each in the stream.

  /** How many bytes were lost because they were not read in time. */
  overrunBytes: u32 = 0;
  /** A character with a framing or parity error is left out of the input. */
  framingErrors: u32 = 0;
  parityErrors: u32 = 0;
  breaks: u32 = 0;

  private encoded: StaticArray<u8> = new StaticArray<u8>(TEXT_BYTES);
  private encoderTurn: Semaphore = new Semaphore(1, 1);

  /** Returns once the bytes have left, as far as the port can tell. */
  abstract writeFrom(from: usize, count: i32): Status;

  /** Never waits. Moves up to `limit` bytes that arrived together, and returns how many. */
  abstract readInto(to: usize, limit: i32): i32;

  /** Honours every setting, or changes nothing. The values are in range. */
  protected applySettings(
    _baudRate: i32,
    _dataBits: i32,
    _parity: Parity,
    _stopBits: i32,
    _flowControl: FlowControl,
  ): Status {
    return Status.Unsupported;
  }

  protected holdBreak(_durationUs: i64): Status {
    return Status.Unsupported;
  }

  /** Makes the writes up to `endSending` one transmission, on a port that is shared. It nests. */
  beginSending(): Status {
    return Status.Ok;
  }

  endSending(): Status {
    return Status.Ok;
  }

  /**
   * Takes 5 to 8 data bits, and 1 or 2 stop bits. Returns `Unsupported`, and changes nothing,
   * unless the port can honour all of it.
   */
  configure(
    baudRate: i32,
    dataBits: i32 = 8,
    parity: Parity = Parity.None,
    stopBits: i32 = 1,
    flowControl: FlowControl = FlowControl.None,
  ): Status {
    if (baudRate <= 0 || dataBits < 5 || dataBits > 8 || stopBits < 1 || stopBits > 2)
      return Status.InvalidArgument;
    if (<u32>parity > <u32>Parity.Odd || <u32>flowControl > <u32>FlowControl.XonXoff)
      return Status.InvalidArgument;
    const status = this.applySettings(baudRate, dataBits, parity, stopBits, flowControl);
    if (status != Status.Ok) return status;
    const settings = this.settings;
    settings.baudRate = baudRate;
    settings.dataBits = dataBits;
    settings.parity = parity;
    settings.stopBits = stopBits;
    settings.flowControl = flowControl;
    return Status.Ok;
  }

  /** Holds the line low for longer than a character, and for at most half a second. */
  sendBreak(durationUs: i64): Status {
    if (durationUs <= this.settings.durationUs(1) || durationUs > LONGEST_BREAK_US)
      return Status.InvalidArgument;
    return this.holdBreak(durationUs);
  }

  /** Returns once the bytes have left. */
  write(bytes: StaticArray<u8>, count: i32 = bytes.length): Status {
    return this.writeFrom(checkedAddress(bytes, count), count);
  }

  /** Writes a string as UTF-8. A caller that cannot wait gets `Busy` while a task is in this call. */
  writeText(text: string): Status {
    let status = this.beginSending();
    if (status != Status.Ok) return status;
    status = this.encoderTurn.take(barriers == 0 ? FOREVER : 0);
    if (status == Status.Ok) {
      status = this.encodeAndWrite(text);
      this.encoderTurn.give();
    } else if (status == Status.Timeout) {
      status = Status.Busy;
    }
    const ending = this.endSending();
    return status == Status.Ok ? ending : status;
  }

  /**
   * Waits for at least one byte. Returns how many it read, which is 0 if the wait ran out. With a
   * timeout of 0 it never waits.
   */
  read(into: StaticArray<u8>, limit: i32 = into.length, timeoutUs: i64 = FOREVER): i32 {
    const to = checkedAddress(into, limit);
    const deadlineUs = later(now(), timeoutUs);
    let count = this.readInto(to, limit);
    while (count == 0 && limit > 0 && !this.hasEnded) {
      const leftUs = deadlineUs == FOREVER ? FOREVER : deadlineUs - now();
      if (this.arrivals.take(leftUs) != Status.Ok) break;
      count = this.readInto(to, limit);
    }
    return count;
  }

  private encodeAndWrite(text: string): Status {
    const start = addressOf(this.encoded);
    let status = Status.Ok;
    for (let index = 0, count = 0; index < text.length && status == Status.Ok;) {
      const code = codePointAt(text, index);
      index += code > 0xffff ? 2 : 1;
      let bytes = encodeUtf8(code);
      do store<u8>(start + count++, bytes);
      while ((bytes >>>= 8) != 0);
      if (index < text.length && count <= TEXT_BYTES - LONGEST_CHARACTER_BYTES) continue;
      status = this.writeFrom(start, count);
      count = 0;
    }
    return status;
  }
}
