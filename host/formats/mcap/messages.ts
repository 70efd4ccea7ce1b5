// The ROS 2 messages that Tickwork writes: their definitions, and their bytes in little-endian CDR.

const RULE = "=".repeat(80);
const PARTS = {
  "std_msgs/Header": "builtin_interfaces/Time stamp\nstring frame_id",
  "builtin_interfaces/Time": "int32 sec\nuint32 nanosec",
  "geometry_msgs/Vector3": "float64 x\nfloat64 y\nfloat64 z",
  "geometry_msgs/Quaternion": "float64 x 0\nfloat64 y 0\nfloat64 z 0\nfloat64 w 1",
};

/** Each field is followed by its covariance. */
function define(...fields: [type: string, name: string][]): string {
  const own = fields.map(
    ([type, name]) => `geometry_msgs/${type} ${name}\nfloat64[9] ${name}_covariance\n`,
  );
  const used = Object.entries(PARTS).filter(
    ([name]) => !name.startsWith("geometry") || own.join().includes(name),
  );
  return `std_msgs/Header header\n${own.join("")}${used.map(([name, text]) => `${RULE}\nMSG: ${name}\n${text}\n`).join("")}`;
}

export const DEFINITIONS = {
  "sensor_msgs/msg/Imu": define(
    ["Quaternion", "orientation"],
    ["Vector3", "angular_velocity"],
    ["Vector3", "linear_acceleration"],
  ),
  "sensor_msgs/msg/MagneticField": define(["Vector3", "magnetic_field"]),
};

const ENCAPSULATION_BYTES = 4;
const LITTLE_ENDIAN = 1;

/** Both messages are a header, and then nothing but `float64`s. */
export function encode(timeUs: number, frameId: Uint8Array, numbers: number[]): Uint8Array {
  const headerBytes = 12 + frameId.length + 1;
  const numbersAt = ENCAPSULATION_BYTES + 8 * Math.ceil(headerBytes / 8);
  const bytes = new Uint8Array(numbersAt + 8 * numbers.length);
  const view = new DataView(bytes.buffer);
  bytes[1] = LITTLE_ENDIAN;
  view.setInt32(4, Math.floor(timeUs / 1e6), true);
  view.setUint32(8, (timeUs % 1e6) * 1000, true);
  view.setUint32(12, frameId.length + 1, true);
  bytes.set(frameId, 16);
  numbers.forEach((value, index) => view.setFloat64(numbersAt + 8 * index, value, true));
  return bytes;
}
