// The scheduler and the mocks that specs have. How a failure is told is tested in tests/package.

import { Slot } from "tickwork/assembly/base/slot";
import { Status } from "tickwork/assembly/base/status";
import { Edge, Level } from "tickwork/assembly/hal/pin";
import { I2cRegisterFormat, I2cRegisters } from "tickwork/assembly/hal/soft/i2c-registers";
import { SpiRegisterFormat, SpiRegisters } from "tickwork/assembly/hal/soft/spi-registers";
import { enterCritical } from "tickwork/assembly/kernel/critical";
import { delay } from "tickwork/assembly/kernel/delay";
import { ms, seconds } from "tickwork/assembly/kernel/duration";
import { Semaphore } from "tickwork/assembly/kernel/objects/semaphore";
import { Timer } from "tickwork/assembly/kernel/objects/timer";
import { Watchdog } from "tickwork/assembly/kernel/objects/watchdog";
import { inInterrupt, now } from "tickwork/assembly/kernel/processor";
import { spawn } from "tickwork/assembly/kernel/task";
import { MockI2c, MockPin, MockRegisters, MockSpi } from "tickwork/assembly/ports/spec";

const signal = new Semaphore();
const events: string[] = [];
let ticks = 0;

spawn("ticker", 1, (): void => {
  while (delay(seconds(1)) == Status.Ok) ticks++;
});

function expectFreshStart(): void {
  expect(now()).toBe(0);
  expect(ticks).toBe(0);
  expect(events).toStrictEqual([]);
  delay(seconds(10));
  expect(ticks).toBe(10);
  expect(events).toStrictEqual([]);
}

describe("a test", () => {
  it("waits in virtual time, beside the tasks and timers that it starts", () => {
    new Timer(ms(30), (_timer: Timer): void => {
      signal.give();
    }).start();
    spawn("taker", 2, (): void => {
      while (signal.take() == Status.Ok) events.push(`taken at ${now()}`);
    });
    delay(seconds(3600));
    signal.give();
    expect(events).toStrictEqual(["taken at 30000", "taken at 3600000000"]);
    expect(ticks).toBe(3600);
  });

  it("finds nothing left of the one before it", expectFreshStart);

  it("is preempted in a loop", () => {
    while (ticks == 0);
    expect(now()).toBe(seconds(1));
  });

  throws("ends at a fault in another task", () => {
    events.push("left over");
    spawn("faulty", 1, (): void => {
      enterCritical();
      delay(1);
    });
    delay(1);
  });

  throws("ends at a watchdog's bite", () => {
    new Watchdog(ms(5));
    delay(ms(6));
  });

  it("finds nothing left of a fault", expectFreshStart);

  it("goes on after a fault that it expects", () => {
    expect(() => {
      new Semaphore(2, 1);
    }).toThrow();
    expect(() => {
      events.push("called");
    }).not.toThrow();
    expect(delay(ms(1))).toBe(Status.Ok);
    expect(events).toStrictEqual(["called"]);
  });
});

describe("hooks", () => {
  beforeAll(() => {
    delay(ms(1));
    events.push("all");
  });

  beforeEach(() => {
    delay(ms(2));
    events.push("each");
  });

  afterEach(() => {
    expect(events).toStrictEqual(["all", "each", "test"]);
  });

  const body = (): void => {
    expect(now()).toBe(ms(3));
    events.push("test");
  };
  it("can wait, and share their state with the test", body);
  it("start again from what beforeAll left", body);
  throws("do not follow a fault", () => unreachable());
});

/** Its register 0 counts its reads, and a write to 1 is copied to 9. */
class Chip extends MockRegisters {
  private reads: i32 = 0;

  onRead(register: i32): i32 {
    return register == 0 ? ++this.reads : super.onRead(register);
  }

  onWrite(register: i32, value: i32): void {
    if (register == 1) this.set(9, [<u8>value]);
  }
}

const value = new Slot<i32>();
const three = new StaticArray<u8>(3);

describe("a mock I2C bus", () => {
  it("takes bursts to the chip at an address, and takes time", () => {
    const chip = new Chip();
    const bus = new MockI2c().attach(0x48, chip);
    bus.transferUs = 250;
    const registers = new I2cRegisters(bus, 0x48);
    registers.write(1, [7, 8]);
    registers.read(0, three);
    expect(three.join()).toBe("1,7,8");
    expect(chip.get(9)).toBe(7);
    expect(
      chip.writes.map<string>((write) => `${write.register}=${write.value}@${write.timeUs}`).join(),
    ).toBe("1=7@250,2=8@250");
    expect(now()).toBe(500);
    expect(bus.probe(0x49)).toBe(Status.AddressNak);
  });

  it("has addresses of two bytes, and fails as often as it is told to", () => {
    const bus = new MockI2c().attach(0x50, new MockRegisters(2).set(0x1234, [9]));
    const registers = new I2cRegisters(bus, 0x50, { addressBytes: 2 } as I2cRegisterFormat);
    bus.fail(Status.DataNak, 2);
    expect(registers.write8(0x1234, 1)).toBe(Status.DataNak);
    expect(registers.read8(0x1234, value)).toBe(Status.DataNak);
    expect(registers.read8(0x1234, value)).toBe(Status.Ok);
    expect(value.value).toBe(9);
  });
});

describe("a mock SPI device", () => {
  it("follows a format's bits and dummy bytes, across transfers that keep it selected", () => {
    const format: SpiRegisterFormat = { incrementBit: 0x40, dummyBytes: 1 };
    const spi = new MockSpi(new MockRegisters().set(2, [5, 6]), format);
    spi.write([0xc2, 0], 2, true);
    spi.read(three);
    expect(three.join()).toBe("5,6,0");
    spi.exchange([0x82, 0, 0], three);
    expect(three.join()).toBe("255,255,5");
    spi.write([0x02, 7, 8]);
    new SpiRegisters(spi, format).read(2, three);
    expect(three.join()).toBe("8,6,0");
  });

  it("can mark its writes instead of its reads, and can fail", () => {
    const chip = new MockRegisters();
    const spi = new MockSpi(chip, { readBit: 0, writeBit: 0x80 });
    spi.fail(Status.BusFault);
    expect(spi.write([0x81, 3])).toBe(Status.BusFault);
    spi.write([0x81, 4]);
    spi.exchange([0x01, 0, 0], three);
    expect(three.join()).toBe("255,4,0");
    expect(chip.writes.length).toBe(1);
  });
});

describe("a mock pin", () => {
  it("interrupts at an edge, and a task that this wakes runs at once", () => {
    const pin = new MockPin();
    pin.onEdge(Edge.Rising, (_high: bool, timeUs: i64): void => {
      events.push(`${inInterrupt} ${timeUs}`);
      signal.give();
    });
    spawn("taker", 1, (): void => {
      while (signal.take() == Status.Ok) events.push("woken");
    });
    delay(5);
    pin.write(true);
    expect(events).toStrictEqual(["true 5", "woken"]);
    pin.write(true);
    pin.write(false);
    expect(pin.edges.length).toBe(2);
    pin.status = Status.BusFault;
    expect(pin.write(true)).toBe(Status.BusFault);
    expect(pin.read()).toBe(Level.Unknown);
  });
});
