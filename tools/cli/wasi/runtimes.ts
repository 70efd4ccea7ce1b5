// How each WASI runtime is started.

import { accessSync, constants } from "node:fs";
import { devNull } from "node:os";
import { delimiter, join, resolve } from "node:path";
import { PACKAGE_ROOT } from "../../build/paths.js";

export type WasiRuntime = "wasmtime" | "node-wasi" | "wasmer" | "iwasm";

export interface WasiProgram {
  file: string;
  settings: Record<string, string | number | boolean>;
  /** Absolute paths, which the module sees under the same names. */
  folders: string[];
}

export interface Invocation {
  command: string;
  words: string[];
  env: NodeJS.ProcessEnv;
}

const WIZER = "@bytecodealliance/wizer";
/** WAMR's own stack of 64 KB overflows before a task's does, and then names no task. */
const IWASM_STACK_BYTES = 1 << 20;
const SOURCES = {
  wasmer: "install it from wasmer.io or conda-forge",
  iwasm: "build it from WAMR, the WebAssembly Micro Runtime",
};

function onPath(name: string): string | undefined {
  const file = process.platform === "win32" ? `${name}.exe` : name;
  const folders = (process.env.PATH ?? "").split(delimiter).filter(Boolean);
  return folders
    .map((folder) => join(folder, file))
    .find((path) => {
      try {
        accessSync(path, constants.X_OK);
        return true;
      } catch {
        return false;
      }
    });
}

/** Wizer runs a module's start-up on Wasmtime in order to save the result, which is thrown away. */
async function throughWizer({ file, settings, folders }: WasiProgram): Promise<Invocation> {
  const { default: command } = (await import(WIZER).catch(() => {
    throw new Error(
      `there is no wasmtime on the PATH: install it, or run npm install ${WIZER}@10.0.0`,
    );
  })) as { default: string };
  const words = [file, "--allow-wasi", "--inherit-env", "true", "-f", "_start", "-o", devNull];
  // It passes no arguments.
  const variables = Object.entries(settings).map(([name, value]): [string, string] => [
    `TICKWORK_${name.replace(/[.-]/g, "_")}`,
    `${value}`,
  ]);
  return {
    command,
    words: [...words, ...folders.flatMap((folder) => ["--dir", folder])],
    env: Object.fromEntries(variables),
  };
}

export async function invocationOf(
  runtime: WasiRuntime,
  program: WasiProgram,
): Promise<Invocation> {
  const { file, settings, folders } = program;
  const own = [file, ...Object.entries(settings).map(([name, value]) => `${name}=${value}`)];
  if (runtime === "node-wasi") {
    const runner = join(PACKAGE_ROOT, "dist", "tools", "cli", "node-wasi.js");
    const words = ["--no-warnings", runner, JSON.stringify(folders), ...own];
    return { command: process.execPath, words, env: {} };
  }
  const command = onPath(runtime);
  if (command === undefined) {
    if (runtime === "wasmtime") return throughWizer(program);
    throw new Error(`there is no ${runtime} on the PATH: ${SOURCES[runtime]}`);
  }
  const each = (spell: (folder: string) => string[]) => folders.flatMap(spell);
  const words = {
    wasmtime: ["run", ...each((folder) => ["--dir", folder]), ...own],
    // Wasmer would look a name that is no file up in its registry, so the path is absolute.
    wasmer: [
      ...["run", "--quiet", ...each((folder) => ["--volume", `${folder}:${folder}`])],
      ...[resolve(file), "--", ...own.slice(1)],
    ],
    iwasm: [`--stack-size=${IWASM_STACK_BYTES}`, ...each((folder) => [`--dir=${folder}`]), ...own],
  }[runtime];
  return { command, words, env: process.env };
}
