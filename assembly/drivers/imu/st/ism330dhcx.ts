import { stGyroscope, StImu, stSpec } from "./st-imu";

const LEAST_TEST_CHANGE_G: f64 = 0.09;

/** The driver for ST's ISM330DHCX accelerometer and gyroscope, on I2C or SPI. */
export class Ism330dhcx extends StImu {
  constructor() {
    super(
      stSpec(
        "ism330dhcx",
        "ISM330DHCX",
        0x6b,
        stGyroscope(0.84, [125, 250, 500, 1000, 2000, 4000]),
      ),
      LEAST_TEST_CHANGE_G,
    );
    this.spec.accelerometer.currentMilliamps = 0.36;
  }
}
