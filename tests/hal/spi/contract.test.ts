import { beforeAll, describe, expect, it } from "vitest";
import { VirtualClock } from "../../../host/index.js";
import {
  SimulatedBno08x,
  SimulatedRegisters,
  SimulatedSpiBus,
  SimulatedWire,
  SpiOnWires,
  stillMotion,
} from "../../../host/sim/index.js";
import { build } from "../../../tools/build/index.js";
import { gpioDriver, spiDriver } from "../../host/node/fake/drivers.js";
import { machineNeeds, useMachine } from "../../host/node/fake/machine.js";
import { describeWithSystem } from "../../support/system.js";
import { pinsOf, printed, slowed } from "../pin/support.js";

let wasm;
beforeAll(async () => ({ wasm } = await build(`${import.meta.dirname}/assembly/firmware.ts`)));

const CONTRACT = [
  "mode 4: InvalidArgument",
  "0 Hz: InvalidArgument",
  "configure: Ok",
  "idle release: Ok",
  "write: Ok",
  "exchange: Ok 00 00 00 ff a5",
  "kept selected: Ok 00 ff",
  "still selected: Ok a5",
  "release: Ok",
  "long burst: Ok 00 2f a1 00",
];

function chipIn(clock, mode, highestFrequencyHz) {
  const spi = { incrementBit: 0x40, dummyBytes: 1, modes: [mode], highestFrequencyHz };
  return new SimulatedRegisters(clock, { registerCount: 64, values: { 1: 0x77 }, spi });
}

function makeWires(clock) {
  const wire = (pull) => new SimulatedWire(clock, { pull });
  return {
    sck: wire("down"),
    mosi: wire("down"),
    miso: wire("up"),
    cs: wire("up"),
    otherCs: wire("up"),
  };
}

/** A chip in `mode`, and for an arbiter a slower one in mode 3, wired as the settings say. */
function rig({ isAsync, chipMode, hasPeek = true, ...settings }, clock = new VirtualClock()) {
  const mode = chipMode ?? settings.mode ?? 0;
  const chips = [chipIn(clock, mode), chipIn(clock, 3, 100_000)];
  const wires = makeWires(clock);
  let [bus, pins, watchers] = [chips[0].spi, {}, []];
  if (settings.bus === "soft") {
    const device = hasPeek ? bus : { transfer: bus.transfer.bind(bus) };
    pins = pinsOf(wires);
    watchers = [
      new SpiOnWires(clock, device, { ...wires, chipSelect: wires.cs }, { mode }),
      new SpiOnWires(
        clock,
        chips[1].spi,
        { ...wires, chipSelect: wires.otherCs },
        { mode: 3, highestFrequencyHz: 100_000 },
      ),
    ];
  } else if (settings.wrap === "arbiter") {
    watchers = [(bus = new SimulatedSpiBus(clock))];
    pins = { cs: bus.attach(chips[0].spi), otherCs: bus.attach(chips[1].spi) };
  }
  const pace = (table) => (isAsync ? slowed(clock, table) : table);
  const paced = Object.fromEntries(Object.entries(pins).map(([name, pin]) => [name, pace(pin)]));
  const board = { spi: { bus: pace(bus) }, pins: paced };
  return {
    ...{ clock, chips, wires, bus, pins, board },
    troubles: () => [
      ...watchers.flatMap(({ violations }) => violations),
      ...wires.miso.contentionsUs,
    ],
    run: (name) => printed(wasm, clock, board, { ...settings, case: name }),
  };
}

const SHARED = [
  ["shared callbacks", { wrap: "shared", isAsync: true }],
  ["shared pins", { wrap: "shared", bus: "soft" }],
  ["an arbiter", { wrap: "arbiter" }],
  ["an async arbiter", { wrap: "arbiter", isAsync: true }],
  ["an arbiter of pins", { wrap: "arbiter", bus: "soft" }],
];

describe.each([
  ["prompt callbacks", {}],
  ["async callbacks", { isAsync: true }],
  ["pins", { bus: "soft" }],
  ["async pins", { bus: "soft", isAsync: true }],
  ...SHARED,
])("SPI over %s", (_, settings) => {
  it.each([0, 1, 2, 3])("keeps the contract in mode %i", async (mode) => {
    const { run, troubles } = rig({ ...settings, mode });
    expect([await run("contract"), troubles()]).toEqual([CONTRACT, []]);
  });
});

describeWithSystem("SPI on Linux", machineNeeds("koffi"), () => {
  const { kernel, runFirmware } = useMachine();
  const spi = { bus: ["openSpi", "/dev/spidev0.0"] };

  it("keeps the contract", async () => {
    kernel.plug("/dev/spidev0.0", spiDriver(rig({ mode: 3 }, kernel.clock).bus));
    expect(await runFirmware(wasm, { spi, settings: { mode: 3 } })).toEqual(CONTRACT);
  });

  it("keeps the contract under an arbiter", async () => {
    const settings = { mode: 2, wrap: "arbiter" };
    const { bus, pins, troubles } = rig(settings, kernel.clock);
    kernel.plug("/dev/spidev0.0", spiDriver(bus));
    kernel.plug(
      "/dev/gpiochip0",
      gpioDriver(kernel, "pinctrl-rp1", { pins: [pins.cs, pins.otherCs] }),
    );
    const lines = { cs: ["openGpioPin", 0], otherCs: ["openGpioPin", 1] };
    expect(await runFirmware(wasm, { spi, pins: lines, settings })).toEqual(CONTRACT);
    expect(troubles()).toEqual([]);
  });
});

describe.each(SHARED)("tasks that use %s", (_, settings) => {
  const isArbiter = settings.wrap === "arbiter";

  it("never break into each other's selections", async () => {
    const { run, chips, troubles } = rig(settings);
    expect(await run("share")).toEqual(Array(4).fill("slow: Ok 77"));
    expect([chips[isArbiter ? 1 : 0].get(9), troubles()]).toEqual([0xff, []]);
  });
});

describe("an arbiter", () => {
  it("refuses a second selection, and frees the bus of a task that has ended", async () => {
    const { run, troubles } = rig({ wrap: "arbiter" });
    expect(await run("abandon")).toEqual([
      "second selection: Busy",
      "while held: Timeout",
      "afterwards: Ok 77",
    ]);
    expect(troubles()).toEqual([]);
  });

  it("releases a device whose transfer has failed", async () => {
    const { run, bus, pins } = rig({ wrap: "arbiter" });
    const transfer = bus.transfer.bind(bus);
    bus.transfer = (write) =>
      write.length === 1 ? Promise.reject(new Error("noise")) : transfer(write);
    expect(await run("fault")).toEqual(["first: BusFault", "second: Ok 77"]);
    expect(pins.cs.edgeCount).toBe(4);
  });
});

describe("bit-banged SPI", () => {
  it("gives way to a more urgent task in the middle of a transfer", async () => {
    expect(await rig({ bus: "soft" }).run("preempt")).toEqual(["urgent at: 500", "long read: Ok"]);
  });

  it("raises the chip select when a pin fails, and recovers", async () => {
    const { run, clock, pins, wires } = rig({ bus: "soft" });
    const { read } = pins.miso;
    pins.miso.read = () => (clock.nowUs() < 1000 ? Promise.reject(new Error("noise")) : read());
    expect(await run("fault")).toEqual(["first: BusFault", "second: Ok 77"]);
    expect(wires.cs.edgeCount).toBe(4);
  });

  it("reads a device that has no peek()", async () => {
    const { run, troubles } = rig({ bus: "soft", hasPeek: false });
    const expected = CONTRACT.with(5, "exchange: Ok ff 00 00 ff a5");
    expect([await run("contract"), troubles()]).toEqual([expected, []]);
  });

  it.each([
    [0, 1],
    [1, 0],
    [2, 3],
    [3, 2],
  ])("in mode %i is not understood by a chip in mode %i", async (mode, chipMode) => {
    expect(await rig({ bus: "soft", mode, chipMode }).run("contract")).not.toContain(CONTRACT[5]);
  });

  it("is caught with its clock idle at the wrong level", async () => {
    const { run, troubles } = rig({ bus: "soft", mode: 0, chipMode: 3 });
    await run("contract");
    expect(troubles()[0].message).toMatch(/idles at the wrong level/);
  });

  it("carries the BNO08x driver", async () => {
    const clock = new VirtualClock();
    const imu = new SimulatedBno08x({ clock, bus: "spi", motion: stillMotion() });
    const { interrupt, wake, reset } = imu.wiring;
    const wires = makeWires(clock);
    const options = { mode: 3, highestFrequencyHz: 3_000_000 };
    const adapter = new SpiOnWires(
      clock,
      imu.wiring.spi,
      { ...wires, chipSelect: wires.cs },
      options,
    );
    const board = { pins: { ...pinsOf(wires), interrupt, wake, reset } };
    const lines = await printed(wasm, clock, board, { bus: "soft", case: "imu" });
    expect(lines).toEqual(Array(20).fill("w: 100"));
    expect([imu.violations, adapter.violations, imu.samplesDropped()]).toEqual([[], [], 0]);
  });
});
