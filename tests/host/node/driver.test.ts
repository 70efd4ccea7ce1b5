// The whole driver, through the real adapters, against a simulated BNO08x behind the fake kernel.

import { symlinkSync } from "node:fs";
import { join } from "node:path";
import { afterEach, expect, it } from "vitest";
import { Status } from "../../../host/index.js";
import { SimulatedBno08x, SimulatedI2cBus, SimulatedPin } from "../../../host/sim/index.js";
import { describeWithSystem } from "../../support/system.js";
import { gpioDriver, i2cDriver, spiDriver } from "./fake/drivers.js";
import { machineNeeds, useMachine } from "./fake/machine.js";
import { eventually, expectRefusal } from "./support.js";

const I2C = { bus: "/dev/i2c-1", interrupt: 17 };
const SPI = { bus: "/dev/spidev0.0", interrupt: 17, reset: 27, wake: 22 };
/** How long after a sample the simulated device lowers INT. */
const REPORT_DELAY_US = 2100;

async function start({ openBno08x, clock, held }, options) {
  const imu = (held.imu = await openBno08x({ ...options, clock }));
  await imu.enable("rotationVector", { rateHz: 50 });
  return imu.timing;
}

/** The next samples, with their times in CLOCK_MONOTONIC. */
async function take({ clock, held }, count) {
  let offsetUs = Infinity;
  for (let attempt = 0; attempt < 100; attempt++)
    offsetUs = Math.min(offsetUs, -clock.nowUs() + Number(process.hrtime.bigint() / 1000n));
  const samples = [];
  for await (const sample of held.imu)
    if (samples.push({ ...sample, timeUs: sample.timeUs + offsetUs }) === count) return samples;
}

function expectRotations(samples) {
  for (const { values } of samples)
    expect(Math.hypot(values.w, values.x, values.y, values.z)).toBeCloseTo(1, 2);
}

describeWithSystem("openBno08x on Linux", machineNeeds("koffi"), () => {
  const { kernel, folder, run } = useMachine();
  const devices = [];
  afterEach(() => devices.splice(0).forEach((device) => device.inject("unplug")));

  function simulate(options) {
    // A loaded machine may be late to serve INT through no fault of the adapters.
    devices.push(new SimulatedBno08x({ clock: kernel.clock, watchdogUs: Infinity, ...options }));
    return devices.at(-1);
  }

  function plug(bus, { hasChipSelectLine } = {}) {
    const device = simulate({ bus });
    const { i2c, spi, interrupt, reset, wake } = device.wiring;
    const chipSelect = hasChipSelectLine ? new SimulatedPin(kernel.clock, true) : undefined;
    const pins = { 17: interrupt, 27: reset, 22: wake, 25: chipSelect };
    const chip = kernel.plug("/dev/gpiochip0", gpioDriver(kernel, "pinctrl-rp1", { pins }));
    if (i2c) kernel.plug(I2C.bus, i2cDriver(i2c));
    if (spi) kernel.plug(SPI.bus, spiDriver(spi, { chipSelect }));
    return { device, chip };
  }

  it.each([
    ["I2C", "i2c", I2C],
    ["I2C with a reset line", "i2c", { ...I2C, reset: "gpiochip0:27" }],
    ["SPI", "spi", SPI],
    ["SPI with a chip-select line", "spi", { ...SPI, chipSelect: 25 }],
  ])("streams over %s, stamped by the kernel's edges", async (_, bus, options) => {
    const { device, chip } = plug(bus, { hasChipSelectLine: "chipSelect" in options });
    expect(await run(start, options)).toBe("edge");
    const samples = await run(take, 10);
    expectRotations(samples);
    // Samples that waited share one edge, and the device gives their ages in steps of 100 µs.
    const offsetsUs = samples.map(({ timeUs }) =>
      Math.min(...chip.fallsUs.map((fallUs) => Math.abs(fallUs - REPORT_DELAY_US - timeUs))),
    );
    expect(Math.min(...offsetsUs)).toBeLessThan(10);
    for (const { timeUs } of samples) {
      const periods = (timeUs - samples[0].timeUs) / 20_000;
      expect(Math.abs(periods - Math.round(periods)) * 20_000).toBeLessThanOrEqual(100);
    }
    // The command that resets the device may meet it just as it finishes powering on.
    expect(device.violations.filter(({ kind }) => kind !== "transport")).toEqual([]);
  });

  it("polls over I2C without an interrupt line, and touches no GPIO", async () => {
    plug("i2c");
    expect(await run(start, { bus: I2C.bus })).toBe("read");
    expectRotations(await run(take, 5));
    expect(kernel.callsTo("GPIO_GET_CHIPINFO")).toEqual([]);
  });

  it("streams again after the I2C adapter is unplugged and plugged in", async () => {
    const { device } = plug("i2c");
    await run(start, I2C);
    await run(({ held }) => {
      held.events = [];
      held.imu.onEvent((event) => held.events.push(event.kind));
    });
    const events = () => run(({ held }) => held.events);
    kernel.unplug(I2C.bus);
    await eventually(async () => expect(await events()).toContain("disconnected"));
    device.inject("replug");
    kernel.plug(I2C.bus, i2cDriver(device.wiring.i2c));
    await eventually(async () => expect(await events()).toContain("recovered"));
    const sentBefore = device.samplesSent();
    await eventually(() => expect(device.samplesSent()).toBeGreaterThan(sentBefore + 3));
  });

  it("gives two devices on one bus one adapter, which the last to close frees", async () => {
    const sharedBus = new SimulatedI2cBus();
    for (const address of [0x4a, 0x4b]) simulate({ address, sharedBus });
    kernel.plug(I2C.bus, i2cDriver(sharedBus));
    const link = join(folder, "second");
    symlinkSync(I2C.bus, link);
    const share = async ({ Bno08x, wireBno08x, clock, held }, bus, link) => {
      [held.first, held.second] = await Promise.all([
        wireBno08x({ bus, clock }),
        wireBno08x({ bus: link, address: 0x4b, clock }),
      ]);
      await held.first.close();
      await held.first.close();
      const imu = await Bno08x.open(held.second.wiring, { clock });
      await imu.close();
      return held.first.wiring.i2c === held.second.wiring.i2c;
    };
    expect(await run(share, I2C.bus, link)).toBe(true);
    expect(devices.map(({ hostCargos }) => hostCargos.length > 0)).toEqual([false, true]);
  });

  it("frees the bus and the lines when a later line is busy", async () => {
    plug("spi");
    await expectRefusal(run(start, { ...SPI, reset: 17 }), Status.Busy, /"tickwork" is using it/);
    await eventually(() => expect(kernel.openFiles.size).toBe(0));
  });

  it("frees the bus when nothing answers at the address", async () => {
    plug("i2c");
    await expectRefusal(run(start, { ...I2C, address: 0x4b }), Status.AddressNak, /try 0x4a/);
    await eventually(() => expect(kernel.openFiles.size).toBe(0));
  });
});
