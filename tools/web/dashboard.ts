// Joins the panels to whichever run there is.

import type { UartPort } from "../../host/browser/index.js";
import { byId, download, setShown, setText } from "./dom.js";
import type { Report, Request, Update } from "./messages.js";
import { FaultsPanel } from "./panels/faults.js";
import { Handheld } from "./panels/handheld.js";
import { MarkList } from "./panels/marks.js";
import { complain, withdraw } from "./panels/notices.js";
import { OrientationPanel } from "./panels/orientation.js";
import { PartsPanel } from "./panels/parts.js";
import { PlotsPanel } from "./panels/plots.js";
import { ShellPanel } from "./panels/shell.js";
import { TasksPanel } from "./panels/tasks.js";
import { TracksPanel } from "./panels/tracks.js";
import { Transport } from "./panels/transport.js";
import { type Job, Run } from "./run.js";

const CHART_PERIOD_MS = 90;

const STATES = {
  starting: "Starting",
  building: "Building",
  unbuilt: "Not built",
  running: "Running",
  playing: "Playing",
  paused: "Paused",
  over: "At the end",
  stuck: "Not answering",
  ended: "Ended",
  failed: "Stopped by a fault",
};
type State = keyof typeof STATES;

function stateOf({ ending, reel, timeUs }: Update): State {
  if (reel?.isPlaying) return "playing";
  if (ending?.fault) return "failed";
  if (reel) return timeUs < reel.endUs ? "paused" : "over";
  return ending ? "ended" : "running";
}

function clockText(timeUs: number): string {
  const seconds = Math.max(Math.floor(timeUs / 1e6), 0);
  const twoDigits = (count: number) => String(Math.floor(count) % 60).padStart(2, "0");
  return `${Math.floor(seconds / 3600)}:${twoDigits(seconds / 60)}:${twoDigits(seconds)}`;
}

/** Shows a report as it would be printed, or hides its panel. */
export function showProblem(id: "fault" | "build", text: string | null): void {
  setShown(id, text !== null);
  setText(byId(`${id}-text`, HTMLElement), text ?? "");
}

export class Dashboard {
  readonly send = (request: Request): void => {
    withdraw("request");
    this.run?.send(request);
  };
  private readonly handheld = new Handheld((name, isDown) =>
    this.send({ kind: "button", name, isDown }),
  );
  private readonly orientation = new OrientationPanel(this.handheld.picture, (orientation) =>
    this.send({ kind: "hold", orientation }),
  );
  private readonly shell = new ShellPanel((text) => this.send({ kind: "type", text }));
  private readonly faults = new FaultsPanel((fault) => this.send({ kind: "fault", fault }));
  private readonly tracks = new TracksPanel((kind, name) => this.send({ kind, name }));
  private readonly parts = new PartsPanel(this.send);
  private readonly transport = new Transport(this.send);
  private readonly marks = new MarkList();
  private readonly plots = new PlotsPanel();
  private readonly tasks = new TasksPanel();
  private readonly save = byId("save", HTMLButtonElement);
  private run: Run | undefined;
  private isRecording = false;
  private chartedMs = 0;
  /** The time that the charts show. */
  private chartedUs = NaN;

  constructor(private readonly onUpdate: (update: Update) => void) {
    this.save.addEventListener("click", () => this.send({ kind: "saveRecording" }));
  }

  start(job: Job, uart: UartPort | undefined): void {
    this.stop("starting");
    this.isRecording = "recording" in job;
    this.shell.markRestart();
    this.run = new Run(
      job,
      uart,
      (report) => this.hear(report),
      () => this.setState("stuck"),
    );
  }

  /** Ends the run, and all that was said about it. */
  stop(state: State): void {
    this.run?.stop();
    this.run = undefined;
    this.setState(state);
    withdraw("storage", "request", "port", "replay");
    showProblem("fault", null);
    this.save.disabled = true;
    this.transport.reset();
    this.orientation.reset();
    this.faults.reset();
    this.clear();
    this.plots.draw();
    this.tasks.draw();
  }

  private setState(state: State): void {
    const lamp = byId("state", HTMLElement);
    if (lamp.dataset.state !== state) lamp.dataset.state = state;
    setText(lamp, STATES[state]);
  }

  private hear(report: Report): void {
    switch (report.kind) {
      case "update":
        return this.show(report.update);
      case "tracks":
        return this.tracks.show(report.files);
      case "download":
        return download(report.name, report.bytes);
      case "problem":
        return report.message ? complain(report.topic, report.message) : withdraw(report.topic);
      case "failed":
        this.stop("failed");
        return showProblem("fault", report.reason);
    }
  }

  private clear(): void {
    this.handheld.clear();
    this.parts.reset();
    this.marks.reset();
    this.plots.reset();
    this.tasks.reset();
    this.chartedUs = NaN;
  }

  /** Only what the firmware uses takes room, and only what has an effect can be worked. */
  private arrange({ uses, reel, ending }: Update): void {
    setShown("handheld", uses.display || uses.keypad);
    setShown("keypad", uses.keypad && !this.isRecording);
    setShown("keys", uses.keypad && !this.isRecording);
    setShown("tracks-panel", uses.card && uses.keypad && reel === null);
    setShown("orientation-panel", uses.imu);
    setShown("plots-panel", uses.imu || uses.gps);
    const isDeaf = this.isRecording || ending !== null;
    for (const control of document.querySelectorAll<HTMLInputElement>(
      "#keypad *, #parts :is(button, input)",
    ))
      if (control.disabled !== isDeaf) control.disabled = isDeaf;
    if (this.save.disabled !== (reel !== null)) this.save.disabled = reel !== null;
  }

  private show(update: Update): void {
    const { timeUs, frame, parts, reel, ending } = update;
    if (update.isFresh) this.clear();
    if (update.isFresh && reel) this.shell.clear();
    this.setState(stateOf(update));
    setText(byId("uptime", HTMLElement), clockText(timeUs));
    showProblem("fault", ending?.fault ?? null);
    if (frame) this.handheld.show(frame);
    if (parts) this.parts.show(parts);
    this.arrange(update);
    this.transport.show(update);
    this.orientation.show(update);
    this.faults.show(update);
    this.shell.write(update.consoleText);
    this.marks.add(update.marks, reel?.originUs ?? 0);
    this.plots.add(update, this.marks.all);
    this.tasks.add(update, this.marks.all);
    this.onUpdate(update);
    if (timeUs === this.chartedUs || performance.now() - this.chartedMs < CHART_PERIOD_MS) return;
    [this.chartedMs, this.chartedUs] = [performance.now(), timeUs];
    this.plots.draw();
    this.tasks.draw();
  }
}
