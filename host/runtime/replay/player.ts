// Makes the recorded calls into the recorded firmware, and gives it the recorded answers.

import { FirmwareFault, messageOf, TickworkError } from "../../errors.js";
import { type Entry, Tag } from "../../formats/recording/format.js";
import { Status } from "../../generated/base.js";
import { Core, type Program } from "../core.js";
import { completeFault } from "../places/fault.js";
import { type OutputOptions, Outputs } from "../port/outputs.js";
import { type CoreState, loadCore } from "../snapshot.js";
import type { Imports } from "../wasm-module.js";

/** The imports that return nothing. */
const ONE_WAY = new Set(["print", "trace", "share", "console_write", "console_watch", "watchdogs"]);

class Diverged extends TickworkError {
  constructor(detail: string, options?: ErrorOptions) {
    super(Status.BadReply, `the replay has left the recording: ${detail}`, options);
  }
}

/** Thrown through the core where it asks for more than was recorded. At a cut, that is no error. */
export class OutOfEntries extends Diverged {
  constructor() {
    super("the firmware asks for more than it did");
  }
}

/** Looks on as a recording is played. */
export interface Onlooker {
  /** Returns true for a call that only an onlooker's change to the module makes. */
  claims?(name: string, values: number[]): boolean;
  exportCalled?(name: string, values: number[]): void;
  importReturned?(name: string, values: number[], result: number): void;
  memoryWritten?(address: number, count: number): void;
}

export class Player {
  timeUs = 0;
  readonly outputs: Outputs;
  readonly core: Core;
  onlooker: Onlooker = {};
  private entries: Entry[] = [];
  private position = 0;
  private isInCallback = false;

  constructor(program: Program, { onPrint, onConsole, onTrace }: OutputOptions) {
    this.outputs = new Outputs(() => this.core, {
      onPrint: this.marked(onPrint),
      onConsole: this.marked(onConsole),
      onTrace: this.marked(onTrace),
    });
    const outputs = this.outputs.imports();
    const imports = WebAssembly.Module.imports(program.module).map(
      ({ name }): [string, Imports[string]] => [
        name,
        (...values) => this.answer(name, values, outputs[name]),
      ],
    );
    try {
      this.core = new Core(program, Object.fromEntries(imports));
    } catch (cause) {
      const message = `the recorded firmware cannot be loaded: ${messageOf(cause)}`;
      throw new TickworkError(Status.InvalidArgument, message, { cause });
    }
  }

  /** Begins in the middle of a run. */
  load(checkpoint: CoreState & { timeUs: number }): void {
    this.timeUs = checkpoint.timeUs;
    this.guarded(() => loadCore(this.core, checkpoint));
  }

  /** Plays entries that start and end outside the core. */
  play(entries: Entry[]): void {
    this.entries = entries;
    this.position = 0;
    this.guarded(this.playAll);
  }

  /** What the caller's own callback throws says nothing about the recording. */
  marked<T>(callback?: (value: T) => void): ((value: T) => void) | undefined {
    if (callback === undefined) return undefined;
    return (value) => {
      this.isInCallback = true;
      callback(value);
      this.isInCallback = false;
    };
  }

  private readonly playAll = (): void => {
    for (let entry = this.next(); entry !== undefined; entry = this.next()) {
      if (entry.tag !== Tag.Export) throw new Diverged("the firmware asks for less than it did");
      const { name, values } = entry;
      const call = (this.core.exports as unknown as Imports)[name];
      if (typeof call !== "function") throw new Diverged(`the firmware has no ${name}`);
      if (name === "tickwork_tick") this.timeUs = values[0] ?? 0;
      if (name === "tickwork_configure") this.timeUs = values[2] ?? 0;
      this.onlooker.exportCalled?.(name, values);
      call(...values);
    }
  };

  private guarded(action: () => void): void {
    try {
      action();
    } catch (error) {
      const cause = this.core.explain(error);
      if (cause instanceof FirmwareFault) completeFault(this.core, cause);
      if (cause instanceof TickworkError || this.isInCallback) throw cause;
      throw new Diverged(`an entry does not fit the firmware (${messageOf(cause)})`, { cause });
    }
  }

  private next(): Entry | undefined {
    let entry = this.entries[this.position++];
    for (; entry?.tag === Tag.Write; entry = this.entries[this.position++]) {
      this.core.write(entry.address, entry.bytes);
      this.onlooker.memoryWritten?.(entry.address, entry.bytes.length);
    }
    return entry;
  }

  private answer(
    name: string,
    values: number[],
    output: Imports[string] | undefined,
  ): number | undefined {
    if (this.onlooker.claims?.(name, values)) return undefined;
    const asked = this.entries[this.position++];
    if (asked === undefined) throw new OutOfEntries();
    if (asked.tag !== Tag.Import || asked.name !== name)
      throw new Diverged(`the firmware calls ${name}`);
    output?.(...values);
    if (ONE_WAY.has(name)) return undefined;
    const answer = this.next();
    if (answer === undefined) throw new OutOfEntries();
    if (answer.tag !== Tag.Result) throw new Diverged(`${name} has no result`);
    if (name === "now") this.timeUs = answer.value;
    this.onlooker.importReturned?.(name, values, answer.value);
    return answer.value;
  }
}
