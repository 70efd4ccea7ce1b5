// A robot that balances on two wheels. Its x axis points forwards, and its z axis up.

import {
  fault,
  Icm42688,
  ms,
  openChip,
  openCounter,
  openPin,
  openPwm,
  openShell,
  openStorage,
  print,
  RADIANS_PER_DEGREE,
  Sample,
  SavedVariables,
  Semaphore,
  Sensor,
  SettingsFile,
  Slot,
  spawn,
  Status,
  Watchdog,
} from "tickwork/assembly";
import { Controller } from "./controller";

const PERIOD_US = ms(2);
const METRES_PER_COUNT: f64 = 0.0001;
/** Beyond this it cannot get up again, and its wheels would only spin. */
const FALLEN_TILT = 45 * RADIANS_PER_DEGREE;

const sensors = openChip(new Icm42688(), "imu");
const encoder = openCounter("encoder");
const motor = openPwm("motor");
const reverse = openPin("reverse");
// The host applies this however the run ends, even if the firmware has crashed.
motor.setSafeDuty(0);
// If readings stop, this ends the run before the robot has gone far. Its first feed starts it.
const watchdog = new Watchdog(ms(50));
watchdog.stop();

const shell = openShell();
const gains = new SavedVariables(shell, new SettingsFile(openStorage("card"), "balancer.settings"));
const gainsLoaded = new Semaphore(0, 1);
const controller = new Controller(
  gains.add(shell.variable("kp", 5.5, "drive for each radian of tilt", 0, 20)),
  gains.add(shell.variable("kd", 0.8, "drive for each rad/s", 0, 5)),
  gains.add(shell.variable("kv", 1.5, "drive for each m/s", 0, 5)),
  gains.add(shell.variable("kx", 0.5, "drive for each metre from its place", 0, 5)),
);

const sample = new Sample();
const count = new Slot<u64>();

/** A robot that has lost a part cannot balance, so any failure stops it. */
function check(status: Status, failure: string): void {
  if (status != Status.Ok) fault(status, failure);
}

function startSensor(sensor: Sensor): void {
  check(sensors.configure(sensor, PERIOD_US), "the IMU cannot be set up");
  check(sensors.activate(sensor), "the IMU cannot be set up");
}

/** Since the last call, in metres. The encoder's 16 bits wrap in both directions. */
function travel(): f64 {
  const before = count.value;
  check(encoder.read(count), "the encoder cannot be read");
  return <f64>(<i16>(count.value - before)) * METRES_PER_COUNT;
}

function setDrive(drive: f64): void {
  check(reverse.write(drive < 0), "the motor's direction cannot be set");
  check(motor.setDuty(abs(drive)), "the motor cannot be driven");
}

function balance(): void {
  let measuredTilt: f64 = NaN;
  let lastUs: i64 = -1;
  travel();
  while (sensors.getEvent(sample) == Status.Ok) {
    if (sample.sensor == Sensor.Accelerometer) measuredTilt = Math.atan2(-sample.x, sample.z);
    if (sample.sensor != Sensor.Gyroscope || isNaN(measuredTilt)) continue;
    const isFirst = lastUs < 0;
    const elapsedUs = isFirst ? PERIOD_US : sample.timeUs - lastUs;
    lastUs = sample.timeUs;
    controller.update(measuredTilt, sample.y, travel(), <f64>elapsedUs / 1e6);
    if (abs(controller.tilt) > FALLEN_TILT) return;
    setDrive(controller.drive);
    watchdog.feed();
    if (!isFirst) continue;
    check(motor.enable(), "the motor cannot be driven");
    print("balancing");
  }
}

spawn("balance", 10, (): void => {
  gainsLoaded.take();
  check(motor.setFrequency(20_000), "the motor cannot be driven");
  check(sensors.initialise(), "the IMU does not answer");
  startSensor(Sensor.Accelerometer);
  startSensor(Sensor.Gyroscope);
  balance();
  setDrive(0);
  watchdog.stop();
  print("fallen: the motor is off");
});

spawn("shell", 1, (): void => {
  const status = gains.load();
  if (status != Status.Ok && status != Status.NotFound) print("not all saved gains could be used");
  gainsLoaded.give();
  shell.run();
});
