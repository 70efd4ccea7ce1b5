// The commands that read logs of raw readings.

import { type Command, InvalidArgumentError, Option } from "commander";
import { messageOf } from "../../../host/errors.js";
import { parseAxes } from "../../../host/formats/imu-log/options.js";
import { SENSOR_KINDS, UNITS } from "../../../host/formats/imu-log/units.js";
import type { FuseOptions } from "../commands/fuse.js";
import type { NoiseOptions } from "../commands/noise.js";
import { parseRate } from "../usage.js";
import { choice, withAngles, withRos } from "./options.js";

function parseScale(text: string): number {
  if (Number(text) > 0 && Number.isFinite(Number(text))) return Number(text);
  throw new InvalidArgumentError("Write the counts for one unit, such as 131.");
}

function checkAxes(text: string): string {
  try {
    parseAxes(text);
    return text;
  } catch (error) {
    throw new InvalidArgumentError(messageOf(error));
  }
}

function parseVector(text: string): number[] {
  const parts = text.split(",").map((part) => (part.trim() === "" ? NaN : Number(part)));
  if (parts.length === 3 && parts.every(Number.isFinite)) return parts;
  throw new InvalidArgumentError("Write x, y and z, such as 0.01,-0.02,0.");
}

function withLogs(command: Command): Command {
  command
    .argument("<files...>", "a log, several that hold a sensor each, or - for standard input")
    .optionsGroup("For a log that does not say:")
    .option("--columns <names>", "in order, such as t,ax,ay,az,gx,gy,gz; - skips one", (text) =>
      text.split(","),
    )
    .option("--rate <hz>", "the rate of the rows, in place of any times", parseRate)
    .option("--device <name>", "one IMU of several in the file");
  for (const kind of ["time", "gyroscope", "accelerometer"] as const)
    command.addOption(
      new Option(`--${kind}-unit <unit>`, `the ${kind}'s unit`).choices(Object.keys(UNITS[kind])),
    );
  for (const kind of ["gyroscope", "accelerometer"])
    command.option(`--${kind}-scale <counts>`, `counts for one --${kind}-unit`, parseScale);
  for (const kind of SENSOR_KINDS)
    command.option(
      `--${kind}-axes <axes>`,
      "its axes in terms of the file's, such as y,x,-z",
      checkAxes,
    );
  return command.optionsGroup("Options:").option("--strict", "end at the first bad row");
}

export function addFuseCommands(program: Command): void {
  withRos(withAngles(withLogs(program.command("fuse"))))
    .description("find orientation from raw readings")
    .option("--offline", "use later rows as well, which holds the whole file in memory")
    .option("--calibration <file>", "first correct the readings with a file from calibrate")
    .option("--gyroscope-bias <x,y,z>", "subtract this, in rad/s", parseVector)
    .option("--magnetometer-offset <x,y,z>", "subtract this, in µT", parseVector)
    .option("--no-magnetometer", "leave the field out")
    .addOption(
      choice("--format <format>", "how results are written", [
        "csv",
        "jsonl",
        "table",
        "wide",
        "mcap",
      ]),
    )
    .action(async (paths: string[], options: FuseOptions) =>
      (await import("../commands/fuse.js")).fuse(paths, options),
    );
  withLogs(program.command("noise"))
    .description("find the Allan deviation and noise figures of an IMU at rest")
    .option("--plot <file.svg>", "draw the Allan deviation")
    .addOption(
      choice("--format <format>", "how results are written; csv is the curve", [
        "table",
        "json",
        "kalibr",
        "csv",
      ]),
    )
    .action(async (paths: string[], options: NoiseOptions) =>
      (await import("../commands/noise.js")).noise(paths, options),
    );
}
