// The commands that give samples.

import { type Command, Option } from "commander";
import type { DecodeOptions } from "../commands/decode.js";
import type { InspectOptions } from "../commands/inspect.js";
import type { ReadOptions } from "../commands/read.js";
import {
  parseAddress,
  parseCount,
  parseSampleRate,
  parseDuration,
  parseNoise,
  parseRange,
  parseRate,
  repeatable,
} from "../usage.js";
import {
  DEVICE_OPTIONS,
  withAngles,
  withBus,
  withDuration,
  withFormat,
  withRos,
  withTrace,
} from "./options.js";

function withSampleFormat(command: Command, ...formats: string[]): Command {
  return withAngles(withFormat(command, "csv", "jsonl", ...formats));
}

function withSensors(command: Command): Command {
  return withRos(withBus(withTrace(command)), "the mock, and for MCAP's covariances")
    .option(
      "--sensor <name>",
      "repeatable (default: rotationVector, where there is one)",
      repeatable(String),
    )
    .option("--rate <hz>", "the rate to ask for", parseRate, 100)
    .option("--latency <duration>", "let the device hold samples back this long", parseDuration)
    .option("--accelerometer-range <m/s²>", "for a raw chip (default: 8 g)", parseRange)
    .option("--gyroscope-range <rad/s>", "for a raw chip (default: 2000 °/s)", parseRange)
    .option("--still", "hold a simulated device still")
    .option(
      "--accelerometer-instability <m/s²>",
      "a simulated raw chip's bias instability",
      parseNoise,
    )
    .option(
      "--gyroscope-instability <rad/s>",
      "a simulated raw chip's bias instability",
      parseNoise,
    )
    .option("--capture <file>", "save the bus traffic, in the form that decode reads");
}

export function addReadingCommands(program: Command): void {
  withRos(withSampleFormat(program.command("decode"), "wide", "mcap"))
    .description("turn a capture or a debug log into samples")
    .argument("<file>", "the file, or - for standard input")
    .option(
      "--address <address>",
      "in an analyser's export: the BNO08x's I2C address",
      parseAddress,
    )
    .option(
      "--sample-rate <hz>",
      "turns sigrok's sample numbers into times, such as 24M",
      parseSampleRate,
    )
    .action(async (path: string, options: DecodeOptions) =>
      (await import("../commands/decode.js")).decode(path, options),
    );
  withDuration(
    withSampleFormat(withSensors(program.command("read")), "wide", "mcap"),
    "stop after this long",
  )
    .description("stream samples from a device")
    .addOption(
      new Option("--board <file>", "read every IMU of a board file").conflicts([
        ...DEVICE_OPTIONS,
        "capture",
        "trace",
        "still",
        "frameId",
        "accelerometerInstability",
        "gyroscopeInstability",
      ]),
    )
    .option("--utc", "give Unix times")
    .option("--count <n>", "stop after this many samples", parseCount)
    .action(async (options: ReadOptions) => (await import("../commands/read.js")).read(options));
  withDuration(
    withSampleFormat(withSensors(program.command("read-once")), "json"),
    "give up after this long",
    "30s",
  )
    .description("read one sample of each sensor named")
    .action(async (options: ReadOptions) =>
      (await import("../commands/read.js")).readOnce(options),
    );
  withFormat(withBus(program.command("list-sensors")), "csv", "jsonl", "json")
    .description("list a device's sensors, with their ranges and rates")
    .action(async (options: InspectOptions) =>
      (await import("../commands/list-sensors.js")).listSensors(options),
    );
}
