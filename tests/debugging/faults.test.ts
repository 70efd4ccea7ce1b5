import { describe, expect, it } from "vitest";
import { Status, VirtualClock } from "../../host/index.js";
import { simulatedPeripherals } from "../../host/sim/board.js";
import { load } from "../support/firmware.js";
import { built, marksOf } from "./support.js";

const { marks, lineOf } = marksOf("faults");

async function run(wasm, name, { settings, ...options } = {}) {
  const clock = new VirtualClock();
  const { board } = simulatedPeripherals(clock);
  const loaded = load(wasm, { clock, board, settings: { case: name, ...settings }, ...options });
  const fault = await loaded.firmware.run().then(
    () => undefined,
    (error) => error,
  );
  return { ...loaded, fault };
}

describe.each([
  ["an ordinary build", {}],
  ["a build for a debugger", { debug: true }],
])("in %s", (_, options) => {
  const runCase = async (name, more) => run((await built("faults", options)).wasm, name, more);

  it.each([
    ["index", /Index out of range \(faults.ts:\d+\)/, ["pick", "middle", "index"]],
    ["twins", /Index/, ["second", "twins"]],
    ["inlined", /Index/, ["inlined", "callInlined"]],
    ["arms", /Index/, ["arm"]],
    ["chain", /Index/, ["chain"]],
    ["divide", /by zero/, ["divide"]],
    ["load", /out of bounds/, ["load"]],
    ["allocate", /allocation after start-up/, ["allocate"]],
    ["template", /four is 4 \(faults.ts:\d+\)/, ["template"]],
    ["slot", /Slot is empty/, ["slot"]],
    ["resumed", /Index/, ["resumed", "then", "resumed"]],
    ["handler", /^Index/, ["handler"]],
    ["start-up", /^Index/, ["startUp"]],
    ["standstill", /nothing can wake/, ["override", "standstill", "then", "standstill"]],
  ])("the fault of %s has its chain of calls", async (name, message, expected) => {
    const { fault } = await runCase(name);
    expect(fault.message).toMatch(message);
    expect(marks(fault.frames)).toEqual(expected);
  });

  it("a report shows the function and the line", async () => {
    const { fault } = await runCase("index");
    expect(fault.report).toContain(
      `at pick (faults.ts:${lineOf("pick")}:10)\n      return table[index]; // @pick`,
    );
    expect(fault.stack).toContain(fault.report);
  });

  it("an overflow names exactly the size of stack that is enough", async () => {
    const dive = (stackBytes) => runCase("overflow", { settings: { stackBytes } });
    const { fault } = await dive(64);
    expect(marks(fault.frames)).toEqual(["bottom", ...Array(50).fill("dive"), "overflow"]);
    expect(fault.report).toContain(", 50 times");
    const neededBytes = Number(/it needed (\d+) bytes/.exec(fault.message)[1]);
    expect((await dive(neededBytes)).fault).toBeUndefined();
    expect((await dive(neededBytes - 1)).fault.message).toContain(`it needed ${neededBytes} bytes`);
  });

  it("an endless recursion names its function", async () => {
    const { fault } = await runCase("endless");
    expect([fault.status, marks(fault.frames)[1]]).toEqual([Status.StackOverflow, "endless"]);
  });

  it("a deadlock gives the line at which each task waits", async () => {
    const { fault } = await runCase("deadlock");
    expect(fault.tasks.map(({ name, frames }) => [name, ...marks(frames)])).toEqual([
      ["b", "lock"],
      ["a", "lock"],
    ]);
  });

  it("a watchdog gives the task that stopped feeding it, and the one that runs", async () => {
    const { fault } = await runCase("watchdog");
    expect(marks(fault.frames)).toEqual(["starved"]);
    expect(fault.tasks.map(({ state, frames }) => [state, ...marks(frames)])).toEqual([
      ["waiting", "starved"],
      ["running", "spin"],
    ]);
  });

  it("a failed transfer whose status is ignored is warned of, once", async () => {
    const warnings = [];
    await runCase("ignored", { onWarning: (text) => warnings.push(text) });
    expect(warnings).toEqual([expect.stringMatching(/no device answered[^]*@ignored/)]);
  });
});

it("a task's longest wait for a lock is kept", async () => {
  const { firmware } = await run((await built("faults")).wasm, "inversion");
  expect(firmware.tasks().map(({ longestWait }) => longestWait)).toEqual([
    null,
    null,
    { durationUs: 51_000, object: 'semaphore "guard"' },
  ]);
});

it("a missing or stale map is said, and not guessed from", async () => {
  const [{ wasm, map }, other] = [await built("faults"), await built("faults", { debug: true })];
  const faultWith = async (options) => (await run(wasm.slice(), "index", options)).fault;
  expect(await faultWith({})).toMatchObject({
    frames: [],
    report: expect.stringContaining("has no map"),
  });
  expect(await faultWith({ map: other.map })).toMatchObject({
    frames: [],
    report: expect.stringContaining("of another build"),
  });
  expect(marks((await faultWith({ map: JSON.parse(JSON.stringify(map)) })).frames)[0]).toBe("pick");
});
