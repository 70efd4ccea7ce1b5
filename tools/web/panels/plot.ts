// One rolling plot, and the rows that it is drawn from.

import uPlot from "uplot";
import type { Channel } from "../channels.js";
import { make, onResize, setText, themed } from "../dom.js";
import type { Mark, Reading } from "../messages.js";
import { drawMarks } from "./marks.js";

export const WINDOW_US = 20e6;
/** Enough for the window at 1 kHz. */
const MOST_ROWS = 20_000;
const COLOURS = ["accent", "blue", "green"];
/** Angles that differ by more than this have wrapped round. */
const HALF_TURN = 180;

/** The recent past of one channel. */
export class History {
  readonly rows: Reading[] = [];

  constructor(readonly channel: Channel) {}

  /** A sample may be stamped a little earlier than the one before it. */
  add(reading: Reading): void {
    const before = this.rows.findLastIndex(({ timeUs }) => timeUs <= reading.timeUs);
    this.rows.splice(before + 1, 0, reading);
  }

  /** The last reading, unless it is out of date. */
  latestAt(timeUs: number): Reading | undefined {
    const last = this.rows.at(-1);
    return last && timeUs <= last.staleUs ? last : undefined;
  }

  forgetBefore(timeUs: number): void {
    let count = Math.max(this.rows.length - MOST_ROWS, 0);
    while ((this.rows[count + 1]?.timeUs ?? Infinity) < timeUs) count++;
    this.rows.splice(0, count);
  }
}

export interface View {
  startUs: number;
  endUs: number;
  nowUs: number;
  /** Added to each time on the axis. */
  originUs: number;
  isNorthEastDown: boolean;
  marks: Mark[];
}

export class Plot {
  private readonly caption = make("figcaption", "");
  private readonly frame = make("div", "plot-frame");
  private chart: uPlot | undefined;
  private channel: Channel | undefined;
  private figures: HTMLElement[] = [];
  private rows: Reading[] = [];
  private range: uPlot.Range.MinMax = [0, 1];
  private marks: Mark[] = [];
  private originUs = 0;

  constructor(figure: HTMLElement) {
    figure.append(this.caption, this.frame);
    onResize(this.frame, (width, height) => this.chart?.setSize({ width, height }));
  }

  draw(history: History, view: View): void {
    const { channel, rows } = history;
    if (channel !== this.channel) this.rebuild(channel);
    const first = channel.angles === "quaternion" && view.isNorthEastDown ? 3 : 0;
    [this.rows, this.marks, this.originUs] = [[...rows], view.marks, view.originUs];
    this.range = [this.secondsOf(view.startUs), this.secondsOf(view.endUs)];
    this.chart?.setData([
      rows.map(({ timeUs }) => this.secondsOf(timeUs)),
      ...channel.labels.map((_, index) => rows.map(({ values }) => values[first + index] ?? null)),
    ]);
    const latest = history.latestAt(view.nowUs);
    this.figures.forEach((figure, index) => {
      const value = latest?.values[first + index] ?? null;
      setText(figure, value === null ? "–" : Number(value.toFixed(2)).toFixed(2));
    });
  }

  private secondsOf(timeUs: number): number {
    return (timeUs + this.originUs) / 1e6;
  }

  /** The library's own line is only hidden at a gap, which leaves an upright stroke at a wrap. */
  private pathOf(chart: uPlot, index: number): Path2D {
    const path = new Path2D();
    const values = chart.data[index + 1] ?? [];
    const longestStep = this.channel?.angles ? HALF_TURN : Infinity;
    this.rows.forEach(({ timeUs }, row) => {
      const value = values[row] ?? NaN;
      if (Number.isNaN(value)) return;
      const x = chart.valToPos(this.secondsOf(timeUs), "x", true);
      const y = chart.valToPos(value, "y", true);
      const isOnTime = timeUs <= (this.rows[row - 1]?.staleUs ?? -Infinity);
      const isJoined = isOnTime && Math.abs(value - (values[row - 1] ?? NaN)) <= longestStep;
      // A line of no length is not drawn, and a lone reading must be.
      if (!isJoined) path.moveTo(x - 0.1, y);
      path.lineTo(x, y);
    });
    return path;
  }

  private drawMarks(chart: uPlot): void {
    const xOf = (timeUs: number) => chart.valToPos(this.secondsOf(timeUs), "x", true);
    drawMarks(chart.ctx, this.marks, xOf, chart.bbox);
  }

  private rebuild(channel: Channel): void {
    const { title, unit, labels, leastRange } = (this.channel = channel);
    const colours = COLOURS.map(themed);
    this.figures = labels.map(() => make("b", ""));
    const keys = labels.map((label, index) => {
      const key = make("span", "", `${label} `, this.figures[index] ?? "");
      key.style.color = colours[index] ?? "";
      return key;
    });
    this.caption.replaceChildren(make("span", "", `${title}, ${unit}`), ...keys);

    const axis: uPlot.Axis = {
      stroke: themed("dim"),
      font: `10px ${themed("sans")}`,
      grid: { stroke: themed("grid"), width: 1 },
      ticks: { show: false },
      gap: 3,
    };
    const fit = (_chart: uPlot, low: number | null, high: number | null): uPlot.Range.MinMax => {
      const middle = ((low ?? 0) + (high ?? 0)) / 2;
      const half = Math.max((high ?? 0) - (low ?? 0), leastRange) * 0.58;
      return [middle - half, middle + half];
    };
    const timeLabels = (_chart: uPlot, ticks: number[]) =>
      ticks.map((tick) => `${Number(tick.toFixed(3))} s`);
    this.chart?.destroy();
    this.chart = new uPlot(
      {
        width: this.frame.clientWidth,
        height: this.frame.clientHeight,
        padding: [6, 14, 0, 0],
        legend: { show: false },
        cursor: { show: false },
        scales: { x: { time: false, range: () => this.range }, y: { range: fit } },
        axes: [
          { ...axis, size: 18, space: 64, values: timeLabels },
          { ...axis, size: 40, space: 18 },
        ],
        hooks: { draw: [(chart) => this.drawMarks(chart)] },
        series: [
          {},
          ...labels.map((_label, index) => ({
            stroke: colours[index],
            width: 1.5,
            cap: "round" as const,
            points: { size: 3 },
            paths: (chart: uPlot) => ({ stroke: this.pathOf(chart, index) }),
          })),
        ],
      },
      [[], ...labels.map(() => [])],
      this.frame,
    );
  }
}
