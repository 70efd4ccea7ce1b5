import { unpackCalibration } from "../../../host/formats/calibration.js";
import { JsonFile, LARGEST_JSON_FILE_BYTES } from "../../../host/formats/json-file.js";
import type { CalibrationData } from "../../../host/index.js";
import { chipNamed } from "../device/bus.js";
import { type Session, type SessionOptions, withBno08x } from "../device/session.js";
import { note, output } from "../io/console.js";
import { about, inputName, readWhole, writeWhole } from "../io/files.js";
import { UsageError } from "../usage.js";
import { calibrateChip } from "./calibrate-chip.js";

export interface CalibrateOptions extends SessionOptions {
  export?: string;
  import?: string;
  clear?: boolean;
  gyroscopeOnly?: boolean;
}

const STEPS = [
  {
    sensor: "accelerometer",
    advice: "Hold the device still for a second on each of four to six sides.",
  },
  { sensor: "gyroscope", advice: "Lay it down, and leave it for three seconds." },
  {
    sensor: "magneticField",
    advice: "Away from iron, turn it half a circle and back about each axis.",
  },
] as const;
const ACCURACY_NAMES = ["unreliable", "low", "medium", "high"];
/** The maker's procedure asks for medium or high. */
const ENOUGH = 2;
const RATE_HZ = 50;

type Accuracies = Record<(typeof STEPS)[number]["sensor"], number>;

function describe(accuracies: Accuracies): string {
  const bar = (level: number) => "#".repeat(level).padEnd(3, ".");
  return STEPS.map(
    ({ sensor }) => `${sensor} ${bar(accuracies[sensor])} ${ACCURACY_NAMES[accuracies[sensor]]}`,
  ).join("   ");
}

/** Leads through the steps, showing each change of accuracy, until all are good enough at once. */
async function guide({ imu, ending }: Session): Promise<Accuracies> {
  const accuracies: Accuracies = { accelerometer: 0, gyroscope: 0, magneticField: 0 };
  await imu.calibration.enable();
  for (const { sensor } of STEPS) await imu.enable(sensor, { rateHz: RATE_HZ });
  let shownStep = -1;
  for await (const { sensor, accuracy } of imu.samples(
    STEPS.map((step) => step.sensor),
    { signal: ending },
  )) {
    if (shownStep >= 0 && accuracies[sensor] === accuracy) continue;
    accuracies[sensor] = accuracy ?? 0;
    const step = STEPS.findIndex((each) => accuracies[each.sensor] < ENOUGH);
    const isNewStep = step >= 0 && step !== shownStep;
    if (isNewStep) note(`Step ${step + 1} of ${STEPS.length}: ${STEPS[step]?.advice}`);
    note(`  ${describe(accuracies)}`, { replacesLast: !isNewStep && shownStep >= 0 });
    if (step < 0) return accuracies;
    shownStep = step;
  }
  throw new Error(`calibration did not finish, so nothing was saved: ${describe(accuracies)}`);
}

async function readCalibration(path: string): Promise<CalibrationData> {
  const { content } = new JsonFile(inputName(path), await readWhole(path, LARGEST_JSON_FILE_BYTES));
  return about(path, () => (unpackCalibration(content), content as unknown as CalibrationData));
}

export async function calibrate(options: CalibrateOptions): Promise<void> {
  if (chipNamed(options)) {
    if (options.import !== undefined || options.clear)
      throw new UsageError(
        "a raw chip stores nothing: give its file to each command as --calibration",
      );
    return calibrateChip(options);
  }
  if (options.gyroscopeOnly) throw new UsageError("--gyroscope-only is for a raw chip");
  const stored = options.import === undefined ? undefined : await readCalibration(options.import);
  await withBno08x(options, async (session) => {
    const { calibration } = session.imu;
    if (options.clear) {
      await calibration.clear();
      return output.line("the calibration is cleared");
    }
    if (stored !== undefined) {
      await calibration.import(stored);
      return output.line(`the calibration is restored from ${options.import}`);
    }
    const accuracies = await guide(session);
    await calibration.save();
    output.line(`the calibration is saved on the device: ${describe(accuracies)}`);
    if (options.export === undefined) return;
    writeWhole(options.export, `${JSON.stringify(await calibration.export())}\n`);
    output.line(`a copy is in ${options.export}`);
  });
}
