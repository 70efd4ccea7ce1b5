import { bit, field, putWord, registerSet, toCounts } from "../../bits.js";
import { Chip, type ChipContext, type ChipModel } from "../../chip.js";
import { OFF, type Sensor } from "../../sensor.js";
import { Batcher } from "./batcher.js";
import { Output } from "./output.js";
import * as reg from "./registers.js";

/** By rate code. Code 0 is reserved. */
const PERIODS_US = [
  1000, 31.25, 62.5, 125, 250, 500, 1000, 5000, 10_000, 20_000, 40_000, 80_000, 160_000, 320_000,
  640_000, 2000,
];
const LOW_POWER = 2;
const LOW_NOISE = 3;
const LAST_BANK = 4;
const SAMPLE_EVENTS = reg.DATA_READY | reg.AT_WATERMARK | reg.FIFO_FULL;

const WRITE_PAUSE_US = 200;
const TEMPERATURE_START_US = 14_000;
const ACCEL_START_UP = { settlingUs: 20_000 };
const GYRO_START_UP = { settlingUs: 60_000 };
const GYRO_STOP_US = 150_000;
/** With automatic ranging, the gyroscope sticks for this long at the end of each second. */
const RANGING_STALL_US = 20_000;

const GYRO_CODES = [150, 160, 170];
const ACCEL_CODES = [100, 110, 120];
const GYRO_STIMULUS_DPS = GYRO_CODES.map((code) => (2620 * 1.01 ** (code - 1) * 250) / 32768);
const ACCEL_STIMULUS_G = ACCEL_CODES.map((code) => (1310 * 1.01 ** (code - 1) * 4) / 32768);

class Icm42688 extends Chip {
  private readonly accel = new Output();
  private readonly gyro = new Output();
  private readonly batcher = new Batcher(this.registers, this.accel, this.gyro);
  private temperatureCounts = reg.NO_SAMPLE;
  private temperatureReadyUs = Infinity;
  private writableUs = -Infinity;
  private gyroStoppedUs = -Infinity;

  constructor(context: ChipContext) {
    super(context);
    const { registers } = this;
    registers[reg.INT_STATUS] = registers[reg.INT_SOURCE0] = reg.RESET_DONE;
    registers.set([0x30, 0x91, 0x00, 0x06, 0x06], reg.INTF_CONFIG0);
    registers[reg.GYRO_ACCEL_CONFIG0] = 0x11;
    registers[reg.TMST_CONFIG] = 0x23;
    registers[reg.INT_CONFIG1] = 0x10;
    registers[reg.DRIVE_CONFIG] = 0x05;
    registers[reg.INTF_CONFIG4] = 0x83;
    registers[reg.INTF_CONFIG6] = 0x5f;
    registers[reg.WHO_AM_I] = context.identity;
    if (!context.hasFactoryCodes) return;
    registers.set(GYRO_CODES, reg.GYRO_TEST_CODES);
    registers.set(ACCEL_CODES, reg.ACCEL_TEST_CODES);
  }

  get isActiveHigh(): boolean {
    return bit(this.get(reg.INT_CONFIG), 0);
  }

  get isInterrupting(): boolean {
    return this.isLatching ? (this.get(reg.INT_STATUS) & this.routed) !== 0 : this.isPulsing;
  }

  override following(register: number): number {
    return this.indexOf(register) === reg.FIFO_DATA ? register : super.following(register);
  }

  override begin(isWrite: boolean): boolean {
    if (!isWrite || this.nowUs >= this.writableUs) return true;
    this.refuse("tooEarly", "a write within 200 µs of turning a sensor on is lost");
    return false;
  }

  override end(): void {
    this.batcher.endRead();
  }

  read(register: number): number {
    const index = this.indexOf(register);
    if (index >= reg.TEMP_DATA && index < reg.GYRO_DATA + 6) return this.readOutput(index);
    if (index === reg.FIFO_DATA) return this.batcher.readByte();
    if (index === reg.INT_STATUS) return this.clearBits(index, 0xff);
    if (index >> 1 === reg.FIFO_COUNT >> 1) return this.batcher.readCount(bit(index, 0));
    return this.get(index);
  }

  protected override accepts(register: number): boolean {
    // TDK's driver writes to the id after each read on I2C. Nothing is stored.
    if (this.indexOf(register) === reg.WHO_AM_I) return false;
    return this.indexOf(register) !== register || super.accepts(register);
  }

  protected write(register: number, value: number): void {
    const index = this.indexOf(register);
    this.registers[index] = value;
    switch (index) {
      case reg.DEVICE_CONFIG:
        this.wantsReset = bit(value, 0);
        break;
      case reg.REG_BANK_SEL:
        if (field(value, 2, 0) > LAST_BANK) this.refuse("setting", "the banks are 0 to 4");
        break;
      case reg.SIGNAL_PATH_RESET:
        if (bit(this.clearBits(index, 0xff), 1)) this.batcher.flush();
        break;
      case reg.FIFO_CONFIG:
        this.batcher.modeWritten();
        break;
      case reg.INTF_CONFIG0:
        this.isCutOff = field(value, 1, 0) === (this.context.bus === "spi" ? 2 : 3);
        if (this.isCutOff) this.refuse("interface", "0x4c turns off the interface in use");
        break;
      case reg.WATERMARK:
      case reg.WATERMARK + 1:
        if (this.get(reg.INT_SOURCE0) & reg.AT_WATERMARK) {
          this.refuse("fifo", "the watermark may change only while 0x65 bit 2 is clear");
        }
    }
    this.runSensors();
    this.runSelfTest();
  }

  protected override review(): void {
    const refuse = (message: string) => this.refuse("setting", message);
    const isLowPowerRate = (code: number) => code >= 12 && code <= 14;
    const hasFilter = field(this.get(reg.INTF_CONFIG6), 4, 0) === 0x10;
    if (this.context.bus === "i2c" && this.context.wasCommanded && !hasFilter) {
      refuse("after a reset on I2C, the spike filter needs bits 4:0 of 0x7c in bank 1 to be 0x10");
    }
    if (this.accelerometer.isOn) {
      const code = field(this.get(reg.ACCEL_CONFIG0), 3, 0);
      const isLowPower = field(this.get(reg.PWR_MGMT0), 1, 0) === LOW_POWER;
      if (code === 0 || (isLowPower ? code <= 6 : isLowPowerRate(code))) {
        refuse(`the accelerometer has no rate ${code} in this mode`);
      }
      if (bit(this.get(reg.ACCEL_CONFIG0), 7)) refuse("the accelerometer's ranges are 0 to 3");
    }
    if (this.gyroscope.isOn) {
      const code = field(this.get(reg.GYRO_CONFIG0), 3, 0);
      if (code === 0 || isLowPowerRate(code)) refuse(`the gyroscope has no rate ${code}`);
      if (this.isAutoRanging) refuse("the gyroscope stalls unless 0x4d bits 7:6 are 01");
    }
    if ((this.get(reg.INT_SOURCE0) & SAMPLE_EVENTS) === 0) return;
    const config = this.get(reg.INT_CONFIG1);
    const isFast = Math.min(this.accelerometer.periodUs, this.gyroscope.periodUs) <= 250;
    if (bit(config, 4)) refuse("the interrupt pins do not work until 0x64 bit 4 is cleared");
    if (isFast && field(config, 6, 5) !== 3) refuse("from 4 kHz, 0x64 needs bits 6 and 5");
  }

  protected sample(tickUs: number): void {
    const isLong = bit(this.get(reg.FIFO_CONFIG1), 4);
    const rangeG = isLong ? 16 : 16 >> field(this.get(reg.ACCEL_CONFIG0), 6, 5);
    const rangeDps = isLong ? 2000 : 2000 / (1 << field(this.get(reg.GYRO_CONFIG0), 7, 5));
    const { accelerometer, gyroscope, accel, gyro } = this;
    const isStuck = this.isAutoRanging && tickUs % 1e6 >= 1e6 - RANGING_STALL_US;
    accel.isFresh = accelerometer.isFresh;
    gyro.isFresh = gyroscope.isFresh;
    if (accel.isFresh && accelerometer.isSettled) accel.set(accelerometer.reading, rangeG, isLong);
    if (gyro.isFresh && gyroscope.isSettled && !isStuck) {
      gyro.set(gyroscope.reading, rangeDps, isLong);
    }
    const hasTemperature = tickUs >= this.temperatureReadyUs;
    const temperatureC = hasTemperature ? this.temperatureC : NaN;
    if (hasTemperature) this.temperatureCounts = toCounts((temperatureC - 25) * 132.48);

    const events = reg.DATA_READY | this.batcher.batch(tickUs, temperatureC);
    this.setBits(reg.INT_STATUS, events);
    if (this.isLatching || !(events & this.routed)) return;
    this.pulse(bit(this.get(reg.INT_CONFIG1), 6) ? 8 : 100);
  }

  protected quietTicks(): number {
    if (this.isLatching && this.isInterrupting) return Infinity;
    return this.routed & reg.DATA_READY ? 0 : this.batcher.quietTicks(this.routed);
  }

  protected fifoSpanUs(): number {
    return this.batcher.depth * this.slowestPeriodUs;
  }

  private get isLatching(): boolean {
    return bit(this.get(reg.INT_CONFIG), 2);
  }

  private get isAutoRanging(): boolean {
    return field(this.get(reg.INTF_CONFIG1), 7, 6) !== 1;
  }

  private get routed(): number {
    return bit(this.get(reg.INT_CONFIG1), 4) ? 0 : this.get(reg.INT_SOURCE0);
  }

  private indexOf(register: number): number {
    if (register === reg.REG_BANK_SEL) return register;
    return register + reg.BANK_SIZE * field(this.get(reg.REG_BANK_SEL), 2, 0);
  }

  /** The byte order is applied as the outputs are read, so that changing it acts at once. */
  private readOutput(register: number): number {
    const word = (register - reg.TEMP_DATA) >> 1;
    const output = word <= 3 ? this.accel : this.gyro;
    const counts =
      word === 0 ? this.temperatureCounts : (output.counts[(word - 1) % 3] as number) >> 4;
    const bigEndian = bit(this.get(reg.INTF_CONFIG0), 4);
    putWord(this.registers, reg.TEMP_DATA + 2 * word, counts, bigEndian);
    return this.get(register);
  }

  private runSensors(): void {
    const { accelerometer, gyroscope, nowUs, ownUs } = this;
    const power = this.get(reg.PWR_MGMT0);
    const isAccelOn = field(power, 1, 0) >= LOW_POWER;
    const isGyroOn = field(power, 3, 2) === LOW_NOISE;
    const startsGyro = isGyroOn && !gyroscope.isOn;
    if (startsGyro || (isAccelOn && !accelerometer.isOn)) this.writableUs = nowUs + WRITE_PAUSE_US;
    if (startsGyro && nowUs < this.gyroStoppedUs) {
      this.refuse("tooEarly", "the gyroscope needs 150 ms to stop before it starts again");
    }
    if (gyroscope.isOn && field(power, 3, 2) === 0) this.gyroStoppedUs = nowUs + GYRO_STOP_US;
    const accelPeriodUs = this.periodOf(accelerometer, this.accel, isAccelOn, reg.ACCEL_CONFIG0);
    const gyroPeriodUs = this.periodOf(gyroscope, this.gyro, isGyroOn, reg.GYRO_CONFIG0);
    accelerometer.run(accelPeriodUs, ownUs, ACCEL_START_UP);
    gyroscope.run(gyroPeriodUs, ownUs, GYRO_START_UP);
    if (bit(power, 5) || !(isAccelOn || isGyroOn)) {
      this.temperatureReadyUs = Infinity;
      this.temperatureCounts = reg.NO_SAMPLE;
    } else {
      this.temperatureReadyUs = Math.min(this.temperatureReadyUs, ownUs + TEMPERATURE_START_US);
    }
  }

  /** Also marks the output as off, or as having a new rate. */
  private periodOf(sensor: Sensor, output: Output, isOn: boolean, config: number): number {
    if (!isOn) {
      output.clear();
      return OFF;
    }
    const periodUs = PERIODS_US[field(this.get(config), 3, 0)] as number;
    output.hasNewRate ||= sensor.isOn && periodUs !== sensor.periodUs;
    return periodUs;
  }

  private runSelfTest(): void {
    const config = this.get(reg.SELF_TEST_CONFIG);
    const apply = (sensor: Sensor, axes: number, stimulus: number[], riseUs: number) => {
      const [x = 0, y = 0, z = 0] = stimulus.map((size, axis) => (bit(axes, axis) ? size : 0));
      sensor.stimulate(x, y, z, this.ownUs, riseUs);
    };
    apply(this.gyroscope, config, GYRO_STIMULUS_DPS, 160_000);
    apply(this.accelerometer, bit(config, 6) ? config >> 3 : 0, ACCEL_STIMULUS_G, 20_000);
  }
}

export const ICM42688: ChipModel = {
  name: "ICM-42688-P",
  addresses: [0x68, 0x69],
  identity: 0x47,
  spi: { modes: [0, 3], fastestHz: 24_000_000, dummyBytes: 0 },
  powerOnUs: 3000,
  resetUs: 1000,
  noiseDensity: { accelerometer: 70e-6, gyroscope: 0.0028 },
  writable: registerSet(
    ...[0x11, 0x13, 0x14, 0x16, 0x56, 0x57, 0x68, 0x69, 0x70, 0x76],
    [0x4b, 0x54],
    [0x5f, 0x66],
  ),
  sampleRegisters: registerSet([reg.TEMP_DATA, reg.GYRO_DATA + 5], reg.FIFO_DATA),
  create: (context) => new Icm42688(context),
};
