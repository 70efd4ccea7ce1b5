// Writes a schedule in the Trace Event format, which ui.perfetto.dev opens. It streams, and the
// format allows the closing bracket to be missing, so a trace cut off by a crash opens too.

import { Status } from "../../generated/base.js";
import type { TracedTask, TraceEvent } from "./event.js";

const FORMAT_VERSION = 1;
const PROCESS = 1;

interface Span {
  name: string;
  category: string;
  startUs: number;
  details?: object;
}

/**
 * Writes trace events as a file that the Perfetto viewer opens. Give `add` each event of `onTrace`.
 */
export class PerfettoWriter {
  private readonly tracks = new Map<string, number>();
  /** What each track is in the middle of. */
  private readonly open = new Map<number, Span>();
  private running: TracedTask | null = null;
  private lastUs = 0;

  constructor(private readonly write: (text: string) => void) {
    const name = { name: "Tickwork", formatVersion: FORMAT_VERSION };
    write(`[${JSON.stringify({ name: "process_name", ph: "M", pid: PROCESS, args: name })}`);
    this.track("processor", "Processor");
  }

  add(event: TraceEvent): void {
    this.lastUs = event.timeUs;
    switch (event.kind) {
      case "run":
        return this.switchTo(event.task);
      case "wait":
        if (this.running)
          this.begin(this.taskTrack(this.running), `waits for ${event.object}`, "wait");
        return;
      case "wake":
        // A task can be woken before any other has taken the processor from it.
        return this.begin(
          this.taskTrack(event.task),
          event.task.id === this.running?.id ? "running" : "ready",
          "task",
        );
      case "interrupt":
        return this.instant(
          this.track("interrupts", "Interrupts"),
          event.source,
          "interrupt",
          event.value,
        );
      case "transferBegin":
        return this.begin(this.busTrack(event.device), event.device, "bus", {
          bytes: event.byteCount,
        });
      case "transferEnd":
        return this.finish(this.busTrack(event.device), { status: Status[event.status] });
      case "mark":
        return this.instant(this.track("marks", "Marks"), event.label, "mark", event.value);
    }
  }

  /** Closes every slice that is still open, and the file. */
  end(): void {
    for (const track of [...this.open.keys()]) this.finish(track);
    this.write("\n]\n");
  }

  private switchTo(task: TracedTask | null): void {
    const processor = this.track("processor", "Processor");
    if (this.running) {
      const track = this.taskTrack(this.running);
      if (this.open.get(track)?.name === "running") this.finish(track);
    }
    this.finish(processor);
    this.running = task;
    if (task === null) return;
    this.begin(processor, task.name, "task");
    this.begin(this.taskTrack(task), "running", "task");
  }

  private taskTrack(task: TracedTask): number {
    return this.track(`task ${task.id} ${task.name}`, task.name);
  }

  /** Tasks that share a bus may overlap while they wait for it, so each has a track of its own. */
  private busTrack(device: string): number {
    const user = this.running === null ? "" : ` (${this.running.name})`;
    return this.track(`bus ${this.running?.id} ${device}`, device + user);
  }

  private track(key: string, name: string): number {
    let tid = this.tracks.get(key);
    if (tid === undefined) {
      this.tracks.set(key, (tid = this.tracks.size + 1));
      this.emit({ name: "thread_name", ph: "M", tid, args: { name } });
      this.emit({ name: "thread_sort_index", ph: "M", tid, args: { sort_index: tid } });
    }
    return tid;
  }

  private begin(track: number, name: string, category: string, details?: object): void {
    this.finish(track);
    this.open.set(track, { name, category, startUs: this.lastUs, details });
  }

  private finish(tid: number, details?: object): void {
    const span = this.open.get(tid);
    if (span === undefined) return;
    this.open.delete(tid);
    const args = span.details && { ...span.details, ...details };
    const dur = this.lastUs - span.startUs;
    if (dur === 0 && span.name === "ready") return;
    this.emit({ name: span.name, cat: span.category, ph: "X", tid, ts: span.startUs, dur, args });
  }

  private instant(tid: number, name: string, cat: string, value: number): void {
    this.emit({ name, cat, ph: "i", s: "t", tid, ts: this.lastUs, args: { value } });
  }

  private emit(event: object): void {
    this.write(`,\n${JSON.stringify({ pid: PROCESS, ...event })}`);
  }
}
