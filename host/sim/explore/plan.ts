// Chooses the few things that go differently in one run. As in the PCT method, most bugs need only
// one to three of them, so a run has no more, and the run without any shows where they can go.

import { Random } from "../random.js";

/** A kind of moment at which the real world can be late, such as one loop's head in one task. */
export type Opportunity = string;

export interface Delay {
  /** Absent for one that follows the delay before it, at whichever preemption point comes. */
  opportunity?: Opportunity;
  /** Which of its occurrences, from 0. */
  occurrence: number;
  /** Until something else is due, through a time slice, or for `share` of what is left. */
  length: "next" | "slice" | "random";
  share: number;
}

/** The request of this number on a bus fails, or the board has a fault at this time. */
export type Disturbance =
  Delay | { failing: Opportunity; occurrence: number } | { fault: string; timeUs: number };

/** What the run with no disturbance has shown. */
export interface Survey {
  /** How often each came. */
  opportunities: Map<Opportunity, number>;
  /** The most that the delays of one run add up to. */
  budgetUs: number;
  durationUs: number;
  /** The board's own, and the buses whose transfers can fail. Both are empty unless faults are wanted. */
  faults: string[];
  buses: Opportunity[];
}

const DEPTHS = [1, 1, 1, 1, 2, 2, 2, 3, 3, 4];
const LENGTHS = ["next", "next", "next", "slice", "random"] as const;
/** How many preemption points after one delay the next may come. */
const FOLLOWING_POINTS = 16;

export function planRun(
  seed: number,
  { opportunities, durationUs, faults, buses }: Survey,
): Disturbance[] {
  const random = new Random(seed);
  const pick = <T>(choices: readonly T[]) => choices[random.below(choices.length)] as T;
  const fraction = () => random.below(1 << 24) / (1 << 24);
  // Each kind is as likely as another, or one busy loop would take every delay. Half favour the
  // start, where the first use of everything is, and where a failure is short to read.
  const occurrenceOf = (opportunity: Opportunity) => {
    const count = opportunities.get(opportunity) ?? 1;
    return random.below(2) === 0 ? random.below(count) : Math.floor((count + 1) ** fraction()) - 1;
  };
  const kinds = [...opportunities.keys()];
  const plan: Disturbance[] = [];
  for (let left = kinds.length === 0 ? 0 : pick(DEPTHS); left > 0; left--) {
    const opportunity = plan.length > 0 && random.below(2) === 0 ? undefined : pick(kinds);
    const occurrence =
      opportunity === undefined
        ? random.below(1 + random.below(FOLLOWING_POINTS))
        : occurrenceOf(opportunity);
    plan.push({ opportunity, occurrence, length: pick(LENGTHS), share: fraction() });
  }
  for (let left = faults.length + buses.length === 0 ? 0 : random.below(4); left > 0; left--) {
    const failing =
      buses.length > 0 && (faults.length === 0 || random.below(2) === 0) && pick(buses);
    plan.push(
      failing
        ? { failing, occurrence: occurrenceOf(failing) }
        : { fault: pick(faults), timeUs: Math.floor(durationUs * fraction()) },
    );
  }
  return plan;
}
