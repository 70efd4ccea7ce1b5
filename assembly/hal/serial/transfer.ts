import { Status } from "../../base/status";
import { FOREVER } from "../../kernel/duration";
import { KernelObject } from "../../kernel/kernel-object";
import { countIteration } from "../../kernel/preemption";
import { spawnWith } from "../../kernel/task";
import { reschedule, waitFor, wakeWaiters } from "../../kernel/wait";
import { WaitLine } from "../../kernel/wait-line";

const ALL_WAITERS = i32.MAX_VALUE;

/** Whether a `UartSender` or `UartReceiver` has a transfer under way. */
export enum TransferState {
  Idle,
  Running,
  Paused,
}

function serve(transfer: UartTransfer): void {
  for (;;) {
    transfer.step();
    countIteration();
  }
}

/** One direction of a port, moved by a task of its own where a microcontroller would use DMA. */
export abstract class UartTransfer extends KernelObject {
  state: TransferState = TransferState.Idle;
  /** How the last transfer ended, or `Busy` while one is under way. */
  status: Status = Status.Ok;
  /** How many bytes it has moved. */
  count: i32 = 0;
  /** Called on the transfer's task when one ends by itself. It may start the next. */
  onEnd: ((status: Status, count: i32) => void) | null = null;
  protected start: usize = 0;
  protected wantedBytes: i32 = 0;
  /** Tells one transfer from the next, for code that has waited meanwhile. */
  protected serial: u32 = 0;
  private waiters: WaitLine = changetype<WaitLine>(0);

  constructor(kind: string, priority: i32) {
    super(kind);
    this.waiters = new WaitLine(this);
    this.waiters.level = ALL_WAITERS;
    spawnWith<UartTransfer>(kind, priority, this, serve).inBackground();
  }

  /** @internal For its task: moves some bytes, or waits until there may be some to move. */
  abstract step(): void;

  /** Ends the wait in `step`. */
  protected abstract rouse(): void;

  /** Waits until it is idle, and returns `status`. After `Timeout` the transfer goes on. */
  wait(timeoutUs: i64 = FOREVER): Status {
    const outcome = waitFor(this.waiters, 1, timeoutUs);
    return outcome == Status.Ok ? this.status : outcome;
  }

  /** Ends it with `Aborted`. The array is the caller's again at once. */
  abort(): void {
    this.stop(Status.Aborted);
    reschedule();
  }

  pause(): void {
    if (this.state == TransferState.Running) this.state = TransferState.Paused;
  }

  resume(): void {
    if (this.state != TransferState.Paused) return;
    this.state = TransferState.Running;
    this.rouse();
  }

  protected begin(start: usize, wantedBytes: i32): Status {
    this.serial++;
    this.start = start;
    this.wantedBytes = wantedBytes;
    this.count = this.waiters.level = 0;
    this.status = Status.Busy;
    this.state = TransferState.Running;
    this.rouse();
    return Status.Ok;
  }

  /** Makes a blocking call of a transfer that has just been started. */
  protected complete(started: Status, timeoutUs: i64): Status {
    if (started != Status.Ok) return started;
    const serial = this.serial;
    const status = this.wait(timeoutUs);
    if (serial == this.serial) this.stop(status);
    return status;
  }

  protected end(status: Status): void {
    this.stop(status);
    const onEnd = this.onEnd;
    if (onEnd) onEnd(status, this.count);
    reschedule();
  }

  private stop(status: Status): void {
    if (this.state == TransferState.Idle) return;
    this.state = TransferState.Idle;
    this.status = status;
    this.waiters.level = ALL_WAITERS;
    wakeWaiters(this.waiters);
  }
}
