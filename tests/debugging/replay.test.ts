import { readFileSync, writeFileSync } from "node:fs";
import { beforeAll, describe, expect, it } from "vitest";
import { Firmware, RealClock, replay, VirtualClock } from "../../host/index.js";
import { simulatedBoard } from "../../host/sim/index.js";
import { shippedModule } from "../../tools/build/paths.js";
import { scratchFolder, tickwork } from "../support/command.js";
import { buildSource, load } from "../support/firmware.js";
import { built, marksOf, sourceOf } from "./support.js";

const { marks, lineOf } = marksOf("logger");
const folder = scratchFolder();

async function record(clock, settings = {}) {
  const { board, farEnd, i2cThermometer } = simulatedBoard({ clock });
  clock.at(clock.nowUs() + 250_000, () => (farEnd.send([42]), i2cThermometer.set(0, 0x1a00)));
  async function* input() {
    await clock.sleep(350_000);
    yield "k";
  }
  const pieces = [];
  const options = { clock, board, settings, input: input(), record: (bytes) => pieces.push(bytes) };
  const { firmware, lines } = load((await built("logger")).wasm, options);
  await expect(firmware.run()).rejects.toThrow("Index out of range");
  return { pieces, lines };
}

/** What a replay tells, however it ends. */
async function ask(pieces, options) {
  const told = { lines: [], changes: [], warnings: [] };
  told.error = await replay(pieces, {
    ...options,
    onPrint: (line) => told.lines.push(line),
    onChange: (change) => told.changes.push(change),
    onWarning: (warning) => told.warnings.push(warning),
    onStop: (state) => Object.assign(told, state),
  }).then(
    () => undefined,
    (error) => error,
  );
  return told;
}

let recorded;
beforeAll(async () => (recorded = await record(new VirtualClock())));

it("a replay's fault has its line, from the recording alone", async () => {
  const { error, lines } = await ask(recorded.pieces);
  expect([marks(error.frames)[0], lines]).toEqual(["keep", recorded.lines]);
});

it("stops at a time, with each task's line and the variables as they were", async () => {
  const show = ["count", "state", "state.history[1]", "GAIN", "label", "names", "presses", "guard"];
  const { error, tasks, variables } = await ask(recorded.pieces, { untilUs: 250_000, show });
  expect(error).toBeUndefined();
  expect(tasks.slice(0, 2).map(({ name, frames }) => [name, ...marks(frames)])).toEqual([
    ["sampler", "pause"],
    ["listener", "listen"],
  ]);
  expect(variables).toEqual({
    count: "2",
    state: expect.stringMatching(
      /^State { mode: Mode.Logging, gain: 0.1, atUs: 200\d+, latest: Marked { raw: 6528, note: "marked" }, history: \[6528, 6529, 0, 0\] }$/,
    ),
    "state.history[1]": "6529",
    GAIN: "2.5",
    guard: 'Mutex { name: "guard" }',
    label: '"b"',
    names: '["a", "b"]',
    // The button bounces.
    presses: "4",
  });
});

it("shows variables at a fault", async () => {
  expect(await ask(recorded.pieces, { show: ["count"] })).toMatchObject({
    variables: { count: "4" },
  });
});

it("watches variables, fields and elements, with task and line", async () => {
  const watch = ["count", "presses", "state.history", "state.latest.raw", "state.mode"];
  const { changes, error } = await ask(recorded.pieces, { watch });
  const told = changes.map(
    ({ name, after, task, frames }) => `${name} ${after} ${task} ${marks(frames)[0]}`,
  );
  expect(told.filter((text) => !text.includes(" null "))).toEqual([
    "state.mode Mode.Logging sampler mode",
    "state.latest.raw 6528 sampler latest",
    ...["state.history[0] 6528 sampler keep", "count 1 sampler count"],
    ...["state.history[1] 6529 sampler keep", "count 2 sampler count"],
    "state.latest.raw 6656 sampler raw",
    ...["state.history[2] 6658 sampler keep", "count 3 sampler count"],
    ...["state.history[3] 6659 sampler keep", "count 4 sampler count"],
  ]);
  expect(told).toContain("presses 1 null press");
  expect(changes.find(({ name }) => name === "presses")).toMatchObject({
    before: "0",
    timeUs: 100_000,
  });
  expect(marks(error.frames)[0]).toBe("keep");
});

it.each([
  ["cuont", /no top-level variable "cuont": it has .*count/],
  ["state.mood", /"state" has no part .mood/],
  ["count.x", /no part/],
])("refuses the name %s", async (name, message) => {
  expect((await ask(recorded.pieces, { watch: [name] })).error.message).toMatch(message);
});

describe("other firmware on the recorded inputs", () => {
  let mended;
  beforeAll(async () => {
    const source = readFileSync(sourceOf("logger"), "utf8")
      .replace(
        "state.history[count] = <i16>raw;",
        'print("kept"); state.history[count & 3] = <i16>raw;',
      )
      .replace("state.atUs = now();", "if (pauseUs == 80_000) delay(300); state.atUs = now();")
      .replace("read16(0,", "read16(pauseUs == 90_000 && count == 2 ? 1 : 0,");
    mended = { wasm: await buildSource(source) };
  });
  const withoutKept = (lines) => lines.filter((line) => line !== "kept");

  it("prints the same, and passes the fault", async () => {
    const { lines, error, warnings, variables } = await ask(recorded.pieces, {
      with: mended,
      show: ["count"],
    });
    expect(recorded.lines).toEqual(expect.arrayContaining(["42", "107"]));
    expect([withoutKept(lines), error, variables]).toEqual([
      recorded.lines,
      undefined,
      { count: "5" },
    ]);
    expect(warnings).toEqual([
      expect.stringMatching(/recorded run failed at .*this firmware has not/),
    ]);
  });

  it("gets the inputs of a run in real time", async () => {
    const real = await record(new RealClock());
    const { lines, error } = await ask(real.pieces, { with: mended });
    expect([withoutKept(lines).sort(), error]).toEqual([real.lines.sort(), undefined]);
  });

  it("gives a reading that is asked for a little late, and says so", async () => {
    const early = await record(new VirtualClock(), { pauseUs: 80_000 });
    const { lines, warnings } = await ask(early.pieces, { with: mended });
    expect(withoutKept(lines)).toEqual(early.lines.slice(0, -1));
    // Four delays of 300 µs, less three conversions of 10 µs that it had no need to wait for.
    expect(warnings[0]).toContain("up to 1.17 ms from their recorded times");
  });

  it("stops at what the recording cannot answer, and says what, when and where", async () => {
    const { pieces } = await record(new VirtualClock(), { pauseUs: 90_000 });
    const { error } = await ask(pieces, { with: mended });
    expect(error.message).toMatch(
      /at 0\.27\d* s the firmware asks I2C bus "bus" to write 01 and read 2 bytes at address 0x48, but the recording has a request to write 00/,
    );
    expect(error.frames[0].line).toBe(lineOf("read"));
  });

  it.each(["i2c", "spi", "uart"])(
    "is the same as the run, for the hub on %s through its faults",
    async (bus) => {
      const wasm = readFileSync(shippedModule("hub", {}));
      const clock = new VirtualClock();
      const { board, imu } = simulatedBoard({ clock, bus });
      ["reset", "nak", "stall"].forEach((kind, index) =>
        clock.at(1e6 * (index + 1), () => imu.inject(kind)),
      );
      const [pieces, lines] = [[], []];
      const firmware = new Firmware(wasm, {
        clock,
        board,
        record: (bytes) => pieces.push(bytes),
        onPrint: (line) => lines.push(line),
      });
      await firmware.run(7e6);
      firmware.stop();
      expect(lines.length).toBeGreaterThan(10);
      expect(await ask(pieces, { with: { wasm } })).toMatchObject({
        lines,
        error: undefined,
        warnings: [],
      });
    },
  );
});

describe("the command", () => {
  const path = folder.at("logger.rec");
  beforeAll(() => writeFileSync(path, Buffer.concat(recorded.pieces)));

  it("prints places, values and changes", async () => {
    const { stdout, status } = await tickwork(
      `replay ${path} --until 150ms --show count --watch count`,
    );
    expect(status).toBe(0);
    expect(stdout).toMatch(
      new RegExp(
        `^0.100\\d+ s, task "sampler", logger.ts:${lineOf("count")}: count = 1 \\(was 0\\)$`,
        "m",
      ),
    );
    expect(stdout).toContain(
      `at 0.150000 s\ntask "sampler" waits for delay\n  at logger.ts:${lineOf("pause")}:5\n`,
    );
    expect(stdout).toMatch(/\ncount = 1\n$/);
  });

  it("traces a window", async () => {
    await tickwork(`replay ${path} --from 150ms --until 320ms --trace ${folder.at("window.json")}`);
    const times = JSON.parse(readFileSync(folder.at("window.json"), "utf8")).flatMap(
      ({ ts }) => ts ?? [],
    );
    expect(
      [Math.min(...times), Math.max(...times)].map((timeUs) => Math.floor(timeUs / 1e4)),
    ).toEqual([20, 30]);
  });

  it("takes a module's map from beside it, and says if that is stale or cut off", async () => {
    const [{ wasm, map }, other] = [await built("faults"), await built("logger")];
    const module = folder.write("faults.wasm", wasm);
    const stderrWith = async (text) => {
      folder.write("faults.wasm.map", text);
      return (await tickwork(`run ${module} --virtual --set case=divide`)).stderr;
    };
    expect(await stderrWith(`\ufeff${JSON.stringify(map, null, 1)}`)).toContain("// @divide");
    expect(await stderrWith(JSON.stringify(other.map))).toMatch(
      /faults.wasm.map is stale[^]*no source lines/,
    );
    expect(await stderrWith(JSON.stringify(map).slice(0, 999))).toMatch(
      /cut off[^]*no source lines/,
    );
  });
});
