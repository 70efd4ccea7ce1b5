import { Status } from "../../base/status";
import { FOREVER } from "../../kernel/duration";
import { RecordQueue } from "../../kernel/objects/queue";
import { CanFilters } from "./filters";
import { CanFrame } from "./frame";
import { LatestCanFrames } from "./latest";

export const DEFAULT_QUEUE_FRAMES = 32;
const HIGHEST_BIT_RATE = 1_000_000;

/** Whether a CAN controller takes part in the bus, or only listens. */
export enum CanMode {
  Normal,
  /** Neither sends nor acknowledges, so it cannot disturb a bus. */
  ListenOnly,
}

/**
 * A CAN controller. An implementation supplies `join`, `transmit` and `checkBus`, and passes what
 * it hears to `deliver`.
 */
export abstract class Can {
  readonly filters: CanFilters = new CanFilters();
  /** The frames that passed the filters. When it is full the newest is lost, and `dropped` counts it. */
  readonly queue: RecordQueue<CanFrame>;
  /** If set, it is given each frame that passes the filters, whether or not the queue has room. */
  latest: LatestCanFrames | null = null;
  /** How many frames came from the adapter malformed. */
  badFrames: u32 = 0;
  private isOnBus: bool = false;
  private mode: CanMode = CanMode.Normal;

  constructor(queueFrames: i32) {
    this.queue = new RecordQueue<CanFrame>(queueFrames);
  }

  /** With `Unsupported` it has changed nothing. */
  protected abstract join(bitRate: i32, mode: CanMode): Status;

  /** The frame is valid, and the controller is on the bus. */
  protected abstract transmit(frame: CanFrame): Status;

  /** The gravest trouble since the last call: `BusOff`, `BusFault` or `Overrun`. Otherwise `Ok`. */
  abstract checkBus(): Status;

  /** Joins the bus, which is also the way back from `BusOff`. */
  configure(bitRate: i32, mode: CanMode = CanMode.Normal): Status {
    if (bitRate <= 0 || bitRate > HIGHEST_BIT_RATE || <u32>mode > <u32>CanMode.ListenOnly)
      return Status.InvalidArgument;
    const status = this.join(bitRate, mode);
    if (status == Status.Unsupported) return status;
    this.isOnBus = status == Status.Ok;
    this.mode = mode;
    return status;
  }

  /**
   * Returns `Closed` before `configure`, and `Unsupported` when only listening. The bus can give
   * `NoAcknowledge`, `BusOff`, `Disconnected`, or `BusTimeout` after a second.
   */
  send(frame: CanFrame): Status {
    if (!frame.isValid) return Status.InvalidArgument;
    if (!this.isOnBus) return Status.Closed;
    return this.mode == CanMode.ListenOnly ? Status.Unsupported : this.transmit(frame);
  }

  /** Takes the oldest frame in the queue. */
  receive(into: CanFrame, timeoutUs: i64 = FOREVER): Status {
    return this.queue.receive(into, timeoutUs);
  }

  /** Never waits. */
  protected deliver(frame: CanFrame): void {
    if (!frame.isValid) {
      this.badFrames++;
    } else if (this.filters.accepts(frame)) {
      const latest = this.latest;
      if (latest) latest.put(frame);
      this.queue.trySend(frame);
    }
  }
}
