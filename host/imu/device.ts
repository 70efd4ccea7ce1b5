import type { Unsubscribe } from "../board/board.js";
import { TRACK_LAYOUT } from "../generated/sensing.js";
import type { Clock, Release } from "../time/clock.js";
import {
  Bridge,
  type BridgeListener,
  type BridgeOptions,
  type BridgeSetup,
  type Driver,
  type Request,
} from "./bridge.js";
import type { DeviceEvent } from "./events.js";
import { sensorId } from "./names.js";
import type { Rate } from "./rate.js";
import type { Sample, SensorName } from "./sample.js";
import type { SampleBatch } from "./sample-batch.js";
import { SampleStream, type StreamOptions } from "./sample-stream.js";
import { readStatistics, type Statistics, trackAddress } from "./statistics.js";

/** The options that every way of opening an IMU takes. */
export interface OpenOptions extends BridgeOptions {
  /** Closes the device, or gives up opening it. */
  signal?: AbortSignal;
  /** Called once the device is closed or has failed to open, to free what it was wired to. */
  onClose?: () => void | Promise<void>;
  /** @internal Starts the driver somewhere else than in this thread. */
  startDriver?: (setup: BridgeSetup, options: BridgeOptions, listener: BridgeListener) => Driver;
}

/** The counts of an open device. */
export interface DeviceStatistics extends Statistics {
  /** Samples that were received, but overwritten because no consumer took them in time. */
  dropped: number;
}

/** The events of one kind. */
export type DeviceEventOf<Kind extends DeviceEvent["kind"]> = Extract<DeviceEvent, { kind: Kind }>;

/** An open IMU of any kind: the ways to take its samples and events, and to close it. */
export abstract class Device implements AsyncIterable<Sample> {
  readonly clock: Clock;
  /** Whether sample times count from the interrupt edge, or only from the read. */
  abstract readonly timing: "edge" | "read";
  /** Settles once it is closed. Rejects if that was because of an error, such as a callback's. */
  readonly closed: Promise<void>;
  /** @internal */
  protected readonly bridge: Driver;
  /** @internal */
  protected readonly streams = new Set<SampleStream>();
  private readonly batchListeners = new Set<(batch: SampleBatch) => void>();
  private readonly eventListeners = new Set<(event: DeviceEvent) => void>();
  private readonly holds = new Set<Release>();
  private droppedByEndedStreams = 0;

  /** @internal */
  protected constructor(setup: BridgeSetup, options: OpenOptions) {
    let settle: (error: unknown) => void;
    const finished = new Promise<unknown>((resolve) => (settle = resolve));
    const { startDriver = (...values) => new Bridge(...values) } = options;
    this.bridge = startDriver(setup, options, {
      wantsSamples: () => this.streams.size + this.batchListeners.size > 0,
      samples: (batch) => {
        for (const stream of this.streams) stream.add(batch);
        for (const listener of this.batchListeners) if (this.bridge.isOpen) listener(batch);
      },
      event: (event) => this.emit(event),
      finished: (error) => {
        // A loop throws the error itself, so it need not also surface as an unhandled rejection.
        if (this.streams.size > 0) this.closed.catch(() => undefined);
        options.signal?.removeEventListener("abort", abort);
        for (const stream of this.streams) stream.end(error);
        for (const release of this.holds) release();
        settle(error);
      },
    });
    const abort = () => this.bridge.close();
    options.signal?.addEventListener("abort", abort);
    this.closed = finished.then(async (error) => {
      await options.onClose?.();
      if (error !== undefined) throw error as Error;
    });
    this.clock = this.bridge.clock;
    // A real device has to be served whether or not anyone is waiting for it.
    if (!this.clock.isVirtual) this.holds.add(this.clock.keepRunning());
  }

  /** @internal Makes a device and its first call. If either fails, all is freed. */
  protected static async start<Kind extends Device>(
    create: () => Kind,
    request: Request<void>,
    options: OpenOptions,
  ): Promise<Kind> {
    let device: Kind | undefined;
    try {
      options.signal?.throwIfAborted();
      device = create();
      device.bridge.expectEdges(device.timing === "edge");
      await device.bridge.request(request);
      options.signal?.throwIfAborted();
      return device;
    } catch (error) {
      device?.bridge.close();
      await (device ? device.closed.catch(() => undefined) : options.onClose?.());
      throw options.signal?.aborted ? options.signal.reason : error;
    }
  }

  /** The period at which a sensor runs now, or 0 if it is off. Another sensor can change it. */
  periodUs(sensor: SensorName): number {
    return this.bridge.core.uint32(this.track(sensor) + TRACK_LAYOUT.grantedUs);
  }

  /**
   * The samples of the sensors named, or of all, until the loop ends or the device is closed. Each
   * loop has its own queue.
   */
  samples<Name extends SensorName = SensorName>(
    sensors: Name | readonly Name[] = [],
    options: StreamOptions = {},
  ): SampleStream<Name> {
    const names = typeof sensors === "string" ? [sensors] : sensors;
    names.forEach(sensorId);
    const owner = {
      clock: this.clock,
      waiting: () => this.bridge.collectSoon(),
      ended: (ended: SampleStream) => {
        if (this.streams.delete(ended)) this.droppedByEndedStreams += ended.dropped;
      },
    };
    const stream = new SampleStream<Name>(owner, names, options);
    this.streams.add(stream);
    if (!this.bridge.isOpen || options.signal?.aborted) stream.end(undefined);
    return stream;
  }

  [Symbol.asyncIterator](): AsyncIterator<Sample> {
    return this.samples();
  }

  /** Calls `listener` with each sample of every sensor. */
  onSample(listener: (sample: Sample) => void): Unsubscribe {
    let isListening = true;
    const unsubscribe = this.onBatch((batch) => {
      for (let index = 0; index < batch.length && isListening && this.bridge.isOpen; index++)
        listener(batch.sample(index));
    });
    return () => {
      isListening = false;
      unsubscribe();
    };
  }

  /** The quickest way: samples in place in the core's memory, with no allocation. */
  onBatch(listener: (batch: SampleBatch) => void): Unsubscribe {
    if (!this.bridge.isOpen) return () => undefined;
    const release = this.clock.keepRunning();
    const entry = (batch: SampleBatch) => listener(batch);
    this.holds.add(release);
    this.batchListeners.add(entry);
    this.bridge.collectSoon();
    return () => {
      this.batchListeners.delete(entry);
      this.holds.delete(release);
      release();
    };
  }

  /** Hears of one kind of event, such as `reset`, `stalled`, `disconnected`, `recovered` or `rate`. */
  on<Kind extends DeviceEvent["kind"]>(
    kind: Kind,
    listener: (event: DeviceEventOf<Kind>) => void,
  ): Unsubscribe {
    return this.onEvent((event) => event.kind === kind && listener(event as DeviceEventOf<Kind>));
  }

  onEvent(listener: (event: DeviceEvent) => unknown): Unsubscribe {
    const entry = (event: DeviceEvent) => void listener(event);
    this.eventListeners.add(entry);
    return () => void this.eventListeners.delete(entry);
  }

  statistics(): DeviceStatistics {
    const { bridge } = this;
    const byStreams = [...this.streams].reduce(
      (sum, stream) => sum + stream.dropped,
      this.droppedByEndedStreams,
    );
    return {
      ...readStatistics(bridge.core, bridge.field("journal"), bridge.field("tracks")),
      dropped: bridge.droppedSamples + byStreams,
    };
  }

  /**
   * Ends every loop and call, finishes the transfer in hand, and stops the device sending. It can
   * be called more than once.
   */
  close(): Promise<void> {
    this.bridge.close();
    return this.closed;
  }

  /** @internal */
  protected rate(sensor: SensorName): Rate {
    const periodUs = this.periodUs(sensor);
    return { rateHz: periodUs === 0 ? 0 : 1e6 / periodUs, periodUs };
  }

  /** @internal */
  protected emit(event: DeviceEvent): void {
    for (const listener of this.eventListeners) if (this.bridge.isOpen) listener(event);
  }

  /** @internal */
  protected track(sensor: SensorName): number {
    sensorId(sensor);
    return trackAddress(this.bridge.core, this.bridge.field("tracks"), sensor);
  }
}
