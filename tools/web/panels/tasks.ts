// A table of the tasks, and beside each row when that task ran.

import { byId, make, onResize, setPressed, setText, themed } from "../dom.js";
import {
  INTERRUPT_LANE,
  type Mark,
  type Span,
  type TaskRow,
  TRANSFER_LANE,
  type Update,
} from "../messages.js";
import { drawMarks } from "./marks.js";

const LONGEST_WINDOW_US = 10e6;
const MOST_SPANS = 20_000;
const DIVISIONS = 4;

interface Lane {
  key: number;
  colour: string;
  cells: [name: string, priority: string, share: string];
  state: string;
  detail: string;
}

function durationText(durationUs: number): string {
  return durationUs >= 1e6 ? `${durationUs / 1e6} s` : `${durationUs / 1e3} ms`;
}

export class TasksPanel {
  private readonly rows = byId("task-rows", HTMLTableSectionElement);
  private readonly canvas = byId("timeline", HTMLCanvasElement);
  private readonly length = byId("span", HTMLSelectElement);
  private readonly freeze = byId("freeze", HTMLButtonElement);
  private readonly font = themed("sans");
  private readonly colours = {
    task: themed("accent"),
    interrupt: themed("green"),
    transfer: themed("blue"),
    grid: themed("line"),
    stripe: themed("panel"),
    text: themed("dim"),
  };
  private lanes: Lane[] = [];
  private spans: Span[] = [];
  private marks: Mark[] = [];
  private nowUs = 0;
  private isFrozen = false;

  constructor() {
    this.freeze.addEventListener("click", () => this.setFrozen(!this.isFrozen));
    this.length.addEventListener("change", () => this.draw());
    onResize(byId("timeline-frame", HTMLElement), (width, height) => {
      Object.assign(this.canvas.style, { width: `${width}px`, height: `${height}px` });
      this.canvas.width = Math.round(width * devicePixelRatio);
      this.canvas.height = Math.round(height * devicePixelRatio);
      this.draw();
    });
  }

  reset(): void {
    this.spans = [];
    this.lanes = [];
    this.marks = [];
    this.setFrozen(false);
  }

  add({ tasks, spans, timeUs: nowUs }: Update, marks: Mark[]): void {
    if (this.isFrozen) return;
    this.nowUs = nowUs;
    this.marks = marks;
    for (const span of spans) this.spans.push(span);
    let old = Math.max(this.spans.length - MOST_SPANS, 0);
    while ((this.spans[old]?.endUs ?? Infinity) < nowUs - LONGEST_WINDOW_US) old++;
    this.spans.splice(0, old);

    const other = (key: number, name: string, colour: string): Lane => {
      return { key, colour, cells: [name, "", ""], state: "", detail: "" };
    };
    this.lanes = [
      ...tasks.toSorted((a, b) => b.basePriority - a.basePriority).map((task) => this.laneOf(task)),
      other(INTERRUPT_LANE, "Interrupts", this.colours.interrupt),
      other(TRANSFER_LANE, "Transfers", this.colours.transfer),
    ];
  }

  draw(): void {
    this.fillTable();
    const context = this.canvas.getContext("2d");
    if (context === null) return;
    const { width, height } = this.canvas;
    const windowUs = Number(this.length.value);
    const rowHeight = height / (this.lanes.length + 1);
    context.clearRect(0, 0, width, height);
    this.drawGrid(context, rowHeight, windowUs);

    const xOf = (timeUs: number) => width * (1 - (this.nowUs - timeUs) / windowUs);
    const barHeight = Math.round(Math.min(rowHeight * 0.6, 14 * devicePixelRatio));
    const leastWidth = Math.round(devicePixelRatio);
    const visible = this.spans.filter(({ endUs }) => endUs > this.nowUs - windowUs);
    this.lanes.forEach(({ key, colour }, row) => {
      const top = Math.round((row + 1.5) * rowHeight - barHeight / 2);
      context.fillStyle = colour;
      for (const { lane, startUs, endUs } of visible) {
        if (lane !== key) continue;
        const left = Math.floor(xOf(startUs));
        context.fillRect(left, top, Math.max(xOf(endUs) - left, leastWidth), barHeight);
      }
    });
    drawMarks(context, this.marks, xOf, { left: 0, top: rowHeight, width, height });
  }

  private setFrozen(isFrozen: boolean): void {
    this.isFrozen = isFrozen;
    setPressed(this.freeze, isFrozen);
  }

  private laneOf(task: TaskRow): Lane {
    const { id, name, state, waitsFor, frames, stackUsedBytes, stackBytes } = task;
    const doing = waitsFor === null ? state : `waits for ${waitsFor}`;
    const place = frames[0] ? ` at ${frames[0].file}:${frames[0].line}` : "";
    return {
      key: id,
      colour: this.colours.task,
      cells: [name, String(task.priority), `${(task.processorShare * 100).toFixed(1)}%`],
      state,
      detail: `${name}: ${doing}${place}; stack ${stackUsedBytes} of ${stackBytes} bytes`,
    };
  }

  private fillTable(): void {
    const { rows } = this.rows;
    while (rows.length > this.lanes.length) this.rows.deleteRow(-1);
    this.lanes.forEach(({ cells, state, detail }, index) => {
      const row =
        rows[index] ??
        this.rows.appendChild(make("tr", "", make("th", ""), make("td", ""), make("td", "")));
      cells.forEach((text, column) => setText(row.cells[column] ?? row, text));
      if (row.dataset.state !== state) row.dataset.state = state;
      if (row.title !== detail) row.title = detail;
    });
  }

  private drawGrid(context: CanvasRenderingContext2D, rowHeight: number, windowUs: number): void {
    const { width, height } = this.canvas;
    context.fillStyle = this.colours.stripe;
    for (let row = 1; row <= this.lanes.length; row += 2)
      context.fillRect(0, Math.round(row * rowHeight), width, Math.round(rowHeight));
    context.font = `${10 * devicePixelRatio}px ${this.font}`;
    context.textAlign = "center";
    context.textBaseline = "middle";
    for (let division = 1; division < DIVISIONS; division++) {
      const x = Math.round(width * (1 - division / DIVISIONS));
      context.fillStyle = this.colours.grid;
      context.fillRect(x, rowHeight, 1, height);
      context.fillStyle = this.colours.text;
      context.fillText(`−${durationText((windowUs * division) / DIVISIONS)}`, x, rowHeight / 2);
    }
  }
}
