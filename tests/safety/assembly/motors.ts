// Drives a motor, a servo, a brake and a DAC until the setting `end` says how to stop.

import {
  delay,
  lastStopMessage,
  lastStopStatus,
  ms,
  openDac,
  openPin,
  openPwm,
  print,
  restartCount,
  setting,
  spawn,
  Text,
  textSetting,
  Watchdog,
} from "tickwork/assembly";

const motor = openPwm("motor");
const servo = openPwm("servo");
const brake = openPin("brake");
servo.setSafeDuty(0.075);
brake.setSafeLevel(true);
if (setting("hasDac") != 0) {
  const dac = openDac("dac");
  dac.setSafeVolts(0, 0.825);
  dac.write(0, 4000);
}

const end = textSetting("end", "never");
const feeds = <i32>setting("feeds", 3);
const watchdog = new Watchdog(ms(<i64>setting("watchdogMs", 5000)));
const numbers = new StaticArray<i32>(1);
const line = new Text();
if (restartCount() > 0) {
  line.add("restart ").integer(restartCount()).add(" after ").integer(lastStopStatus());
  print(line.add(": ").add(lastStopMessage()));
}

spawn("drive", 1, (): void => {
  motor.setDuty(1);
  motor.enable();
  servo.setFrequency(50);
  servo.setDuty(0.1);
  servo.enable();
  brake.makeOutput(false);
  print("driving");
  for (let count = 0; count < feeds || end == "never"; count++) {
    watchdog.feed();
    delay(ms(10));
  }
  if (end == "index") numbers[feeds] = 1;
  if (end == "unguarded") watchdog.stop();
  if (end != "return") delay(ms(1_000_000));
});
