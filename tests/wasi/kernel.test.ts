import { join } from "node:path";
import { beforeAll, expect, it } from "vitest";
import { causeIn } from "../../tools/cli/wasi/report.js";
import { FAULTS, ORDERLY } from "../kernel/behaviour.js";
import { SCENARIOS } from "../kernel/scenarios.js";
import { untimed } from "../kernel/support.js";
import { ROOT, scratchFolder } from "../support/command.js";
import { build } from "../../tools/build/index.js";
import { execute, linesOf, onEachRuntime } from "./support.js";

/** One of each way in which the kernel stops. The rest differ only inside it. */
const SOME_FAULTS = [
  "two-mutexes",
  "standstill",
  "deep-recursion",
  "assert",
  "allocation",
  "watchdog",
];
const folder = scratchFolder();

beforeAll(async () => {
  for (const name of ["scenarios", "behaviour"]) {
    const entry = join(ROOT, "tests/kernel/assembly", name, "index.ts");
    folder.write(name, (await build(entry, { target: "wasi" })).wasm);
  }
});

async function runCase(runtime, firmware, { name, startUs = 0 }, isVirtual) {
  const settings = { case: name, "wasi.virtual": isVirtual, "wasi.startUs": startUs };
  const { stdout, stderr, status } = await execute(runtime, folder.at(firmware), { settings });
  return { lines: linesOf(stdout), status, message: causeIn(linesOf(stderr)) };
}

async function check(runtime, firmware, expected) {
  const message = expected.fault?.message;
  expect(await runCase(runtime, firmware, expected, true)).toEqual({
    lines: expected.lines,
    status: expected.fault ? 1 : 0,
    message: message instanceof RegExp ? expect.stringMatching(message) : message,
  });
}

onEachRuntime("the kernel", (runtime) => {
  it.each(SCENARIOS)("scenario $name: $title", (expected) => check(runtime, "scenarios", expected));

  it.each(FAULTS.filter(({ name }) => SOME_FAULTS.includes(name)))("$title", (expected) =>
    check(runtime, "behaviour", expected),
  );

  it.each(ORDERLY)("in real time, $title", async (expected) => {
    const { lines, status } = await runCase(runtime, "behaviour", expected, false);
    expect([untimed(lines), status]).toEqual([untimed(expected.lines), 0]);
  });

  it("leaves a trap to the runtime", async () => {
    const { status, message, lines } = await runCase(
      runtime,
      "behaviour",
      { name: "division" },
      true,
    );
    expect(status).not.toBe(0);
    if (runtime === "iwasm") expect(lines.at(-1)).toMatch(/^Exception: .*zero/);
    else expect(message).toMatch(/^trap: .*zero/);
  });
});
