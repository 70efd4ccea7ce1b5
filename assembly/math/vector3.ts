/** A vector of three numbers. Methods change it in place and return it. None allocates. */
@unmanaged
@final
export class Vector3 {
  constructor(
    public x: f32 = 0,
    public y: f32 = 0,
    public z: f32 = 0,
  ) {}

  set(x: f32, y: f32, z: f32): Vector3 {
    this.x = x;
    this.y = y;
    this.z = z;
    return this;
  }

  copy(other: Vector3): Vector3 {
    return this.set(other.x, other.y, other.z);
  }

  add(other: Vector3): Vector3 {
    return this.set(this.x + other.x, this.y + other.y, this.z + other.z);
  }

  subtract(other: Vector3): Vector3 {
    return this.set(this.x - other.x, this.y - other.y, this.z - other.z);
  }

  scale(factor: f32): Vector3 {
    return this.set(this.x * factor, this.y * factor, this.z * factor);
  }

  /** Becomes `this × other`. */
  cross(other: Vector3): Vector3 {
    return this.set(
      this.y * other.z - this.z * other.y,
      this.z * other.x - this.x * other.z,
      this.x * other.y - this.y * other.x,
    );
  }

  dot(other: Vector3): f32 {
    return this.x * other.x + this.y * other.y + this.z * other.z;
  }

  length(): f32 {
    return <f32>this.wideLength();
  }

  /** Zero stays zero. */
  normalise(): Vector3 {
    const length = this.wideLength();
    if (length == 0) return this;
    return this.set(<f32>(this.x / length), <f32>(this.y / length), <f32>(this.z / length));
  }

  /** In double precision, where no square overflows or vanishes. */
  private wideLength(): f64 {
    return sqrt(<f64>this.x * this.x + <f64>this.y * this.y + <f64>this.z * this.z);
  }
}
