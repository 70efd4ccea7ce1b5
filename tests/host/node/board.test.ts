import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { openBoard, RealClock, Status, VirtualClock } from "../../../host/node/index.js";
import { ROOT, scratchFolder, tickwork } from "../../support/command.js";

const folder = scratchFolder();
const SIMULATOR = join(ROOT, "examples/boards/simulator.json");
let files = 0;

function open(content, clock = new VirtualClock()) {
  const isRaw = typeof content === "string" || content instanceof Uint8Array;
  const text = isRaw ? content : JSON.stringify({ version: 1, ...content }, null, 2);
  return openBoard(folder.write(`board-${files++}.json`, text), { clock });
}

const namesOf = (board) =>
  Object.entries(board).flatMap(([kind, parts]) =>
    Object.keys(parts).map((name) => `${kind}.${name}`),
  );

describe("a board file", () => {
  it("makes every kind of simulated part, wired as it says", async () => {
    const clock = new VirtualClock();
    const { board } = await open(
      {
        i2c: { bus: { device: "sim", chips: { "0x48": { values: { "0x0f": 106 } } } } },
        spi: { flash: { device: "sim", values: { 1: 7 } } },
        pins: { a: { device: "sim", wire: "w", pull: "up" }, b: { device: "sim", wire: "w" } },
        adc: { adc: { device: "sim", channels: [{ kind: "dac", name: "out" }] } },
        dac: { out: "sim" },
        counters: { ticks: { device: "sim", widthBits: 8 } },
        uart: { adapter: { device: "sim", slcan: "car" } },
        can: { car: { device: "sim", bitRate: 250000 } },
        settings: { name: "Zoë", on: true },
      },
      clock,
    );
    expect([...(await board.i2c.bus.transfer(0x48, Uint8Array.of(0x0f), 1))]).toEqual([106]);
    expect((await board.spi.flash.transfer(Uint8Array.of(0x81, 0), false))[1]).toBe(7);
    expect(board.pins.b.read()).toBe(true);
    board.pins.a.write(false);
    expect(board.pins.b.read()).toBe(false);
    await board.dac.out.write(0, 1000);
    expect(await board.adc.adc.convert(0)).toBe(1000);
    expect(board.counters.ticks.widthBits).toBe(8);
    const heard = [];
    board.uart.adapter.listen((bytes) => heard.push(...bytes));
    void board.uart.adapter.write(new TextEncoder().encode("S5\r"));
    await clock.sleep(10_000);
    expect(heard).toEqual([13]);
    expect(board.settings).toEqual({ name: "Zoë", on: true });
  });

  it("reads the same with a mark, in UTF-16, with other line ends, and with comments", async () => {
    const text = readFileSync(SIMULATOR, "utf8");
    const expected = namesOf((await open(text)).board);
    expect(expected).toContain("pins.imu.interrupt");
    const utf16 = Buffer.from(`\ufeff${text}`, "utf16le");
    const commented = `// mine\n${text.replace(/}\s*$/, ", }")}`;
    for (const form of [
      `\ufeff${text}`,
      utf16,
      Buffer.from(utf16).swap16(),
      commented,
      text.replaceAll("\n", "\r"),
    ])
      expect(namesOf((await open(form)).board)).toEqual(expected);
  });

  it.each(
    [
      ["", "it is empty"],
      ["[]", "it must hold one JSON object"],
      ['{\n"version": 1\n"pins": {}}', "line 3: it is not valid JSON: comma expected"],
      ["[".repeat(1e5), "nested more than 32 deep"],
      [" ".repeat(2e6), "larger than the limit of 1 MiB"],
      ["{}", "version must be the number 1"],
      ['{"version": 2}', "line 1: version 2 needs a later Tickwork"],
      ['{"version":1,"pins":{"a":"sim",\n"a":"sim"}}', "line 2: pins.a is given twice"],
      [{ pin: {} }, "line 3: pin is not a key here: use version, i2c"],
      [{ pins: [] }, "pins must be an object, not []"],
      [{ pins: { led: {} } }, "line 4: pins.led.device is missing"],
      [{ pins: { led: null } }, "pins.led must be an object, not null"],
      [{ pins: { led: "sim:lamp" } }, "pins.led.device must be sim, sim:button or a real device"],
      [{ pins: { led: { device: "sim", pul: "up" } } }, "line 6: pins.led.pul is not a key here"],
      [{ pins: { led: { device: "sim", pull: "high" } } }, "line 6: pins.led.pull must be one of"],
      [{ pins: { led: 17 } }, 'pins.led.device is 17, not "sim", so it cannot run in virtual time'],
      [
        { adc: { a: { device: "sim", channels: [{ kind: "lm35" }] } } },
        "adc.a.channels[0].celsius must be",
      ],
      [
        { i2c: { b: { device: "sim", chips: { "0x88": {} } } } },
        "i2c.b.chips.0x88 is no 7-bit address",
      ],
      [
        { can: { c: "can0" } },
        'can.c.device is "can0", not "sim", so it cannot run in virtual time',
      ],
      [{ uart: { u: { device: "sim", slcan: "c" } } }, "uart.u.slcan must name a simulated bus"],
      [
        { imus: { imu: { driver: "bmi160", bus: "sim:i2c" } } },
        'imus.imu.driver: there is no driver "bmi160"',
      ],
      [
        { imus: { imu: { driver: "mock", mock: { gyroscopeNoise: -1 } } } },
        "imus.imu.mock.gyroscopeNoise must be 0 or more",
      ],
      [{ i2c: { imu: "sim" }, imus: { imu: "sim:i2c" } }, "imus.imu clashes with i2c.imu"],
      [{ settings: { a: [1] } }, "settings.a must be a number, a string, true or false"],
    ].map(([content, message]) => ({ content, message })),
  )("names a mistake: $message", async ({ content, message }) => {
    await expect(open(content)).rejects.toThrow(message);
  });

  it("gives a real device's failure with its key and its status", async () => {
    const opening = open({ pwm: { fan: folder.at("pwmchip9") } }, new RealClock());
    await expect(opening).rejects.toThrow(/line 4: pwm\.fan: .*pwmchip9/);
    await expect(opening).rejects.toMatchObject({ status: Status.NotFound });
  });

  it("has the same names for the Raspberry Pi as for the simulator", () => {
    const read = (path) => namesOf(JSON.parse(readFileSync(path, "utf8")));
    expect(read(join(ROOT, "examples/boards/raspberry-pi.json"))).toEqual(read(SIMULATOR));
  });
});

describe("run --board", () => {
  it("runs shipped firmware on it", async () => {
    const thermometer = await tickwork(
      `run thermometer --board ${SIMULATOR} --virtual --for 600ms`,
    );
    expect(thermometer.stdout).toMatch(/^ +0\.000 s +21\.5 °C\n +0\.500 s +21\.5 °C\n$/);
    const hub = await tickwork(`run hub --board ${SIMULATOR} --virtual --for 2s --fault reset@1s`);
    expect(hub).toMatchObject({
      status: 0,
      stdout: expect.stringMatching(/heading[^]*reset[^]*heading/),
    });
  });

  it("moves the same firmware to the files of a Linux converter", async () => {
    folder.write("in_voltage0_raw", "250\n");
    folder.write("in_voltage_scale", "1\n");
    const adc = { adc: { device: folder.path, resolutionBits: 12 } };
    const path = folder.write(
      "linux.json",
      JSON.stringify({ version: 1, adc, pins: { led: "sim" } }),
    );
    const { stdout } = await tickwork(`run thermometer --board ${path} --for 500ms`);
    expect(stdout).toMatch(/25\.0 °C/);
  });

  it("refuses options that name another device", async () => {
    expect(await tickwork(`run hub --board ${SIMULATOR} --bus sim:spi`)).toMatchObject({
      status: 2,
    });
  });
});
