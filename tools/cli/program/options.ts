// Options that several commands share.

import { type Command, Option } from "commander";
import {
  FAULTS,
  parseAddress,
  parseDuration,
  parseFault,
  parseId,
  parseMounting,
  parseNoise,
  repeatable,
} from "../usage.js";
import { warn } from "../io/console.js";

export function choice(flags: string, description: string, choices: string[]): Option {
  return new Option(flags, description).choices(choices).default(choices[0]);
}

export function withFormat(command: Command, ...formats: string[]): Command {
  return command.addOption(
    choice("--format <format>", "how results are written", ["table", ...formats]),
  );
}

export function withAngles(command: Command): Command {
  return command
    .option("--euler", "add yaw, pitch and roll in degrees to each quaternion")
    .addOption(
      choice("--frame <frame>", "for --euler: east-north-up or north-east-down", ["enu", "ned"]),
    );
}

export function withRos(command: Command, noiseUse = "MCAP's covariances"): Command {
  return command
    .option("--frame-id <name>", "for MCAP (default: imu_link)")
    .option("--accelerometer-noise <m/s²>", `a standard deviation, for ${noiseUse}`, parseNoise)
    .option("--gyroscope-noise <rad/s>", `a standard deviation, for ${noiseUse}`, parseNoise);
}

/** The options that a board file stands in for. */
export const DEVICE_OPTIONS = [
  ...["driver", "configuration", "bus", "address", "acceptId", "calibration", "mounting"],
  ...["interrupt", "reset", "wake", "chipSelect"],
];

/** The last wins, as for any option. But these look like a way to name a second device. */
function warnIfRepeated(command: Command, name: string): void {
  let earlier: string | undefined;
  command.on(`option:${name}`, (value: string) => {
    if (earlier !== undefined)
      warn(
        `--${name} ${earlier} is dropped for --${name} ${value}: for several IMUs, name them in a file for --board`,
      );
    earlier = value;
  });
}

export function withBus(command: Command): Command {
  for (const name of ["driver", "bus", "address"]) warnIfRepeated(command, name);
  return command
    .option(
      "--driver <driver>",
      "bno08x, bno08x-rvc, mock, or a raw chip: lsm6dso, ism330dhcx, icm42688, bmi270, mpu6050, adxl345",
      "bno08x",
    )
    .option("--configuration <file>", "the maker's configuration file, for a real BMI270")
    .option(
      "--bus <bus>",
      "sim:i2c (the default), sim:spi, sim:uart, a device such as /dev/i2c-1, or a capture file",
    )
    .option(
      "--address <address>",
      "the I2C address (default: the device's usual one)",
      parseAddress,
    )
    .option("--accept-id <id>", "take a raw chip with this id for the driver's own", parseId)
    .option("--calibration <file>", "correct a raw chip with a file from calibrate")
    .option(
      "--mounting <axes>",
      "where the chip's x, y and z point on the body, such as y,-x,z",
      parseMounting,
    )
    .option("--interrupt <line>", "the GPIO line wired to INT, such as 17 or gpiochip4:17")
    .option("--reset <line>", "the GPIO line wired to RST")
    .option("--wake <line>", "the GPIO line wired to PS0/WAKE, for SPI")
    .option("--chip-select <line>", "a GPIO line to use as SPI chip select")
    .option("--virtual", "virtual time: as fast as possible, and the same on every run")
    .option(
      "--fault <kind@time>",
      `on a simulated bus, repeatable: ${FAULTS.join(", ")}`,
      repeatable(parseFault),
    );
}

export function withDuration(command: Command, description: string, fallback?: string): Command {
  const option = new Option(
    "--for <duration>",
    `${description}, such as 250ms, 2s or 1h`,
  ).argParser(parseDuration);
  return command.addOption(
    fallback === undefined ? option : option.default(parseDuration(fallback), fallback),
  );
}

export function withTrace(command: Command): Command {
  return command.option("--trace <file>", "write the schedule, for ui.perfetto.dev");
}
