// A BNO08x under faults. Its simulator knows what it sent, so the driver's counts can be checked.

import { SENSORS } from "../../host/generated/sensors.js";
import { Bno08x, type SensorName } from "../../host/index.js";
import { FAULT_KINDS, type FaultKind, SimulatedBno08x } from "../../host/sim/index.js";
import { Random } from "../../host/sim/random.js";
import { consume } from "./consumer.js";
import { strike } from "./faults.js";
import { count, type Counts, deck, MS, pick, SECOND, type World, WRAP_US } from "./world.js";

export interface HubPlan {
  bus: "i2c" | "spi" | "uart";
  /** The lines to leave unwired. */
  without?: ("interrupt" | "reset")[];
  sensors: SensorName[];
  /** Each fault strikes at one of these. */
  ratesHz: number[];
  /** The longest calm between faults, which passes at a low rate. */
  restUs: number;
  /** The kinds to draw from. */
  faults?: readonly FaultKind[];
}

const UNNUMBERED = "gyroIntegratedRotationVector";
const RESTING_RATE_HZ = 5;
/** A sample is about 2 ms old. */
const OLDEST_US = 10 * MS;

/** By how much a sensor's `lost` may be out after one or two faults, as the manual has it. */
function allowance(sensor: SensorName, faults: string, isEstimate: boolean): number {
  // A flipped bit can pass one sensor's sample off as another's.
  const misnamed = faults.startsWith("bitflip") ? 2 : 0;
  const isGuessed = isEstimate && (sensor === UNNUMBERED || /reset|stall|plug/.test(faults));
  return Math.max(misnamed, isGuessed ? 2 * faults.split(" ").length : 0);
}

export async function soakHub(world: World, name: string, seed: number, plan: HubPlan) {
  const { clock } = world;
  const { bus, sensors, without = [], faults = FAULT_KINDS } = plan;
  const random = new Random(seed);
  const counts: Counts = {};
  const device = new SimulatedBno08x({ clock, bus, seed });
  const wiring = { ...device.wiring };
  for (const line of without) wiring[line] = undefined;
  const imu = await Bno08x.open(wiring, { clock });
  const close = consume(world, name, imu, seed + 1, counts);

  const delivered = sensors.map(() => 0);
  const lastTimesUs = sensors.map(() => -Infinity);
  let [mistimed, longestPeriodUs] = [0, 0];
  let onDelivery: (() => void) | undefined;
  imu.onBatch((batch) => {
    for (let index = 0; index < batch.length; index++) {
      const sensor = batch.sensor(index);
      const place = sensors.indexOf(sensor);
      const timeUs = batch.timeUs(index);
      const ageUs = clock.nowUs() - timeUs;
      if (place >= 0) delivered[place]!++;
      if (batch.isSuspect(index)) count(counts, "suspect");
      else if (place < 0) world.fail(name, `nobody asked for ${sensor}`);
      else if (!batch.hasReadTime(index) && Math.abs(ageUs) > OLDEST_US + 2 * longestPeriodUs)
        mistimed++;
      if (timeUs < lastTimesUs[place]!) world.fail(name, `the time of ${sensor} has stepped back`);
      if (place >= 0 && !Number.isNaN(timeUs)) lastTimesUs[place] = timeUs;
    }
    onDelivery?.();
  });

  /** For each sensor: samples delivered or counted as lost, less those that the device sent. */
  const balances = () => {
    const statistics = imu.statistics().sensors;
    return sensors.map(
      (sensor, place) =>
        delivered[place]! + statistics[sensor]!.lost - device.samplesSent(SENSORS[sensor].id),
    );
  };
  /** Read just after a delivery, when no sample is on its way. Null unless every sensor flows. */
  const settledBalances = async () => {
    const before = [...delivered];
    let settled: number[] | null = null;
    onDelivery = () => (settled = balances());
    await clock.sleep(2 * Math.max(5 * MS, ...sensors.map((sensor) => imu.periodUs(sensor))));
    onDelivery = undefined;
    return delivered.every((total, place) => total > before[place]!) ? settled : null;
  };
  const enable = async (rateHz: number) => {
    for (const sensor of sensors) await imu.enable(sensor, { rateHz });
    longestPeriodUs = Math.max(...sensors.map((sensor) => imu.periodUs(sensor)));
  };

  const isBrief = faults.join() === "bitflip";
  const nextFault = deck(random, faults);
  let before = sensors.map(() => 0);
  while (!world.isOver) {
    const rateHz = pick(random, plan.ratesHz);
    await enable(rateHz);
    await clock.sleep(random.below(isBrief ? 10 * MS : 500 * MS));
    const suspectBefore = counts.suspect ?? 0;
    const struck = await strike(clock, random, device, nextFault());
    await clock.sleep(
      isBrief && struck === "bitflip" ? 50 * MS : 3 * SECOND + random.below(SECOND),
    );

    const what = `after ${struck} at ${rateHz} Hz`;
    const settled: number[] | null = await settledBalances();
    if (settled === null) world.fail(name, `the samples have not returned ${what}`);
    const after = settled ?? balances();
    sensors.forEach((sensor, place) => {
      const excess = after[place]! - before[place]!;
      const isEstimate = imu.statistics().sensors[sensor]!.lostIsEstimate === true;
      if (Math.abs(excess) > allowance(sensor, struck, isEstimate))
        world.fail(name, `the count of ${sensor} is out by ${excess} ${what}`);
      if (excess < 0 && sensor !== UNNUMBERED)
        world.fail(name, `${-excess} of ${sensor} are uncounted ${what}`);
      count(counts, "overcounted", excess);
    });
    if ((counts.suspect ?? 0) > suspectBefore && !struck.startsWith("bitflip"))
      world.fail(name, `sound samples are suspect ${what}`);
    // The first sample after a reset has no predecessor to show that a flipped bit made it early.
    if (mistimed > (struck.startsWith("bitflip ") ? sensors.length : 0))
      world.fail(name, `${mistimed} samples have a wrong time and no mark ${what}`);
    count(counts, "mistimed", mistimed);
    mistimed = 0;
    before = after;
    count(counts, struck.split(" ")[0]!);
    if (clock.nowUs() > WRAP_US) count(counts, "faultsBeyondWrap");

    if (plan.restUs === 0) continue;
    await enable(RESTING_RATE_HZ);
    await clock.sleep(random.below(plan.restUs));
  }
  count(counts, "sent", device.samplesSent());
  await close();
  return counts;
}
