import { hex } from "../../../../checks.js";
import { bit, clamp, field, putVector, putWord, registerSet, toCounts } from "../../bits.js";
import { Chip, type ChipContext, type ChipModel } from "../../chip.js";
import { OFF } from "../../sensor.js";
import { Batcher } from "./batcher.js";
import * as reg from "./registers.js";
import { Upload } from "./upload.js";

const RESET = 0xb6;
const FLUSH = 0xb0;
const GYRO_TRIGGER = 0x02;
const BOTH_READY = reg.ACC_READY | reg.GYR_READY;
const NO_TEMPERATURE = 0x8000;
const POWER_SAVE_PAUSE_US = 450;
const PULSE_US = 156;
const ACCEL_START_US = 2000;
const GYRO_START_US = 45_000;
const STIMULUS_G = { x: 9, y: -8.5, z: 6 };
const STIMULUS_RISE_US = 40_000;
/** In 512ths of Z that leak into X. Negative, so that a host must extend its sign. */
const CROSS_AXIS = -3;

const periodOfCode = (code: number) => 10_000 * 2 ** (8 - code);

class Bmi270 extends Chip {
  private readonly upload = new Upload((kind, message) => this.refuse(kind, message));
  private readonly batcher = new Batcher(this.registers, this.accelerometer, this.gyroscope);
  private isOnBus = this.context.bus === "i2c";
  private restedUs = -Infinity;
  private wasSavingPower = false;
  private bytesWritten = 0;
  private needsResetAfterTest = false;

  constructor(context: ChipContext) {
    super(context);
    const { registers } = this;
    registers[reg.CHIP_ID] = context.identity;
    registers[reg.STATUS] = 0x10;
    putWord(registers, reg.TEMPERATURE, NO_TEMPERATURE);
    registers.set([0xa8, 0x02, 0xa9, 0x00, 0x46, 0x88, 0x00, 0x02, 0x02, 0x10], reg.ACC_CONF);
    registers[reg.PWR_CONF] = 0x03;
  }

  /** While the output is off, the line rests low. */
  get isActiveHigh(): boolean {
    const control = this.get(reg.INT1_IO_CTRL);
    return bit(control, 1) || !bit(control, 3);
  }

  get isInterrupting(): boolean {
    return this.isHeld || (this.isPulsing && (this.routed & BOTH_READY) !== 0);
  }

  override following(register: number): number {
    const isPort = register === reg.FIFO_DATA || register === reg.INIT_DATA;
    return isPort ? register : super.following(register);
  }

  override begin(isWrite: boolean): boolean {
    if (!this.isOnBus) {
      if (isWrite) this.refuse("interface", "the first SPI transaction only switches from I2C");
      this.isOnBus = true;
      return false;
    }
    this.wasSavingPower = this.isSavingPower;
    this.bytesWritten = 0;
    if (this.nowUs >= this.restedUs) return true;
    this.refuse("tooEarly", "in power save, accesses must be 450 µs apart");
    return !isWrite;
  }

  override end(): void {
    this.batcher.endRead();
    this.upload.endChunk();
    // The state before the access counts, so the write that turns power save on needs no pause.
    if (this.wasSavingPower) this.restedUs = this.nowUs + POWER_SAVE_PAUSE_US;
  }

  read(register: number): number {
    if (register === reg.FIFO_DATA || (register >= reg.ACC_DATA && register < reg.SENSORTIME)) {
      return this.readSampleByte(register);
    }
    if (register >= reg.SENSORTIME && register < reg.SENSORTIME + 3) {
      return reg.sensorTimeByte(this.ownUs, register - reg.SENSORTIME);
    }
    const index = this.indexOf(register);
    switch (index) {
      case reg.INT_STATUS_1:
        return this.clearBits(index, 0xff);
      case reg.INTERNAL_STATUS:
        return this.upload.statusAt(this.nowUs);
      case reg.FIFO_LENGTH:
        return this.batcher.lengthBytes & 0xff;
      case reg.FIFO_LENGTH + 1:
        return this.batcher.lengthBytes >> 8;
      case reg.GYR_CROSS_AXIS:
        return this.nowUs >= this.upload.readyUs ? CROSS_AXIS & 0x7f : 0;
      default:
        return this.get(index);
    }
  }

  protected override accepts(register: number): boolean {
    if (!this.wasSavingPower || this.bytesWritten++ === 0) return super.accepts(register);
    if (this.bytesWritten === 2) this.refuse("burst", "in power save, a write is of one byte");
    return false;
  }

  protected write(register: number, value: number): void {
    if (register === reg.CMD) return this.obey(value);
    if (register === reg.INIT_DATA) {
      const wordAddress = (this.get(reg.INIT_ADDR_1) << 4) | (this.get(reg.INIT_ADDR_0) & 15);
      return this.upload.takeByte(wordAddress);
    }
    const index = this.indexOf(register);
    const changed = this.get(index) ^ value;
    this.registers[index] = value;
    if (index >= reg.ACC_CONF && index <= reg.GYR_RANGE && changed) this.batcher.noteChange(index);
    if (index === reg.FIFO_CONFIG_1 && bit(changed, 4)) this.batcher.flush();
    if (index === reg.INIT_CTRL && bit(value, 0)) this.upload.load(this.nowUs);
    if (index === reg.ACC_SELF_TEST) this.runSelfTest(value);
    if (index === reg.PWR_CTRL && value & 0x06 && this.upload.readyUs === Infinity) {
      this.refuse("upload", "the sensors give no data until an image is loaded");
    }
    this.runSensors();
  }

  protected override review(): void {
    const refuse = (message: string) => this.refuse("setting", message);
    if (this.accelerometer.isOn) {
      const config = this.get(reg.ACC_CONF);
      const code = field(config, 3, 0);
      if (code < (bit(config, 7) ? 5 : 1) || code > 12) {
        refuse(`the accelerometer has no rate ${code} with this filter`);
      }
    }
    if (this.gyroscope.isOn) {
      const code = field(this.get(reg.GYR_CONF), 3, 0);
      if (code < 6 || code > 13) refuse(`the gyroscope has no rate ${code}`);
      if (field(this.get(reg.GYR_RANGE), 2, 0) > 4) refuse("the gyroscope's ranges are 0 to 4");
    }
    this.batcher.review((kind, message) => this.refuse(kind, message));
  }

  protected sample(tickUs: number): void {
    const { accelerometer, gyroscope, registers } = this;
    let ready = 0;
    if (accelerometer.isFresh) {
      const countsPerG = 16384 >> field(this.get(reg.ACC_RANGE), 1, 0);
      putVector(registers, reg.ACC_DATA, accelerometer.reading, countsPerG);
      ready |= reg.ACC_READY;
    }
    if (gyroscope.isFresh) {
      const range = Math.min(field(this.get(reg.GYR_RANGE), 2, 0), 4);
      gyroscope.reading.x += (CROSS_AXIS * gyroscope.reading.z) / 512;
      putVector(registers, reg.GYR_DATA, gyroscope.reading, (32768 << range) / 2000);
      ready |= reg.GYR_READY;
    }
    if (this.hasTemperature) {
      const counts = Math.max(toCounts((this.temperatureC - 23) * 512), -32767);
      putWord(registers, reg.TEMPERATURE, counts);
    }
    this.batcher.batch(tickUs);
    this.setBits(reg.STATUS, ready);
    this.setBits(reg.INT_STATUS_1, ready | this.batcher.events);
    if (!this.isLatching && ready & this.routed) this.pulse(PULSE_US);
  }

  protected quietTicks(): number {
    if (this.isHeld) return Infinity;
    return this.routed & BOTH_READY ? 0 : this.batcher.quietTicks(this.routed);
  }

  protected fifoSpanUs(): number {
    return this.batcher.spanUs;
  }

  private get isSavingPower(): boolean {
    return bit(this.get(reg.PWR_CONF), 0);
  }

  private get isLatching(): boolean {
    return bit(this.get(reg.INT_LATCH), 0);
  }

  /** The gyroscope keeps the thermometer running. */
  private get hasTemperature(): boolean {
    return bit(this.get(reg.PWR_CTRL), 3) || this.gyroscope.isOn;
  }

  /** The bits of INT_STATUS_1 that reach the pin. */
  private get routed(): number {
    const map = bit(this.get(reg.INT1_IO_CTRL), 3) ? this.get(reg.INT_MAP_DATA) : 0;
    return (map & 0x03) | (bit(map, 2) ? BOTH_READY : 0);
  }

  private get isHeld(): boolean {
    const events = this.isLatching ? this.get(reg.INT_STATUS_1) : this.batcher.events;
    return (events & this.routed) !== 0;
  }

  private indexOf(register: number): number {
    const isFeature = register >> 4 === reg.FEATURES >> 4;
    return isFeature ? register + 128 * field(this.get(reg.FEAT_PAGE), 2, 0) : register;
  }

  private readSampleByte(register: number): number {
    if (this.needsResetAfterTest && !bit(this.get(reg.ACC_SELF_TEST), 0)) {
      this.refuse("setting", "after a self-test the chip needs a reset and its image again");
      this.needsResetAfterTest = false;
    }
    if (register === reg.FIFO_DATA) return this.batcher.readByte(this.ownUs);
    this.clearBits(reg.STATUS, register < reg.GYR_DATA ? reg.ACC_READY : reg.GYR_READY);
    return this.get(register);
  }

  private obey(command: number): void {
    if (command === RESET) this.wantsReset = true;
    else if (command === FLUSH) this.batcher.flush();
    else if (command === GYRO_TRIGGER)
      this.refuse("unmodelled", "gyroscope tests are not simulated");
    else this.refuse("setting", `command ${hex(command)} must not be sent`);
  }

  private runSensors(): void {
    const { ownUs } = this;
    const loadingUs = Math.max(0, this.upload.readyUs - this.nowUs) * this.context.speed;
    const power = loadingUs === Infinity ? 0 : this.get(reg.PWR_CTRL);
    const accelCode = clamp(field(this.get(reg.ACC_CONF), 3, 0), 1, 12);
    const gyroCode = clamp(field(this.get(reg.GYR_CONF), 3, 0), 6, 13);
    const gyroStartUs = bit(this.get(reg.PWR_CONF), 2) ? ACCEL_START_US : GYRO_START_US;
    this.accelerometer.run(bit(power, 2) ? periodOfCode(accelCode) : OFF, ownUs, {
      silentUs: loadingUs + ACCEL_START_US,
    });
    this.gyroscope.run(bit(power, 1) ? periodOfCode(gyroCode) : OFF, ownUs, {
      silentUs: loadingUs + gyroStartUs,
    });
    if (!this.hasTemperature) putWord(this.registers, reg.TEMPERATURE, NO_TEMPERATURE);
  }

  private runSelfTest(config: number): void {
    const size = bit(config, 0) ? (bit(config, 3) ? 1 : 0.25) : 0;
    const force = bit(config, 2) ? size : -size;
    const { x, y, z } = STIMULUS_G;
    this.accelerometer.stimulate(force * x, force * y, force * z, this.ownUs, STIMULUS_RISE_US);
    this.needsResetAfterTest ||= bit(config, 0);
  }
}

export const BMI270: ChipModel = {
  name: "BMI270",
  addresses: [0x68, 0x69],
  identity: 0x24,
  spi: { modes: [0, 3], fastestHz: 10_000_000, dummyBytes: 1 },
  powerOnUs: 0,
  resetUs: 2000,
  noiseDensity: { accelerometer: 160e-6, gyroscope: 0.007 },
  writable: registerSet(
    [reg.FEAT_PAGE, reg.FIFO_CONFIG_1],
    [0x4b, 0x4f],
    [0x52, reg.INIT_CTRL],
    [reg.INIT_ADDR_0, reg.INIT_ADDR_1],
    reg.INIT_DATA,
    [0x68, 0x77],
    [reg.PWR_CONF, reg.CMD],
  ),
  sampleRegisters: registerSet([reg.ACC_DATA, reg.GYR_DATA + 5], reg.FIFO_DATA),
  create: (context) => new Bmi270(context),
};
