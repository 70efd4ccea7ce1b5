import { ByteRing, Overflow, RecordRing, Records } from "tickwork/assembly/base/ring";
import { Status } from "tickwork/assembly/base/status";
import { Random } from "../support/random";


@unmanaged
class Reading {
  timeUs: i64 = 0;
  value: f32 = 0;
}

function reading(timeUs: i64): Reading {
  const record = new Reading();
  record.timeUs = timeUs;
  record.value = <f32>timeUs / 2;
  return record;
}

/** Runs random operations on a ring and on a plain array, which must agree throughout. */
function compareWithArray(capacity: i32, overflow: Overflow, seed: u64): void {
  const random = new Random(seed);
  const ring = new ByteRing(capacity, overflow);
  const model = new Array<u8>();
  const buffer = new StaticArray<u8>(capacity * 2);
  let dropped: u64 = 0;
  let mismatches = 0;
  for (let step = 0; step < 600; step++) {
    const single = random.below(3) == 0;
    const count = single ? 1 : random.below(buffer.length + 1);
    if (random.below(2) == 0) {
      for (let index = 0; index < count; index++) {
        buffer[index] = <u8>random.below(256);
        if (model.length == capacity) {
          dropped++;
          if (overflow == Overflow.RefuseNewest) continue;
          model.shift();
        }
        model.push(buffer[index]);
      }
      if (single) ring.push(buffer[0]);
      else ring.write(buffer, count);
    } else if (single) {
      if (ring.pop() != (model.length > 0 ? <i32>model.shift() : -1)) mismatches++;
    } else {
      const read = ring.read(buffer, count);
      if (read != min(count, model.length)) mismatches++;
      for (let index = 0; index < read; index++) if (buffer[index] != model.shift()) mismatches++;
    }
    if (ring.length != model.length || ring.dropped != dropped) mismatches++;
  }
  expect(mismatches).toBe(0);
  expect(dropped).toBeGreaterThan(0);
}

describe("ByteRing", () => {
  it("refuses the newest when full, and counts it", () => {
    const ring = new ByteRing(3);
    expect(ring.write([1, 2])).toBe(2);
    expect(ring.write([3, 4, 5])).toBe(1);
    expect(ring.push(6)).toBe(Status.Full);
    expect(ring.dropped).toBe(3);
    expect([ring.pop(), ring.pop(), ring.pop(), ring.pop()]).toStrictEqual([1, 2, 3, -1]);
  });

  it("overwrites the oldest when asked to, even within one write", () => {
    const ring = new ByteRing(3, Overflow.OverwriteOldest);
    ring.write([1, 2]);
    ring.write([3, 4, 5, 6]);
    expect(ring.push(7)).toBe(Status.Ok);
    expect(ring.dropped).toBe(4);
    expect([ring.pop(), ring.pop(), ring.pop()]).toStrictEqual([5, 6, 7]);
  });

  it("agrees with a plain array at every size of copy", () => {
    const capacities = [1, 7, 40, 700];
    for (let index = 0; index < capacities.length; index++) {
      compareWithArray(capacities[index], Overflow.RefuseNewest, index);
      compareWithArray(capacities[index], Overflow.OverwriteOldest, index + 10);
    }
  });

  throws("on a count beyond the array", () => {
    new ByteRing(8).write([1, 2], 3);
  });

  throws("on a capacity of zero", () => {
    new ByteRing(0);
  });
});

describe("RecordRing", () => {
  it("stores copies, in order", () => {
    const ring = new RecordRing<Reading>(2);
    const record = reading(10);
    ring.push(record);
    record.timeUs = 20;
    ring.push(record);
    expect(ring.push(record)).toBe(Status.Full);
    expect(ring.at(1).timeUs).toBe(20);
    expect(ring.pop(record)).toBe(Status.Ok);
    expect(record.timeUs).toBe(10);
    ring.pop(record);
    expect(ring.pop(record)).toBe(Status.Empty);
  });

  it("moves records in bulk across the wrap", () => {
    const ring = new RecordRing<Reading>(4, Overflow.OverwriteOldest);
    for (let timeUs = 1; timeUs <= 3; timeUs++) ring.push(reading(timeUs));
    const batch = new Records<Reading>(5);
    for (let index = 0; index < 3; index++) batch.at(index).timeUs = 4 + index;
    expect(ring.write(batch, 3)).toBe(3);
    expect(ring.dropped).toBe(2);
    expect(ring.read(batch)).toBe(4);
    for (let index = 0; index < 4; index++) expect(batch.at(index).timeUs).toBe(3 + index);
    expect(batch.at(0).value).toBe(1.5);
  });
});
