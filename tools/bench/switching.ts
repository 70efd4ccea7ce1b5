// A round trip between two tasks, beside the same between two async functions. Those are given the
// quickest form: they stay in the microtask queue, and have no priorities, timeouts or preemption.

import { type Benchmark, type Comparison, requireAgreement } from "./benchmark.js";
import { countingTrial } from "./firmware.js";
import { compareTrials, warmUp } from "./measure.js";

const ROUND_TRIPS = 20_000;
const ROUNDS = 101;
const DEPTH = 8;

/** Each task awaits in a function that is `depth` calls deep. */
async function yieldInTurn(depth = 1): Promise<number> {
  let turns = 0;
  const task = async (left: number): Promise<void> => {
    if (left > 1) return await task(left - 1);
    for (let trip = 0; trip < ROUND_TRIPS; trip++) {
      turns++;
      // eslint-disable-next-line @typescript-eslint/await-thenable -- it is the cheapest yield
      await undefined;
    }
  };
  await Promise.all([task(depth), task(depth)]);
  return turns;
}

/** A queue of one item. It makes a promise only for a receiver that has to wait. */
class Mailbox {
  private item: number | undefined;
  private receiver: ((item: number) => void) | undefined;
  private readonly wait = (receiver: (item: number) => void) => void (this.receiver = receiver);

  send(item: number): void {
    const { receiver } = this;
    this.receiver = undefined;
    if (receiver) receiver(item);
    else this.item = item;
  }

  receive(): number | Promise<number> {
    const { item } = this;
    this.item = undefined;
    return item ?? new Promise(this.wait);
  }
}

async function relayInTurn(): Promise<number> {
  let turns = 0;
  const task = async (inbox: Mailbox, outbox: Mailbox) => {
    for (let trip = 0; trip < ROUND_TRIPS; trip++) {
      if ((await inbox.receive()) !== turns) return;
      outbox.send(++turns);
    }
  };
  const [first, second] = [new Mailbox(), new Mailbox()];
  first.send(0);
  await Promise.all([task(first, second), task(second, first)]);
  return turns;
}

async function compare(exchange: string, peer: () => Promise<number>): Promise<Comparison> {
  const timeTurn = await countingTrial("switching", { exchange });
  const ours = async () => 2 * (await timeTurn());
  const baseline = async () => {
    const startMs = performance.now();
    requireAgreement((await peer()) === 2 * ROUND_TRIPS, "the number of turns");
    return ((performance.now() - startMs) * 1e6) / ROUND_TRIPS;
  };
  await warmUp(ours);
  await warmUp(baseline);
  return compareTrials({ ours, baseline }, "ns/round trip", ROUNDS);
}

export const yielding: Benchmark = {
  name: "yield",
  peer: "async/await",
  run: () => compare("yield", () => yieldInTurn()),
};

/** The note tells whether a switch costs more with depth. */
export const yieldingDeep: Benchmark = {
  name: "yield-deep",
  peer: "async/await",
  async run() {
    const comparison = await compare("yield-deep", () => yieldInTurn(DEPTH));
    const atDepth = (depth: number) =>
      countingTrial("switching", { exchange: "yield-deep", depth });
    const trials = { ours: await atDepth(1), baseline: await atDepth(2 * DEPTH) };
    await warmUp(trials.ours);
    await warmUp(trials.baseline);
    const { ratio } = await compareTrials(trials, "ns", ROUNDS);
    return { ...comparison, note: `depth ${2 * DEPTH} costs ${ratio.toFixed(2)} times depth 1` };
  },
};

export const queue: Benchmark = {
  name: "queue",
  peer: "async/await",
  run: () => compare("queue", relayInTurn),
};
