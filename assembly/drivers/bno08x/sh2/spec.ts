import { Sensor, SENSOR_LIMIT } from "../../../sensing/sensor";
import { FIELD_SPECS, REPORT_SPECS } from "./tables";

/** One row of the generated table of reports. */
@unmanaged
export class ReportSpec {
  /** 0 for an id that is not a report. */
  lengthBytes: u8;
  /** 3 for a vector and 4 for a quaternion: how many 16-bit values share `firstQ`. Else 0. */
  firstCount: u8;
  firstQ: u8;
  secondQ: u8;
  thresholdQ: u8;
  isPeriodic: bool;
  /** The report that has to be on for this one to be sent, or 0. */
  needs: u8;
  fieldCount: u8;
  fieldsOffset: u16;
  /** The largest plausible part of a vector, as it is on the wire. */
  limit: u16;
  metadataRecord: u16;

  field(index: i32): FieldSpec {
    return changetype<FieldSpec>(FIELD_SPECS + this.fieldsOffset + index * offsetof<FieldSpec>());
  }
}


@unmanaged
export class FieldSpec {
  type: u8;
  offset: u8;
  q: u8;
}


@inline
export function specOf(sensor: Sensor): ReportSpec {
  return changetype<ReportSpec>(REPORT_SPECS + sensor * offsetof<ReportSpec>());
}

export function isReport(id: i32): bool {
  return <u32>id < <u32>SENSOR_LIMIT && specOf(id).lengthBytes != 0;
}

/** 2 to the power of minus `q`. */
@inline
export function scaleOf(q: i32): f32 {
  return reinterpret<f32>((127 - q) << 23);
}
