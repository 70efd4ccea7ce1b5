// Draws glyphs and icons: columns of 16 bits, with the top pixel in the lowest. When they are
// enlarged, the notches of their diagonals are filled, so that they do not look like stairs.

import { Raster } from "./raster";

/** The width and height of an icon in pixels, at a scale of 1. */
export const ICON_SIZE: i32 = 16;
const COLUMN_BITS: i64 = 16;

function columnAt(columns: usize, count: i32, index: i32): u32 {
  return <u32>index < <u32>count ? <u32>load<u16>(columns + ((<usize>index) << 1)) : 0;
}

/**
 * The blank pixels of `column` whose upper or lower corner, on the side of `beside`, is a notch.
 * In a letter that is only where two pixels touch at their corners. In a solid picture it is also
 * on a slope, but never where two straight edges meet, or in a slot one pixel wide.
 */
function notches(column: u32, beside: u32, opposite: u32, isUpper: bool, isSolid: bool): u32 {
  const ahead = isUpper ? column << 1 : column >> 1;
  const diagonal = isUpper ? beside << 1 : beside >> 1;
  const corners = ~column & beside & ahead;
  if (!isSolid) return corners & ~diagonal;
  const behind = isUpper ? column >> 1 : column << 1;
  const besideGoesOn = isUpper ? beside >> 1 : beside << 1;
  const aheadGoesOn = isUpper ? opposite << 1 : opposite >> 1;
  return corners & (~diagonal | (~(besideGoesOn & aheadGoesOn) & ~opposite & ~behind));
}

/** How far the notches on one side of a blank pixel reach into its line number `line`. */
function reach(upper: u32, lower: u32, row: u32, line: i64, scale: i64): i64 {
  return max((upper >> row) & 1 ? scale - 1 - line : 0, (lower >> row) & 1 ? line : 0);
}

export function drawBitmap(
  raster: Raster,
  x: i64,
  y: i64,
  columns: usize,
  count: i32,
  scale: i64,
  isSolid: bool,
): void {
  const top = max(y, raster.top);
  const bottom = min(y + COLUMN_BITS * scale, raster.bottom);
  if (top >= bottom) return;
  for (let index = 0; index < count && x < raster.right; index++, x += scale) {
    if (x + scale <= raster.left) continue;
    const column = columnAt(columns, count, index);
    const before = columnAt(columns, count, index - 1);
    const after = columnAt(columns, count, index + 1);
    const upperLeft = notches(column, before, after, true, isSolid);
    const lowerLeft = notches(column, before, after, false, isSolid);
    const upperRight = notches(column, after, before, true, isSolid);
    const lowerRight = notches(column, after, before, false, isSolid);
    const notched = scale > 1 ? upperLeft | lowerLeft | upperRight | lowerRight : 0;
    let row = <u32>((top - y) / scale);
    let line = (top - y) % scale;
    for (let at = top; at < bottom; at++) {
      if ((column >> row) & 1) {
        raster.span(x, x + scale, at);
      } else if ((notched >> row) & 1) {
        const left = reach(upperLeft, lowerLeft, row, line, scale);
        const right = reach(upperRight, lowerRight, row, line, scale);
        raster.span(x, x + left, at);
        raster.span(x + max(scale - right, left), x + scale, at);
      }
      if (++line < scale) continue;
      line = 0;
      row++;
    }
  }
}
