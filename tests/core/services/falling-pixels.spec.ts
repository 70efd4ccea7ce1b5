import { FrameBuffer } from "tickwork/assembly/hal/frame-buffer";
import {
  FALLING_PIXELS_HEIGHT,
  FALLING_PIXELS_WIDTH,
  FallingPixels,
  FallingPixelsOptions,
} from "tickwork/assembly/services/graphics/falling-pixels";

function create(width: i32, height: i32, options: FallingPixelsOptions): FallingPixels {
  return new FallingPixels(new FrameBuffer(width, height), options);
}

function run(effect: FallingPixels, frames: i32): FrameBuffer {
  for (let index = 0; index < frames; index++) effect.step();
  return effect.frame;
}

/** Counts the bits of every row, the padding after the last column included. */
function countSet(frame: FrameBuffer): i32 {
  let count = 0;
  for (let index = 0; index < frame.strideBytes * frame.height; index++) {
    count += popcnt<i32>(frame.pixels[index]);
  }
  return count;
}

/** The place of the first set pixel, as y * width + x. */
function firstSet(frame: FrameBuffer): i32 {
  let place = 0;
  while (place < frame.width * frame.height && !frame.get(place % frame.width, place / frame.width))
    place++;
  return place;
}

/** Expects a lone pixel on a 20 x 30 frame to move by (right, down), wrapping as it goes. */
function expectMove(effect: FallingPixels, frames: i32, right: i32, down: i32): void {
  const before = firstSet(run(effect, 1));
  const after = firstSet(run(effect, frames));
  expect(after % 20).toBe(((before % 20) + right + 2000) % 20);
  expect(after / 20).toBe((before / 20 + down + 3000) % 30);
  expect(countSet(effect.frame)).toBe(1);
}

function lonePixel(angleDegrees: f32, speed: f32): FallingPixels {
  const effect = create(20, 30, { count: 1, sizePixels: 1, speed, trails: false });
  effect.angleDegrees = angleDegrees;
  return effect;
}

/** Counts the pixels at which squares are not the clipped squares that grow from single pixels. */
function compareWithCorners(width: i32, height: i32, count: i32, sizePixels: i32): i32 {
  const corners = create(width, height, { count, sizePixels: 1, trails: false });
  const squares = create(width, height, { count, sizePixels, trails: false });
  let mismatches = 0;
  for (let index = 0; index < 60; index++) {
    corners.angleDegrees = squares.angleDegrees = <f32>(index * 4);
    corners.step();
    squares.step();
    let covered = 0;
    for (let place = 0; place < width * height; place++) {
      const x = place % width;
      const y = place / width;
      let expected = false;
      for (let part = 0; part < sizePixels * sizePixels; part++) {
        if (corners.frame.get(x - (part % sizePixels), y - part / sizePixels)) expected = true;
      }
      if (expected) covered++;
      if (expected != squares.frame.get(x, y)) mismatches++;
    }
    mismatches += abs(countSet(squares.frame) - covered);
  }
  return mismatches;
}

describe("FallingPixels", () => {
  it("draws 600 squares of 2 x 2 by default, and their trails fill the frame", () => {
    const effect = new FallingPixels(new FrameBuffer(FALLING_PIXELS_WIDTH, FALLING_PIXELS_HEIGHT));
    expect(effect.framePeriodUs).toBe(10_000);
    expect(effect.angleDegrees).toBe(45);
    expect(effect.exitRequested).toBe(false);
    const first = countSet(run(effect, 1));
    expect(first).toBeGreaterThan(2300);
    expect(first).toBeLessThanOrEqual(2400);
    expect(countSet(run(effect, 500))).toBeGreaterThan(69_000);
  });

  it("moves the way that the angle says, and wraps at every edge", () => {
    expectMove(lonePixel(0, 1), 47, 47, 0);
    expectMove(lonePixel(90, 1), 47, 0, 47);
    expectMove(lonePixel(180, 1), 47, -47, 0);
    expectMove(lonePixel(-90, 1), 47, 0, -47);
    expectMove(lonePixel(3690, 0.25), 8, 0, 2);
    expectMove(lonePixel(45, Mathf.SQRT2), 7, 7, 7);
  });

  it("wraps a step that is longer than the frame, forwards or backwards", () => {
    expectMove(lonePixel(0, 103), 3, 309, 0);
    expectMove(lonePixel(90, -103), 3, 0, -309);
  });

  it("draws the same in a frame that it owns, and wipes what else is there only then", () => {
    const owner = create(64, 40, { count: 30, trails: false, ownsFrame: true });
    const sharer = create(64, 40, { count: 30, trails: false });
    for (let index = 0; index < 50; index++) {
      expect(run(owner, 1).pixels).toStrictEqual(run(sharer, 1).pixels);
    }
    for (let owns = 0; owns < 2; owns++) {
      const empty = create(8, 8, { count: 0, trails: false, ownsFrame: owns == 1 });
      empty.frame.set(3, 3);
      expect(countSet(run(empty, 1))).toBe(1 - owns);
    }
  });

  it("holds its direction while the angle is not finite", () => {
    const effect = lonePixel(90, 1);
    effect.step();
    effect.angleDegrees = NaN;
    expectMove(effect, 3, 0, 3);
    effect.angleDegrees = -Infinity;
    expectMove(effect, 3, 0, 3);
    expectMove(lonePixel(NaN, Mathf.SQRT2), 3, 3, 3);
  });

  it("stays in the frame at the largest angle and speed", () => {
    expect(countSet(run(lonePixel(f32.MAX_VALUE, f32.MAX_VALUE), 5))).toBe(1);
  });

  it("clips squares at the right and bottom edges, and erases all that it drew", () => {
    expect(compareWithCorners(16, 9, 8, 2)).toBe(0);
    expect(compareWithCorners(17, 9, 7, 2)).toBe(0);
    expect(compareWithCorners(23, 11, 5, 3)).toBe(0);
    expect(compareWithCorners(1, 1, 4, 2)).toBe(0);
    expect(compareWithCorners(8, 3, 1, 10)).toBe(0);
  });

  it("starts from its seed", () => {
    const place = firstSet(run(create(99, 99, { count: 1, seed: 7 }), 1));
    expect(firstSet(run(create(99, 99, { count: 1, seed: 7 }), 1))).toBe(place);
    expect(firstSet(run(create(99, 99, { count: 1, seed: 8 }), 1))).not.toBe(place);
  });

  it("draws nothing with no particles", () => {
    expect(countSet(run(create(9, 9, { count: 0 }), 3))).toBe(0);
  });

  throws("on a negative count", () => {
    create(9, 9, { count: -1 });
  });

  throws("on a size of zero", () => {
    create(9, 9, { sizePixels: 0 });
  });

  throws("on a speed that is not finite", () => {
    create(9, 9, { speed: NaN });
  });
});
