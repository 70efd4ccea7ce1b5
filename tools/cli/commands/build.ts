import { statSync } from "node:fs";
import { basename, extname } from "node:path";
import { formatDiagnostic } from "../../build/diagnostics.js";
import { type Build, build, type BuildOptions } from "../../build/index.js";
import { PAGE_BYTES } from "../../build/memory.js";
import { note, output } from "../io/console.js";
import { requireDistinct, writeWhole } from "../io/files.js";
import { mapPathOf } from "../io/firmware.js";
import { UsageError } from "../usage.js";
import { counted } from "../view/table.js";

export interface BuildFlags {
  target?: "host" | "wasi";
  buses?: boolean;
  scalar?: boolean;
  debug?: boolean;
  memory?: number;
  stack?: number;
  onSources?: BuildOptions["onSources"];
}

export interface BuildCommandOptions extends Omit<BuildFlags, "target"> {
  target?: BuildFlags["target"] | "c";
  set?: [name: string, value: string][];
  board?: string;
  output?: string;
  format: "table" | "json";
}

export async function buildFirmware(
  path: string,
  { target, buses, scalar, debug, memory, stack, onSources }: BuildFlags,
): Promise<Build> {
  const result = await build(path, {
    target,
    buses,
    scalar,
    debug,
    memoryBytes: memory,
    stackBytes: stack,
    onSources,
  });
  for (const warning of result.warnings) note(formatDiagnostic(warning, "warning"));
  return result;
}

export async function buildCommand(path: string, options: BuildCommandOptions): Promise<void> {
  const { target } = options;
  if (options.buses && target !== "wasi") throw new UsageError("--buses needs --target wasi");
  if (target === "c") return (await import("./build-c.js")).buildCProject(path, options);
  if (options.set ?? options.board) throw new UsageError("--set and --board need --target c");
  const file = options.output ?? `${basename(path, extname(path))}.wasm`;
  requireDistinct(path, file);
  const { wasm, map, memoryUsedBytes, memoryBytes } = await buildFirmware(path, {
    ...options,
    target,
  });
  writeWhole(file, wasm);
  // A device, such as /dev/null, has nothing beside it.
  if (map && statSync(file, { throwIfNoEntry: false })?.isFile())
    writeWhole(mapPathOf(file), JSON.stringify(map));
  if (options.format === "json") {
    return output.line(
      JSON.stringify({ file, codeBytes: wasm.length, memoryUsedBytes, memoryBytes }),
    );
  }
  output.line(`${file}\n  code size: ${wasm.length} bytes`);
  output.line(
    `  memory:    ${memoryUsedBytes} of ${memoryBytes} bytes used (${counted(memoryBytes / PAGE_BYTES, "page")})`,
  );
}
