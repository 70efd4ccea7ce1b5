import { execFileSync } from "node:child_process";
import {
  cpSync,
  existsSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  renameSync,
  rmSync,
  writeFileSync,
} from "node:fs";
import { tmpdir } from "node:os";
import { basename, join, resolve } from "node:path";
import { messageOf } from "../../../host/errors.js";
import { inPackage, PACKAGE_ROOT } from "../../build/paths.js";
import { output } from "../io/console.js";
import { fileError } from "../io/files.js";

export interface NewOptions {
  driver?: boolean;
}

interface Manifest {
  version?: string;
  scripts: Record<string, string>;
  devDependencies: Record<string, string>;
}

const readManifest = (path: string) => JSON.parse(readFileSync(path, "utf8")) as Manifest;

function rewrite(path: string, change: (text: string) => string): void {
  writeFileSync(path, change(readFileSync(path, "utf8")));
}

function packageName(folder: string): string {
  const name = basename(folder)
    .toLowerCase()
    .replace(/[^a-z\d-]+/g, "-")
    .replace(/^-+|-+$/g, "");
  // A package of that name would find itself in place of Tickwork.
  return name === "tickwork" ? "tickwork-firmware" : name || "firmware";
}

/** Tickwork is in no registry, so a project carries its own copy. Returns the dependency on that. */
function addTickwork(project: string): string {
  const vendor = join(project, "vendor");
  mkdirSync(vendor);
  // On Windows npm is a script for the shell, which needs quotes round a path.
  const shell = process.platform === "win32";
  const words = ["pack", "--ignore-scripts", shell ? `"${PACKAGE_ROOT}"` : PACKAGE_ROOT];
  try {
    execFileSync("npm", [...words, "--loglevel=error"], { cwd: vendor, shell, stdio: "pipe" });
  } catch (cause) {
    throw new Error(`npm cannot pack Tickwork for it: ${messageOf(cause)}`, { cause });
  }
  return `file:vendor/${readdirSync(vendor).join()}`;
}

function driverManifest(name: string, common: Manifest, tickwork: string): object {
  const { version } = readManifest(inPackage("package.json"));
  return {
    name,
    version: "0.1.0",
    ...common,
    keywords: ["tickwork", "tickwork-driver"],
    exports: { ".": "./assembly/index.ts", "./model": "./model.js" },
    files: ["assembly/**/*.ts", "!assembly/**/*.spec.ts", "!assembly/main.ts", "model.js"],
    scripts: { ...common.scripts, start: `${common.scripts.start} --board board.json` },
    // Optional, or npm would look for it in a registry.
    peerDependencies: { tickwork: `>=${version}` },
    peerDependenciesMeta: { tickwork: { optional: true } },
    devDependencies: { ...common.devDependencies, tickwork },
  };
}

function writeProject(folder: string, name: string, { driver }: NewOptions): void {
  for (const part of ["common", driver ? "driver" : "firmware"])
    cpSync(inPackage("tools", "template", part), folder, { recursive: true });
  // npm leaves some hidden files out of a package.
  for (const hidden of ["gitignore", "vscode"])
    renameSync(join(folder, hidden), join(folder, `.${hidden}`));
  const tickwork = addTickwork(folder);
  const common = readManifest(join(folder, "package.json"));
  const manifest = driver
    ? driverManifest(name, common, tickwork)
    : { name, private: true, ...common, dependencies: { tickwork } };
  writeFileSync(join(folder, "package.json"), `${JSON.stringify(manifest, null, 2)}\n`);
  if (!driver) return;
  rewrite(join(folder, "README.md"), (text) => text.replaceAll("PACKAGE_NAME", name));
  rewrite(join(folder, ".vscode", "launch.json"), (text) =>
    text.replace('"--debug"]', '"--debug", "--board", "board.json"]'),
  );
}

export function newProject(path: string, options: NewOptions): void {
  const folder = resolve(path);
  // It is made elsewhere first, so that a failure leaves no half of a project.
  const draft = mkdtempSync(join(tmpdir(), "tickwork-"));
  try {
    if (existsSync(folder) && readdirSync(folder).some((name) => name !== ".git"))
      throw new Error("it is not empty");
    writeProject(draft, packageName(folder), options);
    mkdirSync(folder, { recursive: true });
    cpSync(draft, folder, { recursive: true });
  } catch (cause) {
    throw fileError("make a project in", path, cause);
  } finally {
    rmSync(draft, { recursive: true, force: true });
  }
  const [kind, start] = options.driver
    ? ["driver package", "reads the simulated chip"]
    : ["firmware project", "blinks the LED of the simulated board"];
  output.line(`Made a ${kind} in ${path}. In that folder:`);
  output.line("  npm test     installs what it needs, then runs the spec and the board test");
  output.line(`  npm start    ${start}`);
}
