import { readFileSync } from "node:fs";
import { build } from "../../tools/build/index.js";

const builds = new Map();

export const sourceOf = (name) => `${import.meta.dirname}/assembly/${name}.ts`;

/** Builds a file of assembly/, once for all the tests that a worker runs. */
export function built(name, options = {}) {
  const key = name + JSON.stringify(options);
  if (!builds.has(key)) builds.set(key, build(sourceOf(name), options));
  return builds.get(key);
}

/** From each word after `@` in a file's comments to its line, and back. */
export function marksOf(name) {
  const lines = readFileSync(sourceOf(name), "utf8").split("\n");
  const markAt = (line) => /\/\/ @(\w+)/.exec(lines[line - 1] ?? "")?.[1];
  return {
    lineOf: (mark) => lines.findIndex((_, index) => markAt(index + 1) === mark) + 1,
    marks: (places) => places.map(({ line }) => markAt(line) ?? line),
  };
}
