import { Status } from "../../base/status";
import { Bno08x } from "../../drivers/bno08x/device/bno08x";
import { ReportOptions } from "../../drivers/bno08x/device/features";
import { Metadata as SensorMetadata } from "../../drivers/bno08x/device/metadata";
import { isReport, specOf } from "../../drivers/bno08x/sh2/spec";
import { Sensor, SENSOR_LIMIT } from "../../sensing/sensor";
import { ReportingMode, SensorInfo } from "./info";
import { SensorSource } from "./source";

function modeOf(sensor: Sensor): ReportingMode {
  if (sensor == Sensor.SignificantMotion) return ReportingMode.OneShot;
  if (sensor == Sensor.StepDetector || sensor == Sensor.TapDetector) return ReportingMode.Special;
  return specOf(sensor).isPeriodic ? ReportingMode.Continuous : ReportingMode.OnChange;
}

/** A BNO08x as a source of sensors. It fuses, batches and recovers by itself. */
@final
export class Bno08xSource extends SensorSource {
  private options: ReportOptions = new ReportOptions();
  private metadata: SensorMetadata = new SensorMetadata();

  constructor(device: Bno08x) {
    super(device);
    for (let sensor = 1; sensor < SENSOR_LIMIT; sensor++) {
      if (isReport(sensor)) this.offer(sensor, modeOf(sensor), "BNO08x", "CEVA");
    }
  }

  /** For all that only a BNO08x has, such as tare. */
  get device(): Bno08x {
    return changetype<Bno08x>(this.outlet);
  }

  start(): Status {
    let status = this.device.waitUntilReady();
    if (status != Status.Ok) return status;
    const sensors = this.sensors;
    let kept = 0;
    for (let index = 0; index < sensors.length; index++) {
      if (this.device.provides(sensors[index].handle)) sensors[kept++] = sensors[index];
    }
    while (sensors.length > kept) sensors.pop();
    for (let index = 0; index < kept && status == Status.Ok; index++)
      status = this.describe(sensors[index]);
    return status;
  }

  enable(sensor: Sensor, periodUs: i64, latencyUs: i64): Status {
    this.options.batchUs = latencyUs;
    return this.device.enable(sensor, periodUs, this.options);
  }

  disable(sensor: Sensor): Status {
    return this.device.disable(sensor);
  }

  drain(sensor: Sensor): Status {
    return this.device.flush(sensor);
  }

  private describe(info: SensorInfo): Status {
    const metadata = this.metadata;
    const status = this.device.diagnostics.readMetadata(info.handle, metadata);
    // Not every sensor has a record.
    if (status == Status.Unsupported || status == Status.NotFound || status == Status.DeviceRefused)
      return Status.Ok;
    if (status != Status.Ok) return status;
    info.range = metadata.range;
    info.resolution = metadata.resolution;
    info.currentMilliamps = metadata.currentMilliamps;
    if (info.reportingMode == ReportingMode.Continuous)
      info.shortestPeriodUs = metadata.shortestPeriodUs;
    info.longestPeriodUs = max(metadata.longestPeriodUs, 0);
    info.fifoReserved = metadata.fifoReserved;
    info.fifoMaximum = metadata.fifoMaximum;
    return Status.Ok;
  }
}
