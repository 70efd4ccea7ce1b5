import { type Command, Option } from "commander";
import { type Quantity, UNITS } from "../../../host/formats/csv/units.js";
import type { FuseOptions } from "../commands/fuse.js";
import { choice } from "./options.js";

export function addFuseCommand(program: Command): void {
  const unit = (kind: Quantity) => {
    const names = Object.keys(UNITS[kind]);
    const description = `the unit, unless the header gives it (default: ${names[0]})`;
    return new Option(`--${kind}-unit <unit>`, description).choices(names);
  };
  program
    .command("fuse")
    .description("find orientation from raw readings")
    .argument("<file>", "CSV with t,gx,gy,gz,ax,ay,az[,mx,my,mz], or from read; or -")
    .option("--offline", "use later rows as well, which holds the whole file in memory")
    .option("--calibration <file>", "first correct the readings with a file from calibrate")
    .addOption(unit("time"))
    .addOption(unit("gyroscope"))
    .addOption(unit("accelerometer"))
    .addOption(choice("--format <format>", "how results are written", ["csv", "jsonl", "table"]))
    .option("--euler", "add yaw, pitch and roll in degrees")
    .addOption(
      choice("--frame <frame>", "for --euler: east-north-up or north-east-down", ["enu", "ned"]),
    )
    .action(async (path: string, options: FuseOptions) =>
      (await import("../commands/fuse.js")).fuse(path, options),
    );
}
