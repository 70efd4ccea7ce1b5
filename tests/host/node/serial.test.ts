import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterEach, beforeEach, describe, expect, it, vi } from "vitest";
import { openBno08x, openSerial, RealClock, Status } from "../../../host/node/index.js";
import { unmark } from "../../../host/node/serial/marks.js";
import { SimulatedBno08x } from "../../../host/sim/index.js";
import { PTY_NEEDS, ptyPair } from "../../hal/uart/pty.js";
import { command, describeWithSystem, optionalPackage } from "../../support/system.js";
import { bytes, eventually, expectRefusal } from "./support.js";

const require = createRequire(import.meta.url);

describeWithSystem("openSerial", [command("socat"), optionalPackage("serialport")], () => {
  let folder, path, parts;
  const keep = (part) => (parts.push(part), part);

  beforeEach(() => {
    folder = mkdtempSync(join(tmpdir(), "tickwork-"));
    path = join(folder, "host");
    parts = [];
  });

  afterEach(async () => {
    vi.restoreAllMocks();
    for (const part of parts.reverse()) await part.close();
    rmSync(folder, { recursive: true });
  });

  /** A pair of ptys, one at `path`. Closing it is an unplugging. */
  async function plugCable() {
    const farPath = join(folder, "device");
    const ends = [path, farPath].map((link) => `pty,raw,echo=0,link=${link}`);
    const socat = spawn("socat", ends, { stdio: "ignore" });
    const exit = once(socat, "exit");
    const cable = keep({ close: () => (socat.kill(), exit) });
    await eventually(() => expect(existsSync(path) && existsSync(farPath)).toBe(true));
    return { ...cable, far: keep(await openSerial(farPath)) };
  }

  async function plugDevice(bus) {
    const cable = await plugCable();
    const clock = new RealClock();
    // A pty keeps no pauses between bytes.
    const device = new SimulatedBno08x({ clock, bus, uartByteGapUs: 0 });
    const { uart } = device.wiring;
    cable.far.listen((received) => uart.write(received));
    uart.listen((sent) => cable.far.write(sent.slice()).catch(() => undefined));
    keep({ close: clock.keepRunning() });
    return cable;
  }

  function collect(port) {
    const received = [];
    port.listen((chunk) => received.push(...chunk));
    return received;
  }

  const speed = () => Number(execFileSync("stty", ["-F", path, "speed"]));

  it.each([
    ["SHTP", "uart", "rotationVector", 3_000_000],
    ["RVC", "rvc", "rvc", 115_200],
  ])("streams %s, and again after an unplugging", async (_, bus, sensor, baudRate) => {
    const first = await plugDevice(bus);
    const imu = keep(await openBno08x({ bus: path, rvc: bus === "rvc" }));
    const events = [];
    const sensors = [];
    imu.onEvent(({ kind }) => events.push(kind));
    imu.onSample((sample) => sensors.push(sample.sensor));
    await imu.enable(sensor);
    await eventually(() => expect(sensors.length).toBeGreaterThan(10));
    expect([new Set(sensors), speed()]).toEqual([new Set([sensor]), baudRate]);

    events.length = 0;
    await first.far.close();
    await first.close();
    await eventually(() => expect(events).toContain(bus === "rvc" ? "stalled" : "disconnected"));
    sensors.length = 0;
    await plugDevice(bus);
    await eventually(() => expect(sensors.length).toBeGreaterThan(10));
    expect([new Set(sensors), speed()]).toEqual([new Set([sensor]), baudRate]);
    await eventually(() => expect(events).toContain("recovered"));
  });

  it("carries every byte value, and more than the kernel can hold at once", async () => {
    const { far } = await plugCable();
    const port = keep(await openSerial(path));
    const received = collect(far);
    const sent = Uint8Array.from({ length: 200_000 }, (_, index) => index % 257);
    await port.write(sent);
    await eventually(() => expect(received.length).toBe(sent.length));
    expect(Buffer.from(received).equals(sent)).toBe(true);
  });

  it("sends no byte until the one before it has left", async () => {
    const { far } = await plugCable();
    const opening = vi.spyOn(require("serialport").SerialPort.binding, "open");
    const port = keep(await openSerial(path));
    const drains = [];
    (await opening.mock.results[0].value).drain = () => new Promise((done) => drains.push(done));
    const received = collect(far);
    const finished = [];
    for (const byte of [1, 2]) void port.write(bytes(byte)).then(() => finished.push(byte));
    await eventually(() => expect(received).toEqual([1]));
    expect([drains.length, finished]).toEqual([1, []]);
    drains[0]();
    await eventually(() => expect(received).toEqual([1, 2]));
    expect(finished).toEqual([1]);
    drains[1]();
  });

  it("says Disconnected while unplugged, and a write reopens it at its rate", async () => {
    const cable = await plugCable();
    const port = keep(await openSerial(path));
    const received = collect(port);
    await port.configure({ baudRate: 9600 });
    await cable.close();
    await expectRefusal(port.write(bytes(1)), Status.Disconnected, /plug/);
    await expectRefusal(port.configure({ baudRate: 9600 }), Status.Disconnected, /plug/);
    const { far } = await plugCable();
    far.listen((chunk) => void far.write(chunk));
    await port.write(bytes(2));
    await eventually(() => expect(received).toEqual([2]));
    expect(speed()).toBe(9600);
  });

  it("comes back by itself for a listener, and stops trying when the last has gone", async () => {
    const cable = await plugCable();
    const port = keep(await openSerial(path));
    const received = [];
    const stop = port.listen((chunk) => received.push(...chunk));
    await cable.close();
    const second = await plugCable();
    await eventually(async () => (await second.far.write(bytes(7)), expect(received).toContain(7)));
    await second.far.close();
    await second.close();
    stop();
    await plugCable();
    await new Promise((resolve) => setTimeout(resolve, 600));
    keep(await openSerial(path));
  });

  it("works through the package's own read and write where there is no poller", async () => {
    const { SerialPort, SerialPortMock } = require("serialport");
    const mock = SerialPortMock.binding;
    mock.createPort("echo", { echo: true });
    vi.spyOn(SerialPort.binding, "open").mockImplementation((options) =>
      mock.open({ ...options, path: "echo" }),
    );
    const port = keep(await openSerial("/dev/null"));
    const received = collect(port);
    await port.write(bytes(1, 2, 3));
    await eventually(() => expect(received).toEqual([1, 2, 3]));
  });

  it("leaves nothing to keep a process alive once closed", async () => {
    await plugDevice("uart");
    const source = `
      import { openBno08x } from "${new URL("../../../host/node/index.ts", import.meta.url)}";
      const imu = await openBno08x({ bus: process.argv[1] });
      await imu.enable("accelerometer");
      for await (const sample of imu) break;
      await imu.close();`;
    const flags = ["--import", "tsx", "--input-type=module", "-e", source, path];
    const child = spawn(process.execPath, flags, { stdio: "inherit" });
    keep({ close: () => child.kill() });
    expect(await once(child, "exit")).toEqual([0, null]);
  });

  it("explains a port that is missing, of another kind, in use or closed", async () => {
    await expectRefusal(openSerial(path), Status.NotFound, /plug the adapter in/);
    writeFileSync(join(folder, "text"), "");
    for (const other of [join(folder, "text"), "/dev/null"])
      await expectRefusal(openSerial(other), Status.InvalidArgument, /not a serial port/);
    await plugCable();
    const port = keep(await openSerial(path));
    await expectRefusal(openSerial(path), Status.Busy, /in use.*fuser/);
    await expectRefusal(port.configure({ baudRate: 0 }), Status.InvalidArgument, /baud rate/);
    await port.close();
    await expectRefusal(port.write(bytes(1)), Status.Closed, /closed/);
  });
});

describeWithSystem("openSerial's settings", PTY_NEEDS, () => {
  afterEach(() => vi.restoreAllMocks());

  const flagsOf = (path) =>
    execFileSync("stty", ["-F", path, "-a"], { encoding: "utf8" }).split(/[\s;]+/);

  /** With the package's own port under `near`, to stand in for what a pty lacks. */
  async function openedPair() {
    const opening = vi.spyOn(require("serialport").SerialPort.binding, "open");
    const pair = await ptyPair();
    return { ...pair, port: await opening.mock.results[0].value };
  }

  it("reach the terminal, and go back to their defaults", async () => {
    const { near, nearPath, port } = await openedPair();
    await near.configure({ baudRate: 9600, stopBits: 2, flowControl: "xonXoff" });
    expect(flagsOf(nearPath)).toEqual(
      expect.arrayContaining(["9600", "cstopb", "ixon", "ixoff", "parmrk"]),
    );
    port.get = async () => ({});
    await near.configure({ baudRate: 250_000, flowControl: "rtsCts" });
    expect(flagsOf(nearPath)).toEqual(expect.arrayContaining(["-cstopb", "-ixon", "crtscts"]));
    expect(await port.getBaudRate()).toEqual({ baudRate: 250_000 });
  });

  it("are refused whole if the driver drops any", async () => {
    const { near, nearPath, port } = await openedPair();
    const before = flagsOf(nearPath);
    port.getBaudRate = async () => ({ baudRate: 4800 });
    for (const [lacking, message] of [
      [{ dataBits: 7 }, /7N2: use an adapter/],
      [{ parity: "even" }, /8E2: use an adapter/],
      [{ flowControl: "rtsCts" }, /RTS and CTS/],
      [{}, /this rate .it took 4800/],
    ]) {
      await expectRefusal(
        near.configure({ baudRate: 9600, stopBits: 2, ...lacking }),
        Status.Unsupported,
        message,
      );
      expect(flagsOf(nearPath)).toEqual(before);
    }
    await expectRefusal(
      near.configure({ baudRate: 9600, parity: "mark" }),
      Status.InvalidArgument,
      /parity/,
    );
  });

  it("hold a write after XOFF, until it gives up, and leave input unread on request", async () => {
    const { near, far } = await ptyPair();
    const [heard, farHeard] = [[], []];
    near.listen((chunk) => heard.push(...chunk));
    far.listen((chunk) => farHeard.push(...chunk));
    await near.configure({ baudRate: 115_200, flowControl: "xonXoff" });
    near.holdInput(true);
    await far.write(bytes(0x13, 1));
    await eventually(() => expect(heard).toEqual([1]));
    await far.write(bytes(2));
    await expectRefusal(near.write(bytes(3)), Status.BusTimeout, /flow control/);
    expect(heard).toEqual([1]);
    near.holdInput(false);
    await far.write(bytes(0x11, 4));
    await eventually(() => expect(heard.at(-1)).toBe(4));
    await near.write(bytes(5));
    await eventually(() => expect(farHeard).toEqual([5]));
  });

  it("include a break, which keeps DTR and RTS on, where the port has one", async () => {
    const { near, port } = await openedPair();
    await expectRefusal(near.sendBreak(1000), Status.Unsupported, /break/);
    port.set = vi.fn(async () => undefined);
    await near.sendBreak(1000);
    expect(port.set.mock.calls).toEqual(
      [true, false].map((brk) => [{ brk, dtr: true, rts: true }]),
    );
  });
});

describe("a terminal's marks", () => {
  it("become errors in their places, however the reads are cut", () => {
    const marked = bytes(1, 0xff, 0xff, 0, 0xff, 0, 0, 2, 0xff, 0, 0xff, 3);
    for (let cut = 1; cut < marked.length; cut++) {
      const events = [];
      const accept = unmark(
        (chunk) => events.push(...chunk),
        (isBreak) => events.push(isBreak ? "break" : "damage"),
      );
      accept(marked.subarray(0, cut));
      accept(marked.subarray(cut));
      expect(events).toEqual([1, 0xff, 0, "break", 2, "damage", 3]);
    }
  });
});
