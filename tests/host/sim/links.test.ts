import { Euler, Quaternion } from "three";
import { describe, expect, it } from "vitest";
import { Status } from "../../../host/generated/base.js";
import { stillMotion } from "../../../host/sim/index.js";
import { RealClock } from "../../../host/time/real-clock.js";
import { booted, bytesOf, hexOf, Host, NOTHING, powered, SHTP_BUSES } from "./host.js";

const kinds = (imu) => imu.violations.map(({ kind }) => kind);
const withStatus = (status) => expect.objectContaining({ status });
const PRODUCT_ID_REQUEST = bytesOf("06 00 02 00 f9 00");

describe("I2C", () => {
  it("does not answer while it boots, or at another address", async () => {
    const { clock, wiring } = powered({ address: 0x4b });
    expect(() => wiring.i2c.transfer(0x4b, NOTHING, 0)).toThrow(withStatus(Status.AddressNak));
    await clock.sleep(100_000);
    expect(wiring.i2c.transfer(0x4b, NOTHING, 0)).toHaveLength(0);
    expect(() => wiring.i2c.transfer(0x4a, NOTHING, 0)).toThrow(withStatus(Status.AddressNak));
  });

  it("gives a polling host a fresh header for each read, and zeros past the end", async () => {
    const { clock, wiring, imu } = powered();
    const read = (length) => hexOf(wiring.i2c.transfer(0x4a, NOTHING, length));
    await clock.sleep(10e6);
    expect(read(4)).toBe("14 01 00 00");
    expect(read(256)).toMatch(/^14 81 00 01 00 01 04/);
    expect(read(24)).toMatch(/^18 80 00 02 21 00 .* 2a 0e$/);
    expect(read(7)).toBe("14 00 02 00 f1 00 84");
    expect(read(17)).toMatch(/^11 80 02 01 00 00 00 01/);
    expect(read(7)).toBe("05 00 01 00 01 00 00");
    expect(read(4)).toBe("00 00 00 00");
    expect([imu.bootCount, imu.violations]).toEqual([1, []]);
  });

  it("refuses a repeated START", async () => {
    const { wiring, imu } = await booted();
    expect(() => wiring.i2c.transfer(0x4a, Uint8Array.of(0), 4)).toThrow(
      withStatus(Status.BusFault),
    );
    expect(kinds(imu)).toEqual(["repeatedStart"]);
  });
});

describe("SPI", () => {
  it("answers WAKE after 150 µs, and sends an empty header during the write", async () => {
    const { host, clock, wiring } = await booted({ bus: "spi" });
    const wakeUs = clock.nowUs();
    host.transfers = [];
    await host.writeTransfer(PRODUCT_ID_REQUEST);
    expect(wiring.interrupt.edges.at(-2)).toEqual({ high: false, timeUs: wakeUs + 150 });
    expect(hexOf(host.transfers[0])).toBe("00 00 00 00 00 00");
  });

  it("sends the start of a cargo during a write, and the rest as a continuation", async () => {
    const { host, clock, wiring, imu } = await booted({ bus: "spi" });
    await host.write(2, "fe 01");
    host.paused = true;
    await clock.sleep(1000);
    expect(hexOf(wiring.spi.transfer(PRODUCT_ID_REQUEST, false))).toBe("15 00 02 01 fc 01");
    await clock.sleep(1000);
    expect(hexOf(wiring.spi.transfer(new Uint8Array(4), true))).toBe("13 80 02 02");
    expect(imu.hostCargos.map(({ bytes }) => hexOf(bytes))).toEqual(["fe 01", "f9 00"]);
  });

  it("takes a write made in pieces when it is released", async () => {
    const { host, clock, wiring, imu } = await booted({ bus: "spi" });
    host.paused = true;
    wiring.wake.write(false);
    await clock.sleep(200);
    wiring.spi.transfer(PRODUCT_ID_REQUEST.subarray(0, 4), true);
    wiring.spi.transfer(PRODUCT_ID_REQUEST.subarray(4), true);
    expect(imu.hostCargos).toHaveLength(0);
    wiring.spi.transfer(NOTHING, false);
    expect(imu.hostCargos).toHaveLength(1);
  });

  it("ignores a write that did not wait for INT", async () => {
    const { host, wiring, imu } = await booted({ bus: "spi" });
    wiring.spi.transfer(PRODUCT_ID_REQUEST, false);
    wiring.wake.write(false);
    wiring.spi.transfer(PRODUCT_ID_REQUEST, false);
    wiring.wake.write(true);
    expect(await host.listen(10_000)).toEqual([]);
    expect(kinds(imu)).toEqual(["spiNotAwake", "spiNotAwake"]);
  });

  it.each([
    [0, 1e6, "ff ff", ["spiSettings"]],
    [3, 4e6, "ff ff", ["spiSettings"]],
    [3, 3e6, "14 01", []],
  ])("in mode %i at %i Hz reads %s", async (mode, frequencyHz, read, refused) => {
    const { clock, wiring, imu } = powered({ bus: "spi" });
    wiring.spi.configure({ mode, frequencyHz });
    await clock.sleep(110_000);
    expect(hexOf(wiring.spi.transfer(new Uint8Array(2), false))).toBe(read);
    expect(kinds(imu)).toEqual(refused);
  });

  it("does not come up if WAKE is low at the end of a reset", async () => {
    const { host, wiring, imu } = await booted({ bus: "spi" });
    wiring.reset.write(false);
    wiring.wake.write(false);
    wiring.reset.write(true);
    expect(await host.listen(500_000)).toEqual([]);
    expect(kinds(imu)).toEqual(["modePins"]);
  });
});

describe("UART", () => {
  const REQUEST = bytesOf("7e 01 06 00 02 7d 5e f9 00 7e");
  const QUERY = bytesOf("7e 00 7e");

  it("grants room, and escapes in both directions", async () => {
    const { host, wiring } = await booted({ bus: "uart" });
    const frames = [];
    wiring.uart.listen((bytes) => frames.push(hexOf(bytes)));
    await host.ask("fd 01 00 7e 7d 00 00 00 00 00 00 00 00 00 00 00 00");
    expect(frames).toEqual([
      "7e 00 00 01 7e",
      "7e 01 15 00 02 01 fc 01 00 7d 5e 7d 5d 00 00 00 00 00 00 00 00 00 00 00 00 7e",
    ]);
  });

  it("takes one write for each grant", async () => {
    const { host, imu } = await booted({ bus: "uart" });
    await host.writePaced([...REQUEST, ...QUERY, ...REQUEST, ...REQUEST]);
    expect(kinds(imu)).toEqual(["uartGrant", "uartGrant"]);
    expect(imu.hostCargos).toHaveLength(1);
  });

  it.each([
    [undefined, 0, ["uartPacing"]],
    [0, 1, []],
  ])("with a gap of %s takes %i unpaced writes", async (uartByteGapUs, taken, refused) => {
    const { host, clock, wiring, imu } = await booted({ bus: "uart", uartByteGapUs });
    await host.writePaced(QUERY);
    await clock.sleep(1000);
    wiring.uart.write(REQUEST);
    expect([imu.hostCargos.length, kinds(imu)]).toEqual([taken, refused]);
  });

  it.each([
    ["uart", 115_200],
    ["rvc", 3_000_000],
  ])("as %s is not understood at %i baud", async (bus, baudRate) => {
    const { clock, wiring, imu } = powered({ bus });
    const heard = [];
    wiring.uart.configure({ baudRate });
    wiring.uart.listen((bytes) => heard.push(bytes));
    await clock.sleep(500_000);
    expect([heard, kinds(imu)]).toEqual([[], ["baudRate"]]);
  });
});

describe("RVC", () => {
  it("sends a banner and then frames at 100 Hz, with yaw counted from the reset", async () => {
    const attitude = new Euler((-10 * Math.PI) / 180, (20 * Math.PI) / 180, 1, "ZXY");
    const motion = stillMotion(new Quaternion().setFromEuler(attitude));
    const { clock, wiring, imu } = powered({ bus: "rvc", motion });
    const heard = [];
    wiring.uart.listen((bytes, timeUs) => heard.push({ bytes, timeUs }));
    await clock.sleep(3_105_000);
    const [banner, ...frames] = heard;
    expect(String.fromCharCode(...banner.bytes)).toMatch(/^(%.*\r\n)+$/);
    // Pitch −1000, roll 2000, and −337, −174 and 925 milli-g.
    expect(hexOf(frames[1].bytes)).toBe("aa aa 01 00 00 18 fc d0 07 af fe 52 ff 9d 03 00 00 00 8a");
    expect(frames[257].bytes).toEqual(frames[1].bytes);
    expect(frames[1].timeUs - frames[0].timeUs).toBe(10_000);
    expect([wiring.rvc, frames.length, imu.samplesSent()]).toEqual([true, 300, 300]);
  });
});

describe("the transport", () => {
  it.each(["i2c", "spi"])("on %s refuses a write before the advertisement is read", async (bus) => {
    const { clock, wiring, imu } = powered({ bus });
    const host = new Host(clock, wiring);
    host.paused = true;
    await clock.sleep(110_000);
    if (bus === "i2c") wiring.i2c.transfer(0x4a, bytesOf("05 00 01 00 01"), 0);
    else host.take(wiring.spi.transfer(bytesOf("05 00 01 00 01"), false), 0);
    host.resume();
    expect(hexOf((await host.listen(100_000)).at(-1).bytes)).toBe("01 0b");
    expect([kinds(imu), imu.bootCount]).toEqual([["transport"], 1]);
  });

  it("lists every bad write until it is reset", async () => {
    const { host, imu } = await booted();
    const writes = [
      "06 00",
      "01 01 02 00 f9",
      "04 00 02 00",
      "09 00 02 00 f9 00",
      "06 80 02 00 f9 00",
      "05 00 00 00 09",
      "06 00 00 00 00 05",
      "05 00 09 00 00",
      "06 00 00 00 00 00",
      "06 00 00 00 00 00",
    ];
    for (const write of writes) host.writeTransfer(bytesOf(write));
    await host.listen(10_000);
    expect(await host.ask("01", 0)).toEqual(["01 02 03 04 05 06 07 08 09 0a"]);
    expect(imu.violations).toHaveLength(9);
    imu.inject("reset");
    await host.boot();
    expect(await host.ask("01", 0)).toEqual(["01"]);
  });

  it("ignores requests that are unknown or short, and keeps a bounded list", async () => {
    const { host, imu } = await booted();
    expect([await host.ask("77 00"), await host.ask("fd 01"), await host.ask("09", 1)]).toEqual([
      [],
      [],
      [],
    ]);
    expect(kinds(imu)).toEqual(["request", "request", "request"]);
    for (let count = 0; count < 300; count++) host.write(2, "77");
    expect([imu.violations.length, imu.hostCargos.length]).toEqual([256, 256]);
  });
});

describe.each(["i2c", "spi"])("the watchdog on %s", (bus) => {
  it("resets a device whose INT goes unserved", async () => {
    const { host, clock, imu } = await booted({ bus });
    await host.enable(8, 10_000);
    host.paused = true;
    await clock.sleep(990_000);
    expect(imu.bootCount).toBe(1);
    await clock.sleep(30_000);
    expect([imu.bootCount, kinds(imu)]).toEqual([2, ["servedLate"]]);
    host.resume();
    await host.boot();
    expect((await host.ask("f9 00"))[0]).toMatch(/^f8 03/);
    expect((await host.command(0x01, 3)).map((reply) => bytesOf(reply)[7])).toEqual([4, 255]);
  });

  it("counts only the time for which INT has been watched", async () => {
    const { clock, wiring, imu } = powered({ bus, watchdogUs: 50_000 });
    await clock.sleep(1_020_000);
    wiring.interrupt.watch(() => undefined);
    await clock.sleep(49_000);
    expect(imu.bootCount).toBe(1);
    await clock.sleep(2000);
    expect(imu.bootCount).toBe(2);
  });
});

it.each(SHTP_BUSES)("on the real clock, %s catches up and keeps true times", async (bus) => {
  const { host, clock, imu } = await booted({ bus, clock: new RealClock(), watchdogUs: Infinity });
  await host.enable(8, 2500);
  host.cargos = [];
  const untilUs = clock.nowUs() + 30_000;
  while (clock.nowUs() < untilUs);
  while (host.samplesIn(host.cargos).length < 40) await clock.sleep(10_000);
  const samples = host.samplesIn(host.cargos);
  samples.forEach(({ timeUs }, index) => {
    expect(Math.abs(timeUs - samples[0].timeUs - 2500 * index)).toBeLessThanOrEqual(100);
  });
  expect(imu.violations).toEqual([]);
});
