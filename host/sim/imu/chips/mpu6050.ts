import { bit, field, putVector, putWord, registerSet, toCounts } from "../bits.js";
import { Chip, type ChipContext, type ChipModel } from "../chip.js";
import { Fifo, ticksShortOf } from "../fifo.js";
import { OFF, type Sensor } from "../sensor.js";

const TRIM = 0x00;
const XA_OFFS = 0x06;
const PRODUCT_ID = 0x0c;
const SELF_TEST_X = 0x0d;
const SELF_TEST_A = 0x10;
const SMPLRT_DIV = 0x19;
const CONFIG = 0x1a;
const GYRO_CONFIG = 0x1b;
const ACCEL_CONFIG = 0x1c;
const ACCEL_CONFIG2 = 0x1d;
const FIFO_EN = 0x23;
const INT_PIN_CFG = 0x37;
const INT_ENABLE = 0x38;
const INT_STATUS = 0x3a;
const ACCEL_OUT = 0x3b;
const TEMP_OUT = 0x41;
const GYRO_OUT = 0x43;
const SIGNAL_PATH_RESET = 0x68;
const USER_CTRL = 0x6a;
const PWR_MGMT_1 = 0x6b;
const PWR_MGMT_2 = 0x6c;
const FIFO_COUNT = 0x72;
const FIFO_R_W = 0x74;
const WHO_AM_I = 0x75;

const DATA_READY = 0x01;
const OVERFLOW = 0x10;
const RESET_US = 100_000;
const PULSE_US = 50;
const START_UP = { settlingUs: 30_000 };
const ACCEL_PERIOD_US = 1000;
const CYCLE_PERIODS_US = [800_000, 200_000, 50_000, 25_000];
const COUNTS_PER_DPS = [131, 65.5, 32.8, 16.4];
const ACCEL_BANDWIDTHS_HZ = [260, 184, 94, 44, 21, 10, 5, 260];
const GYRO_BANDWIDTHS_HZ = [256, 188, 98, 42, 20, 10, 5, 256];
/** In the order of a record: the bit of FIFO_EN, the first register, and the length. */
const FIFO_SOURCES = [
  [3, ACCEL_OUT, 6],
  [7, TEMP_OUT, 2],
  [6, GYRO_OUT, 2],
  [5, GYRO_OUT + 2, 2],
  [4, GYRO_OUT + 4, 2],
] as const;

const GYRO_CODES = [12, 17, 22] as const;
const ACCEL_CODES = [13, 18, 23] as const;
const GYRO_STIMULUS_DPS = GYRO_CODES.map(
  (code, axis) => ((axis === 1 ? -3275 : 3275) * 1.046 ** (code - 1)) / 131,
);
const ACCEL_STIMULUS_G = ACCEL_CODES.map((code) => 0.34 * (0.92 / 0.34) ** ((code - 1) / 30));

/** The later parts have a byte for each axis, on one scale at the finest ranges. */
const LATER_CODES = [100, 110, 120];
const LATER_STIMULUS_COUNTS = LATER_CODES.map((code) => 2620 * 1.01 ** (code - 1));

const ORIGINAL = {
  fifoBytes: 1024,
  countsPerC: 340,
  zeroC: 36.53,
  gyroStimulusDps: GYRO_STIMULUS_DPS,
  accelStimulusG: ACCEL_STIMULUS_G,
};
const MPU6500 = {
  fifoBytes: 512,
  countsPerC: 333.87,
  zeroC: 21,
  gyroStimulusDps: LATER_STIMULUS_COUNTS.map((counts) => counts / 131),
  accelStimulusG: LATER_STIMULUS_COUNTS.map((counts) => counts / 16384),
};
const ICM20689 = { ...MPU6500, countsPerC: 326.8, zeroC: 25 };
/** By id: parts that boards sold as an MPU-6050 may carry. */
const LATER_PARTS = new Map([
  [0x70, MPU6500],
  [0x71, MPU6500],
  [0x72, MPU6500],
  [0x98, ICM20689],
]);

class Mpu6050 extends Chip {
  private readonly part = LATER_PARTS.get(this.context.identity) ?? ORIGINAL;
  private readonly fifo = new Fifo();
  private readonly resetEndUs: number;
  private lastFifoByte = 0;
  private accelSlot = -1;

  constructor(context: ChipContext) {
    super(context);
    this.resetEndUs = context.startUs + (context.wasCommanded ? RESET_US : 0);
    // A trim can be anything. This one is the BMI270's id, to catch a probe that trusts it.
    this.registers[TRIM] = 0x24;
    this.registers[PWR_MGMT_1] = 0x40;
    this.registers[WHO_AM_I] = context.identity;
    if (this.part !== ORIGINAL) {
      if (!context.hasFactoryCodes) return;
      this.registers.set(LATER_CODES, TRIM);
      this.registers.set(LATER_CODES, SELF_TEST_X);
      return;
    }
    // The lowest bits of the three offsets spell the revision: 1 or 2.
    const isEarly = context.isEarlyRevision;
    this.registers.set(
      [0xf6, isEarly ? 0x3b : 0x3a, 0x04, isEarly ? 0x1c : 0x1d, 0x05, 0x82],
      XA_OFFS,
    );
    this.registers[PRODUCT_ID] = isEarly ? 0x54 : 0x58;
    if (!context.hasFactoryCodes) return;
    for (const axis of [0, 1, 2] as const) {
      this.registers[SELF_TEST_X + axis] = ((ACCEL_CODES[axis] >> 2) << 5) | GYRO_CODES[axis];
      this.setBits(SELF_TEST_A, (ACCEL_CODES[axis] & 3) << (4 - 2 * axis));
    }
  }

  get isActiveHigh(): boolean {
    return !bit(this.get(INT_PIN_CFG), 7);
  }

  get isInterrupting(): boolean {
    return this.isLatching ? (this.get(INT_STATUS) & this.get(INT_ENABLE)) !== 0 : this.isPulsing;
  }

  override following(register: number): number {
    return register === FIFO_R_W ? register : super.following(register);
  }

  override begin(isWrite: boolean): boolean {
    if (!isWrite || this.nowUs >= this.resetEndUs) return true;
    this.refuse("tooEarly", "a write within 100 ms of a reset is lost");
    return false;
  }

  read(register: number): number {
    const value = this.fetch(register);
    if (register === INT_STATUS || bit(this.get(INT_PIN_CFG), 4)) this.registers[INT_STATUS] = 0;
    return value;
  }

  protected write(register: number, value: number): void {
    this.registers[register] = value;
    if (register === PWR_MGMT_1) this.wantsReset = bit(value, 7);
    if (register === SIGNAL_PATH_RESET) this.clearOutputs(this.clearBits(register, 0xff));
    if (register === USER_CTRL) this.control(this.clearBits(register, 0x07));
    this.runSensors();
    this.stimulate(this.gyroscope, this.get(GYRO_CONFIG), this.part.gyroStimulusDps);
    this.stimulate(this.accelerometer, this.get(ACCEL_CONFIG), this.part.accelStimulusG);
  }

  protected sample(tickUs: number): void {
    const { registers } = this;
    // The accelerometer converts at 1 kHz, however fast the outputs are sampled.
    const accelSlot = Math.floor(tickUs / ACCEL_PERIOD_US);
    if (accelSlot !== this.accelSlot) {
      const countsPerG =
        (this.context.isEarlyRevision ? 8192 : 16384) >> field(this.get(ACCEL_CONFIG), 4, 3);
      putVector(registers, ACCEL_OUT, this.accelerometer.reading, countsPerG, true);
      this.accelSlot = accelSlot;
    }
    if (this.gyroscope.isFresh) {
      const countsPerDps = COUNTS_PER_DPS[field(this.get(GYRO_CONFIG), 4, 3)] as number;
      putVector(registers, GYRO_OUT, this.gyroscope.reading, countsPerDps, true);
    }
    for (let axis = 0; axis < 3; axis++) {
      if (bit(this.get(PWR_MGMT_2), 5 - axis)) putWord(registers, ACCEL_OUT + 2 * axis, 0);
      if (bit(this.get(PWR_MGMT_2), 2 - axis)) putWord(registers, GYRO_OUT + 2 * axis, 0);
    }
    if (!bit(this.get(PWR_MGMT_1), 3)) {
      putWord(
        registers,
        TEMP_OUT,
        toCounts((this.temperatureC - this.part.zeroC) * this.part.countsPerC),
        true,
      );
    }
    const events = DATA_READY | (this.isBatching ? this.batch() : 0);
    this.setBits(INT_STATUS, events);
    if (!this.isLatching && (events & this.get(INT_ENABLE)) !== 0) this.pulse(PULSE_US);
  }

  protected quietTicks(): number {
    const enabled = this.get(INT_ENABLE);
    if (this.isLatching && this.isInterrupting) return Infinity;
    if (enabled & DATA_READY) return 0;
    if (!(enabled & OVERFLOW) || !this.isBatching) return Infinity;
    return ticksShortOf(this.part.fifoBytes + 1 - this.fifo.sizeBytes, 14);
  }

  protected fifoSpanUs(): number {
    return this.isBatching ? (this.part.fifoBytes / 2) * this.slowestPeriodUs : 0;
  }

  private get isLatching(): boolean {
    return bit(this.get(INT_PIN_CFG), 5);
  }

  private get isBatching(): boolean {
    return bit(this.get(USER_CTRL), 6) && (this.get(FIFO_EN) & 0xf8) !== 0;
  }

  private fetch(register: number): number {
    if (register === FIFO_COUNT) return this.fifo.sizeBytes >> 8;
    if (register === FIFO_COUNT + 1) return this.fifo.sizeBytes & 0xff;
    if (register === PWR_MGMT_1 && this.nowUs < this.resetEndUs) return 0xc0;
    if (register !== FIFO_R_W) return this.get(register);
    if (this.fifo.sizeBytes > 0) this.lastFifoByte = this.fifo.take();
    else this.refuse("fifo", "an empty FIFO repeats its last byte");
    return this.lastFifoByte;
  }

  private control(value: number): void {
    if (bit(value, 0)) this.clearOutputs(0x07);
    if (!bit(value, 2)) return;
    if (bit(value, 6)) this.refuse("fifo", "the FIFO resets only while it is off (0x6a bit 6)");
    else this.fifo.clear();
  }

  private clearOutputs(paths: number): void {
    if (bit(paths, 2)) this.registers.fill(0, GYRO_OUT, GYRO_OUT + 6);
    if (bit(paths, 1)) this.registers.fill(0, ACCEL_OUT, ACCEL_OUT + 6);
    if (bit(paths, 0)) this.registers.fill(0, TEMP_OUT, TEMP_OUT + 2);
  }

  private runSensors(): void {
    const power = this.get(PWR_MGMT_1);
    const filter = field(this.get(CONFIG), 2, 0);
    const isCycling = bit(power, 5);
    let periodUs = (filter === 0 || filter === 7 ? 125 : 1000) * (1 + this.get(SMPLRT_DIV));
    if (isCycling) periodUs = CYCLE_PERIODS_US[field(this.get(PWR_MGMT_2), 7, 6)] as number;
    // Clock source 7 stops the clock.
    if (bit(power, 6) || field(power, 2, 0) === 7) periodUs = OFF;
    this.accelerometer.run(periodUs, this.ownUs, START_UP);
    this.gyroscope.run(isCycling ? OFF : periodUs, this.ownUs, START_UP);
    const accelFilter = this.part === ORIGINAL ? filter : field(this.get(ACCEL_CONFIG2), 2, 0);
    this.accelerometer.bandwidthHz = ACCEL_BANDWIDTHS_HZ[accelFilter];
    this.gyroscope.bandwidthHz = GYRO_BANDWIDTHS_HZ[filter];
  }

  private stimulate(sensor: Sensor, config: number, stimulus: number[]): void {
    const [x = 0, y = 0, z = 0] = stimulus.map((size, axis) => (bit(config, 7 - axis) ? size : 0));
    sensor.stimulate(x, y, z, this.ownUs);
  }

  /** Overflow drops bytes rather than records, which is what loses their alignment. */
  private batch(): number {
    for (const [enableBit, from, length] of FIFO_SOURCES) {
      if (bit(this.get(FIFO_EN), enableBit)) this.fifo.push(this.registers, length, from);
    }
    if (this.fifo.sizeBytes <= this.part.fifoBytes) return 0;
    while (this.fifo.sizeBytes > this.part.fifoBytes) this.fifo.take();
    return OVERFLOW;
  }
}

export const MPU6050: ChipModel = {
  name: "MPU-6050",
  addresses: [0x68, 0x69],
  identity: 0x68,
  powerOnUs: 100_000,
  // It answers reads during a reset, so that the reset bit can be polled.
  resetUs: 0,
  noiseDensity: { accelerometer: 400e-6, gyroscope: 0.005 },
  writable: registerSet([0x00, 0x34], INT_PIN_CFG, INT_ENABLE, [0x63, 0x71]),
  sampleRegisters: registerSet([ACCEL_OUT, GYRO_OUT + 5], FIFO_R_W),
  create: (context) => new Mpu6050(context),
};
