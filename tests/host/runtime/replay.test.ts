import { readFileSync } from "node:fs";
import { setTimeout as wait } from "node:timers/promises";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { PerfettoWriter, RealClock, replay, Status, VirtualClock } from "../../../host/index.js";
import { simulatedBoard } from "../../../host/sim/index.js";
import { load } from "../../support/firmware.js";
import { sharedFirmware as wasm } from "./shared-firmware.js";

const hub = readFileSync("dist/wasm/hub.wasm");

async function record(firmwareBytes, options, drive = (firmware) => firmware.run()) {
  const [chunks, events] = [[], []];
  const { firmware, lines } = load(firmwareBytes, {
    ...options,
    record: (bytes) => chunks.push(bytes),
    onTrace: (event) => events.push(event),
  });
  const error = await drive(firmware).then(
    () => undefined,
    (error) => error,
  );
  firmware.stop();
  return { recording: new Uint8Array(Buffer.concat(chunks)), lines, events, error };
}

async function play(source) {
  const [lines, events] = [[], []];
  const result = await replay(source, {
    onPrint: (line) => lines.push(line),
    onTrace: (event) => events.push(event),
  });
  return { ...result, lines, events };
}

describe("a replay", () => {
  it.each(["i2c", "spi", "uart"])(
    "repeats the hub on %s in real time, faults and promises included",
    async (bus) => {
      const clock = new RealClock();
      const { board, imu } = simulatedBoard({ clock, bus });
      board.displays.screen = { show: () => wait(1) };
      clock.at(500_000, () => imu.inject("reset"));
      const run = await record(hub, { clock, board }, (firmware) => firmware.run(1_000_000));
      expect(run.lines.join()).toContain("heading");
      expect(await play(run.recording)).toMatchObject({
        complete: true,
        lines: run.lines,
        events: run.events,
      });
    },
  );

  it("repeats what host tasks did, with no host tasks", async () => {
    const run = await record(
      wasm,
      { clock: new RealClock(), settings: { rounds: 5 } },
      (firmware) => {
        firmware.spawn("client", 4, async (task) => {
          for (let round = 0; round < 5; round++) {
            await task.take("bell");
            await task.send("requests", Math.floor(Math.random() * 1e6));
            await task.receive("replies");
          }
        });
        return firmware.run();
      },
    );
    expect(run.lines).toHaveLength(10);
    expect(await play(run.recording)).toMatchObject({
      complete: true,
      lines: run.lines,
      events: run.events,
    });
  });

  it("ends in the same fault", async () => {
    const { recording, error } = await record(wasm, { settings: { rounds: 1, fails: true } });
    expect(error.message).toMatch(/^task "counter": asked to fail \(shared.ts:\d+\)$/);
    await expect(play(recording)).rejects.toMatchObject({
      status: Status.AssertionFailed,
      message: error.message,
    });
  });

  it("goes up to the cut, wherever a recording is cut off, and however it is read", async () => {
    const { recording, lines } = await record(wasm, { settings: { rounds: 20 } });
    const firstEntry = wasm.length + 40;
    let mostLines = 0;
    const property = fc.asyncProperty(
      fc.integer({ min: firstEntry, max: recording.length - 1 }),
      fc.integer({ min: 1, max: 5000 }),
      async (cut, size) => {
        const pieces = Array.from({ length: Math.ceil(cut / size) }, (_, index) =>
          recording.subarray(index * size, Math.min((index + 1) * size, cut)),
        );
        const result = await play(pieces);
        expect(result.complete).toBe(false);
        expect(result.lines).toEqual(lines.slice(0, result.lines.length));
        mostLines = Math.max(mostLines, result.lines.length);
      },
    );
    await fc.assert(property, { seed: 3, numRuns: 100 });
    expect(mostLines).toBe(20);
  });

  it("holds every line that has been printed, before the run ends", async () => {
    const chunks = [];
    const { firmware, lines } = load(wasm, {
      settings: { rounds: 20 },
      record: (bytes) => chunks.push(bytes),
    });
    await firmware.run(10_000);
    expect(await play([...chunks])).toMatchObject({ complete: false, lines });
    firmware.stop();
  });

  it("refuses damage, other files and later versions", async () => {
    const { recording } = await record(wasm, { settings: { rounds: 20 } });
    await expect(
      play(recording.with(recording.length - 100, recording.at(-100) ^ 1)),
    ).rejects.toThrow(/damaged after byte \d+/);
    await expect(play(wasm)).rejects.toThrow("not a Tickwork recording");
    await expect(play(recording.with(19, 3))).rejects.toThrow(
      "version 3, which needs a newer Tickwork",
    );
    await expect(play(recording.subarray(0, 100))).rejects.toThrow("cut off before the run began");
  });

  it("does not take a damaged length for a cut", async () => {
    const { recording } = await record(wasm, { settings: { rounds: 20 } });
    const second = 28 + Buffer.from(recording).readUint32LE(20);
    for (const header of [
      [0, 0, 0, 0],
      [0, 0, 0, 1],
      [0, 0, 0, 1, 2, 3, 4, 5],
    ]) {
      const damaged = recording.slice();
      damaged.set(header, second);
      await expect(play(damaged)).rejects.toThrow(`damaged after byte ${second}`);
    }
    const endsInZeros = recording.slice().fill(0, second);
    expect(await play(endsInZeros)).toMatchObject({ complete: false, lines: [] });
  });

  it("does not wait for the end of endless zeros", async () => {
    const { recording, lines } = await record(wasm, { settings: { rounds: 1 } });
    function* padded() {
      yield recording;
      for (const zeros = new Uint8Array(65_536); ;) yield zeros;
    }
    expect(await play(padded())).toMatchObject({ complete: true, lines });
  });

  it("passes on what a callback throws, as it is", async () => {
    const { recording } = await record(wasm, { settings: { rounds: 1 } });
    const error = new RangeError("no room");
    const onPrint = () => {
      throw error;
    };
    await expect(replay(recording, { onPrint })).rejects.toBe(error);
  });
});

describe("a trace", () => {
  function slicesOf(events) {
    let text = "";
    const writer = new PerfettoWriter((piece) => (text += piece));
    for (const event of events) writer.add(event);
    writer.end();
    const entries = JSON.parse(text);
    const tracks = new Map(
      entries.filter(({ name }) => name === "thread_name").map(({ tid, args }) => [tid, args.name]),
    );
    return entries
      .filter(({ ph }) => ph !== "M")
      .map((entry) => ({ ...entry, track: tracks.get(entry.tid) }));
  }

  it("shows when each task ran, and what it waited for", async () => {
    const slices = slicesOf((await record(wasm, { settings: { rounds: 2 } })).events);
    const on = (name) =>
      slices.filter(({ track }) => track === name).map(({ name, ts, dur }) => [name, ts, dur]);
    expect(on("counter")).toEqual([
      ["running", 0, 1000],
      ["waits for delay", 1000, 2000],
      ["running", 3000, 1000],
      ["waits for delay", 4000, 2000],
      ["running", 6000, 0],
    ]);
    expect(on("doubler").at(-1)).toEqual(['waits for queue "requests"', 0, 6000]);
    expect(on("Processor").map(([name]) => name)).toEqual([
      "doubler",
      "counter",
      "counter",
      "counter",
    ]);
    expect(on("Marks")).toEqual([
      ["round", 1000, undefined],
      ["round", 4000, undefined],
    ]);
  });

  it("shows interrupts and bus transfers, and no slices that overlap", async () => {
    const clock = new VirtualClock();
    const { events } = await record(
      hub,
      { clock, board: simulatedBoard({ clock }).board },
      (firmware) => firmware.run(400_000),
    );
    const slices = slicesOf(events);
    expect(slices).toContainEqual(
      expect.objectContaining({ track: "Interrupts", name: 'interrupt "imu.interrupt"' }),
    );
    expect(slices).toContainEqual(
      expect.objectContaining({ name: 'I2C bus "imu"', args: { bytes: 23, status: "Ok" } }),
    );
    const ends = new Map();
    for (const { tid, ts, dur = 0 } of slices) {
      expect(ts).toBeGreaterThanOrEqual(ends.get(tid) ?? 0);
      ends.set(tid, ts + dur);
    }
  });
});

describe("a snapshot", () => {
  const settings = { rounds: 6 };

  it("lets a core go on from mid-work, here or in another instance", async () => {
    const first = load(wasm, { settings });
    await first.firmware.run(6500);
    const snapshot = structuredClone(first.firmware.snapshot());
    await first.firmware.run(20_000 - 6500 - 2500);
    const rest = first.lines.splice(2);
    expect(rest).toHaveLength(4);

    first.firmware.restore(snapshot);
    await first.firmware.run();
    expect(first.lines.slice(2)).toEqual(rest);

    const second = load(wasm, { settings, clock: new VirtualClock({ startUs: 777 }) });
    second.firmware.restore(snapshot);
    await second.firmware.run();
    expect(second.lines).toEqual(rest);
  });

  it("is restored in a recording as well", async () => {
    const run = await record(wasm, { settings }, async (firmware) => {
      await firmware.run(4000);
      const snapshot = firmware.snapshot();
      await firmware.run(6000);
      firmware.restore(snapshot);
      await firmware.run();
    });
    expect(run.lines).toHaveLength(8);
    expect((await play(run.recording)).lines).toEqual(run.lines);
  });

  it.each([
    ["went through JSON", (good) => JSON.parse(JSON.stringify(good)), "JSON does not keep"],
    ["is text", (good) => JSON.stringify(good), "not a snapshot"],
    ["is null", () => null, "not a snapshot"],
    ["has a changed byte", (good) => ({ ...good, memory: good.memory.with(9, 1) }), "checksum"],
    ["has a changed time", (good) => ({ ...good, timeUs: 6501 }), "checksum"],
    ["has no time", (good) => ({ ...good, timeUs: undefined }), "times are missing"],
    ["has no watches", (good) => ({ ...good, watches: undefined }), "watches"],
    ...[
      ["memory", 1000],
      ["memory", 1 << 20],
      ["globals", 8],
    ].map(([part, length]) => [
      `has no checksum, and ${length} bytes of ${part}`,
      (good) => ({ ...good, checksum: undefined, [part]: new Uint8Array(length) }),
      `${length} bytes of ${part}, and should have`,
    ]),
  ])("is refused if it %s, and the run goes on", async (_, spoil, cause) => {
    const [{ firmware, lines }, undisturbed] = [load(wasm, { settings }), load(wasm, { settings })];
    await firmware.run(6500);
    expect(() => firmware.restore(spoil(firmware.snapshot()))).toThrow(cause);
    await firmware.run();
    await undisturbed.firmware.run();
    expect(lines).toEqual(undisturbed.lines);
  });

  it("is refused for other firmware, and while a host task runs", async () => {
    const { firmware } = load(wasm, { settings });
    const snapshot = firmware.snapshot();
    expect(() => load(hub).firmware.restore(snapshot)).toThrow("taken of another firmware");
    expect(() => firmware.restore({ ...snapshot, version: 2 })).toThrow("version 2");
    firmware.spawn("sleeper", 1, (task) => task.delay(1e6));
    expect(() => firmware.snapshot()).toThrow(
      "cannot take a snapshot while a host task is running",
    );
  });
});
