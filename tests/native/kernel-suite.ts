// Holds a port to the kernel's cases, which are the ones that Node is held to.

import { expect, it } from "vitest";
import { FAULTS, OBJECTS, ORDERLY, PREEMPTION } from "../kernel/behaviour.js";
import { SCENARIOS } from "../kernel/scenarios.js";
import { untimed } from "../kernel/support.js";

/** `run(firmware, settings)` gives the lines printed, and the report of the fault or null. */
export function kernelSuite(run) {
  async function check(firmware, { name, startUs = 0, lines, fault }) {
    const settings = { case: name, "run.virtual": true, "run.startUs": startUs };
    const message = fault?.message ?? null;
    expect(await run(firmware, settings)).toEqual({
      lines,
      fault: message instanceof RegExp ? expect.stringMatching(message) : message,
    });
  }

  it.each(SCENARIOS)("scenario $name: $title", (expected) => check("scenarios", expected));

  it.each([...PREEMPTION, ...OBJECTS, ...FAULTS])("$title", (expected) =>
    check("behaviour", expected),
  );

  it.each(ORDERLY)("in real time, $title", async ({ name, lines }) => {
    const outcome = await run("behaviour", { case: name });
    expect([untimed(outcome.lines), outcome.fault]).toEqual([untimed(lines), null]);
  });
}
