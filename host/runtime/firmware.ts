import type { Board } from "../board/board.js";
import { modelErrorIn } from "../board/model.js";
import { FirmwareFault, messageOf, TickworkError } from "../errors.js";
import type { FirmwareMap } from "../formats/firmware-map.js";
import type { Recorder } from "../formats/recording/format.js";
import { RecordingWriter } from "../formats/recording/writer.js";
import { Status } from "../generated/base.js";
import { Pause } from "../generated/kernel.js";
import type { Clock } from "../time/clock.js";
import { RealClock } from "../time/real-clock.js";
import { Core, loadProgram, type Program } from "./core.js";
import { type HostTaskBody, HostTasks } from "./host-tasks.js";
import type { Port } from "./port/binding.js";
import { BoardPort } from "./port/board-port.js";
import { type ConsoleInput, ConsolePort } from "./port/console.js";
import { type OutputOptions, Outputs } from "./port/outputs.js";
import { completeFault } from "./places/fault.js";
import { watchIgnoredFailures } from "./places/ignored-failures.js";
import { watchProcessEnds } from "./process-ends.js";
import { Scheduler } from "./scheduler.js";
import {
  checkSnapshot,
  checkSnapshotSizes,
  copyCore,
  loadCore,
  saveCore,
  type Snapshot,
} from "./snapshot.js";
import { readTask, readTaskPlace, taskAddresses, type TaskInfo } from "./task-info.js";
import type { Imports } from "./wasm-module.js";

/** The clock and board of a `Firmware`, and where its output goes. */
export interface FirmwareOptions extends OutputOptions {
  /** The default is a new `RealClock`. Simulated devices must be on the same one. */
  clock?: Clock;
  board?: Board;
  /** Gives faults and tasks their places in the source. The array that `build` returns brings its own. */
  map?: FirmwareMap;
  /** What the firmware reads from its console port. It is only read if the firmware opens that. */
  input?: ConsoleInput;
  /** Takes a recording of the run, piece by piece, for `replay`. */
  record?: Recorder;
  /** Hears what a board's callback threw. The firmware only gets a status. */
  onDeviceError?: (error: unknown, deviceName: string) => void;
  /** Hears the error that ended the firmware, once its outputs have their safe values. */
  onFault?: (error: Error) => void;
  /** Hears, once for each line, of a transfer that failed where the firmware ignores its status. */
  onWarning?: (message: string) => void;
  /**
   * Firmware on a real clock that has outputs to make safe stops at SIGINT, SIGTERM and SIGHUP.
   * False leaves that to the program, which can call `interrupt`.
   */
  stopsOnSignals?: boolean;
  /** @internal Called after each slice, and with what ended the firmware. */
  hooks?: { paused(): void; finished(error: unknown): void };
  /** @internal Gives imports that take the place of the usual ones. With `delay`, it explores. */
  adapt?: (port: Port, usual: Imports) => Imports;
  /** @internal Saves compiling the firmware for each of many runs. */
  program?: Program;
  /** @internal Makes a deadlock of a standstill in a run with a duration too. */
  faultsAtStandstill?: boolean;
}

/** Why `run` returned: every task has ended, the duration is over, or `stop` was called. */
export type RunOutcome = "ended" | "elapsed" | "stopped";

interface Run {
  isEndless: boolean;
  settle(outcome: RunOutcome, error?: Error): void;
}

/** Thrown through the core when one of its own callbacks stops it. */
const STOPPED = new Error("the firmware was stopped");

/**
 * One firmware on one board. Once started, it runs whenever its clock does. To read a sensor, no
 * firmware is needed: use `Bno08x` or `Sensors`.
 *
 * @example
 * ```ts
 * const { wasm } = await build("app.ts");
 * const clock = new VirtualClock();
 * const firmware = new Firmware(wasm, { clock, board: simulatedBoard({ clock }).board });
 * console.log(await firmware.run(5_000_000));
 * ```
 */
export class Firmware {
  readonly clock: Clock;
  /** @internal */
  readonly core: Core;
  /** @internal */
  readonly scheduler: Scheduler;
  private readonly program: Program;
  private readonly port: BoardPort;
  private readonly console: ConsolePort;
  private readonly outputs: Outputs;
  private readonly hostTasks: HostTasks;
  private readonly recording: RecordingWriter | undefined;
  private adapted: Imports | undefined;
  private readonly runs = new Set<Run>();
  private startUs: number | undefined;
  private ending: { outcome: RunOutcome; timeUs: number; error: Error | undefined } | undefined;
  /** While outputs that answer with promises are being given their safe values. */
  private makingSafe: Promise<unknown> | undefined;
  private unwatchProcess: (() => void) | undefined;
  private fedWatchdogsAt: number | undefined;
  private isAtStandstill = false;

  constructor(
    private readonly wasm: Uint8Array,
    private readonly options: FirmwareOptions = {},
  ) {
    this.program = options.program ?? loadProgram(wasm, options.map);
    const core = () => this.core;
    const fail = (error: unknown) => this.finish("stopped", error);
    const { board = {}, record } = options;
    const onDeviceError = (error: unknown, deviceName: string) => {
      try {
        options.onDeviceError?.(error, deviceName);
        const bug = modelErrorIn(error, deviceName, this.clock.isVirtual && !options.onDeviceError);
        if (bug) fail(bug);
      } catch (thrown) {
        fail(thrown);
      }
    };
    this.clock = options.clock ?? new RealClock();
    this.scheduler = new Scheduler(this.clock, core, {
      paused: (pause, wakeUs) => this.paused(pause, wakeUs),
      failed: fail,
    });
    this.port = new BoardPort(board, this.clock, core, this.scheduler, onDeviceError, () =>
      this.watchProcess(),
    );
    this.console = new ConsolePort(options.input ?? [], this.clock, core, this.scheduler, fail);
    this.outputs = new Outputs(core, options);
    this.hostTasks = new HostTasks(this.clock, core, this.scheduler, fail);
    this.recording = record && new RecordingWriter(record, wasm, fail, this.program.locator?.map);
    this.core = new Core(this.program, this.imports(), this.recording);
  }

  /** The firmware's own time, which is the clock's unless a snapshot has been restored. */
  nowUs(): number {
    return this.ending?.timeUs ?? this.scheduler.nowUs();
  }

  /** Whether it is running, and feeding a `Watchdog` of its own. One that starves is a fault. */
  get isWatchdogFed(): boolean {
    const at = this.fedWatchdogsAt;
    return at !== undefined && !this.ending && this.core.uint32(at) > 0;
  }

  /** Runs the start-up code, once. Throws if that ends in a fault. */
  start(): void {
    this.startUp();
    if (this.ending?.error) throw this.ending.error;
  }

  /**
   * Starts it if need be, and keeps the clock running until every task has ended or `durationUs`
   * has passed. After the latter it can be called again. Rejects with a `FirmwareFault` at a fault.
   */
  async run(durationUs = Infinity): Promise<RunOutcome> {
    if (!(durationUs >= 0))
      throw new TickworkError(Status.InvalidArgument, "a duration must be 0 or more");
    const releaseClock = this.clock.keepRunning();
    const endUs = this.clock.nowUs() + durationUs;
    return new Promise<RunOutcome>((resolve, reject) => {
      // Whatever is due at the very end still happens.
      const end = this.clock.alarm(() => {
        if (this.ending) return;
        if (this.clock.nextAlarmUs <= endUs) end.set(endUs);
        else run.settle("elapsed");
      });
      const run: Run = {
        isEndless: durationUs === Infinity,
        settle: (outcome, error) => {
          this.runs.delete(run);
          end.cancel();
          releaseClock();
          if (error) reject(error);
          else resolve(outcome);
        },
      };
      this.runs.add(run);
      end.set(endUs);
      if (this.makingSafe) return;
      if (this.ending) return run.settle(this.ending.outcome, this.ending.error);
      this.startUp();
      if (this.isAtStandstill) this.scheduler.runSoon();
    });
  }

  /** Ends it for good: nothing runs afterwards. With an `error`, `run` and any replay reject with that. */
  stop(error?: Error): void {
    this.finish("stopped", error);
  }

  /** Stops it as a signal does, which also switches off each PWM output that has no safe duty. */
  interrupt(): void {
    this.finish("stopped", undefined, true);
  }

  /** Adds a host task: an async function that the kernel schedules among the firmware's own. */
  spawn(name: string, priority: number, body: HostTaskBody): void {
    if (this.ending) throw new TickworkError(Status.Closed, "the firmware has ended");
    this.hostTasks.spawn(name, priority, body);
  }

  /** Each task's state, place in the source, processor share, stack use and timing. */
  tasks(): TaskInfo[] {
    const elapsedUs = this.nowUs() - (this.startUs ?? Infinity);
    return taskAddresses(this.core)
      .filter((task) => this.hostTasks.roleOf(task) !== "spare")
      .map((task) => readTask(this.core, task, this.nowUs(), elapsedUs));
  }

  /**
   * If all tasks are blocked and none has a deadline: a report of what each waits for. Otherwise
   * null.
   */
  standstill(): string | null {
    if (!this.isAtStandstill) return null;
    const hostWaits = taskAddresses(this.core)
      .filter((task) => this.hostTasks.roleOf(task) === "host")
      .map((task) => readTaskPlace(this.core, task))
      .map(({ name, waitsFor }) => `; "${name}" waits for ${waitsFor}`);
    return this.core.text(this.core.exports.tickwork_standstill()) + hostWaits.join("");
  }

  /** Copies the core's whole state. The board and host tasks lie outside it. */
  snapshot(): Snapshot {
    this.requireAtRest("take a snapshot");
    this.start();
    this.scheduler.deliverNow();
    const { watches } = this.port;
    return saveCore(this.core, this.wasm, {
      timeUs: this.nowUs(),
      startUs: this.startUs ?? 0,
      watches,
    });
  }

  /** Goes on from a snapshot of this firmware, taken here or in another instance on a like board. */
  restore(snapshot: Snapshot): void {
    checkSnapshot(snapshot, this.wasm);
    checkSnapshotSizes(snapshot, this.program);
    this.requireAtRest("restore a snapshot");
    // Start-up opens the devices, but what it prints belongs to the run that was saved.
    this.outputs.isMuted = true;
    try {
      this.start();
    } finally {
      this.outputs.isMuted = false;
    }
    this.scheduler.forgetDeliveries();
    this.scheduler.offsetUs = snapshot.timeUs - this.clock.nowUs();
    this.startUs = snapshot.startUs;
    this.port.watches = snapshot.watches;
    loadCore(this.core, snapshot);
    this.configure(snapshot.timeUs);
    this.scheduler.runSoon();
  }

  private startUp(): void {
    if (this.startUs !== undefined || this.ending !== undefined) return;
    this.startUs = this.nowUs();
    const { calls } = this.core;
    this.recording?.start(this.startUs);
    this.scheduler.enter(() => {
      this.configure(this.startUs ?? 0);
      calls.tickwork_start();
      this.hostTasks.makeStandIns();
      if (this.adapted?.delay) calls.tickwork_explore();
      calls.tickwork_begin();
    });
    this.scheduler.runSoon();
  }

  private watchProcess(): void {
    if (this.clock.isVirtual || this.options.stopsOnSignals === false) return;
    this.unwatchProcess ??= watchProcessEnds({
      onSignal: () => (this.interrupt(), this.makingSafe),
      onExit: (hasFailed) => (hasFailed ? this.interrupt() : this.stop()),
    });
  }

  private configure(nowUs: number): void {
    // A recording holds the whole schedule, so that any replay of it can be traced.
    const tracing = Boolean(this.options.onTrace ?? this.recording ?? this.adapted?.trace);
    this.core.calls.tickwork_configure(Number(this.clock.isVirtual), Number(tracing), nowUs);
  }

  private requireAtRest(action: string): void {
    const obstacle = this.ending
      ? "the firmware has ended"
      : this.scheduler.isInside
        ? "the firmware is executing"
        : this.port.hasRequestsInFlight
          ? "a bus transfer is in flight"
          : !this.hostTasks.areAllFinished && "a host task is running";
    if (obstacle) throw new TickworkError(Status.Busy, `cannot ${action} while ${obstacle}`);
  }

  private imports(): Imports {
    const imports: Imports = {
      ...this.port.imports(),
      ...this.console.imports(),
      ...this.outputs.imports(),
      watchdogs: (countAt) => void (this.fedWatchdogsAt = countAt),
      share: (name, address, itemType, itemBytes) => {
        const { text } = this.core;
        this.hostTasks.shared.add(text(name), { address, itemType: text(itemType), itemBytes });
        return undefined;
      },
    };
    this.adapted = this.options.adapt?.(this.port, { ...imports });
    Object.assign(imports, this.adapted);
    const { onWarning } = this.options;
    if (onWarning) watchIgnoredFailures(imports, () => this.core, onWarning);
    for (const [name, inner] of Object.entries(imports)) {
      // Named, because gathering and spreading them would slow every call.
      imports[name] = (a = 0, b = 0, c = 0, d = 0, e = 0, f = 0, g = 0, h = 0, ninth?: number) => {
        if (ninth !== undefined) throw new Error(`the import "${name}" has over eight arguments`);
        const result = inner(a, b, c, d, e, f, g, h);
        if (this.ending) throw STOPPED;
        return result;
      };
    }
    return {
      ...imports,
      now: () => this.scheduler.nowUs(),
      delay: this.adapted?.delay ?? (() => 0),
    };
  }

  private paused(pause: Pause, wakeUs: number): void {
    if (pause === Pause.HostTask) this.hostTasks.giveTurn();
    this.options.hooks?.paused();
    if (this.recording && this.recording.checkpointDueUs < Infinity)
      this.checkpointIfDue(this.recording);
    const isIdle = (pause === Pause.Idle || pause === Pause.Ended) && !this.scheduler.hasDeliveries;
    if (isIdle && pause === Pause.Ended && this.hostTasks.areAllFinished)
      return this.finish("ended");
    this.isAtStandstill = isIdle && wakeUs === Infinity && this.hostTasks.areAllWaiting;
    if (
      !this.isAtStandstill ||
      this.console.isListening ||
      this.port.watches.some((source) => source !== 0)
    )
      return;
    if (this.options.faultsAtStandstill || [...this.runs].some((run) => run.isEndless)) {
      this.finish("stopped", new FirmwareFault(Status.Deadlock, this.standstill() ?? "", null));
    }
  }

  private checkpointIfDue(recording: RecordingWriter): void {
    const nowUs = this.nowUs();
    if (nowUs < recording.checkpointDueUs || this.ending) return;
    const { globals, memory } = copyCore(this.core);
    this.scheduler.enter(() => recording.checkpoint(nowUs, globals, memory));
  }

  private finish(outcome: RunOutcome, cause?: unknown, isAbrupt = cause !== undefined): void {
    if (this.ending) return;
    const asError = (error: unknown) =>
      error instanceof Error ? error : new Error(messageOf(error));
    const ending = {
      outcome,
      timeUs: this.nowUs(),
      error: cause === undefined ? undefined : asError(cause),
    };
    this.ending = ending;
    if (cause instanceof FirmwareFault) completeFault(this.core, cause);
    this.scheduler.stop();
    const writing = this.port.safeState.apply(isAbrupt);
    this.unwatchProcess?.();
    this.hostTasks.stop();
    this.console.close();
    try {
      this.outputs.flush();
      const { error } = ending;
      const status = error instanceof TickworkError ? error.status : Status.Aborted;
      this.recording?.end(error ? status : Status.Ok, error?.message ?? "");
    } catch (error) {
      ending.error ??= asError(error);
    }
    this.port.close();
    const conclude = () => {
      this.makingSafe = undefined;
      try {
        if (ending.error) this.options.onFault?.(ending.error);
      } catch (error) {
        // The fault itself is what `run` reports.
        console.error("onFault has thrown:", error);
      }
      for (const run of this.runs) run.settle(outcome, ending.error);
      this.options.hooks?.finished(ending.error);
    };
    if (writing) this.makingSafe = writing.then(conclude);
    else conclude();
  }
}
