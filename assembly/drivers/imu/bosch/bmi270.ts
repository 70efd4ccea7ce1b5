import { addressOf } from "../../../base/bytes";
import { Status } from "../../../base/status";
import { ByteOrder } from "../../../hal/soft/registers";
import { BURST_BYTES, SelfTest } from "../chip";
import { Reading, Readings } from "../reading";
import { axesOf, ChipSpec, RADIANS_PER_DEGREE, Relative, SpiSpec, STANDARD_GRAVITY } from "../spec";
import { VECTOR_BYTES, WiredChip } from "../wired-chip";

enum Register {
  Id = 0x00,
  Status = 0x03,
  Outputs = 0x0c,
  InternalStatus = 0x21,
  Temperature = 0x22,
  FifoLength = 0x24,
  FifoData = 0x26,
  FeaturePage = 0x2f,
  CrossAxis = 0x3c,
  Accelerometer = 0x40,
  AccelerometerRange = 0x41,
  Gyroscope = 0x42,
  GyroscopeRange = 0x43,
  WatermarkLow = 0x46,
  WatermarkHigh = 0x47,
  FifoMode = 0x48,
  FifoContents = 0x49,
  Interrupt1Pin = 0x53,
  Interrupts = 0x58,
  UploadControl = 0x59,
  UploadAddress = 0x5b,
  UploadData = 0x5e,
  Stimulus = 0x6d,
  PowerMode = 0x7c,
  Power = 0x7d,
  Command = 0x7e,
}

/** A FIFO frame's first byte, without the two bits that tag interrupts. */
enum Header {
  Lost = 0x40,
  Time = 0x44,
  SettingsChanged = 0x48,
  Empty = 0x80,
  Acceleration = 0x84,
  Rate = 0x88,
  Both = 0x8c,
}

const RESET = 0xb6;
const FLUSH_FIFO = 0xb0;
const POWER_SAVING = 0x01;
const CONFIGURATION_BYTES = 8192;
const UPLOAD_RESULT_MASK = 0x0f;
const UPLOAD_GOOD = 1;
const ACCELEROMETER_ON = 0x04;
const GYROSCOPE_ON = 0x02;
const TEMPERATURE_ON = 0x08;
/** The performance filter at normal bandwidth, and for the gyroscope, low noise. */
const ACCELEROMETER_FILTER = 0xa0;
const GYROSCOPE_FILTER = 0xe0;
const CODE_OF_25_HZ = 6;
const PUSH_PULL_HIGH = 0x0a;
const DATA_READY = 0x04;
const WATERMARK_REACHED = 0x02;
const FIFO_STREAM_WITHOUT_TIME = 0x00;
const FIFO_HEADERS = 0x10;
const FIFO_BYTES = 2048;
/** The length can take in a few control frames as well. */
const LARGEST_LENGTH_BYTES = FIFO_BYTES + 16;
const NO_TEMPERATURE = -32768;

const RESET_US: i64 = 2000;
const ACCESS_WHILE_SAVING_US: i64 = 450;
const ACCESS_US: i64 = 2;
const UPLOAD_US: i64 = 20_000;
const UPLOAD_TIMEOUT_US: i64 = 500_000;
const ACCELEROMETER_START_US: i64 = 2000;
const GYROSCOPE_START_US: i64 = 45_000;
const SPI_HZ = 10_000_000;
const STEPS_PER_CELSIUS: f64 = 512;

const RATE_1600_HZ = 6;
const RANGE_16_G = 3;
const HIGH_AMPLITUDE = 0x08;
const POSITIVE_STIMULUS = 0x0d;
const NEGATIVE_STIMULUS = 0x09;
const AMPLITUDE_US: i64 = 3000;
const STIMULUS_US: i64 = 51_000;
/** Each axis has to change by more than this, in this direction. */
const LEAST_TEST_CHANGES_G: StaticArray<f64> = [16, -15, 10];

function bmi270Spec(): ChipSpec {
  const spec = new ChipSpec();
  const spi = new SpiSpec();
  spi.frequencyHz = SPI_HZ;
  spi.format.dummyBytes = 1;
  spec.driver = "bmi270";
  spec.name = "BMI270";
  spec.vendor = "Bosch Sensortec";
  spec.addresses = [0x68, 0x69];
  spec.spi = spi;
  spec.idRegister = Register.Id;
  spec.ids = [0x24];
  spec.relatives = [new Relative(0x27, "BMI260"), new Relative(0xd1, "BMI160")];
  spec.accelerometer = axesOf(STANDARD_GRAVITY, 0.21, [2, 4, 8, 16]);
  spec.gyroscope = axesOf(RADIANS_PER_DEGREE, 0.76, [125, 250, 500, 1000, 2000]);
  spec.temperatureResolution = 1 / STEPS_PER_CELSIUS;
  spec.ratesHz = [25, 50, 100, 200, 400, 800, 1600];
  spec.fifoReadings = FIFO_BYTES / (1 + 2 * VECTOR_BYTES);
  spec.hasWatermark = true;
  spec.configurationBytes = CONFIGURATION_BYTES;
  return spec;
}

/** With its header, or 0 for a frame that these settings cannot produce. */
function frameBytesOf(header: i32): i32 {
  if (header == Header.Both) return 1 + 2 * VECTOR_BYTES;
  if (header == Header.Acceleration || header == Header.Rate) return 1 + VECTOR_BYTES;
  if (header == Header.Lost) return 2;
  if (header == Header.Time) return 4;
  return header == Header.SettingsChanged ? 5 : 0;
}

/**
 * The driver for Bosch's BMI270, which needs its maker's configuration file. It runs with power
 * saving off, which would allow only one byte every 450 µs.
 */
export class Bmi270 extends WiredChip {
  /** How much of the rate about Z shows on X. */
  private crossAxisShare: f64 = 0;

  constructor() {
    super(bmi270Spec(), ByteOrder.LittleEndian);
  }

  identify(): Status {
    this.selectSpi();
    const status = super.identify();
    this.pause(ACCESS_WHILE_SAVING_US);
    return status;
  }

  protected reset(): void {
    this.fail(this.identify());
    const configuration = this.configuration;
    if (!configuration || configuration.length != CONFIGURATION_BYTES) {
      this.fail(Status.NeedsConfiguration);
      return;
    }
    this.set(Register.Command, RESET);
    this.pause(RESET_US);
    this.selectSpi();
    const mode = this.get(Register.PowerMode);
    this.pause(ACCESS_WHILE_SAVING_US);
    this.set(Register.PowerMode, mode & ~POWER_SAVING);
    this.pause(ACCESS_WHILE_SAVING_US);
    this.upload(configuration);
    this.set(Register.FeaturePage, 0);
    // A signed number of seven bits.
    this.crossAxisShare = ((this.get(Register.CrossAxis) << 25) >> 25) / 512.0;
    this.set(Register.FifoMode, FIFO_STREAM_WITHOUT_TIME);
    this.setWitness(Register.Interrupt1Pin, PUSH_PULL_HIGH);
  }

  protected apply(): void {
    const active = this.active;
    const rateCode = CODE_OF_25_HZ + active.rate;
    this.set(Register.Interrupts, 0);
    this.set(Register.FifoContents, FIFO_HEADERS);
    if (!this.isRunning) {
      this.set(Register.Power, 0);
      return;
    }
    this.set(Register.Accelerometer, ACCELEROMETER_FILTER | rateCode);
    this.set(Register.AccelerometerRange, active.accelerometerRange);
    this.set(Register.Gyroscope, GYROSCOPE_FILTER | rateCode);
    this.set(Register.GyroscopeRange, 4 - active.gyroscopeRange);
    this.set(Register.Power, TEMPERATURE_ON | this.bitsFor(ACCELEROMETER_ON, GYROSCOPE_ON));
    this.settle((active.gyroscope ? GYROSCOPE_START_US : ACCELEROMETER_START_US) + this.periodUs);
    if (active.watermark > 0) {
      this.unitsPerReading = 1 + this.sensorsOn * VECTOR_BYTES;
      const bytes = active.watermark * this.unitsPerReading;
      this.set(Register.WatermarkLow, bytes & 0xff);
      this.set(Register.WatermarkHigh, bytes >> 8);
      this.set(Register.FifoContents, FIFO_HEADERS | this.bitsFor(0x40, 0x80));
      this.flushFifo();
    }
    this.set(Register.Interrupts, active.watermark > 0 ? WATERMARK_REACHED : DATA_READY);
  }

  protected readOutputs(into: Reading): bool {
    const ready = this.bitsFor(0x80, 0x40);
    if ((this.get(Register.Status) & ready) != ready) return false;
    if (!this.burst(Register.Outputs, 2 * VECTOR_BYTES)) return false;
    this.takeBoth(into, 0, VECTOR_BYTES);
    return true;
  }

  protected temperature(): f64 {
    if (!this.burst(Register.Temperature, 2) || this.wordAt(0) == NO_TEMPERATURE) return NaN;
    return this.wordAt(0) / STEPS_PER_CELSIUS + 23;
  }

  protected fifoLevel(): i32 {
    if (!this.burst(Register.FifoLength, 2)) return 0;
    const bytes = this.wordAt(0) & 0x3fff;
    if (bytes <= LARGEST_LENGTH_BYTES) return bytes;
    this.abandonFifo();
    return 0;
  }

  /** A control frame shifts the rest, so that a read ends inside a frame. The chip resends that. */
  protected readFifo(into: Readings, bytes: i32): void {
    const frameBytes = this.unitsPerReading;
    while (bytes > 0 && into.free > 0) {
      const frames = min(
        min((bytes + frameBytes - 1) / frameBytes, into.free),
        this.burstBytes / frameBytes,
      );
      if (!this.burst(Register.FifoData, frames * frameBytes)) return;
      const usedBytes = this.takeFrames(into, frames * frameBytes);
      if (usedBytes == 0) return;
      bytes -= usedBytes;
    }
  }

  protected flushFifo(): void {
    this.set(Register.Command, FLUSH_FIFO);
  }

  protected rearmInterrupt(): void {
    this.set(Register.Interrupts, 0);
    this.set(Register.Interrupts, WATERMARK_REACHED);
  }

  /** Only the accelerometer: the gyroscope's test belongs to Bosch's firmware. */
  protected testAxes(into: SelfTest): void {
    this.runWith(true, false, RATE_1600_HZ, RANGE_16_G, 0);
    this.set(Register.Stimulus, HIGH_AMPLITUDE);
    this.pause(AMPLITUDE_US);
    this.stimulate(POSITIVE_STIMULUS, this.driven);
    this.stimulate(NEGATIVE_STIMULUS, this.resting);
    this.set(Register.Stimulus, 0);
    for (let axis = 0; axis < 3; axis++) {
      const change = this.changeOn(axis);
      into.judge(axis, change, change / STANDARD_GRAVITY / LEAST_TEST_CHANGES_G[axis] > 1);
    }
  }

  protected set(register: i32, value: i32): void {
    super.set(register, value);
    this.pause(ACCESS_US);
  }

  /** The chip wakes up speaking I2C. A first selection turns it to SPI, and gets no true answer. */
  private selectSpi(): void {
    if (!this.isOnSpi) return;
    this.get(Register.Id);
    this.pause(ACCESS_WHILE_SAVING_US);
  }

  private upload(configuration: StaticArray<u8>): void {
    // A small buffer has to hold the register's address too.
    const roomBytes = this.burstBytes < BURST_BYTES ? this.burstBytes - 1 : BURST_BYTES;
    const chunkBytes = min(this.registers.largestWriteBytes, roomBytes) & ~1;
    if (chunkBytes == 0) this.fail(Status.Unsupported);
    this.set(Register.UploadControl, 0);
    for (let offset = 0; offset < CONFIGURATION_BYTES && this.isOk; offset += chunkBytes) {
      // The address counts 16-bit words, and its first register holds only four bits.
      store<u8>(this.buffer, (offset >> 1) & 0x0f);
      store<u8>(this.buffer, offset >> 5, 1);
      this.setMany(Register.UploadAddress, this.buffer, 2);
      this.setMany(
        Register.UploadData,
        addressOf(configuration) + offset,
        min(chunkBytes, CONFIGURATION_BYTES - offset),
      );
    }
    this.set(Register.UploadControl, 1);
    let result = 0;
    for (
      let waitedUs: i64 = 0;
      result == 0 && waitedUs < UPLOAD_TIMEOUT_US;
      waitedUs += UPLOAD_US
    ) {
      this.pause(UPLOAD_US);
      result = this.get(Register.InternalStatus) & UPLOAD_RESULT_MASK;
    }
    if (result != UPLOAD_GOOD) this.fail(Status.DeviceRefused);
  }

  private setMany(register: i32, at: usize, count: i32): void {
    if (this.isOk) this.status = this.registers.writeAt(register, at, count);
    this.pause(ACCESS_US);
  }

  /** Returns how many bytes of `buffer` were whole frames, or 0 if there is no more to read. */
  private takeFrames(into: Readings, count: i32): i32 {
    const wanted = this.bitsFor(Header.Acceleration, Header.Rate);
    let offset = 0;
    while (offset < count) {
      const header = this.byteAt(offset) & ~3;
      if (header == Header.Empty) return 0;
      const frameBytes = frameBytesOf(header);
      if (frameBytes == 0) {
        this.abandonFifo();
        return 0;
      }
      if (offset + frameBytes > count) break;
      // Unlike the output registers, a frame has the gyroscope first.
      const accelerationOffset = offset + 1 + this.bitsFor(0, VECTOR_BYTES);
      if (header == wanted && !this.isFiller(offset + 1) && !this.isFiller(accelerationOffset))
        this.takeBoth(this.addTo(into), accelerationOffset, offset + 1);
      else if (header != Header.Time && header != Header.SettingsChanged) this.noteGap();
      offset += frameBytes;
    }
    return offset;
  }

  /** What a sensor that has no sample puts in its place. */
  private isFiller(offset: i32): bool {
    const first = this.wordAt(offset);
    return (first == 0x7f01 || first == 0x7f02) && this.wordAt(offset + 2) == -32768;
  }

  private takeBoth(into: Reading, accelerationOffset: i32, rateOffset: i32): void {
    this.takeAcceleration(into, accelerationOffset);
    this.takeRate(into, rateOffset);
    into.rateX -= <f32>(this.crossAxisShare * into.rateZ);
  }

  private stimulate(stimulus: i32, into: Reading): void {
    this.set(Register.Stimulus, stimulus);
    this.settle(STIMULUS_US);
    this.average(into, 1);
  }
}
