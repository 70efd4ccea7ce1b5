import {
  appendFileSync,
  chmodSync,
  cpSync,
  existsSync,
  mkdirSync,
  readFileSync,
  rmSync,
} from "node:fs";
import { delimiter, dirname, join } from "node:path";
import { beforeAll, expect, it } from "vitest";
import { ROOT, scratchFolder, startProgram } from "../support/command.js";

const folder = scratchFolder();

function touch(path) {
  mkdirSync(dirname(folder.at(path)), { recursive: true });
  appendFileSync(folder.at(path), " ");
}

/** Whether setup asks for a build. Its `npm` here only notes the call. */
async function builds() {
  folder.write("calls", "");
  const env = { PATH: folder.at("bin") + delimiter + process.env.PATH };
  const { ended } = startProgram(process.execPath, [folder.at("tools/setup.js")], { env });
  expect(await ended).toMatchObject({ status: 0 });
  return readFileSync(folder.at("calls"), "utf8") === "run -s build\n";
}

beforeAll(async () => {
  const settings = ["asconfig.json", "package-lock.json", "tsconfig.build.json", "tsconfig.json"];
  const others = ["assembly/a.ts", "host/a.ts", "bin/npm", "dist/a.js", "tools/web/old.css"];
  [...settings, ...others, "node_modules/.package-lock.json"].forEach(touch);
  folder.write("package.json", '{ "type": "module" }');
  chmodSync(folder.write("bin/npm", '#!/bin/sh\necho "$@" >> calls\n'), 0o755);
  cpSync(join(ROOT, "tools/setup.js"), folder.at("tools/setup.js"));
  expect(await builds()).toBe(true);
});

it.each(["tools/web/index.html", "tools/web/styles/page.css", "host/a.ts", "package-lock.json"])(
  "builds again after a change to %s",
  async (path) => {
    touch(path);
    expect(await builds()).toBe(true);
  },
);

it("builds again after a file is removed", async () => {
  rmSync(folder.at("tools/web/old.css"));
  expect(await builds()).toBe(true);
});

it("removes the output of a file that is gone, and no other", async () => {
  const kept = ["dist/host/parts/b.js", "dist/host/a.d.ts", "dist/web/c.js"];
  const stale = ["dist/host/gone.d.ts", "dist/tools/build/gone.js"];
  [...kept, ...stale, "host/a.ts"].forEach(touch);
  expect(await builds()).toBe(true);
  expect([...kept, ...stale].filter((path) => existsSync(folder.at(path)))).toEqual(kept);
});

it("does not build for the build's own output, or an editor's files", async () => {
  ["host/wasm/bridge.js", "tools/web/.index.html.swp", "docs/web.md"].forEach(touch);
  expect(await builds()).toBe(false);
});
