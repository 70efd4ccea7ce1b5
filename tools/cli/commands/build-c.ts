// `build --target c`.

import { basename, extname } from "node:path";
import { readBoardFile } from "../../../host/formats/board-file.js";
import { detectEncoding } from "../../../host/formats/text/encoding.js";
import type { MappedFirmware } from "../../../host/index.js";
import { readSmallFile } from "../../../host/node/system/small-file.js";
import { formatDiagnostic } from "../../build/diagnostics.js";
import { inPackage } from "../../build/paths.js";
import { buildForC } from "../../native/firmware.js";
import { writeProject } from "../../native/folder.js";
import { keepModule } from "../../native/modules.js";
import { makeProject, type Project, type ProjectOptions } from "../../native/project.js";
import { note, output, warn } from "../io/console.js";
import { about, fileError } from "../io/files.js";
import { loadApp, SHIPPED_APPS } from "../io/firmware.js";
import { UsageError } from "../usage.js";
import type { BuildCommandOptions, BuildFlags } from "./build.js";

type Flags = Omit<BuildFlags, "target">;

async function loadFirmware(app: string, { debug, memory, stack }: Flags): Promise<MappedFirmware> {
  const needsSource = debug || stack !== undefined;
  const isRebuilt = SHIPPED_APPS.includes(app) && (needsSource || memory !== undefined);
  if (isRebuilt || /\.ts$/i.test(app)) {
    const entry = isRebuilt ? inPackage("assembly", "apps", app, "index.ts") : app;
    const built = await buildForC(entry, { debug, memoryBytes: memory, stackBytes: stack });
    for (const warning of built.warnings) note(formatDiagnostic(warning, "warning"));
    return built;
  }
  if (needsSource) throw new UsageError("--debug and --stack need the firmware's source");
  return loadApp(app, { scalar: true });
}

/** For shipped firmware by name, a `.ts` or a `.wasm`. It also lets `replay` find the module. */
export async function projectFor(
  app: string,
  flags: Flags,
  contents: ProjectOptions = {},
): Promise<Project> {
  const firmware = await loadFirmware(app, flags);
  const project = await about(app, () =>
    makeProject(firmware, { ...contents, memoryBytes: flags.memory }),
  );
  keepModule(firmware);
  return project;
}

/** Its devices are checked when the program starts, on the machine that has them. */
async function boardFrom(path: string): Promise<{ name: string; text: string }> {
  const bytes = await readSmallFile(path, "board file");
  readBoardFile(path, bytes);
  return {
    name: basename(path),
    text: new TextDecoder(detectEncoding(bytes) ?? "utf-8").decode(bytes),
  };
}

export async function buildCProject(app: string, options: BuildCommandOptions): Promise<void> {
  const folder = options.output ?? `${basename(app, extname(app))}-c`;
  const { files, memoryUsedBytes, memoryBytes } = await projectFor(app, options, {
    settings: Object.fromEntries(options.set ?? []),
    board: options.board === undefined ? undefined : await boardFrom(options.board),
  });
  let edited;
  try {
    edited = writeProject(folder, files);
  } catch (error) {
    throw (error as NodeJS.ErrnoException).syscall ? fileError("write", folder, error) : error;
  }
  for (const file of edited) warn(`${file} has been edited, so it is left as it is`);
  if (options.format === "json")
    return output.line(JSON.stringify({ folder, memoryUsedBytes, memoryBytes }));
  output.line(`${folder}\n  memory: ${memoryUsedBytes} of ${memoryBytes} bytes used`);
  note(
    `To build it for Linux: cmake -S ${folder} -B ${folder}/build && cmake --build ${folder}/build`,
  );
}
