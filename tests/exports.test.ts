// Each exported name is a promise. After a deliberate change: npx vitest run tests/exports -u

import { readFileSync } from "node:fs";
import { join } from "node:path";
import ts from "typescript";
import { beforeAll, describe, expect, it } from "vitest";
import { ROOT } from "./support/command.js";
import { Surface } from "./support/surface.js";

const { exports } = JSON.parse(readFileSync(join(ROOT, "package.json"), "utf8"));
const typed = Object.keys(exports).filter((entry) => exports[entry].types);

const lines = (names) => names.map((name) => `${name}\n`).join("");
const listOf = (entry) => `exports/${entry === "." ? "tickwork" : entry.slice(2)}.txt`;

describe("the entry points for TypeScript, as built", () => {
  const fileOf = (entry) => join(ROOT, exports[entry].types);
  let surface;

  beforeAll(() => {
    surface = new Surface(typed.map(fileOf), { module: ts.ModuleKind.NodeNext });
  });

  it.each(typed)("%s exports the names in its list", async (entry) => {
    const common = ["./node", "./browser"].includes(entry) ? surface.names(fileOf(".")) : [];
    const names = surface.names(fileOf(entry));
    expect(names).toEqual(expect.arrayContaining(common));
    const own = names.filter((name) => !common.includes(name));
    await expect(lines(own)).toMatchFileSnapshot(listOf(entry));
  });

  it("export every type that their signatures mention", () => {
    expect(surface.unnameable()).toEqual([]);
  });

  it("declare nothing that is internal", () => {
    expect(
      surface.files
        .filter(({ text }) => text.includes("@internal"))
        .map(({ fileName }) => fileName),
    ).toEqual([]);
  });
});

describe("tickwork/assembly", () => {
  const file = join(ROOT, exports["./assembly"]);
  let surface;

  beforeAll(() => {
    surface = new Surface([file], { module: ts.ModuleKind.Preserve });
  });

  it("exports the names in its list", async () => {
    await expect(lines(surface.names(file))).toMatchFileSnapshot(listOf("./assembly"));
  });

  it("exports every type that its signatures mention", () => {
    expect(surface.unnameable()).toEqual([]);
  });
});

it("tickwork/assembly/ports/spec exports the names in its list", async () => {
  const file = join(ROOT, exports["./assembly/ports/spec"]);
  const surface = new Surface([file], { module: ts.ModuleKind.Preserve });
  await expect(lines(surface.names(file))).toMatchFileSnapshot("exports/spec.txt");
});
