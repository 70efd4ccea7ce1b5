import { execFileSync } from "node:child_process";
import { setTimeout as wait } from "node:timers/promises";
import { describe, expect, it } from "vitest";
import { Firmware, RealClock, Status, VirtualClock } from "../../../host/index.js";
import { load } from "../../support/firmware.js";
import { sharedFirmware as wasm } from "./shared-firmware.js";

describe.each([VirtualClock, RealClock])("host tasks on %o", (Clock) => {
  it("start in order of priority, among the firmware's own", async () => {
    const { firmware, lines } = load(wasm, { clock: new Clock(), settings: { rounds: 1 } });
    for (const priority of [1, 5, 4])
      firmware.spawn(`p${priority}`, priority, async (task) => lines.push(task.name));
    expect(await firmware.run()).toBe("ended");
    expect(lines.map((line) => line.slice(0, 7))).toEqual(["p5", "p4", "round 0", "p1"]);
  });

  it.each([
    [1, ["got 21", "sent", "42"]],
    [4, ["sent", "got 21", "42"]],
  ])(
    "of priority %i are preempted by what they wake only if it is more urgent",
    async (priority, expected) => {
      const { firmware, lines } = load(wasm, { clock: new Clock() });
      firmware.spawn("client", priority, async (task) => {
        await task.send("requests", 21);
        lines.push("sent");
        lines.push(String(await task.receive("replies")));
      });
      await firmware.run();
      expect(lines).toEqual(expected);
    },
  );

  it("may await other things between kernel calls", async () => {
    const { firmware } = load(wasm, { clock: new Clock() });
    let reply;
    firmware.spawn("client", 1, async (task) => {
      await wait(10);
      await task.send("requests", 4);
      reply = await task.receive("replies");
    });
    await firmware.run();
    expect(reply).toBe(8);
  });

  it("run no more after stop(), even from inside a callback", async () => {
    const lines = [];
    const firmware = new Firmware(wasm, {
      clock: new Clock(),
      board: { settings: { rounds: 100 } },
      onPrint: (line) => (
        lines.push(line.slice(0, 7)),
        line.startsWith("round 1") && firmware.stop()
      ),
    });
    firmware.spawn("listener", 9, async (task) => {
      while ((await task.take("bell")) === Status.Ok) lines.push("bell");
      lines.push("woken by the stop");
    });
    expect(await firmware.run()).toBe("stopped");
    await firmware.clock.sleep(10_000);
    expect(lines).toEqual(["round 0", "bell", "round 1"]);
    expect(() => firmware.spawn("late", 1, async () => {})).toThrow("the firmware has ended");
  });
});

describe("a host task in virtual time", () => {
  async function inTask(body, priority = 1, settings = {}) {
    const { firmware } = load(wasm, { settings });
    let result;
    firmware.spawn("test", priority, async (task) => (result = await body(task, firmware)));
    await firmware.run();
    return result;
  }

  it("delays, and does not drift with delayUntil", async () => {
    const times = await inTask(async (task) => {
      const seen = [];
      for (let dueUs = 1e9; dueUs <= 3e9; dueUs += 1e9) {
        await task.delayUntil(dueUs);
        seen.push(task.nowUs());
        await task.delay(5);
      }
      return [...seen, await task.delayUntil(0)];
    });
    expect(times).toEqual([1e9, 2e9, 3e9, Status.Late]);
  });

  it("waits behind firmware that is working, unless it is more urgent", async () => {
    const wakeTime = async (task) => (await task.delay(300), task.nowUs());
    expect(await inTask(wakeTime, 5, { rounds: 1 })).toBe(300);
    expect(await inTask(wakeTime, 1, { rounds: 1 })).toBe(1300);
  });

  it("times out on queues and semaphores", async () => {
    const outcome = await inTask(async (task) => [
      ...[await task.receive("replies", 100), await task.take("bell", 50), task.nowUs()],
      ...[await task.give("bell"), await task.give("bell"), await task.take("bell", 0)],
    ]);
    expect(outcome).toEqual([undefined, Status.Timeout, 150, Status.Ok, Status.Full, Status.Ok]);
  });

  it("moves 64-bit numbers and records whole", async () => {
    const items = await inTask(async (task) => {
      await task.send("times", 2n ** 62n + 1n);
      await task.send("pairs", Uint8Array.of(7, 8));
      return [await task.receive("times"), await task.receive("pairs")];
    });
    expect(items).toEqual([2n ** 62n + 1n, Uint8Array.of(7, 8)]);
  });

  it("can start others, reusing the places of those that have ended", async () => {
    const count = await inTask(async (task, firmware) => {
      let started = 0;
      for (let round = 0; round < 30; round++) {
        firmware.spawn("child", 5, async () => started++);
        await task.delay(1);
      }
      return started;
    });
    expect(count).toBe(30);
  });

  it("appears among the tasks", async () => {
    const tasks = await inTask(async (_, firmware) => firmware.tasks());
    expect(tasks.map(({ name, state, waitsFor }) => [name, state, waitsFor])).toEqual([
      ["doubler", "waiting", 'queue "requests"'],
      ["counter", "ended", null],
      ["test", "running", null],
    ]);
  });

  it.each([
    [(task) => task.take("gong"), 'the firmware shares no semaphore "gong": it shares "bell"'],
    [(task) => task.send("requests", 2 ** 31), "2147483648 does not fit a queue of i32"],
    [(task) => task.send("pairs", new Uint8Array(3)), "this queue holds records of 2 bytes"],
    [
      (task) => Promise.all([task.delay(1), task.delay(1)]),
      "await each kernel call before making the next",
    ],
    [(task) => task.delay(NaN), "a time must be a number"],
    [() => Promise.reject(new Error("oops")), "oops"],
  ])("stops the firmware when it fails, and is named (%#)", async (body, message) => {
    await expect(inTask(body)).rejects.toThrow(`host task "test": ${message}`);
  });

  it("is part of a deadlock when nothing can wake it", async () => {
    await expect(inTask((task) => task.take("bell"))).rejects.toMatchObject({
      status: Status.Deadlock,
      message: expect.stringContaining('"test" waits for semaphore "bell"'),
    });
  });
});

describe("Firmware", () => {
  it("can be run in steps", async () => {
    const { firmware, lines } = load(wasm, { settings: { rounds: 3 } });
    expect([await firmware.run(1000), lines.length, firmware.nowUs()]).toEqual([
      "elapsed",
      1,
      1000,
    ]);
    expect([await firmware.run(2999), lines.length]).toEqual(["elapsed", 1]);
    expect([await firmware.run(), lines.length, firmware.nowUs()]).toEqual(["ended", 3, 9000]);
    expect(await firmware.run()).toBe("ended");
  });

  it.each([
    ["yields", (task) => task.delay(0)],
    ["polls a semaphore", (task) => task.take("bell", 0)],
  ])("lets virtual time pass while a host task only %s", async (_, poll) => {
    const { firmware } = load(wasm);
    firmware.spawn("poller", 0, async (task) => {
      for (let count = 0; count < 100; count++) await poll(task);
      expect(task.nowUs()).toBe(0);
      while (task.nowUs() < 5000) await poll(task);
    });
    expect([await firmware.run(200_000), firmware.nowUs()]).toEqual(["ended", 5000]);
  });

  it("rejects when a host task throws what cannot be printed", async () => {
    const { firmware } = load(wasm);
    firmware.spawn("thrower", 1, () => Promise.reject(Object.create(null)));
    await expect(firmware.run()).rejects.toThrow('host task "thrower": a value with no message');
  });

  it("refuses what is not firmware", () => {
    expect(() => new Firmware(Uint8Array.of(1, 2, 3))).toThrow("not a WebAssembly module");
    expect(() => new Firmware(Uint8Array.of(0, 0x61, 0x73, 0x6d, 1, 0, 0, 0))).toThrow(
      "not Tickwork firmware",
    );
  });

  it("lets the process exit after stop()", () => {
    const script = `
      import { readFileSync } from "node:fs";
      import { Firmware } from "tickwork";
      const firmware = new Firmware(readFileSync(0), { board: { settings: { rounds: 1e9 } }, onPrint() {} });
      firmware.spawn("sleeper", 1, (task) => task.delay(3.6e9));
      setTimeout(() => firmware.stop(), 20);
      console.log(await firmware.run());`;
    const options = { input: wasm, encoding: "utf8", timeout: 60_000 };
    expect(execFileSync(process.execPath, ["--input-type=module", "-e", script], options)).toBe(
      "stopped\n",
    );
  });
});
