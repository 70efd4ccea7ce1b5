// The C host as a library, under the sanitizers, on a board whose devices answer late or never.

import { cpSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, expect, it } from "vitest";
import { replay, Status } from "../../host/index.js";
import { ROOT, scratchFolder } from "../support/command.js";
import { describeWithSystem } from "../support/system.js";
import {
  buildProject,
  cmake,
  execute,
  inTests,
  linesOf,
  LINUX_PORT_NEEDS,
  SANITIZED,
  succeed,
} from "./support.js";

const folder = scratchFolder();

async function replayed(recording) {
  const lines = [];
  const findFirmware = async () => ({ wasm: readFileSync(folder.at("firmware/firmware.wasm")) });
  const ending = await replay(readFileSync(recording), {
    findFirmware,
    onPrint: (line) => lines.push(line),
  }).catch((error) => error);
  return { lines, status: ending.status ?? Status.Ok, complete: ending.complete };
}

/** Runs a case, and checks that Node makes the same of its recording. */
async function run(name) {
  const recording = folder.at(`${name}.rec`);
  const { stdout, stderr, status } = await execute(folder.at("build/board"), [name, recording]);
  const lines = linesOf(stdout);
  expect(await replayed(recording), stderr).toMatchObject({ lines, status });
  return { lines, log: linesOf(stderr), status: Status[status] };
}

describeWithSystem("the C host", LINUX_PORT_NEEDS, () => {
  beforeAll(async () => {
    cpSync(inTests("native/board"), folder.path, { recursive: true });
    await buildProject(inTests("native/assembly/devices.ts"), folder.at("firmware"));
    await cmake(folder.path, SANITIZED);
  });

  it("has every import of the core, and calls no allocator", async () => {
    const ports = join(ROOT, "assembly/ports/host");
    const imports = readdirSync(ports, { recursive: true })
      .filter((path) => path.endsWith(".ts"))
      .flatMap((path) => [
        ...readFileSync(join(ports, path), "utf8").matchAll(/@external\("tickwork", "(\w+)"/g),
      ])
      .map(([, name]) => name);
    const symbols = await succeed(execute("nm", [folder.at("build/firmware/libtickwork.a")]));
    const defined = [...symbols.matchAll(/ T w2c_tickwork_(\w+)/g)].map(([, name]) => name);
    expect(defined.sort()).toEqual(imports.sort());
    expect(symbols).not.toMatch(/ U (malloc|calloc|realloc|free|\w*printf\w*)$/m);
  });

  it("keeps only the asking task waiting, and serves a shared bus in turn", async () => {
    expect(await run("sharing")).toEqual({
      lines: [
        ...["start-up Ok 48 49", "another task runs meanwhile"],
        ...["read Ok 16 17", "read Ok 32 33", "read Ok 16 17", "read Ok 32 33"],
      ],
      log: [],
      status: "Ok",
    });
  });

  it("gives up on a transfer, and never lets a failed or late one reach the firmware", async () => {
    expect(await run("failures")).toEqual({
      lines: [
        ...["refused AddressNak 0", "silent BusTimeout 0", "long TooLarge 0", "next Ok 16"],
        ...["late BusTimeout 16", "behind it Ok 32", "no function Unsupported", "card Ok"],
      ],
      log: [
        ...["i2c is cancelled", "card removes é.txt"],
        'task "main": "unbuffered" needs a buffer to read later',
      ],
      status: "Misuse",
    });
  });

  it("places a UART's errors in its stream, and counts what does not fit", async () => {
    expect(await run("serial")).toMatchObject({
      lines: [
        ...["ab at 77, framing 0, lost 0", "cdefgh at 77, framing 1, lost 0"],
        ...[" at 0, framing 1, lost 2", "wrapped Ok 49 50 51", "rest Ok 52 53"],
        "rest Ok 54 55 56 57 65",
      ],
      log: ["uart 19200 7 2 2 1"],
    });
  });

  it("delivers edges with their own times, and counts those that it has no room for", async () => {
    expect(await run("edges")).toMatchObject({
      lines: ["101", "103", "105", "107", "109", "111", "113", "115"],
      log: ["4 edges were lost"],
    });
  });

  it("serves every other kind of device", async () => {
    expect(await run("others")).toEqual({
      lines: [
        ...["spi Ok 254 255", "1", "1001 of 4095", "adc Unsupported"],
        ...[`${2 ** 39} of ${2 ** 40 - 1}`, "18ea0000 2 at 55", "18ea0000 2 at 55", "1"],
        ...["Zürich 🧭 8.5", "beyond NotFound", "1.25"],
      ],
      log: ["screen 16x8, 2 bytes a row, last 9"],
      status: "Ok",
    });
  });

  const DRIVING = [
    ...["motor 1000 Hz, duty 0, on", "servo 50 Hz, duty 0, off", "brake mode 0, pull 1, level 0"],
    "dac 1 gets 4000",
  ];
  const [BRAKE, SERVO] = ["brake mode 1, pull 0, level 1", "servo 50 Hz, duty 0.075, on"];

  it("names a trap, and makes the outputs safe after the write that is in flight", async () => {
    expect(await run("crash")).toMatchObject({
      log: [
        ...DRIVING,
        ...[BRAKE, "motor 1000 Hz, duty 0, off", SERVO, "dac 1 gets 7"],
        'task "drive": trap: memory access out of bounds',
      ],
      status: "Trap",
    });
  });

  it("leaves an undeclared output alone when the tasks return", async () => {
    expect(await run("return")).toMatchObject({
      log: [...DRIVING, BRAKE, SERVO, "dac 1 gets 7"],
      status: "Ok",
    });
  });

  it("says which device the board lacks", async () => {
    expect(await run("lacking")).toMatchObject({
      log: ['the board has no pin "horn"'],
      status: "NotFound",
    });
  });

  it("says when start-up needs more memory than the build has found", async () => {
    expect(await run("greedy")).toMatchObject({
      log: [expect.stringMatching(/^start-up needs at least \d+ bytes.*larger --memory$/)],
      status: "OutOfMemory",
    });
  });

  it("starts afresh when it is run again after a fault", async () => {
    const { stdout } = await execute(folder.at("build/board"), ["again", folder.at("again.rec")]);
    expect(linesOf(stdout)).toEqual(["run Ok 1", "run Ok 1"]);
    expect(await replayed(folder.at("again.rec"))).toMatchObject({
      lines: ["run Ok 1"],
      status: Status.AssertionFailed,
    });
  });

  it("keeps the start of a recording in a buffer", async () => {
    const keep = async (sizeBytes) => {
      const words = ["sharing", folder.at("kept.rec"), String(sizeBytes)];
      const lines = linesOf(await succeed(execute(folder.at("build/board"), words)));
      return [lines, await replayed(folder.at("kept.rec"))];
    };
    const [lines, whole] = await keep(65_536);
    expect(whole).toMatchObject({ lines, complete: true });
    const [, start] = await keep(1100);
    expect(start).toMatchObject({ lines: lines.slice(0, start.lines.length), complete: false });
    expect(start.lines.length).toBeGreaterThan(0);
    expect(start.lines.length).toBeLessThan(lines.length);
  });
});
