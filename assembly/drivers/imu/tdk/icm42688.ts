import { Status } from "../../../base/status";
import { ByteOrder } from "../../../hal/soft/registers";
import { now } from "../../../kernel/processor";
import { SelfTest } from "../chip";
import { RATE_AXIS, Reading, Readings } from "../reading";
import { axesOf, ChipSpec, RADIANS_PER_DEGREE, Relative, SpiSpec, STANDARD_GRAVITY } from "../spec";
import { VECTOR_BYTES, WiredChip } from "../wired-chip";

enum Register {
  Device = 0x11,
  Drive = 0x13,
  InterruptPins = 0x14,
  FifoMode = 0x16,
  Temperature = 0x1d,
  Outputs = 0x1f,
  /** The FIFO's count follows it. */
  Status = 0x2d,
  FifoCount = 0x2e,
  FifoData = 0x30,
  SignalPath = 0x4b,
  Interface1 = 0x4d,
  Power = 0x4e,
  Gyroscope = 0x4f,
  Accelerometer = 0x50,
  Filters = 0x52,
  FifoContents = 0x5f,
  WatermarkLow = 0x60,
  WatermarkHigh = 0x61,
  InterruptTiming = 0x64,
  Interrupt1 = 0x65,
  Stimulus = 0x70,
  Id = 0x75,
  Bank = 0x76,
}

enum Bank1Register {
  Interface4 = 0x7a,
  Interface6 = 0x7c,
}

const ADDRESSES: StaticArray<u8> = [0x68, 0x69];
const LAST_BANK = 4;
const RESET = 0x01;
const RESET_DONE = 0x10;
const DATA_READY = 0x08;
const WATERMARK_REACHED = 0x04;
const FIFO_FULL = 0x02;
const PULSED_PUSH_PULL_HIGH = 0x03;
const SHORT_PULSES = 0x60;
const SHORT_PULSES_FROM_HZ: f64 = 4000;
/** Automatic ranging makes the gyroscope's output stall. */
const AUTOMATIC_RANGING_MASK = 0xc0;
const AUTOMATIC_RANGING_OFF = 0x40;
const ACCELEROMETER_LOW_NOISE = 0x03;
const GYROSCOPE_LOW_NOISE = 0x0c;
/** With I3C on but none of its modes, the pins have I2C's spike filter. */
const I3C_MASK = 0x1f;
const SPIKE_FILTER = 0x10;
const I3C_BUS_ONLY = 0x40;
const SLEW_RATES_MASK = 0x3f;
const EDGES_OF_12_TO_36_NS = 0x09;
const NO_SAMPLE = -32768;

const FIFO_BYPASS = 0x00;
const FIFO_STREAM = 0x40;
const FIFO_FLUSH = 0x02;
/** Otherwise there is a pulse only when the count equals the watermark, which a late drain misses. */
const REPEAT_WATERMARK = 0x20;
const RESUME_PARTIAL_READ = 0x40;
const WITH_TIMESTAMP = 0x08;
const WITH_TEMPERATURE = 0x04;
const FIFO_BYTES = 2048;
/** The count takes in a cache of two packets in front of the FIFO. */
const LARGEST_COUNT_BYTES = 2080;
const BYTES_PER_SENSOR = 8;
/** Empty, accelerometer, gyroscope and 20-bit: the bits that fix a packet's layout. */
const HEADER_MASK = 0xf0;

/** By rising rate. The code for 500 Hz is out of order. */
const RATE_CODES: StaticArray<u8> = [11, 10, 9, 8, 7, 15, 6, 5, 4, 3, 2, 1];

const POWER_ON_US: i64 = 3000;
const RESET_US: i64 = 1000;
const RESET_TIMEOUT_US: i64 = 100_000;
const POWER_CHANGE_US: i64 = 200;
const ACCELEROMETER_START_US: i64 = 25_000;
const GYROSCOPE_START_US: i64 = 60_000;
const GYROSCOPE_STOP_US: i64 = 150_000;
const STEPS_PER_CELSIUS: f64 = 132.48;

const RATE_1000_HZ = 6;
const RANGE_4_G = 1;
const RANGE_250_DPS = 4;
const FILTERS_AT_A_TENTH = 0x44;
const GYROSCOPE_STIMULUS = 0x07;
const ACCELEROMETER_STIMULUS = 0x78;
const GYROSCOPE_STIMULUS_US: i64 = 200_000;
const ACCELEROMETER_STIMULUS_US: i64 = 25_000;
const GYROSCOPE_CODES_BANK = 1;
const GYROSCOPE_CODES = 0x5f;
const ACCELEROMETER_CODES_BANK = 2;
const ACCELEROMETER_CODES = 0x3b;
const TEST_READINGS = 200;

function icm42688Spec(): ChipSpec {
  const spec = new ChipSpec();
  const spi = new SpiSpec();
  spi.frequencyHz = 24_000_000;
  spec.driver = "icm42688";
  spec.name = "ICM-42688-P";
  spec.vendor = "TDK InvenSense";
  spec.addresses = ADDRESSES;
  spec.spi = spi;
  spec.idRegister = Register.Id;
  spec.ids = [0x47];
  spec.relatives = [
    new Relative(0x42, "ICM-42605", true),
    new Relative(0x44, "ICM-42686-P"),
    new Relative(0x67, "ICM-42670-P"),
    new Relative(0x6f, "IIM-42652", true),
    new Relative(0xdb, "ICM-42688-V", true),
  ];
  spec.accelerometer = axesOf(STANDARD_GRAVITY, 0.25, [2, 4, 8, 16]);
  spec.gyroscope = axesOf(
    RADIANS_PER_DEGREE,
    0.73,
    [15.625, 31.25, 62.5, 125, 250, 500, 1000, 2000],
  );
  spec.temperatureResolution = 1 / STEPS_PER_CELSIUS;
  spec.ratesHz = [12.5, 25, 50, 100, 200, 500, 1000, 2000, 4000, 8000, 16000, 32000];
  spec.fifoReadings = FIFO_BYTES / (2 * BYTES_PER_SENSOR);
  spec.hasWatermark = true;
  return spec;
}

/** The change that the factory measured, in steps. */
function expectedSteps(stepsAtCodeOne: f64, code: i32): f64 {
  return stepsAtCodeOne * Math.pow(1.01, code - 1);
}

/** The driver for TDK's ICM-42688-P accelerometer and gyroscope, on I2C or SPI. */
export class Icm42688 extends WiredChip {
  private isGyroscopeOn: bool = false;
  private gyroscopeStoppedUs: i64 = now();

  constructor() {
    super(icm42688Spec(), ByteOrder.BigEndian);
  }

  protected reset(): void {
    this.pause(POWER_ON_US);
    this.identifyFromAnyBank();
    this.set(Register.Device, RESET);
    this.pause(RESET_US);
    this.awaitBits(Register.Status, RESET_DONE, RESET_DONE, RESET_TIMEOUT_US);
    if (!this.isOnSpi) this.prepareForI2c();
    this.update(Register.Interface1, AUTOMATIC_RANGING_MASK, AUTOMATIC_RANGING_OFF);
    this.setWitness(Register.InterruptPins, PULSED_PUSH_PULL_HIGH);
  }

  protected apply(): void {
    const active = this.active;
    const rateCode = <i32>RATE_CODES[active.rate];
    this.set(Register.Interrupt1, 0);
    this.set(Register.FifoMode, FIFO_BYPASS);
    // This also clears bit 4, without which the pins misbehave.
    this.set(
      Register.InterruptTiming,
      this.spec.ratesHz[active.rate] >= SHORT_PULSES_FROM_HZ ? SHORT_PULSES : 0,
    );
    this.set(Register.Gyroscope, ((7 - active.gyroscopeRange) << 5) | rateCode);
    this.set(Register.Accelerometer, ((3 - active.accelerometerRange) << 5) | rateCode);
    if (active.watermark > 0) this.describeFifo();
    this.switchPower();
    if (!this.isRunning) return;
    this.settle((active.gyroscope ? GYROSCOPE_START_US : ACCELEROMETER_START_US) + this.periodUs);
    if (active.watermark > 0) {
      this.set(Register.FifoMode, FIFO_STREAM);
      this.flushFifo();
    }
    this.set(Register.Interrupt1, active.watermark > 0 ? WATERMARK_REACHED : DATA_READY);
  }

  protected readOutputs(into: Reading): bool {
    if ((this.get(Register.Status) & DATA_READY) == 0) return false;
    if (!this.burst(Register.Outputs, 2 * VECTOR_BYTES) || this.lacksSample(0, VECTOR_BYTES))
      return false;
    this.takeAcceleration(into, 0);
    this.takeRate(into, VECTOR_BYTES);
    return true;
  }

  protected temperature(): f64 {
    if (!this.burst(Register.Temperature, 2) || this.wordAt(0) == NO_SAMPLE) return NaN;
    return this.wordAt(0) / STEPS_PER_CELSIUS + 25;
  }

  protected fifoLevel(): i32 {
    if (!this.burst(Register.Status, 3)) return 0;
    const bytes = this.wordAt(1) & 0xffff;
    if (bytes > LARGEST_COUNT_BYTES) {
      this.abandonFifo();
      return 0;
    }
    if (this.byteAt(0) & FIFO_FULL || bytes >= FIFO_BYTES) this.noteGap();
    return bytes;
  }

  protected readFifo(into: Readings, bytes: i32): void {
    const packetBytes = this.unitsPerReading;
    const header = this.bitsFor(0x40, 0x20);
    const rateOffset = 1 + this.bitsFor(VECTOR_BYTES, 0);
    for (let left = bytes / packetBytes; left > 0 && this.isOk;) {
      const count = this.burstRecords(Register.FifoData, packetBytes, left);
      left -= count;
      for (let offset = 0; offset < count * packetBytes; offset += packetBytes) {
        if ((this.byteAt(offset) & HEADER_MASK) != header) {
          this.abandonFifo();
          return;
        }
        if (this.lacksSample(offset + 1, offset + rateOffset)) {
          this.noteGap();
          continue;
        }
        const reading = this.addTo(into);
        this.takeAcceleration(reading, offset + 1);
        this.takeRate(reading, offset + rateOffset);
      }
    }
  }

  protected flushFifo(): void {
    this.set(Register.SignalPath, FIFO_FLUSH);
    // The first count after a flush is always 0.
    this.burst(Register.FifoCount, 2);
  }

  /** After a read, traffic to other devices can delay the interrupt until the chip gets a write. */
  protected endFetch(): void {
    if (!this.isOnSpi) this.set(Register.Id, 0);
  }

  protected testAxes(into: SelfTest): void {
    this.runWith(false, false, 0, 0, 0);
    const filters = this.get(Register.Filters);
    this.set(Register.Filters, FILTERS_AT_A_TENTH);
    this.testGyroscope(into);
    this.testAccelerometer(into);
    this.set(Register.Filters, filters);
  }

  /** A bank selected by an earlier program outlasts it, and hides the id. */
  private identifyFromAnyBank(): void {
    let status = this.identify();
    if (status == Status.WrongDevice) {
      const bank = this.get(Register.Bank);
      if (bank >= 1 && bank <= LAST_BANK) {
        this.set(Register.Bank, 0);
        status = this.identify();
      }
    }
    this.fail(status);
  }

  private prepareForI2c(): void {
    this.set(Register.Bank, 1);
    const modes = this.get(Bank1Register.Interface6);
    // The filter comes on during this write, and may swallow its acknowledgement.
    if (this.isOk)
      this.registers.write8(Bank1Register.Interface6, (modes & ~I3C_MASK) | SPIKE_FILTER);
    this.update(Bank1Register.Interface6, I3C_MASK, SPIKE_FILTER);
    this.update(Bank1Register.Interface4, I3C_BUS_ONLY, 0);
    this.set(Register.Bank, 0);
    this.update(Register.Drive, SLEW_RATES_MASK, EDGES_OF_12_TO_36_NS);
  }

  private describeFifo(): void {
    this.unitsPerReading = this.sensorsOn * BYTES_PER_SENSOR;
    const bytes = this.active.watermark * this.unitsPerReading;
    const extras = WITH_TEMPERATURE | (this.sensorsOn == 2 ? WITH_TIMESTAMP : 0);
    this.set(
      Register.FifoContents,
      RESUME_PARTIAL_READ | REPEAT_WATERMARK | extras | this.bitsFor(0x01, 0x02),
    );
    this.set(Register.WatermarkLow, bytes & 0xff);
    this.set(Register.WatermarkHigh, bytes >> 8);
  }

  /** A gyroscope that is still ringing down must not be started again. */
  private switchPower(): void {
    const wantsGyroscope = this.active.gyroscope;
    const ringingUs = this.gyroscopeStoppedUs - now();
    if (wantsGyroscope && ringingUs > 0) this.pause(ringingUs);
    this.set(Register.Power, this.bitsFor(ACCELEROMETER_LOW_NOISE, GYROSCOPE_LOW_NOISE));
    if (this.isGyroscopeOn && !wantsGyroscope) this.gyroscopeStoppedUs = now() + GYROSCOPE_STOP_US;
    this.isGyroscopeOn = wantsGyroscope;
    this.pause(POWER_CHANGE_US);
  }

  private lacksSample(accelerationOffset: i32, rateOffset: i32): bool {
    if (this.active.accelerometer && this.isMarker(accelerationOffset)) return true;
    return this.active.gyroscope && this.isMarker(rateOffset);
  }

  private isMarker(offset: i32): bool {
    for (let at = offset; at < offset + VECTOR_BYTES; at += 2)
      if (this.wordAt(at) != NO_SAMPLE) return false;
    return true;
  }

  private testGyroscope(into: SelfTest): void {
    this.runWith(false, true, RATE_1000_HZ, 0, RANGE_250_DPS);
    this.stimulate(GYROSCOPE_STIMULUS, GYROSCOPE_STIMULUS_US);
    const hasCodes = this.readFactoryCodes(GYROSCOPE_CODES_BANK, GYROSCOPE_CODES);
    for (let axis = RATE_AXIS; axis < RATE_AXIS + 3; axis++) {
      const change = this.changeOn(axis);
      const share = abs(this.stepsOn(axis)) / expectedSteps(2620, this.byteAt(axis - RATE_AXIS));
      const responds = hasCodes ? share > 0.5 : abs(change) >= 60 * RADIANS_PER_DEGREE;
      into.judge(axis, change, responds && abs(this.resting.axis(axis)) <= 20 * RADIANS_PER_DEGREE);
    }
  }

  private testAccelerometer(into: SelfTest): void {
    this.runWith(true, false, RATE_1000_HZ, RANGE_4_G, 0);
    this.stimulate(ACCELEROMETER_STIMULUS, ACCELEROMETER_STIMULUS_US);
    const hasCodes = this.readFactoryCodes(ACCELEROMETER_CODES_BANK, ACCELEROMETER_CODES);
    for (let axis = 0; axis < 3; axis++) {
      const sizeG = abs(this.changeOn(axis)) / STANDARD_GRAVITY;
      const share = abs(this.stepsOn(axis)) / expectedSteps(1310, this.byteAt(axis));
      const passes = hasCodes ? share > 0.5 && share < 1.5 : sizeG >= 0.05 && sizeG <= 1.2;
      into.judge(axis, this.changeOn(axis), passes);
    }
  }

  private stimulate(stimulus: i32, settlingUs: i64): void {
    this.average(this.resting, TEST_READINGS);
    this.set(Register.Stimulus, stimulus);
    this.settle(settlingUs);
    this.average(this.driven, TEST_READINGS);
    this.set(Register.Stimulus, 0);
  }

  /** Into `buffer`. Returns whether the factory wrote one for every axis. */
  private readFactoryCodes(bank: i32, register: i32): bool {
    this.set(Register.Bank, bank);
    this.burst(register, 3);
    this.set(Register.Bank, 0);
    return this.byteAt(0) != 0 && this.byteAt(1) != 0 && this.byteAt(2) != 0;
  }
}
