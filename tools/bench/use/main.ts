// `npm run bench:use`: the figures that a user feels. docs/reference/performance.md has the method.

import { messageOf } from "../../../host/errors.js";
import { decode, fuse, hub, startUp } from "./commands.js";
import type { Figure } from "./figure.js";
import { share, stream } from "./reading.js";

/** `share` is first, because the engine optimises code that `stream` has used more than a user would. */
const GROUPS = new Map<string, () => Figure[] | Promise<Figure[]>>(
  Object.entries({ share, stream, start: startUp, hub, decode, fuse }),
);

function print({ label, value, unit, note = "" }: Figure): void {
  const figure = Number(value.toPrecision(3)).toLocaleString("en");
  console.log(`${label.padEnd(44)}${figure.padStart(10)} ${unit.padEnd(13)}${note}`.trimEnd());
}

const names = process.argv.slice(2);
const unknown = names.find((name) => !GROUPS.has(name));
if (unknown !== undefined) {
  console.error(`there is no measurement "${unknown}"`);
  console.error(`usage: npm run -s bench:use -- [${[...GROUPS.keys()].join("|")}]...`);
  process.exit(2);
}
for (const [name, measure] of GROUPS) {
  if (names.length > 0 && !names.includes(name)) continue;
  try {
    (await measure()).forEach(print);
  } catch (error) {
    console.error(`${name}: ${messageOf(error)}`);
    process.exitCode = 1;
  }
}
