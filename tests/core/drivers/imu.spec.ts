// Every byte and figure here is worked out from the data sheets, not taken from a driver.

import { Slot } from "tickwork/assembly/base/slot";
import { Status } from "tickwork/assembly/base/status";
import { allChips } from "tickwork/assembly/drivers/imu/catalogue";
import { ChipSettings, ImuChip } from "tickwork/assembly/drivers/imu/chip";
import { Reading, Readings } from "tickwork/assembly/drivers/imu/reading";
import { Adxl345 } from "tickwork/assembly/drivers/imu/analog-devices/adxl345";
import { Bmi270 } from "tickwork/assembly/drivers/imu/bosch/bmi270";
import { Ism330dhcx } from "tickwork/assembly/drivers/imu/st/ism330dhcx";
import { Lsm6dso } from "tickwork/assembly/drivers/imu/st/lsm6dso";
import { Icm42688 } from "tickwork/assembly/drivers/imu/tdk/icm42688";
import { Mpu6050 } from "tickwork/assembly/drivers/imu/tdk/mpu6050";
import { Registers } from "tickwork/assembly/hal/soft/registers";
import { Wire } from "./wire";

const G: f64 = 9.80665;
const DPS: f64 = Math.PI / 180;
const wire = new Wire();

/** Plain memory, except that a read can be given a queue of answers. */
class FakeRegisters extends Registers {
  bytes: StaticArray<u8> = new StaticArray<u8>(512);
  stuckAt: i32 = -1;
  /** The bus sticks once this register has been read. */
  sticksAfter: i32 = -1;
  failsAt: i32 = -1;
  writes: string = "";
  private queues: Map<i32, string[]> = new Map<i32, string[]>();

  put(register: i32, hex: string): FakeRegisters {
    wire.set(hex);
    memory.copy(changetype<usize>(this.bytes) + register, wire.at, wire.count);
    return this;
  }

  answer(register: i32, hex: string): FakeRegisters {
    if (!this.queues.has(register)) this.queues.set(register, []);
    this.queues.get(register).push(hex);
    return this;
  }

  protected readBurst(register: i32, at: usize, count: i32): Status {
    if (register == this.failsAt) return Status.BusFault;
    if (this.stuckAt >= 0 && this.sticksAfter < 0) {
      memory.fill(at, <u8>this.stuckAt, count);
    } else if (this.queues.has(register) && this.queues.get(register).length > 0) {
      wire.set(this.queues.get(register).shift());
      memory.fill(at, 0x80, count);
      memory.copy(at, wire.at, min(count, wire.count));
    } else {
      memory.copy(at, changetype<usize>(this.bytes) + register, count);
    }
    if (register == this.sticksAfter) this.sticksAfter = -1;
    return Status.Ok;
  }

  protected writeBurst(register: i32, at: usize, count: i32): Status {
    if (count > 1) return Status.Ok;
    this.bytes[register] = load<u8>(at);
    this.writes += `${register.toString(16)}=${load<u8>(at).toString(16)} `;
    return Status.Ok;
  }
}

let chip!: ImuChip;
let bus!: FakeRegisters;
let readings = new Readings(64);
const reading = new Reading();

function use(driver: string, crossAxis: string = "00"): void {
  bus = new FakeRegisters();
  readings = new Readings(64);
  if (driver == "lsm6dso") {
    chip = new Lsm6dso();
    bus.put(0x0f, "6c").answer(0x12, "04").answer(0x12, "04");
  } else if (driver == "ism330dhcx") {
    chip = new Ism330dhcx();
    bus.put(0x0f, "6b").answer(0x12, "04").answer(0x12, "04");
  } else if (driver == "icm42688") {
    chip = new Icm42688();
    bus.put(0x75, "47").answer(0x2d, "10");
  } else if (driver == "mpu6050") {
    chip = new Mpu6050();
    bus.put(0x75, "68");
  } else if (driver == "bmi270") {
    chip = new Bmi270();
    chip.configuration = new StaticArray<u8>(8192);
    bus.put(0x00, "24").put(0x21, "01").put(0x3c, crossAxis);
  } else {
    chip = new Adxl345();
    bus.put(0x00, "e5");
  }
  chip.attach(bus, false);
  expect(chip.start()).toBe(Status.Ok);
}

/** A range of -1 turns that sensor off. */
function configure(accelerometerRange: i32, gyroscopeRange: i32, watermark: i32 = 0): void {
  const settings = new ChipSettings();
  settings.accelerometer = accelerometerRange >= 0;
  settings.gyroscope = gyroscopeRange >= 0 && chip.spec.gyroscope != null;
  settings.accelerometerRange = max(accelerometerRange, 0);
  settings.gyroscopeRange = max(gyroscopeRange, 0);
  settings.watermark = watermark;
  expect(chip.configure(settings)).toBe(Status.Ok);
  bus.writes = "";
}

/** Three axes in g, then three in degrees a second. */
function expectAxes(actual: Reading, wanted: f64[]): void {
  for (let axis = 0; axis < 6; axis++)
    expect(<f64>actual.axis(axis) / (axis < 3 ? G : DPS)).toBeCloseTo(wanted[axis], 3);
}

function expectLatest(wanted: f64[]): void {
  expect(chip.readLatest(reading)).toBe(Status.Ok);
  expectAxes(reading, wanted);
}

function expectCelsius(wanted: f64): void {
  const celsius = new Slot<f32>();
  expect(chip.readTemperature(celsius)).toBe(Status.Ok);
  expect(<f64>celsius.value).toBeCloseTo(wanted, 3);
}

function expectDrain(length: i32, hasOverflowed: bool): void {
  readings.clear();
  expect(chip.drain(readings)).toBe(Status.Ok);
  expect(readings.length).toBe(length);
  expect(readings.hasOverflowed).toBe(hasOverflowed);
}

// 1000, -2000 and 4096; then 100, -200 and 300.
const LITTLE_A = "e8 03 30 f8 00 10";
const LITTLE_G = "64 00 38 ff 2c 01";
const BIG_A = "03 e8 f8 30 10 00";
const BIG_G = "00 64 ff 38 01 2c";

describe("ST's chips", () => {
  it("scales by the data sheet's steps, not by the range", () => {
    use("lsm6dso");
    bus.put(0x1e, "03").put(0x20, `80 fd ${LITTLE_G} ${LITTLE_A}`);
    configure(0, 0);
    expectLatest([0.061, -0.122, 0.249856, 0.4375, -0.875, 1.3125]);
    configure(3, 4);
    expectLatest([0.488, -0.976, 1.998848, 7, -14, 21]);
    expectCelsius(22.5);
  });

  it("has 4000 degrees a second on the ISM330DHCX", () => {
    use("ism330dhcx");
    bus.put(0x1e, "02").put(0x22, `${LITTLE_G} ${LITTLE_A}`);
    configure(-1, 5);
    expectLatest([0, 0, 0, 14, -28, 42]);
  });

  it("waits for both sensors", () => {
    use("lsm6dso");
    configure(0, 0);
    bus.put(0x1e, "05");
    expect(chip.readLatest(reading)).toBe(Status.Empty);
  });

  it("pairs words in either order, skips other tags, and carries half a reading over", () => {
    use("lsm6dso");
    configure(1, 1, 8);
    bus.answer(0x3a, "06 00");
    bus.answer(
      0x78,
      `09 ${LITTLE_G} 11 ${LITTLE_A} 21 01 02 03 04 05 06 12 ${LITTLE_G} 0a ${LITTLE_A} 0c ${LITTLE_G}`,
    );
    expectDrain(2, false);
    expectAxes(readings.at(0), [0.122, -0.244, 0.499712, 0.875, -1.75, 2.625]);
    expectAxes(readings.at(1), [0.0122, -0.0244, 0.0366, 8.75, -17.5, 35.84]);
    bus.answer(0x3a, "01 00").answer(0x78, `14 ${LITTLE_A}`);
    expectDrain(1, false);
    expectAxes(readings.at(0), [0.122, -0.244, 0.499712, 0.875, -1.75, 2.625]);
  });

  it("drops the word whose partner an overrun took", () => {
    use("lsm6dso");
    configure(1, 1, 8);
    bus.answer(0x3a, "03 48").answer(0x78, `11 ${LITTLE_G} 0a ${LITTLE_G} 12 ${LITTLE_A}`);
    expectDrain(1, true);
    expectAxes(readings.at(0), [0.122, -0.244, 0.499712, 0.875, -1.75, 2.625]);
    expectDrain(0, false);
  });

  it("makes a new edge when it has to leave the FIFO above its watermark", () => {
    use("lsm6dso");
    configure(1, -1, 2);
    readings = new Readings(1);
    bus.answer(0x3a, "05 80").answer(0x3a, "04 80").answer(0x78, `11 ${LITTLE_A}`);
    expectDrain(1, false);
    expect(bus.writes).toBe("d=0 d=8 ");
  });

  it("keeps an overrun in the middle of a drain for the next batch", () => {
    use("lsm6dso");
    configure(1, -1, 1);
    bus.answer(0x3a, "01 80").answer(0x3a, "01 c8").answer(0x3a, "01 80");
    bus.answer(0x78, `11 ${LITTLE_A}`).answer(0x78, `14 ${LITTLE_A}`);
    expectDrain(1, false);
    expectDrain(1, true);
  });
});

const ICM_PACKET = `68 ${BIG_A} ${BIG_G} 05 12 34`;
const NO_SAMPLE = "80 00 80 00 80 00";

describe("the ICM-42688-P", () => {
  it("reads high bytes first", () => {
    use("icm42688");
    bus.put(0x2d, "08").put(0x1d, `0c f0 ${BIG_A} ${BIG_G}`);
    configure(3, 7);
    expectLatest([0.48828, -0.97656, 2, 6.10352, -12.20703, 18.31055]);
    configure(0, 0);
    expectLatest([0.06104, -0.12207, 0.25, 0.04768, -0.09537, 0.14305]);
    expectCelsius(50);
  });

  it("takes -32768 for no sample, but only from a sensor that is on", () => {
    use("icm42688");
    bus.put(0x2d, "08").put(0x1d, `80 00 ${BIG_A} ${NO_SAMPLE}`);
    configure(3, 7);
    expect(chip.readLatest(reading)).toBe(Status.Empty);
    expect(chip.readTemperature(new Slot<f32>())).toBe(Status.Empty);
    configure(3, -1);
    expectLatest([0.48828, -0.97656, 2, 0, 0, 0]);
  });

  it("reads packets of 16 and of 8 bytes", () => {
    use("icm42688");
    configure(3, 7, 8);
    bus.answer(0x2d, "04 00 20").answer(0x30, `${ICM_PACKET} 6b ${BIG_G} ${BIG_A} 05 12 34`);
    expectDrain(2, false);
    expectAxes(readings.at(0), [0.48828, -0.97656, 2, 6.10352, -12.20703, 18.31055]);
    expectAxes(readings.at(1), [0.04883, -0.09766, 0.14648, 61.03516, -122.07031, 250]);
    configure(-1, 7, 8);
    bus.answer(0x2d, "00 00 10").answer(0x30, `20 ${BIG_G} 05 20 ${BIG_A} 05`);
    expectDrain(2, false);
    expectAxes(readings.at(1), [0, 0, 0, 61.03516, -122.07031, 250]);
  });

  it("tells of a full FIFO and of a packet with no sample", () => {
    use("icm42688");
    configure(3, 7, 8);
    bus.answer(0x2d, "02 00 10").answer(0x30, ICM_PACKET);
    expectDrain(1, true);
    bus.answer(0x2d, "00 00 20").answer(0x30, `68 ${BIG_A} ${NO_SAMPLE} 05 12 34 ${ICM_PACKET}`);
    expectDrain(1, true);
  });

  it("flushes at a wrong header, and marks the gap after it", () => {
    use("icm42688");
    configure(3, 7, 8);
    bus.answer(0x2d, "00 00 30").answer(0x30, `${ICM_PACKET} 78 ${BIG_A}`);
    expectDrain(1, false);
    expect(bus.writes).toBe("4b=2 75=0 ");
    bus.answer(0x2d, "00 00 10").answer(0x30, ICM_PACKET);
    expectDrain(1, true);
  });
});

describe("the MPU-6050", () => {
  it("finds the temperature between the vectors", () => {
    use("mpu6050");
    bus.put(0x3a, "01").put(0x3b, `${BIG_A} f2 b8 ${BIG_G}`);
    configure(0, 0);
    expectLatest([0.06104, -0.12207, 0.25, 0.76336, -1.52672, 2.29008]);
    configure(3, 3);
    expectLatest([0.48828, -0.97656, 2, 6.09756, -12.19512, 18.29268]);
    expectCelsius(26.53);
  });

  it("reads whole records only", () => {
    use("mpu6050");
    configure(3, 3, 8);
    bus.answer(0x72, "00 1e").answer(0x74, `${BIG_G} ${BIG_G} ${BIG_A} ${BIG_G}`);
    expectDrain(2, false);
    expectAxes(readings.at(1), [0.48828, -0.97656, 2, 6.09756, -12.19512, 18.29268]);
  });

  it("resets a full FIFO, whose records are out of step", () => {
    use("mpu6050");
    configure(3, 3, 8);
    bus.answer(0x72, "04 00");
    expectDrain(0, true);
    expect(bus.writes).toBe("23=0 6a=0 6a=4 6a=40 23=78 ");
  });

  it("takes back what it read if the FIFO overflowed meanwhile", () => {
    use("mpu6050");
    configure(3, 3, 8);
    bus.answer(0x72, "00 0c").answer(0x74, `${BIG_A} ${BIG_G}`).answer(0x3a, "10");
    expectDrain(0, true);
  });

  it("resets the FIFO after a failed transfer", () => {
    use("mpu6050");
    configure(3, 3, 8);
    bus.answer(0x72, "00 0c").failsAt = 0x74;
    expect(chip.drain(readings)).toBe(Status.BusFault);
    bus.failsAt = -1;
    expectDrain(0, true);
    expect(bus.writes).toBe("23=0 6a=0 6a=4 6a=40 23=78 ");
  });
});

const BMI_FRAME = `8c ${LITTLE_G} ${LITTLE_A}`;

describe("the BMI270", () => {
  it("has the accelerometer first in its registers", () => {
    use("bmi270");
    bus.put(0x03, "c0").put(0x0c, `${LITTLE_A} ${LITTLE_G}`).put(0x22, "00 fd");
    configure(3, 4);
    expectLatest([0.48828, -0.97656, 2, 6.10352, -12.20703, 18.31055]);
    configure(0, 0);
    expectLatest([0.06104, -0.12207, 0.25, 0.38147, -0.76294, 1.14441]);
    expectCelsius(21.5);
    bus.put(0x22, "00 80");
    expect(chip.readTemperature(new Slot<f32>())).toBe(Status.Empty);
  });

  it("corrects X by a signed seven-bit share of Z", () => {
    use("bmi270", "60");
    bus.put(0x03, "40").put(0x12, LITTLE_G);
    configure(-1, 4);
    // k is -32, so X is 100 + 32 × 300 / 512 steps.
    expectLatest([0, 0, 0, 7.24792, -12.20703, 18.31055]);
  });

  it("has the gyroscope first in its FIFO, whatever the header's tags", () => {
    use("bmi270");
    configure(3, 4, 8);
    bus.answer(0x24, "1a 00").answer(0x26, `${BMI_FRAME} 8f ${LITTLE_G} ${LITTLE_A}`);
    expectDrain(2, false);
    expectAxes(readings.at(1), [0.48828, -0.97656, 2, 6.10352, -12.20703, 18.31055]);
  });

  it("tells of lost frames, and reads again the frame that was cut off", () => {
    use("bmi270");
    configure(3, 4, 8);
    bus
      .answer(0x24, "1a 00")
      .answer(0x26, `40 07 ${BMI_FRAME} ${BMI_FRAME}`)
      .answer(0x26, BMI_FRAME);
    expectDrain(2, true);
  });

  it("passes over control frames and fillers, and stops at the end", () => {
    use("bmi270");
    configure(3, -1, 8);
    bus.answer(0x24, "23 00");
    bus.answer(
      0x26,
      `48 01 02 03 04 84 01 7f 00 80 00 80 84 ${LITTLE_A} 44 01 02 03 80 00 84 ${LITTLE_G}`,
    );
    expectDrain(1, true);
    expectAxes(readings.at(0), [0.48828, -0.97656, 2, 0, 0, 0]);
  });

  it("flushes at a header that it does not know", () => {
    use("bmi270");
    configure(3, 4, 8);
    bus.answer(0x24, "0d 00").answer(0x26, "9c");
    expectDrain(0, true);
    expect(bus.writes).toBe("7e=b0 ");
  });
});

describe("the ADXL345", () => {
  it("has 256 steps to a g in every range", () => {
    use("adxl345");
    bus.put(0x30, "80").put(0x32, LITTLE_G);
    for (let range = 0; range < 4; range++) {
      configure(range, -1);
      expectLatest([0.39063, -0.78125, 1.17188, 0, 0, 0]);
    }
    expect(chip.readTemperature(new Slot<f32>())).toBe(Status.Unsupported);
  });

  it("pops one entry with each burst, and tells of an overrun", () => {
    use("adxl345");
    configure(3, -1, 8);
    bus.answer(0x30, "83").answer(0x39, "02").answer(0x32, LITTLE_G).answer(0x32, LITTLE_A);
    expectDrain(2, true);
    expectAxes(readings.at(1), [3.90625, -7.8125, 16, 0, 0, 0]);
  });

  it("drops an entry with more bits than the range has", () => {
    use("adxl345");
    configure(0, -1, 8);
    bus.answer(0x39, "02").answer(0x32, LITTLE_A).answer(0x32, LITTLE_G);
    expectDrain(1, true);
  });
});

class Wiring {
  driver!: string;
  statusRegister!: i32;
  ready!: string;
  /** A register that the driver sets, and what a reset leaves in it. */
  settingRegister!: i32;
  afterReset!: string;
}

const WIRINGS: Wiring[] = [
  {
    driver: "lsm6dso",
    statusRegister: 0x1e,
    ready: "03",
    settingRegister: 0x12,
    afterReset: "04",
  },
  {
    driver: "icm42688",
    statusRegister: 0x2d,
    ready: "08",
    settingRegister: 0x14,
    afterReset: "00",
  },
  {
    driver: "mpu6050",
    statusRegister: 0x3a,
    ready: "01",
    settingRegister: 0x6b,
    afterReset: "40",
  },
  {
    driver: "bmi270",
    statusRegister: 0x03,
    ready: "c0",
    settingRegister: 0x53,
    afterReset: "00",
  },
  {
    driver: "adxl345",
    statusRegister: 0x30,
    ready: "80",
    settingRegister: 0x31,
    afterReset: "00",
  },
];

describe("every driver", () => {
  it("makes nothing up from a bus that is stuck, even if it sticks after the status", () => {
    for (let index = 0; index < 2 * WIRINGS.length; index++) {
      const wiring = WIRINGS[index >> 1];
      use(wiring.driver);
      configure(0, 0);
      bus.put(wiring.statusRegister, wiring.ready).sticksAfter = wiring.statusRegister;
      bus.stuckAt = index & 1 ? 0xff : 0x00;
      expect(chip.readLatest(reading)).toBe(Status.DeviceSilent, wiring.driver);
      expect(chip.readLatest(reading)).toBe(Status.DeviceSilent, wiring.driver);
      expect(chip.readTemperature(new Slot<f32>())).not.toBe(Status.Ok);
      use(wiring.driver);
      configure(0, 0, 4);
      bus.stuckAt = index & 1 ? 0xff : 0x00;
      expect(chip.drain(readings)).toBe(Status.DeviceSilent, wiring.driver);
      expect(readings.length).toBe(0);
    }
  });

  it("notices a chip that has reset itself", () => {
    for (let index = 0; index < 2 * WIRINGS.length; index++) {
      const wiring = WIRINGS[index >> 1];
      use(wiring.driver);
      configure(0, 0, index & 1);
      bus.put(wiring.settingRegister, wiring.afterReset);
      expect(index & 1 ? chip.drain(readings) : chip.readLatest(reading)).toBe(Status.DeviceReset);
    }
  });

  it("refuses settings that its spec does not have, and writes nothing", () => {
    use("adxl345");
    bus.writes = "";
    expect(chip.configure({ accelerometer: true, gyroscope: true })).toBe(Status.Unsupported);
    expect(chip.configure({ accelerometer: true, rate: 16 })).toBe(Status.InvalidArgument);
    expect(chip.configure({ accelerometerRange: -1 })).toBe(Status.InvalidArgument);
    expect(chip.configure({ watermark: -1 })).toBe(Status.InvalidArgument);
    expect(bus.writes).toBe("");
  });

  it("is in the catalogue, with the MPU-6050 before the BMI270 and the mock last", () => {
    const names = allChips().map<string>((each: ImuChip): string => each.spec.driver);
    expect(names.join(" ")).toBe("lsm6dso ism330dhcx icm42688 mpu6050 bmi270 adxl345 mock");
  });
});
