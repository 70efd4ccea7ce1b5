import { readFileSync, rmSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { Status } from "../../../host/index.js";
import { SimulatedI2cBus } from "../../../host/sim/index.js";
import { describeWithSystem } from "../../support/system.js";
import { i2cDriver } from "./fake/drivers.js";
import { machineNeeds, useMachine } from "./fake/machine.js";
import { bytes, eventually, expectRefusal } from "./support.js";

const NONE = bytes();
const counting = (length) => Uint8Array.from({ length }, (_, index) => index + 1);

describeWithSystem("openI2c", machineNeeds("koffi"), () => {
  const { kernel, folder, open, run } = useMachine();

  function plug(path = "/dev/i2c-1", options = {}) {
    const bus = new SimulatedI2cBus();
    for (const address of [0x4a, 0x50])
      bus.attach(address, { transfer: (_address, _write, length) => counting(length) });
    kernel.plug(path, i2cDriver(bus), options);
  }

  async function openBus() {
    plug("/dev/i2c-1");
    const bus = await open("openI2c", "/dev/i2c-1");
    kernel.calls = [];
    return bus;
  }

  it.each([
    ["a probe", NONE, 0],
    ["a read", NONE, 4],
    ["a write", bytes(1), 0],
    ["a register read", bytes(1), 4],
    ["a combined transfer", bytes(1, 2), 4],
  ])("reports an unanswered address in %s", async (_, write, length) => {
    const bus = await openBus();
    const message = /0x4b on \/dev\/i2c-1: nothing answers.*EREMOTEIO/;
    await expectRefusal(bus.transfer(0x4b, write, length), Status.AddressNak, message);
  });

  it.each([
    ["ENXIO", Status.AddressNak, /check the address/],
    ["ETIMEDOUT", Status.BusTimeout, /clock is held low/],
    ["EAGAIN", Status.BusFault, /arbitration/],
    ["EIO", Status.BusFault, /pull-ups/],
    ["EOPNOTSUPP", Status.Unsupported, /SMBus only/],
    ["ESHUTDOWN", Status.Disconnected, /plug it in/],
    ["EPROTO", Status.BusFault, /EPROTO/],
  ])("gives %s its status, and carries on", async (error, status, message) => {
    const bus = await openBus();
    kernel.failNext("I2C_RDWR", error);
    await expectRefusal(bus.transfer(0x4a, NONE, 4), status, message);
    expect(await bus.transfer(0x4a, NONE, 4)).toEqual(counting(4));
  });

  it("refuses what the kernel would mangle, and anything once closed", async () => {
    const bus = await openBus();
    await expectRefusal(bus.transfer(0x94, NONE, 1), Status.InvalidArgument, /0 to 127/);
    await expectRefusal(bus.transfer(0x4a, NONE, 8193), Status.TooLarge, /8192/);
    await bus.close();
    await expectRefusal(bus.transfer(0x4a, NONE, 1), Status.Closed, /closed/);
    expect(kernel.calls).toEqual([]);
  });

  it("lets the transfer in progress finish before it closes", async () => {
    const { key } = await openBus();
    const closeMeanwhile = async ({ held }, key) => {
      const reading = held[key].transfer(0x4a, new Uint8Array(0), 2);
      await null;
      await held[key].close();
      return reading;
    };
    expect(await run(closeMeanwhile, key)).toEqual(counting(2));
  });

  it("lets go of an unplugged adapter, and finds it again under another number", async () => {
    const link = join(folder, "imu");
    plug("/dev/i2c-7");
    symlinkSync("/dev/i2c-7", link);
    const bus = await open("openI2c", link);
    await bus.transfer(0x4a, NONE, 4);
    kernel.unplug("/dev/i2c-7", "EREMOTEIO");
    await expectRefusal(bus.transfer(0x4a, NONE, 4), Status.Disconnected, /plug it in/);
    await eventually(() => expect(kernel.openFiles.size).toBe(0));
    await expectRefusal(bus.transfer(0x4a, NONE, 4), Status.Disconnected, /no such device/);
    plug("/dev/i2c-8");
    rmSync(link);
    symlinkSync("/dev/i2c-8", link);
    expect(await bus.transfer(0x4a, NONE, 4)).toEqual(counting(4));
  });

  it("says how to enable a missing bus, and lists those that exist", async () => {
    await expectRefusal(open("openI2c", "/dev/i2c-1"), Status.NotFound, /None.*do_i2c 0/);
    plug("/dev/i2c-20");
    plug("/dev/i2c-3");
    const message = /Use \/dev\/i2c-3 or \/dev\/i2c-20, or else enable I2C/;
    await expectRefusal(open("openI2c", "/dev/i2c-1"), Status.NotFound, message);
  });

  it("names the group that may use the bus, or the rule that would make one", async () => {
    const [, group, groupId] = /^([\w-]+):[^:]*:([1-9]\d*):/m.exec(readFileSync("/etc/group"));
    plug("/dev/i2c-1", { isAllowed: false, groupId });
    await expectRefusal(
      open("openI2c", "/dev/i2c-1"),
      Status.PermissionDenied,
      `usermod -aG ${group} `,
    );
    plug("/dev/i2c-1", { isAllowed: false, mode: 0o600 });
    await expectRefusal(
      open("openI2c", "/dev/i2c-1"),
      Status.PermissionDenied,
      /udev rule.*"i2c-dev"/,
    );
  });

  it("refuses a file of another kind", async () => {
    kernel.plug("/dev/i2c-9", {});
    for (const path of ["/dev/null", folder, "/dev/i2c-9"])
      await expectRefusal(open("openI2c", path), Status.InvalidArgument, /not an I2C bus/);
  });
});
