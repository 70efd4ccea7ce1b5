import { expect, it } from "vitest";
import { explore } from "../../host/sim/index.js";
import { RACES } from "../debugging/races.js";
import { built } from "../debugging/support.js";
import { tickwork } from "../support/command.js";

it.each(RACES)("the mended twin of %s passes 10,000 runs", async (name) => {
  const { wasm } = await built("races");
  const { failure, runs } = await explore(wasm, {
    runs: 10_000,
    settings: { case: name, mended: true },
  });
  expect([failure?.fault.report, runs]).toEqual([undefined, 10_000]);
});

it.each(["hub", "hub --bus sim:spi", "hub --bus sim:uart", "thermometer", "tracker"])(
  "exploring finds nothing in %s",
  async (app) => {
    expect(await tickwork(`explore ${app} --faults --runs 100 --for 2s`)).toMatchObject({
      status: 0,
      stdout: "",
    });
  },
);
