import { Status } from "../../base/status";
import { Text } from "../../base/text";
import { SelfTest } from "../../drivers/imu/chip";
import { SensorOutlet } from "../../sensing/outlet";
import { Sensor, sensorName } from "../../sensing/sensor";
import { androidTypeOf, ReportingMode, SensorInfo } from "./info";

/** A device behind the sensor service, which makes one call at a time and checks its arguments. */
export abstract class SensorSource {
  /** Made at start-up. `start` completes the entries, and removes those that the device lacks. */
  readonly sensors: Array<SensorInfo> = new Array<SensorInfo>();

  /** `outlet` is where its samples and notices arrive. */
  constructor(readonly outlet: SensorOutlet) {}

  abstract start(): Status;

  /** Turns a sensor on, or changes one that is on. */
  abstract enable(sensor: Sensor, periodUs: i64, latencyUs: i64): Status;

  abstract disable(sensor: Sensor): Status;

  /** Returns once all that the device held back for the sensor is in the outlet. */
  abstract drain(sensor: Sensor): Status;

  /** For a device that pauses at each change: gathers changes, to make them at once afterwards. */
  holdChanges(_isHeld: bool): Status {
    return Status.Ok;
  }

  setRange(_sensor: Sensor, _range: f64): Status {
    return Status.Unsupported;
  }

  selfTest(_into: SelfTest): Status {
    return Status.Unsupported;
  }

  /** Adds what it knows about a failure, if that is more than the status says. */
  explain(_status: Status, _into: Text): void {}

  protected offer(sensor: Sensor, mode: ReportingMode, device: string, vendor: string): SensorInfo {
    const info = new SensorInfo();
    info.handle = sensor;
    info.type = androidTypeOf(sensor);
    info.reportingMode = mode;
    info.shortestPeriodUs = mode == ReportingMode.OneShot ? -1 : 0;
    info.name = device + " " + sensorName(sensor);
    info.vendor = vendor;
    this.sensors.push(info);
    return info;
  }
}
