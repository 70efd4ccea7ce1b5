// The API reference is made from doc comments. After changing one: npm run generate

import { mkdirSync, readdirSync, readFileSync, symlinkSync } from "node:fs";
import { basename, join } from "node:path";
import ts from "typescript";
import { expect, it } from "vitest";
import { build } from "../tools/build/index.js";
import { apiPages } from "../tools/generate/api/pages.js";
import { publicNames } from "../tools/generate/api/read.js";
import { ROOT, scratchFolder } from "./support/command.js";

const names = publicNames();
const isForFirmware = ({ entry }) => entry.startsWith("tickwork/assembly");

const folder = scratchFolder();
folder.write("package.json", '{ "type": "module" }');
mkdirSync(folder.at("node_modules"));
symlinkSync(ROOT, folder.at("node_modules/tickwork"));

function writeExamples(prefix, items) {
  return items.flatMap(({ name, examples }) =>
    examples.map((code, index) => folder.write(`${prefix}-${name}-${index}.ts`, code)),
  );
}

it("every public name has a doc comment", () => {
  const bare = names.filter(({ comment }) => comment === "");
  expect(bare.map(({ name, file }) => `${name} in ${file}`)).toEqual([]);
});

it("has each name in the lists of exports", () => {
  const lists = join(ROOT, "tests/exports");
  const listed = readdirSync(lists).flatMap((list) =>
    readFileSync(join(lists, list), "utf8").match(/^\w+/gm),
  );
  expect(names.map(({ name }) => name).sort()).toEqual(listed.sort());
});

it("leaves out members that are private or internal", () => {
  const membersOf = (wanted) =>
    names
      .find(({ name }) => name === wanted)
      .members.map(({ signature }) => /(\w+)\??[(:]/.exec(signature)[1]);
  expect(membersOf("Queue")).toEqual(expect.arrayContaining(["send", "reset"]));
  for (const hidden of ["sendFrom", "put", "senders"]) {
    expect(membersOf("Queue")).not.toContain(hidden);
  }
  expect(membersOf("Task")).toContain("missedDeadlines");
  expect(membersOf("Task")).not.toContain("stackSaved");
  expect(membersOf("FirmwareOptions")).toContain("onPrint");
  expect(membersOf("FirmwareOptions")).not.toContain("hooks");
});

it("the pages are up to date", () => {
  const pages = apiPages(names);
  const stale = [...pages].filter(
    ([path, text]) => readFileSync(join(ROOT, path), "utf8") !== text,
  );
  expect(stale.map(([path]) => path)).toEqual([]);
  expect(readdirSync(join(ROOT, "docs/reference/api")).sort()).toEqual(
    [...pages.keys()].map((path) => basename(path)).sort(),
  );
});

it("the firmware examples compile, with no warning", async () => {
  const files = writeExamples("firmware", names.filter(isForFirmware));
  expect(files.length).toBeGreaterThan(10);
  const imports = files.map((file) => `import "./${basename(file, ".ts")}";\n`);
  const { warnings } = await build(folder.write("main.ts", imports.join("")));
  expect(warnings).toEqual([]);
}, 300_000);

it("the TypeScript examples pass a strict type check against the built package", () => {
  const files = writeExamples(
    "host",
    names.filter((item) => !isForFirmware(item)),
  );
  expect(files.length).toBeGreaterThan(5);
  const program = ts.createProgram(files, {
    strict: true,
    verbatimModuleSyntax: true,
    module: ts.ModuleKind.NodeNext,
    target: ts.ScriptTarget.ES2023,
    types: [],
  });
  const errors = files
    .map((file) => program.getSourceFile(file))
    .flatMap((file) => [
      ...program.getSyntacticDiagnostics(file),
      ...program.getSemanticDiagnostics(file),
    ])
    .map(
      ({ file, messageText }) =>
        `${basename(file.fileName)}: ${ts.flattenDiagnosticMessageText(messageText, " ")}`,
    );
  expect(errors).toEqual([]);
}, 60_000);
