// `npm run bench:debugging`: what building again, exploring and the flight recorder cost.

import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { Firmware, flightRecorder, RealClock } from "../../host/node/index.js";
import { explore, simulatedBoard } from "../../host/sim/index.js";
import { build } from "../build/index.js";
import { inPackage, shippedModule } from "../build/paths.js";
import { median } from "./measure.js";

const EDITS = 7;
const RUNS = 2000;
const RECORDING_ROUNDS = 5;
const RECORDING_US = 3e6;

async function timed(action: () => Promise<unknown>): Promise<number> {
  const startMs = performance.now();
  await action();
  return performance.now() - startMs;
}

async function timeBuilds(app: string, source: string): Promise<void> {
  const timesMs = [];
  for (let edit = 0; edit <= EDITS; edit++) {
    writeFileSync(app, source.replace("ROUNDS = 10", `ROUNDS = ${10 + EDITS - edit}`));
    timesMs.push(await timed(() => build(app)));
  }
  const [coldMs = NaN, ...warmMs] = timesMs;
  const ratio = (median(warmMs) / coldMs).toFixed(2);
  console.log(
    `build: ${coldMs.toFixed(0)} ms cold, ${median(warmMs).toFixed(0)} ms after an edit (${ratio} of that)`,
  );
}

async function timeExploring(app: string): Promise<void> {
  const { wasm } = await build(app);
  const elapsedMs = await timed(async () => {
    if ((await explore(wasm, { runs: RUNS })).runs !== RUNS) throw new Error("a run has failed");
  });
  console.log(`explore: ${((1000 * RUNS) / elapsedMs).toFixed(0)} runs a second`);
}

/** The hub in real time. Gives the share of a core that all threads took. */
async function hubShare(path: string | undefined): Promise<number> {
  const clock = new RealClock();
  const record = path === undefined ? undefined : flightRecorder(path, { keepUs: 10e6 });
  const options = {
    clock,
    record,
    board: simulatedBoard({ clock }).board,
    onPrint: () => undefined,
  };
  const firmware = new Firmware(readFileSync(shippedModule("hub", {})), options);
  await firmware.run(RECORDING_US / 3);
  const before = process.cpuUsage();
  await firmware.run(RECORDING_US);
  const { user, system } = process.cpuUsage(before);
  firmware.stop();
  await record?.finished;
  return (100 * (user + system)) / RECORDING_US;
}

async function timeRecorder(path: string): Promise<void> {
  const [plain, recorded] = [[] as number[], [] as number[]];
  for (let round = 0; round < RECORDING_ROUNDS; round++) {
    plain.push(await hubShare(undefined));
    recorded.push(await hubShare(path));
  }
  console.log(
    `hub: ${median(plain).toFixed(1)} % of a core, and ${median(recorded).toFixed(1)} % with a flight recorder`,
  );
}

delete process.env.TICKWORK_MODULE_CACHE;
const folder = mkdtempSync(join(tmpdir(), "tickwork-"));
try {
  await timeBuilds(
    join(folder, "app.ts"),
    readFileSync(inPackage("tools/bench/assembly/racing.ts"), "utf8"),
  );
  await timeExploring(join(folder, "app.ts"));
  await timeRecorder(join(folder, "hub.rec"));
} finally {
  rmSync(folder, { recursive: true });
}
