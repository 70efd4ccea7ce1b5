// Compiles a project for the STM32F405, with the commands that the manual gives.

import { execFile, spawnSync } from "node:child_process";
import { existsSync, mkdtempSync, readFileSync, rmSync } from "node:fs";
import { availableParallelism, tmpdir } from "node:os";
import { isAbsolute, join } from "node:path";
import { promisify } from "node:util";
import { cachedPath, hashOf, keep } from "./cache.js";
import { writeProject } from "./folder.js";
import type { Project } from "./project.js";

const COMPILER = "arm-none-eabi-gcc";
export const EMULATOR = "qemu-system-arm";

/** What a program prints, or undefined if it is not installed. */
function answerOf(program: string, question = "--version"): string | undefined {
  const { stdout, error } = spawnSync(program, [question], { encoding: "utf8" });
  return error ? undefined : stdout;
}

/** Throws an error that names each Debian package that is missing. */
export function requireToolchain(): void {
  const packages = {
    cmake: answerOf("cmake"),
    make: answerOf("make"),
    "gcc-arm-none-eabi": answerOf(COMPILER),
    "libnewlib-arm-none-eabi": isAbsolute(answerOf(COMPILER, "-print-file-name=nano.specs") ?? ""),
    [EMULATOR]: answerOf(EMULATOR),
  };
  const missing = Object.entries(packages).flatMap(([name, isThere]) => (isThere ? [] : name));
  if (missing.length === 0) return;
  throw new Error(
    `the emulated STM32 needs more programs. On Debian: sudo apt install ${missing.join(" ")}`,
  );
}

async function compile(files: Project["files"], signal?: AbortSignal): Promise<Uint8Array> {
  const cwd = mkdtempSync(join(tmpdir(), "tickwork-"));
  // The variables for this machine's own compiler would break a cross-compiler.
  const env = { ...process.env, CC: undefined, CFLAGS: undefined, LDFLAGS: undefined };
  const cmake = (...words: string[]) => promisify(execFile)("cmake", words, { cwd, env, signal });
  try {
    writeProject(cwd, files);
    await cmake("-B", "build", `-DCMAKE_TOOLCHAIN_FILE=${join(cwd, "stm32f405/toolchain.cmake")}`);
    await cmake("--build", "build", "--parallel", String(availableParallelism()));
    return readFileSync(join(cwd, "build", "firmware.elf"));
  } catch (cause) {
    const { stderr } = cause as { stderr?: string };
    if (!stderr) throw cause;
    const [, memory] =
      /region `(RAM|FLASH)'/.exec(stderr) ?? /of (RAM) for the C/.exec(stderr) ?? [];
    const message = memory
      ? `the firmware does not fit in the STM32F405's ${memory === "RAM" ? "128 KB of RAM" : "flash"}`
      : `the firmware's C cannot be compiled:\n${stderr.trim()}`;
    throw new Error(message, { cause });
  } finally {
    rmSync(cwd, { recursive: true, force: true, maxRetries: 5 });
  }
}

/** The firmware's ELF file. `onCompiling` is called unless an earlier run has left it in the cache. */
export async function stm32Image(
  { files }: Project,
  onCompiling?: () => void,
  signal?: AbortSignal,
): Promise<Uint8Array> {
  const parts = [...files].map(([path, contents]) => path + hashOf(contents));
  const name = `${hashOf([answerOf(COMPILER), ...parts].join())}.elf`;
  if (existsSync(cachedPath("images", name))) return readFileSync(cachedPath("images", name));
  onCompiling?.();
  const image = await compile(files, signal);
  keep("images", name, image);
  return image;
}
