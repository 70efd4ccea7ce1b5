// The commands that look after a device.

import { type Command, Option } from "commander";
import type { CalibrateOptions } from "../commands/calibrate.js";
import type { InspectOptions } from "../commands/inspect.js";
import type { TareCommandOptions } from "../commands/tare.js";
import { choice, withBus, withDuration, withFormat } from "./options.js";

const TARE_BASES = [
  ...[
    "rotationVector",
    "gameRotationVector",
    "geomagneticRotationVector",
    "gyroIntegratedRotationVector",
  ],
  ...["arvrStabilizedRotationVector", "arvrStabilizedGameRotationVector"],
];

export function addUpkeepCommands(program: Command): void {
  withFormat(withBus(program.command("info")), "json", "jsonl")
    .description("show what a device says about itself")
    .option("--self-test", "run a raw chip's own test; keep it still")
    .action(async (options: InspectOptions) =>
      (await import("../commands/inspect.js")).info(options),
    );
  withFormat(withBus(program.command("scan")), "csv", "jsonl", "json")
    .description("find the devices on a bus")
    .action(async (options: InspectOptions) => (await import("../commands/scan.js")).scan(options));
  withFormat(withBus(program.command("tare")), "json", "jsonl")
    .description("make the present orientation zero")
    .addOption(
      choice("--axes <axes>", "for all, hold the device level and facing north", [
        "all",
        "heading",
      ]),
    )
    .addOption(choice("--basis <sensor>", "the output that becomes zero", TARE_BASES))
    .option("--save", "keep the tare in the device's flash")
    .addOption(new Option("--clear", "remove a saved tare").conflicts("save"))
    .action(async (options: TareCommandOptions) =>
      (await import("../commands/tare.js")).tare(options),
    );
  withDuration(withBus(program.command("calibrate")), "give up after this long", "5m")
    .description("calibrate step by step, and save the result on a BNO08x or in a raw chip's file")
    .option(
      "--export <file>",
      "a raw chip's file (default: DRIVER-calibration.json), or a BNO08x's copy",
    )
    .option("--gyroscope-only", "for a raw chip that cannot be turned over: skip the six faces")
    .addOption(new Option("--import <file>", "instead, restore such a copy").conflicts("export"))
    .addOption(
      new Option("--clear", "instead, forget the calibration").conflicts(["export", "import"]),
    )
    .action(async (options: CalibrateOptions) =>
      (await import("../commands/calibrate.js")).calibrate(options),
    );
}
