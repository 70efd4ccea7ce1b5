// A program that reads a simulated BNO08x on I2C with `for await`, from the built package.

import { pathToFileURL } from "node:url";
import type * as Library from "../../../host/index.js";
import type * as Simulators from "../../../host/sim/index.js";
import { inPackage } from "../../build/paths.js";
import { median } from "../measure.js";
import { type Figure, requireCount } from "./figure.js";

const built = (entry: string): Promise<unknown> =>
  import(pathToFileURL(inPackage("dist", "host", entry)).href);
const { Bno08x, RealClock, VirtualClock } = (await built("index.js")) as typeof Library;
const { SimulatedBno08x } = (await built("sim/index.js")) as typeof Simulators;

const RATE_HZ = 400;
const SETTLING_SAMPLES = 2 * RATE_HZ;
const SHARE_SAMPLES = 4 * RATE_HZ;
/** By then the engine has optimised most of what it will. */
const WARM_UP_SAMPLES = 14 * RATE_HZ;
const STREAM_SAMPLES = 20_000;
const STREAM_ROUNDS = 9;
const BATCH_US = 100_000;

async function openReader(clock: Library.Clock, batchUs = 0) {
  const { wiring } = new SimulatedBno08x({ clock });
  const imu = await Bno08x.open(wiring, { clock });
  const { rateHz } = await imu.enable("rotationVector", { rateHz: RATE_HZ, batchUs });
  requireCount("samples a second", rateHz, RATE_HZ);
  const samples = imu.samples("rotationVector");
  // Leaving a loop would end the stream.
  const endless = { [Symbol.asyncIterator]: () => ({ next: () => samples.next() }) };
  let sequence: number | undefined;
  return {
    close: () => imu.close(),
    async take(count: number): Promise<void> {
      for await (const sample of endless) {
        if (sequence !== undefined && sample.sequence !== (sequence + 1) % 256)
          throw new Error("a sample was lost");
        sequence = sample.sequence ?? NaN;
        if (--count === 0) break;
      }
    },
  };
}

async function percentOfProcessor(work: () => Promise<void>): Promise<number> {
  const [startUsage, startMs] = [process.cpuUsage(), performance.now()];
  await work();
  const { user, system } = process.cpuUsage(startUsage);
  return (user + system) / 10 / (performance.now() - startMs);
}

/** Wakes as often as the device samples, and does nothing else. */
function loopOnTimeouts(count: number): Promise<void> {
  let dueMs = performance.now();
  return new Promise((resolve) => {
    const wake = () => {
      dueMs += 1000 / RATE_HZ;
      if (count-- === 0) resolve();
      else setTimeout(wake, Math.max(Math.ceil(dueMs - performance.now()), 0));
    };
    wake();
  });
}

async function shareOfReading(): Promise<[early: number, warm: number]> {
  const reader = await openReader(new RealClock());
  const shareAfter = async (count: number) => {
    await reader.take(count);
    return percentOfProcessor(() => reader.take(SHARE_SAMPLES));
  };
  try {
    return [await shareAfter(SETTLING_SAMPLES), await shareAfter(WARM_UP_SAMPLES)];
  } finally {
    await reader.close();
  }
}

export async function share(): Promise<Figure[]> {
  await loopOnTimeouts(SETTLING_SAMPLES);
  const [early, warm] = await shareOfReading();
  const baseline = await percentOfProcessor(() => loopOnTimeouts(SHARE_SAMPLES));
  const unit = "% of a core";
  const figure = (label: string, value: number): Figure => {
    const note = `${(value / baseline).toFixed(1)} times the loop`;
    return { label: `Reading at ${RATE_HZ} Hz, ${label}`, value, unit, note };
  };
  return [
    { label: `A setTimeout loop at ${RATE_HZ} Hz`, value: baseline, unit },
    figure("after 2 s", early),
    figure("after 20 s", warm),
  ];
}

async function streamRate(label: string, batchUs: number): Promise<Figure> {
  const clock = new VirtualClock();
  const reader = await openReader(clock, batchUs);
  const rates: number[] = [];
  try {
    await reader.take(2 * STREAM_SAMPLES);
    for (let round = 0; round < STREAM_ROUNDS; round++) {
      const startMs = performance.now();
      await reader.take(STREAM_SAMPLES);
      rates.push((1000 * STREAM_SAMPLES) / (performance.now() - startMs));
    }
  } finally {
    await reader.close();
  }
  return { label, value: median(rates), unit: "samples/s", note: "simulator included" };
}

export async function stream(): Promise<Figure[]> {
  return [
    await streamRate("Bus callback to for await, one by one", 0),
    await streamRate("Bus callback to for await, in batches", BATCH_US),
  ];
}
