import { checkedAddress } from "../../base/bytes";
import { Status } from "../../base/status";
import { FOREVER, later } from "../../kernel/duration";
import { now } from "../../kernel/processor";
import { Uart } from "../uart";
import { Lookahead } from "./lookahead";
import { TransferState, UartTransfer } from "./transfer";

const NO_CHARACTER = -1;

/**
 * Receives messages, and is its port's only reader. Each `start` call never waits, and returns
 * `Busy` if a transfer is under way. Input waits in the port between transfers and during a pause.
 */
@final
export class UartReceiver extends UartTransfer {
  private input: Lookahead;
  private lastCharacter: i32 = NO_CHARACTER;
  private idleUs: i64 = FOREVER;
  /** If no character is complete by then, the line has been idle. */
  private idleAtUs: i64 = FOREVER;
  private onHalf: ((start: i32, count: i32) => void) | null = null;
  private onFull: ((start: i32, count: i32) => void) | null = null;

  /** At start-up. `priority` is that of its task. */
  constructor(
    private port: Uart,
    priority: i32,
  ) {
    super("UART receiver", priority);
    this.input = new Lookahead(port);
  }

  /** Ends after `count` bytes. */
  startReceive(into: StaticArray<u8>, count: i32 = into.length): Status {
    return this.startMessage(checkedAddress(into, count), count, NO_CHARACTER, FOREVER);
  }

  /** Ends after `character`, which is stored too, or with `Full`. */
  startUntil(into: StaticArray<u8>, character: u8): Status {
    return this.startMessage(changetype<usize>(into), into.length, character, FOREVER);
  }

  /** Ends when, after a first byte, the line has been silent for `idleUs`, or with `Full`. */
  startUntilIdle(into: StaticArray<u8>, idleUs: i64): Status {
    if (idleUs <= 0) return Status.InvalidArgument;
    return this.startMessage(changetype<usize>(into), into.length, NO_CHARACTER, idleUs);
  }

  /**
   * Fills `buffer` round and round until it is aborted, with `count` as the place of the next byte.
   * Each callback is told which half is ready, and nothing is overwritten until it returns.
   */
  startCircular(
    buffer: StaticArray<u8>,
    onHalf: (start: i32, count: i32) => void,
    onFull: (start: i32, count: i32) => void,
  ): Status {
    if (buffer.length < 2) return Status.InvalidArgument;
    if (this.state != TransferState.Idle) return Status.Busy;
    this.onHalf = onHalf;
    this.onFull = onFull;
    this.idleAtUs = FOREVER;
    return this.begin(changetype<usize>(buffer), buffer.length);
  }

  // These three wait for the end. Whatever they return, `count` bytes have been stored.

  /** As `startReceive`, but waits for the end, up to the timeout. */
  receive(into: StaticArray<u8>, count: i32 = into.length, timeoutUs: i64 = FOREVER): Status {
    return this.complete(this.startReceive(into, count), timeoutUs);
  }

  /** As `startUntil`, but waits for the end, up to the timeout. */
  receiveUntil(into: StaticArray<u8>, character: u8, timeoutUs: i64 = FOREVER): Status {
    return this.complete(this.startUntil(into, character), timeoutUs);
  }

  /** As `startUntilIdle`, but waits for the end, up to the timeout. */
  receiveUntilIdle(into: StaticArray<u8>, idleUs: i64, timeoutUs: i64 = FOREVER): Status {
    return this.complete(this.startUntilIdle(into, idleUs), timeoutUs);
  }

  /** Throws away the input that is waiting, and its errors. */
  discard(): void {
    this.input.discard();
  }

  step(): void {
    let waitUs = FOREVER;
    if (this.state == TransferState.Running) {
      if (this.onFull ? this.stepCircle() : this.stepMessage()) return;
      if (this.idleAtUs != FOREVER) waitUs = this.idleAtUs - now();
    }
    this.port.arrivals.take(waitUs);
  }

  protected rouse(): void {
    this.port.arrivals.give();
  }

  private startMessage(start: usize, count: i32, lastCharacter: i32, idleUs: i64): Status {
    if (this.state != TransferState.Idle) return Status.Busy;
    this.onHalf = this.onFull = null;
    this.lastCharacter = lastCharacter;
    this.idleUs = idleUs;
    this.idleAtUs = FOREVER;
    return this.begin(start, count);
  }

  /** Returns false if there is nothing to do but wait. */
  private stepMessage(): bool {
    const isFixed = this.lastCharacter == NO_CHARACTER && this.idleUs == FOREVER;
    const isFull = this.count == this.wantedBytes;
    // A message that just fits is known to be whole only once the line has gone quiet.
    if (isFull && this.idleAtUs == FOREVER) return this.endWith(isFixed ? Status.Ok : Status.Full);
    const input = this.input;
    input.refill();
    const followsPause = !input.isEmpty && !input.isBegun && input.firstUs >= this.idleAtUs;
    if (followsPause) return this.endWith(Status.Ok);
    const error = input.error;
    input.error = Status.Ok;
    if (error != Status.Ok) return this.endWith(error);
    if (input.isEmpty) {
      if (this.port.hasEnded)
        return this.endWith(this.idleAtUs == FOREVER ? Status.Closed : Status.Ok);
      return now() >= this.idleAtUs && this.endWith(Status.Ok);
    }
    if (isFull) return this.endWith(Status.Full);
    this.idleAtUs = later(input.lastUs + this.port.settings.durationUs(1), this.idleUs);
    while (!input.isEmpty && this.count < this.wantedBytes) {
      const byte = input.take();
      store<u8>(this.start + this.count++, byte);
      if (<i32>byte == this.lastCharacter) return this.endWith(Status.Ok);
    }
    return true;
  }

  /** As `stepMessage`. Errors do not end it; the port counts them. */
  private stepCircle(): bool {
    const input = this.input;
    input.error = Status.Ok;
    input.refill();
    if (input.isEmpty) {
      input.error = Status.Ok;
      return this.port.hasEnded && this.endWith(Status.Closed);
    }
    const half = this.wantedBytes >> 1;
    const end = this.count < half ? half : this.wantedBytes;
    while (!input.isEmpty && this.count < end) store<u8>(this.start + this.count++, input.take());
    if (this.count == half) {
      this.onHalf!(0, half);
    } else if (this.count == end) {
      this.count = 0;
      this.onFull!(half, end - half);
    }
    return true;
  }

  private endWith(status: Status): bool {
    this.end(status);
    return true;
  }
}
