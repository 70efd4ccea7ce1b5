// One seeded trial of the rule on times and losses, judged by the simulator's own truth.

import { knownChips } from "../../../../host/index.js";
import { Random } from "../../../../host/sim/random.js";

import { openWorld } from "./world.js";

const MS = 1000;
/** The samples spell their times in steps of this. */
const SPELLING_US = 100;
const FAULTS = ["late", "block", "stall", "reset"];

const bothWays = (wirings, key, values) =>
  wirings.flatMap((wiring) => values.map((value) => ({ ...wiring, [key]: value })));
const CHIPS_ON_BUSES = knownChips()
  .filter(({ addresses }) => addresses.length > 0)
  .flatMap(({ driver, hasSpi }) =>
    (hasSpi ? ["i2c", "spi"] : ["i2c"]).map((bus) => ({ driver, bus })),
  );
const HUBS = ["i2c", "spi", "uart"].map((bus) => ({ driver: "bno08x", bus }));
const lined = (wirings) => bothWays(wirings, "line", [true, false]);

export const WIRINGS = [
  ...bothWays(lined([...HUBS, ...CHIPS_ON_BUSES]), "batchUs", [0, 100 * MS]),
  ...lined(CHIPS_ON_BUSES).map((wiring) => ({ ...wiring, batchUs: 0, fifo: false })),
  { driver: "bno08x", bus: "rvc", line: false, batchUs: 0 },
].filter(({ driver, bus, line }) => driver !== "bno08x" || bus !== "spi" || line);

const pick = (random, values) => values[random.below(values.length)];

/** From the shortest steps between true times, which are those with nothing lost. */
function truePeriodUs(samples) {
  const steps = samples.slice(1).map(({ trueUs }, index) => trueUs - samples[index].trueUs);
  const usual = steps.toSorted((a, b) => a - b)[steps.length >> 2];
  const plain = steps.filter((stepUs) => Math.abs(stepUs - usual) < usual / 4);
  return plain.reduce((sum, stepUs) => sum + stepUs, 0) / plain.length;
}

async function strike({ clock, device, host }, random, kind) {
  const durationUs = pick(random, [8, 50, 150, 600, 2000]) * MS + random.below(5 * MS);
  if (kind === "block") await host.block(durationUs);
  else if (kind === "late")
    host.late = { durationUs: Math.min(durationUs, 600 * MS), isBefore: random.below(2) === 0 };
  else device.inject(kind);
  await clock.sleep(kind === "stall" ? 3500 * MS : kind === "reset" ? 1200 * MS : 1000 * MS);
  return kind === "block" || kind === "late" ? `${kind} ${durationUs}` : kind;
}

/** Returns each breach of the rule, in words, and the share of samples that were marked. */
export async function trial(wiring, seed) {
  const random = new Random(seed);
  const isHub = wiring.driver === "bno08x";
  const world = await openWorld({
    ...wiring,
    seed,
    oscillatorErrorPercent: ((random.below(2001) - 1000) / 1000) * (isHub ? 0.5 : 5),
    stretchUs: () => (random.below(20) === 0 ? random.below(500) : 0),
  });
  const { clock, device, imu, samples, events, counts } = world;
  await world.start(pick(random, [50, 100, 200]), wiring.batchUs);
  await clock.sleep(400 * MS + random.below(400 * MS));
  const calm = samples.slice();
  const breaches = [];
  const marks = [];
  const mark = (fault) =>
    marks.push({
      fault,
      ...counts(),
      last: samples.at(-1),
      resets: device.bootCount,
      eventCount: events.length,
    });
  mark("the start");
  const first = random.below(FAULTS.length);
  for (let turn = 0; turn < FAULTS.length; turn++) {
    const fault = await strike(world, random, FAULTS[(first + turn) % FAULTS.length]);
    await clock.sleep(random.below(100 * MS));
    mark(fault);
    if (clock.nowUs() - samples.at(-1).trueUs > 200 * MS)
      breaches.push(`no samples after ${fault}`);
  }
  await imu.close();

  const periodUs = truePeriodUs(samples);
  samples.forEach(({ timeUs, trueUs, isMarked }, index) => {
    const offUs = timeUs - trueUs;
    if (!isMarked && Math.abs(offUs) > 2 * periodUs + SPELLING_US)
      breaches.push(`the sample of ${trueUs} is ${offUs} µs off, and unmarked`);
    if (timeUs < samples[index - 1]?.timeUs) breaches.push(`the sample of ${trueUs} steps back`);
  });
  marks.slice(1).forEach((to, index) => {
    const from = marks[index];
    const due = Math.round((to.last.trueUs - from.last.trueUs) / periodUs);
    const excess = to.last.number - from.last.number - due;
    const isHostsFault = /late|block/.test(to.fault);
    if (!isHub && isHostsFault && to.eventCount > from.eventCount)
      breaches.push(`the chip is blamed for ${to.fault}`);
    // A hub makes no samples while it starts, and says that it cannot know what the reset swallowed.
    if (isHub && to.resets > from.resets) {
      if (!to.lostIsEstimate) breaches.push(`lost is called exact after ${to.fault}`);
      if (excess > 2) breaches.push(`lost is ${excess} too high after ${to.fault}`);
    } else if (Math.abs(excess) > (isHub ? 0 : 2)) {
      breaches.push(`lost is out by ${excess} after ${to.fault}`);
    }
    if (!isHub && to.lost > 0 && !to.lostIsEstimate) breaches.push("lost is called exact");
    if (to.last.number !== to.received + to.lost - 1)
      breaches.push("the numbers and counts differ");
  });
  if (marks[0].lost > 0) breaches.push(`${marks[0].lost} are lost before any fault`);
  if (samples.some(({ isSuspect }) => isSuspect)) breaches.push("sound samples are suspect");
  if (wiring.line && calm.some(({ isMarked }) => isMarked))
    breaches.push("calm samples are marked");
  const faults = marks.map(({ fault, last }) => `${fault} by ${last.trueUs}`).join(", ");
  return {
    breaches:
      breaches.length > 0
        ? [
            ...breaches.slice(0, 3),
            `period ${periodUs}; ${faults}; ${events.filter((kind) => kind !== "rate")}`,
          ]
        : [],
    markedShare: samples.filter(({ isMarked }) => isMarked).length / samples.length,
    samples,
  };
}
