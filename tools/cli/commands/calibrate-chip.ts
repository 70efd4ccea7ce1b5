// `calibrate` for a raw chip, whose result goes into a file.

import { existsSync } from "node:fs";
import { formatChipCalibration } from "../../../host/formats/chip-calibration.js";
import { type ChipCalibration, ChipCalibrator, type Sensors } from "../../../host/index.js";
import { sixFacesMotion } from "../../../host/sim/motion/six-faces.js";
import { type Session, type SessionOptions, withSensors } from "../device/session.js";
import { note, output } from "../io/console.js";
import { writeWhole } from "../io/files.js";
import { UsageError } from "../usage.js";
import { formatTable } from "../view/table.js";

interface CalibrateChipOptions extends SessionOptions {
  export?: string;
  gyroscopeOnly?: boolean;
}

function adviceFor({ needsRest, missingFaces }: ChipCalibrator): string {
  if (needsRest) return "Lay the device on a firm surface, and leave it for three seconds.";
  return `Keep it still for a second with each of the chip's axes pointing up. Still to do: ${missingFaces.join(" ")}`;
}

async function guide(
  { imu, ending }: Session<Sensors>,
  options: CalibrateChipOptions,
): Promise<ChipCalibration> {
  const { driver, gyroscopeOnly = false } = options;
  const gyroscope = imu.list().some(({ sensor }) => sensor === "gyroscope");
  if (gyroscopeOnly && !gyroscope) throw new UsageError(`the ${driver} has no gyroscope`);
  const calibrator = new ChipCalibrator({ driver, gyroscope, accelerometer: !gyroscopeOnly });
  await imu.activateAll(gyroscope ? ["accelerometer", "gyroscope"] : ["accelerometer"]);
  let advice = "";
  for await (const sample of imu.samples([], { signal: ending })) {
    calibrator.add(sample);
    if (calibrator.isComplete) return calibrator.result();
    if (adviceFor(calibrator) !== advice) note((advice = adviceFor(calibrator)));
  }
  const lack = calibrator.needsRest
    ? "the chip never lay still"
    : `the chip was never still with ${calibrator.missingFaces.join(" or ")} up`;
  throw new Error(`calibration did not finish, so nothing was saved: ${lack}`);
}

function describe({
  gyroscopeBias,
  accelerometerOffset,
  accelerometerScale,
}: ChipCalibration): string {
  const row = (name: string, values: number[], factor: number) => [
    name,
    ...values.map((value) => Number((value * factor).toFixed(3)) + 0),
  ];
  return formatTable(
    ["", "x", "y", "z"],
    [
      row("gyroscope bias (°/s)", gyroscopeBias, 180 / Math.PI),
      row("accelerometer offset (m/s²)", accelerometerOffset, 1),
      row("accelerometer scale", accelerometerScale, 1),
    ],
  );
}

export async function calibrateChip(options: CalibrateChipOptions): Promise<void> {
  if ((options.calibration ?? options.mounting) !== undefined)
    throw new UsageError(
      "a chip is calibrated as it is, in its own axes: leave out --calibration and --mounting",
    );
  const path = options.export ?? `${options.driver}-calibration.json`;
  if (options.export === undefined && existsSync(path))
    throw new UsageError(`${path} is there already: name it, or another file, with --export`);
  await withSensors({ ...options, motion: sixFacesMotion() }, async (session) => {
    const calibration = await guide(session, options);
    const text = formatChipCalibration(calibration);
    output.line(describe(calibration));
    try {
      writeWhole(path, text);
    } catch (error) {
      // So that nobody has to turn the chip over again.
      output.write(text);
      throw error;
    }
    output.line(`the calibration is in ${path}: apply it with --calibration`);
  });
}
