import { checkedAddress, copyBytes, reserveBytes } from "../../base/bytes";
import { Status } from "../../base/status";
import { FOREVER } from "../../kernel/duration";
import { Semaphore } from "../../kernel/objects/semaphore";
import { Uart } from "../uart";
import { TransferState, UartTransfer } from "./transfer";

/** The port is handed this much at a time, so this much can still leave after a pause or an abort. */
const PIECE_US: i64 = 10_000;
const LONGEST_PIECE_BYTES = 256;
const UNKNOWN_RATE_PIECE_BYTES = 16;

/**
 * Sends while its caller does something else, or within a deadline. After `abort` or `pause`, up to
 * 10 ms of output may still leave.
 */
@final
export class UartSender extends UartTransfer {
  private requests: Semaphore = new Semaphore();
  private piece: usize = reserveBytes(LONGEST_PIECE_BYTES);

  /** At start-up. `priority` is that of its task. */
  constructor(
    private port: Uart,
    priority: i32,
  ) {
    super("UART sender", priority);
  }

  /** Never waits. The array must stay as it is until the end. `Busy` if a transfer is under way. */
  startSend(bytes: StaticArray<u8>, count: i32 = bytes.length): Status {
    if (this.state != TransferState.Idle) return Status.Busy;
    return this.begin(checkedAddress(bytes, count), count);
  }

  /** After `Timeout`, `count` bytes are known to have left, and one more piece may follow. */
  send(bytes: StaticArray<u8>, count: i32 = bytes.length, timeoutUs: i64 = FOREVER): Status {
    return this.complete(this.startSend(bytes, count), timeoutUs);
  }

  step(): void {
    if (this.state != TransferState.Running) {
      this.requests.take();
      return;
    }
    const serial = this.serial;
    let status = this.port.beginSending();
    if (status == Status.Ok) {
      status = this.sendPieces(serial);
      const ending = this.port.endSending();
      if (status == Status.Ok) status = ending;
    }
    if (this.isUnderWay(serial) && (status != Status.Ok || this.count == this.wantedBytes))
      this.end(status);
  }

  protected rouse(): void {
    this.requests.give();
  }

  private isUnderWay(serial: u32): bool {
    return this.serial == serial && this.state != TransferState.Idle;
  }

  private sendPieces(serial: u32): Status {
    const settings = this.port.settings;
    const pieceBytes =
      settings.baudRate == 0
        ? UNKNOWN_RATE_PIECE_BYTES
        : min(settings.charactersIn(PIECE_US), LONGEST_PIECE_BYTES);
    while (this.serial == serial && this.state == TransferState.Running) {
      const count = min(this.wantedBytes - this.count, pieceBytes);
      if (count == 0) break;
      copyBytes(this.piece, this.start + this.count, count);
      const status = this.port.writeFrom(this.piece, count);
      if (status != Status.Ok) return status;
      if (this.isUnderWay(serial)) this.count += count;
    }
    return Status.Ok;
  }
}
