import { beforeAll, describe, expect, it } from "vitest";
import { VirtualClock } from "../../../host/index.js";
import {
  I2cOnWires,
  SimulatedBno08x,
  SimulatedI2cBus,
  SimulatedPin,
  SimulatedRegisters,
  SimulatedWire,
  stillMotion,
} from "../../../host/sim/index.js";
import { build } from "../../../tools/build/index.js";
import { gpioDriver, i2cDriver } from "../../host/node/fake/drivers.js";
import { machineNeeds, useMachine } from "../../host/node/fake/machine.js";
import { describeWithSystem } from "../../support/system.js";
import { pinsOf, printed, slowed } from "../pin/support.js";

let wasm;
beforeAll(async () => ({ wasm } = await build(`${import.meta.dirname}/assembly/firmware.ts`)));

const SCAN = ["scan: Ok 20 22 50", "short list: Full"];
const contract = (refusal = "DataNak") => [
  "present: Ok",
  "absent: AddressNak",
  "absent read: AddressNak",
  "eight bits: InvalidArgument",
  "write: Ok",
  "write and read: Ok 00 ff",
  "read on: Ok a5",
  "long burst: Ok b1 2f 00",
  `refused byte: ${refusal}`,
  "afterwards: Ok",
];

function wire(clock, bus, options = {}) {
  const pulledUp = () => new SimulatedWire(clock, { pull: "up" });
  const wires = { scl: pulledUp(), sda: pulledUp() };
  return { wires, adapter: new I2cOnWires(clock, bus, wires, options), pins: pinsOf(wires) };
}

/** Three devices, on a bus and on wires. The one at 0x22 refuses data. */
function rig(options = {}, clock = new VirtualClock()) {
  const bus = new SimulatedI2cBus();
  const narrow = new SimulatedRegisters(clock, { values: { 0: [0x81, 0] } });
  const refuser = new SimulatedRegisters(clock);
  refuser.inject("dataNak");
  bus.attach(0x20, narrow.i2c);
  bus.attach(0x22, refuser.i2c);
  bus.attach(0x50, new SimulatedRegisters(clock, { addressBytes: 2 }).i2c);
  const onWires = {
    transfer(address, write, readLength) {
      // A device hears a write only when it is over, which is too late to refuse it on wires.
      if (address === 0x22) wired.adapter.inject("dataNak");
      return bus.transfer(address, write, readLength);
    },
  };
  const wired = wire(clock, onWires, options);
  function run({ isAsync, ...settings }) {
    const pace = (table) => (isAsync ? slowed(clock, table) : table);
    const pins = { scl: pace(wired.pins.scl), sda: pace(wired.pins.sda) };
    return printed(wasm, clock, { i2c: { bus: pace(bus) }, pins }, settings);
  }
  return { clock, bus, narrow, ...wired, run };
}

describe.each([
  ["prompt callbacks", {}],
  ["async callbacks", { isAsync: true }],
  ["shared callbacks", { wrap: "shared", isAsync: true }],
  ["pins", { bus: "soft" }],
  ["async pins", { bus: "soft", isAsync: true }],
  ["shared pins", { bus: "soft", wrap: "shared" }],
  ["pins with a stretched clock", { bus: "soft" }, { stretchUs: 300 }],
])("I2C over %s", (_, settings, options = {}) => {
  it("keeps the contract", async () => {
    const { run, adapter } = rig(options);
    expect(await run(settings)).toEqual(contract());
    expect(adapter.violations).toEqual([]);
  });

  it("scans", async () => {
    expect(await rig(options).run({ ...settings, case: "scan" })).toEqual(SCAN);
  });

  it("loses none of two tasks' changes to one register", async () => {
    const { run, narrow, adapter } = rig(options);
    expect(await run({ ...settings, case: "share" })).toEqual([]);
    expect([narrow.get(1), adapter.violations]).toEqual([0xff, []]);
  });

  it.each([
    ["nak", "AddressNak"],
    ["stuck", "BusTimeout"],
  ])("reports a device's %s, and recovers", async (fault, status) => {
    const { run, clock, narrow, adapter } = rig(options);
    narrow.inject(fault);
    clock.at(20_000, () => (narrow.inject("repair"), adapter.inject("repair")));
    const [first, , second] = await run({ ...settings, case: "fault" });
    expect([first, second]).toEqual([`first: ${status}`, "second: Ok 81 00"]);
  });
});

describeWithSystem("I2C on Linux", machineNeeds("koffi"), () => {
  const { kernel, runFirmware } = useMachine();

  it("keeps the contract, but cannot tell a refused byte from a fault", async () => {
    kernel.plug("/dev/i2c-1", i2cDriver(rig({}, kernel.clock).bus));
    const i2c = { bus: ["openI2c", "/dev/i2c-1"] };
    expect(await runFirmware(wasm, { i2c })).toEqual(contract("BusFault"));
    const [scan] = await runFirmware(wasm, { i2c, settings: { case: "scan" } });
    expect(scan).toBe("scan: Ok 20 22 50");
  });

  it("keeps the contract on GPIO lines", async () => {
    const { scl, sda } = rig({}, kernel.clock).pins;
    kernel.plug("/dev/gpiochip0", gpioDriver(kernel, "pinctrl-rp1", { pins: [scl, sda] }));
    const pins = { scl: ["openGpioPin", 0], sda: ["openGpioPin", 1] };
    expect(await runFirmware(wasm, { pins, settings: { bus: "soft" } })).toEqual(contract());
  });
});

it("start-up, which cannot wait for a promise, is not told that a device has answered", async () => {
  expect(await rig().run({ case: "start-up", isAsync: true })).toEqual(["scan: Busy"]);
});

it("a task can hold a shared bus, and others wait no longer than the timeout", async () => {
  expect(await rig().run({ case: "hold", wrap: "shared" })).toEqual([
    "unlocks: NotOwner",
    "handler: Busy",
    "waits: Timeout",
    "holder: Ok",
    "waits again: Ok",
  ]);
});

describe("bit-banged I2C", () => {
  const FAULT = { bus: "soft", case: "fault" };

  it("clears a device that holds the data line", async () => {
    const { run, adapter } = rig();
    adapter.inject("holdData");
    expect(await run(FAULT)).toEqual(["first: Ok 81 00", "within ms: 1", "second: Ok 81 00"]);
  });

  it.each([
    ["scl", "stuckLow", "BusTimeout", 6],
    ["sda", "stuckLow", "BusFault", 1],
    ["sda", "stuckHigh", "BusFault", 1],
    ["scl", "stuckHigh", "AddressNak", 1],
  ])("reports %s %s as %s, and recovers", async (name, fault, status, withinMs) => {
    const { run, clock, wires } = rig();
    wires[name].inject(fault);
    clock.at(10_000, () => wires[name].inject("repair"));
    expect(await run(FAULT)).toEqual([
      `first: ${status}`,
      `within ms: ${withinMs}`,
      "second: Ok 81 00",
    ]);
  });

  it("recovers from a clock that is held at any moment of a transfer", async () => {
    for (let timeUs = 1; timeUs < 200; timeUs += 3) {
      const { run, clock, wires } = rig();
      clock.at(timeUs, () => wires.scl.inject("stuckLow"));
      clock.at(10_000, () => wires.scl.inject("repair"));
      expect((await run(FAULT))[2], `at ${timeUs} µs`).toBe("second: Ok 81 00");
    }
  });

  it("never clocks faster than asked", async () => {
    const { run, wires } = rig();
    await run(FAULT);
    const { edges } = wires.scl;
    const gapsUs = edges.slice(1).map(({ timeUs }, index) => timeUs - edges[index].timeUs);
    expect(Math.min(...gapsUs)).toBe(2);
  });

  it("refuses pins that cannot be open drains, and leaves them alone", async () => {
    const clock = new VirtualClock();
    const pins = { scl: new SimulatedPin(clock), sda: new SimulatedPin(clock) };
    expect((await printed(wasm, clock, { pins }, FAULT))[0]).toBe("first: Unsupported");
    expect(pins.scl.edgeCount + pins.sda.edgeCount).toBe(0);
  });

  it("carries the BNO08x driver", async () => {
    const clock = new VirtualClock();
    const imu = new SimulatedBno08x({ clock, motion: stillMotion() });
    const { i2c, interrupt, reset } = imu.wiring;
    // Each read is a header, and then whatever the last header said was left.
    let leftBytes = 0;
    const device = {
      transfer(address, write, readLength) {
        const read = i2c.transfer(address, write, readLength);
        if (readLength > 0) leftBytes = Math.max(0, read[0] + 256 * (read[1] & 0x7f) - readLength);
        return read;
      },
    };
    const { pins, adapter } = wire(clock, device, {
      readLength: () => 4 + leftBytes,
      stretchUs: 20,
    });
    const board = { pins: { ...pins, interrupt, reset } };
    const lines = await printed(wasm, clock, board, { bus: "soft", case: "imu" });
    expect(lines).toEqual(Array(20).fill("w: 100"));
    expect([imu.violations, adapter.violations, imu.samplesDropped()]).toEqual([[], [], 0]);
  });
});
