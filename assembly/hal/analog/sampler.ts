import { requireThat } from "../../base/fault";
import { Status } from "../../base/status";
import { FOREVER, later } from "../../kernel/duration";
import { Semaphore } from "../../kernel/objects/semaphore";
import { countIteration } from "../../kernel/preemption";
import { now } from "../../kernel/processor";
import { addReasonsToRun } from "../../kernel/scheduler";
import { DEFAULT_STACK_BYTES, spawnWith } from "../../kernel/task";
import { AdcBuffer } from "./buffer";
import { AdcSequence } from "./sequence";

/** Continuous scans begin at least this far apart, or a prompt converter would starve other tasks. */
const SHORTEST_SCAN_US: i64 = 20;
/** A converter that fails at once is not asked again at that pace. */
const PAUSE_AFTER_FAILURE_US: i64 = 1000;
const CONTINUOUS: i64 = 0;

/** The task of an `AdcSampler`, and where its results go. */
export class AdcSamplerOptions {
  /** Of the sampler's task, in which the callbacks run. */
  priority: i32 = 24;
  stackBytes: i32 = DEFAULT_STACK_BYTES;
  /** For one scan. */
  timeoutUs: i64 = FOREVER;
  /** Takes the values of each scan that succeeds. Each half must hold a whole number of scans. */
  buffer: AdcBuffer | null = null;
  /** Called after each scan. The readings are in the sequence's inputs. */
  onScan: ((status: Status, sampler: AdcSampler) => void) | null = null;
}

/**
 * Scans a sequence in a task of its own: by a timer, continuously, or when triggered. No call
 * waits, so handlers may make them. While it is started, it keeps the firmware running.
 */
@final
export class AdcSampler {
  /** Scans that succeeded. */
  scans: u64 = 0;
  failures: u32 = 0;
  /** Scans that were left out, because their moment came while the sampler could not begin one. */
  overruns: u32 = 0;
  private periodUs: i64 = CONTINUOUS;
  private dueUs: i64 = FOREVER;
  /** Tells a scan whether the sampler was started or stopped while it ran. */
  private generation: u32 = 0;
  private isTriggered: bool = false;
  private isScanning: bool = false;
  private keepsRunning: bool = false;
  private changed: Semaphore = new Semaphore();

  constructor(
    readonly sequence: AdcSequence,
    private options: AdcSamplerOptions = new AdcSamplerOptions(),
  ) {
    const buffer = options.buffer;
    requireThat(
      !buffer || buffer.halfLength % sequence.inputs.length == 0,
      "each half of a buffer must hold a whole number of scans",
    );
    const serve = (sampler: AdcSampler): void => sampler.serve();
    spawnWith<AdcSampler>("ADC", options.priority, this, serve, options.stackBytes).inBackground();
  }

  get isStarted(): bool {
    return this.dueUs != FOREVER;
  }

  /** Scans now and then every `periodUs`, without drift. Clears the buffer. */
  start(periodUs: i64): Status {
    if (periodUs <= 0) return Status.InvalidArgument;
    this.begin(periodUs);
    return Status.Ok;
  }

  /**
   * Begins each scan when the last has ended: at most 50,000 a second, with a pause of 1 ms after a
   * failure. Clears the buffer.
   */
  startContinuous(): void {
    this.begin(CONTINUOUS);
  }

  /** Asks for one scan. Returns `Busy`, and counts an overrun, if one is waiting or in progress. */
  trigger(): Status {
    if (this.isTriggered || this.isScanning) {
      this.overruns++;
      return Status.Busy;
    }
    this.isTriggered = true;
    this.announce();
    return Status.Ok;
  }

  /** A scan in progress is thrown away. */
  stop(): void {
    this.generation++;
    this.dueUs = FOREVER;
    this.isTriggered = false;
    this.announce();
  }

  private begin(periodUs: i64): void {
    const buffer = this.options.buffer;
    if (buffer) buffer.clear();
    this.generation++;
    this.periodUs = periodUs;
    this.dueUs = now();
    this.announce();
  }

  private announce(): void {
    this.keepRunningIfBusy();
    this.changed.give();
  }

  private keepRunningIfBusy(): void {
    const isBusy = this.isStarted || this.isTriggered || this.isScanning;
    addReasonsToRun(<i32>isBusy - <i32>this.keepsRunning);
    this.keepsRunning = isBusy;
  }

  private serve(): void {
    while (true) {
      const timeUs = now();
      if (this.isTriggered || this.dueUs <= timeUs) this.scan(timeUs);
      else this.changed.take(this.isStarted ? this.dueUs - timeUs : FOREVER);
      countIteration();
    }
  }

  private scan(startUs: i64): void {
    const generation = this.generation;
    if (this.dueUs <= startUs) {
      if (this.periodUs == CONTINUOUS) {
        this.dueUs = startUs + SHORTEST_SCAN_US;
      } else {
        this.dueUs = later(this.dueUs, this.periodUs);
        this.skipThrough(startUs);
      }
    }
    this.isTriggered = false;
    this.isScanning = true;
    const status = this.sequence.read(this.options.timeoutUs);
    if (generation == this.generation) this.deliver(status);
    this.isScanning = false;
    if (generation == this.generation && this.isStarted) {
      if (this.periodUs != CONTINUOUS) this.skipThrough(now() - 1);
      else if (status != Status.Ok) this.dueUs = now() + PAUSE_AFTER_FAILURE_US;
    }
    this.keepRunningIfBusy();
  }

  /** Leaves out what was due by `timeUs`: catching up would bunch the samples together. */
  private skipThrough(timeUs: i64): void {
    if (timeUs < this.dueUs) return;
    const missed = (timeUs - this.dueUs) / this.periodUs + 1;
    this.overruns += <u32>missed;
    this.dueUs += missed * this.periodUs;
  }

  private deliver(status: Status): void {
    if (status == Status.Ok) this.scans++;
    else this.failures++;
    const inputs = this.sequence.inputs;
    const buffer = this.options.buffer;
    if (buffer && status == Status.Ok) {
      for (let index = 0; index < inputs.length; index++) buffer.push(<f32>inputs[index].value);
    }
    const onScan = this.options.onScan;
    if (onScan) onScan(status, this);
  }
}
