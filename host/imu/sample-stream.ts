import type { Clock, RepeatedWait } from "../time/clock.js";
import type { Sample, SensorName } from "./sample.js";
import type { SampleBatch } from "./sample-batch.js";

/** Options for one loop over `Device.samples`. */
export interface StreamOptions {
  /** Ends the loop, without an error. */
  signal?: AbortSignal;
  /**
   * How many samples wait for a slow loop, 4096 by default. Beyond that the oldest are dropped, and
   * counted.
   */
  capacity?: number;
}

const DEFAULT_CAPACITY = 4096;

type Result = IteratorResult<Sample, undefined>;
type Waiter = (result: Result | Promise<Result>) => void;

export interface StreamOwner {
  clock: Clock;
  /** The stream is about to wait for its next sample. */
  waiting(): void;
  ended(stream: SampleStream): void;
}

/** Samples for one `for await` loop. The driver never waits for it. */
export class SampleStream<Name extends SensorName = SensorName> implements AsyncIterableIterator<
  Sample<Name>
> {
  /** How many samples this loop has missed by being slow. */
  dropped = 0;
  private readonly capacity: number;
  private queue: Sample[] = [];
  private head = 0;
  /** The calls of `next` that wait, oldest first. There is seldom more than one. */
  private firstWaiter: Waiter | undefined;
  private readonly laterWaiters: Waiter[] = [];
  private readonly wait: RepeatedWait;
  private ending: { error: unknown } | undefined;
  private readonly abort = () => void this.return();

  /** @internal */
  constructor(
    private readonly owner: StreamOwner,
    private readonly sensors: readonly SensorName[],
    private readonly options: StreamOptions,
  ) {
    this.capacity = options.capacity ?? DEFAULT_CAPACITY;
    if (!(this.capacity >= 1)) throw new RangeError("a stream's capacity must be at least 1");
    this.wait = owner.clock.repeatedWait();
    options.signal?.addEventListener("abort", this.abort);
  }

  [Symbol.asyncIterator](): this {
    return this;
  }

  next(): Promise<IteratorResult<Sample<Name>, undefined>> {
    if (this.options.signal?.aborted) this.abort();
    const result = this.hasResult
      ? Promise.resolve(this.takeResult())
      : new Promise(this.addWaiter);
    return result as Promise<IteratorResult<Sample<Name>, undefined>>;
  }

  return(): Promise<IteratorResult<Sample<Name>, undefined>> {
    this.takeAll();
    this.end(undefined);
    return Promise.resolve({ done: true, value: undefined });
  }

  /** @internal */
  add(batch: SampleBatch): void {
    for (let index = 0; index < batch.length; index++) {
      if (this.sensors.length > 0 && !this.sensors.includes(batch.sensor(index))) continue;
      const value = batch.sample(index);
      if (this.firstWaiter !== undefined) {
        this.answer({ done: false, value });
        continue;
      }
      if (this.queue.length - this.head >= this.capacity) {
        this.takeOldest();
        this.dropped++;
      }
      this.queue.push(value);
    }
  }

  /** @internal For a stream whose one reader expects more than samples. */
  addEvent(event: object): void {
    this.queue.push(event as Sample);
    this.wakeWaiters();
  }

  /** @internal Takes all that is queued. */
  takeAll(): Sample[] {
    const rest = this.queue.slice(this.head);
    this.queue = [];
    this.head = 0;
    return rest;
  }

  /** @internal */
  discard(sensor: SensorName): void {
    this.queue = this.takeAll().filter((sample) => sample.sensor !== sensor);
  }

  /** @internal What is queued is still delivered. */
  end(error: unknown): void {
    if (this.ending) return;
    this.ending = { error };
    this.options.signal?.removeEventListener("abort", this.abort);
    this.owner.ended(this);
    this.wakeWaiters();
  }

  private get hasResult(): boolean {
    return this.head < this.queue.length || this.ending !== undefined;
  }

  private takeResult(): Result | Promise<Result> {
    if (this.head < this.queue.length) return { done: false, value: this.takeOldest() };
    const error = this.ending?.error;
    this.ending = { error: undefined };
    return error === undefined ? { done: true, value: undefined } : Promise.reject(error as Error);
  }

  private takeOldest(): Sample {
    if (this.queue.length === 1) return this.queue.pop() as Sample;
    const sample = this.queue[this.head++] as Sample;
    if (2 * this.head >= this.queue.length) {
      this.queue = this.queue.slice(this.head);
      this.head = 0;
    }
    return sample;
  }

  private readonly addWaiter = (waiter: Waiter): void => {
    if (this.firstWaiter !== undefined) return void this.laterWaiters.push(waiter);
    this.firstWaiter = waiter;
    this.wait.begin();
    this.owner.waiting();
  };

  private wakeWaiters(): void {
    while (this.firstWaiter !== undefined && this.hasResult) this.answer(this.takeResult());
  }

  private answer(result: Result | Promise<Result>): void {
    const waiter = this.firstWaiter as Waiter;
    this.firstWaiter = this.laterWaiters.length > 0 ? this.laterWaiters.shift() : undefined;
    if (this.firstWaiter === undefined) this.wait.end();
    waiter(result);
  }
}
