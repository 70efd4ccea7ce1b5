// Every shape comes down to boxes of pixels, which are clipped and inked here. Coordinates are
// 64-bit from here down, so that no sum of a caller's 32-bit ones overflows.

import { FrameBuffer } from "../../hal/frame-buffer";

/** What drawing does to a pixel. */
export enum Ink {
  Set,
  Clear,
  Invert,
}


@final
export class Raster {
  ink: Ink = Ink.Set;
  // The clip, which lies within the frame. It stops short of `right` and `bottom`.
  left: i64 = 0;
  top: i64 = 0;
  right: i64 = 0;
  bottom: i64 = 0;

  constructor(readonly frame: FrameBuffer) {}

  clip(left: i64, top: i64, right: i64, bottom: i64): void {
    this.left = max(left, 0);
    this.top = max(top, 0);
    this.right = min(right, <i64>this.frame.width);
    this.bottom = min(bottom, <i64>this.frame.height);
  }

  /** One row, from `left` to just short of `right`. */
  span(left: i64, right: i64, y: i64): void {
    left = max(left, this.left);
    right = min(right, this.right);
    if (left >= right || y < this.top || y >= this.bottom) return;
    const row = changetype<usize>(this.frame.pixels) + usize(y) * this.frame.strideBytes;
    const last = row + usize((right - 1) >> 3);
    let bits = 0xff << i32(left & 7);
    for (let address = row + usize(left >> 3); address < last; address++) {
      this.apply(address, bits);
      bits = 0xff;
    }
    this.apply(last, bits & (0xff >> i32(-right & 7)));
  }

  box(left: i64, top: i64, right: i64, bottom: i64): void {
    for (let y = max(top, this.top), end = min(bottom, this.bottom); y < end; y++)
      this.span(left, right, y);
  }


  @inline
  private apply(address: usize, bits: i32): void {
    const old = <i32>load<u8>(address);
    const ink = this.ink;
    store<u8>(address, ink == Ink.Set ? old | bits : ink == Ink.Clear ? old & ~bits : old ^ bits);
  }
}
