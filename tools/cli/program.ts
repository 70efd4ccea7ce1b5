// The commands and their options. Each command's code is loaded only when it runs.

import { readFileSync } from "node:fs";
import { join } from "node:path";
import { Command } from "commander";
import { PACKAGE_ROOT } from "../build/paths.js";
import { printable } from "./io/printable.js";
import { addFirmwareCommands } from "./program/firmware.js";
import { addFuseCommands } from "./program/fuse.js";
import { withFormat } from "./program/options.js";
import { addProjectCommands } from "./program/project.js";
import { addReadingCommands } from "./program/reading.js";
import { addUpkeepCommands } from "./program/upkeep.js";
import { parsePort } from "./usage.js";

function addTrackCommand(program: Command): void {
  withFormat(program.command("track"), "json", "csv", "jsonl")
    .description("give the statistics of a GPX file or an NMEA log; csv and jsonl list its points")
    .argument("<file>", "the file, or - for standard input")
    .action(async (path: string, options: { format: "table" | "json" | "csv" | "jsonl" }) =>
      (await import("./commands/track.js")).track(path, options),
    );
}

function addWebCommand(program: Command): void {
  program
    .command("web")
    .description("serve the browser page on loopback")
    .argument("[app]", "firmware for it to run, as for run; a .ts is built again at each save")
    .option("--port <port>", "0 takes any free one", parsePort, 8080)
    .action(async (app: string | undefined, options: { port: number }) =>
      (await import("./commands/web.js")).web(options, app),
    );
}

export function createProgram(): Command {
  const { version, description } = JSON.parse(
    readFileSync(join(PACKAGE_ROOT, "package.json"), "utf8"),
  ) as Record<"version" | "description", string>;
  const program = new Command("tickwork").description(description).version(version).exitOverride();
  program.configureOutput({ outputError: (text, write) => write(printable(text)) });
  program.showHelpAfterError("Add --help to see how to call it.");
  addFirmwareCommands(program);
  addProjectCommands(program);
  addReadingCommands(program);
  addUpkeepCommands(program);
  addTrackCommand(program);
  addWebCommand(program);
  addFuseCommands(program);
  return program;
}
