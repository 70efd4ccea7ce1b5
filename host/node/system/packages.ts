import { messageOf, TickworkError } from "../../errors.js";
import { Status } from "../../generated/base.js";

/**
 * Not `import`, which compilers and bundlers would follow to packages that may be absent. A
 * CommonJS bundle has no `import.meta`, and finds packages from its own file.
 */
export function requireHere(): NodeJS.Require {
  const url = import.meta.url as string | undefined;
  // Importing this would add milliseconds to every start.
  return process.getBuiltinModule("node:module").createRequire(url ?? __filename);
}

function cureFor(name: string): string {
  const { arm_version } = process.config.variables as { arm_version?: string };
  if (name === "koffi" && process.arch === "arm" && arm_version === "6")
    return "it has no build for ARMv6, so see docs/guides/wiring.md for what such a board can do";
  return "delete node_modules and run `npm install` on this machine";
}

/** Loads an optional package. `purpose` completes "... needs the package". */
export function loadPackage(name: "serialport" | "koffi", purpose: string): unknown {
  const load = requireHere();
  try {
    load.resolve(name);
  } catch (cause) {
    const message = `${purpose} needs the package ${name}, which is not installed: run \`npm install ${name}\``;
    throw new TickworkError(Status.Unsupported, message, { cause });
  }
  try {
    return load(name);
  } catch (cause) {
    const reason = messageOf(cause).replace(/\n.*/s, "");
    const message = `${purpose} needs the package ${name}, whose native part does not load (${reason}): ${cureFor(name)}`;
    throw new TickworkError(Status.Unsupported, message, { cause });
  }
}
