import { setTimeout as wait } from "node:timers/promises";
import fc from "fast-check";
import { afterEach, describe, expect, it, vi } from "vitest";
import { RealClock, VirtualClock } from "../../../host/index.js";

describe.each([RealClock, VirtualClock])("%o", (Clock) => {
  it("rings alarms in order of time, then of setting, and never early", async () => {
    const clock = new Clock({ startUs: 2 ** 32 - 2000 });
    const startUs = clock.nowUs();
    const rung = [];
    for (const [name, afterUs] of [
      ["c", 5000],
      ["a", 300],
      ["d", 5000],
      ["b", 2500],
    ]) {
      clock.at(startUs + afterUs, () => rung.push([name, clock.nowUs() >= startUs + afterUs]));
    }
    clock.at(startUs + 1000, () => rung.push("cancelled")).cancel();
    await clock.sleep(6000);
    expect(rung).toEqual([..."abcd"].map((name) => [name, true]));
  });

  it("rings nothing while nobody waits on it", async () => {
    const clock = new Clock();
    let rung = false;
    clock.at(0, () => (rung = true));
    await wait(20);
    expect(rung).toBe(false);
    await clock.sleep(1);
    expect(rung).toBe(true);
  });

  it("lets the event loop turn although an alarm is always due", async () => {
    const clock = new Clock();
    let rings = 0;
    const alarm = clock.alarm(() => (rings++, alarm.set(clock.nowUs())));
    alarm.set(0);
    const release = clock.keepRunning();
    while (rings === 0) await wait(5);
    release();
    const ringsAtRelease = rings;
    await wait(5);
    expect(rings).toBe(ringsAtRelease);
  });
});

describe("VirtualClock", () => {
  it("agrees with a sorted list however alarms are moved", async () => {
    const step = fc.tuple(fc.nat(11), fc.option(fc.nat(20)));
    const property = fc.asyncProperty(fc.array(step, { maxLength: 80 }), async (steps) => {
      const clock = new VirtualClock();
      const rung = [];
      const alarms = Array.from({ length: 12 }, (_, id) =>
        clock.alarm(() => rung.push([id, clock.nowUs()])),
      );
      let model = [];
      for (const [id, timeUs] of steps) {
        model = model.filter(([other]) => other !== id);
        if (timeUs === null) alarms[id].cancel();
        else alarms[id].set(timeUs);
        if (timeUs !== null) model.push([id, timeUs]);
      }
      await clock.sleep(21);
      expect(rung).toEqual(model.sort((left, right) => left[1] - right[1]));
    });
    await fc.assert(property, { seed: 1, numRuns: 200 });
  });

  it("stops exactly where the last wait ended", async () => {
    const clock = new VirtualClock();
    const tick = clock.alarm(() => tick.set(clock.nowUs() + 7));
    tick.set(0);
    await clock.sleep(1000);
    await wait(5);
    expect(clock.nowUs()).toBe(1000);
  });

  it("stands still under a hold, unless the holder itself sleeps", async () => {
    const clock = new VirtualClock();
    const outer = clock.sleep(1000);
    const release = clock.hold();
    await wait(5);
    expect(clock.nowUs()).toBe(0);
    await clock.sleep(10);
    await wait(5);
    expect(clock.nowUs()).toBe(10);
    release();
    await outer;
    expect(clock.nowUs()).toBe(1000);
  });

  it("lets a hold lapse", async () => {
    const clock = new VirtualClock();
    const sleep = clock.sleep(1000);
    clock.hold(5);
    await sleep;
    expect(clock.nowUs()).toBe(1000);
  });
});

describe("a real clock's plan for waking", () => {
  afterEach(() => void vi.restoreAllMocks());

  /** With time standing still: the delays of the timers that it starts for these alarms. */
  function timersFor(...alarms: [timeUs: number, slackUs: number][]) {
    vi.spyOn(performance, "now").mockReturnValue(0);
    const clock = new RealClock();
    const release = clock.keepRunning();
    const timers = vi.spyOn(globalThis, "setTimeout");
    for (const [timeUs, slackUs] of alarms) clock.alarm(() => undefined).set(timeUs, slackUs);
    release();
    return timers.mock.calls.map(([, delayMs]) => delayMs);
  }

  it("ends a timer early for a punctual alarm, and just after one that has slack", () => {
    expect(timersFor([10_500, 0])).toEqual([9]);
    vi.restoreAllMocks();
    expect(timersFor([10_500, 2500])).toEqual([11]);
  });

  it("does not let one alarm's slack delay a punctual one behind it", () => {
    expect(timersFor([10_500, 2500], [50_000, 0], [10_600, 0])).toEqual([11, 9]);
  });

  it("refuses a slack that is no duration", () => {
    const alarm = new RealClock().alarm(() => undefined);
    for (const slackUs of [-1, NaN]) expect(() => alarm.set(0, slackUs)).toThrow(/slack/);
  });
});
