// Counts instructions on the emulated Cortex-M4, by making QEMU's clock a count of them.

import { text } from "node:stream/consumers";
import { inPackage } from "../../build/paths.js";
import { type EmulatorOptions, startEmulator } from "../emulator.js";
import { buildForC } from "../firmware.js";
import { makeProject } from "../project.js";
import { stm32Image } from "../toolchain.js";

/** A little longer than the firmware counts for. */
const ROUND_TRIPS_US = 25_000;
const SAMPLE_COUNT = 1000;
/** 8 ns an instruction, which is about the pace of the real chip. */
const REAL_PACE_SHIFT = 3;

export interface Delays {
  median: number;
  worst: number;
}

async function imageOf(name: string): Promise<Uint8Array> {
  const { wasm } = await buildForC(inPackage("tools/native/bench/assembly", `${name}.ts`));
  return stm32Image(await makeProject({ wasm }));
}

async function numbersFrom(image: Uint8Array, options: EmulatorOptions): Promise<number[]> {
  const { console, serial, ended } = await startEmulator(image, options);
  // A little later, so that the byte finds its task waiting.
  serial.on("data", (bytes) => setTimeout(() => serial.write(bytes), 1));
  const [printed, fault] = await Promise.all([text(console), ended]);
  if (fault !== null) throw new Error(fault);
  return printed.trim().split("\n").map(Number);
}

/** For one round trip, with all that the host and the kernel's timekeeping add. */
export async function countRoundTrips(): Promise<{ yield: number; queue: number }> {
  const image = await imageOf("round-trips");
  const count = async (queues: boolean) => {
    const settings = { "run.forUs": ROUND_TRIPS_US, queues };
    const [elapsedUs = NaN, tripCount = NaN] = await numbersFrom(image, {
      settings,
      instructionShift: 0,
    });
    return (elapsedUs * 1000) / tripCount;
  };
  return { yield: await count(false), queue: await count(true) };
}

/** In microseconds, from a USART's interrupt to the task that waits for its byte. */
export async function measureDelays(): Promise<{ idle: Delays; busy: Delays }> {
  const image = await imageOf("interrupts");
  const measure = async (busy: boolean) => {
    const settings = { samples: SAMPLE_COUNT, busy };
    const delaysUs = await numbersFrom(image, { settings, instructionShift: REAL_PACE_SHIFT });
    delaysUs.sort((left, right) => left - right);
    return { median: delaysUs[SAMPLE_COUNT / 2] ?? NaN, worst: delaysUs.at(-1) ?? NaN };
  };
  return { idle: await measure(false), busy: await measure(true) };
}
