import { ByteOrder } from "../../../hal/soft/registers";
import { SelfTest } from "../chip";
import { ACCELERATION_AXIS, RATE_AXIS, Reading, Readings } from "../reading";
import { axesOf, ChipSpec, RADIANS_PER_DEGREE, Relative, STANDARD_GRAVITY } from "../spec";
import { VECTOR_BYTES, WiredChip } from "../wired-chip";

enum Register {
  LaterGyroscopeCodes = 0x00,
  /** The product id follows them. */
  AccelerometerOffsets = 0x06,
  FactoryCodes = 0x0d,
  Divider = 0x19,
  Filter = 0x1a,
  Gyroscope = 0x1b,
  Accelerometer = 0x1c,
  LaterAccelerometerFilter = 0x1d,
  FifoContents = 0x23,
  InterruptPin = 0x37,
  Interrupts = 0x38,
  Status = 0x3a,
  Outputs = 0x3b,
  Temperature = 0x41,
  FifoControl = 0x6a,
  Power = 0x6b,
  Standby = 0x6c,
  FifoCount = 0x72,
  FifoData = 0x74,
  Id = 0x75,
}

/** The same at either address. */
const ID: u8 = 0x68;
/** Later parts, which are often sold as an MPU-6050. */
const MPU6500_ID: u8 = 0x70;
const MPU6052C_ID: u8 = 0x72;
const ICM20689_ID: u8 = 0x98;
const RESET = 0x80;
const SLEEP = 0x40;
/** Much steadier than the internal oscillator, so that gyroscope runs even if it is not wanted. */
const CLOCK_FROM_X_GYROSCOPE = 0x01;
const ACCELEROMETER_STANDBY = 0x38;
const Y_AND_Z_GYROSCOPES_STANDBY = 0x03;
const PULSED_PUSH_PULL_HIGH = 0x00;
const DATA_READY = 0x01;
const FIFO_OVERFLOW = 0x10;
const FIFO_ON = 0x40;
const FIFO_RESET = 0x04;
const FIFO_BYTES = 1024;
const LATER_FIFO_BYTES = 512;
/** In the outputs, the temperature lies between the two vectors. */
const RATE_OFFSET = VECTOR_BYTES + 2;

/** For filters 1 to 6. Filter 0 is never used, as it makes this eight times as much. */
const BASE_RATE_HZ: f64 = 1000;
const BANDWIDTHS_HZ: StaticArray<f64> = [188, 98, 44, 21, 10, 5];

const POWER_ON_US: i64 = 100_000;
const RESET_US: i64 = 100_000;
const WAKING_US: i64 = 10_000;
const SETTLING_US: i64 = 30_000;

enum Family {
  Mpu6050,
  Mpu6500,
  Icm20689,
}

/** By family. */
const STEPS_PER_CELSIUS: StaticArray<f64> = [340, 333.87, 326.8];
const CELSIUS_AT_ZERO: StaticArray<f64> = [36.53, 21, 25];

const RATE_200_HZ = 7;
const RANGE_2_G = 0;
const RANGE_8_G = 2;
const RANGE_250_DPS = 0;
const STIMULUS = 0xe0;
const STIMULUS_US: i64 = 250_000;
const TEST_READINGS = 20;
const TEST_TOLERANCE: f64 = 0.14;

function mpu6050Spec(): ChipSpec {
  const spec = new ChipSpec();
  spec.driver = "mpu6050";
  spec.name = "MPU-6050";
  spec.vendor = "TDK InvenSense";
  spec.addresses = [0x68, 0x69];
  spec.idRegister = Register.Id;
  spec.ids = [ID, MPU6500_ID, MPU6052C_ID, ICM20689_ID];
  spec.relatives = [
    new Relative(0x11, "ICM-20600"),
    new Relative(0x12, "ICM-20602"),
    new Relative(0x20, "ICM-20690"),
    new Relative(0x71, "MPU-9250", true),
    new Relative(0x73, "MPU-9255", true),
    new Relative(0x74, "MPU-6515", true),
    new Relative(0x78, "MPU-6880", true),
    new Relative(0xa6, "ICM-20609", true),
    new Relative(0xa9, "IAM-20680", true),
    new Relative(0xae, "ICM-20608-D", true),
    new Relative(0xaf, "ICM-20608-G", true),
  ];
  spec.accelerometer = axesOf(STANDARD_GRAVITY, 0.5, [2, 4, 8, 16]);
  spec.gyroscope = axesOf(
    RADIANS_PER_DEGREE,
    3.6,
    [250, 500, 1000, 2000],
    [1.0 / 131, 1 / 65.5, 1 / 32.8, 1 / 16.4],
  );
  spec.temperatureResolution = 1 / STEPS_PER_CELSIUS[Family.Mpu6050];
  spec.ratesHz = [5, 10, 20, 25, 50, 100, 125, 200, 250, 500, 1000];
  spec.fifoReadings = FIFO_BYTES / (2 * VECTOR_BYTES);
  spec.pulsesWithFifo = true;
  return spec;
}

/** An id that the user has accepted, and that is in neither later range, is taken for a clone's. */
function familyOf(id: i32): Family {
  if (id >= <i32>MPU6500_ID && id <= 0x78) return Family.Mpu6500;
  return id == ICM20689_ID || (id >= 0xa6 && id <= 0xaf) ? Family.Icm20689 : Family.Mpu6050;
}

/** The widest filter that ends by half the rate, or else the narrowest. */
function filterFor(rateHz: f64): i32 {
  let index = 0;
  while (index < BANDWIDTHS_HZ.length - 1 && BANDWIDTHS_HZ[index] > rateHz / 2) index++;
  return index + 1;
}

/**
 * The driver for the MPU-6050, and the later parts that keep its registers. `start` fits the spec
 * to the part.
 */
export class Mpu6050 extends WiredChip {
  private isAwake: bool = false;
  private family: Family = Family.Mpu6050;
  /** On early parts, each of the accelerometer's range codes means twice as much. */
  private hasHalfSensitivity: bool = false;

  constructor() {
    super(mpu6050Spec(), ByteOrder.BigEndian);
  }

  protected reset(): void {
    this.pause(POWER_ON_US);
    this.fail(this.identify());
    this.set(Register.Power, RESET);
    this.pause(RESET_US);
    this.isAwake = false;
    if (this.isOk) this.recognisePart();
  }

  protected apply(): void {
    const active = this.active;
    const rateHz = this.spec.ratesHz[active.rate];
    this.setWitness(Register.Power, CLOCK_FROM_X_GYROSCOPE);
    // A chip that was running would go on interrupting at its old rate during the pause.
    if (!this.isAwake) this.pause(WAKING_US);
    this.isAwake = this.isRunning && this.isOk;
    this.set(Register.Interrupts, 0);
    this.stopFifo();
    if (!this.isRunning) {
      this.setWitness(Register.Power, SLEEP | CLOCK_FROM_X_GYROSCOPE);
      return;
    }
    const standby = ACCELEROMETER_STANDBY | Y_AND_Z_GYROSCOPES_STANDBY;
    this.set(
      Register.Standby,
      standby & ~this.bitsFor(ACCELEROMETER_STANDBY, Y_AND_Z_GYROSCOPES_STANDBY),
    );
    this.set(Register.Filter, filterFor(rateHz));
    if (this.isLaterPart) this.set(Register.LaterAccelerometerFilter, filterFor(rateHz));
    this.set(Register.Divider, <i32>(BASE_RATE_HZ / rateHz) - 1);
    this.setRanges(0);
    this.set(Register.InterruptPin, PULSED_PUSH_PULL_HIGH);
    this.settle(SETTLING_US + this.periodUs);
    this.unitsPerReading = this.sensorsOn * VECTOR_BYTES;
    if (active.watermark > 0) this.startFifo();
    const dataReady = active.watermark <= 1 ? DATA_READY : 0;
    this.set(Register.Interrupts, dataReady | (active.watermark > 0 ? FIFO_OVERFLOW : 0));
  }

  protected readOutputs(into: Reading): bool {
    if ((this.get(Register.Status) & DATA_READY) == 0) return false;
    if (!this.burst(Register.Outputs, RATE_OFFSET + VECTOR_BYTES)) return false;
    this.takeAcceleration(into, 0);
    this.takeRate(into, RATE_OFFSET);
    return true;
  }

  protected temperature(): f64 {
    if (!this.burst(Register.Temperature, 2)) return NaN;
    return this.wordAt(0) / STEPS_PER_CELSIUS[this.family] + CELSIUS_AT_ZERO[this.family];
  }

  /** An overflow overwrites bytes, not records, and nothing marks where a record starts. */
  protected fifoLevel(): i32 {
    if (!this.burst(Register.FifoCount, 2)) return 0;
    const bytes = this.wordAt(0) & 0xffff;
    if (bytes < this.fifoBytes) return bytes;
    this.abandonFifo();
    return 0;
  }

  protected readFifo(into: Readings, bytes: i32): void {
    const recordBytes = this.unitsPerReading;
    const rateOffset = this.bitsFor(VECTOR_BYTES, 0);
    for (let left = bytes / recordBytes; left > 0 && this.isOk;) {
      const count = this.burstRecords(Register.FifoData, recordBytes, left);
      left -= count;
      for (let offset = 0; offset < count * recordBytes; offset += recordBytes) {
        const reading = this.addTo(into);
        this.takeAcceleration(reading, offset);
        this.takeRate(reading, offset + rateOffset);
      }
    }
    // Asked afterwards, because it can overflow between the count and the data.
    if (this.get(Register.Status) & FIFO_OVERFLOW) {
      this.takeBack(into);
      this.flushFifo();
    }
  }

  protected flushFifo(): void {
    this.stopFifo();
    // Reading the status clears an overflow that would condemn the next records too.
    this.get(Register.Status);
    this.startFifo();
  }

  protected testAxes(into: SelfTest): void {
    this.runWith(true, true, RATE_200_HZ, this.isLaterPart ? RANGE_2_G : RANGE_8_G, RANGE_250_DPS);
    this.average(this.resting, TEST_READINGS);
    this.setRanges(STIMULUS);
    this.settle(STIMULUS_US);
    this.average(this.driven, TEST_READINGS);
    this.setRanges(0);
    if (this.isLaterPart) {
      this.judgeLaterSensor(into, ACCELERATION_AXIS, Register.FactoryCodes, 1.5);
      this.judgeLaterSensor(into, RATE_AXIS, Register.LaterGyroscopeCodes, Infinity);
    } else {
      this.judgeBothSensors(into);
    }
  }

  private get isLaterPart(): bool {
    return this.family != Family.Mpu6050;
  }

  private get fifoBytes(): i32 {
    return this.isLaterPart ? LATER_FIFO_BYTES : FIFO_BYTES;
  }

  private recognisePart(): void {
    const spec = this.spec;
    this.family = familyOf(this.idRead);
    this.hasHalfSensitivity = this.idRead == ID && this.isEarlyRevision();
    spec.temperatureResolution = 1 / STEPS_PER_CELSIUS[this.family];
    spec.fifoReadings = this.fifoBytes / (2 * VECTOR_BYTES);
    const resolutions = spec.accelerometer.resolutions;
    resolutions[RANGE_2_G] = resolutions[1] / (this.hasHalfSensitivity ? 1 : 2);
  }

  /** The revision is spread over the offsets' lowest bits. The earliest parts have none. */
  private isEarlyRevision(): bool {
    if (!this.burst(Register.AccelerometerOffsets, 7)) return false;
    const revision =
      (this.byteAt(1) & 1) | ((this.byteAt(3) & 1) << 1) | ((this.byteAt(5) & 1) << 2);
    return revision == 1 || (revision == 0 && (this.byteAt(6) & 0x0f) == 4);
  }

  /** A later part has a whole byte for each axis, and has to reach half of what that says. */
  private judgeLaterSensor(into: SelfTest, firstAxis: i32, codes: i32, mostShare: f64): void {
    if (!this.burst(codes, 3)) return;
    for (let axis = firstAxis; axis < firstAxis + 3; axis++) {
      const code = this.byteAt(axis - firstAxis);
      const share = abs(this.stepsOn(axis)) / (2620 * Math.pow(1.01, code - 1));
      into.judge(axis, this.changeOn(axis), code != 0 && share > 0.5 && share < mostShare);
    }
  }

  private judgeBothSensors(into: SelfTest): void {
    if (!this.burst(Register.FactoryCodes, 4)) return;
    for (let axis = 0; axis < 3; axis++) {
      const lowBits = (this.byteAt(3) >> (4 - 2 * axis)) & 3;
      const accelerometerCode = ((this.byteAt(axis) >> 5) << 2) | lowBits;
      const accelerationSteps = 1392.64 * Math.pow(0.92 / 0.34, (accelerometerCode - 1) / 30.0);
      this.judge(into, axis, accelerometerCode, accelerationSteps);
      const gyroscopeCode = this.byteAt(axis) & 0x1f;
      const rateSteps = 3275 * Math.pow(1.046, gyroscopeCode - 1);
      this.judge(into, RATE_AXIS + axis, gyroscopeCode, axis == 1 ? -rateSteps : rateSteps);
    }
  }

  /** A code of 0 means that the factory left nothing to compare with. */
  private judge(into: SelfTest, axis: i32, code: i32, expectedSteps: f64): void {
    const error = abs(this.stepsOn(axis) / expectedSteps - 1);
    into.judge(axis, this.changeOn(axis), code != 0 && error <= TEST_TOLERANCE);
  }

  private setRanges(stimulus: i32): void {
    this.set(Register.Gyroscope, stimulus | (this.active.gyroscopeRange << 3));
    const code = max(this.active.accelerometerRange - <i32>this.hasHalfSensitivity, 0);
    this.set(Register.Accelerometer, stimulus | (code << 3));
  }

  private stopFifo(): void {
    this.set(Register.FifoContents, 0);
    this.set(Register.FifoControl, 0);
  }

  private startFifo(): void {
    this.set(Register.FifoControl, FIFO_RESET);
    this.set(Register.FifoControl, FIFO_ON);
    this.set(Register.FifoContents, this.bitsFor(0x08, 0x70));
  }
}
