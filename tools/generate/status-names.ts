import { readFileSync } from "node:fs";
import { join } from "node:path";
import { PACKAGE_ROOT } from "../build/paths.js";

/** AssemblyScript's enums have no names at run time, so firmware gets a function that gives them. */
export function statusNamesFile(): [path: string, text: string] {
  const source = readFileSync(join(PACKAGE_ROOT, "assembly", "base", "status.ts"), "utf8");
  const cases = [...source.matchAll(/^ {2}(\w+) = \d+,$/gm)].map(
    ([, name]) => `case Status.${name}: return "${name}";`,
  );
  const text = `// Made from status.ts by \`npm run generate\`.

import { Status } from "./status";

/** The name of a status, as text for a message. */
export function statusName(status: Status): string {
  switch (status) {
    ${cases.join("\n")}
    default: return "unknown";
  }
}
`;
  return ["assembly/base/status-names.ts", text];
}
