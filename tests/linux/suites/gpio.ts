import { expect, it } from "vitest";

export function gpioSuite({ run }) {
  it("stamps each edge inside the write that caused it, on the caller's clock", async () => {
    const edges = await run(async ({ openGpio, hold, clock, until }) => {
      const output = await hold(openGpio("OUT0", { direction: "output", startHigh: false }));
      const input = await hold(openGpio("IN0", { direction: "input", clock }));
      const edges = [];
      const writes = [];
      input.watch((high, timeUs) => edges.push({ high, timeUs }));
      for (const high of [true, false, true]) {
        const beforeUs = clock.nowUs();
        output.write(high);
        writes.push({ beforeUs, afterUs: clock.nowUs() });
        await until(() => edges.length === writes.length);
      }
      return edges.map((edge, index) => ({ ...edge, ...writes[index] }));
    });
    expect(edges.map(({ high }) => high)).toEqual([true, false, true]);
    for (const { timeUs, beforeUs, afterUs } of edges) {
      expect(timeUs).toBeGreaterThanOrEqual(beforeUs);
      expect(timeUs).toBeLessThanOrEqual(afterUs);
    }
  });

  it("counts the edges that the kernel drops while the program is busy", async () => {
    const counts = await run(async ({ openGpio, hold, clock, until }) => {
      const output = await hold(openGpio(0, { direction: "output", startHigh: false }));
      const input = await hold(openGpio(1, { direction: "input", clock }));
      const counts = { heard: 0, told: 0 };
      input.watch(
        () => counts.heard++,
        (count) => (counts.told += count),
      );
      const pause = new Int32Array(new SharedArrayBuffer(4));
      for (let edge = 0; edge < 1500; edge++) {
        output.write(edge % 2 === 0);
        Atomics.wait(pause, 0, 0, 1);
      }
      await until(() => counts.heard > 0);
      return { ...counts, dropped: input.droppedEdges };
    });
    expect(counts).toEqual({ heard: 1024, told: 476, dropped: 476 });
  });

  it("names who holds a line, and lets a pin change its direction", async () => {
    const outcome = await run(async ({ openGpioPin, hold, clock, refusal }) => {
      const [left, right] = [
        await hold(openGpioPin(4, { clock })),
        await hold(openGpioPin(5, { clock })),
      ];
      left.write(true);
      const levels = [right.read()];
      left.configure({ mode: "input", pull: "none", startHigh: false });
      right.configure({ mode: "openDrain", pull: "up", startHigh: false });
      return [[...levels, left.read()], await refusal(() => openGpioPin(4, { clock }))];
    });
    expect(outcome).toEqual([
      [true, false],
      expect.stringMatching(/^Busy: .*"tickwork" is using it/),
    ]);
  });

  /** Turns a wheel by each of `turns` edges without yielding, and reads the encoder after each. */
  const turn = async ({ openGpio, openBoard, hold, clock, fs, refusal }, turns) => {
    const low = { direction: "output", startHigh: false };
    const lines = [await hold(openGpio(0, low)), await hold(openGpio(2, low))];
    const counters = { wheel: { device: "encoder", a: 1, b: "IN1" } };
    fs.writeFileSync("/run/board.json", JSON.stringify({ version: 1, counters }));
    const { wheel } = (await hold(openBoard("/run/board.json", { clock }))).board.counters;
    const pause = new Int32Array(new SharedArrayBuffer(4));
    const readings = [];
    let position = 0;
    for (const edges of turns) {
      for (let edge = 0; edge < Math.abs(edges); edge++) {
        position += Math.sign(edges);
        lines[0].write(((position + 1) & 2) !== 0);
        lines[1].write((position & 2) !== 0);
        Atomics.wait(pause, 0, 0, 1);
      }
      Atomics.wait(pause, 0, 0, 100);
      const outcome = await refusal(() => readings.push(wheel.read()));
      if (outcome !== "no refusal") readings.push(outcome);
    }
    return readings;
  };

  it("counts an encoder both ways, though both lines' edges have waited", async () => {
    expect(await run(turn, [1, 1000, -1203, 2])).toEqual([1, 1001, -202, -200]);
  });

  it("says once that an encoder's count is off, and then counts on", async () => {
    const [lost, before, after] = await run(turn, [2400, 0, 7]);
    expect(lost).toMatch(/^Overrun: .*edges were lost, so the count is off/);
    expect(after - before).toBe(7);
  });
}
