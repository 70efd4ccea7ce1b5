// Repeats a recorded run: the same calls into the same firmware, which gets the same answers.

import { messageOf, TickworkError } from "../errors.js";
import { type Entry, Tag } from "../formats/recording/format.js";
import { type ByteSource, readRecording } from "../formats/recording/reader.js";
import { Status } from "../generated/base.js";
import { Core, loadProgram } from "./core.js";
import { type OutputOptions, Outputs } from "./port/outputs.js";
import type { Imports } from "./wasm-module.js";

export interface ReplayOptions extends OutputOptions {
  /** Awaited between blocks of the recording, so that a slow reader of the output can keep up. */
  pace?: () => Promise<void>;
}

export interface ReplayResult {
  /** False if the recording was cut off, and has been replayed up to the cut. */
  complete: boolean;
  /** The firmware's time when the replay ended. */
  timeUs: number;
}

/** The imports that return nothing. */
const ONE_WAY = new Set(["print", "trace", "share", "console_write", "console_watch", "watchdogs"]);

class Diverged extends TickworkError {
  constructor(detail: string, options?: ErrorOptions) {
    super(Status.BadReply, `the replay has left the recording: ${detail}`, options);
  }
}

/** Thrown through the core where it asks for more than was recorded. At a cut, that is no error. */
class OutOfEntries extends Diverged {
  constructor() {
    super("the firmware asks for more than it did");
  }
}

class Player {
  timeUs = 0;
  readonly outputs: Outputs;
  private readonly core: Core;
  private entries: Entry[] = [];
  private position = 0;
  private isInCallback = false;

  constructor(wasm: Uint8Array, { onPrint, onConsole, onTrace }: OutputOptions) {
    const program = loadProgram(wasm);
    const { module } = program;
    this.outputs = new Outputs(() => this.core, {
      onPrint: this.marked(onPrint),
      onConsole: this.marked(onConsole),
      onTrace: this.marked(onTrace),
    });
    const outputs = this.outputs.imports();
    const imports = WebAssembly.Module.imports(module).map(
      ({ name }): [string, Imports[string]] => [
        name,
        (...values) => this.answer(name, () => outputs[name]?.(...values)),
      ],
    );
    try {
      this.core = new Core(program, Object.fromEntries(imports));
    } catch (cause) {
      const message = `the recorded firmware cannot be loaded: ${messageOf(cause)}`;
      throw new TickworkError(Status.InvalidArgument, message, { cause });
    }
  }

  /** Plays entries that start and end outside the core. */
  play(entries: Entry[]): void {
    this.entries = entries;
    this.position = 0;
    try {
      for (let entry = this.next(); entry !== undefined; entry = this.next()) {
        if (entry.tag !== Tag.Export) throw new Diverged("the firmware asks for less than it did");
        const call = (this.core.exports as unknown as Imports)[entry.name];
        if (typeof call !== "function") throw new Diverged(`the firmware has no ${entry.name}`);
        if (entry.name === "tickwork_tick") this.timeUs = entry.values[0] ?? 0;
        call(...entry.values);
      }
    } catch (error) {
      const cause = this.core.explain(error);
      if (cause instanceof TickworkError || this.isInCallback) throw cause;
      throw new Diverged(`an entry does not fit the firmware (${messageOf(cause)})`, { cause });
    }
  }

  /** What the caller's own callback throws says nothing about the recording. */
  private marked<T>(callback?: (value: T) => void): ((value: T) => void) | undefined {
    if (callback === undefined) return undefined;
    return (value) => {
      this.isInCallback = true;
      callback(value);
      this.isInCallback = false;
    };
  }

  private applyWrites(): void {
    let entry = this.entries[this.position];
    for (; entry?.tag === Tag.Write; entry = this.entries[++this.position]) {
      this.core.write(entry.address, entry.bytes);
    }
  }

  private next(): Entry | undefined {
    this.applyWrites();
    return this.entries[this.position++];
  }

  private answer(name: string, output: () => void): number | undefined {
    const asked = this.entries[this.position++];
    if (asked === undefined) throw new OutOfEntries();
    if (asked.tag !== Tag.Import || asked.name !== name)
      throw new Diverged(`the firmware calls ${name}`);
    output();
    if (ONE_WAY.has(name)) return undefined;
    const answer = this.next();
    if (answer === undefined) throw new OutOfEntries();
    if (answer.tag !== Tag.Result) throw new Diverged(`${name} has no result`);
    return answer.value;
  }
}

/** Rejects as the recorded run did if that ended in a fault. */
export async function replay(
  source: ByteSource,
  options: ReplayOptions = {},
): Promise<ReplayResult> {
  let player: Player | undefined;
  let ending: Extract<Entry, { tag: Tag.End }> | undefined;
  // The core cannot wait for the disk, so each call is played once all that it asks for is read.
  let waiting: Entry[] = [];
  for await (const entries of readRecording(source)) {
    for (const entry of entries) {
      if (entry.tag === Tag.Firmware) {
        player = new Player(entry.wasm, options);
      } else if (entry.tag === Tag.End) {
        ending = entry;
      } else if (entry.tag === Tag.Export) {
        player?.play(waiting);
        waiting = [entry];
      } else {
        waiting.push(entry);
      }
    }
    await options.pace?.();
  }
  if (player === undefined) {
    throw new TickworkError(
      Status.InvalidArgument,
      "the recording was cut off before the run began",
    );
  }
  try {
    player.play(waiting);
  } catch (error) {
    if (!(error instanceof OutOfEntries)) throw error;
  } finally {
    player.outputs.flush();
  }
  if (ending !== undefined && ending.status !== Status.Ok)
    throw new TickworkError(ending.status, ending.message || undefined);
  return { complete: ending !== undefined, timeUs: player.timeUs };
}
