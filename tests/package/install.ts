// Installs the package as its users do, in folders outside the repository.

import { mkdirSync, readdirSync, writeFileSync } from "node:fs";
import { delimiter, join, relative, sep } from "node:path";
import { pathToFileURL } from "node:url";
import { ROOT, startProgram } from "../support/command.js";

/** What `npm run` and vitest add, and a user's shell lacks. The user's own npm settings stay. */
const INHERITED = /^(npm_(?!config_)|npm_config_local_prefix|VITEST|NODE_(ENV|PATH)$|INIT_CWD)/;

export const env = {
  ...Object.fromEntries(Object.entries(process.env).filter(([name]) => !INHERITED.test(name))),
  // The repository's own tools would hide one that the package lacks.
  PATH: process.env.PATH.split(delimiter)
    .filter((folder) => !folder.includes("node_modules"))
    .join(delimiter),
  npm_config_prefer_offline: "true",
  npm_config_audit: "false",
  npm_config_fund: "false",
  npm_config_update_notifier: "false",
  npm_config_node_gyp: join(import.meta.dirname, "no-compiler.js"),
  FORCE_COLOR: "0",
  DENO_NO_UPDATE_CHECK: "1",
  // The install from git would compile the same sources as the checkout's own build has.
  TICKWORK_MODULE_CACHE:
    process.env.TICKWORK_MODULE_CACHE ?? join(ROOT, "node_modules/.cache/tickwork"),
};

/** The standard output of a program that has to succeed. */
export async function run(cwd, file, ...words) {
  const { status, stdout, stderr } = await startProgram(file, words, { cwd, env }).ended;
  if (status === 0) return stdout;
  const said = `${stdout}${stderr}`.slice(-4000);
  throw new Error(`${file} ${words.join(" ")} ended with ${status} in ${cwd}:\n${said}`);
}

/** Packs the build that is there, and returns the tarball's path. */
export async function pack(folder) {
  const name = await run(ROOT, "npm", "pack", "--silent", "--pack-destination", folder);
  return join(folder, name.trim());
}

/** The URL of a repository that holds the working tree, changes not yet committed included. */
export async function commitWorkingTree(folder) {
  await run(ROOT, "git", "init", "--quiet", "--bare", folder);
  const git = (...words) => run(ROOT, "git", "--git-dir", folder, "--work-tree", ROOT, ...words);
  const author = ["-c", "user.name=test", "-c", "user.email=test@example.invalid"];
  await git("add", "--all");
  await git(...author, "commit", "--quiet", "--no-gpg-sign", "--no-verify", "--message", "Test");
  return `git+${pathToFileURL(folder)}`;
}

/** Makes an empty project, and installs into it. */
export async function install(folder, ...words) {
  mkdirSync(folder);
  writeFileSync(join(folder, "package.json"), '{ "private": true, "type": "module" }\n');
  await run(folder, "npm", "install", ...words);
}

/** The files below a folder, with forward slashes, leaving out other packages. */
export function filesIn(folder) {
  return readdirSync(folder, { recursive: true, withFileTypes: true })
    .filter((entry) => entry.isFile())
    .map((entry) => relative(folder, join(entry.parentPath, entry.name)).replaceAll(sep, "/"))
    .filter((path) => !path.startsWith("node_modules/"))
    .sort();
}
