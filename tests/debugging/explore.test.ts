import { beforeAll, expect, it } from "vitest";
import { replay } from "../../host/index.js";
import { explore } from "../../host/sim/index.js";
import { scratchFolder, tickwork } from "../support/command.js";
import { RACES } from "./races.js";
import { built, marksOf } from "./support.js";

const { marks, lineOf } = marksOf("races");
const folder = scratchFolder();
let wasm, map;
beforeAll(async () => ({ wasm, map } = await built("races")));

const exploreCase = (name, { mended = false, ...options } = {}) =>
  explore(wasm, { settings: { case: name, mended }, ...options });

it.each(RACES)(
  "finds the race of %s within 1000 runs, and shrinks it to one delay",
  async (name, message) => {
    const { failure } = await exploreCase(name);
    expect(failure.fault.message).toMatch(message);
    expect(failure.steps).toHaveLength(1);
    expect((await exploreCase(name, { seed: failure.seed, runs: 1 })).failure.steps).toEqual(
      failure.steps,
    );
  },
);

it("tells who was preempted where and by whom, and records that run", async () => {
  const pieces = [];
  const { failure } = await exploreCase("torn record", { record: (bytes) => pieces.push(bytes) });
  expect(failure.steps[0].text).toContain(
    `"writer" was preempted at races.ts:${lineOf("fill")} by "reader"`,
  );
  const changes = [];
  const fault = await replay(pieces, {
    watch: ["cells[0]"],
    onChange: (change) => changes.push(change),
  }).catch((error) => error);
  expect([marks(fault.frames), marks(changes.at(-1).frames)[0]]).toEqual([["torn"], "fill"]);
});

it("keeps its delays within what a watchdog and a timeout have to spare", async () => {
  expect(await exploreCase("tight", { runs: 300 })).toMatchObject({ failure: null, delayUs: 50 });
  expect((await exploreCase("tight", { delayUs: 5000 })).failure.fault.message).toMatch(
    /expired|timed out/,
  );
});

it("raises no alarm for a timeout that only a delay brings into play", async () => {
  expect((await exploreCase("patient", { runs: 200 })).failure).toBeNull();
  expect((await exploreCase("patient", { delayUs: 20_000 })).failure.fault.message).toMatch(
    /timed out/,
  );
});

it("makes transfers fail only when asked to", async () => {
  expect((await exploreCase("failed transfer", { runs: 100 })).failure).toBeNull();
  const { failure } = await exploreCase("failed transfer", { faults: true });
  expect(failure.steps).toMatchObject([
    { text: expect.stringMatching(/^a request to "bus" at races.ts:\d+ failed$/) },
  ]);
  expect(
    (await exploreCase("failed transfer", { faults: true, mended: true, runs: 100 })).failure,
  ).toBeNull();
});

it("the command prints the steps and a command that repeats them, or ends with its counts", async () => {
  const module = folder.write("races.wasm", wasm);
  folder.write("races.wasm.map", JSON.stringify(map));
  const words = `explore ${module} --set case=tight --record ${folder.at("race.rec")}`;
  const found = await tickwork(`${words} --delay 5ms --seed 7`);
  const [, again] = /^To repeat it: tickwork (.*)$/m.exec(found.stdout);
  expect([found.status, (await tickwork(again)).stdout]).toEqual([1, found.stdout]);
  expect(await tickwork(`replay ${folder.at("race.rec")}`)).toMatchObject({
    status: 1,
    stderr: expect.stringContaining("races.ts:"),
  });
  expect(await tickwork(`${words} --runs 50`)).toMatchObject({
    status: 0,
    stdout: "",
    stderr: expect.stringMatching(/50 runs, \d+ distinct schedule/),
  });
});
