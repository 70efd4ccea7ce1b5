import { Slot } from "../../base/slot";
import { Status } from "../../base/status";
import { ByteOrder } from "../../hal/soft/registers";
import { now } from "../../kernel/processor";
import { ChipSettings, ImuChip, SelfTest } from "./chip";
import { ACCELERATION_AXIS, AXES, RATE_AXIS, Reading, Readings } from "./reading";
import { ChipSpec } from "./spec";

/** The size of one sensor's reading in a chip's registers: three 16-bit numbers. */
export const VECTOR_BYTES = 6;
/** How often one `drain` goes back for what arrived meanwhile. A slow bus would never catch up. */
const DRAIN_PASSES = 4;
const READING_TIMEOUT_US: i64 = 200_000;

/**
 * What the drivers of real chips share: scaling, the course of a drain, averages for self-tests,
 * and the check that the chip is still the one that was set up. A driver fills in the steps.
 */
export abstract class WiredChip extends ImuChip {
  /** How much one reading adds to `fifoLevel`. `apply` sets it. */
  protected unitsPerReading: i32 = 1;
  /** For self-tests: the mean of each axis without the stimulus, and with it. */
  protected resting: Reading = new Reading();
  protected driven: Reading = new Reading();
  private accelerationStep: f64 = 0;
  private rateStep: f64 = 0;
  private witnessRegister: i32 = 0;
  private witnessValue: i32 = 0;
  /** Whether readings were lost since the last one that was handed over. */
  private hasGap: bool = false;
  /** A transfer that failed may have taken part of a record. */
  private isFifoInDoubt: bool = false;
  /** Where the drain under way began to add. */
  private firstIndex: i32 = 0;
  private scratch: Reading = new Reading();
  private ownSettings: ChipSettings = new ChipSettings();

  constructor(
    spec: ChipSpec,
    private order: ByteOrder,
  ) {
    super(spec);
  }

  /** Checks the identity, resets the chip, and writes what no setting changes. */
  protected abstract reset(): void;

  /** Makes the chip run as `active` says, with an empty FIFO, and waits for it to settle. */
  protected abstract apply(): void;

  /** Returns whether there was a new reading. `into` starts as zeros. */
  protected abstract readOutputs(into: Reading): bool;

  // The next three are for a chip whose spec has a FIFO.

  /** In the chip's own unit. Calls `noteGap` or `abandonFifo` if the chip tells of a loss. */
  protected fifoLevel(): i32 {
    this.fail(Status.Unsupported);
    return 0;
  }

  /** Reads about `units` from the FIFO, which `into` has room for, and calls `addTo` for each. */
  protected readFifo(_into: Readings, _units: i32): void {
    this.fail(Status.Unsupported);
  }

  protected flushFifo(): void {
    this.fail(Status.Unsupported);
  }

  /** For a chip with a self-test: judges each axis that it can test. */
  protected testAxes(_into: SelfTest): void {
    this.fail(Status.Unsupported);
  }

  /** For a line that stays high while the FIFO is above its watermark: drops and restores it. */
  protected rearmInterrupt(): void {}

  /** For a chip that needs something after each fetch of its data. */
  protected endFetch(): void {}

  /** In °C, or NaN if the chip has no value yet. */
  protected temperature(): f64 {
    return NaN;
  }

  start(): Status {
    this.reset();
    this.runWith(false, false, 0, 0, 0);
    return this.finish();
  }

  configure(settings: ChipSettings): Status {
    this.change(settings);
    return this.finish();
  }

  readLatest(into: Reading): Status {
    if (!this.isRunning || this.active.watermark > 0) return Status.Empty;
    const isNew = this.readScratch();
    this.checkWitness();
    this.endFetch();
    if (!isNew) this.fail(Status.Empty);
    if (this.isOk) into.copyFrom(this.scratch);
    return this.finish();
  }

  drain(into: Readings): Status {
    if (this.active.watermark == 0) return Status.Ok;
    this.firstIndex = into.length;
    if (this.isFifoInDoubt) this.abandonFifo();
    if (!this.drainBelowWatermark(into)) this.rearmInterrupt();
    this.checkWitness();
    this.endFetch();
    this.isFifoInDoubt = !this.isOk;
    if (!this.isOk) this.takeBack(into);
    else if (this.hasGap && into.length == this.firstIndex) into.hasOverflowed = true;
    return this.finish();
  }

  readTemperature(into: Slot<f32>): Status {
    if (this.spec.temperatureResolution == 0) return Status.Unsupported;
    if (!this.isRunning) return Status.Empty;
    const celsius = this.temperature();
    this.checkWitness();
    if (isNaN(celsius)) this.fail(Status.Empty);
    if (this.isOk) into.value = <f32>celsius;
    return this.finish();
  }

  selfTest(into: SelfTest): Status {
    memory.fill(changetype<usize>(into), 0, offsetof<SelfTest>());
    this.testAxes(into);
    this.runWith(false, false, 0, 0, 0);
    if (!this.isOk) memory.fill(changetype<usize>(into), 0, offsetof<SelfTest>());
    return this.finish();
  }

  protected get periodUs(): i64 {
    return <i64>Math.ceil(1e6 / this.spec.ratesHz[this.active.rate]);
  }

  protected get sensorsOn(): i32 {
    return <i32>this.active.accelerometer + <i32>this.active.gyroscope;
  }

  /** The bits for the sensors that are on. */
  protected bitsFor(accelerometerBits: i32, gyroscopeBits: i32): i32 {
    const active = this.active;
    return (active.accelerometer ? accelerometerBits : 0) | (active.gyroscope ? gyroscopeBits : 0);
  }

  /**
   * Writes a register that is read back after all data. The value must differ from the one after a
   * reset, from 0 and from 0xFF: SPI has no other way to tell a chip that is gone from a still one.
   */
  protected setWitness(register: i32, value: i32): void {
    this.witnessRegister = register;
    this.witnessValue = value;
    this.set(register, value);
  }


  @inline
  protected byteAt(offset: i32): i32 {
    return load<u8>(this.buffer + offset);
  }


  @inline
  protected wordAt(offset: i32): i32 {
    return this.word(offset, this.order);
  }

  /** Scales the vector at `offset` in `buffer`, if the accelerometer is on. */
  protected takeAcceleration(into: Reading, offset: i32): void {
    if (this.active.accelerometer)
      this.scale(into, ACCELERATION_AXIS, offset, this.accelerationStep);
  }

  protected takeRate(into: Reading, offset: i32): void {
    if (this.active.gyroscope) this.scale(into, RATE_AXIS, offset, this.rateStep);
  }

  /** Reads as many of `count` records as fit in `buffer`. Returns how many, or 0 on a failure. */
  protected burstRecords(register: i32, recordBytes: i32, count: i32): i32 {
    const records = min(count, this.burstBytes / recordBytes);
    return records > 0 && this.burst(register, records * recordBytes) ? records : 0;
  }

  /** Notes that readings are missing before the next one. */
  protected noteGap(): void {
    this.hasGap = true;
  }

  /** For a FIFO whose contents can no longer be trusted. */
  protected abandonFifo(): void {
    this.noteGap();
    this.flushFifo();
  }

  /** The next reading of a drain. A batch cannot hold a gap, so one costs what came before it. */
  protected addTo(into: Readings): Reading {
    if (this.hasGap) {
      into.length = this.firstIndex;
      into.hasOverflowed = true;
      this.hasGap = false;
    }
    return into.add();
  }

  /** Removes what the drain under way has added. */
  protected takeBack(into: Readings): void {
    into.length = this.firstIndex;
    this.noteGap();
  }

  /** Waits, and throws away the reading that the outputs hold by then. */
  protected settle(durationUs: i64): void {
    this.pause(durationUs);
    this.readScratch();
  }

  /** As `configure`, with the FIFO off. */
  protected runWith(
    accelerometer: bool,
    gyroscope: bool,
    rate: i32,
    accelerometerRange: i32,
    gyroscopeRange: i32,
  ): void {
    const settings = this.ownSettings;
    settings.accelerometer = accelerometer;
    settings.gyroscope = gyroscope;
    settings.rate = rate;
    settings.accelerometerRange = accelerometerRange;
    settings.gyroscopeRange = gyroscopeRange;
    this.change(settings);
  }

  /** The mean of the next `count` readings. */
  protected average(into: Reading, count: i32): void {
    into.clear();
    for (let taken = 0; taken < count && this.awaitReading(); taken++) {
      for (let axis = 0; axis < AXES; axis++)
        into.setAxis(axis, <f64>into.axis(axis) + <f64>this.scratch.axis(axis) / count);
    }
    this.checkWitness();
  }

  /** What the stimulus did to an axis, in m/s² or rad/s. */
  protected changeOn(axis: i32): f64 {
    return <f64>this.driven.axis(axis) - <f64>this.resting.axis(axis);
  }

  /** The same, in steps of the output. */
  protected stepsOn(axis: i32): f64 {
    return this.changeOn(axis) / (axis < RATE_AXIS ? this.accelerationStep : this.rateStep);
  }

  private change(settings: ChipSettings): void {
    if (!this.adopt(settings)) return;
    const gyroscope = this.spec.gyroscope;
    this.accelerationStep = this.spec.accelerometer.resolutions[settings.accelerometerRange];
    if (gyroscope) this.rateStep = gyroscope.resolutions[settings.gyroscopeRange];
    this.apply();
    this.checkWitness();
    this.hasGap = false;
    this.isFifoInDoubt = false;
    // The chip may be at any mixture of the old ranges and the new, so none of its data is of use.
    if (!this.isOk) this.forgetSettings();
  }

  private forgetSettings(): void {
    this.active.accelerometer = false;
    this.active.gyroscope = false;
    this.active.watermark = 0;
  }

  /** Returns whether the level was last seen below the watermark, so that the line has fallen. */
  private drainBelowWatermark(into: Readings): bool {
    const watermarkUnits = this.active.watermark * this.unitsPerReading;
    for (let pass = 0; this.isOk; pass++) {
      into.countedFromUs = now();
      const level = this.fifoLevel();
      into.countedToUs = now();
      into.waiting = level / this.unitsPerReading;
      if (level == 0 || (pass > 0 && level < watermarkUnits)) return true;
      const wouldSpanGap = this.hasGap && into.length > this.firstIndex;
      if (pass == DRAIN_PASSES || into.free == 0 || wouldSpanGap) return false;
      this.readFifo(into, min(level, into.free * this.unitsPerReading));
    }
    return true;
  }

  private checkWitness(): void {
    if (this.get(this.witnessRegister) == this.witnessValue || !this.isOk) return;
    const isThere = this.accepts(this.get(this.spec.idRegister));
    this.fail(isThere ? Status.DeviceReset : Status.DeviceSilent);
  }

  private readScratch(): bool {
    this.scratch.clear();
    return this.readOutputs(this.scratch) && this.isOk;
  }

  private awaitReading(): bool {
    const deadlineUs = now() + READING_TIMEOUT_US;
    while (!this.readScratch() && this.isOk) {
      if (now() >= deadlineUs) this.fail(Status.Timeout);
      this.pause(this.periodUs / 2);
    }
    return this.isOk;
  }

  private scale(into: Reading, firstAxis: i32, offset: i32, step: f64): void {
    for (let axis = 0; axis < 3; axis++)
      into.setAxis(firstAxis + axis, step * this.wordAt(offset + 2 * axis));
  }
}
