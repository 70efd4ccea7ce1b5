// Firmware, recordings and a snapshot that the first release made, with what that release gave for
// them. The files in version-1/ are never made again.

import { readFileSync } from "node:fs";
import { deserialize } from "node:v8";
import { gunzipSync } from "node:zlib";
import { describe, expect, it } from "vitest";
import * as library from "../../host/index.js";
import { scratchFolder, tickwork } from "../support/command.js";
import { describeFault, runFromSnapshot, runToFault } from "./version-1/scenario.js";

const stored = (name) => readFileSync(new URL(`version-1/${name}`, import.meta.url));
const unzipped = (name) => gunzipSync(stored(`${name}.gz`));
const wasm = stored("app.wasm");
const { run, restored } = JSON.parse(unzipped("app.expected.json"));
const folder = scratchFolder();

describe("what the first release made", () => {
  it("runs as firmware, with the same output, trace, tasks and fault", async () => {
    expect(run.fault.message).toBe('task "counter": trap: divide by zero');
    expect(await runToFault(library, wasm)).toMatchObject(run);
  });

  it("replays, with the same output, trace and fault", async () => {
    const [lines, trace] = [[], []];
    const fault = await library
      .replay(unzipped("app.recording"), {
        onPrint: (line) => lines.push(line),
        onTrace: (event) => trace.push(event),
      })
      .catch(describeFault);
    expect({ lines, trace, fault }).toEqual({ ...run, tasks: undefined });
  });

  it("goes on from a snapshot, with the same output, trace and tasks", async () => {
    const snapshot = deserialize(unzipped("app.snapshot"));
    expect(await runFromSnapshot(library, wasm, snapshot)).toMatchObject(restored);
  });

  it("replays through the command, with the same output and trace file", async () => {
    const recording = folder.write("hub.rec", unzipped("hub.recording"));
    const { stdout, status } = await tickwork(`replay ${recording} --trace ${folder.at("trace")}`);
    expect([status, stdout]).toEqual([0, String(unzipped("hub.output.txt"))]);
    expect(JSON.parse(readFileSync(folder.at("trace")))).toEqual(
      JSON.parse(unzipped("hub.trace.json")),
    );
  });
});
