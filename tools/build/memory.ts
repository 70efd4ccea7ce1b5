// Sizes a module's memory: runs its start-up once to see what it takes, then fixes the limits.

import { Status } from "../../host/generated/base.js";
import { FirmwareFault } from "../../host/errors.js";
import { SIZING_SETTING } from "../../host/generated/ports.js";
import { type Imports, WasmModule } from "../../host/runtime/wasm-module.js";

import { encodeNumber, Section, withSection } from "../../host/formats/wasm/sections.js";
import { BuildError } from "./diagnostics.js";
import { type Trial, tryWasiStart } from "./wasi-trial.js";

export const PAGE_BYTES = 65_536;
/** The most that start-up may take. */
const TRIAL_PAGES = 4096;
const HAS_MAXIMUM = 1;

/** The same module with a memory of exactly `pages` pages, which cannot grow. */
export function withFixedMemory(wasm: Uint8Array, pages: number): Uint8Array {
  const limit = encodeNumber(pages);
  return withSection(wasm, Section.Memory, [1, HAS_MAXIMUM, ...limit, ...limit]);
}

/** A board on which everything exists and succeeds, and whose one setting says what it is for. */
function idlePort(wasm: Uint8Array, textAt: (address: number) => string): Imports {
  const module = new WebAssembly.Module(wasm as Uint8Array<ArrayBuffer>);
  const names = WebAssembly.Module.imports(module).map(({ name }) => name);
  return {
    ...Object.fromEntries(names.map((name) => [name, () => 0])),
    setting_number: (name, fallback) => (textAt(name) === SIZING_SETTING ? 1 : fallback),
    setting_text: () => -1,
    console_read: () => -1,
  };
}

function tooLarge(): FirmwareFault {
  const limit = `${(TRIAL_PAGES * PAGE_BYTES) >> 20} MiB`;
  return new FirmwareFault(Status.OutOfMemory, `start-up allocates more than ${limit}`, null);
}

/** As `measureMemory`. A device that WASI cannot give is missing on every board, so it is an error. */
export function measureWasiMemory(wasm: Uint8Array): Trial {
  const trial = tryWasiStart(withFixedMemory(wasm, TRIAL_PAGES), true);
  if (trial.refusal?.startsWith("WASI has no")) throw new BuildError([{ message: trial.refusal }]);
  if (trial.refusal?.includes("out of memory")) throw tooLarge();
  return trial;
}

/** The bytes in use when start-up ends, or when it stops at a fault that a real board might not. */
export function measureMemory(wasm: Uint8Array): number {
  const port = idlePort(wasm, (address) => module.text(address));
  const module: WasmModule = new WasmModule(withFixedMemory(wasm, TRIAL_PAGES), port);
  try {
    module.start();
  } catch (error) {
    if (!(error instanceof FirmwareFault)) throw error;
    if (error.status === Status.OutOfMemory) throw tooLarge();
  }
  return module.exports.tickwork_memory_used();
}
