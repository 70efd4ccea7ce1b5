// Reads the chip through the sensor service, as a user's firmware would. It is not published.

import { ms, openChip, print, Sample, Sensor, spawn, Status, Text } from "tickwork/assembly";
import { Acme100 } from "./index";

const sensors = openChip(new Acme100(), "imu");
const sample = new Sample();
const line = new Text(160);

spawn("main", 1, (): void => {
  let status = sensors.initialise();
  if (status == Status.Ok) status = sensors.configure(Sensor.Accelerometer, ms(40));
  if (status == Status.Ok) status = sensors.activate(Sensor.Accelerometer);
  if (status != Status.Ok) return print(sensors.explain(status, line.clear()));
  while (sensors.getEvent(sample) == Status.Ok) {
    line.clear().fixed(sample.x, 2).add(" ").fixed(sample.y, 2).add(" ").fixed(sample.z, 2);
    print(line.add(" m/s²"));
  }
});
