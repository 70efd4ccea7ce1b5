import { TickworkError } from "../../../../errors.js";
import { Status } from "../../../../generated/base.js";
import { bit, field, flag, putVector, putWord, registerSet, toCounts } from "../../bits.js";
import { Chip, type ChipContext, type ChipModel } from "../../chip.js";
import { OFF } from "../../sensor.js";
import { Batcher } from "./batcher.js";
import * as reg from "./registers.js";

const ACCEL_READY = 0x01;
const GYRO_READY = 0x02;
const TEMPERATURE_READY = 0x04;
const BOTH_READY = ACCEL_READY | GYRO_READY;
const RESET_US = 50;
const PULSE_US = 75;
const TIMESTAMP_TICK_US = 25;
const TIMESTAMP_RESET = 0xaa;
const TRIM_STEP = 0.0015;
const SETTLING_US = 70_000;
/** At 26 Hz and below, the filter visibly needs some readings besides. */
const UNSETTLED_READINGS = 3;
const SLOW_PERIOD_US = reg.periodOfCode(2);
const STIMULUS_RISE_US = 80_000;
const MILLI_G_PER_COUNT = [0.061, 0.488, 0.122, 0.244];
const ACCEL_STIMULI_G = [0, 0.5, -0.5, 0];
const GYRO_STIMULI_DPS = [0, 300, 0, -300];

/** The LSM6DSO and the ISM330DHCX, which differ in little but their ranges. */
class StChip extends Chip {
  private readonly batcher = new Batcher(this.registers, this.accelerometer, this.gyroscope);
  private readonly resetEndUs: number;
  /** For block data update: the other half of each output of which one half was read, or -1. */
  private readonly heldBytes = new Int16Array(reg.OUT_ACCEL + 6).fill(-1);
  private timestampZeroUs = 0;

  constructor(
    context: ChipContext,
    private readonly isIndustrial: boolean,
  ) {
    super(context);
    this.resetEndUs = context.startUs + (context.wasCommanded ? RESET_US : 0);
    this.registers[reg.WHO_AM_I] = context.identity;
    this.registers[reg.CTRL3_C] = 0x04;
    this.registers[reg.CTRL9_XL] = 0xe0;
    this.registers[reg.INTERNAL_FREQ_FINE] = Math.round((context.speed - 1) / TRIM_STEP);
  }

  get isActiveHigh(): boolean {
    return !bit(this.get(reg.CTRL3_C), 5);
  }

  get isInterrupting(): boolean {
    return this.isPulsing || this.isHeld;
  }

  override get burstObstacle(): string | undefined {
    return bit(this.get(reg.CTRL3_C), 2) ? undefined : "while 0x12 bit 2 is clear";
  }

  override following(register: number): number {
    return register === reg.FIFO_LAST ? reg.FIFO_TAG : super.following(register);
  }

  override begin(isWrite: boolean): boolean {
    if (!isWrite || this.nowUs >= this.resetEndUs) return true;
    this.refuse("tooEarly", "a write is lost until the reset bit reads 0");
    return false;
  }

  read(register: number): number {
    const index = this.indexOf(register);
    if (index >= reg.OUT_TEMP && index < reg.OUT_ACCEL + 6) return this.readOutput(index);
    if (index >= reg.TIMESTAMP && index < reg.TIMESTAMP + 4) {
      return (this.timestampAt(this.ownUs) >>> (8 * (index - reg.TIMESTAMP))) & 0xff;
    }
    if (index === reg.CTRL3_C) return this.get(index) | flag(this.nowUs < this.resetEndUs, 0);
    if (index === reg.FIFO_STATUS1) return this.batcher.level & 0xff;
    if (index === reg.FIFO_STATUS2) return this.batcher.readStatus();
    if (index === reg.FIFO_TAG && !this.batcher.pop()) this.refuse("fifo", "the FIFO is empty");
    return this.get(index);
  }

  protected override accepts(register: number): boolean {
    return this.indexOf(register) !== register || super.accepts(register);
  }

  protected write(register: number, value: number): void {
    const index = this.indexOf(register);
    const before = this.get(index);
    if (index === reg.CTRL3_C && bit(value, 0)) this.checkReset();
    this.registers[index] = value;
    const isSpi = this.context.bus === "spi";
    switch (index) {
      case reg.CTRL3_C:
        this.wantsReset = bit(value, 0);
        this.clearBits(index, 0x80);
        this.isThreeWire = isSpi && bit(value, 3);
        if (this.isThreeWire) this.refuse("interface", "3-wire SPI leaves the output undriven");
        break;
      case reg.CTRL4_C:
        this.isCutOff = !isSpi && bit(value, 2);
        if (this.isCutOff) this.refuse("interface", "0x13 bit 2 turns off the I2C in use");
        break;
      case reg.CTRL1_XL:
      case reg.CTRL2_G:
      case reg.FIFO_CTRL3:
        this.batcher.hasChanged ||= value !== before;
        break;
      case reg.FIFO_CTRL4:
        this.batcher.modeWritten();
        break;
      case reg.CTRL10_C:
        if (!bit(before, 5)) this.timestampZeroUs = this.ownUs;
        break;
      case reg.TIMESTAMP + 2:
        if (value === TIMESTAMP_RESET) this.timestampZeroUs = this.ownUs;
    }
    this.checkCodes(index, value);
    this.runSensors();
  }

  protected override review(): void {
    if (!bit(this.get(reg.CTRL9_XL), 1)) this.refuse("setting", "0x18 bit 1 must be set at start");
  }

  protected sample(tickUs: number): void {
    const { accelerometer, gyroscope, registers } = this;
    const showsSettling = !bit(this.get(reg.CTRL4_C), 3);
    let ready = 0;
    if (accelerometer.isFresh) {
      putVector(registers, reg.OUT_ACCEL, accelerometer.reading, 1000 / this.milliGPerCount);
      if (accelerometer.isSettled || showsSettling) ready |= ACCEL_READY;
    }
    if (gyroscope.isFresh) {
      putVector(registers, reg.OUT_GYRO, gyroscope.reading, 1000 / this.milliDpsPerCount);
      if (gyroscope.isSettled || showsSettling) ready |= GYRO_READY;
    }
    putWord(registers, reg.OUT_TEMP, toCounts((this.temperatureC - 25) * 256));
    this.setBits(reg.STATUS_REG, ready | TEMPERATURE_READY);
    if (this.pulsesWhenReady && ready & this.get(reg.INT1_CTRL)) this.pulse(PULSE_US);
    this.batcher.batch(tickUs, this.timestampAt(tickUs));
  }

  protected quietTicks(): number {
    const routed = this.get(reg.INT1_CTRL);
    if (this.isHeld) return Infinity;
    const running = flag(this.accelerometer.isOn, 0) | flag(this.gyroscope.isOn, 1);
    return routed & running ? 0 : this.batcher.quietTicks(routed);
  }

  protected fifoSpanUs(): number {
    return this.batcher.spanUs;
  }

  private get pulsesWhenReady(): boolean {
    return bit(this.get(reg.COUNTER_BDR_REG1), 7);
  }

  private get isHeld(): boolean {
    const ready = this.pulsesWhenReady ? 0 : this.get(reg.STATUS_REG) & BOTH_READY;
    return ((ready | this.batcher.events) & this.get(reg.INT1_CTRL)) !== 0;
  }

  private get milliGPerCount(): number {
    const code = field(this.get(reg.CTRL1_XL), 3, 2);
    const hasNoTopRange = !this.isIndustrial && bit(this.get(reg.CTRL8_XL), 1);
    return MILLI_G_PER_COUNT[code === 1 && hasNoTopRange ? 0 : code] as number;
  }

  private get milliDpsPerCount(): number {
    const control = this.get(reg.CTRL2_G);
    if (this.isIndustrial && bit(control, 0)) return 140;
    return bit(control, 1) ? 4.375 : 8.75 * (1 << field(control, 3, 2));
  }

  /** Another page hides every register but the one that selects it. */
  private indexOf(register: number): number {
    if (register === reg.FUNC_CFG_ACCESS) return register;
    return register + 128 * field(this.get(reg.FUNC_CFG_ACCESS), 7, 6);
  }

  private timestampAt(ownUs: number): number {
    if (!bit(this.get(reg.CTRL10_C), 5)) return 0;
    return Math.floor((ownUs - this.timestampZeroUs) / TIMESTAMP_TICK_US) >>> 0;
  }

  private readOutput(register: number): number {
    if (bit(register, 0)) {
      const motionReady = register < reg.OUT_ACCEL ? GYRO_READY : ACCEL_READY;
      this.clearBits(reg.STATUS_REG, register < reg.OUT_GYRO ? TEMPERATURE_READY : motionReady);
    }
    const held = this.heldBytes[register] as number;
    this.heldBytes[register] = -1;
    if (!bit(this.get(reg.CTRL3_C), 6)) return this.get(register);
    if (held >= 0) return held;
    this.heldBytes[register ^ 1] = this.get(register ^ 1);
    return this.get(register);
  }

  private checkReset(): void {
    const isStreaming = this.batcher.spanUs > 0;
    if (isStreaming || this.isInterrupting)
      this.refuse("setting", "before a reset, 0x0d and 0x0a must stop the interrupt and the FIFO");
    if (isStreaming && this.context.bus === "i2c") throw new TickworkError(Status.DataNak);
  }

  private checkCodes(register: number, value: number): void {
    const refuse = (what: string) => this.refuse("setting", `${what} does not exist`);
    if (register === reg.CTRL1_XL && value >> 4 > 11) refuse("that accelerometer rate");
    if (register === reg.CTRL2_G && value >> 4 > 10) refuse("that gyroscope rate");
    if (register === reg.CTRL2_G && bit(value, 0) && !this.isIndustrial) refuse("±4000 dps");
    if (register === reg.FIFO_CTRL3 && (value >> 4 > 11 || (value & 15) > 11)) {
      refuse("that batch rate");
    }
    if (register === reg.FIFO_CTRL4 && [2, 5].includes(value & 7)) refuse("that FIFO mode");
    if (register === reg.CTRL5_C && (field(value, 1, 0) === 3 || field(value, 3, 2) === 2)) {
      refuse("that self-test code");
    }
    if (register === reg.FIFO_CTRL2 && bit(value, 6)) {
      this.refuse("unmodelled", "FIFO compression is not simulated");
    }
    if (register === reg.CTRL7_G && bit(value, 1)) {
      this.refuse("unmodelled", "the accelerometer's offset registers are not simulated");
    }
    if ((register === reg.TAP_CFG2 && bit(value, 7)) || (register === reg.MD1_CFG && value !== 0)) {
      this.refuse("unmodelled", "wake-up, taps and the other detectors are not simulated");
    }
  }

  private runSensors(): void {
    const { accelerometer, gyroscope, ownUs } = this;
    const accelCode = this.get(reg.CTRL1_XL) >> 4;
    const slowestUs = bit(this.get(reg.CTRL6_C), 4) ? reg.SLOWEST_PERIOD_US : reg.periodOfCode(1);
    const accelPeriodUs = accelCode === 11 ? slowestUs : reg.periodOfCode(accelCode);
    const isGyroAsleep = bit(this.get(reg.CTRL4_C), 6);
    const gyroPeriodUs = isGyroAsleep ? OFF : reg.periodOfCode(this.get(reg.CTRL2_G) >> 4);
    accelerometer.run(accelPeriodUs, ownUs, { settlingUs: accelPeriodUs });
    const filterUs = gyroPeriodUs >= SLOW_PERIOD_US ? UNSETTLED_READINGS * gyroPeriodUs : 0;
    gyroscope.run(gyroPeriodUs, ownUs, { settlingUs: SETTLING_US + filterUs });

    const forceG = ACCEL_STIMULI_G[field(this.get(reg.CTRL5_C), 1, 0)] as number;
    const turnDps = GYRO_STIMULI_DPS[field(this.get(reg.CTRL5_C), 3, 2)] as number;
    accelerometer.stimulate(forceG, forceG, forceG, ownUs, STIMULUS_RISE_US);
    gyroscope.stimulate(turnDps, turnDps, turnDps, ownUs, STIMULUS_RISE_US);
  }
}

export const LSM6DSO: ChipModel = {
  name: "LSM6DSO",
  addresses: [0x6a, 0x6b],
  identity: 0x6c,
  spi: { modes: [0, 3], fastestHz: 10_000_000, dummyBytes: 0 },
  powerOnUs: 10_000,
  // It answers reads during a reset, so that the reset bit can be polled.
  resetUs: 0,
  noiseDensity: { accelerometer: 70e-6, gyroscope: 0.0038 },
  writable: registerSet(1, 2, [0x07, 0x0e], [0x10, 0x19], 0x42, [0x56, 0x5f], 0x62, [0x6f, 0x75]),
  sampleRegisters: registerSet([reg.OUT_TEMP, reg.OUT_ACCEL + 5], [reg.FIFO_TAG, reg.FIFO_LAST]),
  create: (context) => new StChip(context, false),
};

export const ISM330DHCX: ChipModel = {
  ...LSM6DSO,
  name: "ISM330DHCX",
  identity: 0x6b,
  noiseDensity: { accelerometer: 60e-6, gyroscope: 0.005 },
  create: (context) => new StChip(context, true),
};
