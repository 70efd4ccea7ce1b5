// Says where in the source a core's code is, with the help of its map.

import type { SourceFrame } from "../../errors.js";
import type { FirmwareMap, FrameEntry, MapDetails } from "../../formats/firmware-map.js";
import { type Code, codeOf } from "../../formats/wasm/sections.js";
import type { Layouts } from "../interface.js";

/** What is read of a core. */
export interface CoreMemory {
  layouts: Layouts;
  uint32(address: number): number;
}

interface Span {
  start: number;
  end: number;
}

/** A place in the source is an index into the map's list. Lists of them begin with the innermost. */
export class Locator {
  private readonly details: MapDetails;
  private readonly code: Code;
  private sites: Map<number, number> | undefined;
  private readonly lines = new Map<number, string[]>();

  /** `originalOffset` undoes any change that has been made to the module since its build. */
  constructor(
    readonly map: FirmwareMap,
    wasm: Uint8Array,
    private readonly originalOffset = (offset: number) => offset,
  ) {
    this.details = map.x_tickwork;
    this.code = codeOf(wasm);
  }

  /** The places of code that is executing at these offsets, for `task` or for none. */
  executing(core: CoreMemory, task: number, offsets: number[]): number[] {
    const originals = offsets.map(this.originalOffset);
    const places = originals.map((offset) => this.placeAt(offset));
    if (task === 0 || !originals.some((offset) => this.frameAt(offset))) return places;
    // A task may have been resumed without its outer frames.
    const parked = this.parked(core, task);
    return parked.start === parked.end
      ? places
      : [...places, ...this.walk(core, this.bodyOf(core, task), [parked])];
  }

  /** The places of a task that has switched out. One that has yet to start has none. */
  waiting(core: CoreMemory, task: number): number[] {
    const { stackSaved, stackEnd } = core.layouts.task;
    const start = stackSaved === undefined ? 0 : core.uint32(task + stackSaved);
    if (start === 0) return [];
    const spans = [this.parked(core, task), { start, end: core.uint32(task + stackEnd) }];
    return this.walk(core, this.bodyOf(core, task), spans);
  }

  /**
   * The frames that fitted have been saved, the one that did not is the innermost that is still
   * executing, and the rest were to follow. See assembly/kernel/stack.ts.
   */
  overflow(
    core: CoreMemory,
    task: number,
    offsets: number[],
  ): { places: number[]; neededBytes: number } | undefined {
    const { stackSaved, stackEnd, waitValue } = core.layouts.task;
    const [full, ...outer] = offsets.flatMap(
      (offset) => this.frameAt(this.originalOffset(offset)) ?? [],
    );
    if (full === undefined || stackSaved === undefined || waitValue === undefined) return undefined;
    // The frame's address may be below 0.
    const [start, end] = [core.uint32(task + stackSaved) | 0, core.uint32(task + stackEnd)];
    const stop = full.stops[core.uint32(task + waitValue) - 1];
    const inner = this.walk(core, stop?.callee ?? -1, [{ start: start + full.sizeBytes, end }]);
    const parked = this.parked(core, task);
    return {
      places: [...inner, stop?.place ?? -1, ...this.executing(core, task, offsets)],
      neededBytes: outer.reduce(
        (sum, { sizeBytes }) => sum + sizeBytes,
        end - start + parked.end - parked.start,
      ),
    };
  }

  /** Whether the firmware's own innermost call here throws its status away. */
  ignoresStatus(places: number[]): boolean {
    return this.details.ignoredStatuses.includes(
      places.find((place) => this.frames([place]).length > 0) ?? -1,
    );
  }

  /** The calls in the firmware's own source, those that were inlined included. */
  frames(places: number[]): SourceFrame[] {
    const { sources, names, ignoreList } = this.map;
    const frames = [];
    for (const place of places) {
      for (let entry = this.details.places[place]; entry; entry = this.details.places[entry[4]]) {
        const [source, line, column, name] = entry;
        if (ignoreList.includes(source)) continue;
        const sourceLine = this.linesOf(source)[line - 1] ?? "";
        frames.push({
          file: sources[source] ?? "",
          line,
          column,
          functionName: names[name] ?? null,
          sourceLine,
        });
      }
    }
    return frames;
  }

  private placeAt(offset: number): number {
    const { sites } = this.details;
    this.sites ??= new Map(
      Array.from({ length: sites.length / 2 }, (_, pair) => [
        sites[2 * pair] ?? 0,
        sites[2 * pair + 1] ?? -1,
      ]),
    );
    return this.sites.get(offset - this.code.start) ?? -1;
  }

  private linesOf(source: number): string[] {
    const lines = this.lines.get(source) ?? this.map.sourcesContent[source]?.split(/\r?\n/) ?? [];
    this.lines.set(source, lines);
    return lines;
  }

  private frameAt(offset: number): FrameEntry | undefined {
    return this.details.frames[this.code.bodies.findIndex(({ end }) => offset < end)];
  }

  private bodyOf(core: CoreMemory, task: number): number {
    const { bodyIndex } = core.layouts.task;
    return bodyIndex === undefined ? -1 : (this.details.table[core.uint32(task + bodyIndex)] ?? -1);
  }

  private parked(core: CoreMemory, task: number): Span {
    const { stackStart, parkedEnd = stackStart } = core.layouts.task;
    return { start: core.uint32(task + stackStart), end: core.uint32(task + parkedEnd) };
  }

  /** Follows saved frames inwards from the function `outermost`. Each says which call it was left at. */
  private walk(core: CoreMemory, outermost: number, spans: Span[]): number[] {
    const { frames, table } = this.details;
    const places = [];
    const left = spans.filter(({ start, end }) => start < end).map((span) => ({ ...span }));
    /** Frames that are empty would go round for ever only in a corrupt map. */
    let emptyCount = 0;
    for (let frame = frames[outermost]; frame && emptyCount < this.code.bodies.length;) {
      const span = left[0];
      if (frame.sizeBytes > (span ? span.end - span.start : 0)) break;
      const wordAt = (offset: number) => core.uint32((span?.start ?? 0) + offset);
      const stop: FrameEntry["stops"][number] | undefined =
        frame.stops[frame.stopAt === undefined ? 0 : wordAt(frame.stopAt) - 1];
      if (stop === undefined) break;
      places.push(stop.place);
      const callee: number =
        stop.indexAt === undefined ? stop.callee : (table[wordAt(stop.indexAt)] ?? -1);
      emptyCount = frame.sizeBytes === 0 ? emptyCount + 1 : 0;
      if (span && (span.start += frame.sizeBytes) === span.end) left.shift();
      frame = frames[callee];
    }
    return places.reverse();
  }
}
