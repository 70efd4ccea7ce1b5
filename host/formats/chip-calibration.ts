import { refuse } from "../checks.js";
import { TickworkError } from "../errors.js";
import { Status } from "../generated/base.js";

export const CHIP_CALIBRATION = { format: "tickwork-chip-calibration", version: 1 } as const;

/** One raw chip's errors, as `[x, y, z]` in its own axes. It is plain JSON, to keep in a file. */
export interface ChipCalibration {
  format: "tickwork-chip-calibration";
  version: number;
  /** The driver of the chip that it fits. */
  driver: string;
  /** What the gyroscope reads at rest, in rad/s, from -1 to 1. */
  gyroscopeBias: number[];
  /** In m/s², from -5 to 5. It is subtracted from each reading first. */
  accelerometerOffset: number[];
  /** From 0.4 to 2.5. What is left of the reading is multiplied by it. */
  accelerometerScale: number[];
}

/** Beyond these, a number is more likely to be in another unit than to be a chip's error. */
const LIMITS = {
  gyroscopeBias: { least: -1, most: 1, unit: " rad/s" },
  accelerometerOffset: { least: -5, most: 5, unit: " m/s²" },
  accelerometerScale: { least: 0.4, most: 2.5, unit: "" },
};

function checkVector(key: keyof typeof LIMITS, value: unknown): number[] {
  const { least, most, unit } = LIMITS[key];
  const fits = (part: unknown) => typeof part === "number" && part >= least && part <= most;
  if (Array.isArray(value) && value.length === 3 && value.every(fits))
    return [...(value as number[])];
  const found = value === undefined ? "is missing" : `is ${JSON.stringify(value).slice(0, 80)}`;
  return refuse(`${key} must be three numbers from ${least} to ${most}${unit}, but ${found}`);
}

/** A copy with only the fields of the format, or an error that names the one that is wrong. */
export function checkChipCalibration(data: unknown): ChipCalibration {
  const fields = (data ?? {}) as Partial<Record<keyof ChipCalibration, unknown>>;
  const { format, version, driver } = fields;
  if (format !== CHIP_CALIBRATION.format)
    refuse("this is not a raw chip's calibration, as `tickwork calibrate` saves it");
  if (typeof version === "number" && version > CHIP_CALIBRATION.version) {
    const message = `this calibration is of version ${version}, which needs a newer Tickwork`;
    throw new TickworkError(Status.Unsupported, message);
  }
  if (version !== CHIP_CALIBRATION.version)
    refuse(`a calibration's version must be the number ${CHIP_CALIBRATION.version}`);
  if (typeof driver !== "string" || !/^[\w-]{1,32}$/.test(driver))
    refuse("a calibration must name its chip's driver");
  return {
    ...CHIP_CALIBRATION,
    driver,
    gyroscopeBias: checkVector("gyroscopeBias", fields.gyroscopeBias),
    accelerometerOffset: checkVector("accelerometerOffset", fields.accelerometerOffset),
    accelerometerScale: checkVector("accelerometerScale", fields.accelerometerScale),
  };
}

/** The text of the file, with a field on each line. */
export function formatChipCalibration(calibration: ChipCalibration): string {
  const lines = Object.entries(checkChipCalibration(calibration)).map(
    ([key, value]) => `  "${key}": ${JSON.stringify(value).replaceAll(",", ", ")}`,
  );
  return `{\n${lines.join(",\n")}\n}\n`;
}
