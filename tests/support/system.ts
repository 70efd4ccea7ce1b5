import { accessSync, constants, existsSync } from "node:fs";
import { createRequire } from "node:module";
import { delimiter, join } from "node:path";
import { describe, it } from "vitest";

function succeeds(attempt) {
  try {
    attempt();
    return true;
  } catch {
    return false;
  }
}

/** A command on the PATH, and the Debian package that has it. */
export function command(name, debianPackage = name) {
  const folders = (process.env.PATH ?? "").split(delimiter);
  const isIn = (folder) => succeeds(() => accessSync(join(folder, name), constants.X_OK));
  return { isPresent: folders.some(isIn), cure: `apt install ${debianPackage}` };
}

/** A command on the PATH that conda-forge has, and Debian does not. */
export function condaCommand(name) {
  return { ...command(name), cure: `micromamba install -c conda-forge ${name}` };
}

/** A file of the system, and the Debian package that has it. */
export function systemFile(path, debianPackage) {
  return { isPresent: existsSync(path), cure: `apt install ${debianPackage}` };
}

/** One of the optional dependencies. */
export function optionalPackage(name) {
  const isPresent = succeeds(() => createRequire(import.meta.url).resolve(name));
  return { isPresent, cure: `npm install ${name}` };
}

/** A suite that skips visibly without what it needs. Under CI, which must run it, it fails. */
export function describeWithSystem(name, needs, body) {
  const cures = needs.filter((need) => !need.isPresent).map((need) => need.cure);
  if (cures.length === 0) return describe(name, body);
  const lack = `needs: ${cures.join("; ")}`;
  if (process.env.CI) {
    return describe(name, () =>
      it("has what it needs", () => {
        throw new Error(`"${name}" ${lack}`);
      }),
    );
  }
  console.warn(`Skipped "${name}", which ${lack}.`);
  describe.skip(`${name} (${lack})`, () => it.skip("is skipped"));
}
