// The commands that build, run, replay and explore firmware.

import { type Command, Option } from "commander";
import type { BuildCommandOptions } from "../commands/build.js";
import type { ExploreCommandOptions } from "../commands/explore.js";
import type { ReplayCommandOptions } from "../commands/replay.js";
import type { RunOptions } from "../commands/run.js";
import {
  parseCount,
  parseDuration,
  parseSeed,
  parseSetting,
  parseSize,
  repeatable,
} from "../usage.js";
import { DEVICE_OPTIONS, withBus, withDuration, withFormat, withTrace } from "./options.js";

function withBuildFlags(command: Command): Command {
  return command
    .option("--scalar", "without SIMD")
    .option("--debug", "for a debugger: no inlining, a source map and named locals")
    .option(
      "--memory <size>",
      "the size of memory, such as 128K (default: what start-up needs)",
      parseSize,
    )
    .option(
      "--stack <size>",
      "each task's stack, unless it names its own (default: 4K, or 1K as C)",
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
      new Option(
        "--runtime <name>",
        "what runs it: this process, a WASI runtime, or an STM32 in QEMU",
      )
        .choices(["node", "wasmtime", "node-wasi", "wasmer", "iwasm", "qemu"])
        .default("node"),
    )
    .option("--watch", "build and start it again whenever a source is saved")
    .option("--restart", "start it again after a fault, with a pause that grows")
    .option(
      "--watchdog <device>",
      "feed Linux's watchdog, such as /dev/watchdog, while the firmware feeds its own",
    )
    .option("--record <file>", "record the run, for replay")
    .option("--keep <duration>", "keep only so much of the end of the recording", parseDuration)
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
      new Option("--target <name>", "a JavaScript host, a WASI runtime, or a CMake project in C")
        .choices(["host", "wasi", "c"])
        .default("host"),
    )
    .option("--buses", "for WASI: import I2C, SPI and pins from an embedder of your own")
    .option("--board <file>", "for C: a board file for the Linux program")
    .option(
      "--set <name=value>",
      "for C: a setting to build in, repeatable",
      repeatable(parseSetting),
    )
    .option(
      "-o, --output <file>",
      "the module to write, or the folder for C (default: APP.wasm, APP-c)",
    )
    .action(async (path: string, options: BuildCommandOptions) =>
      (await import("../commands/build.js")).buildCommand(path, options),
    );
  withBuildFlags(withTrace(program.command("replay")))
    .description("repeat a run that was made with --record")
    .argument("<recording>", "the file, or - for standard input")
    .option(
      "--until <time>",
      "stop there, such as at 2.5s, and print where each task is",
      parseDuration,
    )
    .option("--from <time>", "begin the trace there", parseDuration)
    .option(
      "--show <name>",
      "print a top-level variable where the replay stops, repeatable",
      repeatable(String),
    )
    .option(
      "--watch <name>",
      "print each change of one, with its time, task and line, repeatable",
      repeatable(String),
    )
    .option("--with <app>", "run other firmware on the recorded inputs")
    .option("--firmware <app.wasm>", "the recorded module, if the recording lacks it or its map")
    .action(async (path: string, options: ReplayCommandOptions) =>
      (await import("../commands/replay.js")).replayCommand(path, options),
    );
  withBuildFlags(
    withDuration(
      program.command("explore"),
      "how long each run is (default: to its end, or 1s if that takes over 10s)",
    ),
  )
    .description(
      "look for races: run firmware many times in virtual time, with other delays each time",
    )
    .argument("<app>", "as for run")
    .option("--runs <count>", "how many runs", parseCount, 1000)
    .option("--seed <number>", "that of the first run", parseSeed, 1)
    .option(
      "--delay <duration>",
      "the most that a run's delays add up to (default: 20ms, or half of what watchdogs and timeouts have to spare)",
      parseDuration,
    )
    .option("--faults", "also inject the board's faults, and make transfers fail")
    .option("--record <file>", "record the run that fails, for replay")
    .option("--driver <driver>", "the simulated IMU, as for run", "bno08x")
    .addOption(new Option("--bus <bus>", "its bus").choices(["sim:i2c", "sim:spi", "sim:uart"]))
    .addOption(
      new Option("--board <file>", "a board file of simulated parts").conflicts(["driver", "bus"]),
    )
    .option(
      "--set <name=value>",
      "a setting for the firmware, repeatable",
      repeatable(parseSetting),
    )
    .action(async (app: string, options: ExploreCommandOptions) =>
      (await import("../commands/explore.js")).exploreCommand(app, options),
    );
}
