import type { ChipModel } from "./chip.js";
import { ADXL345 } from "./chips/adxl345.js";
import { BMI270 } from "./chips/bmi270/chip.js";
import { ICM42688 } from "./chips/icm42688/chip.js";
import { MPU6050 } from "./chips/mpu6050.js";
import { ISM330DHCX, LSM6DSO } from "./chips/st/chip.js";

export const MODELS = {
  lsm6dso: LSM6DSO,
  ism330dhcx: ISM330DHCX,
  icm42688: ICM42688,
  bmi270: BMI270,
  mpu6050: MPU6050,
  adxl345: ADXL345,
} satisfies Record<string, ChipModel>;

/** The raw chips that a `SimulatedImu` can be. */
export type SimulatedChip = keyof typeof MODELS;
/** Every `SimulatedChip`, as a list. */
export const SIMULATED_CHIPS = Object.keys(MODELS) as readonly SimulatedChip[];
