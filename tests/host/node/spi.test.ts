import { expect, it } from "vitest";
import { Status } from "../../../host/index.js";
import { describeWithSystem } from "../../support/system.js";
import { gpioDriver, SPI_NO_CS, spiDriver } from "./fake/drivers.js";
import { machineNeeds, useMachine } from "./fake/machine.js";
import { bytes, expectRefusal } from "./support.js";

const PATH = "/dev/spidev0.1";
const SETTINGS = { mode: 3, frequencyHz: 3_000_000 };
const inverter = { transfer: (write) => write.map((byte) => ~byte) };

describeWithSystem("openSpi", machineNeeds("koffi"), () => {
  const { kernel, open } = useMachine();

  async function openDevice({ chipSelect, canPark } = {}) {
    const chip = kernel.plug("/dev/gpiochip0", gpioDriver(kernel, "pinctrl-bcm2711"));
    const pin = chipSelect && chip.pin(chipSelect);
    const driver = kernel.plug(PATH, spiDriver(inverter, { chipSelect: pin, canPark }));
    const spi = await open("openSpi", PATH, { chipSelect });
    await spi.configure(SETTINGS);
    return { spi, driver, pin, opening: kernel.calls.splice(0) };
  }

  const wire = () =>
    kernel
      .callsTo("SPI_IOC_MESSAGE", "GPIO_V2_LINE_SET_VALUES")
      .map(({ write, csChange, level }) =>
        level === undefined ? `[${write}]${csChange ? " hold" : ""}` : `CS ${level}`,
      );

  it("sets the mode, the word and the speed, and is full duplex", async () => {
    const { spi, driver, opening } = await openDevice();
    expect(await spi.transfer(bytes(0x01, 0xf0), false)).toEqual(bytes(0xfe, 0x0f));
    expect(driver.mode).toBe(3);
    expect(opening).toContainEqual({ call: "SPI_IOC_WR_BITS_PER_WORD", bits: 8 });
    expect(kernel.calls).toEqual([
      { call: "SPI_IOC_MESSAGE", write: "01f0", speedHz: 3_000_000, csChange: 0 },
    ]);
  });

  it.each([true, false])("selects by a GPIO line (SPI_NO_CS offered: %s)", async (canPark) => {
    const { spi, driver, pin, opening } = await openDevice({ chipSelect: 25, canPark });
    expect(pin.edgeCount).toBe(0);
    // The clock reaches its idle level while the device is not listening.
    expect(opening.at(-1)).toMatchObject({ call: "SPI_IOC_MESSAGE", write: "00" });
    expect(driver.mode).toBe(canPark ? 3 | SPI_NO_CS : 3);
    expect(await spi.transfer(bytes(1), true)).toEqual(bytes(0xfe));
    await spi.transfer(bytes(2), false);
    await spi.transfer(bytes(3), true);
    await spi.transfer(bytes(), false);
    expect(wire()).toEqual(["CS 0", "[01]", "[02]", "CS 1", "CS 0", "[03]", "CS 1"]);
    await spi.close();
    expect(driver.mode).toBe(3);
  });

  it("releases the line when a transfer fails", async () => {
    const { spi, pin } = await openDevice({ chipSelect: 25 });
    kernel.failNext("SPI_IOC_MESSAGE", "ETIMEDOUT");
    await expectRefusal(spi.transfer(bytes(1), true), Status.BusTimeout, /ETIMEDOUT/);
    expect([pin.edgeCount, pin.read()]).toEqual([2, true]);
  });

  it("refuses settings that are impossible, or that the controller lacks", async () => {
    const { spi } = await openDevice();
    await expectRefusal(spi.configure({ ...SETTINGS, mode: 4 }), Status.InvalidArgument, /0 to 3/);
    kernel.failNext("SPI_IOC_WR_MODE", "EINVAL");
    await expectRefusal(spi.configure({ ...SETTINGS, mode: 1 }), Status.Unsupported, /this mode/);
  });

  it("restores its settings on an adapter that is plugged in again", async () => {
    const { spi } = await openDevice();
    kernel.unplug(PATH, "ESHUTDOWN");
    await expectRefusal(spi.transfer(bytes(1), false), Status.Disconnected, /plug it in/);
    await expectRefusal(spi.configure(SETTINGS), Status.Disconnected, /no such device/);
    const driver = kernel.plug(PATH, spiDriver(inverter));
    expect(await spi.transfer(bytes(1), false)).toEqual(bytes(0xfe));
    expect([driver.mode, kernel.calls.at(-1).speedHz]).toEqual([3, 3_000_000]);
  });

  it("explains a missing device before it touches a line", async () => {
    kernel.plug("/dev/gpiochip0", gpioDriver(kernel, "pinctrl-bcm2711"));
    const opening = open("openSpi", PATH, { chipSelect: 25 });
    await expectRefusal(opening, Status.NotFound, /do_spi 0/);
    expect(kernel.calls).toEqual([]);
  });

  it("refuses a file of another kind", async () => {
    kernel.plug("/dev/i2c-1", {});
    await expectRefusal(open("openSpi", "/dev/i2c-1"), Status.InvalidArgument, /not an SPI device/);
  });
});
