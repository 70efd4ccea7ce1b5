// Records one track after another, each through a fault, and compares them with the receiver's fixes.

import { readGpx } from "../../host/formats/gpx/reader.js";
import { Status } from "../../host/index.js";
import { FAULT_KINDS } from "../../host/sim/index.js";
import { Random } from "../../host/sim/random.js";
import { strike } from "./faults.js";
import { Handheld } from "./handheld.js";
import { count, type Counts, deck, MS, pick, SECOND, type World } from "./world.js";

export interface TrackerPlan {
  /** The longest calm on either side of a fault. */
  restUs: number;
}

export const TRACKER_FAULTS = [
  ...["loseFix", "garble", "unplug", "imu"],
  ...["slowCard", "fullCard", "failedCard", "powerCut"],
] as const;
/** After the first, few power cuts happen, so that the firmware also runs for hours on end. */
const POWER_CUT_ODDS = 8;
const ENDS_TRACK = /fullCard|failedCard|powerCut/;

/** A track's fixes: all that it may hold, and how many of them it must. */
interface Promised {
  fault: string;
  fixes: string[];
  pointCount: number;
}

function timesIn(file: Uint8Array): string[] {
  return readGpx(file)
    .tracks.flatMap(({ segments }) => segments.flat())
    .map(({ utcMs }) => new Date(utcMs ?? 0).toISOString().slice(11, 19).replaceAll(":", ""));
}

export async function soakTracker(world: World, name: string, seed: number, plan: TrackerPlan) {
  const { clock } = world;
  const random = new Random(seed);
  const counts: Counts = {};
  const device = new Handheld(world, name, seed);
  const { gps, imu, storage, screen } = device.parts;
  const promises = new Map<string, Promised>();
  const rest = () => clock.sleep(3 * SECOND + random.below(plan.restUs));
  /** Commands are typed between two epochs, so that it is plain which fixes a track should have. */
  const betweenEpochs = () => clock.sleep(SECOND - ((clock.nowUs() + 300 * MS) % SECOND));

  async function disturb(fault: string): Promise<void> {
    if (fault === "imu") return void (await strike(clock, random, imu, pick(random, FAULT_KINDS)));
    if (fault === "loseFix" || fault === "garble" || fault === "unplug") gps.inject(fault);
    if (fault === "slowCard") device.writeUs = random.below(4 * SECOND);
    if (fault === "fullCard") storage.capacityBytes = storage.usedBytes + random.below(300);
    if (fault === "failedCard") storage.failure = Status.BusFault;
    if (fault === "powerCut") storage.cutPowerAfter(random.below(300));
    await clock.sleep(15 * SECOND + random.below(20 * SECOND));
    gps.inject("regainFix");
    gps.inject("replug");
    device.writeUs = 0;
    storage.capacityBytes = Infinity;
    storage.failure = null;
  }

  async function restart(): Promise<void> {
    device.switchOff();
    storage.restorePower();
    await device.switchOn();
  }

  /** The recording goes on, in a track of which nothing is promised. */
  async function restartAfterCut(): Promise<void> {
    await restart();
    if ((await device.status()).recording !== "on") world.fail(name, "it does not record again");
    await device.type("record off");
    for (const file of storage.list())
      if (file.endsWith(".gpx") && !promises.has(file)) storage.remove(file);
  }

  /** Takes the finished tracks off the card. One that was cut short may wait for a restart. */
  function collect(isRepaired: boolean): void {
    for (const [file, { fault, fixes, pointCount }] of promises) {
      let times: string[] = [];
      try {
        const bytes = storage.read(file, 0, Number.MAX_SAFE_INTEGER);
        times = timesIn(bytes);
        world.note(bytes);
      } catch (error) {
        if (ENDS_TRACK.test(fault) && !isRepaired) continue;
        world.fail(name, `${file} cannot be read after ${fault}: ${String(error)}`);
      }
      if (times.join() !== fixes.filter((time) => times.includes(time)).join())
        world.fail(name, `${file} has points that are no fixes, or out of order, after ${fault}`);
      if (times.length < pointCount || times.length > pointCount + Number(ENDS_TRACK.test(fault)))
        world.fail(name, `${file} has ${times.length} points of ${pointCount} after ${fault}`);
      count(counts, "points", times.length);
      storage.remove(file);
      promises.delete(file);
    }
  }

  async function recordThrough(fault: string): Promise<void> {
    await betweenEpochs();
    const droppedBefore = Number((await device.status()).dropped);
    // A track begins with the fix that is current, and the next comes too soon after that.
    const current = [...device.fixes].slice(-1);
    device.fixes.clear();
    device.lines.length = 0;
    await device.type("record on");
    await rest();
    await device.type("press down");
    await disturb(fault);
    await clock.sleep(8 * SECOND);
    await rest();
    await device.type("press up");
    await clock.sleep(3 * SECOND);
    await betweenEpochs();
    const status = await device.status();
    await device.type("record off");

    const fixes = [...current, ...[...device.fixes].slice(1)];
    const dropped = Number(status.dropped) - droppedBefore;
    const told = device.lines.join("; ");
    const [, file, points] = /recording stopped: (\S+), (\d+) point/.exec(told) ?? [];
    if (file) promises.set(file, { fault, fixes, pointCount: Number(points) });
    else world.fail(name, `no track was ended after ${fault}: ${told}`);
    if (ENDS_TRACK.test(fault) !== /disk full|card failed/.test(told))
      world.fail(name, `it tells wrongly of the card after ${fault}: ${told}`);
    if (!ENDS_TRACK.test(fault) && Number(points) + dropped !== fixes.length)
      world.fail(name, `${fixes.length} fixes, ${points} points, ${dropped} dropped: ${fault}`);
    if (status.receiver !== "working" || status.imu !== "working" || status.fix === "none")
      world.fail(name, `it has not recovered from ${fault}: ${JSON.stringify(status)}`);
    world.note(screen.frame?.pixels ?? "");
    count(counts, "dropped", dropped);
    count(counts, fault);
  }

  await device.switchOn();
  const nextFault = deck(random, TRACKER_FAULTS);
  while (!world.isOver) {
    const fault = nextFault();
    if (fault === "powerCut" && counts.powerCut && random.below(POWER_CUT_ODDS) > 0) continue;
    await recordThrough(fault);
    if (fault === "powerCut") await restartAfterCut();
    collect(fault === "powerCut");
  }
  await restart();
  collect(true);
  device.switchOff();
  return counts;
}
