import { ByteOrder } from "../../../hal/soft/registers";
import { SelfTest } from "../chip";
import { Reading, Readings } from "../reading";
import { axesOf, ChipSpec, Relative, SpiSpec, STANDARD_GRAVITY } from "../spec";
import { VECTOR_BYTES, WiredChip } from "../wired-chip";

enum Register {
  Id = 0x00,
  Offsets = 0x1e,
  Rate = 0x2c,
  Power = 0x2d,
  Interrupts = 0x2e,
  InterruptPins = 0x2f,
  Status = 0x30,
  Format = 0x31,
  /** Also the FIFO's read port. */
  Outputs = 0x32,
  FifoControl = 0x38,
  FifoStatus = 0x39,
}

const MEASURE = 0x08;
const DATA_READY = 0x80;
const WATERMARK_REACHED = 0x02;
const OVERRUN = 0x01;
const ALL_ON_FIRST_PIN = 0x00;
const FULL_RESOLUTION = 0x08;
const FIFO_BYPASS = 0x00;
const FIFO_STREAM = 0x80;
/** The output registers hold one more. */
const FIFO_READINGS = 32;
const STEP_G: f64 = 1.0 / 256;
/** At ±2 g. Each range doubles it. */
const LARGEST_STEPS = 512;
const RATE_CODES = 16;

const WAKING_US: i64 = 1100;
const SPI_MODE = 3;
/** The least that the two fastest rates need. */
const SPI_HZ = 2_000_000;
/** The FIFO takes this long to move on. Up to this clock, the next command byte covers that. */
const POP_US: i64 = 5;
const UNHURRIED_SPI_HZ = 1_500_000;
const RATE_800_HZ = 13;
const SPI_BURST_BIT = 0x40;

const RATE_100_HZ = 10;
const RANGE_16_G = 3;
const STIMULUS = 0x80;
const SETTLING_READINGS = 4;
const TEST_READINGS = 10;
/** The supply is unknown, so these span the least change at 2.5 V and the most at 3.3 V. */
const LOWER_TEST_LIMITS_G: StaticArray<f64> = [0.2, -2.1 * 1.77, 0.3];
const UPPER_TEST_LIMITS_G: StaticArray<f64> = [2.1 * 1.77, -0.2, 3.4 * 1.47];

function adxl345Spec(): ChipSpec {
  const spec = new ChipSpec();
  const spi = new SpiSpec();
  spi.mode = SPI_MODE;
  spi.frequencyHz = SPI_HZ;
  spi.format.incrementBit = SPI_BURST_BIT;
  spec.driver = "adxl345";
  spec.name = "ADXL345";
  spec.vendor = "Analog Devices";
  spec.addresses = [0x53, 0x1d];
  spec.spi = spi;
  spec.idRegister = Register.Id;
  spec.ids = [0xe5];
  spec.relatives = [new Relative(0xe6, "ADXL344 and ADXL346", true)];
  spec.accelerometer = axesOf(
    STANDARD_GRAVITY,
    0.14,
    [2, 4, 8, 16],
    [STEP_G, STEP_G, STEP_G, STEP_G],
  );
  spec.ratesHz = new StaticArray<f64>(RATE_CODES);
  for (let code = 0; code < RATE_CODES; code++) spec.ratesHz[code] = 3200 * Math.pow(2, code - 15);
  spec.fifoReadings = FIFO_READINGS;
  spec.hasWatermark = true;
  return spec;
}

/**
 * The driver for the ADXL345, an accelerometer alone. Its interrupt line is a level, which only
 * reading data lowers.
 */
export class Adxl345 extends WiredChip {
  constructor() {
    super(adxl345Spec(), ByteOrder.LittleEndian);
  }

  get fastestRate(): i32 {
    return this.spiFrequencyHz >= SPI_HZ ? RATE_CODES - 1 : RATE_800_HZ;
  }

  /** There is no reset command, so between them this and `apply` write all that matters. */
  protected reset(): void {
    this.pause(WAKING_US);
    this.fail(this.identify());
    for (let axis = 0; axis < 3; axis++) this.set(Register.Offsets + axis, 0);
  }

  protected apply(): void {
    const active = this.active;
    this.set(Register.Power, 0);
    this.set(Register.Interrupts, 0);
    this.set(Register.FifoControl, FIFO_BYPASS);
    this.setFormat(0);
    if (!this.isRunning) return;
    this.set(Register.Rate, active.rate);
    // A reading left from before would keep the line high, and be taken at the wrong range.
    this.pop();
    if (active.watermark > 0) this.set(Register.FifoControl, FIFO_STREAM | active.watermark);
    this.set(Register.InterruptPins, ALL_ON_FIRST_PIN);
    this.set(Register.Interrupts, active.watermark > 0 ? WATERMARK_REACHED : DATA_READY);
    this.set(Register.Power, MEASURE);
    this.pause(WAKING_US);
  }

  protected readOutputs(into: Reading): bool {
    if ((this.get(Register.Status) & DATA_READY) == 0 || !this.readEntry()) return false;
    this.takeAcceleration(into, 0);
    return true;
  }

  protected fifoLevel(): i32 {
    if (this.get(Register.Status) & OVERRUN) this.noteGap();
    const entries = this.get(Register.FifoStatus) & 0x3f;
    if (entries <= FIFO_READINGS + 1) return entries;
    this.abandonFifo();
    return 0;
  }

  protected readFifo(into: Readings, entries: i32): void {
    for (let index = 0; index < entries && this.isOk; index++) {
      if (this.readEntry()) this.takeAcceleration(this.addTo(into), 0);
      else this.noteGap();
    }
  }

  protected flushFifo(): void {
    this.set(Register.FifoControl, FIFO_BYPASS);
    this.pop();
    this.set(Register.FifoControl, FIFO_STREAM | this.active.watermark);
  }

  protected rearmInterrupt(): void {
    this.set(Register.Interrupts, 0);
    this.set(Register.Interrupts, WATERMARK_REACHED);
  }

  protected testAxes(into: SelfTest): void {
    this.runWith(true, false, RATE_100_HZ, RANGE_16_G, 0);
    this.average(this.resting, TEST_READINGS);
    this.setFormat(STIMULUS);
    this.settle((SETTLING_READINGS + 1) * this.periodUs);
    this.average(this.driven, TEST_READINGS);
    for (let axis = 0; axis < 3; axis++) {
      const changeG = this.changeOn(axis) / STANDARD_GRAVITY;
      const passes = changeG >= LOWER_TEST_LIMITS_G[axis] && changeG <= UPPER_TEST_LIMITS_G[axis];
      into.judge(axis, this.changeOn(axis), passes);
    }
  }

  private setFormat(stimulus: i32): void {
    this.setWitness(Register.Format, stimulus | FULL_RESOLUTION | this.active.accelerometerRange);
  }

  private pop(): bool {
    this.burst(Register.Outputs, VECTOR_BYTES);
    const isSlow = this.spiFrequencyHz > 0 && this.spiFrequencyHz <= UNHURRIED_SPI_HZ;
    if (this.isOnSpi && !isSlow && this.active.watermark > 0) this.pause(POP_US);
    return this.isOk;
  }

  /** Into `buffer`. A number with more bits than the range has was damaged on the way. */
  private readEntry(): bool {
    if (!this.pop()) return false;
    const largest = LARGEST_STEPS << this.active.accelerometerRange;
    return max(abs(this.wordAt(0)), max(abs(this.wordAt(2)), abs(this.wordAt(4)))) <= largest;
  }
}
