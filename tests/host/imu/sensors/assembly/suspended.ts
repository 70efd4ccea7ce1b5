// One task is suspended inside a call to the driver, and another goes on to use the device.

import { delay, ms, now, openSensors, print, Sensor, spawn, statusName } from "tickwork/assembly";

const imu = openSensors();

const holder = spawn("holder", 2, (): void => {
  imu.initialise();
  delay(ms(1000) - now());
  imu.activate(Sensor.Gyroscope);
  print("the holder goes on");
});

spawn("other", 3, (): void => {
  delay(ms(1001));
  holder.suspend();
  print(statusName(imu.activate(Sensor.Accelerometer)));
  imu.finalise();
  print(now() < ms(15_000) ? "closed" : "closed late");
  holder.resume();
});
