// Follows a page as a reader would: from the top, in one folder, with one shell's directory.

import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { stripVTControlCharacters } from "node:util";
import ts from "typescript";
import { beforeAll, expect, it } from "vitest";
import { VirtualClock } from "../../host/index.js";
import { simulatedBoard } from "../../host/sim/index.js";
import { build } from "../../tools/build/index.js";
import { env as userEnv } from "../package/install.js";
import { scratchFolder, startProgram } from "../support/command.js";
import { load } from "../support/firmware.js";
import { command, describeWithSystem, optionalPackage } from "../support/system.js";
import { commandsOf, outputPattern, stepsOf } from "./kinds.js";

const LONGEST_RUN_US = 600e6;
const NEEDS = {
  c: [command("cmake"), command("make"), command("cc", "build-essential")],
  stm32: [
    command("cmake"),
    command("make"),
    command("arm-none-eabi-gcc", "gcc-arm-none-eabi libnewlib-arm-none-eabi"),
    command("qemu-system-arm"),
  ],
  wasmtime: [optionalPackage("@bytecodealliance/wizer")],
};
// npm warns of the user's own settings, which is no part of a command's output.
const env = { ...userEnv, npm_config_ignore_scripts: "true", npm_config_loglevel: "error" };

function expectOutput(printed, output) {
  if (output === undefined) return;
  const text = stripVTControlCharacters(printed).replaceAll("\r\n", "\n");
  // The second comparison fails too, and shows the difference.
  if (!outputPattern(output).test(text)) expect(text).toBe(output);
}

class Reader {
  constructor(cwd, prelude) {
    Object.assign(this, { cwd, prelude, cwdFile: `${cwd}.cwd` });
  }

  save(name, text) {
    const path = join(this.cwd, name);
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(path, text);
    return path;
  }

  file({ marks, source }) {
    this.save(marks.file, source);
  }

  edit({ marks, source }) {
    const side = (other) =>
      source.replace(new RegExp(`^[${other}].*\n`, "gm"), "").replace(/^./gm, "");
    const text = readFileSync(join(this.cwd, marks.file), "utf8");
    expect(text).toContain(side("+"));
    this.save(marks.file, text.replace(side("+"), side("-")));
  }

  async firmware({ source, output }) {
    const clock = new VirtualClock();
    const { wasm, warnings } = await build(this.save("app.ts", source));
    expect(warnings).toEqual([]);
    const { firmware, lines } = load(wasm, { clock, board: simulatedBoard({ clock }).board });
    expect(await firmware.run(LONGEST_RUN_US)).toBe("ended");
    expectOutput(lines.map((line) => `${line}\n`).join(""), output);
  }

  async program({ source, output }) {
    const compilerOptions = { target: "ES2023", module: "ES2022" };
    const path = this.save(
      "example.mjs",
      ts.transpileModule(source, { compilerOptions }).outputText,
    );
    const result = await startProgram(process.execPath, [path], { cwd: this.cwd, env }).ended;
    expect(result.status, result.stderr).toBe(0);
    expectOutput(result.stdout, output);
  }

  async commands(step) {
    for (const { script, output } of commandsOf(step)) {
      const start = `set -eo pipefail; exec 2>&1; trap 'pwd > "${this.cwdFile}"' EXIT`;
      const words = ["-c", [start, this.prelude, script].join("\n")];
      const { status, stdout } = await startProgram("bash", words, { cwd: this.cwd, env }).ended;
      this.cwd = readFileSync(this.cwdFile, "utf8").trim();
      expect(status, `${script}${stdout}`).toBe(Number(step.marks.status ?? 0));
      expectOutput(stdout, output);
    }
  }
}

/** `prepare` fills the page's empty folder, and `prelude` runs before each of its commands. */
export function followPages(pages, prepare, prelude = "") {
  const scratch = scratchFolder();
  for (const page of pages) {
    const steps = stepsOf(page).filter(({ kind }) => kind in Reader.prototype);
    if (steps.length === 0) continue;
    const needs = steps.flatMap(({ marks }) => (marks.needs ? NEEDS[marks.needs] : []));
    describeWithSystem(page.path, needs, () => {
      const reader = new Reader(scratch.at(page.path.replace(/\W/g, "-")), prelude);
      beforeAll(() => {
        mkdirSync(reader.cwd);
        return prepare(reader.cwd, page);
      });
      it.each(steps)("line $line: $kind", (step) => reader[step.kind](step));
    });
  }
}

/** Such a page starts by installing the package. The others take it as installed. */
export const isTutorial = ({ path }) => path === "README.md" || path.startsWith("docs/start/");
