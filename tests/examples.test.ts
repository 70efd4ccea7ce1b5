// Runs each file of examples/ on the standard board. Its closing comment says what it prints.

import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { VirtualClock } from "../host/index.js";
import { simulatedBoard } from "../host/sim/index.js";
import { ROOT } from "./support/command.js";
import { build } from "../tools/build/index.js";
import { load } from "./support/firmware.js";

const EXAMPLES = join(ROOT, "examples");

it.each(readdirSync(EXAMPLES).filter((name) => name.endsWith(".ts")))(
  "examples/%s prints what it says",
  async (name) => {
    const path = join(EXAMPLES, name);
    const [, promised] = readFileSync(path, "utf8").split("\n// Prints:\n");
    const clock = new VirtualClock();
    const { wasm, warnings } = await build(path);
    expect(warnings).toEqual([]);
    const { firmware, lines } = load(wasm, {
      clock,
      board: simulatedBoard({ clock }).board,
    });
    expect(await firmware.run(600e6)).toBe("ended");
    expect(lines.map((line) => `// ${line}`.trimEnd())).toEqual(promised.trimEnd().split("\n"));
  },
);
