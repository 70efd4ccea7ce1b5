import { spawn } from "node:child_process";
import { existsSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { beforeAll, describe, expect, it, onTestFinished } from "vitest";
import { replay, Status } from "../../host/index.js";
import { build } from "../../tools/build/index.js";
import { eventually } from "../host/node/support.js";
import { ROOT, scratchFolder, start, startProgram, tickwork } from "../support/command.js";
import { load } from "../support/firmware.js";
import { command, describeWithSystem, optionalPackage } from "../support/system.js";

const folder = scratchFolder();
const RUN = "run motors.wasm --board board.json";
const cwd = folder.path;
let wasm;

beforeAll(async () => {
  ({ wasm } = await build(join(ROOT, "tests/safety/assembly/motors.ts")));
  folder.write("motors.wasm", wasm);
  const board = { version: 1, pwm: { motor: "sim", servo: "sim" }, pins: { brake: "sim" } };
  folder.write("board.json", JSON.stringify(board));
});

/** `answer(name, effect)` decides when, and whether, each write takes effect. */
function boardOf(state, answer = (_name, effect) => effect()) {
  const set = (name, value) => answer(name, () => void (state[name] = value));
  const pwm = (name) => ({
    apply: ({ isEnabled, duty, frequencyHz }) =>
      set(name, isEnabled ? `${duty} at ${frequencyHz}` : "off"),
  });
  const converter = { channelCount: 1, resolutionBits: 12, referenceVolts: 3.3 };
  return {
    pwm: { motor: pwm("motor"), servo: pwm("servo") },
    pins: {
      brake: {
        configure: ({ startHigh }) => set("brake", startHigh),
        write: (high) => set("brake", high),
      },
    },
    dac: { dac: { ...converter, write: (_channel, count) => set("dac", count) } },
    settings: { hasDac: true },
  };
}

const DECLARED = { servo: "0.075 at 50", brake: true, dac: 1024 };
const SAFE = { ...DECLARED, motor: "off" };
const STILL_DRIVEN = { ...DECLARED, motor: "1 at 1000" };

describe("outputs", () => {
  it.each([
    ["index", /Index out of range/],
    ["starve", /watchdog/],
  ])("are safe before the hook hears of the fault %s", async (end, message) => {
    const state = {};
    const heard = [];
    const onFault = (error) => heard.push([error.message, { ...state }]);
    const { firmware } = load(wasm, { board: boardOf(state), settings: { end }, onFault });
    await expect(firmware.run()).rejects.toThrow(message);
    expect(heard).toEqual([[expect.stringMatching(message), SAFE]]);
  });

  it.each([
    ["stop", STILL_DRIVEN],
    ["interrupt", SAFE],
  ])("get their values at %s(), and not when a duration is over", async (method, expected) => {
    const state = {};
    const { firmware } = load(wasm, { board: boardOf(state), onFault: () => expect.unreachable() });
    await firmware.run(50_000);
    expect(state).toEqual({ motor: "1 at 1000", servo: "0.1 at 50", brake: false, dac: 4000 });
    firmware[method]();
    expect(state).toEqual(expected);
  });

  it("get their values when the last task returns, and the run replays", async () => {
    const [state, pieces, lines] = [{}, [], []];
    const record = (bytes) => pieces.push(bytes.slice());
    await load(wasm, { board: boardOf(state), settings: { end: "return" }, record }).firmware.run();
    expect(state).toEqual(STILL_DRIVEN);
    await replay(Buffer.concat(pieces), { onPrint: (line) => lines.push(line) });
    expect(lines).toEqual(["driving"]);
  });

  it("are made safe past one that fails, and slow ones before the run is over", async () => {
    const [state, errors] = [{}, []];
    const answer = (name, effect) => {
      if (name === "servo" && state.brake === false) throw new Error("unplugged");
      return sleep(2).then(effect);
    };
    const onDeviceError = ({ message }, name) => errors.push(`${name}: ${message}`);
    const board = boardOf(state, answer);
    const { firmware } = load(wasm, { board, settings: { end: "index" }, onDeviceError });
    await expect(firmware.run()).rejects.toThrow(/Index/);
    expect([state, errors]).toEqual([{ ...SAFE, servo: "0.1 at 50" }, ["servo: unplugged"]]);
  });

  it("are made safe again when the firmware's own last write lands late", async () => {
    const state = {};
    let land;
    const answer = (name, effect) =>
      name === "brake" && !land ? new Promise((done) => (land = () => done(effect()))) : effect();
    const { firmware } = load(wasm, { board: boardOf(state, answer) });
    const running = firmware.run();
    await eventually(() => expect(land).toBeDefined());
    firmware.interrupt();
    await running;
    expect(state).toEqual(SAFE);
    land();
    expect(state.brake).toBe(false);
    await eventually(() => expect(state).toEqual(SAFE));
  });
});

describe("a program with its own Firmware", () => {
  function startOwn(rest = "") {
    const source = `
      import { readFileSync, writeSync } from "node:fs";
      import { Firmware } from "${join(ROOT, "dist/host/index.js")}";
      const state = {};
      const answer = (_name, effect) => (effect(), writeSync(1, JSON.stringify(state) + "\\n"));
      const firmware = new Firmware(readFileSync("motors.wasm"), { board: (${boardOf})(state, answer) });
      ${rest}
      await firmware.run();`;
    return startProgram(process.execPath, ["--input-type=module", "-e", source], { cwd });
  }
  const lastState = ({ stdout }) => JSON.parse(stdout.match(/\{.*/g).at(-1));

  it.each(["SIGINT", "SIGTERM", "SIGHUP"])(
    "makes them safe, and still dies of %s",
    async (signal) => {
      const program = startOwn();
      await program.until(/driving/);
      program.child.kill(signal);
      const result = await program.ended;
      expect([result.signal, lastState(result)]).toEqual([signal, SAFE]);
    },
  );

  it("leaves the process to a handler of the program's own", async () => {
    const program = startOwn('process.on("SIGTERM", () => (process.exitCode = 7));');
    await program.until(/driving/);
    program.child.kill("SIGTERM");
    const result = await program.ended;
    expect([result.status, lastState(result)]).toEqual([7, SAFE]);
  });

  it("makes them safe when the program itself throws", async () => {
    const result = await startOwn("setInterval(() => state.brake === false && null.x, 5);").ended;
    expect([result.status, lastState(result)]).toEqual([1, SAFE]);
  });
});

describe("run --restart", () => {
  it("waits twice as long each time, tells the firmware why, and keeps the recording", async () => {
    const words = `${RUN} --virtual --restart --for 1s --set end=index --record run.rec`;
    const { status, stdout, stderr } = await tickwork(words, { cwd });
    expect(stderr.match(/restart \d in .*/g)).toEqual([
      ...["restart 1 in 0.1 s", "restart 2 in 0.2 s", "restart 3 in 0.4 s"],
    ]);
    expect(stdout).toMatch(/restart 3 after \d+: task "drive": Index out of range.*\ndriving\n$/);
    expect([status, stderr]).toEqual([
      1,
      expect.stringMatching(/error: task "drive".*\n {2}\(no source lines.*\n$/),
    ]);
    const earlier = await tickwork("replay run.rec.failed", { cwd });
    expect([earlier.status, earlier.stdout]).toEqual([1, expect.stringMatching(/^restart 2 /)]);
  });

  it("gives a watchdog's status, and ends at a signal", async () => {
    const program = start(`${RUN} --restart --set end=starve --set watchdogMs=50`, { cwd });
    await program.until(new RegExp(`restart 2 after ${Status.WatchdogExpired}: watchdog`));
    program.child.kill("SIGHUP");
    expect(await program.ended).toMatchObject({ status: 0, signal: null });
  });

  it("does not start firmware again that has ended", async () => {
    const result = await tickwork(`${RUN} --virtual --restart --set end=return`, { cwd });
    expect(result).toMatchObject({ status: 0, stdout: "driving\n" });
  });
});

it("isWatchdogFed holds only while a task feeds one", async () => {
  const { firmware } = load(wasm, { board: boardOf({}), settings: { end: "unguarded" } });
  const seen = [];
  firmware.start();
  for (const durationUs of [15_000, 50_000]) {
    seen.push(firmware.isWatchdogFed);
    await firmware.run(durationUs);
  }
  expect([...seen, firmware.isWatchdogFed]).toEqual([false, true, false]);
});

describeWithSystem("under systemd", [command("socat"), optionalPackage("koffi")], () => {
  async function notices(name, words) {
    const NOTIFY_SOCKET = folder.at(name);
    const listener = spawn("socat", ["-u", `UNIX-RECV:${NOTIFY_SOCKET}`, "-"]);
    onTestFinished(() => void listener.kill());
    let text = "";
    listener.stdout.on("data", (more) => (text += more));
    await eventually(() => expect(existsSync(NOTIFY_SOCKET)).toBe(true));
    const env = { ...process.env, NOTIFY_SOCKET, WATCHDOG_USEC: "200000" };
    const { stderr } = await tickwork(`${RUN} ${words}`, { cwd, env });
    return { text, stderr };
  }

  it("run feeds the unit's watchdog while the firmware feeds its own", async () => {
    const { text, stderr } = await notices("fed", "--for 1s");
    expect([text, stderr]).toEqual([expect.stringMatching(/^READY=1(WATCHDOG=1){3,}$/), ""]);
  });

  it("run lets it starve, and says why, when the firmware feeds none", async () => {
    const { text, stderr } = await notices(
      "unfed",
      "--for 2500ms --set feeds=0 --set end=unguarded",
    );
    expect([text, stderr]).toEqual(["READY=1", expect.stringContaining("goes unfed")]);
  });
});
