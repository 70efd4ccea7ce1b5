import { Slot } from "tickwork/assembly/base/slot";
import { Status } from "tickwork/assembly/base/status";
import { I2c } from "tickwork/assembly/hal/i2c";
import { Edge, EdgeListener, Level, Pin, PinMode, Pull } from "tickwork/assembly/hal/pin";
import { EdgeQueue } from "tickwork/assembly/hal/soft/edge-queue";
import { I2cRegisters } from "tickwork/assembly/hal/soft/i2c-registers";
import { InvertedPin } from "tickwork/assembly/hal/soft/inverted-pin";
import { ByteOrder } from "tickwork/assembly/hal/soft/registers";
import { SharedI2c } from "tickwork/assembly/hal/soft/shared-i2c";
import { SoftI2c } from "tickwork/assembly/hal/soft/soft-i2c";
import { SpiRegisters } from "tickwork/assembly/hal/soft/spi-registers";
import { Spi } from "tickwork/assembly/hal/spi";
import { delay } from "tickwork/assembly/kernel/delay";
import { TimerInterrupt } from "tickwork/assembly/kernel/interrupt";

let sent: i32[] = [];
let outcome = Status.Ok;
const value = new Slot<i32>();

/** Notes what goes out, and answers 0xa0, 0xa1 and so on. */
function move(writeAt: usize, writeCount: i32, readAt: usize, readCount: i32): Status {
  for (let index = 0; index < writeCount; index++)
    sent.push(writeAt ? load<u8>(writeAt + index) : 0);
  for (let index = 0; index < readCount && readAt; index++) store<u8>(readAt + index, 0xa0 + index);
  return outcome;
}

class FakeI2c extends I2c {
  protected transact(
    _address: i32,
    writeAt: usize,
    writeCount: i32,
    readAt: usize,
    readCount: i32,
  ): Status {
    return move(writeAt, writeCount, readAt, readCount);
  }
}

class FakeSpi extends Spi {
  isSelected: bool = false;

  configure(_mode: i32, _frequencyHz: i32): Status {
    return Status.Ok;
  }

  transfer(writeAt: usize, readAt: usize, count: i32, keepSelected: bool): Status {
    this.isSelected = keepSelected;
    return move(writeAt, count, readAt, count);
  }
}

class FakePin extends Pin {
  level: Level = Level.Unknown;
  pull: Pull = Pull.None;
  listener: EdgeListener | null = null;

  configure(_mode: PinMode, pull: Pull, startHigh: bool): Status {
    this.pull = pull;
    return this.write(startHigh);
  }

  read(): Level {
    return this.level;
  }

  write(high: bool): Status {
    this.level = high ? Level.High : Level.Low;
    return Status.Ok;
  }

  listen(listener: EdgeListener): Status {
    this.listener = listener;
    return Status.Ok;
  }
}

describe("registers", () => {
  beforeEach(() => {
    sent = [];
    outcome = Status.Ok;
  });

  it("put addresses and values in either byte order", () => {
    const big = new I2cRegisters(new FakeI2c(), 1, { addressBytes: 2 });
    const little = new I2cRegisters(new SharedI2c(new FakeI2c()), 1, {
      addressBytes: 2,
      addressOrder: ByteOrder.LittleEndian,
    });
    big.write16(0x0102, -2, ByteOrder.LittleEndian);
    little.write16(0x0102, 0x0304, ByteOrder.BigEndian);
    expect(sent).toStrictEqual([1, 2, 0xfe, 0xff, 2, 1, 3, 4]);
    big.read16(0, value, ByteOrder.BigEndian);
    expect(value.value).toBe(0xa0a1);
    big.read16(0, value, ByteOrder.LittleEndian);
    expect(value.value).toBe(0xa1a0);
  });

  it("set the increment bit for bursts only", () => {
    const registers = new I2cRegisters(new FakeI2c(), 1, { incrementBit: 0x80 });
    registers.read8(5, value);
    registers.read(5, new StaticArray<u8>(2));
    expect(sent).toStrictEqual([5, 0x85]);
  });

  it("change only the bits under a mask, and write nothing after a failed read", () => {
    const registers = new I2cRegisters(new FakeI2c(), 1);
    registers.update8(7, 0x21, 0x0f);
    outcome = Status.DataNak;
    expect(registers.update8(8, 1, 1)).toBe(Status.DataNak);
    value.value = -1;
    registers.read8(9, value);
    expect(value.value).toBe(-1);
    expect(sent).toStrictEqual([7, 7, 0x81, 8, 9]);
  });

  it("refuse what does not fit, and send nothing", () => {
    const i2c = new I2cRegisters(new FakeI2c(), 1);
    expect(i2c.write8(0x100, 0)).toBe(Status.InvalidArgument);
    expect(i2c.write8(-1, 0)).toBe(Status.InvalidArgument);
    expect(i2c.write8(0, 0x100)).toBe(Status.InvalidArgument);
    expect(i2c.write16(0, -0x8001, ByteOrder.BigEndian)).toBe(Status.InvalidArgument);
    expect(i2c.update8(0, 0x100, 0)).toBe(Status.InvalidArgument);
    expect(i2c.read(0, new StaticArray<u8>(0))).toBe(Status.InvalidArgument);
    expect(i2c.write(0, new StaticArray<u8>(33))).toBe(Status.TooLarge);
    expect(new SpiRegisters(new FakeSpi()).write8(0x80, 0)).toBe(Status.InvalidArgument);
    expect(sent).toHaveLength(0);
  });

  it("follow an SPI format, with dummy bytes on reads only", () => {
    const registers = new SpiRegisters(new FakeSpi(), {
      readBit: 0,
      writeBit: 0x80,
      dummyBytes: 1,
    });
    registers.write8(3, 9);
    registers.read8(3, value);
    expect(sent).toStrictEqual([0x83, 9, 3, 0, 0]);
    expect(value.value).toBe(0xa2);
  });

  it("write a long SPI burst under one address, and release the device if it fails", () => {
    const device = new FakeSpi();
    const registers = new SpiRegisters(device);
    registers.write(3, new StaticArray<u8>(100));
    expect(sent).toHaveLength(101);
    outcome = Status.BusFault;
    expect(registers.write(3, new StaticArray<u8>(100))).toBe(Status.BusFault);
    expect(device.isSelected).toBe(false);
  });
});

describe("an inverted pin", () => {
  it("swaps levels but not pulls, and passes a failed read on", () => {
    const inner = new FakePin();
    const pin = new InvertedPin(inner);
    expect(pin.read()).toBe(Level.Unknown);
    expect(pin.toggle()).toBe(Status.BusFault);
    pin.makeOpenDrain(false, Pull.Up);
    expect(inner.pull).toBe(Pull.Up);
    expect(inner.level).toBe(Level.High);
    expect(pin.read()).toBe(Level.Low);
    pin.write(true);
    expect(inner.level).toBe(Level.Low);
  });

  it("swaps edges, and keeps their times", () => {
    const inner = new FakePin();
    const edges = new EdgeQueue(new InvertedPin(inner), Edge.Rising);
    inner.listener!.onEdge(true, -9);
    inner.listener!.onEdge(false, -5);
    expect(edges.wait(0)).toBe(Status.Ok);
    expect(edges.high).toBe(true);
    expect(edges.timeUs).toBe(-5);
  });
});

describe("a bit-banged bus", () => {
  throws("is a fault outside a task", () => {
    new TimerInterrupt((_dueUs: i64): void => {
      new SoftI2c(new FakePin(), new FakePin()).probe(1);
    }).start(1);
    delay(2);
  });
});
