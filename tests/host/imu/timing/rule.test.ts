// A sample's time is within two periods of the truth or it is marked, times never step back, and
// `lost` is exact where samples are numbered. `TICKWORK_SEEDS` sets how many seeds each wiring gets.

import { describe, expect, it } from "vitest";
import { trial, WIRINGS } from "./rule.js";
import { openWorld } from "./world.js";

const SEEDS = Number(process.env.TICKWORK_SEEDS ?? 1);
const SECOND = 1e6;

const nameOf = ({ driver, bus, line, batchUs, fifo }) =>
  `${driver} on ${bus}, ${line ? "with" : "without"} a line${batchUs ? ", batched" : ""}${fifo === false ? ", with no FIFO" : ""}`;

it.each(WIRINGS.map((wiring, place) => [nameOf(wiring), wiring, place]))(
  "holds under late transfers, a blocked host, stalls and resets: %s",
  async (_name, wiring, place) => {
    for (let seed = 1000 + place; seed < 1000 * (SEEDS + 1); seed += 1000) {
      const { breaches, markedShare } = await trial(wiring, seed);
      expect({ seed, breaches }).toEqual({ seed, breaches: [] });
      // Marking everything would keep the rule too.
      if (wiring.line) expect(markedShare).toBeLessThan(0.35);
    }
  },
  SEEDS * 30_000,
);

describe.each([
  { bus: "i2c", line: false },
  { bus: "i2c", line: true },
  { bus: "spi", line: true },
  { bus: "uart", line: false },
  { bus: "uart", line: true },
  { bus: "rvc", line: false },
])("a BNO08x on $bus, with a line: $line", (wiring) => {
  async function pause(runUs, pauseUs, oscillatorErrorPercent) {
    const world = await openWorld({
      driver: "bno08x",
      ...wiring,
      oscillatorErrorPercent,
      watchdogUs: Infinity,
    });
    await world.start(250, 0);
    await world.clock.sleep(runUs);
    await world.host.block(pauseUs);
    await world.clock.sleep(SECOND);
    const { samples } = world;
    const counts = { ...world.counts(), dropped: world.imu.statistics().dropped };
    await world.imu.close();
    const periodUs = (wiring.bus === "rvc" ? 10_000 : 4000) / (1 + oscillatorErrorPercent / 100);
    const made = Math.round((samples.at(-1).trueUs - samples[0].trueUs) / periodUs) + 1;
    return { ...counts, missing: made - samples.length, samples };
  }

  it.each([5, 6.144, 180])(
    "counts a pause of %d s exactly, though its clock is slow",
    async (seconds) => {
      const { lost, missing, dropped, samples } = await pause(2 * SECOND, seconds * SECOND, -0.17);
      expect({ lost, dropped }).toEqual({ lost: missing, dropped: 0 });
      expect(samples.filter(({ timeUs }, index) => timeUs < samples[index - 1]?.timeUs)).toEqual(
        [],
      );
    },
  );

  it("calls the count an estimate only if it has not timed the clock for long enough", async () => {
    expect((await pause(2 * SECOND, 5 * SECOND, 0.3)).lostIsEstimate).toBeUndefined();
    expect((await pause(SECOND / 2, 180 * SECOND, 0.3)).lostIsEstimate).toBe(true);
  });
});

it.each([true, false])(
  "counts and marks the unnumbered vector after a pause, with a line: %s",
  async (line) => {
    const sensor = "gyroIntegratedRotationVector";
    const { imu, clock, host, device } = await openWorld({
      driver: "bno08x",
      bus: "i2c",
      line,
      watchdogUs: Infinity,
    });
    const marks = [];
    imu.onBatch((batch) => {
      for (let index = 0; index < batch.length; index++)
        marks.push(batch.hasReadTime(index) || batch.isSuspect(index));
    });
    await imu.enable(sensor, { rateHz: 200 });
    await clock.sleep(SECOND);
    expect(imu.statistics().sensors[sensor]).toEqual({
      received: marks.length,
      lost: 0,
      periodUs: 5000,
    });
    await host.block(4 * SECOND);
    await clock.sleep(SECOND);
    const { lost, lostIsEstimate } = imu.statistics().sensors[sensor];
    await imu.close();
    expect(device.samplesDropped()).toBeGreaterThan(250);
    expect(Math.abs(lost - device.samplesDropped())).toBeLessThanOrEqual(2);
    expect(lostIsEstimate).toBe(true);
    expect(marks.filter(Boolean).length).toBeGreaterThanOrEqual(512);
  },
);
