import { Slot } from "../../../base/slot";
import { Status } from "../../../base/status";
import { ChipSettings, ImuChip } from "../../../drivers/imu/chip";
import { Readings } from "../../../drivers/imu/reading";
import { ChipSpec } from "../../../drivers/imu/spec";
import { EdgeListener } from "../../../hal/pin";
import { Semaphore } from "../../../kernel/objects/semaphore";
import { now } from "../../../kernel/processor";
import { SensorOutlet } from "../../../sensing/outlet";
import { SampleFlag } from "../../../sensing/sample";
import { Sensor } from "../../../sensing/sensor";
import { Timeline } from "../../../sensing/timeline";
import { Outputs, SLOWEST_SHARE } from "./outputs";
import { ChipWiring } from "./wiring";

const SHORTEST_WAIT_US: f64 = 1000;
/** A chip that has sent nothing for this many periods, and this long, has stalled. */
const STALL_PERIODS: f64 = 5;
const SHORTEST_STALL_US: f64 = 100_000;
const GOLDEN_SHARE: f64 = 0.618034;
const THERMOMETER_RETRY_US: f64 = 10_000;

/** A FIFO holds up to twice as many readings of one sensor as of both, and fills while it is read. */
export function readingCapacity(spec: ChipSpec): i32 {
  return 2 * spec.fifoReadings + 8;
}

/**
 * Runs a chip as its outputs need, and says when it is next to be read.
 *
 * The FIFO's watermark is always 1, and batches are timed here. So an edge is always that of the
 * oldest reading, which dates the batch, and a change of latency need not disturb the chip.
 */
@final
export class Sampler extends EdgeListener {
  /** Given when `dueUs` may have come closer. */
  readonly attention: Semaphore = new Semaphore();
  readonly outputs: Outputs;
  /** Its ranges are set from outside. The rest follows from the outputs. */
  readonly wanted: ChipSettings = new ChipSettings();
  /** 0 while the thermometer is off. */
  temperaturePeriodUs: f64 = 0;
  /** How many reads have brought readings. */
  fruitfulReads: u32 = 0;
  private active: ChipSettings = new ChipSettings();
  private timeline: Timeline = new Timeline();
  private readings: Readings;
  private celsius: Slot<f32> = new Slot<f32>();
  private lastCelsius: f32 = NaN;
  private temperatureDueUs: f64 = <f64>now();
  private isConfigured: bool = false;
  /** With the FIFO on, the first edge since it was last counted. Otherwise the latest edge. */
  private edgeUs: i64 = i64.MIN_VALUE;
  private readUs: f64 = 0;
  private sweep: f64 = 0;
  /** When the chip last showed that it samples, or was configured. */
  private heardUs: f64 = 0;
  private wasEmptyOverflow: bool = false;

  constructor(
    private wiring: ChipWiring,
    private outlet: SensorOutlet,
    private usesFifo: bool,
  ) {
    super();
    this.outputs = new Outputs(outlet);
    this.readings = new Readings(readingCapacity(wiring.chip.spec));
    this.attention.name = "IMU readings";
  }

  onEdge(high: bool, timeUs: i64): void {
    if (!high || !this.hasEdges || (this.hasNewEdge && this.active.watermark > 0)) return;
    this.edgeUs = timeUs;
    if (this.hasNewEdge) this.attention.give();
  }

  get isRunning(): bool {
    return this.active.accelerometer || this.active.gyroscope;
  }

  get hasStalled(): bool {
    const patienceUs = max(STALL_PERIODS * this.timeline.periodUs, SHORTEST_STALL_US);
    return this.isRunning && this.readUs - this.heardUs > patienceUs;
  }

  /** When `read` is next needed. */
  get dueUs(): f64 {
    if (!this.isRunning) return Infinity;
    const periodUs = this.timeline.periodUs;
    const holdUs = this.holdUs;
    // Reads that fall at ever different points of the period close in on the readings' times.
    const sweptUs = this.hasEdges ? holdUs : holdUs - this.sweep * periodUs;
    let dueUs = this.readUs + max(max(sweptUs, periodUs / 2), SHORTEST_WAIT_US);
    if (this.active.watermark == 0) dueUs = this.readUs + periodUs / 4;
    if (this.hasEdges && holdUs < periodUs) {
      // A line that stays high makes no edge, so the chip is looked at in any case.
      dueUs = this.readUs + (this.hasNewEdge ? 0 : max(1.5 * periodUs, SHORTEST_WAIT_US));
    }
    return this.temperaturePeriodUs > 0 ? min(dueUs, this.temperatureDueUs) : dueUs;
  }

  /** The thermometer's next value is news, whatever it is. */
  forgetTemperature(): void {
    this.lastCelsius = NaN;
    this.temperatureDueUs = <f64>now();
  }

  /** The chip has been reset, or is in an unknown state. */
  forgetConfiguration(): void {
    this.isConfigured = false;
  }

  /** Brings the chip into line with what is wanted. What it would have sent meanwhile is counted. */
  apply(): Status {
    this.plan();
    const ratedUs = 1e6 / this.chip.spec.ratesHz[this.wanted.rate];
    const bytes = offsetof<ChipSettings>();
    const wanted = changetype<usize>(this.wanted);
    if (!this.isConfigured || memory.compare(wanted, changetype<usize>(this.active), bytes) != 0) {
      let status = this.chip.configure(this.wanted);
      if (status == Status.Ok) {
        memory.copy(changetype<usize>(this.active), wanted, bytes);
        // Nothing dates what the chip has made so far, so the timeline starts after that.
        status = this.fetch();
      }
      this.isConfigured = status == Status.Ok;
      if (!this.isConfigured) return status;
      this.restartTimeline(ratedUs);
    }
    this.outputs.divide(ratedUs);
    this.attention.give();
    return Status.Ok;
  }

  /** Moves all that the chip holds into the outlet. */
  read(): Status {
    if (!this.isRunning || !this.isConfigured) return Status.Ok;
    const startUs = <f64>now();
    const edgeUs = this.hasNewEdge ? <f64>this.edgeUs : NaN;
    let status = this.fetch();
    if (status != Status.Ok) return status;
    this.readUs = startUs;
    this.sweep = (this.sweep + GOLDEN_SHARE) % 1;
    this.publish(edgeUs);
    this.noteLife();
    if (this.temperaturePeriodUs > 0 && startUs >= this.temperatureDueUs)
      status = this.readTemperature();
    this.outlet.announce();
    return status;
  }

  private get chip(): ImuChip {
    return this.wiring.chip;
  }

  private get hasInterrupt(): bool {
    return this.wiring.interrupt != null;
  }

  private get hasEdges(): bool {
    return this.hasInterrupt && (this.active.watermark == 0 || this.hasEdgesWithFifo);
  }

  private get hasEdgesWithFifo(): bool {
    return this.chip.spec.hasWatermark || this.chip.spec.pulsesWithFifo;
  }

  /** An edge from before the last count is that of a reading which has been counted. */
  private get hasNewEdge(): bool {
    return this.edgeUs > this.readings.countedFromUs;
  }

  /**
   * How long readings may gather: no more than the latency, half the FIFO, half the outlet, or as
   * many as can be dated from one edge.
   */
  private get holdUs(): f64 {
    if (this.active.watermark == 0) return 0;
    const room = this.outlet.samples.ring.capacity / max(this.outputs.count, 1);
    const readings = min(
      <f64>(min(this.chip.spec.fifoReadings, room) / 2),
      this.timeline.oscillator.reach,
    );
    return min(this.outputs.latencyUs, readings * this.timeline.periodUs);
  }

  private plan(): void {
    const spec = this.chip.spec;
    const wanted = this.wanted;
    const outputs = this.outputs;
    wanted.gyroscope = outputs.needsGyroscope;
    // A thermometer works only while a sensor is on.
    wanted.accelerometer =
      outputs.needsAccelerometer || (this.temperaturePeriodUs > 0 && !wanted.gyroscope);
    const slowestHz = (SLOWEST_SHARE * 1e6) / outputs.periodUs;
    wanted.rate = 0;
    while (wanted.rate < this.chip.fastestRate && spec.ratesHz[wanted.rate] < slowestHz)
      wanted.rate++;
    // A FIFO rides out a late read. But if it silences the line, only data-ready gives exact times.
    const wantsEdges = this.hasInterrupt && !this.hasEdgesWithFifo && outputs.latencyUs == 0;
    wanted.watermark = <i32>(this.usesFifo && spec.fifoReadings > 0 && !wantsEdges);
  }

  /** A FIFO that overflowed and was emptied shows that the chip is at work too, but only once. */
  private noteLife(): void {
    const readings = this.readings;
    const isEmptyOverflow = readings.length == 0 && readings.hasOverflowed;
    if (readings.length > 0) this.fruitfulReads++;
    if (readings.length > 0 || (isEmptyOverflow && !this.wasEmptyOverflow))
      this.heardUs = <f64>now();
    this.wasEmptyOverflow = isEmptyOverflow;
  }

  private restartTimeline(ratedUs: f64): void {
    const timeline = this.timeline;
    const readings = this.readings;
    const fromUs = <f64>readings.countedFromUs;
    this.readUs = this.heardUs = <f64>now();
    if (timeline.periodUs > 0) {
      const missed = (fromUs - timeline.lastUs) / timeline.periodUs - readings.waiting;
      this.outputs.lose(<i32>min(max(missed, 0), 1e9));
    }
    timeline.restart(fromUs, ratedUs, <f64>readings.countedToUs, readings.waiting);
  }

  private fetch(): Status {
    const readings = this.readings;
    readings.clear();
    readings.countedFromUs = now();
    let status: Status;
    if (this.active.watermark > 0) {
      status = this.chip.drain(readings);
    } else {
      status = this.chip.readLatest(readings.add());
      if (status != Status.Ok) readings.clear();
    }
    if (readings.countedToUs == 0) readings.countedToUs = now();
    return status == Status.Empty ? Status.Ok : status;
  }

  private publish(edgeUs: f64): void {
    const readings = this.readings;
    const timeline = this.timeline;
    const count = readings.length;
    const fromUs = <f64>readings.countedFromUs;
    const toUs = <f64>readings.countedToUs;
    if (this.active.watermark == 0) timeline.placeLatest(count, fromUs, toUs, edgeUs);
    else timeline.place(count, fromUs, toUs, edgeUs, readings.hasOverflowed, readings.waiting);
    if (count == 0) return;
    this.outputs.lose(timeline.lost);
    const flags = this.hasEdges && timeline.isSure ? 0 : SampleFlag.ReadTime;
    this.outlet.beginDecoding();
    for (let index = 0; index < readings.length; index++) {
      const timeUs = <i64>nearest(timeline.firstUs + index * timeline.stepUs);
      this.outputs.add(this.wiring.correct(readings.at(index)), timeUs, flags);
    }
    this.outlet.endDecoding();
    this.outputs.reportBias();
  }

  private readTemperature(): Status {
    const status = this.chip.readTemperature(this.celsius);
    const waitUs = status == Status.Ok ? this.temperaturePeriodUs : THERMOMETER_RETRY_US;
    this.temperatureDueUs = this.readUs + waitUs;
    if (status != Status.Ok) return status == Status.Empty ? Status.Ok : status;
    if (this.celsius.value == this.lastCelsius) return Status.Ok;
    this.lastCelsius = this.celsius.value;
    this.outlet.beginDecoding();
    this.outputs.claim(Sensor.Temperature, now(), SampleFlag.ReadTime).x = this.lastCelsius;
    this.outlet.endDecoding();
    return Status.Ok;
  }
}
