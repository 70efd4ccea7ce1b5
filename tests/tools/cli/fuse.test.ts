import { gzipSync } from "node:zlib";
import { beforeAll, expect, it } from "vitest";
import { angleBetween, fuseOffline, OrientationFilter } from "../../../host/index.js";
import { record, steadyTimes } from "../../host/fusion/support.js";
import {
  COMMAND,
  jsonLines,
  scratchFolder,
  start,
  startProgram,
  tickwork,
} from "../../support/command.js";
import { command, describeWithSystem } from "../../support/system.js";

const folder = scratchFolder();
const rows = record(steadyTimes(100, 20));
const HEADER = "t,gx,gy,gz,ax,ay,az,mx,my,mz,qw,qx,qy,qz";

function csv([time, rate, acceleration] = [1, 1, 1]) {
  const lines = [...rows.timesUs].map((timeUs, row) => {
    const vector = (array, scale) =>
      [...array.subarray(3 * row, 3 * row + 3)].map((value) => value * scale);
    const reference = rows.truth.subarray(4 * row, 4 * row + 4);
    const vectors = [
      vector(rows.gyroscope, rate),
      vector(rows.accelerometer, acceleration),
      vector(rows.magnetometer, 1),
    ];
    return [(timeUs / 1e6) * time, ...vectors.flat(), ...reference].join(",");
  });
  return `${HEADER}\n${lines.join("\n")}\n`;
}

function expectedOutput(orientations) {
  const lines = [...rows.timesUs].map((timeUs, row) =>
    [timeUs / 1e6, ...orientations.subarray(4 * row, 4 * row + 4)].join(","),
  );
  return `t,qw,qx,qy,qz\n${lines.join("\n")}\n`;
}

const plain = folder.write("plain.csv", csv());
let expected;
beforeAll(() => {
  expected = expectedOutput(new OrientationFilter().updateBatch(rows));
});

it("writes a row for each row, and the error on standard error", async () => {
  const { status, stdout, stderr } = await tickwork(`fuse ${plain}`);
  expect([status, stdout]).toEqual([0, expected]);
  expect(stderr).toMatch(
    /^2000 rows, 9-axis, 19.990 s at 100 Hz, .*\nRMS error over 2000 rows: total \d\.\d\d°, heading .*, inclination .*\nlayout: plain\ntime: t in s .*\ngyroscope: gx, gy, gz in rad.s \(assumed\)\n/,
  );
});

it("reads a spreadsheet's file, gzipped, from standard input", async () => {
  const text = `\ufeffWalk\r\n\r\n${csv().replaceAll(",", ";").replaceAll(".", ",")}`;
  const input = gzipSync(Buffer.from(text, "utf16le"));
  expect(await tickwork("fuse -", { input })).toMatchObject({ status: 0, stdout: expected });
});

it("uses the whole file with --offline", async () => {
  expect((await tickwork(`fuse ${plain} --offline`)).stdout).toBe(
    expectedOutput(fuseOffline(rows)),
  );
});

it("takes units by option, and doubts a file that needs them", async () => {
  const path = folder.write("units.csv", csv([1000, 1800 / Math.PI, 1 / 9.80665]));
  const { stderr } = await tickwork(`fuse ${path}`);
  for (const kind of ["time", "gyroscope", "accelerometer"])
    expect(stderr).toContain(`--${kind}-unit`);

  const input = csv([1000, 180 / Math.PI, 1 / 9.80665]);
  const options =
    "--time-unit ms --gyroscope-unit deg/s --accelerometer-unit g --format jsonl --euler";
  const result = await tickwork(`fuse - ${options}`, { input });
  const [t, qw] = expected.trimEnd().split("\n").at(-1).split(",").map(Number);
  expect(jsonLines(result.stdout).at(-1)).toMatchObject({
    t: expect.closeTo(t, 9),
    qw: expect.closeTo(qw, 5),
    yaw: expect.any(Number),
  });
  expect(result.stderr).not.toContain("warning");
});

it("corrects a bias and an offset, or leaves the field out", async () => {
  const input =
    "t,gx,gy,gz,ax,ay,az,mx,my,mz\n0,0,0,1,0,0,9.8,50,20,-40\n0.01,0,0,1,0,0,9.8,50,20,-40\n";
  for (const words of ["--magnetometer-offset 50,0,0", "--no-magnetometer"])
    expect((await tickwork(`fuse - --gyroscope-bias 0,0,1 ${words}`, { input })).stdout).toMatch(
      /\n0.01,1,0,0,0\n$/,
    );
});

it("reads what read writes, and agrees with the device's own fusion", async () => {
  const sensors = ["accelerometer", "gyroscope", "magneticField", "rotationVector"];
  const { stdout: input } = await tickwork(
    `read --sensor ${sensors.join(" --sensor ")} --format csv --virtual --for 15s`,
  );
  const { status, stdout } = await tickwork("fuse -", { input });
  const [given, found] = [input, stdout].map((text) =>
    text
      .trimEnd()
      .split("\n")
      .map((line) => line.split(",")),
  );
  expect([status, found.length]).toEqual([0, given.length]);
  const row = given.findLastIndex(([sensor]) => sensor === "rotationVector");
  const quaternion = (cells) =>
    Object.fromEntries([..."wxyz"].map((name, at) => [name, Number(cells[at])]));
  expect(
    angleBetween(quaternion(given[row].slice(6)), quaternion(found[row].slice(1)), {
      degrees: true,
    }),
  ).toBeLessThan(3);
});

it("answers a row before the input has ended", async () => {
  const { child, until, ended } = start("fuse -", { input: null });
  child.stdin.write("t,gx,gy,gz,ax,ay,az\n0,0,0,0,0,0,9.8\n");
  await until(/^0,1,0,0,0$/m);
  child.stdin.end("0.01,0,0,0,0,0,9.8\n5,0,0,0,0,0,9.8\n");
  expect((await ended).stderr).toMatch(/after 1 gap\n[^]*3 rows, 6-axis/);
});

it("ends quietly when its reader has gone", async () => {
  const { child, ended } = start(`fuse ${plain}`);
  child.stdout.destroy();
  expect(await ended).toMatchObject({ status: 0, stderr: "" });
});

it("names the file and the line of a fault", async () => {
  const path = folder.write("bad.csv", csv().replace("\n0.03,", "\nsoon,"));
  expect(await tickwork(`fuse ${path}`)).toMatchObject({
    status: 0,
    stderr: expect.stringMatching(/^warning: .*: line 5: t is "soon".*\n1999 rows/),
  });
  expect(await tickwork(`fuse ${path} --strict`)).toMatchObject({
    status: 1,
    stderr: `error: ${path}: line 5: t is "soon", which is not a number\n`,
  });
  expect(await tickwork(`fuse ${folder.at("none.csv")}`)).toMatchObject({
    status: 1,
    stderr: expect.stringContaining("cannot read"),
  });
  expect((await tickwork(`fuse ${plain} --time-unit hours`)).status).toBe(2);
});

describeWithSystem("at a terminal", [command("script", "bsdutils")], () => {
  it("draws a progress bar, and clears it before the summary", async () => {
    const path = folder.write("plain.csv.gz", gzipSync(csv()));
    const line = `"${process.execPath}" "${COMMAND}" fuse "${path}" > /dev/null`;
    const env = { ...process.env, TERM: "xterm" };
    const { stdout } = await startProgram("script", ["-qec", line, "/dev/null"], { env }).ended;
    expect(stdout).toMatch(/[█░]{30} +\d+% {2}\d+ rows read/);
    expect(stdout).toContain("\r\x1b[K2000 rows, 9-axis");
  });
});
