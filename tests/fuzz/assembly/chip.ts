// One chip's driver. Each step waits, drains the FIFO, and prints the outcome and the readings.

import { delay, I2cRegisters, openI2c, setting, Status, textSetting } from "tickwork/assembly";
import { allChips } from "tickwork/assembly/drivers/imu/catalogue";
import { ChipSettings, ImuChip } from "tickwork/assembly/drivers/imu/chip";
import { Readings } from "tickwork/assembly/drivers/imu/reading";
import { end, serve, tell } from "./dialogue";

let chip!: ImuChip;
let settings!: ChipSettings;
let readings!: Readings;
let hasStarted = false;

function drain(periods: i32): void {
  if (!hasStarted) assert(chip.start() == Status.Ok && chip.configure(settings) == Status.Ok);
  hasStarted = true;
  delay(<i64>((1e6 * periods) / chip.spec.ratesHz[settings.rate]));
  readings.clear();
  tell(chip.drain(readings));
  tell(<i32>readings.hasOverflowed);
  end();
  for (let index = 0; index < readings.length; index++) {
    for (let axis = 0; axis < 6; axis++) tell(readings.at(index).axis(axis));
    end();
  }
}

export function serveChip(): void {
  const chips = allChips();
  const driver = textSetting("driver");
  for (let index = 0; index < chips.length; index++)
    if (chips[index].spec.driver == driver) chip = chips[index];
  chip.attach(new I2cRegisters(openI2c("imu"), chip.spec.addresses[0]), false);
  chip.configuration = new StaticArray<u8>(chip.spec.configurationBytes);
  for (let index = 0; index < chip.spec.configurationBytes; index++)
    chip.configuration![index] = <u8>(index % 251);
  settings = new ChipSettings();
  settings.accelerometer = setting("accelerometer") != 0;
  settings.gyroscope = setting("gyroscope") != 0;
  settings.watermark = <i32>setting("watermark");
  while (chip.spec.ratesHz[settings.rate] < 100) settings.rate++;
  readings = new Readings(<i32>setting("capacity"));
  serve((periods: i32, _at: usize, _count: i32): void => drain(periods));
}
