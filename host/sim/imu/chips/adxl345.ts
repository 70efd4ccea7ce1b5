import { bit, field, flag, putWord, registerSet, toCounts } from "../bits.js";
import { Chip, type ChipContext, type ChipModel } from "../chip.js";
import { Fifo, ticksShortOf } from "../fifo.js";
import { OFF } from "../sensor.js";

const DEVID = 0x00;
const OFSX = 0x1e;
const BW_RATE = 0x2c;
const POWER_CTL = 0x2d;
const INT_ENABLE = 0x2e;
const INT_MAP = 0x2f;
const INT_SOURCE = 0x30;
const DATA_FORMAT = 0x31;
const DATA = 0x32;
const FIFO_CTL = 0x38;
const FIFO_STATUS = 0x39;

enum Mode {
  Bypass,
  StopWhenFull,
  Stream,
  Trigger,
}

const DATA_READY = 0x80;
const DETECTORS = 0x7c;
const WATERMARK = 0x02;
const OVERRUN = 0x01;
const SAMPLE_BYTES = 6;
const FIFO_SAMPLES = 32;
const WAKE_US = 1100;
const POP_US = 5;
/** Up to this SPI clock, the next command byte lasts as long as a pop. */
const UNHURRIED_HZ = 1_500_000;
/** Faster rates need SPI at this clock. */
const SLOW_BUS_PERIOD_US = 1250;
const FAST_SPI_HZ = 2_000_000;
const OFFSET_COUNTS_PER_G = 64;
/** Within the limits at both 2.5 V and 3.3 V. */
const STIMULUS_G = { x: 1, y: -1, z: 1.5 };

class Adxl345 extends Chip {
  /** Its oldest entry is the one in the output registers. */
  private readonly fifo = new Fifo();
  private readonly entry = new Uint8Array(SAMPLE_BYTES);
  private isMultiByte = true;
  private hasOverrun = false;
  private isTriggered = false;
  private outputBytesRead = 0;
  private popEndUs = -Infinity;
  private isHurried = false;
  private spiHz = 0;

  constructor(context: ChipContext) {
    super(context);
    this.registers[DEVID] = context.identity;
    this.registers[BW_RATE] = 0x0a;
  }

  get isActiveHigh(): boolean {
    return !bit(this.get(DATA_FORMAT), 5);
  }

  get isInterrupting(): boolean {
    return (this.sources & this.routedTo(false)) !== 0;
  }

  override get burstObstacle(): string | undefined {
    return this.isMultiByte ? undefined : "unless its command has 0x40";
  }

  override spiRegister(command: number): number {
    this.isMultiByte = bit(command, 6);
    return command & 0x3f;
  }

  override begin(_isWrite: boolean, spiHz: number): boolean {
    this.spiHz = spiHz;
    this.isHurried = spiHz > UNHURRIED_HZ && this.nowUs < this.popEndUs;
    return true;
  }

  override end(): void {
    if (this.outputBytesRead === 0) return;
    if (this.mode !== Mode.Bypass && this.fifo.frameCount > 0) {
      this.popEndUs = this.nowUs + POP_US;
      if (this.outputBytesRead < SAMPLE_BYTES) {
        this.refuse("fifo", "any read of the outputs pops an entry, so the rest of it is lost");
      }
    }
    this.outputBytesRead = 0;
    this.hasOverrun = false;
    if (this.fifo.frameCount > 0) this.fifo.dropFrame();
    this.showOldest();
  }

  read(register: number): number {
    const isOutput = register >= DATA && register < FIFO_CTL;
    if (this.isHurried && (isOutput || register === FIFO_STATUS)) {
      this.refuse("tooEarly", "above 1.5 MHz, the FIFO needs 5 µs after an entry is read");
      this.isHurried = false;
    }
    if (isOutput) this.outputBytesRead++;
    // A burst that runs on past the outputs has finished with them.
    else this.end();
    if (register === INT_SOURCE) return this.sources;
    if (register === FIFO_STATUS) return flag(this.isTriggered, 7) | this.level;
    return this.get(register);
  }

  protected write(register: number, value: number): void {
    this.registers[register] = value;
    if (register === FIFO_CTL && this.mode === Mode.Bypass) {
      this.fifo.clear();
      this.isTriggered = this.hasOverrun = false;
    }
    if (register === INT_ENABLE && value & DETECTORS) {
      this.refuse("unmodelled", "taps, activity and free fall are not simulated");
    }
    if (register === DATA_FORMAT && this.context.bus === "spi") {
      this.isThreeWire = bit(value, 6);
      if (this.isThreeWire) this.refuse("interface", "3-wire SPI leaves the data output undriven");
    }
    this.runSensor();
  }

  protected override review(): void {
    if (this.accelerometer.periodUs >= SLOW_BUS_PERIOD_US) return;
    if (this.context.bus === "i2c") this.refuse("setting", "I2C cannot carry more than 800 Hz");
    else if (this.spiHz > 0 && this.spiHz < FAST_SPI_HZ)
      this.refuse("setting", "more than 800 Hz needs SPI at 2 MHz or more");
  }

  protected sample(): void {
    const { x, y, z } = this.accelerometer.reading;
    this.convert(0, x);
    this.convert(1, y);
    this.convert(2, z);
    if (this.isAsleep) return this.registers.set(this.entry, DATA);
    const { fifo, mode } = this;
    if (fifo.frameCount > (mode === Mode.Bypass ? 0 : FIFO_SAMPLES)) {
      this.hasOverrun = true;
      if (mode === Mode.StopWhenFull || this.isTriggered) return;
      fifo.dropFrame();
    }
    fifo.push(this.entry, SAMPLE_BYTES);
    if (mode === Mode.Trigger && !this.isTriggered) this.awaitTrigger();
    this.showOldest();
  }

  protected quietTicks(): number {
    const routed = this.routedTo(false);
    if (this.isInterrupting || this.isAsleep) return Infinity;
    if (routed & (DATA_READY | OVERRUN)) return 0;
    if (!(routed & WATERMARK) || this.mode === Mode.Bypass) return Infinity;
    return ticksShortOf(this.watermark - this.level, 1);
  }

  protected fifoSpanUs(): number {
    return this.mode === Mode.Bypass ? 0 : 2 * (FIFO_SAMPLES + 1) * this.slowestPeriodUs;
  }

  private get mode(): Mode {
    return field(this.get(FIFO_CTL), 7, 6);
  }

  private get watermark(): number {
    return field(this.get(FIFO_CTL), 4, 0);
  }

  private get level(): number {
    return this.mode === Mode.Bypass ? 0 : Math.min(this.fifo.frameCount, FIFO_SAMPLES);
  }

  private get isAsleep(): boolean {
    return bit(this.get(POWER_CTL), 2);
  }

  private get sources(): number {
    const isReady = this.fifo.frameCount > 0;
    return flag(isReady, 7) | flag(this.level >= this.watermark, 1) | flag(this.hasOverrun, 0);
  }

  private routedTo(secondPin: boolean): number {
    return this.get(INT_ENABLE) & (secondPin ? this.get(INT_MAP) : ~this.get(INT_MAP));
  }

  private awaitTrigger(): void {
    this.isTriggered = (this.sources & this.routedTo(bit(this.get(FIFO_CTL), 5))) !== 0;
    while (this.isTriggered && this.fifo.frameCount > this.watermark) this.fifo.dropFrame();
  }

  private runSensor(): void {
    const { accelerometer, ownUs } = this;
    const wasOn = accelerometer.isOn;
    const power = this.get(POWER_CTL);
    const periodUs = this.isAsleep
      ? 125_000 << field(power, 1, 0)
      : 312.5 * 2 ** (15 - field(this.get(BW_RATE), 3, 0));
    accelerometer.run(bit(power, 3) ? periodUs : OFF, ownUs);
    if (accelerometer.isOn && !wasOn) {
      accelerometer.nextUs = ownUs + periodUs + WAKE_US;
      // With no reset command, leaving standby is the only fresh start that a host can give it.
      this.isStalled = false;
    }
    const force = bit(this.get(DATA_FORMAT), 7) ? 1 : 0;
    const { x, y, z } = STIMULUS_G;
    accelerometer.stimulate(force * x, force * y, force * z, ownUs, 4 * periodUs);
  }

  private convert(axis: number, readingG: number): void {
    const format = this.get(DATA_FORMAT);
    const range = field(format, 1, 0);
    const bits = bit(format, 3) ? 10 + range : 10;
    const offsetG = ((this.get(OFSX + axis) << 24) >> 24) / OFFSET_COUNTS_PER_G;
    const counts = toCounts((readingG + offsetG) * (1 << (bits - 2 - range)), bits);
    putWord(this.entry, 2 * axis, bit(format, 2) ? counts << (16 - bits) : counts);
  }

  private showOldest(): void {
    if (this.fifo.frameCount === 0) return;
    for (let at = 0; at < SAMPLE_BYTES; at++) this.registers[DATA + at] = this.fifo.peek(at);
  }
}

export const ADXL345: ChipModel = {
  name: "ADXL345",
  addresses: [0x53, 0x1d],
  identity: 0xe5,
  spi: { modes: [3], fastestHz: 5_000_000, dummyBytes: 0 },
  powerOnUs: 0,
  resetUs: 0,
  noiseDensity: { accelerometer: 430e-6, gyroscope: 0 },
  writable: registerSet([0x1d, 0x2a], [BW_RATE, INT_MAP], DATA_FORMAT, FIFO_CTL),
  sampleRegisters: registerSet([DATA, DATA + 5]),
  create: (context) => new Adxl345(context),
};
