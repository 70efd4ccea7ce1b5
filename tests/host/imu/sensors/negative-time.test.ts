import { expect, it } from "vitest";
import { openSensors, VirtualClock } from "../../../../host/node/index.js";

it.each(["lsm6dso", "icm42688", "bmi270", "mpu6050"])(
  "a %s works on a clock that reads below zero",
  async (driver) => {
    const counts = async (startUs) => {
      const clock = new VirtualClock({ startUs });
      const imu = await openSensors({ bus: "sim:i2c", driver, clock });
      for (const sensor of ["accelerometer", "gyroscope", "temperature"])
        await imu.activate(sensor, { rateHz: 50 });
      await clock.sleep(1e6);
      const { sensors } = imu.statistics();
      await imu.close();
      return [
        sensors.accelerometer.received,
        sensors.gyroscope.received,
        sensors.temperature.received > 0,
      ];
    };
    const usual = await counts(0);
    expect(usual[1]).toBeGreaterThan(40);
    expect(await counts(-7e12)).toEqual(usual);
  },
);
