// The long run: each target in turn, for an equal share of the time.

import { randomInt } from "node:crypto";
import { inspect } from "node:util";
import { Command, Option } from "commander";
import { parseCount, parseDuration } from "../../tools/cli/usage.js";
import { buildFirmware } from "./firmware.js";
import { runCase, TARGETS } from "./harness.js";
import { Watchdog } from "./watchdog.js";

const options = new Command("npm run fuzz --")
  .description("Feeds damaged input to every parser, and random programs to the build")
  .option("--seed <number>", "that of the first case (default: any)", parseCount)
  .addOption(new Option("--for <duration>").argParser(parseDuration).default(300e6, "5m"))
  .option("--cases <count>", "so many for each target, instead of a duration", parseCount)
  .addOption(new Option("--target <names...>").choices(Object.keys(TARGETS)))
  .parse()
  .opts();
const { seed = randomInt(1, 1e9), target: names = Object.keys(TARGETS), cases } = options;

console.log(`seed ${seed}`);
await buildFirmware();
const watchdog = new Watchdog();
for (const name of names) {
  const endMs = performance.now() + options.for / 1000 / names.length;
  const seen = new Set<string>();
  let count = 0;
  try {
    do await runCase(name, seed + count++, watchdog, seen);
    while (cases ? count < cases : performance.now() < endMs);
    console.log(
      `${name.padEnd(13)}${String(count).padStart(6)} cases  ${[...seen].sort().join(" ")}`,
    );
  } catch (error) {
    console.error(`${inspect(error.cause, { depth: 1 }).slice(0, 3000)}\n${error.message}`);
    process.exitCode = 1;
  }
}
await watchdog.close();
