import { Status } from "../../../base/status";
import { I2c } from "../../../hal/i2c";
import { Pin } from "../../../hal/pin";
import { now } from "../../../kernel/processor";
import { HEADER_BYTES, headerStatus } from "../shtp/header";
import { InterruptLine, TRANSFER_BYTES, Transport } from "./transport";

export const DEFAULT_I2C_ADDRESS = 0x4a;

/** Reads a header, then the cargo under a header of its own. Without an interrupt line it polls. */
@final
export class I2cTransport extends Transport {
  private line: InterruptLine | null = null;
  private shouldPoll: bool = true;

  /** `largestReadBytes` is for controllers with small buffers. */
  constructor(
    private bus: I2c,
    interrupt: Pin | null = null,
    private address: i32 = DEFAULT_I2C_ADDRESS,
    private largestReadBytes: i32 = TRANSFER_BYTES,
  ) {
    super();
    if (interrupt) this.line = new InterruptLine(interrupt, this.activity);
    this.isPolled = !interrupt;
    this.largestReadBytes = min(max(largestReadBytes, 2 * HEADER_BYTES), TRANSFER_BYTES);
  }

  open(): Status {
    const line = this.line;
    return line ? line.open() : Status.Ok;
  }

  hasInput(): bool {
    const line = this.line;
    return line ? line.isAsserted : this.shouldPoll;
  }

  poll(): void {
    const line = this.line;
    if (line) line.poll();
    this.shouldPoll = true;
  }

  read(): Status {
    const line = this.line;
    const edgeUs = line ? line.edgeUs : 0;
    const isReadTime = line ? line.isEdgeMissed : true;
    if (line) line.isAsserted = false;
    this.shouldPoll = false;
    const count = min(HEADER_BYTES + this.receiver.missingBytes, this.largestReadBytes);
    let status = this.bus.transfer(this.address, 0, 0, this.buffer, count);
    // A hub may hold the clock until it has something, so only the end of a poll is never early.
    const timeUs = line ? edgeUs : now();
    if (status == Status.Ok) {
      this.sink.accept(this.buffer, count, timeUs, isReadTime);
      status = headerStatus(this.buffer);
      this.shouldPoll = status == Status.Ok;
    } else if (status != Status.AddressNak) {
      // The hub may have sent the bytes all the same.
      this.receiver.journal.tracks.presumeLoss(count - HEADER_BYTES, timeUs);
    }
    // Asked when it has nothing, a BNO086 says so and a BNO085 holds the clock.
    const hadNothing = status == Status.Empty || status == Status.BusTimeout;
    return this.isPolled && hadNothing ? Status.Ok : status;
  }

  write(at: usize, count: i32): Status {
    return this.bus.transfer(this.address, at, count, 0, 0);
  }
}
