// Whole processes that run the built package, so start-up and output are counted.

import { mkdtempSync, readFileSync, rmSync, statSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { MotionState, tumblingMotion } from "../../../host/sim/index.js";
import { Noise } from "../../../host/sim/motion/noise.js";
import { type Figure, requireCount } from "./figure.js";
import { type Cost, medianCost, runNode } from "./process.js";

const COMMAND = join("dist", "tools", "cli", "main.js");
const ROUNDS = 3;
const HUB_SECONDS = 3600;
const HEADINGS_PER_SECOND = 5;
const CAPTURED_SAMPLES = 500_000;
const LOGGED_ROWS = 300_000;

const FIRST_SAMPLE = `
  import { openBno08x, VirtualClock } from "tickwork/node";
  const imu = await openBno08x({ bus: "sim:i2c", clock: new VirtualClock() });
  await imu.enable("rotationVector");
  console.log((await imu.samples().next()).value.sensor);
  await imu.close();`;

const tickwork = (line: string, ...more: string[]) => [COMMAND, ...line.split(" "), ...more];
const script = (source: string) => ["--input-type=module", "--eval", source];
const linesWith = (text: string, word: string) => text.split(word).length - 1;

function inFolder(measure: (outputPath: string, folder: string) => Figure[]): Figure[] {
  const folder = mkdtempSync(join(tmpdir(), "tickwork-bench-"));
  try {
    return measure(join(folder, "output"), folder);
  } finally {
    rmSync(folder, { recursive: true });
  }
}

function rate(label: string, amount: number, unit: string, cost: Cost): Figure {
  const byProcessor = Number(((1000 * amount) / cost.processorMs).toPrecision(3));
  const note = `${byProcessor} by processor time`;
  return { label, value: (1000 * amount) / cost.wallMs, unit, note };
}

export function startUp(): Figure[] {
  const starts: [label: string, words: string[], sampleCount: number][] = [
    ["Node alone", script(""), 0],
    ['import "tickwork"', script('import "tickwork"'), 0],
    ['import "tickwork/node", first sample', script(FIRST_SAMPLE), 1],
    ["tickwork --version", tickwork("--version"), 0],
    ["tickwork read, first sample", tickwork("read --virtual --count 1 --format jsonl"), 1],
  ];
  return inFolder((outputPath) =>
    starts.map(([label, words, sampleCount]) => {
      const { wallMs, processorMs } = medianCost(ROUNDS, () => runNode(words, outputPath));
      const output = readFileSync(outputPath, "utf8");
      requireCount("samples", linesWith(output, "rotationVector"), sampleCount);
      const note = `${processorMs.toFixed(0)} by processor time`;
      return { label: `Start: ${label}`, value: wallMs, unit: "ms", note };
    }),
  );
}

export function hub(): Figure[] {
  return inFolder((outputPath) => {
    const outputs = new Set<string>();
    const cost = medianCost(ROUNDS, () => {
      const cost = runNode(tickwork(`run hub --virtual --for ${HUB_SECONDS}s`), outputPath);
      outputs.add(readFileSync(outputPath, "utf8"));
      return cost;
    });
    requireCount("different outputs", outputs.size, 1);
    const most = HUB_SECONDS * HEADINGS_PER_SECOND;
    const headings = linesWith([...outputs].join(), "heading");
    // The sensor takes a moment to start.
    requireCount("headings", headings, most - HEADINGS_PER_SECOND, most);
    return [rate("tickwork run hub --virtual --for 1h", HUB_SECONDS, "virtual s/s", cost)];
  });
}

export function decode(): Figure[] {
  return inFolder((outputPath, folder) => {
    const capture = join(folder, "capture.hex");
    const read = `read --virtual --bus sim:spi --rate 400 --count ${CAPTURED_SAMPLES} --format csv`;
    runNode(tickwork(`${read} --capture`, capture), outputPath);
    const megabytes = statSync(capture).size / 1e6;
    return ["jsonl", "csv"].map((format) => {
      const words = tickwork(`decode --format ${format}`, capture);
      const cost = medianCost(ROUNDS, () => runNode(words, outputPath));
      const samples = linesWith(readFileSync(outputPath, "latin1"), "rotationVector");
      // A few more may pass on the bus while the device is being closed.
      requireCount("samples", samples, CAPTURED_SAMPLES, CAPTURED_SAMPLES + 10);
      const label = `tickwork decode, ${megabytes.toFixed(0)} MB to ${format}`;
      return rate(label, megabytes, "MB/s", cost);
    });
  });
}

/** Nine axes at 200 Hz, with the digits that loggers print. */
function makeLog(): string {
  const [motion, state, noise] = [tumblingMotion(), new MotionState(), new Noise(1, true)];
  const cells = ({ x, y, z }: MotionState["angularRate"], places: number) =>
    [x, y, z].map((part) => part.toFixed(places)).join();
  const rows = Array.from({ length: LOGGED_ROWS }, (_, row) => {
    motion.stateAt(5000 * row, state);
    return [
      (row / 200).toFixed(3),
      cells(noise.addTo(state.angularRate, 0.002), 5),
      cells(noise.addTo(state.specificForce(), 0.05), 4),
      cells(noise.addTo(state.magneticField(), 0.5), 2),
    ].join();
  });
  return ["t,gx,gy,gz,ax,ay,az,mx,my,mz", ...rows, ""].join("\n");
}

export function fuse(): Figure[] {
  return inFolder((outputPath, folder) => {
    const log = join(folder, "log.csv");
    writeFileSync(log, makeLog());
    const megabytes = statSync(log).size / 1e6;
    const cost = medianCost(ROUNDS, () => runNode(tickwork("fuse", log), outputPath));
    requireCount("rows", linesWith(readFileSync(outputPath, "latin1"), "\n") - 1, LOGGED_ROWS);
    return [rate(`tickwork fuse, ${megabytes.toFixed(0)} MB`, megabytes, "MB/s", cost)];
  });
}
