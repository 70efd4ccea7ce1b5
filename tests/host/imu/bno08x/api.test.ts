import { execFileSync } from "node:child_process";
import { fileURLToPath } from "node:url";
import { describe, expect, it } from "vitest";
import {
  Bno08x,
  type Bno08xWiring,
  type CalibrationData,
  type I2cBus,
  type Sample,
  Status,
  VirtualClock,
} from "../../../../host/index.js";
import { SimulatedI2cBus } from "../../../../host/sim/index.js";
import { MS, observe, openSimulated, SECOND, simulate, WIRINGS } from "./support/rig.js";

/** The same wiring, with every bus and pin call going through `around`. */
function intercept(wiring: Bno08xWiring, around: (call: () => unknown) => unknown): Bno08xWiring {
  const parts = Object.entries(wiring).map(([name, part]: [string, unknown]) => {
    if (typeof part !== "object" || part === null) return [name, part];
    const callbacks = part as Record<string, (...values: unknown[]) => unknown>;
    const methods = ["transfer", "configure", "read", "write", "watch", "listen"]
      .filter((method) => method in callbacks)
      .map((method) => [
        method,
        (...values: unknown[]) => {
          const call = () => callbacks[method]!(...values);
          return method === "watch" || method === "listen" ? call() : around(call);
        },
      ]);
    return [name, Object.fromEntries(methods)];
  });
  return Object.fromEntries(parts) as Bno08xWiring;
}

describe("taking samples", () => {
  it("gives each loop, callback and batch listener the samples that it asked for", async () => {
    const { imu } = await openSimulated();
    await imu.enable("gravity");
    await imu.enable("gyroscope");
    const byCallback: Sample[] = [];
    const byBatch: number[] = [];
    const everything = imu.samples();
    imu.onSample((sample) => byCallback.push(sample));
    imu.onBatch((batch) => {
      for (let index = 0; index < batch.length; index++) byBatch.push(batch.value(index, 2));
    });
    const byLoop: Sample<"gravity">[] = [];
    for await (const sample of imu.samples("gravity")) if (byLoop.push(sample) === 5) break;
    await imu.close();
    const all: Sample[] = [];
    for await (const sample of everything) all.push(sample);
    expect(all).toEqual(byCallback);
    expect(byLoop).toEqual(all.filter(({ sensor }) => sensor === "gravity"));
    expect(byBatch).toEqual(all.map(({ values }) => "z" in values && values.z));
  });

  it("answers calls of next in the order made, and all of them at the end", async () => {
    const { imu } = await openSimulated();
    await imu.enable("accelerometer", { rateHz: 100 });
    const stream = imu.samples();
    const first = await Promise.all([stream.next(), stream.next(), stream.next()]);
    expect(first.map(({ value }) => value?.sequence)).toEqual([0, 1, 2]);
    const rest = Promise.all([stream.next(), stream.next()]);
    await stream.return();
    expect((await rest).map(({ done }) => done)).toEqual([true, true]);
    await imu.close();
  });

  it("moves virtual time only after promise reactions, and lets the event loop turn", async () => {
    const { imu } = await openSimulated();
    await imu.enable("accelerometer", { rateHz: 100 });
    const stream = imu.samples();
    let hasTurned = false;
    await stream.next();
    setTimeout(() => (hasTurned = true), 1);
    while (!hasTurned) {
      const [beforeUs, next] = [imu.clock.nowUs(), stream.next()];
      for (let reaction = 0; reaction < 20; reaction++) await Promise.resolve();
      expect(imu.clock.nowUs()).toBe(beforeUs);
      await next;
    }
    await imu.close();
  });

  it("counts what is overwritten while nobody listens", async () => {
    const { clock, device, imu, collect } = await openSimulated();
    await imu.enable("gyroscope", { rateHz: 400 });
    await clock.sleep(3 * SECOND);
    expect([(await collect(0)).length, imu.statistics().dropped]).toEqual([
      1024,
      device.samplesSent() - 1024,
    ]);
  });

  it("serves two devices on one I2C bus, one transfer at a time", async () => {
    const clock = new VirtualClock();
    const sharedBus = new SimulatedI2cBus();
    let active = 0;
    let mostActive = 0;
    const i2c: I2cBus = {
      async transfer(...transfer) {
        mostActive = Math.max(mostActive, ++active);
        await clock.sleep(200);
        active--;
        return sharedBus.transfer(...transfer);
      },
    };
    const sensors = ["gravity", "gyroscope"] as const;
    const runs = sensors.map(async (sensor, index) => {
      const { device, wiring } = simulate({ clock, sharedBus, address: 0x4a + index });
      const { imu, collect } = await observe({ ...wiring, i2c }, { clock });
      await imu.enable(sensor);
      const samples = await collect(200 * MS);
      return [samples.map((sample) => sample.sensor), device.violations];
    });
    expect(await Promise.all(runs)).toEqual(sensors.map((name) => [new Array(20).fill(name), []]));
    expect(mostActive).toBe(1);
  });
});

describe("a user's own bus", () => {
  it.each(WIRINGS)("may answer with promises on $name", async ({ bus, without }) => {
    const rewire = (wiring: Bno08xWiring) =>
      intercept(wiring, (call) => Promise.resolve().then(call));
    const { device, imu, collect } = await openSimulated({ bus, without, rewire });
    await imu.enable("gravity");
    await collect(5 * MS);
    expect([(await collect(100 * MS)).length, device.violations]).toEqual([10, []]);
  });

  it("can be held to short reads, or to a slower SPI clock", async () => {
    const reads = new Set<number>();
    const { imu, collect } = await openSimulated({
      rewire: ({ i2c, ...wiring }) => ({
        ...wiring,
        largestReadBytes: 12,
        i2c: { transfer: (...call) => (reads.add(call[2]), i2c!.transfer(...call)) },
      }),
    });
    await imu.enable("rotationVector");
    expect([(await collect(100 * MS)).length, Math.max(...reads)]).toEqual([10, 12]);

    const settings: object[] = [];
    const configure = (setting: object) => void settings.push(setting);
    await openSimulated({
      bus: "spi",
      rewire: (wiring) => ({ ...wiring, spiFrequencyHz: 1e6, spi: { ...wiring.spi!, configure } }),
    });
    expect(settings).toEqual([{ mode: 3, frequencyHz: 1e6 }]);
  });

  const broken = new Error("the adapter is on fire");
  const FAILURES: [string, (clock: VirtualClock) => unknown, Status, RegExp][] = [
    [
      "throws",
      () => {
        throw broken;
      },
      Status.BusFault,
      /the adapter is on fire/,
    ],
    ["rejects", () => Promise.reject(broken), Status.BusFault, /the adapter is on fire/],
    // Waiting on the clock lets virtual time run, which a bare promise would hold still.
    [
      "never answers",
      (clock) =>
        Promise.resolve()
          .then(() => clock.sleep(1.1 * SECOND))
          .then(() => new Promise(() => undefined)),
      Status.BusTimeout,
      /does not finish its transfers/,
    ],
    [
      "returns the wrong length",
      () => new Uint8Array(1),
      Status.BusWrongLength,
      /exactly the length/,
    ],
    ["returns nothing", () => undefined, Status.BusWrongLength, /exactly the length/],
  ];

  describe.each(["i2c", "spi"] as const)("on %s", (bus) => {
    it.each(FAILURES)("that %s is named, and then outlived", async (_, fail, status, message) => {
      const clock = new VirtualClock();
      const { wiring } = simulate({ clock, bus, watchdogUs: Infinity });
      let isFailing = true;
      const own = intercept({ [bus]: wiring[bus] }, (call) => (isFailing ? fail(clock) : call()));
      const error: unknown = await Bno08x.open({ ...wiring, ...own }, { clock }).catch(
        (thrown) => thrown,
      );
      expect(error).toMatchObject({ status, message: expect.stringMatching(message) as string });

      isFailing = false;
      const { imu, collect, troubles } = await observe({ ...wiring, ...own }, { clock });
      await imu.enable("gravity");
      isFailing = true;
      await collect(15 * SECOND);
      isFailing = false;
      await collect(8 * SECOND);
      expect(troubles()).toEqual(expect.arrayContaining(["disconnected", "recovered"]));
      expect(await collect(100 * MS)).toHaveLength(10);
    });
  });
});

describe("errors", () => {
  it.each(WIRINGS.filter(({ bus }) => bus === "i2c"))(
    "name a wrong address on $name",
    async (setup) => {
      const { clock, wiring } = simulate({ ...setup, address: 0x4b });
      await expect(Bno08x.open({ ...wiring, address: 0x4a }, { clock })).rejects.toThrow(
        "cannot start the BNO08x: nothing answers at I2C address 0x4a: try 0x4b",
      );
    },
  );

  it.each([...WIRINGS, { name: "rvc", bus: "rvc" as const }])(
    "say what to check when nothing is on $name",
    async (setup) => {
      const { clock, device, wiring } = simulate(setup);
      let closings = 0;
      device.inject("unplug");
      const opening = Bno08x.open(wiring, { clock, onClose: () => void closings++ });
      await expect(opening).rejects.toThrow(/check the power, .* PS0/);
      expect([closings, clock.nowUs() < 3 * SECOND]).toEqual([1, true]);
    },
  );

  it("say that a bus of all ones is dead", async () => {
    const i2c: I2cBus = { transfer: (_address, _write, count) => new Uint8Array(count).fill(0xff) };
    await expect(Bno08x.open({ i2c }, { clock: new VirtualClock() })).rejects.toThrow(
      "the bus returns nonsense, as a dead one does: check the power, SDA and SCL",
    );
  });

  it("refuse wiring that cannot work", async () => {
    const { spi, interrupt, wake } = simulate({ bus: "spi" }).wiring;
    const { i2c } = simulate({}).wiring;
    const cases: [Bno08xWiring, string][] = [
      [{}, "exactly one of"],
      [{ spi, interrupt }, "interrupt and wake lines"],
      [{ spi, interrupt, wake, spiFrequencyHz: 4e6 }, "spiFrequencyHz"],
      [{ i2c, rvc: true }, "needs a UART"],
      [{ i2c, address: 0x94 }, "7-bit"],
      [{ i2c, largestReadBytes: 4 }, "8 or more"],
      [{ i2c: {} as I2cBus }, "transfer function"],
    ];
    for (const [wiring, message] of cases)
      await expect(Bno08x.open(wiring)).rejects.toThrow(message);
  });

  it("refuse wrong arguments before anything is sent", async () => {
    const { device, imu } = await openSimulated();
    const invalid = { status: Status.InvalidArgument };
    await expect(imu.enable("gyro" as never)).rejects.toThrow("did you mean gyroscope");
    for (const options of [
      { rateHz: 0 },
      { rateHz: NaN },
      { batchUs: -1 },
      { changeThreshold: 1e6 },
    ])
      await expect(imu.enable("gravity", options)).rejects.toMatchObject(invalid);
    await expect(imu.orientation.setMounting({ w: 0, x: 0, y: 0, z: 0 })).rejects.toMatchObject(
      invalid,
    );
    await expect(imu.records.write(0x74b4, [0.5])).rejects.toMatchObject(invalid);
    expect(device.hostCargos).toEqual([]);
  });

  it("refuse a calibration that is damaged, foreign or too new", async () => {
    const { calibration } = (await openSimulated()).imu;
    const data = await calibration.export();
    const cases: [unknown, string][] = [
      [{ ...data, words: data.words.with(0, data.words[0]! ^ 1) }, "damaged"],
      [{ ...data, version: 2 }, "newer Tickwork"],
      [null, "not a BNO08x calibration"],
    ];
    for (const [each, message] of cases)
      await expect(calibration.import(each as CalibrationData)).rejects.toThrow(message);
  });
});

describe("ending", () => {
  it("by a loop's signal ends only that loop", async () => {
    const { clock, imu, collect } = await openSimulated();
    const controller = new AbortController();
    await imu.enable("gravity");
    clock.at(clock.nowUs() + 50 * MS, () => controller.abort());
    const counts = [];
    for (let loop = 0; loop < 2; loop++) {
      const samples = [];
      for await (const sample of imu.samples([], controller)) samples.push(sample);
      counts.push(samples.length);
    }
    expect([...counts, (await collect(100 * MS)).length]).toEqual([5, 0, 10]);
  });

  it.each([-1, 5 * MS, 120 * MS])(
    "by the device's signal at %i µs gives up opening",
    async (timeUs) => {
      const { clock, wiring } = simulate({});
      const controller = new AbortController();
      const abort = () => controller.abort(new Error("enough"));
      if (timeUs < 0) abort();
      else clock.at(timeUs, abort);
      await expect(Bno08x.open(wiring, { clock, signal: controller.signal })).rejects.toThrow(
        "enough",
      );
      expect(wiring.reset!.read!()).toBe(true);
    },
  );

  it("by the device's signal ends its loops", async () => {
    const controller = new AbortController();
    const { imu } = await openSimulated({ options: { signal: controller.signal } });
    await imu.enable("gravity");
    for await (const { sequence } of imu) if (sequence === 3) controller.abort();
    await imu.closed;
    await expect(imu.wake()).rejects.toThrow("cannot wake the device: the device is closed");
  });

  it("from a callback calls it no more", async () => {
    const { clock, imu } = await openSimulated();
    await imu.enable("gravity");
    await clock.sleep(100 * MS);
    let calls = 0;
    imu.onSample(() => void (calls++, imu.close()));
    await imu.closed;
    expect(calls).toBe(1);
  });

  it("by a callback's error passes it on, and stops the device", async () => {
    const { clock, device, imu } = await openSimulated();
    await imu.enable("gravity");
    const loop = imu.samples("tapDetector").next();
    imu.onSample(() => {
      throw new Error("a mistake");
    });
    await expect(loop).rejects.toThrow("a mistake");
    await expect(imu.closed).rejects.toThrow("a mistake");
    await clock.sleep(SECOND);
    expect(device.samplesSent()).toBe(1);
  });

  const MOMENTS = [0, 40, 130, 400, 2000, 7000, 30_000];
  it.each(WIRINGS)("at any moment on $name leaves it quiet and tidy", async (setup) => {
    for (const delayUs of MOMENTS) {
      const clock = new VirtualClock();
      let calls = 0;
      const { device, wiring } = simulate({ ...setup, clock, watchdogUs: Infinity });
      // Each call takes a while, so that closing can fall within one.
      const slow = intercept(wiring, async (call) => {
        calls++;
        await Promise.resolve();
        await clock.sleep(20);
        return call();
      });
      const imu = await Bno08x.open(slow, { clock });
      await imu.enable("gyroscope", { rateHz: 400 });
      const words = new Array<number>(64).fill(1);
      const requests = Promise.allSettled([
        imu.records.write(0x74b4, words),
        imu.reset(),
        imu.sleep(),
      ]);
      await clock.sleep(delayUs);
      const startUs = clock.nowUs();
      await Promise.all([imu.close(), imu.close()]);
      expect(clock.nowUs() - startUs).toBeLessThan(20 * MS);
      expect((await requests).at(-1)).toMatchObject({ reason: { status: Status.Closed } });
      const before = [calls, device.samplesSent() + device.samplesDropped(), true, true];
      await clock.sleep(SECOND);
      const levels = [wiring.reset, wiring.wake].map((pin) => pin?.read!() ?? true);
      expect([calls, device.samplesSent() + device.samplesDropped(), ...levels]).toEqual(before);
      expect([device.violations, clock.nextAlarmUs]).toEqual([[], Infinity]);
    }
  });

  it("lets a process that ran in real time exit by itself", () => {
    const program = fileURLToPath(new URL("support/exits.ts", import.meta.url));
    const output = execFileSync(process.execPath, ["--import", "tsx", program], {
      timeout: 60_000,
    });
    expect(String(output)).toBe("closed\n");
  });
});
