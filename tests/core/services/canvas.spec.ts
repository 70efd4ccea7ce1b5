import { FrameBuffer } from "tickwork/assembly/hal/frame-buffer";
import { ICON_SIZE } from "tickwork/assembly/services/graphics/bitmap";
import { Align, Canvas } from "tickwork/assembly/services/graphics/canvas";
import { FONT_HEIGHT } from "tickwork/assembly/services/graphics/font";
import { Icon } from "tickwork/assembly/services/graphics/icon-table";
import { Ink } from "tickwork/assembly/services/graphics/raster";

const FAR = i32.MAX_VALUE;
const NEAR = i32.MIN_VALUE;
const SHAPE_COUNT = 10;

let frame = new FrameBuffer(1, 1);

function blank(width: i32, height: i32): Canvas {
  frame = new FrameBuffer(width, height);
  return new Canvas(frame);
}

function picture(): string {
  const rows = new Array<string>();
  for (let y = 0; y < frame.height; y++) {
    let row = "";
    for (let x = 0; x < frame.width; x++) row += frame.get(x, y) ? "#" : ".";
    rows.push(row);
  }
  return rows.join(" ");
}

/** Counts every bit of the buffer, its padding included. */
function countSet(): i32 {
  let count = 0;
  for (let index = 0; index < frame.pixels.length; index++)
    count += popcnt<i32>(frame.pixels[index]);
  return count;
}

function written(text: string): string {
  blank(24, FONT_HEIGHT).text(0, 0, text);
  return picture();
}

let state: u32 = 1;

function random(least: i32, most: i32): i32 {
  state = state * 1664525 + 1013904223;
  return least + <i32>((state >> 8) % <u32>(most - least + 1));
}

/** Draws what `seed` decides, moved by `shift` each way. */
function drawAny(canvas: Canvas, seed: i32, shift: i32): void {
  state = <u32>seed * 2654435761;
  const x = random(-15, 35) + shift;
  const y = random(-15, 35) + shift;
  const toX = random(-15, 45) + shift;
  const toY = random(-15, 45) + shift;
  const width = random(-2, 40);
  const height = random(-2, 40);
  const size = random(-1, 20);
  const shape = seed % SHAPE_COUNT;
  if (shape == 0) canvas.line(x, y, toX, toY, size / 4 + 1);
  if (shape == 1) canvas.rectangle(x, y, width, height);
  if (shape == 2) canvas.fillRectangle(x, y, width, height);
  if (shape == 3) canvas.roundedRectangle(x, y, width, height, size);
  if (shape == 4) canvas.fillRoundedRectangle(x, y, width, height, size);
  if (shape == 5) canvas.circle(x, y, size);
  if (shape == 6) canvas.fillCircle(x, y, size);
  if (shape == 7) canvas.fillTriangle(x, y, toX, toY, width + shift, height + shift);
  if (shape == 8) canvas.text(x, y, "x%Åg", size / 5, random(0, 2));
  if (shape == 9) canvas.icon(x, y, random(0, Icon.Warning), size / 5);
}

describe("Canvas", () => {
  it("draws a line with both ends, the same either way", () => {
    blank(7, 3).line(0, 0, 6, 2);
    expect(picture()).toBe("##..... ..###.. .....##");
    blank(3, 5).line(2, 0, 1, 4);
    const downwards = picture();
    blank(3, 5).line(1, 4, 2, 0);
    expect(picture()).toBe(downwards);
    expect(downwards).toBe("..# ..# .#. .#. .#.");
    blank(4, 5).line(1, 2, 2, 2, 3);
    expect(picture()).toBe(".... .##. .##. .##. ....");
  });

  it("draws rectangles, across the ends of bytes too", () => {
    blank(20, 3).rectangle(6, 0, 12, 3);
    expect(picture()).toBe("......############.. ......#..........#.. ......############..");
    blank(7, 5).roundedRectangle(0, 0, 7, 5, 2);
    expect(picture()).toBe(".#####. #.....# #.....# #.....# .#####.");
    blank(7, 5).fillRoundedRectangle(0, 0, 7, 5, 99);
    expect(picture()).toBe(".#####. ####### ####### ####### .#####.");
  });

  it("fills the pixels within half a pixel of a circle, and outlines just their edge", () => {
    for (let radius = 2; radius <= 20; radius++) {
      blank(43, 43).fillCircle(21, 21, radius);
      const disc = frame;
      blank(43, 43).circle(21, 21, radius);
      let wrong = 0;
      for (let y = 0; y < 43; y++) {
        for (let x = 0; x < 43; x++) {
          const isIn = Math.hypot(x - 21, y - 21) < <f64>radius + 0.5;
          const isInner =
            disc.get(x - 1, y) && disc.get(x + 1, y) && disc.get(x, y - 1) && disc.get(x, y + 1);
          if (disc.get(x, y) != isIn || frame.get(x, y) != (isIn && !isInner)) wrong++;
        }
      }
      expect(wrong).toBe(0);
    }
  });

  it("fills a triangle from its corners in any order, and a flat one as a line", () => {
    blank(5, 3).fillTriangle(4, 2, 2, 0, 0, 2);
    expect(picture()).toBe("..#.. .###. #####");
    blank(5, 3).fillTriangle(0, 0, 2, 2, 4, 0);
    expect(picture()).toBe("##### .###. ..#..");
    blank(5, 1).fillTriangle(3, 0, 1, 0, 2, 0);
    expect(picture()).toBe(".###.");
  });

  it("inks each pixel once, and the same ones whatever the clip or the frame cuts off", () => {
    let drawn = 0;
    for (let seed = 0; seed < 40 * SHAPE_COUNT; seed++) {
      drawAny(blank(110, 110), seed, 43);
      const whole = frame;
      const canvas = blank(29, 31);
      canvas.ink = Ink.Invert;
      if ((seed / SHAPE_COUNT) & 1) canvas.clip(3, 5, 19, 17);
      drawAny(canvas, seed, 0);
      let expected = 0;
      let wrong = 0;
      for (let y = 0; y < 31; y++) {
        for (let x = 0; x < 29; x++) {
          const isOpen = !((seed / SHAPE_COUNT) & 1) || (x >= 3 && x < 22 && y >= 5 && y < 22);
          const isSet = isOpen && whole.get(x + 43, y + 43);
          expected += <i32>isSet;
          if (frame.get(x, y) != isSet) wrong++;
        }
      }
      expect(wrong).toBe(0);
      expect(countSet()).toBe(expected);
      canvas.ink = Ink.Clear;
      drawAny(canvas, seed, 0);
      expect(countSet()).toBe(0);
      drawn += <i32>(expected > 0);
    }
    expect(drawn).toBeGreaterThan(150);
  });

  it("takes the largest coordinates", () => {
    blank(3, 3).line(NEAR, NEAR, FAR, FAR);
    expect(picture()).toBe("#.. .#. ..#");
    blank(3, 3).fillTriangle(NEAR, NEAR, FAR, FAR, NEAR, FAR);
    expect(picture()).toBe("#.. ##. ###");
    blank(3, 3).circle(1, NEAR + 2, FAR);
    expect(picture()).toBe("... ### ...");
    blank(3, 3).fillRectangle(1, 1, FAR, FAR);
    expect(picture()).toBe("... .## .##");
    const canvas = blank(3, 3);
    canvas.fillRoundedRectangle(FAR, FAR, FAR, FAR, FAR);
    canvas.fillCircle(1, 1, NEAR);
    canvas.text(NEAR, 0, "text", FAR, Align.Right);
    canvas.text(0, 0, "text", NEAR);
    canvas.icon(0, 0, Icon.Record, FAR);
    canvas.icon(0, 0, 999);
    canvas.clip(FAR, FAR, FAR, FAR);
    canvas.fillCircle(0, 0, FAR);
    expect(countSet()).toBe(0);
    canvas.unclip();
    canvas.fillCircle(0, 0, FAR);
    expect(countSet()).toBe(9);
    expect(canvas.textWidth("text", FAR)).toBe(FAR);
  });

  it("measures and aligns text", () => {
    const canvas = blank(40, 2 * FONT_HEIGHT);
    expect(canvas.textWidth("")).toBe(0);
    expect(canvas.textWidth("HH", 2)).toBe(26);
    for (let digit = 0; digit < 10; digit++) expect(canvas.textWidth(digit.toString())).toBe(6);
    canvas.text(5, 0, "HH", 2);
    const left = picture();
    expect(frame.get(5, 4) && frame.get(30, 21)).toBe(true);
    expect(frame.get(4, 4) || frame.get(5, 3) || frame.get(31, 21) || frame.get(30, 22)).toBe(
      false,
    );
    blank(40, 2 * FONT_HEIGHT).text(18, 0, "HH", 2, Align.Center);
    expect(picture()).toBe(left);
    blank(40, 2 * FONT_HEIGHT).text(31, 0, "HH", 2, Align.Right);
    expect(picture()).toBe(left);
  });

  it("has a glyph of its own for ASCII and each Latin letter, and one box for anything else", () => {
    const seen = new Set<string>();
    seen.add(written("東"));
    expect(countSet()).toBe(26);
    for (let code = 0x20; code < 0x180; code = code == 0x7e ? 0xc0 : code + 1) {
      const glyph = written(String.fromCharCode(code));
      // Eth and the D with a stroke look alike.
      expect(seen.has(glyph)).toBe(code == 0x110, String.fromCharCode(code));
      seen.add(glyph);
    }
    expect(written("😀")).toBe(written("東"));
    expect(written("e\u0301a")).toBe(written("ea"));
    expect(written("l’a")).toBe(written("l'a"));
  });

  it("fills the notches of an enlarged diagonal, and keeps corners square", () => {
    blank(4, 8).text(0, -4, "`", 2);
    expect(picture()).toBe("##.. ###. .### ..## .... .... .... ....");
    blank(20, 40).text(0, 0, "L", 3);
    expect(countSet()).toBe(13 * 9);
  });

  it("has a different picture for each icon, within its square", () => {
    const seen = new Set<string>();
    for (let icon = 0; icon <= Icon.Warning; icon++) {
      blank(3 * ICON_SIZE, 3 * ICON_SIZE).icon(ICON_SIZE, ICON_SIZE, icon);
      const count = countSet();
      blank(ICON_SIZE, ICON_SIZE).icon(0, 0, icon);
      expect(countSet()).toBe(count);
      expect(count).toBeGreaterThan(30);
      seen.add(picture());
    }
    expect(seen.size).toBe(Icon.Warning + 1);
  });
});
