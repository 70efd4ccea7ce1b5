import { FrameBuffer } from "../../hal/frame-buffer";
import { drawBitmap, ICON_SIZE } from "./bitmap";
import { drawText, measureText } from "./font";
import { Icon, ICON_COLUMNS, ICON_COUNT } from "./icon-table";
import { Ink, Raster } from "./raster";
import { drawLine, drawRounded, drawTriangle } from "./shapes";

/** Which part of a text is at its `x`. */
export enum Align {
  Left,
  Center,
  Right,
}

/**
 * Draws on a frame, with x rightwards and y downwards from its top left pixel. Any coordinates
 * will do: what lies outside the clip is left out, and takes no time.
 */
@final
export class Canvas {
  private raster: Raster;

  constructor(frame: FrameBuffer) {
    this.raster = new Raster(frame);
    this.unclip();
  }

  /** What drawing does to a pixel. It starts as `Ink.Set`. */
  get ink(): Ink {
    return this.raster.ink;
  }

  set ink(ink: Ink) {
    this.raster.ink = ink;
  }

  /** Confines drawing to a rectangle, in place of any earlier one. */
  clip(x: i32, y: i32, width: i32, height: i32): void {
    this.raster.clip(x, y, <i64>x + width, <i64>y + height);
  }

  unclip(): void {
    this.clip(0, 0, i32.MAX_VALUE, i32.MAX_VALUE);
  }

  /** Both ends are drawn. */
  line(x0: i32, y0: i32, x1: i32, y1: i32, width: i32 = 1): void {
    drawLine(this.raster, x0, y0, x1, y1, width);
  }

  /** An outline, which lies within the size given. */
  rectangle(x: i32, y: i32, width: i32, height: i32): void {
    this.roundedRectangle(x, y, width, height, 0);
  }

  fillRectangle(x: i32, y: i32, width: i32, height: i32): void {
    this.raster.box(x, y, <i64>x + width, <i64>y + height);
  }

  /** An outline. The radius is reduced to fit. */
  roundedRectangle(x: i32, y: i32, width: i32, height: i32, radius: i32): void {
    drawRounded(this.raster, x, y, <i64>x + width, <i64>y + height, radius, false);
  }

  fillRoundedRectangle(x: i32, y: i32, width: i32, height: i32, radius: i32): void {
    drawRounded(this.raster, x, y, <i64>x + width, <i64>y + height, radius, true);
  }

  /** It is `2 * radius + 1` pixels across. */
  circle(x: i32, y: i32, radius: i32): void {
    this.round(x, y, radius, false);
  }

  fillCircle(x: i32, y: i32, radius: i32): void {
    this.round(x, y, radius, true);
  }

  /** The corners may be in any order. */
  fillTriangle(x0: i32, y0: i32, x1: i32, y1: i32, x2: i32, y2: i32): void {
    drawTriangle(this.raster, x0, y0, x1, y1, x2, y2);
  }

  /** One line, `FONT_HEIGHT * scale` high. Right-aligned, it stops just short of `x`. */
  text(x: i32, top: i32, text: string, scale: i32 = 1, align: Align = Align.Left): void {
    if (scale < 1) return;
    const before = align == Align.Left ? 0 : measureText(text, scale);
    drawText(
      this.raster,
      <i64>x - (align == Align.Center ? before >> 1 : before),
      top,
      text,
      scale,
    );
  }

  textWidth(text: string, scale: i32 = 1): i32 {
    return <i32>measureText(text, scale);
  }

  /** From its top left corner, `ICON_SIZE * scale` each way. */
  icon(x: i32, y: i32, icon: Icon, scale: i32 = 1): void {
    if (scale < 1 || <u32>icon >= <u32>ICON_COUNT) return;
    const columns = ICON_COLUMNS + <usize>(icon * ICON_SIZE) * sizeof<u16>();
    drawBitmap(this.raster, x, y, columns, ICON_SIZE, scale, true);
  }

  private round(x: i64, y: i64, radius: i64, isFilled: bool): void {
    drawRounded(
      this.raster,
      x - radius,
      y - radius,
      x + radius + 1,
      y + radius + 1,
      radius,
      isFilled,
    );
  }
}
