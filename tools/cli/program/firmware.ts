// The commands that build, run and replay firmware.

import { type Command, Option } from "commander";
import type { BuildCommandOptions } from "../commands/build.js";
import type { RunOptions } from "../commands/run.js";
import { parseSetting, parseSize, repeatable } from "../usage.js";
import { DEVICE_OPTIONS, withBus, withDuration, withFormat, withTrace } from "./options.js";

function withBuildFlags(command: Command): Command {
  return command
    .option("--scalar", "without SIMD")
    .option("--debug", "keep function names")
    .option(
      "--memory <size>",
      "the size of memory, such as 128K (default: what start-up needs)",
      parseSize,
    );
}

export function addFirmwareCommands(program: Command): void {
  withBuildFlags(withTrace(withBus(withDuration(program.command("run"), "stop after this long"))))
    .description("run firmware")
    .argument(
      "<app>",
      "hub, thermometer, tracker, a .wasm file, or a .ts file, which is built first",
    )
    .addOption(
      new Option("--board <file>", "a board file, in place of the standard board").conflicts(
        DEVICE_OPTIONS,
      ),
    )
    .option(
      "--set <name=value>",
      "a setting for the firmware, repeatable",
      repeatable(parseSetting),
    )
    .addOption(
      new Option("--runtime <name>", "what runs it: this process, or a WASI runtime")
        .choices(["node", "wasmtime", "node-wasi", "wasmer", "iwasm"])
        .default("node"),
    )
    .option("--restart", "start it again after a fault, with a pause that grows")
    .option(
      "--watchdog <device>",
      "feed Linux's watchdog, such as /dev/watchdog, while the firmware feeds its own",
    )
    .option("--record <file>", "record the run, for replay")
    .option("--tasks", "end with a table of the tasks")
    .option("--screenshot <file.png>", "save the last picture on the screen")
    .optionsGroup("The tracker's board (any of these gives it to other firmware too):")
    .option("--route <file>", "a GPX file or NMEA log to walk, in place of the built-in route")
    .option("--waypoints <file>", "a GPX file with waypoints, repeatable", repeatable(String))
    .addOption(
      new Option(
        "--gps <device>",
        "a real receiver's serial port (9600 baud, or --set gps.baudRate=N)",
      ).conflicts(["route", "virtual"]),
    )
    .option(
      "--storage <dir>",
      "the card: a folder for settings, tracks and GPX waypoints (default: a card in memory, whose tracks end up in a temporary folder)",
    )
    .action(async (app: string, options: RunOptions) =>
      (await import("../commands/run.js")).run(app, options),
    );
  withBuildFlags(withFormat(program.command("build"), "json"))
    .description("compile firmware, and report its size")
    .argument("<app.ts>", "its main file")
    .addOption(
      new Option("--target <name>", "a JavaScript host, or a WASI runtime")
        .choices(["host", "wasi"])
        .default("host"),
    )
    .option("--buses", "for WASI: import I2C, SPI and pins from an embedder of your own")
    .option("-o, --output <file>", "the module to write (default: APP.wasm)")
    .action(async (path: string, options: BuildCommandOptions) =>
      (await import("../commands/build.js")).buildCommand(path, options),
    );
  withTrace(program.command("replay"))
    .description("repeat a run that was made with --record")
    .argument("<recording>", "the file, or - for standard input")
    .action(async (path: string, options: { trace?: string }) =>
      (await import("../commands/replay.js")).replayCommand(path, options),
    );
}
