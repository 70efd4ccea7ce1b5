// The `tickwork/build` entry point: AssemblyScript source in, a module with fixed memory out.

import { stat } from "node:fs/promises";
import { dirname, resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { attachMap, type FirmwareMap } from "../../host/formats/firmware-map.js";
import { compileCached } from "./cache.js";
import type { CompileOptions } from "./compiler.js";
import { BuildError, type Diagnostic } from "./diagnostics.js";
import { finishMap } from "./map/finish.js";
import { measureMemory, measureWasiMemory, PAGE_BYTES, withFixedMemory } from "./memory.js";
import { withPackedData } from "./packing.js";

export { BuildError, type Diagnostic };

/** The target, memory and kind of a `build`. */
export interface BuildOptions extends CompileOptions {
  /** The size of memory, rounded up to whole pages. The default is what start-up needs. */
  memoryBytes?: number;
  /** @internal Hears which files to watch, with the hash of each, after a failed build too. */
  onSources?: (sources: Record<string, string | null>) => void;
}

/** The module that `build` has made, and what it needs. */
export interface Build {
  wasm: Uint8Array;
  /** Leads from a fault to its line. Firmware for WASI has none, and nor has a library. */
  map?: FirmwareMap;
  /** Static data and all that start-up allocates, task stacks included. */
  memoryUsedBytes: number;
  /** The fixed size of the module's memory. */
  memoryBytes: number;
  warnings: Diagnostic[];
}

/** Room for host tasks, and for start-up code that allocates more on another board. */
const HEADROOM_BYTES = 8192;

function refuse(message: string): never {
  throw new BuildError([{ message }]);
}

function checkImports(wasm: Uint8Array, { target, buses }: BuildOptions): void {
  const supplied =
    target === "wasi" ? ["wasi_snapshot_preview1", buses && "tickwork_buses"] : ["tickwork"];
  const imports = WebAssembly.Module.imports(new WebAssembly.Module(wasm as BufferSource));
  const foreign = imports.find(({ module }) => !supplied.includes(module));
  if (foreign === undefined) return;
  const cure = /^(console\.|trace$)/.test(foreign.name)
    ? "use print()"
    : /^(Date|performance)\./.test(foreign.name)
      ? "use now()"
      : "firmware reaches the outside only through tickwork/assembly";
  refuse(`the firmware calls ${foreign.name}, which no Tickwork host supplies: ${cure}`);
}

/** Compiles `entry`, from any folder. Rejects with a `BuildError` that lists each mistake. */
export async function build(entry: string, options: BuildOptions = {}): Promise<Build> {
  if (!(await stat(entry).catch(() => undefined))?.isFile()) refuse(`there is no file ${entry}`);
  if (options.buses && options.target !== "wasi") refuse("only a build for WASI imports its buses");
  const { wasm, map, warnings, sources } = await compileCached(entry, options).catch(
    (error: unknown) => {
      if (error instanceof BuildError) options.onSources?.(error.sources);
      throw error;
    },
  );
  options.onSources?.(sources);
  checkImports(wasm, options);
  const trial = options.target === "wasi" ? measureWasiMemory(wasm) : undefined;
  const memoryUsedBytes = trial?.memoryUsedBytes ?? measureMemory(wasm);
  const pages = Math.ceil((options.memoryBytes ?? memoryUsedBytes + HEADROOM_BYTES) / PAGE_BYTES);
  const memoryBytes = pages * PAGE_BYTES;
  if (memoryBytes < memoryUsedBytes) {
    refuse(`start-up needs ${memoryUsedBytes} bytes of memory, but was given ${memoryBytes}`);
  }
  const packed = trial ? withPackedData(wasm, trial.arenaStart, memoryBytes) : wasm;
  const built = { wasm: withFixedMemory(packed, pages), memoryUsedBytes, memoryBytes, warnings };
  if (map === undefined) return built;
  const finished = finishMap(map, built.wasm);
  // An editor finds its own files by this. An ordinary map holds no path of the machine.
  if (options.debug) finished.sourceRoot = `${pathToFileURL(dirname(resolve(entry))).href}/`;
  attachMap(built.wasm, finished);
  return { ...built, map: finished };
}
