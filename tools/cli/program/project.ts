// The commands that start a firmware project and measure its tests.

import type { Command } from "commander";
import type { CoverageOptions } from "../commands/coverage.js";
import type { NewOptions } from "../commands/new.js";
import { repeatable } from "../usage.js";

export function addProjectCommands(program: Command): void {
  program
    .command("new")
    .description("start a firmware project")
    .argument("<dir>", "a folder that is empty or does not exist")
    .option("--driver", "start a package with a chip's driver, for other projects to install")
    .action(async (path: string, options: NewOptions) =>
      (await import("../commands/new.js")).newProject(path, options),
    );
  program
    .command("coverage")
    .description("run tests, and report which lines of the firmware they reach")
    .usage("[options] -- <command...>")
    .argument("<command...>", "what runs the tests, such as npm test")
    .option(
      "--source <dir>",
      "a folder to measure, repeatable (default: assembly)",
      repeatable(String),
    )
    .option("-o, --output <file>", "the lcov file to write", "coverage/lcov.info")
    .action(async (words: string[], options: CoverageOptions) =>
      (await import("../commands/coverage.js")).coverage(words, options),
    );
}
