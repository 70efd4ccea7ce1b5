// `run --restart`: starts firmware again after each fault, and tells it why.

import { type Board, type Clock, FirmwareFault } from "../../../host/index.js";
import type { ConsoleInput } from "../../../host/runtime/port/console.js";
import { warn } from "../io/console.js";

const FIRST_PAUSE_US = 100_000;
const LONGEST_PAUSE_US = 30_000_000;
/** After a run of this length, the pauses begin afresh. */
const HEALTHY_US = 60_000_000;

export type Attempt = (lastStop: Board["settings"], durationUs?: number) => Promise<void>;

function pause(clock: Clock, durationUs: number, ending: AbortSignal): Promise<void> {
  return new Promise((resolve) => {
    const release = clock.keepRunning();
    const end = () => {
      alarm.cancel();
      ending.removeEventListener("abort", end);
      release();
      resolve();
    };
    const alarm = clock.at(clock.nowUs() + durationUs, end);
    ending.addEventListener("abort", end);
  });
}

/** `durationUs` is for all the runs together. If it is over before the next, the fault stands. */
export async function runAgainAndAgain(
  attempt: Attempt,
  clock: Clock,
  durationUs: number | undefined,
  ending: AbortSignal,
): Promise<void> {
  const endUs = clock.nowUs() + (durationUs ?? Infinity);
  let lastStop: Board["settings"] = {};
  for (let count = 1, pauseUs = FIRST_PAUSE_US; !ending.aborted; count++) {
    const startUs = clock.nowUs();
    try {
      return await attempt(lastStop, durationUs && Math.max(0, endUs - startUs));
    } catch (error) {
      if (clock.nowUs() - startUs >= HEALTHY_US) pauseUs = FIRST_PAUSE_US;
      if (!(error instanceof FirmwareFault) || ending.aborted || clock.nowUs() + pauseUs >= endUs)
        throw error;
      warn(`${error.report}\nrestart ${count} in ${pauseUs / 1e6} s`);
      lastStop = {
        "lastStop.status": error.status,
        "lastStop.message": error.message,
        "lastStop.count": count,
      };
    }
    await pause(clock, pauseUs, ending);
    pauseUs = Math.min(2 * pauseUs, LONGEST_PAUSE_US);
  }
}

/** One input for each firmware in turn. A piece that one has asked for and not had goes to the next. */
export function handedOn(input: ConsoleInput): () => ConsoleInput {
  const source = (async function* () {
    yield* input;
  })();
  let asked: ReturnType<typeof source.next> | undefined;
  let latest = 0;
  return () => {
    const turn = ++latest;
    return (async function* () {
      for (;;) {
        const { done, value } = await (asked ??= source.next());
        if (done || turn !== latest) return;
        asked = undefined;
        yield value;
      }
    })();
  };
}
