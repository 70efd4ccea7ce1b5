export { allChips } from "./catalogue";
export { ChipSettings, ImuChip, SelfTest } from "./chip";
export { Reading, Readings } from "./reading";
export {
  axesOf,
  AxesSpec,
  ChipSpec,
  RADIANS_PER_DEGREE,
  Relative,
  SpiSpec,
  STANDARD_GRAVITY,
} from "./spec";
export { VECTOR_BYTES, WiredChip } from "./wired-chip";

export { Adxl345 } from "./analog-devices/adxl345";
export { Bmi270 } from "./bosch/bmi270";
export { MockImu, MockImuOptions } from "./mock/mock-imu";
export { Ism330dhcx } from "./st/ism330dhcx";
export { Lsm6dso } from "./st/lsm6dso";
export { Icm42688 } from "./tdk/icm42688";
export { Mpu6050 } from "./tdk/mpu6050";
