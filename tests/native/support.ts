import { join } from "node:path";
import { expect } from "vitest";
import { ROOT, startProgram, tickwork } from "../support/command.js";
import { command, systemFile } from "../support/system.js";

export const LINUX_PORT_NEEDS = [
  { isPresent: process.platform === "linux", cure: "Linux" },
  ...["cmake", "make", "gcc"].map((name) => command(name)),
];

export const STM32_NEEDS = [
  ...["cmake", "make", "qemu-system-arm"].map((name) => command(name)),
  command("arm-none-eabi-gcc", "gcc-arm-none-eabi"),
  systemFile("/usr/lib/arm-none-eabi/newlib", "libnewlib-arm-none-eabi"),
];

const SANITIZERS = "-fsanitize=address,undefined -fno-sanitize-recover=all";

export const inTests = (path) => join(ROOT, "tests", path);
export const linesOf = (text) => text.split("\n").slice(0, -1);
export const execute = (file, words = [], options) => startProgram(file, words, options).ended;

export async function succeed(running) {
  const { status, stdout, stderr } = await running;
  expect({ status, stderr: status === 0 ? "" : stdout + stderr }).toEqual({
    status: 0,
    stderr: "",
  });
  return stdout;
}

export const buildProject = (app, folder, words = "") =>
  succeed(tickwork(`build ${app} --target c -o ${folder} ${words}`));

/** Any warning fails it. Returns the folder of what it has made. */
export async function cmake(folder, words = []) {
  const build = join(folder, "build");
  await succeed(execute("cmake", ["-S", folder, "-B", build, ...words]));
  const compiling = await execute("cmake", ["--build", build, "--parallel", "2"]);
  expect([compiling.status, compiling.stderr]).toEqual([0, ""]);
  return build;
}

/** With the module unoptimised, which saves the sanitizers minutes and hides nothing from them. */
export const SANITIZED = [`-DCMAKE_C_FLAGS=${SANITIZERS}`, "-DTICKWORK_OPTIMIZATION=-O0"];

export async function linuxProgram(app, folder, { words, cmakeWords } = {}) {
  await buildProject(app, folder, words);
  return join(await cmake(folder, cmakeWords), "firmware");
}

/** RAM is all that is static, and the least stack with which the image links. */
export async function sizesOf(elf) {
  const table = await succeed(execute("arm-none-eabi-size", [elf]));
  const [text, data, bss] = linesOf(table)[1].trim().split(/\s+/).map(Number);
  return { flashBytes: text + data, ramBytes: data + bss + 2048 };
}
