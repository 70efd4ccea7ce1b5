// Squares that drift across a frame, leave by one edge and come back by the opposite one.

import { reserveBytes } from "../../base/bytes";
import { requireThat } from "../../base/fault";
import { FrameBuffer } from "../../hal/frame-buffer";
import { AngleUnit } from "../../math/conventions";
import { cosine, sine } from "../../math/trigonometry";

/** The width in pixels of the frame on which the hub shows `FallingPixels`. */
export const FALLING_PIXELS_WIDTH: i32 = 230;
/** The height in pixels of the frame on which the hub shows `FallingPixels`. */
export const FALLING_PIXELS_HEIGHT: i32 = 303;

/** Positions are fixed point, so that wrapping is exact and no rounding builds up. */
const FRACTION_BITS: i32 = 16;
const MOST_PARTICLES: u32 = 1 << 24;
const LARGEST_SIZE: i32 = 16384;
/** The size that is drawn from stamps. Others are drawn pixel by pixel. */
const STAMP_SIZE: i32 = 2;
/** At 8 + n, the bit for column n of a byte. At 0, nothing, for the other bytes of a lane. */
const COLUMN_BITS = memory.data<u8>([0, 0, 0, 0, 0, 0, 0, 0, 1, 2, 4, 8, 16, 32, 64, 128], 16);

// Particles lie in groups of four, each group as four vectors. A stamp is the address of the byte
// that holds a particle's top left pixel, with the bits that it covers in that byte and the next.
const X = 0;
const Y = 16;
const STAMP_ADDRESS = 32;
const STAMP_BITS = 48;
const GROUP_BYTES: usize = 64;

/** The number, size and speed of the particles of a `FallingPixels`. */
export class FallingPixelsOptions {
  count: i32 = 600;
  /** The side of a particle. */
  sizePixels: i32 = 2;
  /** In pixels a frame. */
  speed: f32 = 1.4;
  /** How often the task that owns the effect should call `step`. */
  framePeriodUs: i64 = 10_000;
  trails: bool = true;
  /** Whether nothing else draws in the frame. Without trails it is then cleared, which is quicker. */
  ownsFrame: bool = false;
  /** Chooses where the particles start. */
  seed: u32 = 1;
}

/** A move of `pixels`, as the forward move of less than `side` that ends in the same place. */
function forwardStep(pixels: f32, side: i32): u32 {
  const extent = (<i64>side) << FRACTION_BITS;
  const step = <i64>nearest(<f64>pixels * <f64>(1 << FRACTION_BITS)) % extent;
  return <u32>(step < 0 ? step + extent : step);
}

/** `value` in every lane. By way of memory, or V8 would rebuild it on every turn of a loop. */
@inline
function heldLanes(value: i32): v128 {
  const slot = memory.data(4, 4);
  store<i32>(slot, value);
  return v128.load32_splat(slot);
}

/** Short of the edge, the subtraction wraps to a huge number and loses. */
@inline
function wrapped(position: u32, extent: u32): u32 {
  return min(position, position - extent);
}


@inline
function wrappedLanes(positions: v128, extents: v128): v128 {
  return i32x4.min_u(positions, i32x4.sub(positions, extents));
}

/** Below the last row, a stamp lands in the frame's spare row. */
@inline
function stamp(particle: usize, strideBytes: usize, on: bool): void {
  const top = load<usize>(particle, STAMP_ADDRESS);
  const bottom = top + strideBytes;
  const bits = load<u32>(particle, STAMP_BITS);
  store<u16>(top, on ? (<u32>load<u16>(top)) | bits : (<u32>load<u16>(top)) & ~bits);
  store<u16>(bottom, on ? (<u32>load<u16>(bottom)) | bits : (<u32>load<u16>(bottom)) & ~bits);
}

/** An animation of particles that move across a frame in the direction of `angleDegrees`. */
@final
export class FallingPixels {
  /** 0 is rightwards and 90 downwards. While it is not finite, the last direction holds. */
  angleDegrees: f32 = 45;
  /** Asks the task that calls `step` to stop. */
  exitRequested: bool = false;
  /** Whether particles leave their old pixels set. */
  trails: bool;
  readonly framePeriodUs: i64;
  readonly frame: FrameBuffer;
  private ownsFrame: bool;
  private count: i32;
  private sizePixels: i32;
  private speed: f32;
  private groups: usize;
  private steeredDegrees: f32 = NaN;
  private stepX: u32 = 0;
  private stepY: u32 = 0;

  constructor(frame: FrameBuffer, options: FallingPixelsOptions = new FallingPixelsOptions()) {
    const count = options.count;
    const size = options.sizePixels;
    requireThat(<u32>count <= MOST_PARTICLES, "the particle count is out of range");
    requireThat(size > 0 && size <= LARGEST_SIZE, "the particle size is out of range");
    requireThat(isFinite(options.speed), "the speed must be finite");
    requireThat(options.framePeriodUs > 0, "the frame period must be positive");
    this.frame = frame;
    this.trails = options.trails;
    this.framePeriodUs = options.framePeriodUs;
    this.ownsFrame = options.ownsFrame;
    this.count = count;
    this.sizePixels = size;
    this.speed = options.speed;
    this.groups = reserveBytes(<usize>((count + 3) >> 2) * GROUP_BYTES);
    this.scatter(options.seed);
    // The step is still zero, so this only makes the stamps.
    this.move();
    this.steer();
  }

  /** Draws the next frame. */
  step(): void {
    this.steer();
    if (!this.trails && this.ownsFrame) this.frame.clear();
    else if (!this.trails) this.paint(false);
    this.move();
    this.paint(true);
  }


  @inline
  private particle(index: i32): usize {
    return this.groups + <usize>(index >> 2) * GROUP_BYTES + <usize>(index & 3) * sizeof<u32>();
  }

  private scatter(seed: u32): void {
    let state: u64 = seed;
    for (let index = 0; index < 2 * this.count; index++) {
      // Knuth's 64-bit linear congruential generator, of which only the high half is any good.
      state = state * 6364136223846793005 + 1442695040888963407;
      const side = index & 1 ? this.frame.height : this.frame.width;
      const position = ((state >> 32) * side) >> (32 - FRACTION_BITS);
      store<u32>(this.particle(index >> 1) + (index & 1 ? Y : X), <u32>position);
    }
  }

  private steer(): void {
    const degrees = this.angleDegrees;
    if (degrees == this.steeredDegrees || !isFinite(degrees)) return;
    this.steeredDegrees = degrees;
    this.stepX = forwardStep(this.speed * cosine(degrees, AngleUnit.Degrees), this.frame.width);
    this.stepY = forwardStep(this.speed * sine(degrees, AngleUnit.Degrees), this.frame.height);
  }

  private move(): void {
    if (ASC_FEATURE_SIMD) this.moveGroups();
    else this.moveEach();
  }

  private moveEach(): void {
    const frame = this.frame;
    for (let index = 0; index < this.count; index++) {
      const particle = this.particle(index);
      const x = wrapped(load<u32>(particle, X) + this.stepX, frame.width << FRACTION_BITS);
      const y = wrapped(load<u32>(particle, Y) + this.stepY, frame.height << FRACTION_BITS);
      const column = <i32>(x >> FRACTION_BITS);
      const offset = (y >> FRACTION_BITS) * frame.strideBytes + (column >> 3);
      store<u32>(particle, x, X);
      store<u32>(particle, y, Y);
      store<usize>(particle, changetype<usize>(frame.pixels) + offset, STAMP_ADDRESS);
      store<u32>(particle, (column < frame.width - 1 ? 3 : 1) << (column & 7), STAMP_BITS);
    }
  }

  private moveGroups(): void {
    const frame = this.frame;
    const stepX = heldLanes(this.stepX);
    const stepY = heldLanes(this.stepY);
    const extentX = heldLanes(frame.width << FRACTION_BITS);
    const extentY = heldLanes(frame.height << FRACTION_BITS);
    const lastColumn = heldLanes(frame.width - 1);
    const stride = heldLanes(frame.strideBytes);
    const pixels = heldLanes(<i32>changetype<usize>(frame.pixels));
    const columnBits = v128.load(COLUMN_BITS);
    const seven = heldLanes(7);
    const eight = heldLanes(8);
    const end = this.particle((this.count + 3) & ~3);
    for (let group = this.groups; group < end; group += GROUP_BYTES) {
      const x = wrappedLanes(i32x4.add(v128.load(group, X), stepX), extentX);
      const y = wrappedLanes(i32x4.add(v128.load(group, Y), stepY), extentY);
      const column = i32x4.shr_u(x, FRACTION_BITS);
      const row = i32x4.add(pixels, i32x4.mul(i32x4.shr_u(y, FRACTION_BITS), stride));
      // Lanes cannot shift by different amounts, so the bit is looked up.
      const left = i8x16.swizzle(columnBits, v128.or(v128.and(column, seven), eight));
      const right = v128.and(i32x4.add(left, left), i32x4.lt_s(column, lastColumn));
      v128.store(group, x, X);
      v128.store(group, y, Y);
      v128.store(group, i32x4.add(row, i32x4.shr_u(column, 3)), STAMP_ADDRESS);
      v128.store(group, v128.or(left, right), STAMP_BITS);
    }
  }

  /** Inlined so that `on` is a constant in the loops. */
  @inline
  private paint(on: bool): void {
    let painted = 0;
    if (this.sizePixels == STAMP_SIZE) {
      painted = this.count & ~3;
      const strideBytes = <usize>this.frame.strideBytes;
      const end = this.particle(painted);
      for (let group = this.groups; group < end; group += GROUP_BYTES) {
        stamp(group, strideBytes, on);
        stamp(group + 4, strideBytes, on);
        stamp(group + 8, strideBytes, on);
        stamp(group + 12, strideBytes, on);
      }
    }
    this.paintPixels(painted, on);
  }

  private paintPixels(first: i32, on: bool): void {
    const frame = this.frame;
    for (let index = first; index < this.count; index++) {
      const left = load<i32>(this.particle(index), X) >> FRACTION_BITS;
      const top = load<i32>(this.particle(index), Y) >> FRACTION_BITS;
      const right = min(left + this.sizePixels, frame.width);
      const bottom = min(top + this.sizePixels, frame.height);
      for (let y = top; y < bottom; y++) {
        for (let x = left; x < right; x++) frame.set(x, y, on);
      }
    }
  }
}
