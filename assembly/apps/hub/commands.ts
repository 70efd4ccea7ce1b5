// The hub's own commands.

import {
  Bno08x,
  SensorOutlet,
  Command,
  Sensor,
  SENSOR_LIMIT,
  sensorName,
  Shell,
  Status,
  TareAxes,
} from "tickwork/assembly";
import { wantedPeriodsUs } from "./device";

const NAME_COLUMN = 26;
const FASTEST_HZ: f64 = 1000;
const SLOWEST_HZ: f64 = 0.001;

function rateHz(periodUs: i64): f64 {
  return periodUs == 0 ? 0 : 1e6 / <f64>periodUs;
}

/** 0 for off, and -1 for a rate that is out of range. */
export function periodUsAt(hertz: f64): i64 {
  if (hertz >= SLOWEST_HZ && hertz <= FASTEST_HZ) return <i64>nearest(1e6 / hertz);
  return hertz == 0 ? 0 : -1;
}

/** `SENSOR_LIMIT` if there is none. */
export function sensorCalled(name: string): Sensor {
  let sensor = name == "" ? SENSOR_LIMIT : 1;
  while (sensor < SENSOR_LIMIT && sensorName(sensor) != name) sensor++;
  return sensor;
}

class SensorsCommand extends Command {
  constructor(private imu: SensorOutlet) {
    super("sensors", "[all]", "the sensors that are on, or all");
    this.choices.push("all");
  }

  run(shell: Shell): Status {
    const imu = this.imu;
    const listsAll = shell.arguments.text(1) == "all";
    if (shell.arguments.count != 1 + <i32>listsAll) return Status.InvalidArgument;
    const status = imu.waitUntilReady();
    if (status != Status.Ok) return status;
    shell.print("sensor                          Hz  samples   lost");
    for (let sensor = 0; sensor < SENSOR_LIMIT; sensor++) {
      const track = imu.tracks.of(sensor);
      const isOffered = listsAll && imu instanceof Bno08x && (<Bno08x>imu).provides(sensor);
      if (track.grantedUs == 0 && track.received == 0 && !isOffered) continue;
      const line = shell.line().add(sensorName(sensor)).padTo(NAME_COLUMN);
      line.fixed(rateHz(track.grantedUs), 1, 8 - (line.length - NAME_COLUMN));
      shell.print(line.integer(track.received, 9).integer(track.lost, 7));
    }
    return Status.Ok;
  }
}

class RateCommand extends Command {
  constructor(private imu: Bno08x) {
    super("rate", "[SENSOR] HZ", "set a rate; 0 turns the sensor off");
    for (let sensor = 1; sensor < SENSOR_LIMIT; sensor++) {
      if (sensorName(sensor) != "") this.choices.push(sensorName(sensor));
    }
  }

  run(shell: Shell): Status {
    const words = shell.arguments;
    const periodUs = periodUsAt(words.number(words.count - 1));
    if (words.count > 3 || periodUs < 0) return Status.InvalidArgument;
    const sensor = words.count == 2 ? Sensor.RotationVector : sensorCalled(words.text(1));
    if (sensor == SENSOR_LIMIT) return shell.refuse("there is no sensor ", words.text(1));
    wantedPeriodsUs[sensor] = periodUs;
    const status = periodUs == 0 ? this.imu.disable(sensor) : this.imu.enable(sensor, periodUs);
    if (status != Status.Ok) return status;
    const line = shell.line().add(sensorName(sensor));
    shell.print(
      periodUs == 0
        ? line.add(" is off")
        : line
            .add(" runs at ")
            .fixed(rateHz(this.imu.grantedPeriodUs(sensor)), 1)
            .add(" Hz"),
    );
    return Status.Ok;
  }
}

class TareCommand extends Command {
  constructor(private imu: Bno08x) {
    super("tare", "[heading|save|clear]", "make the present orientation zero");
    this.choices.push("heading");
    this.choices.push("save");
    this.choices.push("clear");
  }

  run(shell: Shell): Status {
    const orientation = this.imu.orientation;
    const word = shell.arguments.text(1);
    let status = Status.InvalidArgument;
    if (shell.arguments.count > 2) return status;
    if (word == "" || word == "heading")
      status = orientation.tare(word == "" ? TareAxes.All : TareAxes.Heading);
    if (word == "save") status = orientation.saveTare();
    if (word == "clear") status = orientation.clearTare();
    if (status == Status.Ok)
      shell.print(word == "save" ? "tare saved" : word == "clear" ? "tare cleared" : "tared");
    return status;
  }
}

export function addSensorCommands(shell: Shell, imu: SensorOutlet): void {
  shell.add(new SensorsCommand(imu));
  // In RVC mode the device takes no commands.
  if (!(imu instanceof Bno08x)) return;
  shell.add(new RateCommand(<Bno08x>imu));
  shell.add(new TareCommand(<Bno08x>imu));
}
