import { reserveBytes } from "../../../base/bytes";
import { Status } from "../../../base/status";
import { Pin } from "../../../hal/pin";
import { Uart } from "../../../hal/uart";
import { delay } from "../../../kernel/delay";
import { now } from "../../../kernel/processor";
import { ShtpReceiver } from "../shtp/receiver";
import { Deframer, encodeFrame, FrameEvent, Protocol } from "../shtp/uart-framing";
import { EdgeTimes, NO_EDGE } from "./edge-times";
import { TRANSFER_BYTES, TransferSink, Transport, WRITE_BYTES } from "./transport";

const BAUD_RATE = 3_000_000;
/** The hub loses bytes that come closer together than 100 µs. */
const BYTE_GAP_US: i64 = 110;
const QUERY_PERIOD_US: i64 = 20_000;
const QUERY_ATTEMPTS = 10;
/** A backlog is decoded in steps of this, between which a consumer can take the samples. */
const CHUNK_BYTES = 320;
/** A header and a time record. */
const OVERHEAD_BYTES = 9;

/** Framed transfers. Each write is paced, and waits until the hub says that it has room. */
@final
export class UartTransport extends Transport {
  private deframer: Deframer = changetype<Deframer>(0);
  private edges: EdgeTimes = changetype<EdgeTimes>(0);
  private outgoing: usize = reserveBytes(2 * WRITE_BYTES + 3);
  private unreadBytes: i32 = 0;
  private frameTimeUs: i64 = 0;
  private isReadTime: bool = false;
  private grantBytes: i32 = 0;

  constructor(
    private port: Uart,
    private interrupt: Pin | null = null,
  ) {
    super();
    port.arrivals = this.activity;
  }

  /** @internal */
  attach(sink: TransferSink, receiver: ShtpReceiver): void {
    super.attach(sink, receiver);
    this.deframer = new Deframer(receiver.journal, TRANSFER_BYTES);
    this.edges = new EdgeTimes(receiver.journal.tracks);
    receiver.journal.tracks.isLossSilent = !this.interrupt;
  }

  open(): Status {
    const status = this.port.configure(BAUD_RATE);
    const interrupt = this.interrupt;
    return status == Status.Ok && interrupt ? interrupt.listen(this.edges) : status;
  }

  hasInput(): bool {
    if (this.unreadBytes == 0) this.unreadBytes = this.port.readInto(this.buffer, CHUNK_BYTES);
    return this.unreadBytes > 0;
  }

  poll(): void {}

  read(): Status {
    const deframer = this.deframer;
    const arrivalUs = this.port.arrivalUs;
    this.receiver.journal.timeUs = arrivalUs;
    for (let index = 0; index < this.unreadBytes; index++) {
      const event = deframer.accept(load<u8>(this.buffer + index));
      if (event == FrameEvent.Started) {
        this.frameTimeUs = arrivalUs;
        this.isReadTime = true;
        this.takeEdges(1, arrivalUs);
      } else if (event == FrameEvent.Transfer) {
        // The edges of frames that never came lie ahead of this one's.
        this.takeEdges(this.receiver.skippedBefore(deframer.transferAt), arrivalUs);
        this.edges.reportBytes = max(deframer.transferBytes - OVERHEAD_BYTES, 1);
        this.sink.accept(
          deframer.transferAt,
          deframer.transferBytes,
          this.frameTimeUs,
          this.isReadTime,
        );
      } else if (event == FrameEvent.Grant) {
        this.grantBytes = deframer.grantBytes;
      }
    }
    this.unreadBytes = 0;
    if (!this.hasInput() && deframer.isBetweenFrames) this.edges.settle(arrivalUs);
    return Status.Ok;
  }

  write(at: usize, count: i32): Status {
    // A notice that was already on its way may have lapsed.
    while (this.hasInput()) this.read();
    this.grantBytes = 0;
    for (let attempt = 0; attempt < QUERY_ATTEMPTS; attempt++) {
      const status = this.writePaced(encodeFrame(this.outgoing, Protocol.LinkControl, 0, 0));
      if (status != Status.Ok) return status;
      if (this.awaitGrant(count))
        return this.writePaced(encodeFrame(this.outgoing, Protocol.Shtp, at, count));
    }
    return Status.DeviceSilent;
  }

  /** Times the frame by the last of the next `count` edges. Any passed over stand for lost frames. */
  private takeEdges(count: i32, arrivalUs: i64): void {
    const edges = this.edges;
    for (; count > 0; count--) {
      const edgeUs = edges.take(arrivalUs);
      if (edgeUs == NO_EDGE) break;
      if (!this.isReadTime) edges.giveUp(this.frameTimeUs);
      this.isReadTime = false;
      this.frameTimeUs = edgeUs;
    }
  }

  private awaitGrant(count: i32): bool {
    const deadlineUs = now() + QUERY_PERIOD_US;
    while (this.grantBytes < count && now() < deadlineUs) {
      if (this.hasInput()) this.read();
      else this.activity.take(deadlineUs - now());
    }
    return this.grantBytes >= count;
  }

  private writePaced(count: i32): Status {
    for (let index = 0; index < count; index++) {
      const status = this.port.writeFrom(this.outgoing + index, 1);
      if (status != Status.Ok) return status;
      delay(BYTE_GAP_US);
    }
    return Status.Ok;
  }
}
