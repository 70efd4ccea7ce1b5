import { stGyroscope, StImu, stSpec } from "./st-imu";

const LEAST_TEST_CHANGE_G: f64 = 0.05;

/** The driver for ST's LSM6DSO accelerometer and gyroscope, on I2C or SPI. */
export class Lsm6dso extends StImu {
  constructor() {
    super(
      stSpec("lsm6dso", "LSM6DSO", 0x6c, stGyroscope(0.38, [125, 250, 500, 1000, 2000])),
      LEAST_TEST_CHANGE_G,
    );
  }
}
