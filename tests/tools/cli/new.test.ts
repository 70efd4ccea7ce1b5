// A new project, with the repository's packages in place of a download. tests/package installs one.

import { execFileSync } from "node:child_process";
import { existsSync, mkdirSync, readFileSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, expect, it } from "vitest";
import { ROOT, scratchFolder, startProgram, tickwork } from "../../support/command.js";

const folder = scratchFolder();
const here = { cwd: folder.path };
const project = folder.at("Blink");
const inProject = { cwd: project, env: { ...process.env, FORCE_COLOR: "0" } };
const readJson = (...path) => JSON.parse(readFileSync(join(...path), "utf8"));

beforeAll(async () => {
  expect(await tickwork("new Blink", here)).toMatchObject({ status: 0, stderr: "" });
  const modules = join(project, "node_modules");
  mkdirSync(modules);
  symlinkSync(ROOT, join(modules, "tickwork"));
  for (const entry of ["@as-pect", "assemblyscript", ".bin"])
    symlinkSync(join(ROOT, "node_modules", entry), join(modules, entry));
});

it("carries the Tickwork that it depends on, and pins the tools that Tickwork is tested with", () => {
  const { name, dependencies, devDependencies } = readJson(project, "package.json");
  const tarball = `vendor/tickwork-${readJson(ROOT, "package.json").version}.tgz`;
  expect([name, dependencies]).toEqual(["blink", { tickwork: `file:${tarball}` }]);
  const files = execFileSync("tar", ["-tzf", tarball], { cwd: project, encoding: "utf8" });
  expect(files).toContain("package/dist/tools/cli/main.js");
  for (const [dependency, version] of Object.entries(devDependencies))
    expect(readJson(ROOT, "node_modules", dependency, "package.json").version).toBe(version);
});

it("passes its tests at once", async () => {
  const { status, stdout } = await startProgram("npm", ["test"], inProject).ended;
  expect(stdout).toMatch(/Pass\S*: \S*2\S* \/ 2[^]*pass 1/);
  expect(status).toBe(0);
});

it("shows an editor the mistakes that are made in it, and no others", async () => {
  const wrong = 'import { delay } from "tickwork/assembly";\ndelay("soon");\n';
  folder.write("Blink/assembly/wrong.ts", wrong);
  const words = [join(ROOT, "node_modules/typescript/bin/tsc"), "--project", "assembly"];
  const { stdout } = await startProgram(process.execPath, words, inProject).ended;
  expect(stdout).toMatch(/^assembly\/wrong\.ts\(2,7\): error TS2345: .*\n$/);
});

it("has VS Code start its own command, to run and to replay", () => {
  const { configurations } = readJson(project, ".vscode/launch.json");
  expect(configurations).toMatchObject([
    { type: "node", args: ["run", "assembly/main.ts", "--debug"] },
    { type: "node", args: ["replay", "${input:recording}"] },
  ]);
  const command = `\${workspaceFolder}/node_modules/tickwork/${readJson(ROOT, "package.json").bin.tickwork}`;
  expect(configurations.map(({ program }) => program)).toEqual([command, command]);
});

it("leaves a folder that is in use alone", async () => {
  expect(await tickwork("new .", here)).toMatchObject({
    status: 1,
    stderr: expect.stringContaining("it is not empty"),
  });
});

it("leaves nothing behind if npm is missing", async () => {
  expect(await tickwork("new lost", { ...here, env: { PATH: "" } })).toMatchObject({
    status: 1,
    stderr: expect.stringContaining("npm cannot pack Tickwork"),
  });
  expect(existsSync(folder.at("lost"))).toBe(false);
});
