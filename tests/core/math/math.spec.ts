import {
  AngleUnit,
  arcTangent2,
  cosine,
  EulerAngles,
  Frame,
  fromEulerBatch,
  fromQ16,
  fromQ16Batch,
  fromQ32,
  fromQ32Batch,
  multiplyQuaternionsBatch,
  normaliseQuaternionBatch,
  Quaternion,
  rotateVectorBatch,
  sine,
  toEulerBatch,
  toQ16,
  toQ16Batch,
  toQ32,
  toQ32Batch,
  Vector3,
} from "tickwork/assembly/math/index";
import { Random } from "../support/random";

/** Two full vectors and a tail. */
const COUNT = 11;
const QUARTER_TURN = Mathf.PI / 2;

function randomNumbers(length: i32, seed: u64): StaticArray<f32> {
  const random = new Random(seed);
  const numbers = new StaticArray<f32>(length);
  for (let index = 0; index < length; index++) numbers[index] = <f32>random.below(20001) / 1e4 - 1;
  return numbers;
}

/** A copy of record `index` of an array. */
function recordAt<T>(array: StaticArray<f32>, index: i32): T {
  const copy = heap.alloc(offsetof<T>());
  memory.copy(copy, changetype<usize>(array) + index * offsetof<T>(), offsetof<T>());
  return changetype<T>(copy);
}

function expectBits<T>(record: T, array: StaticArray<f32>, index: i32): void {
  const other = changetype<usize>(recordAt<T>(array, index));
  expect(memory.compare(changetype<usize>(record), other, offsetof<T>())).toBe(0);
}

function expectVector(vector: Vector3, x: f32, y: f32, z: f32): void {
  expect(new Vector3(x, y, z).subtract(vector).length()).toBeLessThan(1e-6);
}

function turn(x: f32, y: f32, z: f32, angle: f32): Quaternion {
  return new Quaternion().fromAxisAngle(new Vector3(x, y, z), angle);
}

describe("Q formats", () => {
  it("read exactly", () => {
    expect(fromQ16(-32768, 14)).toBe(-2);
    expect(fromQ16(10001, 14)).toBe(0.61041259765625);
    expect(fromQ32(i32.MAX_VALUE, 31)).toBe(2147483647.0 / 2147483648.0);
  });

  it("round to the nearest, ties to even", () => {
    expect([toQ16(0.25, 1), toQ16(0.75, 1), toQ16(-0.8, 1)]).toStrictEqual([0, 2, -2]);
    expect(toQ32(Math.SQRT1_2, 30)).toBe(0x2d413ccd);
  });

  it("saturate, and write NaN as 0", () => {
    expect([toQ16(2, 14), toQ16(-Infinity, 0), toQ16(NaN, 8)]).toStrictEqual([32767, -32768, 0]);
    expect([toQ32(2, 30), toQ32(-3, 30), toQ32(NaN, 0)]).toStrictEqual([
      i32.MAX_VALUE,
      i32.MIN_VALUE,
      0,
    ]);
  });

  it("give the same in batches", () => {
    const narrow: StaticArray<f32> = [NaN, 1e30, -1e30, 0.001953125, 0.3, -0.7, 127.999];
    const wide: StaticArray<f64> = [NaN, 1e30, -1e30, 0.001953125, 0.3, -0.7, 127.999];
    const raw16 = new StaticArray<i16>(7);
    const raw32 = new StaticArray<i32>(7);
    toQ16Batch(narrow, raw16, 7, 8);
    toQ32Batch(wide, raw32, 7, 8);
    for (let index = 0; index < 7; index++) {
      expect(raw16[index]).toBe(toQ16(narrow[index], 8));
      expect(raw32[index]).toBe(toQ32(wide[index], 8));
    }
    fromQ16Batch(raw16, narrow, 7, 8);
    fromQ32Batch(raw32, wide, 7, 8);
    for (let index = 0; index < 7; index++) {
      expect(narrow[index]).toBe(fromQ16(raw16[index], 8));
      expect(wide[index]).toBe(fromQ32(raw32[index], 8));
    }
  });

  throws("on a Q point of 32", () => {
    fromQ32(1, 32);
  });
});

describe("trigonometry", () => {
  it("agrees with the standard library", () => {
    let worst: f64 = 0;
    for (let angle: f32 = -3.14; angle < 3.14; angle += 0.001) {
      const y = Math.sin(angle);
      const x = Math.cos(angle);
      worst = max(worst, max(abs(sine(angle) - y), abs(cosine(angle) - x)));
      worst = max(worst, abs<f64>(arcTangent2(<f32>y, <f32>x) - angle));
    }
    expect(worst).toBeLessThan(1e-6);
  });

  it("is exact on the axes", () => {
    expect([cosine(0), sine(90, AngleUnit.Degrees), cosine(-270, AngleUnit.Degrees)]).toStrictEqual(
      [1, 1, 0],
    );
    expect([arcTangent2(0, 0), arcTangent2(-0.0, -1)]).toStrictEqual([0, Mathf.PI]);
  });

  it("passes NaN on", () => {
    expect(arcTangent2(NaN, 1)).toBeNaN();
    expect(arcTangent2(1, NaN)).toBeNaN();
    expect(sine(Infinity)).toBeNaN();
  });
});

describe("Vector3", () => {
  it("does its algebra in place", () => {
    const vector = new Vector3(1, 2, 3);
    expect(vector.dot(new Vector3(4, -5, 6))).toBe(12);
    expectVector(vector.cross(new Vector3(4, 5, 6)), -3, 6, -3);
    expectVector(vector.add(new Vector3(3, 0, 11)).scale(0.5), 0, 3, 4);
    expect(vector.length()).toBe(5);
    expectVector(vector.scale(1e30).normalise(), 0, 0.6, 0.8);
    expectVector(vector.copy(new Vector3()).normalise(), 0, 0, 0);
  });
});

describe("Quaternion", () => {
  it("turns vectors by the right-hand rule, and back", () => {
    const left = turn(0, 0, 5, QUARTER_TURN);
    const vector = new Vector3(1, 0, 0);
    expectVector(left.rotate(vector), 0, 1, 0);
    expectVector(left.rotateByInverse(vector), 1, 0, 0);
  });

  it("multiplies about its own axes, and premultiplies about the world's", () => {
    const roll = turn(1, 0, 0, QUARTER_TURN);
    expectVector(
      turn(0, 0, 1, QUARTER_TURN)
        .multiply(roll)
        .rotate(new Vector3(1, 0, 0)),
      0,
      1,
      0,
    );
    expectVector(
      turn(0, 0, 1, QUARTER_TURN)
        .premultiply(roll)
        .rotate(new Vector3(1, 0, 0)),
      0,
      0,
      1,
    );
  });

  it("may be its own argument", () => {
    const rotation = turn(1, 2, 3, 0.4);
    expect(rotation.multiply(rotation).angleTo(turn(1, 2, 3, 0.8))).toBeLessThan(1e-6);
    expect(rotation.slerp(rotation, 0.3).angleTo(turn(1, 2, 3, 0.8))).toBeLessThan(1e-6);
    rotation.set(3, 0, 0, 0);
    expect(rotation.slerp(rotation, 0.3).w).toBe(1);
  });

  it("has an inverse at any length", () => {
    const original = new Quaternion(1, -2, 2, 4);
    expect(original.length()).toBe(5);
    const product = new Quaternion().copy(original).invert().multiply(original);
    expect(product.w).toBeCloseTo(1, 6);
    expectVector(new Vector3(product.x, product.y, product.z), 0, 0, 0);
  });

  it("has a pitch of 90 degrees where rounding puts an arcsine out of range", () => {
    const upright = new Quaternion(fromQ16(0x2d41, 14), 0, fromQ16(0x2d42, 14), 0);
    const angles = upright.toEuler(new EulerAngles(), Frame.EastNorthUp, AngleUnit.Degrees);
    expect(abs(angles.pitch - 90)).toBeLessThan(0.01);
    expect([angles.yaw, angles.roll]).toStrictEqual([0, 0]);
  });

  it("heads east at the identity, and north after a quarter turn to the left", () => {
    expect(new Quaternion().compassHeading()).toBe(QUARTER_TURN);
    expect(new Quaternion(1, 0, 0, 1).compassHeading()).toBe(0);
    expect(new Quaternion(0, 0, 0, 1).compassHeading(AngleUnit.Degrees)).toBe(270);
  });
});

describe("batches", () => {
  it("match the methods bit for bit", () => {
    const first = randomNumbers(4 * COUNT, 1);
    const second = randomNumbers(4 * COUNT, 2);
    const triples = randomNumbers(3 * COUNT, 3);
    const into = new StaticArray<f32>(4 * COUNT);
    const frame = Frame.NorthEastDown;
    for (let index = 0; index < COUNT; index++) {
      toEulerBatch(first, into, COUNT, frame);
      expectBits(recordAt<Quaternion>(first, index).toEuler(new EulerAngles(), frame), into, index);
      fromEulerBatch(triples, into, COUNT, frame);
      expectBits(
        new Quaternion().fromEuler(recordAt<EulerAngles>(triples, index), frame),
        into,
        index,
      );
      multiplyQuaternionsBatch(first, second, into, COUNT);
      expectBits(
        recordAt<Quaternion>(first, index).multiply(recordAt<Quaternion>(second, index)),
        into,
        index,
      );
      normaliseQuaternionBatch(first, into, COUNT);
      expectBits(recordAt<Quaternion>(first, index).normalise(), into, index);
      rotateVectorBatch(first, triples, into, COUNT);
      expectBits(
        recordAt<Quaternion>(first, index).rotate(recordAt<Vector3>(triples, index)),
        into,
        index,
      );
    }
  });

  it("write no further than the count", () => {
    const into = new StaticArray<f32>(24).fill(9);
    toEulerBatch(randomNumbers(32, 4), into, 4);
    expect(into.indexOf(9)).toBe(12);
  });

  throws("on a count beyond an array", () => {
    toEulerBatch(new StaticArray<f32>(8), new StaticArray<f32>(5), 2);
  });

  throws("on a negative count", () => {
    normaliseQuaternionBatch(new StaticArray<f32>(8), new StaticArray<f32>(8), -1);
  });
});
