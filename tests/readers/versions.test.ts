// Files as version 1 wrote them. Every later Tickwork must open these, so they are never edited.
// Tracks and settings, which firmware writes, are in tests/hal/storage/samples.ts.

import { readFileSync } from "node:fs";
import { gunzipSync } from "node:zlib";
import { describe, expect, it } from "vitest";
import { packCalibration } from "../../host/formats/calibration.js";
import { CaptureWriter } from "../../host/formats/capture/writer.js";
import { Tag } from "../../host/formats/recording/format.js";
import { readRecording } from "../../host/formats/recording/reader.js";
import { RecordingWriter } from "../../host/formats/recording/writer.js";
import { readChipCalibration } from "../../host/node/imu/calibration-file.js";
import { replay } from "../../host/runtime/replay.js";
import { checkSnapshot, loadCore } from "../../host/runtime/snapshot.js";
import { scratchFolder } from "../support/command.js";
import { readBoard, readCalibration, readCapture } from "./samples.js";

const folder = scratchFolder();
const WASM = Uint8Array.of(0, 0x61, 0x73, 0x6d);

const CAPTURE = "# tickwork capture 1\n# bus: i2c\n@1204500 < 05 00 01 00 01\n";
const BOARD = '{"version":1,"pins":{"led":"sim"},"settings":{"periodMs":500}}';
const CALIBRATION =
  '{"format":"tickwork-bno08x-calibration","version":1,"words":[1,4294967295],"checksum":3969839840}';
const CHIP_CALIBRATION =
  '{"format":"tickwork-chip-calibration","version":1,"driver":"mpu6050","gyroscopeBias":[0.35,0,-0.01],' +
  '"accelerometerOffset":[0.2,-0.1,1.25],"accelerometerScale":[1,0.99,1.02]}';
const RECORDING = Buffer.from(
  "5449434b574f524b2d5245434f5244494e470a01060000005f3da29601040061736d280000001ec6efb3" +
    "02047469636b03000381a4e8030402000000000000e03f02036e6f77040106ac0201070509070000",
  "hex",
);
const SNAPSHOT = {
  version: 1,
  firmwareChecksum: 3082395410,
  timeUs: 4000,
  startUs: 0,
  memory: Uint8Array.of(1, 2, 3),
  globals: Uint8Array.of(9),
  watches: [],
};

async function readEntries(path) {
  const all = [];
  for await (const entries of readRecording(readFileSync(path))) all.push(...entries);
  return all;
}

describe.each([
  {
    name: "a capture",
    read: readCapture,
    sample: CAPTURE,
    later: CAPTURE.replace("capture 1", "capture 2"),
    expected: ["05 00 01 00 01"],
  },
  {
    name: "a board file",
    read: readBoard,
    sample: BOARD,
    later: BOARD.replace(":1,", ":2,"),
    expected: [["led"], { periodMs: 500 }],
  },
  {
    name: "a calibration",
    read: readCalibration,
    sample: CALIBRATION,
    later: CALIBRATION.replace(":1,", ":2,"),
    expected: [1, 4294967295],
  },
  {
    name: "a raw chip's calibration",
    read: readChipCalibration,
    sample: CHIP_CALIBRATION,
    later: CHIP_CALIBRATION.replace(":1,", ":2,"),
    expected: JSON.parse(CHIP_CALIBRATION),
  },
  {
    name: "a recording",
    read: readEntries,
    sample: RECORDING,
    later: RECORDING.with(19, 3),
    laterVersion: 3,
    expected: [
      { tag: Tag.Firmware, wasm: WASM },
      { tag: Tag.Export, name: "tick", values: [1e6, -1, 0.5] },
      { tag: Tag.Import, name: "now" },
      { tag: Tag.Write, address: 300, bytes: Uint8Array.of(7) },
      { tag: Tag.Result, value: 1_000_001 },
      { tag: Tag.End, status: 0, message: "" },
    ],
  },
])("$name", ({ read, sample, later, laterVersion = 2, expected }) => {
  it("of version 1 opens", async () => {
    expect(await read(folder.write("file", sample))).toEqual(expected);
  });

  it("of a later version is refused", () =>
    expect(read(folder.write("file", later))).rejects.toThrow(
      new RegExp(`version ${laterVersion}.* (newer|later) Tickwork`),
    ));
});

it("replays a whole recording of version 1, with the firmware that it holds", async () => {
  const lines = [];
  const recording = gunzipSync(readFileSync(new URL("version-1.recording.gz", import.meta.url)));
  expect(await replay(recording, { onPrint: (line) => lines.push(line) })).toMatchObject({
    complete: true,
  });
  expect(lines).toEqual(["found 0x48", "found 0x50", "25.5 °C", "stored e1 be", "AddressNak"]);
});

it("writes version 1", () => {
  let capture = "";
  new CaptureWriter((text) => (capture += text), "i2c").deviceBytes(
    Uint8Array.of(5, 0, 1, 0, 1),
    1_204_500,
  );
  expect(capture).toBe(CAPTURE);
  expect(JSON.stringify(packCalibration([1, 4294967295]))).toBe(CALIBRATION);

  const blocks = [];
  const recorder = new RecordingWriter((bytes) => blocks.push(bytes), WASM, expect.unreachable);
  recorder.exportCalled("tick", [1e6, -1, 0.5]);
  recorder.importCalled("now");
  recorder.memoryWritten(300, Uint8Array.of(7));
  recorder.importReturned(1_000_001);
  recorder.end(0, "");
  expect(Buffer.concat(blocks)).toEqual(RECORDING);
});

it("does not take a damaged version for a later one", () =>
  expect(
    readCalibration(folder.write("file", CALIBRATION.replace(":1,", ':"1",'))),
  ).rejects.toThrow("its version must be the number 1"));

it("loads a snapshot of version 1, and refuses a later one", () => {
  const memory = new Uint8Array(3);
  let global;
  const core = {
    write: (address, bytes) => memory.set(bytes, address),
    calls: { tickwork_load_globals: () => (global = memory[0]) },
  };
  checkSnapshot(SNAPSHOT, WASM);
  loadCore(core, SNAPSHOT);
  expect([global, ...memory]).toEqual([9, 1, 2, 3]);
  expect(() => checkSnapshot({ ...SNAPSHOT, version: 2 }, WASM)).toThrow("version 2");
});
