// The guides and the reference, each in a project that has the built package installed.

import { mkdirSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import ts from "typescript";
import { expect, it } from "vitest";
import { COMMAND, ROOT, scratchFolder } from "../support/command.js";
import { WRITTEN_PAGES } from "../support/manual.js";
import { followPages, isTutorial } from "./follow.js";
import { isFirmware, stepsOf } from "./kinds.js";

function linkPackage(folder) {
  writeFileSync(join(folder, "package.json"), '{ "type": "module" }');
  mkdirSync(join(folder, "node_modules"));
  symlinkSync(ROOT, join(folder, "node_modules/tickwork"));
}

followPages(
  WRITTEN_PAGES.filter((page) => !isTutorial(page)),
  linkPackage,
  `tickwork() { "${process.execPath}" "${COMMAND}" "$@"; }`,
);

const folder = scratchFolder();

it("every TypeScript program, run or not, passes a strict type check", () => {
  linkPackage(folder.path);
  const programs = WRITTEN_PAGES.flatMap((page) =>
    stepsOf(page)
      .filter(({ kind }) => kind === "program" || kind === "unrun")
      .filter((step) => step.language === "ts" && !isFirmware(step))
      .map(({ source, line }) =>
        folder.write(`${page.path.replace(/\W/g, "-")}-${line}.ts`, source),
      ),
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
  const errors = program
    .getSourceFiles()
    .filter(
      ({ fileName }) => programs.includes(fileName) || fileName.startsWith(join(ROOT, "dist")),
    )
    .flatMap((file) => [
      ...program.getSyntacticDiagnostics(file),
      ...program.getSemanticDiagnostics(file),
    ]);
  expect(programs.length).toBeGreaterThan(5);
  expect(
    errors.map(
      ({ file, messageText }) =>
        `${file.fileName}: ${ts.flattenDiagnosticMessageText(messageText, " ")}`,
    ),
  ).toEqual([]);
});
