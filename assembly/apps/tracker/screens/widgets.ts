// Small pictures that several screens use.

import { Align, Canvas, FONT_HEIGHT, Icon, ICON_SIZE, ms, Text } from "tickwork/assembly";
import { RADIANS_PER_DEGREE } from "../model/angles";
import { WIDTH } from "./screen";

export const MARGIN = 8;
export const MIDDLE = WIDTH / 2;
/** The rows of the font above its descenders. */
const BASELINE = FONT_HEIGHT - 2;
const SCROLL_US_PER_PIXEL = ms(25);
/** A scrolling name rests at each end for as long as it would take to move this far. */
const REST_PIXELS = 60;

/** How far right of the centre a point lies, at an angle clockwise from the top. */
export function rightOf(degrees: f64, radius: f64): i32 {
  return <i32>nearest(radius * Math.sin(degrees * RADIANS_PER_DEGREE));
}

/** How far below the centre it lies. */
export function below(degrees: f64, radius: f64): i32 {
  return <i32>nearest(-radius * Math.cos(degrees * RADIANS_PER_DEGREE));
}

/** The top of a line of text whose middle is at `y`. */
export function textTop(y: i32, scale: i32 = 1): i32 {
  return y - (FONT_HEIGHT * scale) / 2;
}

/** A dart that fits a circle, turned clockwise from the top. */
export function drawArrow(canvas: Canvas, x: i32, y: i32, radius: f64, degrees: f64): void {
  for (let side = -1; side <= 1; side += 2) {
    const wingDegrees = degrees + 142 * side;
    canvas.fillTriangle(
      x + rightOf(degrees, radius),
      y + below(degrees, radius),
      x + rightOf(wingDegrees, radius),
      y + below(wingDegrees, radius),
      x + rightOf(degrees, -0.4 * radius),
      y + below(degrees, -0.4 * radius),
    );
  }
}

/** A number and its unit, centred on `x`. The number shrinks from `scale` until both fit. */
export function drawFigure(
  canvas: Canvas,
  x: i32,
  y: i32,
  width: i32,
  figure: string,
  unit: string,
  scale: i32,
): void {
  const unitScale = scale > 2 ? 2 : 1;
  const unitWidth = unit == "" ? 0 : canvas.textWidth(unit, unitScale) + 4 * unitScale;
  while (scale > 1 && canvas.textWidth(figure, scale) + unitWidth > width) scale--;
  const total = canvas.textWidth(figure, scale) + unitWidth;
  const top = textTop(y, scale);
  canvas.text(x - total / 2, top, figure, scale);
  canvas.text(x + total / 2, top + BASELINE * (scale - unitScale), unit, unitScale, Align.Right);
}

/** What a screen shows when it has nothing else to. */
export function drawMessage(canvas: Canvas, icon: Icon, headline: string, advice: string): void {
  canvas.icon(MIDDLE - (3 * ICON_SIZE) / 2, 84, icon, 3);
  canvas.text(MIDDLE, textTop(162, 2), headline, 2, Align.Center);
  canvas.text(MIDDLE, textTop(190), advice, 1, Align.Center);
}

/** Puts as much of both ends of `name` in `into` as fits `width`, since names often differ only at one. */
export function shorten(canvas: Canvas, name: string, width: i32, into: Text): string {
  if (canvas.textWidth(name) <= width) return name;
  let count = 0;
  while (canvas.textWidth(ends(name, count + 1, into)) <= width && !into.truncated) count++;
  return ends(name, count, into);
}

/** `count` characters of a name in all, around dots. */
function ends(name: string, count: i32, into: Text): string {
  into.clear();
  for (let index = 0; index < (count + 1) / 2; index++) into.character(name.charCodeAt(index));
  into.add("…");
  for (let left = count / 2; left > 0; left--) into.character(name.charCodeAt(name.length - left));
  return into.toString();
}

/** A line that is wider than `width`, moved along until its end has been seen, and then again. */
export function drawScrolling(
  canvas: Canvas,
  left: i32,
  top: i32,
  width: i32,
  text: string,
  shownUs: i64,
): void {
  const travel = canvas.textWidth(text) - width;
  const phase = <i32>((shownUs / SCROLL_US_PER_PIXEL) % (travel + 2 * REST_PIXELS));
  canvas.clip(left, top, width, FONT_HEIGHT);
  canvas.text(left - min(max(phase - REST_PIXELS, 0), travel), top, text);
  canvas.unclip();
}
