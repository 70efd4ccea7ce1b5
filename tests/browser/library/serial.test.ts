// Each function given to `inPage` runs in Chromium, with the helpers that `prepare` defines.

import { afterAll, afterEach, beforeAll, describe, expect, it } from "vitest";
import { CHROMIUM, launch, openPage } from "../../support/browser.js";
import { scratchFolder } from "../../support/command.js";
import { describeWithSystem } from "../../support/system.js";
import { plainSite, serve } from "./project.js";

function prepare() {
  const { tickwork, fakeSerial } = globalThis;
  const until = async (isDone) => {
    while (!isDone()) await new Promise((resolve) => setTimeout(resolve, 2));
  };
  const failure = (promise) =>
    promise.then(
      () => "no failure",
      (error) => `${tickwork.Status[error.status]}: ${error.message}`,
    );
  /** An adapter with nothing on its line. `heard` has the bytes and errors that it passes on. */
  const open = async (settings) => {
    const serial = fakeSerial.installFakeSerial({ bus: null });
    const uart = await tickwork.openWebSerial(serial.port, settings);
    const heard = [];
    uart.listen(
      (bytes) => heard.push(...bytes),
      (error) => heard.push(error),
    );
    return { serial, port: serial.port, uart, heard };
  };
  return { ...tickwork, ...fakeSerial, until, failure, open };
}

describeWithSystem("Web Serial", [CHROMIUM], () => {
  const folder = scratchFolder();
  let browser, server, page, errors, helpers;
  const inPage = (body, value) =>
    helpers.evaluate(new Function("helpers", "value", `return (${body})(helpers, value)`), value);
  beforeAll(async () => {
    [browser, server] = await Promise.all([launch(), plainSite(folder.path).then(serve)]);
    ({ page, errors } = await openPage(browser, server.url));
    helpers = await page.evaluateHandle(prepare);
  });
  afterEach(() => expect(errors.splice(0)).toEqual([]));
  afterAll(async () => {
    await browser?.close();
    server?.close();
  });

  it("sends all that was written before it closes, and can be opened again", async () => {
    const result = await inPage(async ({ open, openWebSerial, failure }) => {
      const { port, uart } = await open();
      const twice = await failure(openWebSerial(port));
      await Promise.all([uart.write(Uint8Array.of(1, 2)), uart.write(Uint8Array.of(3))]);
      await Promise.all([uart.close(), uart.close()]);
      const late = await failure(uart.write(Uint8Array.of(4)));
      await (await openWebSerial(port)).close();
      return { twice, late, sent: port.sent, isOpen: port.isOpen };
    });
    expect(result).toEqual({
      twice: expect.stringMatching(/^Busy: .*has it open already/),
      late: "Closed: cannot write to the serial port: it has been closed",
      sent: [1, 2, 3],
      isOpen: false,
    });
  });

  it("reports each line error in its place, and reads on", async () => {
    const heard = await inPage(async ({ open, until }) => {
      const { port, heard } = await open();
      const names = ["Framing", "Parity", "Break", "BufferOverrun", "Unknown"];
      names.forEach((name, index) => (port.damage(`${name}Error`), port.receive([index])));
      await until(() => heard.includes(4));
      return heard;
    });
    expect(heard).toEqual(["framing", 0, "parity", 1, "break", 2, "overrun", 3, 4]);
  });

  it("reopens only for new settings, and keeps the old if it cannot have them", async () => {
    const { openings, failures, heard } = await inPage(async ({ open, until, failure }) => {
      const { port, uart, heard } = await open({ baudRate: 9600 });
      await uart.configure({ baudRate: 9600 });
      await uart.configure({ baudRate: 300, dataBits: 7, parity: "even", flowControl: "rtsCts" });
      const failures = [];
      for (const bad of [{ dataBits: 5 }, { flowControl: "xonXoff" }, { baudRate: 0 }])
        failures.push(await failure(uart.configure({ baudRate: 9600, ...bad })));
      failures.push(await failure(uart.configure({ baudRate: 4_000_000 })));
      port.receive([7]);
      await until(() => heard.length > 0);
      return { openings: port.openings, failures, heard };
    });
    const slow = { baudRate: 300, dataBits: 7, parity: "even", flowControl: "hardware" };
    expect(openings).toMatchObject([{ baudRate: 9600, flowControl: "none" }, slow, slow]);
    expect(failures).toEqual([
      expect.stringMatching(/^Unsupported: .*only 7 or 8 data bits/),
      expect.stringMatching(/^Unsupported: .*no XON\/XOFF/),
      expect.stringMatching(/^InvalidArgument: a baud rate must be/),
      expect.stringMatching(/^Unsupported: cannot set the serial port to 4000000 baud/),
    ]);
    expect(heard).toEqual([7]);
  });

  it("sends a break between two writes", async () => {
    const result = await inPage(async ({ open }) => {
      const { port, uart } = await open();
      await uart.write(Uint8Array.of(1));
      await uart.sendBreak(500);
      await uart.write(Uint8Array.of(2));
      return [port.signals, port.sent];
    });
    expect(result).toEqual([
      [{ break: true }, { break: false }],
      [1, 2],
    ]);
  });

  it("holds input under flow control, and loses none", async () => {
    const result = await inPage(async ({ open, until }) => {
      const { port, uart, heard } = await open({ flowControl: "rtsCts" });
      uart.holdInput(true);
      for (const byte of [1, 2, 3]) port.receive([byte]);
      for (let turn = 0; turn < 20; turn++) await uart.write(Uint8Array.of(0));
      const whileHeld = [...heard];
      uart.holdInput(false);
      await until(() => heard.includes(3));
      uart.holdInput(true);
      port.receive([4]);
      await until(() => heard.includes(4));
      await uart.close();
      return { whileHeld, heard, isOpen: port.isOpen };
    });
    expect(result).toEqual({ whileHeld: [1], heard: [1, 2, 3, 4], isOpen: false });
  });

  it("gives up a write, or a closing, that the other end holds up", async () => {
    const result = await inPage(async ({ open, failure }) => {
      const settings = { baudRate: 3_000_000, flowControl: "rtsCts" };
      const [writing, closing] = [await open(settings), await open(settings)];
      for (const { port } of [writing, closing]) port.setClearToSend(false);
      await closing.uart.write(Uint8Array.of(1));
      const closed = closing.uart.close();
      const held = await failure(writing.uart.write(new Uint8Array(270_000)));
      writing.port.setClearToSend(true);
      await writing.uart.write(Uint8Array.of(2));
      await closed;
      return { held, sent: writing.port.sent, isOpen: closing.port.isOpen };
    });
    expect(result).toEqual({
      held: expect.stringMatching(/^BusTimeout: .*flow control/),
      sent: [2],
      isOpen: false,
    });
  });

  it("goes on after the system fails a write, and after a listener throws", async () => {
    const result = await inPage(async ({ open, failure, until }) => {
      const { port, uart, heard } = await open();
      port.failingWrites = 1;
      const failed = await failure(uart.write(Uint8Array.of(1)));
      await uart.write(Uint8Array.of(2));
      const stop = uart.listen(() => (stop(), JSON.parse("{")));
      for (const byte of [3, 4]) port.receive([byte]);
      await until(() => heard.includes(4));
      return { failed, sent: port.sent };
    });
    expect(result).toEqual({ failed: expect.stringMatching(/^BusFault: /), sent: [2] });
    expect(errors.splice(0)).toEqual([expect.stringContaining("SyntaxError")]);
  });

  it("is Disconnected when unplugged, and takes back its own model of adapter alone", async () => {
    const result = await inPage(async ({ open, failure, until, openWebSerial }) => {
      const { serial, port, uart, heard } = await open({ baudRate: 9600 });
      serial.unplug();
      const failures = [await failure(uart.write(Uint8Array.of(1)))];
      serial.replug({ usbVendorId: 0x1a86, usbProductId: 0x7523 });
      const other = serial.port;
      failures.push(await failure(uart.configure({ baudRate: 9600 })));
      failures.push(await failure(openWebSerial(port)));
      serial.replug();
      await until(() => serial.port.openings.length > 0);
      serial.port.receive([5]);
      await until(() => heard.length > 0);
      return { failures, heard, openings: serial.port.openings, others: other.openings };
    });
    expect(result).toMatchObject({ heard: [5], openings: [{ baudRate: 9600 }], others: [] });
    expect(result.failures).toEqual(Array(3).fill(expect.stringMatching(/^Disconnected: .*plug/)));
  });

  it("tries again, for a program that only listens, a port that is busy as it comes back", async () => {
    const heard = await inPage(async ({ open, until }) => {
      const { serial, uart, heard } = await open();
      serial.unplug();
      await until(() => !serial.port.isOpen);
      serial.replug();
      const { port } = serial;
      port.fastestBaudRate = 0;
      await new Promise((resolve) => setTimeout(resolve, 100));
      const wasOpen = port.isOpen;
      port.fastestBaudRate = Infinity;
      await until(() => port.openings.length > 0);
      port.receive([5]);
      await until(() => heard.length > 0);
      await uart.close();
      return [wasOpen, ...heard];
    });
    expect(heard).toEqual([false, 5]);
  });

  describe("with a BNO08x", () => {
    it.each([
      ["uart", "accelerometer"],
      ["rvc", "rvc"],
    ])("on %s, reads true values through damage and an unplugging", async (bus, sensor) => {
      const result = await inPage(
        async ({ installFakeSerial, openBno08x, until }, { bus, sensor }) => {
          const serial = installFakeSerial({ bus, motion: globalThis.sim.stillMotion() });
          const imu = await openBno08x({ port: serial.port, rvc: bus === "rvc" });
          await imu.enable(sensor, { rateHz: 100 });
          const [events, upward] = [[], []];
          imu.onEvent(({ kind }) => events.push(kind));
          imu.onSample(({ values }) => upward.push(values.z));
          const more = (count = upward.length + 5) => until(() => upward.length >= count);
          await more();
          serial.port.damage("FramingError");
          await more();
          serial.unplug();
          await until(() => events.includes(bus === "rvc" ? "stalled" : "disconnected"));
          serial.replug();
          await until(() => events.includes("recovered"));
          await more();
          await imu.close();
          serial.stop();
          const violations = serial.device.violations.map(({ kind }) => kind);
          return { upward, violations, isOpen: serial.port.isOpen };
        },
        { bus, sensor },
      );
      for (const z of result.upward) expect(z).toBeCloseTo(9.8, 0);
      // The port opens at its default rate, before the driver has set its own.
      expect(result.violations).toEqual(bus === "rvc" ? [] : ["baudRate"]);
      expect(result.isOpen).toBe(false);
    });

    it("says why it cannot start, and leaves the port closed", async () => {
      const results = await inPage(({ FakeSerial, openBno08x, failure, VirtualClock }) => {
        const attempt = async (options, { bus = null, ...adapter } = {}) => {
          const serial = new FakeSerial({ bus });
          const port = Object.assign(serial.port, adapter);
          const text = await failure(openBno08x({ port, ...options }));
          serial.stop?.();
          return port.isOpen ? "left open" : text;
        };
        return Promise.all([
          attempt({ port: undefined }),
          attempt({ clock: new VirtualClock() }),
          attempt({}, { fastestBaudRate: 921_600 }),
          attempt({}, { bus: "rvc" }),
          attempt({ rvc: true }),
        ]);
      });
      expect(results).toEqual([
        expect.stringMatching(/^InvalidArgument: .*requestPort/),
        expect.stringMatching(/^InvalidArgument: .*virtual time/),
        expect.stringMatching(/^Unsupported: .*3000000 baud/),
        expect.stringMatching(/^DeviceSilent: .*PS0 is low and PS1 high/),
        expect.stringMatching(/^DeviceSilent: .*PS0 is high and PS1 low/),
      ]);
    });
  });
});
