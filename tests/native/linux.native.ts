// The Linux port, under the sanitizers. tests/linux runs it on real drivers.

import { mkdirSync, readdirSync, readFileSync, renameSync, symlinkSync } from "node:fs";
import { beforeAll, expect, it } from "vitest";
import { CONTRACT, settingsFor } from "../hal/storage/contract.js";
import { PTY_NEEDS, ptyPair } from "../hal/uart/pty.js";
import { eventually } from "../host/node/support.js";
import { scratchFolder, startProgram, tickwork } from "../support/command.js";
import { describeWithSystem } from "../support/system.js";
import {
  execute,
  inTests,
  linesOf,
  LINUX_PORT_NEEDS,
  linuxProgram,
  SANITIZED,
  succeed,
} from "./support.js";

const GATEWAY = inTests("native/assembly/gateway.ts");
const folder = scratchFolder();
const boardFile = (sections) =>
  folder.write("board.json", JSON.stringify({ version: 1, ...sections }));

describeWithSystem("the Linux port", [...LINUX_PORT_NEEDS, ...PTY_NEEDS], () => {
  let program;
  const run = (words, options) => execute(program, words.split(" "), options);

  beforeAll(async () => {
    const board = folder.write(
      "built.json",
      '{ "version": 1, /* Built in. */ "settings": { "lastTick": 3, }, }',
    );
    program = await linuxProgram(GATEWAY, folder.at("project"), {
      words: `--board ${board} --set greeting=grüezi??/"\\`,
      cmakeWords: SANITIZED,
    });
  });

  it("takes settings from the build, then a board file, then its options", async () => {
    const built = await run("--virtual");
    expect(linesOf(built.stdout)).toEqual(
      ["1 at 0", "2 at 100000", "3 at 200000"].map((end) => `grüezi??/"\\ ${end}`),
    );
    expect(built).toMatchObject({
      status: 1,
      stderr: expect.stringMatching(/^error: task "ticker": the last tick \(gateway\.ts:\d+\)\n$/),
    });
    const board = boardFile({ settings: { greeting: "🧭\t", lastTick: 1 } });
    expect((await run(`--virtual --board ${board}`)).stdout).toBe("🧭\t 1 at 0\n");
    expect((await run(`--set greeting=hi --virtual --board ${board}`)).stdout).toBe("hi 1 at 0\n");
  });

  it("runs for as long as Node does, in virtual time", async () => {
    const words = "--virtual --for 1m0.5s --set lastTick=0 --set greeting=x";
    const native = await succeed(run(words));
    expect(linesOf(native)).toHaveLength(606);
    expect(native).toBe(
      await succeed(tickwork(`run ${folder.at("project/firmware.wasm")} ${words}`)),
    );
  });

  it("reads a pipe to its end before virtual time moves, and loses none of it", async () => {
    const input = "x".repeat(100_000);
    expect(await succeed(run("--virtual --set case=console", { input }))).toBe(
      "100000 bytes by 0\n",
    );
  });

  it.each(["SIGINT", "SIGTERM", "SIGHUP"])("ends in order at %s", async (signal) => {
    const words = ["--set", "lastTick=0", "--record", folder.at("stopped.rec")];
    const { child, until, ended } = startProgram(program, words);
    await until(/ 2 at/);
    child.kill(signal);
    const stdout = await succeed(ended);
    expect(await tickwork(`replay ${folder.at("stopped.rec")}`)).toMatchObject({
      status: 0,
      stdout,
      stderr: "",
    });
  });

  it.each([
    ["--for 5", 2, /^error: --for 5: write a duration with its unit/],
    ["--for -1s", 2, /^error: --for -1s: write a duration/],
    ["--set x", 2, /^error: --set takes NAME=VALUE/],
    ["--fast", 2, /unrecognized option.*\nUsage/],
    ["app.ts", 2, /"app.ts" is not an option/],
    ["--set lastTick=soon", 1, /^error: the setting "lastTick" must be a number, not "soon"/],
    ["--set run.forUs=-1", 1, /^error: the setting run.forUs is out of range/],
    ["--set case=i2c", 1, /^error: the board has no I2C bus "bus"/],
    ["--board /nowhere.json", 1, /^error: cannot read \/nowhere.json: No such file/],
    ["--record /nowhere/a.rec", 1, /^error: cannot write \/nowhere\/a.rec: No such file/],
    ["--record /dev/full", 1, /^error: cannot write the recording: No space/],
  ])("refuses %s", async (words, status, stderr) => {
    expect(await run(words)).toMatchObject({ status, stderr: expect.stringMatching(stderr) });
  });

  it.each([
    ["", "line 1: a board file is a JSON object"],
    ['{ "version": 2 }', "line 1: version must be the number 1"],
    ['{ "version": 1,\n"pins": { "led": "sim" } }', "line 2: pins.led is simulated"],
    [
      '{ "version": 1,\n\n"pins": { "led": { "device": 1, "pul": 0 } } }',
      "line 3: pins.led.pul is not a key",
    ],
    ['{ "version": 1, "adc": {} }', "line 1: adc is not a key that this program takes"],
    ['{ "version": 1, "uart": { "a": {} } }', "line 1: uart.a needs a device"],
    [
      '{ "version": 1, "i2c": { "a": "/dev/null" } }',
      "line 1: i2c.a (/dev/null) cannot be opened: it is not an I2C bus",
    ],
    [
      '{ "version": 1, "imus": { "imu": "/dev/null" } }',
      "line 1: imus.imu (/dev/null) cannot be opened: it is not a serial port",
    ],
    ['{ "version": 1, "version": 1 }', "line 1: version is given twice"],
    ['{ "version": 1, "settings": { "a": [] } }', "line 1: settings.a must be an object, a string"],
    ['{ "version": 1, "settings": { "a": "\\', "line 1: a string has an unknown escape"],
    ['{ "version": 1 /*', "line 1: a comment has no end"],
    ['{ "a":'.repeat(99), "line 1: a.a.a.a.a.a.a.a must be"],
  ])("places the mistake in the board file %j", async (text, message) => {
    const { status, stderr } = await run(`--board ${folder.write("bad.json", text)}`);
    expect([status, stderr]).toEqual([1, expect.stringContaining(`bad.json, ${message}`)]);
  });

  it("carries every byte value over a serial port, and refuses what that cannot do", async () => {
    const { near, far, nearPath } = await ptyPair();
    await near.close();
    const received = [];
    far.listen((bytes) => received.push(...bytes));
    const words = `--board ${boardFile({ uart: { serial: nearPath } })} --set case=serial --set parity=1`;
    expect(await run(`${words} --virtual`)).toMatchObject({
      status: 2,
      stderr: 'error: "serial" is real, so it cannot run in virtual time\n',
    });
    const { until, ended } = startProgram(
      program,
      `${words} --record ${folder.at("serial.rec")}`.split(" "),
    );
    await until(/ready/);
    const sent = Uint8Array.from({ length: 256 }, (_, index) => 0x2f + index);
    await far.write(sent);
    const stdout = await succeed(ended);
    expect(linesOf(stdout)).toEqual(["configure Ok", "parity Unsupported", "ready"]);
    await eventually(() => expect(received).toEqual([...sent.map((byte) => ~byte)]));
    expect(await succeed(tickwork(`replay ${folder.at("serial.rec")}`))).toBe(stdout);
  });

  it("keeps the contract of storage, in a folder beside the board file", async () => {
    const script = await linuxProgram(
      inTests("hal/storage/assembly/script.ts"),
      folder.at("script"),
      { words: "--memory 256K", cmakeWords: SANITIZED },
    );
    mkdirSync(folder.at("deep/card"), { recursive: true });
    symlinkSync(folder.write("outside", "kept"), folder.at("deep/card/link"));
    const settings = settingsFor([...CONTRACT.steps, ["write", "link", "x", 0]]);
    const board = boardFile({ storage: { card: "deep/card" }, settings });
    for (const time of [[], ["--virtual"]]) {
      const stdout = await succeed(
        execute(script, ["--board", board, "--record", folder.at("card.rec"), ...time]),
      );
      expect(linesOf(stdout)).toEqual([...CONTRACT.lines, "PermissionDenied"]);
      expect(await succeed(tickwork(`replay ${folder.at("card.rec")}`))).toBe(stdout);
    }
    expect([
      readdirSync(folder.at("deep/card")),
      readFileSync(folder.at("outside"), "utf8"),
    ]).toEqual([["link"], "kept"]);
  });

  it("is replayed with the module near its recording, and with no other", async () => {
    const { stdout } = await run(`--record ${folder.at("near.rec")}`);
    const options = { cwd: "/dev", env: { ...process.env, XDG_CACHE_HOME: folder.at("empty") } };
    const faultLine =
      readFileSync(GATEWAY, "utf8")
        .split("\n")
        .findIndex((line) => line.includes("planted")) + 1;
    expect(await tickwork(`replay ${folder.at("near.rec")}`, options)).toMatchObject({
      status: 1,
      stdout,
      stderr: expect.stringContaining(`gateway.ts:${faultLine}`),
    });
    const other = await tickwork(
      `replay ${folder.at("near.rec")} --firmware ${folder.at("script/firmware.wasm")}`,
    );
    expect(other).toMatchObject({
      status: 1,
      stdout: "",
      stderr: expect.stringMatching(/other|not the/),
    });
    // Once the project has been built from other source, only the cache has the module.
    renameSync(folder.at("project/firmware.wasm"), folder.at("gone"));
    expect(await tickwork(`replay ${folder.at("near.rec")}`, options)).toMatchObject({
      status: 1,
      stdout: "",
      stderr: expect.stringContaining("--firmware"),
    });
    expect(await tickwork(`replay ${folder.at("near.rec")}`)).toMatchObject({ stdout });
  });
});
