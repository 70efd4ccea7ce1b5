// Repeats a recorded run, and answers questions about it.

import { invalid } from "../checks.js";
import type { SourceFrame, TaskPlace } from "../errors.js";
import type { ByteSource } from "../formats/recording/reader.js";
import { loadProgram } from "./core.js";
import type { OutputOptions } from "./port/outputs.js";
import type { Inspector } from "./replay/inspector.js";
import { type MappedFirmware, Playback, type PlaybackOptions } from "./replay/playback.js";
import { Player } from "./replay/player.js";
import { taskPlaces } from "./task-info.js";

/** A change of a watched variable, or of a part of it. */
export interface VariableChange {
  /** Such as `state.samples[3]`. */
  name: string;
  before: string;
  after: string;
  timeUs: number;
  /** Null in start-up and in an interrupt handler. */
  task: string | null;
  frames: SourceFrame[];
}

/** How things stand where a replay stops. */
export interface ReplayState {
  timeUs: number;
  tasks: TaskPlace[];
  /** The value of each name in `show`, as text. */
  variables: Record<string, string>;
}

/** Where a `replay` stops, what it watches, and where its output goes. */
export interface ReplayOptions extends OutputOptions, PlaybackOptions {
  /** Stops once all that was due by this time of the firmware's has happened. */
  untilUs?: number;
  /** Top-level variables, or parts such as `state.samples[3]`, for `onStop`. */
  show?: string[];
  /** The same, for `onChange`. */
  watch?: string[];
  onChange?: (change: VariableChange) => void;
  /** Runs this firmware in place of the recorded one, on the recorded inputs. */
  with?: MappedFirmware;
  /** Called where the replay stops, at a fault too. */
  onStop?: (state: ReplayState) => void;
}

/** How a `replay` ended. */
export interface ReplayResult {
  /** False if the recording was cut off, and has been replayed up to the cut. */
  complete: boolean;
  /** The firmware's time when the replay ended. */
  timeUs: number;
}

/**
 * Runs a recording again, exactly and with no devices. Rejects as the recorded run did if that
 * ended in a fault.
 */
export async function replay(
  source: ByteSource,
  options: ReplayOptions = {},
): Promise<ReplayResult> {
  if (options.with)
    return (await import("./replay/rerun.js")).rerun(source, options.with, options, replay);
  const { untilUs = Infinity, show = [], watch = [], onWarning } = options;
  let inspector: Inspector | undefined;
  const prepare = async ({ wasm, map }: MappedFirmware) => {
    const program = loadProgram(wasm, map);
    if (show.length + watch.length === 0) return new Player(program, options);
    inspector = new (await import("./replay/inspector.js")).Inspector(program, options);
    return inspector.player;
  };
  let hasBegun = false;
  const playback: Playback = new Playback(source, options, prepare, () => {
    const { checkpointUs } = playback;
    const start = `the recording holds the run from ${(checkpointUs ?? 0) / 1e6} s on`;
    if (checkpointUs !== undefined && untilUs < checkpointUs)
      throw invalid(`${start}, so it cannot stop before that`);
    if (checkpointUs !== undefined) onWarning?.(start);
    inspector?.startWatching();
    hasBegun = true;
  });
  let hasMore = false;
  const timeUs = () => (hasMore ? untilUs : (playback.player?.timeUs ?? 0));
  try {
    hasMore = await playback.playUntil(untilUs);
  } finally {
    await playback.close();
    const core = playback.player?.core;
    if (core && hasBegun)
      options.onStop?.({
        timeUs: timeUs(),
        tasks: taskPlaces(core),
        variables: inspector?.shown() ?? {},
      });
  }
  return { complete: hasMore || playback.ending !== undefined, timeUs: timeUs() };
}
