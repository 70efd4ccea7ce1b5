import { readFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { jsonLines, scratchFolder, start, tickwork } from "../../support/command.js";

const folder = scratchFolder();

describe("read", () => {
  it.each(["--bus sim:i2c", "--bus sim:spi", "--bus sim:uart", "--driver bno08x-rvc"])(
    "streams with %s, and saves traffic that decodes to the same samples",
    async (bus) => {
      const capture = folder.at(`${bus.slice(-3)}.hex`);
      const read = await tickwork(
        `read ${bus} --virtual --count 20 --format jsonl --capture ${capture}`,
      );
      const samples = jsonLines(read.stdout);
      expect(samples.map(({ sequence }) => sequence)).toEqual([...Array(20).keys()]);
      expect(samples[19].timeUs - samples[0].timeUs).toBe(190_000);
      const decoded = await tickwork(`decode ${capture} --format jsonl`);
      expect(jsonLines(decoded.stdout).slice(0, 20)).toEqual(samples);
      expect(decoded.stderr).toContain("faults: none");
    },
  );

  it("reads several sensors, and says when a rate differs", async () => {
    const { stdout, stderr } = await tickwork(
      "read --virtual --sensor gravity --sensor accelerometer --rate 50 --for 1s --format jsonl",
    );
    const samples = jsonLines(stdout);
    expect(new Set(samples.map(({ sensor }) => sensor))).toEqual(
      new Set(["gravity", "accelerometer"]),
    );
    const { x, y, z } = samples.find(({ sensor }) => sensor === "gravity").values;
    expect(Math.hypot(x, y, z)).toBeCloseTo(9.81, 1);
    expect(stderr).toContain("accelerometer runs at 62.5 Hz");
  });

  it("comes back after each kind of fault, and says what happened", async () => {
    const faults = ["reset@1s", "stall@2s", "bitflip@5s", "nak@6s", "unplug@7s", "replug@12s"]
      .map((fault) => `--fault ${fault}`)
      .join(" ");
    const { status, stdout, stderr } = await tickwork(
      `read --virtual --for 14s --format jsonl ${faults}`,
    );
    expect([status, jsonLines(stdout).at(-1).timeUs > 13_900_000]).toEqual([0, true]);
    expect(stderr).toMatch(
      /has reset\n.*recovered\n.*stalled\n[^]*recovered\n[^]*disconnected[^]*recovered/,
    );
  });

  it("runs in real time until Ctrl-C", async () => {
    const { child, until, ended } = start("read");
    await until(/rotationVector/);
    child.kill("SIGINT");
    expect(await ended).toMatchObject({
      status: 0,
      stderr: expect.stringContaining("faults: none"),
    });
  });

  it("does not write over the capture that it reads", async () => {
    const path = folder.write("mine.hex", "< 05 00 01 00 01\n");
    expect(await tickwork(`read --bus ${path} --capture ${path}`)).toMatchObject({ status: 2 });
    expect(readFileSync(path, "utf8")).toBe("< 05 00 01 00 01\n");
  });
});

describe("upkeep", () => {
  const json = async (words) =>
    JSON.parse((await tickwork(`${words} --virtual --format json`)).stdout);

  it("read-once gives one sample of each sensor", async () => {
    expect(await json("read-once")).toMatchObject({ sensor: "rotationVector", sequence: 0 });
    expect(await json("read-once --sensor gyroscope --sensor gravity")).toMatchObject([
      { sensor: "gyroscope" },
      { sensor: "gravity" },
    ]);
  });

  it("list-sensors gives ranges and rates", async () => {
    expect(await json("list-sensors")).toContainEqual(
      expect.objectContaining({
        sensor: "accelerometer",
        handle: 1,
        resolution: 1 / 256,
        maximumRateHz: 500,
      }),
    );
  });

  it("info names the device", async () => {
    expect(await json("info --bus sim:spi")).toMatchObject({
      model: "BNO085",
      timing: "edge",
      calibration: { gyroscope: false },
    });
    expect((await tickwork("info --virtual")).stdout).toMatch(/part 10004148 +version 3\.2\.13/);
  });

  it("scan finds the device at its address", async () => {
    expect(await json("scan --address 0x4b")).toEqual([
      { address: "0x4b", driver: "bno08x", device: expect.stringContaining("BNO085") },
    ]);
  });

  it("tare zeroes the heading alone when asked", async () => {
    const { after, saved } = await json("tare --axes heading --save");
    expect([Math.abs(after.yaw) < 1, after.roll > 30, saved]).toEqual([true, true, true]);
  });

  it("calibrate guides, saves, exports and imports", async () => {
    const path = folder.at("calibration.json");
    const guided = await tickwork(`calibrate --virtual --export ${path}`);
    expect(guided).toMatchObject({
      status: 0,
      stdout: expect.stringContaining("saved on the device"),
    });
    expect(guided.stderr).toMatch(
      /Step 3 of 3[^]*magneticField #\.\. low[^]*magneticField ##\. medium/,
    );
    expect(await tickwork(`calibrate --virtual --import ${path}`)).toMatchObject({ status: 0 });
    folder.write(
      "calibration.json",
      readFileSync(path, "utf8").replace('"words":[', '"words":[1,'),
    );
    expect(await tickwork(`calibrate --virtual --import ${path}`)).toMatchObject({
      status: 1,
      stderr: expect.stringContaining("damaged"),
    });
  });
});

it.each([
  ["", 2, "Usage: tickwork"],
  ["frobnicate", 2, "unknown command"],
  ["read --sensor gyro", 2, "did you mean gyroscope"],
  ["read --rate fast", 2, "Write a rate in hertz"],
  ["read --count 0", 2, "above 0"],
  ["read --for 5", 2, "such as 250ms"],
  ["read --format xml", 2, "table, csv, jsonl"],
  ["read --bus sim:can", 2, "or sim:i2c, sim:spi or sim:uart"],
  ["read --fault melt@1s", 2, "The kinds are reset, stall"],
  ["read --bus /dev/i2c-97 --fault reset@1s", 2, "--fault needs a simulated bus"],
  ["read --bus /dev/i2c-97 --virtual", 2, "cannot run in --virtual time"],
  ["read --bus /dev/i2c-97", 1, "cannot open /dev/i2c-97"],
  ["read --virtual --fault unplug@0s", 1, "nothing answers at I2C address 0x4a: try 0x4b"],
  ["read --virtual --sensor flipDetector", 1, "cannot enable flipDetector"],
  ["read-once --virtual --sensor tapDetector", 1, "no sample came from tapDetector"],
  ["calibrate --virtual --for 500ms", 1, "nothing was saved"],
  ["run nothing", 2, 'there is no firmware "nothing"'],
  ["run missing.ts", 1, "there is no file missing.ts"],
  ["run package.json", 1, "package.json: this is not a WebAssembly module"],
  ["replay package.json", 1, "not a Tickwork recording"],
])("`tickwork %s` exits with %i and names the cause", async (words, status, message) => {
  expect(await tickwork(words)).toMatchObject({
    status,
    stdout: "",
    stderr: expect.stringContaining(message),
  });
});
