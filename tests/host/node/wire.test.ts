import { describe, expect, it, vi } from "vitest";
import * as portable from "../../../host/index.js";
import * as node from "../../../host/node/index.js";
import { expectRefusal } from "./support.js";

const { Bno08x, openBno08x, RealClock, Status, VirtualClock, wireBno08x } = node;

it("exports all of tickwork, and the openers of real devices", () => {
  expect(node).toMatchObject({ ...portable });
  expect(
    Object.keys(node)
      .filter((name) => !(name in portable))
      .sort(),
  ).toEqual([
    "feedSystemWatchdog",
    "flightRecorder",
    "openAdc",
    "openBno08x",
    "openBoard",
    "openCan",
    "openDac",
    "openEncoder",
    "openFolder",
    "openGpio",
    "openGpioPin",
    "openI2c",
    "openPwm",
    "openSensors",
    "openSerial",
    "openSpi",
    "wireBno08x",
    "wireSensors",
  ]);
});

describe("wireBno08x", () => {
  it.each([
    [{ bus: "sim:i2c" }, "gyroscope"],
    [{ bus: "sim:i2c", address: 0x4b }, "gyroscope"],
    [{ bus: "sim:spi" }, "gyroscope"],
    [{ bus: "sim:uart" }, "gyroscope"],
    [{ bus: "sim:uart", rvc: true }, "rvc"],
  ])("wires %j to a simulated device", async (options, sensor) => {
    const clock = new VirtualClock();
    const { wiring, simulated, close } = await wireBno08x({ ...options, clock });
    const imu = await Bno08x.open(wiring, { clock, onClose: close });
    await imu.enable(sensor);
    expect((await imu.samples().next()).value.sensor).toBe(sensor);
    await imu.close();
    expect(simulated.violations).toEqual([]);
  });

  it.each([
    [{ bus: "" }, /needs a bus/],
    [{ bus: "sim:can" }, /no bus sim:can.*sim:i2c/],
    [{ bus: "sim:i2c", clock: undefined }, /needs the driver's clock/],
    [{ bus: "/dev/i2c-999", clock: new VirtualClock() }, /virtual time.*sim:i2c/],
    [{ bus: "sim:i2c", address: 0x94 }, /0 to 127/],
    [{ bus: "sim:spi", address: 0x4a }, /address is for I2C/],
    [{ bus: "sim:i2c", rvc: true }, /needs a UART/],
    [{ bus: "sim:i2c", interrupt: 17 }, /has its own lines/],
    [{ bus: "/dev/i2c-999", wake: 22 }, /wake line is for SPI/],
    [{ bus: "/dev/ttyUSB999", chipSelect: 25 }, /chip-select line is for SPI/],
    [{ bus: "/dev/ttyUSB999", rvc: true, interrupt: 17 }, /no use for an interrupt/],
    [{ bus: "/dev/spidev999.0", interrupt: 17 }, /interrupt and wake lines/],
  ])("refuses wrong options (%#)", async (options, message) => {
    const wiring = wireBno08x({ clock: new RealClock(), ...options });
    await expectRefusal(wiring, Status.InvalidArgument, message);
  });
});

describe("openBno08x", () => {
  it("closes on its signal, and says so once", async () => {
    const controller = new AbortController();
    const onClose = vi.fn();
    const clock = new VirtualClock();
    const imu = await openBno08x({ bus: "sim:spi", clock, signal: controller.signal, onClose });
    controller.abort();
    await imu.closed;
    expect([imu.clock === clock, onClose.mock.calls.length]).toEqual([true, 1]);
  });

  it.each([
    [{ bus: "sim:i2c", address: 0x28 }, /nothing answers/],
    [{ bus: "sim:can" }, /no bus/],
    [{ bus: "sim:i2c", signal: AbortSignal.abort(new Error("unwanted")) }, /unwanted/],
  ])("calls onClose when it fails to open (%#)", async (options, message) => {
    const onClose = vi.fn();
    const opening = openBno08x({ ...options, clock: new VirtualClock(), onClose });
    await expect(opening).rejects.toThrow(message);
    expect(onClose).toHaveBeenCalledOnce();
  });
});
