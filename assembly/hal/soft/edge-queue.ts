import { Slot } from "../../base/slot";
import { Status } from "../../base/status";
import { FOREVER } from "../../kernel/duration";
import { Queue } from "../../kernel/objects/queue";
import { Edge, EdgeListener, Pin } from "../pin";

/** Keeps a pin's edges for a task, so that one which comes just before the wait is not missed. */
@final
export class EdgeQueue extends EdgeListener {
  /** Each is a time, with the level as one more bit at the bottom. */
  private edges: Queue<i64> = changetype<Queue<i64>>(0);
  private taken: Slot<i64> = new Slot<i64>();
  private status: Status = Status.Ok;

  /** It becomes the pin's one listener. */
  constructor(
    pin: Pin,
    private wanted: Edge = Edge.Both,
    capacity: i32 = 8,
  ) {
    super();
    this.edges = new Queue<i64>(capacity);
    this.status = pin.listen(this);
  }

  /** The level after the edge that `wait` last took. */
  get high(): bool {
    return (this.taken.value & 1) != 0;
  }

  /** The time of the edge that `wait` last took. */
  get timeUs(): i64 {
    return this.taken.value >> 1;
  }

  /** How many edges found the queue full. */
  get dropped(): u64 {
    return this.edges.dropped;
  }

  /** Takes the oldest edge. Returns `Ok`, `Timeout`, `Aborted`, or why the pin reports none. */
  wait(timeoutUs: i64 = FOREVER): Status {
    return this.status == Status.Ok ? this.edges.receive(this.taken, timeoutUs) : this.status;
  }

  /** Forgets the edges so far. */
  clear(): void {
    this.edges.reset();
  }

  onEdge(high: bool, timeUs: i64): void {
    if (this.wanted & (high ? Edge.Rising : Edge.Falling))
      this.edges.trySend((timeUs << 1) | (<i64>high));
  }
}
