import { existsSync, readFileSync } from "node:fs";
import { beforeAll, describe, expect, it } from "vitest";
import { COMMAND, scratchFolder, start, startProgram, tickwork } from "../../support/command.js";
import { command, describeWithSystem } from "../../support/system.js";

const folder = scratchFolder();
const here = { cwd: folder.path };

const APP = `
import { delay, ms, Mutex, now, openPin, Edge, print, Semaphore, spawn, textSetting } from "tickwork/assembly";
const mode = textSetting("mode");
const left = new Mutex();
const right = new Mutex();
const never = new Semaphore();
if (mode == "pin") openPin("led").onEdge(Edge.Both, (_high: bool, _timeUs: i64): void => {});
spawn("first", 2, (): void => {
  if (mode == "pin") never.take();
  left.lock();
  delay(ms(10));
  while (mode == "clock") {
    print(now());
    delay(ms(1));
  }
  print("sample");
  if (mode == "deadlock") right.lock();
  left.unlock();
});
spawn("second", 1, (): void => {
  right.lock();
  left.lock();
});
`;

describe("run hub", () => {
  it("gives the data sheet's RVC frame the tilt of that frame's own gravity", async () => {
    // Pitch −1.10° and roll 20.85°, with (−371, −20, 977) milli-g.
    const frame = "AA AA DE 01 00 92 FF 25 08 8D FE EC FF D1 03 00 00 00 E7";
    const capture = folder.write("rvc.hex", `${frame}\n`);
    const { stdout } = await tickwork(`run hub --virtual --driver bno08x-rvc --bus ${capture}`);
    const [pitch, roll] = /pitch +(\S+)° +roll +(\S+)°/.exec(stdout).slice(1).map(Number);
    expect(pitch).toBeCloseTo((Math.atan2(371, Math.hypot(20, 977)) * 180) / Math.PI, 0);
    expect(roll).toBeCloseTo((Math.atan2(-20, 977) * 180) / Math.PI, 0);
  });

  it.each(["sim:i2c", "sim:spi", "sim:uart"])(
    "prints plain lines on %s, the same in both builds",
    async (bus) => {
      const simd = await tickwork(`run hub --virtual --for 5s --bus ${bus}`);
      expect(simd).toMatchObject({ status: 0, stderr: "" });
      expect(simd.stdout).toMatch(
        /^BNO08x part 10004148.*\naccuracy 0 of 3\n +0\.29\d s {2}heading +87\.\d° {2}pitch/,
      );
      expect(await tickwork(`run hub --virtual --for 5s --bus ${bus} --scalar`)).toEqual(simd);
    },
  );

  it("ends cleanly at Ctrl-C, with a table of its tasks", async () => {
    const { child, until, ended } = start("run hub --tasks");
    await until(/heading/);
    child.kill("SIGINT");
    expect(await ended).toMatchObject({
      status: 0,
      stderr: expect.stringMatching(/^task +priority[^]*\npixels +1 /),
    });
  });

  it("ends quietly when its reader has gone", async () => {
    const pipeline = '("$0" "$1" run hub --virtual; echo "status $?" >&2) | head -n 1';
    expect(
      (await startProgram("sh", ["-c", pipeline, process.execPath, COMMAND]).ended).stderr,
    ).toBe("status 0\n");
  });
});

describeWithSystem("run hub at a terminal", [command("socat")], () => {
  it("draws moving pixels, and gives the terminal back at Ctrl-C", async () => {
    const script = folder.write("hub.sh", `exec "${process.execPath}" "${COMMAND}" run hub`);
    const options = { input: null, env: { ...process.env, TERM: "xterm" } };
    const { child, until, ended } = startProgram(
      "socat",
      ["-", `EXEC:sh ${script},pty,setsid,ctty,stderr`],
      options,
    );
    await until(/heading[^]*heading/);
    child.stdin.write("\x03");
    const { stdout } = await ended;
    const pictures = stdout
      .split("\x1b[H")
      .map((screen) => screen.replace(/[^\u2801-\u28ff]/g, ""));
    expect(new Set(pictures).size).toBeGreaterThan(2);
    expect(stdout.split("\x1b[?25h\x1b[?1049l")[1]).toContain("heading");
  });
});

describe("firmware of one's own, in a folder with no packages", () => {
  let built;
  beforeAll(async () => {
    folder.write("app.ts", APP);
    built = await tickwork("build app.ts -o app.wasm", here);
  });

  it("is built with a report of its size", () => {
    const codeBytes = readFileSync(folder.at("app.wasm")).length;
    expect(built.stdout).toMatch(
      new RegExp(`code size: ${codeBytes} bytes\n +memory: +\\d+ of 65536 bytes used \\(1 page\\)`),
    );
  });

  it("runs from its source, and ends when its tasks have", async () => {
    expect(await tickwork("run app.ts", here)).toMatchObject({
      status: 0,
      stdout: "sample\n",
      stderr: "",
    });
  });

  it("has its mistakes reported by file and line, and no module written", async () => {
    folder.write("bad.ts", "\nconst a: i32 = missing;\n");
    expect(await tickwork("build bad.ts", here)).toMatchObject({
      status: 1,
      stderr: expect.stringMatching(/^bad\.ts:2:16: error: Cannot find name 'missing'/),
    });
    expect(existsSync(folder.at("bad.wasm"))).toBe(false);
  });

  it.each([
    [
      "deadlock",
      '"first" waits for mutex "right", held by "second"; "second" waits for mutex "left", held by "first"',
    ],
    ["pin", 'nothing can wake any task; "first" waits for semaphore "never"'],
  ])("exits with 1 at a %s standstill, and so does its replay", async (mode, message) => {
    const run = await tickwork(
      `run app.wasm --virtual --set mode=${mode} --record ${mode}.rec`,
      here,
    );
    expect(run).toMatchObject({
      status: 1,
      stderr: expect.stringContaining(`deadlock: ${message}`),
    });
    expect(await tickwork(`replay ${mode}.rec`, here)).toEqual(run);
  });

  it("is replayed from real time byte for byte, schedule included", async () => {
    const run = await tickwork(
      "run app.wasm --set mode=clock --for 300ms --record run.rec --trace run.json",
      here,
    );
    expect(run.stdout).toMatch(/^(\d+\n)+$/);
    expect(
      await tickwork("replay - --trace again.json", {
        ...here,
        input: readFileSync(folder.at("run.rec")),
      }),
    ).toEqual(run);
    const trace = readFileSync(folder.at("run.json"), "utf8");
    expect(JSON.parse(trace)).toContainEqual(
      expect.objectContaining({ name: 'waits for mutex "left"', ph: "X" }),
    );
    expect(readFileSync(folder.at("again.json"), "utf8")).toBe(trace);
  });

  it("is replayed up to the moment at which it was killed", async () => {
    const { child, until, ended } = start(
      "run app.wasm --set mode=clock --record killed.rec",
      here,
    );
    await until(/(\d+\n){50}/);
    child.kill("SIGKILL");
    const { stdout } = await ended;
    const replayed = await tickwork("replay killed.rec", here);
    expect(replayed).toMatchObject({
      status: 0,
      stderr: expect.stringContaining("killed.rec was cut off"),
    });
    expect(replayed.stdout.slice(0, stdout.length)).toBe(stdout);
  });
});
