import { reserveBytes } from "../../../base/bytes";
import { Sensor, SENSOR_LIMIT } from "../../../sensing/sensor";
import { scaleOf, specOf } from "./spec";

/** How one hub sends one report: as its `ReportSpec` says, unless the hub has said otherwise. */
@unmanaged
export class ReportFormat {
  firstScale: f32 = 0;
  secondScale: f32 = 0;
  limit: u16 = 0;
  /** Its length on the wire, or 0 if that is unknown. */
  lengthBytes: u8 = 0;
  /** As in its `ReportSpec`, but always 0 where the length is. */
  firstCount: u8 = 0;
  /** Makes the size a power of two. */
  private spare: u32 = 0;
}

/** A `ReportFormat` for each report id. */
@final
export class ReportFormats {
  readonly storage: usize = reserveBytes(SENSOR_LIMIT * offsetof<ReportFormat>());

  constructor() {
    for (let id = 0; id < SENSOR_LIMIT; id++) {
      const format = this.of(id);
      const spec = specOf(id);
      // This report has a channel of its own, and no id by which it could be found on another.
      if (id != Sensor.GyroIntegratedRotationVector) {
        format.lengthBytes = spec.lengthBytes;
        format.firstCount = spec.firstCount;
      }
      format.firstScale = scaleOf(spec.firstQ);
      format.secondScale = scaleOf(spec.secondQ);
      format.limit = spec.limit;
    }
  }


  @inline
  of(sensor: Sensor): ReportFormat {
    return changetype<ReportFormat>(this.storage + sensor * offsetof<ReportFormat>());
  }
}
