import { Status } from "../base/status";
import { Quaternion } from "../math";

const COMMA = 0x2c;
const MINUS = 0x2d;
const PLUS = 0x2b;
const SPACE = 0x20;
const LETTER_X = 0x78;

/**
 * How a chip sits squarely on its body: for the chip's x, y and z axes, the body's axis along which
 * it points. 1, 2 and 3 are x, y and z, and a negative number is the opposite way.
 */
@final
export class Mounting {
  private x: i32 = 1;
  private y: i32 = 2;
  private z: i32 = 3;

  /** `InvalidArgument` unless a turn can give these directions. The mounting then stays as it was. */
  set(x: i32, y: i32, z: i32): Status {
    const isEachAxisOnce =
      <u32>abs(x) <= 3 &&
      <u32>abs(y) <= 3 &&
      <u32>abs(z) <= 3 &&
      ((1 << abs(x)) | (1 << abs(y)) | (1 << abs(z))) == 0b1110;
    const isCyclic = (abs(y) - abs(x) + 3) % 3 == 1;
    if (!isEachAxisOnce || isCyclic != x * y * z > 0) return Status.InvalidArgument;
    this.x = x;
    this.y = y;
    this.z = z;
    return Status.Ok;
  }

  /** Such as "y,-x,z": the chip's x along the body's y, its y along -x, and its z along z. */
  parse(text: string): Status {
    let axes = 0;
    let count = 0;
    let sign = 1;
    for (let index = 0; index < text.length; index++) {
      const code = text.charCodeAt(index);
      const axis = (code | 0x20) - LETTER_X + 1;
      if (code == MINUS && sign > 0) {
        sign = -1;
      } else if (<u32>(axis - 1) < 3) {
        axes = (axes << 8) | ((sign * axis) & 0xff);
        sign = 1;
        count++;
      } else if (code != COMMA && code != SPACE && code != PLUS) {
        return Status.InvalidArgument;
      }
    }
    if (count != 3 || sign < 0) return Status.InvalidArgument;
    return this.set(<i8>(axes >> 16), <i8>(axes >> 8), <i8>axes);
  }

  /** The rotation from the chip's axes to the body's. */
  toQuaternion(into: Quaternion): Quaternion {
    const xx = part(this.x, 1);
    const yy = part(this.y, 2);
    const zz = part(this.z, 3);
    const xy = part(this.x, 2);
    const yx = part(this.y, 1);
    const xz = part(this.x, 3);
    const zx = part(this.z, 1);
    const yz = part(this.y, 3);
    const zy = part(this.z, 2);
    // Each of these is a multiple of the quaternion, and at least one is not zero.
    into.set(1 + xx + yy + zz, yz - zy, zx - xz, xy - yx);
    if (into.w == 0) into.set(0, 1 + xx - yy - zz, xy + yx, xz + zx);
    if (into.w == 0 && into.x == 0) into.set(0, 0, 1 - xx + yy - zz, yz + zy);
    if (into.w == 0 && into.x == 0 && into.y == 0) into.set(0, 0, 0, 1);
    return into.normalise();
  }

  /** @internal Turns three numbers in memory from the chip's axes into the body's, exactly. */
  turnAt(at: usize): void {
    const x = load<f32>(at);
    const y = load<f32>(at, 4);
    const z = load<f32>(at, 8);
    put(at, this.x, x);
    put(at, this.y, y);
    put(at, this.z, z);
  }
}

/** How much of `direction` lies along `axis`. */
function part(direction: i32, axis: i32): f32 {
  return <f32>(<i32>(direction == axis) - <i32>(direction == -axis));
}

function put(at: usize, direction: i32, value: f32): void {
  store<f32>(at + ((abs(direction) - 1) << 2), direction < 0 ? 0 - value : value);
}
