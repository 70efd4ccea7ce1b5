// The README and the tutorials, word for word: each in a folder that holds only the packed
// package, with install scripts blocked, and with the `node` and `npm` that are on the PATH.

import { copyFileSync, writeFileSync } from "node:fs";
import { basename, join } from "node:path";
import { beforeAll } from "vitest";
import { pack } from "../package/install.js";
import { scratchFolder } from "../support/command.js";
import { WRITTEN_PAGES } from "../support/manual.js";
import { followPages, isTutorial } from "./follow.js";

const packed = scratchFolder();
let tarball;

beforeAll(async () => {
  tarball = await pack(packed.path);
});

followPages(WRITTEN_PAGES.filter(isTutorial), (folder, { path }) => {
  copyFileSync(tarball, join(folder, basename(tarball)));
  // The README's reader has a project already. The tutorials make their own.
  if (path === "README.md") writeFileSync(join(folder, "package.json"), "{}");
});
