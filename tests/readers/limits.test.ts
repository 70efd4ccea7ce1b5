// The limits of docs/reference/limits.md that concern a file as a whole.
// Each reader's own suite has the rest.

import { gzipSync } from "node:zlib";
import { describe, expect, it } from "vitest";
import { ImuLogReader } from "../../host/formats/imu-log/reader.js";
import { FixLog } from "../../host/gps/log.js";
import { CaptureReader, replay } from "../../host/index.js";
import { streamNmea } from "../../tools/cli/commands/track-input.js";
import { readChunks, readWhole } from "../../tools/cli/io/files.js";
import { scratchFolder } from "../support/command.js";
import { readBoard, readCalibration, readCapture, readCsv, readTrack, SAMPLES } from "./samples.js";

const folder = scratchFolder();
const MIB = 2 ** 20;

/** It ends only so that a reader with no limit fails its test, and does not hang. */
function* endless(start, unit) {
  yield Buffer.from(start);
  const chunk = Buffer.alloc(65_536, unit);
  for (let sent = 0; sent < 80 * MIB; sent += chunk.length) yield chunk;
}

describe.each([
  ["a capture", readCapture, /limit of 16 MiB: the input is binary/],
  ["CSV", readCsv, /line 1: it is longer than the limit/],
  ["a track", readTrack, /blank, as far as the limit of 1 MiB/],
  ["a board", readBoard, /larger than the limit of 1 MiB/],
  ["a calibration", readCalibration, /larger than the limit of 1 MiB/],
  ["a recording", (path) => replay(readChunks(path)), /not a Tickwork recording/],
])("in place of %s", (_, read, refusal) => {
  it("a folder is refused", () => expect(read(folder.path)).rejects.toThrow("it is a folder"));

  it.skipIf(process.platform === "win32")("an endless device is refused", () =>
    expect(read("/dev/zero")).rejects.toThrow(refusal),
  );
});

describe("a stream is given up", () => {
  const capture = () => new CaptureReader({ transfer() {}, serial() {}, problem() {} });
  const csv = () => new ImuLogReader("", { strict: true }, () => {});

  it.each([
    [capture, "", "\n", "limit of 1000000 lines"],
    [capture, "< 05 00 01 00 01\n", "0", "line 2 has no end within the limit of 64 MiB"],
    [capture, "# tickwork capture 2\n", "< 05 00 01 00 01\n", "version 2"],
    [capture, "PK\x03\x04", "\n", "zip file"],
    [csv, SAMPLES.CSV.text, "0", "line 4: it is longer than the limit"],
    [csv, "", `${"x".repeat(4095)}\n`, "no header within the limit of 1 MiB"],
    [csv, `${SAMPLES.CSV.text}"`, '\n","', "line 4: a quote is never closed"],
  ])("before it ends (%#)", (make, start, unit, refusal) => {
    const reader = make();
    expect(() => [...endless(start, unit)].forEach((chunk) => reader.push(chunk))).toThrow(refusal);
  });

  it("when a log has no more sentences, and keeps what came before", async () => {
    const heard = [];
    const reading = streamNmea(
      { chunks: endless(SAMPLES.NMEA.text, "\0"), isUtf16: false },
      new FixLog(({ latitude }) => heard.push(latitude)),
      { onEnd: ({ sentences }) => heard.push(sentences) },
    );
    await expect(reading).rejects.toThrow("64 MiB without a good sentence");
    expect(heard).toEqual([46.5, 1]);
  });

  it("when gzip expands it beyond reason", async () => {
    const member = gzipSync(Buffer.alloc(MIB));
    const write = (count) => folder.write("zeros.gz", Buffer.concat(Array(count).fill(member)));
    expect((await readWhole(write(2), Infinity)).length).toBe(2 * MIB);
    await expect(readWhole(write(80), Infinity)).rejects.toThrow("limit of 500 times");
  });
});

describe("nesting in JSON", () => {
  it.each(['["]",', "[/*]*/", "[}"])("is not hidden by %s", (unit) =>
    expect(readBoard(folder.write("deep.json", unit.repeat(50_000)))).rejects.toThrow(
      "line 1: it is nested more than 32 deep",
    ),
  );

  it("leaves out brackets in strings and comments", async () => {
    const banner = "[".repeat(40);
    const text = `// ${banner}\n${JSON.stringify({ version: 1, settings: { banner } })}`;
    expect(await readBoard(folder.write("flat.json", text))).toEqual([[], { banner }]);
  });
});
