import type { Unsubscribe } from "../../board/board.js";
import { failure } from "../../checks.js";
import type { TickworkError } from "../../errors.js";
import { Status } from "../../generated/base.js";
import { stillGone } from "../system/connection.js";
import { errorName, fromKernel } from "../system/errors.js";
import type { Libc } from "../system/libc.js";
import { Listeners } from "../../board/listeners.js";
import { Reopening } from "../../board/reopening.js";
import { MEANINGS, withChip } from "./chip.js";
import { findLine, type GpioLine } from "./find-line.js";
import * as uapi from "./uapi.js";

const { EVENT } = uapi;

type EdgeWatcher = (high: boolean, monotonicNs: bigint, droppedBefore: number) => void;

/** One line, held from the kernel. If its chip is unplugged, it is claimed again on its return. */
export class Line {
  /** Those that the kernel threw away, because its queue was full, while the line was watched. */
  droppedEdges = 0;
  /** How often the line has been claimed. Between two claims its edges go unseen. */
  claims = 0;
  private lastSequence = 0;
  private descriptor: number | undefined;
  private isClosed = false;
  private stopPolling: (() => void) | undefined;
  private events: Buffer | undefined;
  private isDelivering = false;
  private readonly watchers = new Listeners<Parameters<EdgeWatcher>>();
  private readonly reopening = new Reopening(
    () => this.descriptor === undefined && this.isWatched,
    () => this.claim(),
  );

  constructor(
    private readonly libc: Libc,
    private readonly name: GpioLine,
    private flags: number,
    private high: boolean,
  ) {
    this.claim();
  }

  get isWatched(): boolean {
    return !this.watchers.isEmpty;
  }

  /** Changes the settings without letting go of the line. */
  configure(flags: number, high: boolean): void {
    this.use("configure", (descriptor) => {
      try {
        uapi.configureLine(this.libc, descriptor, flags, high);
      } catch (error) {
        throw fromKernel(error, `configure GPIO line ${this.name}`, MEANINGS);
      }
    });
    this.flags = flags;
    this.high = high;
  }

  read(): boolean {
    const high = this.use("read", (descriptor) => uapi.getLevel(this.libc, descriptor));
    // A level seen ahead of its edge would have a driver serve one interrupt twice.
    if (!this.watchers.isEmpty) this.deliverEdges();
    return high;
  }

  write(high: boolean): void {
    this.high = high;
    this.use("write", (descriptor) => uapi.setLevel(this.libc, descriptor, high));
  }

  watch(onEdge: EdgeWatcher): Unsubscribe {
    // The kernel has been queueing edges since the claim, and those are nobody's.
    if (this.watchers.isEmpty) this.deliverEdges();
    // Fails, or claims the line again, if its chip has gone.
    this.use("watch", (descriptor) => uapi.getLevel(this.libc, descriptor));
    const remove = this.watchers.add(onEdge);
    this.pollIfWatched();
    return () => {
      remove();
      this.pollIfWatched();
    };
  }

  close(): void {
    this.isClosed = true;
    this.watchers.clear();
    this.letGo();
  }

  private use<Result>(verb: string, call: (descriptor: number) => Result): Result {
    const action = `${verb} GPIO line ${this.name}`;
    if (this.isClosed) throw failure(Status.Closed, action, "it has been closed");
    let descriptor;
    try {
      descriptor = this.descriptor ?? this.claim();
    } catch (error) {
      throw stillGone(error);
    }
    try {
      return call(descriptor);
    } catch (cause) {
      const error = fromKernel(cause, action);
      if (error.status === Status.Disconnected) this.letGo();
      throw error;
    }
  }

  private claim(): number {
    const { libc } = this;
    const action = `open GPIO line ${this.name}`;
    const { chipPath, offset } = findLine(libc, action, this.name);
    const descriptor = withChip(libc, chipPath, action, ({ path, lineCount }, chip) => {
      if (offset >= lineCount)
        throw failure(Status.NotFound, action, `${path} has lines 0 to ${lineCount - 1}`);
      try {
        return uapi.requestLine(libc, chip, offset, this.flags, this.high);
      } catch (error) {
        if (errorName(error) !== "EBUSY") throw error;
        throw busy(action, uapi.lineInfo(libc, chip, offset).consumer, error);
      }
    });
    this.descriptor = descriptor;
    this.lastSequence = 0;
    this.claims++;
    libc.setNonBlocking(descriptor);
    this.pollIfWatched();
    return descriptor;
  }

  private letGo(): void {
    const { descriptor } = this;
    this.descriptor = undefined;
    this.pollIfWatched();
    if (descriptor !== undefined) this.libc.call("close", descriptor);
  }

  private pollIfWatched(): void {
    this.reopening.update();
    if (this.descriptor === undefined || this.watchers.isEmpty) {
      this.stopPolling?.();
      this.stopPolling = undefined;
    } else {
      this.stopPolling ??= this.libc.whenReadable(this.descriptor, (hasFailed) =>
        hasFailed ? this.letGo() : this.deliverEdges(),
      );
    }
  }

  private deliverEdges(): void {
    // A watcher may read the line, and must not hear of later edges in the middle of this one.
    if (this.descriptor === undefined || this.isDelivering) return;
    const events = (this.events ??= Buffer.alloc(uapi.EVENT_CAPACITY * EVENT.sizeBytes));
    let sizeBytes;
    try {
      sizeBytes = this.libc.call("read", this.descriptor, events, events.length);
    } catch (error) {
      if (errorName(error) !== "EAGAIN") this.letGo();
      return;
    }
    this.isDelivering = true;
    try {
      for (let at = 0; at < sizeBytes; at += EVENT.sizeBytes) {
        const high = events.readUInt32LE(at + EVENT.id) === uapi.RISING_EDGE_ID;
        const sequence = events.readInt32LE(at + EVENT.sequence);
        const dropped = this.isWatched ? Math.max(0, (sequence - this.lastSequence - 1) | 0) : 0;
        this.lastSequence = sequence;
        this.droppedEdges += dropped;
        this.watchers.tell(high, events.readBigUInt64LE(at + EVENT.timeNs), dropped);
      }
    } finally {
      this.isDelivering = false;
    }
  }
}

function busy(action: string, consumer: string, cause: unknown): TickworkError {
  const holder = consumer === "" ? "the kernel" : `"${consumer}"`;
  const reason = `${holder} is using it. Stop that program or remove that overlay, or choose another line`;
  return failure(Status.Busy, action, reason, cause);
}
