// Finds the glyphs of a string, and sets them in a line.

import { drawBitmap } from "./bitmap";
import { GLYPH_CODES, GLYPH_COLUMNS, GLYPH_COUNT, GLYPH_STARTS } from "./font-table";
import { Raster } from "./raster";

/**
 * The height of a line of text in pixels: two rows for accents, nine for a capital and two for
 * descenders.
 */
export const FONT_HEIGHT: i32 = 13;
const GAP_COLUMNS: i64 = 1;
const NO_GLYPH = -1;

function entry(table: usize, index: i32): i32 {
  return load<u16>(table + ((<usize>index) << 1));
}

function isWithin(code: i32, first: i32, last: i32): bool {
  return code >= first && code <= last;
}

/** Combining accents, the soft hyphen, joiners, variation selectors, and a pair's second half. */
function takesNoRoom(code: i32): bool {
  return (
    code == 0xad ||
    isWithin(code, 0x300, 0x36f) ||
    isWithin(code, 0x200b, 0x200f) ||
    isWithin(code, 0xdc00, 0xdfff) ||
    isWithin(code, 0xfe00, 0xfe0f)
  );
}

function glyphOf(code: i32): i32 {
  if (takesNoRoom(code)) return NO_GLYPH;
  let low = 0;
  let high = GLYPH_COUNT - 1;
  while (low < high) {
    const middle = (low + high) >> 1;
    if (entry(GLYPH_CODES, middle) < code) low = middle + 1;
    else high = middle;
  }
  return entry(GLYPH_CODES, low) == code ? low : GLYPH_COUNT - 1;
}

function widthOf(glyph: i32): i32 {
  return entry(GLYPH_STARTS, glyph + 1) - entry(GLYPH_STARTS, glyph);
}

/** At most the largest `i32`. */
export function measureText(text: string, scale: i64): i64 {
  let columns = -GAP_COLUMNS;
  for (let index = 0; index < text.length; index++) {
    const glyph = glyphOf(text.charCodeAt(index));
    if (glyph != NO_GLYPH) columns += widthOf(glyph) + GAP_COLUMNS;
  }
  return min(max(columns, 0) * max(scale, 0), <i64>i32.MAX_VALUE);
}

export function drawText(raster: Raster, x: i64, top: i64, text: string, scale: i64): void {
  for (let index = 0; index < text.length && x < raster.right; index++) {
    const glyph = glyphOf(text.charCodeAt(index));
    if (glyph == NO_GLYPH) continue;
    const columns = GLYPH_COLUMNS + ((<usize>entry(GLYPH_STARTS, glyph)) << 1);
    drawBitmap(raster, x, top, columns, widthOf(glyph), scale, false);
    x += (widthOf(glyph) + GAP_COLUMNS) * scale;
  }
}
