// What can be checked of the manual without running it. `npm run test:docs` runs its code blocks.

import { execFileSync } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";
import { basename, join, posix } from "node:path";
import { describe, expect, it } from "vitest";
import { createProgram } from "../tools/cli/program.js";
import { kindOf, outputPattern, stepsOf } from "./docs/kinds.js";
import { ROOT } from "./support/command.js";
import { PAGES, WRITTEN_PAGES } from "./support/manual.js";

const read = (path) => readFileSync(join(ROOT, path), "utf8");
const manifest = JSON.parse(read("package.json"));
const scripts = {
  ...manifest.scripts,
  ...JSON.parse(read("tools/template/common/package.json")).scripts,
};
const steps = WRITTEN_PAGES.flatMap((page) =>
  stepsOf(page).map((step) => ({ ...step, page, place: `${page.path}:${step.line}` })),
);
const ofKind = (kind) => steps.filter((step) => step.kind === kind);

/** As GitHub makes them: a heading that repeats gets a number. */
function anchorsOf({ prose }) {
  const slugs = [...prose.matchAll(/^#+ (.*)/gm)].map(([, heading]) =>
    heading
      .toLowerCase()
      .replace(/[^\p{L}\p{N}_ -]/gu, "")
      .replaceAll(" ", "-"),
  );
  const counts = new Map();
  return slugs.map((slug) => {
    const count = counts.get(slug) ?? 0;
    counts.set(slug, count + 1);
    return count === 0 ? slug : `${slug}-${count}`;
  });
}

function linksOf({ path, prose }) {
  const text = prose.replace(/`[^`\n]*`/g, "");
  return [...text.matchAll(/\]\((?!https?:)([^)#]*)(?:#([^)]*))?\)/g)].map(([, file, anchor]) => ({
    from: path,
    target: file === "" ? path : posix.join(posix.dirname(path), file),
    anchor,
  }));
}

/** The words of each call of the command in a script. */
function callsIn(script) {
  const calls = script.replaceAll("\\\n", "").matchAll(/(?:^|[ /])tickwork ([^|<>;&#\n]+)/gm);
  return [...calls].map(([, words]) => words.trim().split(/ +/));
}

describe("links", () => {
  const links = PAGES.flatMap(linksOf);
  const anchors = new Map(PAGES.map((page) => [page.path, new Set(anchorsOf(page))]));

  it("lead to files that the package ships", () => {
    const shipped = [...manifest.files, "README.md", "LICENSE"];
    const isShipped = (path) => shipped.some((top) => `${path}/`.startsWith(`${top}/`));
    expect(links.length).toBeGreaterThan(200);
    expect(
      links.filter(({ target }) => !existsSync(join(ROOT, target)) || !isShipped(target)),
    ).toEqual([]);
  });

  it("lead to headings that exist", () => {
    expect(
      links.filter(({ target, anchor }) => anchor && !anchors.get(target)?.has(anchor)),
    ).toEqual([]);
  });

  it("lead from the contents to every written page", () => {
    const listed = links
      .filter(({ from }) => from === "docs/README.md")
      .map(({ target }) => target);
    const paths = WRITTEN_PAGES.map(({ path }) => path).filter((path) => /^docs\/.*\//.test(path));
    expect(paths.filter((path) => !listed.includes(path))).toEqual([]);
  });

  it("from source, messages and tests lead to pages that exist", () => {
    const words = ["grep", "-hoE", "docs/[a-z/-]+\\.md", "--", ":!tests/tools/setup.test.ts"];
    const paths = execFileSync("git", words, { cwd: ROOT, encoding: "utf8" }).trim().split("\n");
    expect(paths.filter((path) => !existsSync(join(ROOT, path)))).toEqual([]);
  });
});

it("no page names the folder of data that lies outside the repository", () => {
  expect(PAGES.filter(({ text }) => text.includes("../shared")).map(({ path }) => path)).toEqual(
    [],
  );
});

it("each command, option and script that the text names exists", () => {
  const { commands } = createProgram();
  const spans = WRITTEN_PAGES.flatMap(({ prose }) => prose.match(/(?<=`)[^`\n]+(?=`)/g) ?? []);
  const calls = spans.filter((span) => /^(npx )?tickwork [a-z]/.test(span)).flatMap(callsIn);
  const wrong = calls.filter(([name, ...words]) => {
    const flags = commands
      .find((command) => command.name() === name)
      ?.options.flatMap(({ long, short }) => [long, short]);
    return !flags || words.some((word) => /^--?[a-z]/.test(word) && !flags.includes(word));
  });
  const named = WRITTEN_PAGES.flatMap(({ text }) => text.match(/(?<=npm run )\w[\w:]*/g) ?? []);
  expect(calls.length).toBeGreaterThan(20);
  expect([...wrong, ...named.filter((name) => !(name in scripts))]).toEqual([]);
});

describe("code blocks", () => {
  it("are all of a kind that is tested", () => {
    expect(ofKind(undefined).map(({ place }) => place)).toEqual([]);
    expect(
      WRITTEN_PAGES.filter(({ prose }) => /\n\n {4}\S|^ *```/m.test(prose)).map(({ path }) => path),
    ).toEqual([]);
  });

  it.each([
    { language: "js", marks: {} },
    { language: "text", marks: {} },
    { language: "sh", marks: { unrun: "slow" } },
    { language: "sh", marks: { skip: true } },
    { language: "json", marks: { unrun: "hardware" } },
  ])("are of no kind as $language with $marks", (block) => {
    expect(kindOf({ ...block, source: "" })).toBeUndefined();
  });

  it("show outputs in which only `...` is free", () => {
    const pattern = outputPattern("a.b ... s\n...\nend\n");
    const texts = [
      "a.b 12 s\nend\n",
      "a.b 1 s\nx\ny\nend\n",
      "axb 1 s\nend\n",
      "a.b 1 s\nend\nx\n",
    ];
    expect(texts.map((text) => pattern.test(text))).toEqual([true, true, false, false]);
  });

  it("that are saved are named in the text, and have a later block to use them", () => {
    const isUsed = ({ page, line, marks }) =>
      page.prose.includes(`\`${marks.file}\``) &&
      stepsOf(page).some((step) => step.line > line && ["commands", "program"].includes(step.kind));
    const unused = [...ofKind("file"), ...ofKind("edit")].filter((step) => !isUsed(step));
    expect(unused.map(({ place }) => place)).toEqual([]);
  });

  it.each(ofKind("elsewhere"))("are read by the test that they name: $place", (step) => {
    expect(read(step.marks.test)).toContain(`blocksOf("${basename(step.page.path)}"`);
  });

  it.each(ofKind("unrun").filter(({ language }) => language === "sh"))(
    "that cannot run here parse, with options that the command accepts: $place",
    ({ source }) => {
      expect(() => execFileSync("bash", ["-n"], { input: source })).not.toThrow();
      for (const words of callsIn(source)) {
        const program = createProgram();
        for (const command of program.commands) command.action(() => {});
        expect(() => program.parse(words, { from: "user" }), words.join(" ")).not.toThrow();
      }
    },
  );

  it("that are not run are few, and counted", () => {
    const counts = { figure: ofKind("figure").length };
    for (const { marks } of ofKind("unrun")) counts[marks.unrun] = (counts[marks.unrun] ?? 0) + 1;
    expect(counts).toEqual({
      figure: 2,
      browser: 1,
      checkout: 2,
      hardware: 7,
      interactive: 2,
      root: 5,
      tool: 1,
    });
  });
});
