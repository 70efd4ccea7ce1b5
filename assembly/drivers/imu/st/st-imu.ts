import { ByteOrder } from "../../../hal/soft/registers";
import { SelfTest } from "../chip";
import { ACCELERATION_AXIS, RATE_AXIS, Reading, Readings } from "../reading";
import {
  AxesSpec,
  axesOf,
  ChipSpec,
  RADIANS_PER_DEGREE,
  Relative,
  SpiSpec,
  STANDARD_GRAVITY,
} from "../spec";
import { VECTOR_BYTES, WiredChip } from "../wired-chip";

enum Register {
  WatermarkLow = 0x07,
  WatermarkHigh = 0x08,
  BatchRates = 0x09,
  FifoMode = 0x0a,
  DataReadyMode = 0x0b,
  Interrupt1 = 0x0d,
  Id = 0x0f,
  Accelerometer = 0x10,
  Gyroscope = 0x11,
  Control = 0x12,
  Stimulus = 0x14,
  Interface = 0x18,
  Status = 0x1e,
  Temperature = 0x20,
  Outputs = 0x22,
  FifoStatus = 0x3a,
  FifoData = 0x78,
}

const RESET = 0x01;
/** Outputs hold still while they are read, and bursts move through the registers. */
const BLOCK_UPDATE_AND_INCREMENT = 0x44;
/** Turns I3C off on the LSM6DSO. The ISM330DHCX requires it, as DEVICE_CONF. */
const INTERFACE_SETTING = 0x02;
/** A latched line would stay high for good after one missed reading. */
const PULSED_DATA_READY = 0x80;
const ACCELEROMETER_READY = 0x01;
const GYROSCOPE_READY = 0x02;
const WATERMARK_REACHED = 0x08;
const FIFO_BYPASS = 0;
const FIFO_CONTINUOUS = 6;
const FIFO_OVERRUN = 0x48;
const FIFO_WORDS = 512;
const WORD_BYTES = 1 + VECTOR_BYTES;
const GYROSCOPE_TAG = 1;
const ACCELEROMETER_TAG = 2;
const NO_TAG = 0;

/** By rising range, which the codes do not follow. */
const ACCELEROMETER_RANGE_BITS: StaticArray<u8> = [0x0, 0x8, 0xc, 0x4];
const GYROSCOPE_RANGE_BITS: StaticArray<u8> = [0x2, 0x0, 0x4, 0x8, 0xc, 0x1];

const POWER_ON_US: i64 = 10_000;
const RESET_US: i64 = 50;
const RESET_TIMEOUT_US: i64 = 50_000;
const SETTLING_US: i64 = 100_000;
const GYROSCOPE_START_US: i64 = 70_000;
const UNSETTLED_READINGS = 3;
const SPI_HZ = 10_000_000;
const STEPS_PER_CELSIUS: f64 = 256;

const RATE_52_HZ = 2;
const RATE_208_HZ = 4;
const RANGE_4_G = 1;
const RANGE_2000_DPS = 4;
const ACCELEROMETER_STIMULUS = 0x01;
const GYROSCOPE_STIMULUS = 0x04;
const TEST_READINGS = 5;

/** What the family's specs have in common. */
export function stSpec(driver: string, name: string, id: u8, gyroscope: AxesSpec): ChipSpec {
  const spec = new ChipSpec();
  const spi = new SpiSpec();
  spi.frequencyHz = SPI_HZ;
  spec.driver = driver;
  spec.name = name;
  spec.vendor = "STMicroelectronics";
  spec.addresses = [0x6a, 0x6b];
  spec.spi = spi;
  spec.idRegister = Register.Id;
  spec.ids = [id];
  spec.relatives = [
    new Relative(0x69, "LSM6DS3"),
    new Relative(0x6a, "LSM6DSL, LSM6DSM and LSM6DS3TR-C"),
    new Relative(0x6b, "ISM330DHCX and LSM6DSR", true),
    new Relative(0x6c, "LSM6DSO and LSM6DSOX", true),
    new Relative(0x70, "LSM6DSV"),
  ];
  spec.accelerometer = axesOf(
    STANDARD_GRAVITY / 1000,
    0.17,
    [2000, 4000, 8000, 16000],
    [0.061, 0.122, 0.244, 0.488],
  );
  spec.gyroscope = gyroscope;
  spec.temperatureResolution = 1 / STEPS_PER_CELSIUS;
  spec.ratesHz = [12.5, 26, 52, 104, 208, 417, 833, 1667, 3333, 6667];
  spec.fifoReadings = FIFO_WORDS / 2;
  spec.hasWatermark = true;
  return spec;
}

/** A step is 35 millionths of the range, which is 15 % more than a 32768th. */
export function stGyroscope(currentMilliamps: f64, rangesDps: StaticArray<f64>): AxesSpec {
  const stepsDps = new StaticArray<f64>(rangesDps.length);
  for (let index = 0; index < rangesDps.length; index++) stepsDps[index] = rangesDps[index] * 35e-6;
  return axesOf(RADIANS_PER_DEGREE, currentMilliamps, rangesDps, stepsDps);
}

/** ST's six-axis chips with a tagged FIFO, which holds a word for each sensor's half of a reading. */
export abstract class StImu extends WiredChip {
  /** A reading whose other word has yet to come, perhaps in the next drain. */
  private half: Reading = new Reading();
  private halfTag: i32 = NO_TAG;
  private halfSlot: i32 = 0;

  constructor(
    spec: ChipSpec,
    private leastTestChangeG: f64,
  ) {
    super(spec, ByteOrder.LittleEndian);
  }

  protected reset(): void {
    this.pause(POWER_ON_US);
    this.fail(this.identify());
    // A chip that is still streaming refuses the reset on I2C, and one that is reset with its
    // interrupt high may go over to I3C.
    this.set(Register.Interrupt1, 0);
    this.set(Register.FifoMode, FIFO_BYPASS);
    this.update(Register.Control, RESET, RESET);
    this.pause(RESET_US);
    this.awaitBits(Register.Control, RESET, 0, RESET_TIMEOUT_US);
    this.update(Register.Interface, INTERFACE_SETTING, INTERFACE_SETTING);
    this.setWitness(Register.Control, BLOCK_UPDATE_AND_INCREMENT);
    this.set(Register.DataReadyMode, PULSED_DATA_READY);
  }

  protected apply(): void {
    const active = this.active;
    const rateCode = active.rate + 1;
    this.set(Register.Interrupt1, 0);
    this.set(Register.FifoMode, FIFO_BYPASS);
    this.halfTag = NO_TAG;
    this.set(
      Register.Accelerometer,
      this.bitsFor(rateCode << 4, 0) | ACCELEROMETER_RANGE_BITS[active.accelerometerRange],
    );
    this.set(
      Register.Gyroscope,
      this.bitsFor(0, rateCode << 4) | GYROSCOPE_RANGE_BITS[active.gyroscopeRange],
    );
    if (!this.isRunning) return;
    const gyroscopeUs = GYROSCOPE_START_US + UNSETTLED_READINGS * this.periodUs;
    this.settle(max(SETTLING_US + this.periodUs, active.gyroscope ? gyroscopeUs : 0));
    if (active.watermark == 0) {
      this.set(Register.Interrupt1, active.gyroscope ? GYROSCOPE_READY : ACCELEROMETER_READY);
      return;
    }
    this.unitsPerReading = this.sensorsOn;
    const words = active.watermark * this.unitsPerReading;
    this.set(Register.WatermarkLow, words & 0xff);
    this.set(Register.WatermarkHigh, words >> 8);
    this.set(Register.BatchRates, this.bitsFor(rateCode, rateCode << 4));
    this.set(Register.FifoMode, FIFO_CONTINUOUS);
    this.set(Register.Interrupt1, WATERMARK_REACHED);
  }

  protected readOutputs(into: Reading): bool {
    const ready = this.bitsFor(ACCELEROMETER_READY, GYROSCOPE_READY);
    if ((this.get(Register.Status) & ready) != ready) return false;
    if (!this.burst(Register.Outputs, 2 * VECTOR_BYTES)) return false;
    this.takeRate(into, 0);
    this.takeAcceleration(into, VECTOR_BYTES);
    return true;
  }

  protected temperature(): f64 {
    return this.burst(Register.Temperature, 2) ? this.wordAt(0) / STEPS_PER_CELSIUS + 25 : NaN;
  }

  protected fifoLevel(): i32 {
    if (!this.burst(Register.FifoStatus, 2)) return 0;
    const words = this.wordAt(0) & 0x3ff;
    if (words > FIFO_WORDS) {
      this.abandonFifo();
      return 0;
    }
    if (this.byteAt(1) & FIFO_OVERRUN) {
      // The slot counter has only two bits, so it could match a word from long after the half.
      this.halfTag = NO_TAG;
      this.noteGap();
    }
    return words;
  }

  protected readFifo(into: Readings, words: i32): void {
    while (words > 0 && this.isOk) {
      const count = this.burstRecords(Register.FifoData, WORD_BYTES, words);
      for (let index = 0; index < count; index++) this.takeWord(into, index * WORD_BYTES);
      words -= count;
    }
  }

  protected flushFifo(): void {
    this.set(Register.FifoMode, FIFO_BYPASS);
    this.set(Register.FifoMode, FIFO_CONTINUOUS);
    this.halfTag = NO_TAG;
  }

  protected rearmInterrupt(): void {
    this.set(Register.Interrupt1, 0);
    this.set(Register.Interrupt1, WATERMARK_REACHED);
  }

  protected testAxes(into: SelfTest): void {
    this.runWith(true, false, RATE_52_HZ, RANGE_4_G, 0);
    this.stimulate(ACCELEROMETER_STIMULUS);
    this.judgeSizes(into, ACCELERATION_AXIS, this.leastTestChangeG, 1.7, STANDARD_GRAVITY);
    this.runWith(false, true, RATE_208_HZ, 0, RANGE_2000_DPS);
    this.stimulate(GYROSCOPE_STIMULUS);
    this.judgeSizes(into, RATE_AXIS, 150, 700, RADIANS_PER_DEGREE);
  }

  /** The two words of a reading come in either order, and carry the same time slot. */
  private takeWord(into: Readings, offset: i32): void {
    const tag = this.byteAt(offset) >> 3;
    const slot = (this.byteAt(offset) >> 1) & 3;
    const isAcceleration = tag == ACCELEROMETER_TAG && this.active.accelerometer;
    if (!isAcceleration && !(tag == GYROSCOPE_TAG && this.active.gyroscope)) return;
    const hasHalf = this.halfTag != NO_TAG;
    const completes = hasHalf && this.halfTag != tag && this.halfSlot == slot;
    if (hasHalf && !completes) this.noteGap();
    if (!completes) this.half.clear();
    if (isAcceleration) this.takeAcceleration(this.half, offset + 1);
    else this.takeRate(this.half, offset + 1);
    const isWhole = completes || this.sensorsOn == 1;
    if (isWhole) this.addTo(into).copyFrom(this.half);
    this.halfTag = isWhole ? NO_TAG : tag;
    this.halfSlot = slot;
  }

  private stimulate(stimulus: i32): void {
    this.average(this.resting, TEST_READINGS);
    this.set(Register.Stimulus, stimulus);
    this.settle(SETTLING_US + this.periodUs);
    this.average(this.driven, TEST_READINGS);
    this.set(Register.Stimulus, 0);
  }

  private judgeSizes(into: SelfTest, firstAxis: i32, least: f64, most: f64, unit: f64): void {
    for (let axis = firstAxis; axis < firstAxis + 3; axis++) {
      const size = abs(this.changeOn(axis)) / unit;
      into.judge(axis, this.changeOn(axis), size >= least && size <= most);
    }
  }
}
