// Runs a driver's firmware, and makes calls into it. See assembly/modules/bridge.

import type { Board } from "../board/board.js";
import { TickworkError } from "../errors.js";
import { CLOSE_CALL, MAILBOX_LAYOUT } from "../generated/modules.js";
import { Status } from "../generated/base.js";
import type { Core } from "../runtime/core.js";
import type { BuildChoice } from "../runtime/embedded.js";
import { Firmware, type FirmwareOptions } from "../runtime/firmware.js";
import { RingView } from "../runtime/ring-view.js";
import type { Imports } from "../runtime/wasm-module.js";
import type { Clock, Release } from "../time/clock.js";
import { type DeviceEvent, readEvent } from "./events.js";
import type { SensorName } from "./sample.js";
import { SampleBatch } from "./sample-batch.js";

interface BridgeExports {
  bridgeMailbox(): number;
  bridgeConsume(sampleCount: number, eventCount: number): void;
}

/** What makes a bridge that of one kind of device. */
export interface BridgeSetup {
  wasm: Uint8Array;
  board: Board;
  /** `busError` is the last thing that a callback threw, which often knows more than the status. */
  explain(action: string, status: Status, busError: unknown, core: Core): TickworkError;
}

export interface BridgeOptions
  extends BuildChoice, Pick<FirmwareOptions, "clock" | "onTrace" | "record"> {}

export interface BridgeListener {
  /** The core has run, so its state may have changed. */
  ran?(): void;
  /** Whether anyone takes samples. Until someone does, they wait in the core. */
  wantsSamples(): boolean;
  samples(batch: SampleBatch): void;
  event(event: DeviceEvent): void;
  finished(error: unknown): void;
}

/** What a call gave: a number or a count, and where any items lie. Read it before the next call. */
export interface Outcome {
  status: Status;
  count: number;
  address: number;
  core: Core;
}

export interface Request<Result> {
  /** Completes "cannot ...". */
  action: string;
  call: number;
  values?: number[];
  words?: ArrayLike<number>;
  /** A status besides `Ok` that is an answer rather than a failure. */
  tolerates?: Status;
  read?: (outcome: Outcome) => Result;
}

export function closedError(action: string): TickworkError {
  return new TickworkError(Status.Closed, `cannot ${action}: the device is closed`);
}

/** A device's way to its driver, which may be in this thread or in another. */
export interface Driver {
  readonly clock: Clock;
  /** For reading the driver's state. */
  readonly core: Core;
  /** False from the moment that it begins to close. */
  readonly isOpen: boolean;
  /** Those that were overwritten because nobody took them. */
  readonly droppedSamples: number;
  /** Whether a sample that is timed by its read is the exception. */
  expectEdges(expects: boolean): void;
  field(name: keyof typeof MAILBOX_LAYOUT): number;
  /** Calls an export that changes the driver's state. */
  call(name: string, value: number): number;
  /** Calls run one after another, in the order made. */
  request<Result = void>(request: Request<Result>): Promise<Result>;
  /** Hands over what is waiting. A listener that throws ends the device with its error. */
  collect(): void;
  collectSoon(): void;
  /** Throws away a sensor's samples that have left the core, and not yet been handed over. */
  discard?(sensor: SensorName): void;
  /** Has the driver end its calls and leave the bus tidy, and then stops it. */
  close(error?: unknown): void;
}

export class Bridge implements Driver {
  readonly clock: Clock;
  readonly core: Core;
  private readonly batch: SampleBatch;
  private readonly sampleRing: RingView;
  private readonly exports: BridgeExports;
  private readonly eventRing: RingView;
  private readonly firmware: Firmware;
  private readonly mailbox: number;
  private lastCall: Promise<unknown> = Promise.resolve();
  private callsMade = 0;
  private pending: { finish(): void; fail(error: unknown): void } | undefined;
  private busError: unknown;
  private closing: { error: unknown; release: Release } | undefined;
  private isFinished = false;

  constructor(
    private readonly setup: BridgeSetup,
    options: BridgeOptions,
    private readonly listener: BridgeListener,
  ) {
    this.firmware = new Firmware(setup.wasm, {
      ...options,
      board: setup.board,
      onDeviceError: (error) => (this.busError = error),
      hooks: { paused: () => this.collect(), finished: (error) => this.finish(error) },
    });
    this.firmware.scheduler.isDriver = true;
    this.firmware.start();
    this.clock = this.firmware.clock;
    this.core = this.firmware.core;
    this.exports = this.core.calls as unknown as BridgeExports;
    this.mailbox = this.exports.bridgeMailbox();
    this.sampleRing = new RingView(this.core, this.field("samples"));
    this.eventRing = new RingView(this.core, this.field("events"));
    this.batch = new SampleBatch(this.core.view);
  }

  get droppedSamples(): number {
    return this.sampleRing.dropped;
  }

  get isOpen(): boolean {
    return this.closing === undefined && !this.isFinished;
  }

  field(name: keyof typeof MAILBOX_LAYOUT): number {
    return this.core.uint32(this.mailbox + MAILBOX_LAYOUT[name]);
  }

  expectEdges(expects: boolean): void {
    this.batch.expectsEdges = expects;
  }

  call(name: string, value: number): number {
    return (this.core.calls as unknown as Imports)[name]?.(value) ?? 0;
  }

  request<Result = void>(request: Request<Result>): Promise<Result> {
    const result = this.lastCall.then(() => this.perform(request));
    this.lastCall = result.catch(() => undefined);
    return result;
  }

  collectSoon(): void {
    if (this.sampleRing.length > 0) this.firmware.scheduler.runSoon();
  }

  close(error?: unknown): void {
    if (!this.isOpen) return;
    this.closing = { error, release: this.clock.keepRunning() };
    this.firmware.scheduler.interrupt(this.field("doorbell"), CLOSE_CALL);
  }

  private perform<Result>({
    action,
    call,
    values = [],
    words,
    tolerates,
    read,
  }: Request<Result>): Promise<Result> {
    return new Promise<Result>((resolve, reject) => {
      if (!this.isOpen) throw closedError(action);
      const release = this.clock.keepRunning();
      this.pending = {
        finish: () => {
          release();
          const status: Status = this.field("status");
          if (status !== Status.Ok && status !== tolerates)
            return reject(this.setup.explain(action, status, this.busError, this.core));
          const outcome = {
            status,
            count: this.field("count"),
            address: this.field("result"),
            core: this.core,
          };
          resolve(read?.(outcome) as Result);
        },
        fail: (error) => {
          release();
          reject(error instanceof Error ? error : closedError(action));
        },
      };
      this.callsMade++;
      this.core.write(this.field("arguments"), new Uint8Array(Float64Array.from(values).buffer));
      if (words)
        this.core.write(this.field("words"), new Uint8Array(Uint32Array.from(words).buffer));
      this.firmware.scheduler.interrupt(this.field("doorbell"), call);
    });
  }

  collect(): void {
    const { sampleRing, eventRing, listener } = this;
    listener.ran?.();
    try {
      while (eventRing.length > 0 && this.isOpen) {
        const event = readEvent(this.core, eventRing.addressAt(0));
        this.exports.bridgeConsume(0, 1);
        if (event) listener.event(event);
      }
      while (sampleRing.length > 0 && this.isOpen && listener.wantsSamples()) {
        const batch = this.batch.moveTo(sampleRing.addressAt(0), sampleRing.runLength);
        this.exports.bridgeConsume(batch.length, 0);
        listener.samples(batch);
      }
    } catch (error) {
      this.close(error ?? new Error("a listener threw nothing"));
    }
    if (this.core.uint32(this.mailbox + MAILBOX_LAYOUT.isClosed) !== 0) return this.firmware.stop();
    const { pending } = this;
    if (pending === undefined || this.field("finishedCalls") !== this.callsMade) return;
    this.pending = undefined;
    pending.finish();
  }

  private finish(fault: unknown): void {
    const error = this.closing?.error ?? fault;
    this.isFinished = true;
    this.closing?.release();
    this.pending?.fail(error);
    this.pending = undefined;
    this.listener.finished(error);
  }
}
