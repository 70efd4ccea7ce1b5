import { TickworkError } from "../../errors.js";
import { type ChipCalibration, checkChipCalibration } from "../../formats/chip-calibration.js";
import { readSmallFile } from "../system/small-file.js";

/** Reads a file that `tickwork calibrate` saved for a raw chip. */
export async function readChipCalibration(path: string): Promise<ChipCalibration> {
  // Only a program that reads such a file pays for loading its parser.
  const { JsonFile } = await import("../../formats/json-file.js");
  const { content } = new JsonFile(path, await readSmallFile(path, "calibration file"));
  try {
    return checkChipCalibration(content);
  } catch (cause) {
    if (!(cause instanceof TickworkError)) throw cause;
    throw new TickworkError(cause.status, `${path}: ${cause.message}`, { cause });
  }
}
