import { reserveBytes } from "../../../base/bytes";
import { Status } from "../../../base/status";
import { EdgeListener, Level, Pin } from "../../../hal/pin";
import { Semaphore } from "../../../kernel/objects/semaphore";
import { now } from "../../../kernel/processor";
import { READ_AHEAD_BYTES, ShtpReceiver } from "../shtp/receiver";

/** The most that one transfer, or one cargo, may hold. */
export const TRANSFER_BYTES = 1028;
/** The most that the driver ever writes, header included. */
export const WRITE_BYTES = 24;

/** Takes each transfer that a transport receives. */
export abstract class TransferSink {
  abstract accept(at: usize, count: i32, timeUs: i64, isReadTime: bool): void;
}

/**
 * Moves SHTP transfers over one kind of bus. Only the driver's link task calls it.
 * @internal All its members, here and in each kind of transport.
 */
export abstract class Transport {
  /** Given whenever there may be something to do. */
  readonly activity: Semaphore = new Semaphore();
  /** Whether it has to be asked for input, because nothing announces any. */
  isPolled: bool = false;
  /** Whether a write pulls a mode pin low, which would start a booting hub in another mode. */
  writesWithModePin: bool = false;
  protected sink: TransferSink = changetype<TransferSink>(0);
  protected receiver: ShtpReceiver = changetype<ShtpReceiver>(0);
  protected buffer: usize = reserveBytes(TRANSFER_BYTES + READ_AHEAD_BYTES);

  /** At start-up. */
  attach(sink: TransferSink, receiver: ShtpReceiver): void {
    this.sink = sink;
    this.receiver = receiver;
  }

  /** Sets the bus and the lines up. It is called again before each attempt to start the hub. */
  abstract open(): Status;

  abstract hasInput(): bool;

  /** Checks for input that no interrupt has announced. */
  abstract poll(): void;

  /** Passes what it reads to the sink. `Empty` means that the hub signalled but had nothing. */
  abstract read(): Status;

  /** Sends one transfer. What comes in meanwhile goes to the sink. */
  abstract write(at: usize, count: i32): Status;
}

/** The hub's INT line, which falls once for each transfer. */
@final
export class InterruptLine extends EdgeListener {
  /** Whether it has fallen and no transfer has begun since. */
  isAsserted: bool = false;
  edgeUs: i64 = 0;
  /** Whether the edge was missed, so that `edgeUs` is only when the line was found low. */
  isEdgeMissed: bool = false;
  private isLow: bool = false;

  constructor(
    private pin: Pin,
    private activity: Semaphore,
  ) {
    super();
  }

  open(): Status {
    const status = this.pin.listen(this);
    this.poll();
    return status;
  }

  /** Finds a line that fell before anyone listened, or that a failed transfer has left low. */
  poll(): void {
    if (this.isAsserted) return;
    const level = this.pin.read();
    if (this.isAsserted || level == Level.High || (level == Level.Unknown && !this.isLow)) return;
    if (!this.isLow) this.edgeUs = now();
    this.isEdgeMissed = !this.isLow;
    this.isAsserted = true;
  }

  onEdge(high: bool, timeUs: i64): void {
    this.isLow = this.isAsserted = !high;
    if (high) return;
    this.edgeUs = timeUs;
    this.isEdgeMissed = false;
    this.activity.give();
  }
}
