// Faults and failures: as lines on the plots and the timeline, and the latest as a list.

import { byId, make, themed } from "../dom.js";
import type { Mark } from "../messages.js";

const MOST_MARKS = 1000;
const MOST_LISTED = 5;
const COLOURS: Record<Mark["kind"], string> = { injected: "text", failure: "red", note: "dim" };

interface Box {
  left: number;
  top: number;
  width: number;
  height: number;
}

/** A label is left out where it would run into the one before it. */
export function drawMarks(
  context: CanvasRenderingContext2D,
  marks: Mark[],
  xOf: (timeUs: number) => number,
  { left, top, width, height }: Box,
): void {
  const pixel = Math.round(devicePixelRatio);
  for (const [row, [kind, colour]] of Object.entries(COLOURS).entries()) {
    const ofKind = marks.filter((mark) => mark.kind === kind);
    if (ofKind.length === 0) continue;
    context.save();
    context.fillStyle = themed(colour);
    context.font = `${10 * pixel}px ${themed("sans")}`;
    context.textAlign = "left";
    context.textBaseline = "top";
    let labelledTo = -Infinity;
    for (const { timeUs, label } of ofKind) {
      const x = Math.round(xOf(timeUs));
      if (x < left || x > left + width) continue;
      context.fillRect(x, top, pixel, height);
      if (x < labelledTo) continue;
      context.fillText(label, x + 3 * pixel, top + 12 * pixel * row);
      labelledTo = x + context.measureText(label).width + 6 * pixel;
    }
    context.restore();
  }
}

export class MarkList {
  /** Replaced, never changed, so that a frozen view can keep it. */
  all: Mark[] = [];
  private readonly list = byId("marks", HTMLElement);

  reset(): void {
    this.all = [];
    this.list.replaceChildren();
  }

  add(marks: Mark[], originUs: number): void {
    if (marks.length === 0) return;
    this.all = [...this.all, ...marks].slice(-MOST_MARKS);
    // An injected fault stays in the list, however many failures follow from it.
    const latest = new Map(this.all.map((mark) => [mark.label, mark]));
    const listed = [...latest.values()].sort((a, b) => a.timeUs - b.timeUs).slice(-MOST_LISTED);
    this.list.replaceChildren(
      ...listed.map(({ timeUs, label }) =>
        make("li", "", `${((timeUs + originUs) / 1e6).toFixed(2)} s: ${label}`),
      ),
    );
  }
}
