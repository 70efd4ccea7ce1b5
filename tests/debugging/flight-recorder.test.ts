import { mkdirSync, readFileSync, statSync } from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";
import { expect, it, vi } from "vitest";
import {
  Firmware,
  flightRecorder,
  openBno08x,
  replay,
  VirtualClock,
} from "../../host/node/index.js";
import { simulatedBoard } from "../../host/sim/index.js";
import { shippedModule } from "../../tools/build/paths.js";
import { scratchFolder, start, tickwork } from "../support/command.js";

const folder = scratchFolder();
const HUB = readFileSync(shippedModule("hub", {}));

function hubWith(record) {
  const clock = new VirtualClock();
  const lines = [];
  const { board } = simulatedBoard({ clock });
  return {
    lines,
    firmware: new Firmware(HUB, { clock, board, record, onPrint: (line) => lines.push(line) }),
  };
}

async function replayed(path) {
  const lines = [];
  let startUs = 0;
  const result = await replay(readFileSync(path), {
    onPrint: (line) => lines.push(line),
    onWarning: (text) => (startUs = Math.round(1e6 * Number(/from (\S+) s on/.exec(text)[1]))),
  });
  return { ...result, lines, keptUs: result.timeUs - startUs };
}

it.each([
  ["a disk that keeps up", 60],
  ["a run that outpaces its disk", 0],
])("keeps the end and little more, with %s", async (_, pauseMs) => {
  const path = folder.at(`${pauseMs}.rec`);
  const recorder = flightRecorder(path, { keepUs: 4e6, onWarning: expect.unreachable });
  const { firmware, lines } = hubWith(recorder);
  for (let step = 0; step < 12; step++) await firmware.run(1.3e6).then(() => sleep(pauseMs));
  firmware.stop();
  await recorder.finished;
  const kept = await replayed(path);
  expect([kept.complete, kept.lines]).toEqual([true, lines.slice(-kept.lines.length)]);
  expect(kept.keptUs).toBeGreaterThanOrEqual(4e6);
  expect(kept.keptUs).toBeLessThan(5.1e6);
  await expect(replay(readFileSync(path), { untilUs: 1e6 })).rejects.toThrow(
    "cannot stop before that",
  );
  await expect(replay(readFileSync(path), { with: { wasm: HUB } })).rejects.toThrow(
    "from the start of the run",
  );
});

it("goes on while the disk fails, and writes again when it can", async () => {
  const [path, warnings] = [folder.at("later/hub.rec"), []];
  const recorder = flightRecorder(path, { keepUs: 2e6, onWarning: (text) => warnings.push(text) });
  const { firmware } = hubWith(recorder);
  await firmware.run(3e6);
  await vi.waitFor(
    () => expect(warnings).toEqual([expect.stringContaining("the firmware goes on")]),
    20_000,
  );
  expect(await firmware.run(3e6)).toBe("elapsed");
  mkdirSync(folder.at("later"));
  firmware.stop();
  await recorder.finished;
  expect(warnings[1]).toContain("is being written again");
  expect((await replayed(path)).keptUs).toBeGreaterThanOrEqual(2e6);
});

it("leaves a path that is no file as it is", async () => {
  const { status, stderr } = await tickwork(
    `run hub --virtual --for 2s --record ${folder.path} --keep 1s`,
  );
  expect([status, statSync(folder.path).isDirectory()]).toEqual([0, true]);
  expect(stderr).toContain("not an ordinary file");
});

it("survives kill -9", async () => {
  const path = folder.at("killed.rec");
  const { child, ended, until } = start(`run hub --record ${path} --keep 400ms`);
  await until(/(.*\n){9}/);
  child.kill("SIGKILL");
  const { stdout } = await ended;
  const { complete, lines } = await replayed(path);
  expect([complete, lines.length > 0]).toEqual([false, true]);
  expect(stdout).toContain(lines[0]);
  expect(stdout.startsWith(lines[0])).toBe(false);
});

it.each([false, true])("records openBno08x, with worker %s", async (worker) => {
  const path = folder.at(`imu-${worker}.rec`);
  const record = flightRecorder(path, { keepUs: 100_000 });
  const imu = await openBno08x({ bus: "sim:i2c", record, worker });
  await imu.enable("accelerometer", { rateHz: 100 });
  const samples = [];
  for await (const sample of imu.samples()) if (samples.push(sample) === 30) break;
  await imu.close();
  await record.finished;
  const { complete, keptUs, timeUs } = await replayed(path);
  expect([complete, keptUs >= 100_000, keptUs < timeUs - 100_000]).toEqual([true, true, true]);
});
