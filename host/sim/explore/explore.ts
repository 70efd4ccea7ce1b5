// Runs firmware many times in virtual time, each time with other things late, until a run fails.

import type { Board } from "../../board/board.js";
import { checkInteger, invalid } from "../../checks.js";
import { FirmwareFault } from "../../errors.js";
import type { FirmwareMap } from "../../formats/firmware-map.js";
import type { Recorder } from "../../formats/recording/format.js";
import { type Core, loadProgram, type Program } from "../../runtime/core.js";
import { Firmware } from "../../runtime/firmware.js";
import { describeObject } from "../../runtime/task-info.js";
import type { Clock } from "../../time/clock.js";
import { VirtualClock } from "../../time/virtual-clock.js";
import { FAULT_KINDS } from "../bno08x/device.js";
import { simulatedBoard } from "../board.js";
import { canFail, Disturber, type ExploredStep } from "./disturber.js";
import { type Disturbance, planRun, type Survey } from "./plan.js";
import { Slack } from "./slack.js";

/** A board for one run. */
export interface ExploredBoard {
  board: Board;
  /** What can go wrong with it, by a name for reports, such as `{ "the IMU was reset": reset }`. */
  faults?: Record<string, () => void>;
  close?(): unknown;
}

/** How many runs `explore` makes, on which board, and how much it disturbs them. */
export interface ExploreOptions {
  /** The default is 1000. */
  runs?: number;
  /** That of the first run. Each further run takes the next number. The default is 1. */
  seed?: number;
  /** Of each run. By default, firmware that ends within 10 s runs to its end, and any other for 1 s. */
  durationUs?: number;
  /** The most that one run's delays add up to. The default is 20 ms, or less where a watchdog or a timeout has less to spare. */
  delayUs?: number;
  /** Also injects the board's faults, and makes transfers fail. */
  faults?: boolean;
  /** Makes a new board for each run. The default is the standard simulated board. */
  board?: (clock: Clock) => ExploredBoard | Promise<ExploredBoard>;
  settings?: Board["settings"];
  map?: FirmwareMap;
  /** Takes a recording of the run that failed, once that has been shrunk. */
  record?: Recorder;
  /** Called after each run. */
  onProgress?: (runs: number, schedules: number) => void;
  /** Ends it early, with what it has tried. */
  signal?: AbortSignal;
}

/** A fault that `explore` has found, and how to bring it about. */
export interface ExploredFailure {
  fault: FirmwareFault;
  /** With `runs: 1` and the other options as they were, this finds it again. */
  seed: number;
  /** The fewest delays and faults that it was shrunk to, in order. */
  steps: ExploredStep[];
  /** What the firmware printed in that run. */
  lines: string[];
}

/** The result of `explore`. */
export interface Exploration {
  runs: number;
  /** How many different orders of tasks and handlers those had. */
  schedules: number;
  /** How long each run was, and the most that its delays added up to. */
  durationUs: number;
  delayUs: number;
  failure: ExploredFailure | null;
}

const LONGEST_TO_END_US = 10e6;
const ENDLESS_US = 1e6;
const SHRINKING_RUNS = 300;
const LONGEST_DELAY_US = 20_000;

function standardBoard(clock: Clock): ExploredBoard {
  const { board, imu } = simulatedBoard({ clock });
  return {
    board,
    faults: Object.fromEntries(
      FAULT_KINDS.map((kind) => [`the IMU had the fault "${kind}"`, () => imu.inject(kind)]),
    ),
  };
}

interface Outcome {
  fault: FirmwareFault | undefined;
  disturber: Disturber;
  core: Core;
  budgetUs: number;
  hasEnded: boolean;
  isAtStandstill: boolean;
  timeUs: number;
  faults: string[];
  lines: string[];
}

class Explorer {
  survey: Survey = { opportunities: new Map(), budgetUs: 0, durationUs: 0, faults: [], buses: [] };
  private limitUs: number;
  private usualSlack = new Slack();
  private usesBoard = true;
  /** A board takes longer to make than a short run does, so firmware that opens nothing gets none. */
  private bareBoard: ExploredBoard = { board: {} };
  private faultsAtStandstill: boolean;

  constructor(
    private readonly program: Program,
    private readonly options: ExploreOptions,
  ) {
    this.limitUs = options.durationUs ?? LONGEST_TO_END_US;
    // As in `run`, tasks that wait for ever are no deadlock in a run of a given length.
    this.faultsAtStandstill = options.durationUs === undefined;
  }

  /** Makes the run with no disturbance, from which the others are planned. */
  async takeSurvey(): Promise<Outcome> {
    const { durationUs, delayUs, faults } = this.options;
    let outcome = await this.run([], "survey");
    if (!outcome.hasEnded && !outcome.fault && durationUs === undefined) {
      this.limitUs = ENDLESS_US;
      outcome = await this.run([], "survey");
    }
    const { counters, slack = new Slack(), usesBoard } = outcome.disturber;
    if (outcome.hasEnded) slack.end(outcome.timeUs);
    this.usualSlack = slack;
    const opportunities = new Map(
      [...counters].flatMap(([opportunity, { count }]) =>
        count > 0 ? [[opportunity, count]] : [],
      ),
    );
    const budgetUs = delayUs ?? Math.min(LONGEST_DELAY_US, Math.floor(slack.leastUs / 2));
    const buses = faults ? [...opportunities.keys()].filter(canFail) : [];
    this.survey = {
      opportunities,
      budgetUs,
      durationUs: outcome.timeUs,
      faults: faults && usesBoard ? outcome.faults : [],
      buses,
    };
    if (outcome.hasEnded && durationUs === undefined)
      this.limitUs = 2 * outcome.timeUs + budgetUs + ENDLESS_US;
    this.usesBoard = usesBoard;
    this.faultsAtStandstill ||= !outcome.isAtStandstill;
    return outcome;
  }

  /**
   * The survey knows nothing of a timeout that it never had to wait for. If one expires in a run
   * that fails, slowness alone may be the cause, so the run is made again with shorter delays.
   */
  async attempt(plan: Disturbance[], budgetUs = this.survey.budgetUs): Promise<Outcome> {
    const outcome = await this.run(plan, undefined, budgetUs);
    if (!outcome.fault || this.options.delayUs !== undefined) return outcome;
    const { disturber, core } = await this.run(plan, "slack", budgetUs);
    const isTimeout = (object: number) => describeObject(core, object) !== "delay";
    const timeoutUs = disturber.slack?.shortestSurpriseUs(this.usualSlack, isTimeout) ?? Infinity;
    return timeoutUs / 2 < budgetUs ? this.attempt(plan, Math.floor(timeoutUs / 2)) : outcome;
  }

  private async run(
    plan: Disturbance[],
    purpose?: "survey" | "slack" | "report",
    budgetUs = 0,
  ): Promise<Outcome> {
    const { board: makeBoard = standardBoard, settings, record } = this.options;
    const clock = new VirtualClock();
    const made: ExploredBoard = this.usesBoard ? await makeBoard(clock) : this.bareBoard;
    if (purpose === "survey") this.bareBoard = { board: { settings: made.board.settings } };
    const disturber = new Disturber(plan, budgetUs, clock);
    if (purpose === "survey" || purpose === "slack") disturber.slack = new Slack();
    if (purpose === "report") disturber.steps = [];
    for (const planned of plan) {
      if ("fault" in planned)
        clock.at(
          planned.timeUs,
          () => (disturber.tell(planned.fault), made.faults?.[planned.fault]?.()),
        );
    }
    const lines: string[] = [];
    const firmware = new Firmware(this.program.wasm, {
      clock,
      program: this.program,
      adapt: disturber.adapt,
      faultsAtStandstill: this.faultsAtStandstill,
      board: { ...made.board, settings: { ...made.board.settings, ...settings } },
      onPrint: (line) => void (purpose === "report" && lines.push(line)),
      record: purpose === "report" ? record : undefined,
    });
    disturber.delayWakes(firmware.core.exports);
    const outcome = {
      disturber,
      core: firmware.core,
      budgetUs,
      lines,
      faults: Object.keys(made.faults ?? {}),
    };
    try {
      const hasEnded = (await firmware.run(this.limitUs)) === "ended";
      return {
        ...outcome,
        hasEnded,
        fault: undefined,
        isAtStandstill: firmware.standstill() !== null,
        timeUs: firmware.nowUs(),
      };
    } catch (fault) {
      if (!(fault instanceof FirmwareFault)) throw fault;
      return {
        ...outcome,
        hasEnded: false,
        fault,
        isAtStandstill: false,
        timeUs: firmware.nowUs(),
      };
    } finally {
      firmware.stop();
      await made.close?.();
    }
  }

  /** Looks for the fewest disturbances with which a run fails at the same place, and tells of those. */
  async report(seed: number, found: Disturbance[], fault: FirmwareFault): Promise<ExploredFailure> {
    const identity = (each?: FirmwareFault) =>
      each && [each.status, each.frames[0]?.file, each.frames[0]?.line].join();
    const failsAlike = async (plan: Disturbance[]) =>
      identity((await this.attempt(plan)).fault) === identity(fault);
    let plan = found;
    for (let index = plan.length - 1; index >= 0; index--) {
      if (!(await failsAlike(plan.toSpliced(index, 1)))) continue;
      plan = plan.toSpliced(index, 1);
      index = plan.length;
    }
    // Two delays may only add up to what one would do elsewhere.
    for (let attempt = 1; attempt <= SHRINKING_RUNS && plan.length > 1; attempt++) {
      const other = planRun(seed ^ (attempt << 20), this.survey).slice(1 - plan.length);
      if (await failsAlike(other)) plan = other;
    }
    const { budgetUs } = await this.attempt(plan);
    const { fault: last, disturber, lines } = await this.run(plan, "report", budgetUs);
    if (last === undefined)
      throw invalid(
        "a run that failed cannot be repeated: make a new board for each run, on the clock that is given",
      );
    const steps = disturber.steps?.sort((left, right) => left.timeUs - right.timeUs) ?? [];
    return { fault: last, seed, steps, lines };
  }
}

/**
 * Looks for races, by running firmware many times with its tasks delayed at different points. It
 * stops at the first run that ends in a fault, a failed assertion included.
 *
 * @example
 * ```ts
 * const { wasm } = await build("app.ts");
 * const { failure } = await explore(wasm, { runs: 200 });
 * if (failure) console.log(failure.fault.report, failure.steps);
 * ```
 */
export async function explore(
  wasm: Uint8Array,
  options: ExploreOptions = {},
): Promise<Exploration> {
  const { runs: wanted = 1000, seed: firstSeed = 1, signal, onProgress } = options;
  checkInteger("runs", wanted, 1, Number.MAX_SAFE_INTEGER);
  checkInteger("seed", firstSeed, 0, 2 ** 31 - 1);
  if (options.delayUs !== undefined) checkInteger("delayUs", options.delayUs, 0, 2 ** 31 - 1);
  const program = loadProgram(wasm, options.map);
  if (!WebAssembly.Module.exports(program.module).some(({ name }) => name === "tickwork_explore"))
    throw invalid(
      "this firmware is of an earlier release, which cannot be explored: build it again",
    );
  const explorer = new Explorer(program, options);
  const plain = await explorer.takeSurvey();
  const schedules = new Set<number>();
  let runs = 0;
  let failure: ExploredFailure | null = null;
  while (runs < wanted && !failure && !signal?.aborted) {
    const seed = firstSeed + runs++;
    const plan = plain.fault ? [] : planRun(seed, explorer.survey);
    const { fault, disturber } = plain.fault ? plain : await explorer.attempt(plan);
    schedules.add(disturber.schedule);
    onProgress?.(runs, schedules.size);
    if (fault) failure = await explorer.report(seed, plan, fault);
  }
  return {
    runs,
    schedules: schedules.size,
    durationUs: explorer.survey.durationUs,
    delayUs: explorer.survey.budgetUs,
    failure,
  };
}
