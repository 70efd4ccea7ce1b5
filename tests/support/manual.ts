// Reads the manual's pages, and the code blocks on them.

import { readdirSync, readFileSync } from "node:fs";
import { basename, join, sep } from "node:path";
import { ROOT } from "./command.js";

const FENCE = /^```(.*)\n([^]*?)^```$/gm;

/** The words after a block's language are its marks, such as `file=app.ts`. */
function blocksIn(text) {
  return [...text.matchAll(FENCE)].map(({ 1: info, 2: source, index }) => {
    const [language, ...words] = info.split(" ");
    return {
      language,
      marks: Object.fromEntries(words.map((word) => [...word.split("="), true].slice(0, 2))),
      source,
      line: text.slice(0, index).split("\n").length,
      followsBlock: text.endsWith("```\n\n", index),
    };
  });
}

function readPage(path) {
  const text = readFileSync(join(ROOT, path), "utf8");
  return { path, text, prose: text.replace(FENCE, ""), blocks: blocksIn(text) };
}

const markdownIn = (folder) =>
  readdirSync(join(ROOT, folder), { recursive: true })
    .filter((name) => name.endsWith(".md"))
    .map((name) => `${folder}/${name.replaceAll(sep, "/")}`)
    .sort();

/** Every page that is shipped. */
export const PAGES = [
  "README.md",
  ...["docs", "examples", "tools/template"].flatMap(markdownIn),
].map(readPage);

/** The manual without the API reference, which is generated, and tested with its generator. */
export const WRITTEN_PAGES = PAGES.filter(({ path }) =>
  /^(README|docs\/(?!reference\/api\/))/.test(path),
);

/** The code blocks of one language on a page, which is named without its folder. */
export function blocksOf(name, language) {
  const { blocks } = WRITTEN_PAGES.find(({ path }) => basename(path) === name);
  return blocks.filter((block) => block.language === language).map(({ source }) => source);
}
