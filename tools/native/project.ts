// Makes the files of a CMake project: the C host, its ports, and one firmware.

import { createHash } from "node:crypto";
import { readdirSync, readFileSync } from "node:fs";
import { join, relative } from "node:path";
import type { MappedFirmware } from "../../host/index.js";
import { compileFirmware } from "../../host/runtime/core.js";
import { layoutsOf } from "../../host/runtime/interface.js";
import { measureMemory, PAGE_BYTES } from "../build/memory.js";
import { inPackage } from "../build/paths.js";
import { constantsHeader } from "./constants.js";
import { type Settings, settingsSource } from "./settings.js";
import { cString } from "./spelling.js";
import { translate } from "./translate.js";

export interface ProjectOptions {
  /** The default is what start-up needs. */
  memoryBytes?: number;
  settings?: Settings;
  /** For the Linux port. */
  board?: { name: string; text: string };
}

export interface Project {
  /** By their paths in the project. */
  files: Map<string, string | Uint8Array>;
  memoryUsedBytes: number;
  memoryBytes: number;
  readsConsole: boolean;
  hasUarts: boolean;
}

const HOST_FOLDER = inPackage(import.meta.url.endsWith(".ts") ? "" : "dist", "host", "c");
const NOTICE = "// Made by `tickwork build`.\n\n";
/** As in host/c/core/wasm-rt.h. */
const SPARE_BYTES = 256;
/** Through these, start-up can learn something that makes it allocate more than it did here. */
const BOARD_QUESTIONS = ["setting_number", "setting_text", "open", "device_name"];
const HEADROOM_BYTES = 8192;

/** An ARM instruction can hold a constant with eight significant bits, so a check needs no load. */
function roundedUp(sizeBytes: number): number {
  const step = 2 ** Math.max(4, 32 - Math.clz32(sizeBytes) - 8);
  return Math.ceil(sizeBytes / step) * step;
}

function hostFiles(): [path: string, contents: Uint8Array][] {
  return readdirSync(HOST_FOLDER, { recursive: true, withFileTypes: true })
    .filter((entry) => entry.isFile())
    .map(({ parentPath, name }) => join(parentPath, name))
    .sort()
    .map((path) => [relative(HOST_FOLDER, path).replaceAll("\\", "/"), readFileSync(path)]);
}

function moduleHeader(imports: string[], memoryBytes: number, mostBytes: number): string {
  const has = (...names: string[]) => Number(names.some((name) => imports.includes(name)));
  return `#pragma once

#ifdef TICKWORK_USE_WHOLE_PAGES
#define TICKWORK_MEMORY_BYTES ${mostBytes}u
#else
#define TICKWORK_MEMORY_BYTES ${memoryBytes}u
#endif

// What the firmware can do, so that a port can leave out the rest.
#define TICKWORK_HAS_DEVICES ${has("open")}
#define TICKWORK_HAS_INPUTS ${has("watch", "console_watch")}
#define TICKWORK_READS_CONSOLE ${has("console_watch")}
#define TICKWORK_IMPORT_COUNT ${imports.length}
`;
}

function builtSource(wasm: Uint8Array, { settings = {}, board }: ProjectOptions): string {
  const rows = [...settingsSource(settings), "{0},"];
  return `#include <math.h>

#include "tickwork.h"

const uint8_t tickwork_module_hash[32] = {${createHash("sha256").update(wasm).digest().join(", ")}};

const tickwork_setting tickwork_built_settings[] = {
${rows.map((row) => `    ${row}\n`).join("")}};

#ifdef __linux__
const char tickwork_board_name[] = ${cString(board?.name ?? "")};
const char tickwork_board_text[] = ${cString(board?.text ?? "")};
#endif
`;
}

export async function makeProject(
  { wasm, map }: MappedFirmware,
  options: ProjectOptions = {},
): Promise<Project> {
  const module = compileFirmware(wasm);
  const imports = WebAssembly.Module.imports(module).map(({ name }) => name);
  const { source, header, pageCount } = await translate(wasm);
  const memoryUsedBytes = measureMemory(wasm);
  const asks = BOARD_QUESTIONS.some((name) => imports.includes(name));
  const wantedBytes = options.memoryBytes ?? memoryUsedBytes + (asks ? HEADROOM_BYTES : 0);
  // What is out of bounds in a replay must be so on the device too.
  const mostBytes = Math.max(pageCount * PAGE_BYTES - SPARE_BYTES, memoryUsedBytes);
  if (wantedBytes < memoryUsedBytes)
    throw new Error(
      `start-up needs ${memoryUsedBytes} bytes of memory, but was given ${wantedBytes}`,
    );
  if (options.memoryBytes !== undefined && wantedBytes > pageCount * PAGE_BYTES)
    throw new Error(
      `this module has ${pageCount * PAGE_BYTES} bytes of memory: for more, build it from its source`,
    );
  const memoryBytes = Math.min(roundedUp(wantedBytes), mostBytes);
  const files = new Map<string, string | Uint8Array>([
    ...hostFiles(),
    ["generated/module.c", source],
    ["generated/module.h", header],
    ["generated/tickwork_module.h", NOTICE + moduleHeader(imports, memoryBytes, mostBytes)],
    ["generated/tickwork_constants.h", NOTICE + constantsHeader(layoutsOf(module))],
    ["generated/built.c", NOTICE + builtSource(wasm, options)],
    ["firmware.wasm", wasm],
  ]);
  if (map !== undefined) files.set("firmware.wasm.map", JSON.stringify(map));
  const readsConsole = imports.includes("console_watch");
  const hasUarts = imports.some((name) => name.startsWith("uart_"));
  return { files, memoryUsedBytes, memoryBytes, readsConsole, hasUarts };
}
