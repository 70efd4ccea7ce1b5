import {
  AngleUnit,
  EulerAngles,
  Frame,
  NO_ACCURACY,
  Quaternion,
  rvcAttitude,
  Sample,
  Sensor,
  Text,
  Vector3,
} from "tickwork/assembly";

const STANDARD_GRAVITY: f32 = 9.80665;

const rotation = new Quaternion();
const angles = new EulerAngles();

/** The latest of what the hub knows, as the sensor task hands it to the heading task. */
@unmanaged
export class Attitude {
  timeUs: i64 = 0;
  w: f32 = 1;
  x: f32 = 0;
  y: f32 = 0;
  z: f32 = 0;
  upX: f32 = 0;
  upY: f32 = 0;
  upZ: f32 = 0;
  accuracy: u8 = NO_ACCURACY;
  hasRotation: bool = false;
  /** Whether the heading counts from north, and not from where the device started. */
  isFromNorth: bool = false;

  describe(text: Text): Text {
    text.fixed(<f64>this.timeUs / 1e6, 3, 8).add(" s");
    if (this.hasRotation) {
      rotation
        .set(this.w, this.x, this.y, this.z)
        .toEuler(angles, Frame.EastNorthUp, AngleUnit.Degrees);
      text.add("  heading ").fixed(rotation.compassHeading(AngleUnit.Degrees), 1, 5);
      text.add(this.isFromNorth ? "°" : "° (relative)");
      text
        .add("  pitch ")
        .fixed(angles.pitch, 1, 5)
        .add("°  roll ")
        .fixed(angles.roll, 1, 6)
        .add("°");
    } else {
      text
        .add("  up ")
        .fixed(this.upX, 2, 6)
        .fixed(this.upY, 2, 7)
        .fixed(this.upZ, 2, 7)
        .add(" m/s²");
    }
    return text;
  }
}

function isFromNorth(sensor: Sensor): bool {
  return (
    sensor == Sensor.RotationVector ||
    sensor == Sensor.GeomagneticRotationVector ||
    sensor == Sensor.ArvrStabilizedRotationVector
  );
}

function isRelative(sensor: Sensor): bool {
  return (
    sensor == Sensor.GameRotationVector ||
    sensor == Sensor.ArvrStabilizedGameRotationVector ||
    sensor == Sensor.GyroIntegratedRotationVector
  );
}

/** Makes do with whichever reports come, since a capture holds what its own host asked for. */
export class AttitudeTracker {
  readonly attitude: Attitude = new Attitude();
  /** Gravity's reading, in the device's axes. */
  readonly up: Vector3 = new Vector3();
  private rotation: Quaternion = new Quaternion();

  /** Returns whether the sample told it anything. */
  update(sample: Sample): bool {
    const sensor = sample.sensor;
    const attitude = this.attitude;
    if (sample.isSuspect) return false;
    if (sensor == Sensor.Rvc) {
      this.turnTo(rvcAttitude(sample, this.rotation));
    } else if (isFromNorth(sensor) || isRelative(sensor)) {
      this.turnTo(sample.toQuaternion(this.rotation));
    } else if (
      (sensor == Sensor.Gravity || sensor == Sensor.Accelerometer) &&
      !attitude.hasRotation
    ) {
      sample.toVector(this.up);
    } else {
      return false;
    }
    attitude.timeUs = sample.timeUs;
    attitude.accuracy = sample.accuracy;
    attitude.isFromNorth = isFromNorth(sensor);
    attitude.upX = this.up.x;
    attitude.upY = this.up.y;
    attitude.upZ = this.up.z;
    return true;
  }

  private turnTo(rotation: Quaternion): void {
    const attitude = this.attitude;
    attitude.w = rotation.w;
    attitude.x = rotation.x;
    attitude.y = rotation.y;
    attitude.z = rotation.z;
    attitude.hasRotation = true;
    rotation.rotateByInverse(this.up.set(0, 0, STANDARD_GRAVITY));
  }
}
