// Runs other firmware on the inputs of a recording.

import { invalid } from "../../checks.js";
import { FirmwareFault, TickworkError } from "../../errors.js";
import type { Recorder } from "../../formats/recording/format.js";
import type { ByteSource } from "../../formats/recording/reader.js";
import { Status } from "../../generated/base.js";
import type { Clock } from "../../time/clock.js";
import { VirtualClock } from "../../time/virtual-clock.js";
import { type Core, loadProgram } from "../core.js";
import { Firmware } from "../firmware.js";
import type { replay, ReplayOptions, ReplayResult } from "../replay.js";
import { taskPlaces } from "../task-info.js";
import { RecordedInputs } from "./inputs.js";
import { type MappedFirmware, Playback } from "./playback.js";
import { Player } from "./player.js";
import { RecordedBoard } from "./recorded-board.js";

/** The recording is read this far ahead, since bytes are known only once they have been read. */
const LOOKAHEAD_US = 60e6;
const STEP_US = 5e6;
/** How far apart the same moment can be in a real-time run and in a virtual one. */
const DRIFT_US = 100_000;

async function* typedInput({ typed }: RecordedInputs, clock: Clock): AsyncGenerator<Uint8Array> {
  for (;;) {
    const waitUs = Math.min((typed[0]?.timeUs ?? Infinity) - clock.nowUs(), STEP_US);
    if (waitUs > 0) {
      await clock.sleep(waitUs);
      continue;
    }
    const bytes = typed.shift()?.bytes;
    if (!bytes) return;
    yield bytes;
  }
}

/** The recorded firmware, which runs ahead and unheard. */
class Original {
  inputs: RecordedInputs | undefined;
  /** Known once it has been played to its end. */
  endUs = Infinity;
  fault: TickworkError | undefined;
  readonly playback: Playback;

  constructor(source: ByteSource, options: ReplayOptions) {
    this.playback = new Playback(source, options, ({ wasm, map }) => {
      const player = new Player(loadProgram(wasm, map), {
        onPrint: () => undefined,
        onConsole: () => undefined,
      });
      player.onlooker = this.inputs = new RecordedInputs(player);
      return player;
    });
  }

  async readUntil(timeUs: number): Promise<void> {
    const { playback } = this;
    try {
      if (this.endUs < Infinity || (await playback.playUntil(timeUs))) return;
    } catch (error) {
      const isRecorded =
        error instanceof FirmwareFault ||
        (error instanceof TickworkError && error.status === playback.ending?.status);
      if (!isRecorded) throw error;
      this.fault = error;
    }
    this.endUs = playback.player?.timeUs ?? 0;
  }
}

const runningCount = (core: Core) =>
  taskPlaces(core).filter(({ state }) => state !== "ended").length;

class EndOfInputs extends Error {}

async function runOnInputs(
  source: ByteSource,
  { wasm, map }: MappedFirmware,
  options: ReplayOptions,
  record?: Recorder,
): Promise<ReplayResult> {
  const { untilUs = Infinity, onWarning } = options;
  const original = new Original(source, options);
  let firmware: Firmware | undefined;
  try {
    await original.readUntil(-Infinity);
    if (original.playback.checkpointUs !== undefined)
      throw invalid(
        "other firmware needs the inputs from the start of the run, and --keep has dropped those",
      );
    await original.readUntil((original.playback.player?.timeUs ?? 0) + LOOKAHEAD_US);
    const inputs = original.inputs as RecordedInputs;
    if (inputs.hasHostTasks)
      throw invalid("the recorded run had host tasks, which cannot be given to other firmware");
    if (inputs.wasExplored)
      onWarning?.(
        "the delays that exploring put into the tasks are not repeated: to prove a fix, explore it",
      );
    const clock = new VirtualClock({ startUs: inputs.startUs ?? original.endUs });
    const board = new RecordedBoard(inputs, clock, (what, hasRunOut) => {
      const isAtEnd = inputs.isVirtual
        ? original.fault && clock.nowUs() >= original.endUs
        : clock.nowUs() >= original.endUs - DRIFT_US;
      if (hasRunOut && isAtEnd) throw new EndOfInputs();
      const { core } = firmware as Firmware;
      const fault = new FirmwareFault(
        Status.NotFound,
        `the recording cannot answer: at ${clock.nowUs() / 1e6} s the firmware ${what}`,
        core.runningTask(),
      );
      throw Object.assign(fault, {
        frames: core.locator?.frames(core.placesNow()) ?? [],
        mapTrouble: core.mapTrouble,
      });
    });
    const { onPrint, onConsole, onTrace } = options;
    const adapt = board.adapt.bind(board);
    firmware = new Firmware(wasm, {
      map,
      clock,
      board: board.board,
      input: typedInput(inputs, clock),
      onPrint,
      onConsole,
      onTrace,
      record,
      adapt,
    });
    try {
      for (let outcome = "elapsed", isLast = false; outcome === "elapsed" && !isLast;) {
        await original.readUntil(clock.nowUs() + LOOKAHEAD_US);
        const leftUs = Math.max(Math.min(untilUs, original.endUs) - clock.nowUs(), 0);
        isLast = leftUs <= STEP_US;
        board.plan();
        outcome = await firmware.run(Math.min(leftUs, STEP_US));
      }
    } catch (error) {
      if (!(error instanceof EndOfInputs)) throw error;
    }
    const standstill = original.fault?.status === Status.Deadlock && firmware.standstill();
    if (standstill)
      await (firmware.stop(new FirmwareFault(Status.Deadlock, standstill, null)), firmware.run());
    if (board.largestShiftUs > (inputs.isVirtual ? 0 : DRIFT_US))
      onWarning?.(
        `this firmware's requests were up to ${board.largestShiftUs / 1000} ms from their recorded times`,
      );
    if (original.fault && untilUs >= original.endUs)
      onWarning?.(
        `the recorded run failed at ${original.endUs / 1e6} s (${original.fault.message}), and this firmware has not`,
      );
    const recordedCore = original.playback.player?.core;
    if (
      !original.fault &&
      recordedCore &&
      untilUs >= original.endUs &&
      runningCount(firmware.core) > runningCount(recordedCore)
    )
      onWarning?.(
        `the recording ends at ${original.endUs / 1e6} s, before this firmware's tasks do`,
      );
    return {
      complete:
        original.endUs > untilUs ||
        original.playback.ending !== undefined ||
        original.fault !== undefined,
      timeUs: firmware.nowUs(),
    };
  } finally {
    firmware?.stop();
    if (firmware)
      options.onStop?.({
        timeUs: firmware.nowUs(),
        tasks: taskPlaces(firmware.core),
        variables: {},
      });
    await original.playback.close();
  }
}

/** To show and watch its variables, the new run is recorded and then replayed. */
export async function rerun(
  source: ByteSource,
  other: MappedFirmware,
  options: ReplayOptions,
  replayAgain: typeof replay,
): Promise<ReplayResult> {
  if (!options.show?.length && !options.watch?.length) return runOnInputs(source, other, options);
  const pieces: Uint8Array[] = [];
  const quiet = {
    ...options,
    onPrint: () => undefined,
    onConsole: undefined,
    onTrace: undefined,
    onStop: undefined,
  };
  const running = runOnInputs(source, other, quiet, (bytes) => void pieces.push(bytes));
  const failure = await running.then(
    () => undefined,
    (error: unknown) => error,
  );
  if (pieces.length === 0) return running;
  await replayAgain(pieces, { ...options, with: undefined }).catch((error: unknown) => {
    // The first report of the same fault has its place too.
    if (!(
      error instanceof TickworkError &&
      failure instanceof TickworkError &&
      error.status === failure.status
    ))
      throw error;
  });
  return running;
}
