// The main thread's side of a driver that runs in a worker. Samples and events come as messages.
// All else is read from an idle twin of the core, whose memory is brought up to date on demand.

import { type MessagePort, receiveMessageOnPort, type Worker } from "node:worker_threads";
import { TickworkError } from "../../../errors.js";
import { Status } from "../../../generated/base.js";
import { MAILBOX_LAYOUT } from "../../../generated/modules.js";
import { SAMPLE_LAYOUT } from "../../../generated/sensing.js";
import {
  type BridgeListener,
  type BridgeOptions,
  type BridgeSetup,
  closedError,
  type Driver,
  type Request,
} from "../../../imu/bridge.js";
import type { SensorName } from "../../../imu/sample.js";
import { SampleBatch } from "../../../imu/sample-batch.js";
import { type Core, idleCore, loadProgram } from "../../../runtime/core.js";
import { RingView } from "../../../runtime/ring-view.js";
import type { Imports } from "../../../runtime/wasm-module.js";
import type { Clock } from "../../../time/clock.js";
import {
  type Answer,
  type News,
  type Order,
  type Question,
  type Reply,
  Shared,
  type State,
  unpackError,
  writeState,
} from "./messages.js";

export interface Thread {
  worker: Worker;
  shared: Int32Array;
  questions: MessagePort;
}

const RECORD_BYTES = SAMPLE_LAYOUT.SIZE_BYTES;
/** As many as the core's own ring holds. */
const UNWANTED_SAMPLES = 1024;
const ANSWER_LIMIT_MS = 10_000;

function batchOf(records: Uint8Array): SampleBatch {
  const view = new DataView(records.buffer, records.byteOffset, records.length);
  return new SampleBatch(view).moveTo(0, records.length / RECORD_BYTES);
}

export class WorkerDriver implements Driver {
  readonly clock: Clock;
  private readonly twin: Core;
  private generation = NaN;
  private expectsEdges = false;
  /** Samples that nobody has wanted yet, the oldest first. */
  private waiting: Uint8Array[] = [];
  private waitingSamples = 0;
  private droppedHere = 0;
  /** The worker replies in the order asked. */
  private readonly calls: { finish(reply: Reply): void; fail(error: unknown): void }[] = [];
  private closing: { error: unknown } | undefined;
  private isFinished = false;

  constructor(
    private readonly thread: Thread,
    private readonly setup: BridgeSetup,
    private readonly options: BridgeOptions,
    private readonly listener: BridgeListener,
  ) {
    this.clock = options.clock as Clock;
    this.twin = idleCore(loadProgram(setup.wasm));
    thread.worker.on("message", (news: News) => this.guarded(() => this.hear(news)));
    thread.worker.on("error", (error) => this.finish(error));
    const [traces, records] = [options.onTrace !== undefined, options.record !== undefined];
    const checkpointEveryUs = options.record?.checkpointEveryUs;
    this.order({ kind: "start", wasm: setup.wasm, traces, records, checkpointEveryUs });
  }

  get core(): Core {
    if (this.generation !== Atomics.load(this.thread.shared, Shared.generation)) this.ask({});
    return this.twin;
  }

  get isOpen(): boolean {
    return this.closing === undefined && !this.isFinished;
  }

  get droppedSamples(): number {
    return new RingView(this.core, this.field("samples")).dropped + this.droppedHere;
  }

  expectEdges(expects: boolean): void {
    this.expectsEdges = expects;
  }

  /** From the twin as it stands: the fields that a device asks for never change. */
  field(name: keyof typeof MAILBOX_LAYOUT): number {
    return this.twin.uint32(this.callTwin("bridgeMailbox", 0) + MAILBOX_LAYOUT[name]);
  }

  call(name: string, value: number): number {
    return this.ask({ name, value }) ?? this.callTwin(name, value);
  }

  request<Result = void>({ read, words, ...request }: Request<Result>): Promise<Result> {
    const { action, tolerates } = request;
    return new Promise((resolve, reject) => {
      if (!this.isOpen) throw closedError(action);
      this.calls.push({
        finish: ({ status, busError }) => {
          const core = this.twin;
          if (status !== Status.Ok && status !== tolerates)
            return reject(this.setup.explain(action, status, unpackError(busError), core));
          const outcome = {
            status,
            count: this.field("count"),
            address: this.field("result"),
            core,
          };
          resolve(read?.(outcome) as Result);
        },
        fail: (error) => reject(error instanceof Error ? error : closedError(action)),
      });
      this.order({ kind: "request", request: { ...request, words: words && Array.from(words) } });
    });
  }

  collect(): void {
    this.guarded(() => {
      while (this.waiting.length > 0 && this.isOpen && this.listener.wantsSamples()) {
        const batch = this.takeOldest();
        batch.expectsEdges = this.expectsEdges;
        this.listener.samples(batch);
      }
    });
  }

  collectSoon(): void {
    if (this.waiting.length > 0) setImmediate(() => this.collect());
  }

  discard(sensor: SensorName): void {
    this.waiting = this.waiting.flatMap((records) => {
      const batch = batchOf(records);
      return Array.from({ length: batch.length }, (_, index) => index)
        .filter((index) => batch.sensor(index) !== sensor)
        .map((index) => records.subarray(index * RECORD_BYTES, (index + 1) * RECORD_BYTES));
    });
    this.waitingSamples = this.waiting.length;
  }

  close(error?: unknown): void {
    if (!this.isOpen) return;
    this.closing = { error };
    this.order({ kind: "close" });
  }

  private order(order: Order): void {
    this.thread.worker.postMessage(order);
  }

  private guarded(action: () => void): void {
    try {
      action();
    } catch (error) {
      this.close(error ?? new Error("a listener threw nothing"));
    }
  }

  private hear(news: News): void {
    if (news.kind === "samples") this.receive(news.records);
    else if (news.kind === "event" && this.isOpen) this.listener.event(news.event);
    else if (news.kind === "trace") this.options.onTrace?.(news.event);
    else if (news.kind === "record") this.options.record?.(...news.piece);
    else if (news.kind === "reply") {
      this.load(news.state);
      this.calls.shift()?.finish(news);
    } else if (news.kind === "finished") {
      if (news.state) this.load(news.state);
      this.finish(unpackError(news.error));
    }
  }

  private receive(records: Uint8Array): void {
    const count = records.length / RECORD_BYTES;
    Atomics.sub(this.thread.shared, Shared.backlog, count);
    this.waiting.push(records);
    this.waitingSamples += count;
    this.collect();
    while (this.waitingSamples > UNWANTED_SAMPLES) this.droppedHere += this.takeOldest().length;
  }

  private takeOldest(): SampleBatch {
    const batch = batchOf(this.waiting.shift() as Uint8Array);
    this.waitingSamples -= batch.length;
    return batch;
  }

  /** Waits for the worker. Undefined once it has finished, when the twin has the last word. */
  private ask(question: Question): number | undefined {
    if (this.isFinished) return undefined;
    const { shared, questions } = this.thread;
    const answers = Atomics.load(shared, Shared.answers);
    questions.postMessage(question);
    if (Atomics.wait(shared, Shared.answers, answers, ANSWER_LIMIT_MS) === "timed-out") {
      const error = new TickworkError(Status.Timeout, "the driver's worker does not answer");
      this.finish(error);
      throw error;
    }
    const answer = receiveMessageOnPort(questions)?.message as Answer | undefined;
    if (answer) this.load(answer.state);
    return answer?.result;
  }

  private callTwin(name: string, value: number): number {
    return (this.twin.exports as unknown as Imports)[name]?.(value) ?? 0;
  }

  private load(state: State): void {
    writeState(this.twin, state);
    this.generation = state.generation;
  }

  private finish(fault: unknown): void {
    if (this.isFinished) return;
    this.isFinished = true;
    const error = this.closing?.error ?? fault;
    for (const call of this.calls.splice(0)) call.fail(error);
    this.listener.finished(error);
  }
}
