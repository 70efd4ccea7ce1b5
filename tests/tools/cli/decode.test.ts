import { readdirSync, readFileSync } from "node:fs";
import { gzipSync } from "node:zlib";
import { describe, expect, it } from "vitest";
import { COMMAND, jsonLines, start, startProgram, tickwork } from "../../support/command.js";
import { describeWithData, hasSharedData, sharedData } from "../../support/shared-data.js";

const ACCELERATION = "fb 0a 00 00 00 01 00 03 00 00 01 00 fe cf 09";
const ROTATION = "fb 00 00 00 00 05 00 03 00 00 00 00 00 41 2d 41 2d 00 04";
const CAPTURE = `@5000 < 05 00 01 00 01\n@10000 < 13 00 03 00 ${ACCELERATION}\n@20000 < 17 00 03 01 ${ROTATION}\n`;

describe("decode", () => {
  it("writes samples to standard output and a summary to standard error", async () => {
    const { status, stdout, stderr } = await tickwork("decode - --format jsonl", {
      input: CAPTURE,
    });
    expect(status).toBe(0);
    expect(stdout.split("\n")[0]).toBe(
      '{"sensor":"accelerometer","reportId":1,"timeUs":9000,"sequence":0,"accuracy":3,"values":{"x":1,"y":-2,"z":9.80859375}}',
    );
    expect(stderr).toContain("samples: 2, lost: 0, resets: 1\nfaults: none\n");
  });

  it("writes CSV that is not rounded, and a table that is", async () => {
    expect(
      (await tickwork("decode - --format csv", { input: CAPTURE })).stdout.split("\n").slice(0, 2),
    ).toEqual([
      "sensor,reportId,timeUs,sequence,accuracy,suspect,w,x,y,z,headingAccuracy,yaw,pitch,roll,other",
      "accelerometer,1,9000,0,3,,,1,-2,9.80859375,,,,,",
    ]);
    expect((await tickwork("decode -", { input: CAPTURE })).stdout).toMatch(
      /0\.009000 +accelerometer +0 +3 +x +1\.0000 +y +-2\.0000 +z +9\.8086/,
    );
  });

  it.each([
    ["enu", 90],
    ["ned", 0],
  ])("adds Euler angles to quaternions, in %s", async (frame, yaw) => {
    const [vector, rotation] = jsonLines(
      (await tickwork(`decode - --format jsonl --euler --frame ${frame}`, { input: CAPTURE }))
        .stdout,
    );
    expect(vector.euler).toBeUndefined();
    expect(rotation.euler).toEqual({
      yaw: expect.closeTo(yaw, 2),
      pitch: expect.closeTo(0),
      roll: expect.closeTo(0),
    });
  });

  it("reports a cut-off transfer with its line, and decodes the rest", async () => {
    const input = `< 13 00 03 00 ${ACCELERATION}\n< 13 00 03 01 fb 0a 00 00\n< 13 00 03 02 ${ACCELERATION.replace("01 00 03", "01 02 03")}\n< 13 00 03 03 fb`;
    const { status, stdout, stderr } = await tickwork("decode - --format jsonl", { input });
    expect([status, jsonLines(stdout).map(({ sequence, timeUs }) => [sequence, timeUs])]).toEqual([
      0,
      [
        [0, null],
        [2, null],
      ],
    ]);
    expect(stderr).toContain("line 2: cut-off transfer, 4 bytes discarded");
    expect(stderr).toContain("line 4: cut-off transfer, 1 byte discarded");
    expect(stderr).toContain("lost: 1, resets: 0\nfaults: 2 × cut-off transfer (5 bytes)");
  });

  it("finds no fault in a capture that stops after a header read", async () => {
    const { stderr } = await tickwork("decode -", { input: `${CAPTURE}@30000 < 13 00 03 02\n` });
    expect(stderr).toContain("faults: none");
  });

  it("reads UTF-16 and gzip", async () => {
    const plain = await tickwork("decode -", { input: CAPTURE });
    expect(
      await tickwork("decode -", {
        input: Buffer.from(`\ufeff${CAPTURE.replaceAll("\n", "\r\n")}`, "utf16le"),
      }),
    ).toMatchObject({ stdout: plain.stdout });
    expect(await tickwork("decode -", { input: gzipSync(CAPTURE) })).toEqual(plain);
  });

  it.each([
    ["decode -", /standard input: .*no transfers; expected /],
    ["decode missing.hex", /cannot read missing.hex: no such file or directory/],
    ["decode .", /cannot read \.: it is a folder/],
  ])("fails with a cause for %s", async (words, message) => {
    expect(await tickwork(words, { input: "hello\n" })).toMatchObject({
      status: 1,
      stdout: "",
      stderr: expect.stringMatching(message),
    });
  });

  it("prints as input arrives, and sums up at Ctrl-C", async () => {
    const { child, until, ended } = start("decode -", { input: null });
    child.stdin.write(CAPTURE);
    await until(/rotationVector/);
    child.kill("SIGINT");
    expect(await ended).toMatchObject({ status: 0, stderr: expect.stringContaining("samples: 2") });
  });

  it("needs no more memory for a large file, however slowly its output is read", async () => {
    const pipeline = `yes '< 13 00 03 00 ${ACCELERATION}' | head -n 400000 | "$0" --max-old-space-size=24 "$1" decode - --format jsonl | (sleep 1; wc -l)`;
    const { stdout } = await startProgram("sh", ["-c", pipeline, process.execPath, COMMAND]).ended;
    expect(Number(stdout)).toBe(400_000);
  });

  it("ends quietly when its reader has gone", async () => {
    const pipeline = `yes '< 13 00 03 00 ${ACCELERATION}' 2>/dev/null | ("$0" "$1" decode -; echo "status $?" >&2) | head -n 1`;
    expect(
      (await startProgram("sh", ["-c", pipeline, process.execPath, COMMAND]).ended).stderr,
    ).toBe("status 0\n");
  });
});

describeWithData("decode on others' files", () => {
  const vendorSamples = (path) =>
    jsonLines(readFileSync(sharedData(path), "utf8")).filter(({ type }) => type === "sensor");
  const logs = hasSharedData
    ? readdirSync(sharedData("logs")).filter((name) => !/\.(md|jsonl)$/.test(name))
    : [];

  it.each(logs)("recognises %s", async (name) => {
    const { stdout, stderr } = await tickwork(
      `decode ${sharedData(`logs/${name}`)} --format jsonl`,
    );
    const expected = vendorSamples("logs/expected.jsonl").map(({ reportId, values }) => [
      reportId,
      values.z ?? values.k,
    ]);
    expect(jsonLines(stdout).map(({ reportId, values }) => [reportId, values.z])).toEqual(expected);
    expect(stderr).toContain("faults: none");
  });

  it("sums up a real capture", async () => {
    const { stderr } = await tickwork(`decode ${sharedData("captures/hillcrest-i2c-rv.hex")}`);
    expect(stderr).toContain(
      "device: BNO080, part 10003608, version 3.2.7, build 370\nsamples: 180, lost: 0, resets: 1\nfaults: none",
    );
    expect(stderr).toMatch(/rotationVector +180 +99\.8/);
  });

  it.each(["hillcrest-i2c-rv", "hillcrest-spi-grv", "hillcrest-uart-arvr-wire"])(
    "is matched by the driver reading %s",
    async (name) => {
      const path = sharedData(`captures/${name}.hex`);
      const [decoded, read, hub] = await Promise.all(
        [
          `decode ${path} --format jsonl`,
          `read --virtual --bus ${path} --format jsonl`,
          `run hub --virtual --bus ${path}`,
        ].map((words) => tickwork(words)),
      );
      const times = vendorSamples(`captures/${name}.expected.jsonl`).map(
        ({ timestampUs }) => timestampUs,
      );
      expect(jsonLines(decoded.stdout).map(({ timeUs }) => timeUs)).toEqual(times);
      expect(read).toMatchObject({ status: 0, stdout: decoded.stdout });
      expect(hub).toMatchObject({
        status: 0,
        stdout: expect.stringContaining(`${(times.at(-1) / 1e6).toFixed(3)} s  heading`),
      });
    },
  );
});

it("says so when every transfer is discarded, with the likely cause", async () => {
  const input = [0, 1, 2].map((count) => `< 17 00 03 0${count} fb 00 00 00 00 05\n`).join("");
  expect((await tickwork("decode -", { input })).stderr).toMatch(
    /all of the transfers were discarded: each is shorter than its header says/,
  );
});
