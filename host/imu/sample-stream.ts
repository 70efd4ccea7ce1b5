import type { Clock } from "../time/clock.js";
import type { Sample, SensorName } from "./sample.js";
import type { SampleBatch } from "./sample-batch.js";

export interface StreamOptions {
  /** Ends the loop, without an error. */
  signal?: AbortSignal;
  /** How many samples wait for a slow loop. Beyond that the oldest are dropped, and counted. */
  capacity?: number;
}

const DEFAULT_CAPACITY = 4096;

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
  private readonly waiters: (() => void)[] = [];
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
    options.signal?.addEventListener("abort", this.abort);
  }

  [Symbol.asyncIterator](): this {
    return this;
  }

  async next(): Promise<IteratorResult<Sample<Name>, undefined>> {
    if (this.options.signal?.aborted) this.abort();
    while (this.head === this.queue.length && this.ending === undefined) await this.arrival();
    if (this.head < this.queue.length)
      return { done: false, value: this.takeOldest() as Sample<Name> };
    const error = this.ending?.error;
    this.ending = { error: undefined };
    if (error !== undefined) throw error as Error;
    return { done: true, value: undefined };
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
      if (this.queue.length - this.head >= this.capacity) {
        this.takeOldest();
        this.dropped++;
      }
      this.queue.push(batch.sample(index));
    }
    if (this.head < this.queue.length) this.wakeWaiters();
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

  private takeOldest(): Sample {
    const sample = this.queue[this.head++] as Sample;
    if (2 * this.head >= this.queue.length) {
      this.queue = this.head === this.queue.length ? [] : this.queue.slice(this.head);
      this.head = 0;
    }
    return sample;
  }

  private arrival(): Promise<void> {
    const release = this.owner.clock.keepRunning();
    this.owner.waiting();
    return new Promise((resolve) => {
      this.waiters.push(() => {
        release();
        resolve();
      });
    });
  }

  private wakeWaiters(): void {
    while (this.waiters.length > 0) this.waiters.shift()?.();
  }
}
