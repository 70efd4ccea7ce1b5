// Each test runs as a task, in virtual time that starts at 0, and with these objects as new.

import { ChipSettings, ChipWiring, ms, Reading, Status } from "tickwork/assembly";
import { MockI2c, MockRegisters } from "tickwork/assembly/ports/spec";
import { Acme100 } from "./acme100";

const registers = new MockRegisters().set(0x00, [0xa1]);
const bus = new MockI2c().attach(0x2a, registers);
const chip = new ChipWiring(new Acme100()).onI2c(bus).chip;
const reading = new Reading();

function measureAt2G(): void {
  const settings = new ChipSettings();
  settings.accelerometer = true;
  expect(chip.start()).toBe(Status.Ok);
  expect(chip.configure(settings)).toBe(Status.Ok);
}

describe("Acme100", () => {
  it("waits for 2 ms after its reset", () => {
    expect(chip.start()).toBe(Status.Ok);
    expect(registers.writes[0].value).toBe(0xb6);
    expect(registers.writes[1].timeUs).toBe(ms(2));
  });

  it("writes nothing to another chip", () => {
    registers.set(0x00, [0x68]);
    expect(chip.start()).toBe(Status.WrongDevice);
    expect(registers.writes.length).toBe(0);
  });

  it("gives a reading in m/s², once there is one", () => {
    measureAt2G();
    expect(chip.readLatest(reading)).toBe(Status.Empty);
    registers.set(0x03, [0x01, 0x00, 0xe0, 0x00, 0x00, 0x00, 0x40]);
    expect(chip.readLatest(reading)).toBe(Status.Ok);
    expect(reading.accelerationX).toBeCloseTo(-4.903);
    expect(reading.accelerationZ).toBeCloseTo(9.807);
  });

  it("passes on a failure of the bus", () => {
    measureAt2G();
    bus.fail(Status.BusTimeout);
    expect(chip.readLatest(reading)).toBe(Status.BusTimeout);
  });

  it("notices that the chip has reset itself", () => {
    measureAt2G();
    registers.set(0x02, [0x00]);
    expect(chip.readLatest(reading)).toBe(Status.DeviceReset);
  });
});
