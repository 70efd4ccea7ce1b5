import { parseNumber } from "../../../base/parse";
import { Status } from "../../../base/status";
import { Reading } from "../../../drivers/imu/reading";
import { Vector3 } from "../../../math/vector3";

const FORMAT = '"tickwork-chip-calibration"';
const VERSION: f64 = 1;

/** The JSON of one key's value, without its brackets. Empty if there is no such key. */
function valueOf(json: string, key: string): string {
  const keyAt = json.indexOf('"' + key + '"');
  if (keyAt < 0) return "";
  const rest = json.substring(json.indexOf(":", keyAt) + 1).trimStart();
  if (rest.startsWith("[")) return rest.substring(1, max(rest.indexOf("]"), 1));
  const comma = rest.indexOf(",");
  return rest.substring(0, comma < 0 ? rest.indexOf("}") : comma).trimEnd();
}

/** Returns whether there were three numbers, each from `least` to `most`. */
function readVector(json: string, key: string, least: f64, most: f64, into: Vector3): bool {
  const parts = valueOf(json, key).split(",");
  for (let axis = 0; axis < 3; axis++) {
    const value = parts.length == 3 ? parseNumber(parts[axis].trim()) : NaN;
    if (!(value >= least && value <= most)) return false;
    store<f32>(changetype<usize>(into) + (axis << 2), <f32>value);
  }
  return true;
}

/** One raw chip's errors, in its own axes. A new one changes nothing. */
@final
export class ChipCalibration {
  /** What the gyroscope reads at rest, in rad/s. */
  gyroscopeBias: Vector3 = new Vector3();
  /** The true acceleration is the reading, less this offset in m/s², times this scale. */
  accelerometerOffset: Vector3 = new Vector3();
  accelerometerScale: Vector3 = new Vector3(1, 1, 1);

  /**
   * At start-up: takes the text of a file from `tickwork calibrate`. Returns `Unsupported` for a
   * newer version, and `InvalidArgument` for anything else that is wrong. Then nothing is changed.
   */
  parse(json: string): Status {
    if (valueOf(json, "format") != FORMAT) return Status.InvalidArgument;
    const version = parseNumber(valueOf(json, "version"));
    if (version != VERSION) return version > VERSION ? Status.Unsupported : Status.InvalidArgument;
    const bias = new Vector3();
    const offset = new Vector3();
    const scale = new Vector3();
    if (
      !readVector(json, "gyroscopeBias", -1, 1, bias) ||
      !readVector(json, "accelerometerOffset", -5, 5, offset) ||
      !readVector(json, "accelerometerScale", 0.4, 2.5, scale)
    ) {
      return Status.InvalidArgument;
    }
    this.gyroscopeBias = bias;
    this.accelerometerOffset = offset;
    this.accelerometerScale = scale;
    return Status.Ok;
  }

  apply(reading: Reading): void {
    const offset = this.accelerometerOffset;
    const scale = this.accelerometerScale;
    reading.accelerationX = (reading.accelerationX - offset.x) * scale.x;
    reading.accelerationY = (reading.accelerationY - offset.y) * scale.y;
    reading.accelerationZ = (reading.accelerationZ - offset.z) * scale.z;
    reading.rateX -= this.gyroscopeBias.x;
    reading.rateY -= this.gyroscopeBias.y;
    reading.rateZ -= this.gyroscopeBias.z;
  }
}
