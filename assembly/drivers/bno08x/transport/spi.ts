import { copyBytes, reserveBytes } from "../../../base/bytes";
import { Status } from "../../../base/status";
import { Pin } from "../../../hal/pin";
import { Spi } from "../../../hal/spi";
import { now } from "../../../kernel/processor";
import { announcedLength, DEAD_BUS, HEADER_BYTES, headerStatus } from "../shtp/header";
import { InterruptLine, TRANSFER_BYTES, Transport } from "./transport";

const MODE = 3;
export const DEFAULT_SPI_FREQUENCY_HZ = 3_000_000;
/** The hub usually answers WAKE in 150 µs, but not while it writes its flash. */
const WAKE_TIMEOUT_US: i64 = 200_000;

/** Every transfer waits for INT and is full duplex. To write, it asks for an INT with WAKE. */
@final
export class SpiTransport extends Transport {
  private line: InterruptLine = changetype<InterruptLine>(0);
  /** Zeros, but for the transfer being written. */
  private outgoing: usize = reserveBytes(TRANSFER_BYTES);
  /** A failed transfer may have left the hub selected, and then it never asks for another. */
  private mayBeSelected: bool = false;

  constructor(
    private device: Spi,
    interrupt: Pin,
    private wake: Pin,
    private frequencyHz: i32 = DEFAULT_SPI_FREQUENCY_HZ,
  ) {
    super();
    this.line = new InterruptLine(interrupt, this.activity);
    this.writesWithModePin = true;
  }

  open(): Status {
    if (this.mayBeSelected) this.mayBeSelected = this.device.release() != Status.Ok;
    // WAKE is also a mode pin, which has to be high when the hub leaves reset.
    let status = this.wake.write(true);
    if (status == Status.Ok) status = this.device.configure(MODE, this.frequencyHz);
    return status == Status.Ok ? this.line.open() : status;
  }

  hasInput(): bool {
    return this.line.isAsserted;
  }

  poll(): void {
    this.line.poll();
  }

  read(): Status {
    const status = this.exchange(0);
    return status == Status.Ok ? headerStatus(this.buffer) : status;
  }

  write(at: usize, count: i32): Status {
    let status = this.wake.write(false);
    const deadlineUs = now() + WAKE_TIMEOUT_US;
    while (status == Status.Ok && !this.line.isAsserted) {
      if (this.activity.take(deadlineUs - now()) == Status.Ok) continue;
      this.line.poll();
      if (!this.line.isAsserted) status = Status.DeviceSilent;
    }
    if (status != Status.Ok) {
      this.wake.write(true);
      return status;
    }
    copyBytes(this.outgoing, at, count);
    status = this.exchange(count);
    memory.fill(this.outgoing, 0, count);
    // Any other bad header is corruption on the way in, which says nothing about the way out.
    return status == Status.Ok && load<u16>(this.buffer) == DEAD_BUS ? Status.BadReply : status;
  }

  /** Clocks the header, then under the same chip select whatever either side has left to send. */
  private exchange(writeCount: i32): Status {
    const timeUs = this.line.edgeUs;
    const isReadTime = this.line.isEdgeMissed;
    this.line.isAsserted = false;
    let status = this.device.transfer(this.outgoing, this.buffer, HEADER_BYTES, true);
    if (writeCount > 0) this.wake.write(true);
    if (status != Status.Ok) {
      this.mayBeSelected = this.device.release() != Status.Ok;
      return status;
    }
    const wanted = min(announcedLength(this.buffer), TRANSFER_BYTES);
    const count = max(max(wanted, writeCount), HEADER_BYTES);
    status = this.device.transfer(
      this.outgoing + HEADER_BYTES,
      this.buffer + HEADER_BYTES,
      count - HEADER_BYTES,
      false,
    );
    this.mayBeSelected = status != Status.Ok;
    if (status == Status.Ok) this.sink.accept(this.buffer, count, timeUs, isReadTime);
    else this.receiver.journal.tracks.presumeLoss(wanted - HEADER_BYTES, timeUs);
    return status;
  }
}
