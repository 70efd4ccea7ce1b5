// Runs every `ts` block of the manual. One that imports "tickwork/assembly" is firmware, and is also
// saved as app.ts for the blocks after it. A `text` block straight after one is its output.

import { existsSync, mkdirSync, readdirSync, readFileSync, symlinkSync } from "node:fs";
import { dirname, join } from "node:path";
import ts from "typescript";
import { describe, expect, it } from "vitest";
import { VirtualClock } from "../host/index.js";
import { simulatedBoard } from "../host/sim/index.js";
import { COMMAND, ROOT, scratchFolder, startProgram } from "./support/command.js";
import { build } from "../tools/build/index.js";
import { load } from "./support/firmware.js";

/** A program and what it prints, or a command and what it prints. Both use the last firmware above. */
const EXAMPLE =
  /^```ts\n([^]*?)^```\n(?:\n```text\n([^]*?)^```)?|^```console\n\$ (.*)\n([^]*?)^```/gm;
const LONGEST_RUN_US = 600e6;

const folder = scratchFolder();
folder.write("package.json", '{ "type": "module" }');
mkdirSync(folder.at("node_modules"));
symlinkSync(ROOT, folder.at("node_modules/tickwork"));

const manual = readdirSync(join(ROOT, "docs")).filter((name) => name.endsWith(".md"));
const pages = ["README.md", ...manual.map((name) => `docs/${name}`)].map((page) => {
  const text = readFileSync(join(ROOT, page), "utf8");
  const examples = [...text.matchAll(EXAMPLE)].map(
    ({ 1: source = "", 2: output, 3: command, 4: printed, index, 0: whole }) => ({
      source,
      command,
      output: output ?? printed,
      line: text.slice(0, index).split("\n").length,
      isFirmware: source.includes('"tickwork/assembly"'),
      isForCommand: text.startsWith("\n```console", index + whole.length),
    }),
  );
  return { page, text, examples };
});

async function runFirmware(source) {
  const clock = new VirtualClock();
  const { wasm, warnings } = await build(folder.write("app.ts", source));
  expect(warnings).toEqual([]);
  const { firmware, lines } = load(wasm, { clock, board: simulatedBoard({ clock }).board });
  expect(await firmware.run(LONGEST_RUN_US)).toBe("ended");
  return lines.map((line) => `${line}\n`).join("");
}

async function runProgram(source) {
  const { outputText } = ts.transpileModule(source, {
    compilerOptions: { target: "ES2023", module: "ES2022" },
  });
  const result = await startProgram(process.execPath, [folder.write("example.js", outputText)], {
    cwd: folder.path,
  }).ended;
  expect(result).toMatchObject({ status: 0 });
  return result.stdout;
}

async function runCommand(command) {
  const script = `tickwork() { "${process.execPath}" "${COMMAND}" "$@"; }; { ${command}; } 2>&1`;
  const { stdout } = await startProgram("sh", ["-c", script], { cwd: folder.path }).ended;
  return stdout.replace(/; \d+ runs a second/, "");
}

describe.each(pages)("$page", ({ page, text, examples }) => {
  it.each(examples)(
    "has a working example at line $line",
    async ({ source, command, output, isFirmware, isForCommand }) => {
      if (isFirmware && isForCommand) return void folder.write("app.ts", source);
      const printed = await (command
        ? runCommand(command)
        : (isFirmware ? runFirmware : runProgram)(source));
      if (output !== undefined) expect(printed).toBe(output);
    },
  );

  it("links only to files that exist", () => {
    const targets = [...text.matchAll(/\]\((?!https?:|#)([^)#]+)/g)].map(([, target]) => target);
    expect(targets.filter((target) => !existsSync(join(ROOT, dirname(page), target)))).toEqual([]);
  });
});

it("the TypeScript examples pass a strict type check against the built package", () => {
  const programs = pages.flatMap(({ page, examples }) =>
    examples
      .filter(({ isFirmware, command }) => !isFirmware && !command)
      .map(({ source, line }) => folder.write(`${page.replace(/\W/g, "-")}-${line}.ts`, source)),
  );
  const options = {
    strict: true,
    noEmit: true,
    module: "NodeNext",
    target: "ES2023",
    types: ["node"],
    typeRoots: [join(ROOT, "node_modules/@types")],
  };
  const program = ts.createProgram(
    programs,
    ts.convertCompilerOptionsFromJson(options, ROOT).options,
  );
  const own = program
    .getSourceFiles()
    .filter(
      ({ fileName }) => programs.includes(fileName) || fileName.startsWith(join(ROOT, "dist")),
    );
  const errors = own.flatMap((file) => program.getSemanticDiagnostics(file));
  expect(programs.length).toBeGreaterThan(5);
  expect(
    errors.map(
      ({ file, messageText }) =>
        `${file.fileName}: ${ts.flattenDiagnosticMessageText(messageText, " ")}`,
    ),
  ).toEqual([]);
});
