import { pathToFileURL } from "node:url";
import { expect, it } from "vitest";
import { COMMAND, jsonLines, scratchFolder, startProgram } from "../support/command.js";
import { marksOf, sourceOf } from "./support.js";

const { marks, lineOf } = marksOf("stepped");
const folder = scratchFolder();

async function debug(words, pauseMs) {
  const program = startProgram(process.execPath, ["--inspect-brk=127.0.0.1:0", COMMAND, ...words]);
  const address = await new Promise((resolve) =>
    program.child.stderr.on(
      "data",
      (text) => /ws:\S+/.test(text) && resolve(/ws:\S+/.exec(text)[0]),
    ),
  );
  const client = [
    "--experimental-websocket",
    `${import.meta.dirname}/debugger-client.js`,
    address,
    lineOf("stop"),
    pauseMs,
  ];
  const stops = jsonLines((await startProgram(process.execPath, client).ended).stdout);
  return { ...(await program.ended), stops };
}

it("stops at a line with its locals, under run and under replay, while time stands still", async () => {
  const recording = folder.at("stepped.rec");
  const run = await debug(["run", sourceOf("stepped"), "--debug", "--record", recording], 1000);
  for (const { status, stdout, stops } of [run, await debug(["replay", recording], 0)]) {
    expect([status, stdout]).toEqual([0, "50\nin time\n50.5\nin time\n"]);
    expect(stops.map(({ places }) => marks(places))).toEqual([
      ["stop", "call"],
      ["stop", "call"],
    ]);
    expect(stops[0].places[0].source).toBe(pathToFileURL(sourceOf("stepped")).href);
    expect(stops[1].locals).toMatchObject({ $reading: 1, $gain: 0.5, $offset: 101 });
  }
});
