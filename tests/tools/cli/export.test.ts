// MCAP is read back with Foxglove's parsers, from the definitions in the file alone.

import { spawn } from "node:child_process";
import { once } from "node:events";
import { parse } from "@foxglove/rosmsg";
import { MessageReader } from "@foxglove/rosmsg2-serialization";
import { McapIndexedReader, McapStreamReader } from "@mcap/core";
import { describe, expect, it } from "vitest";
import { COMMAND, jsonLines, scratchFolder, tickwork } from "../../support/command.js";

const folder = scratchFolder();
const cwd = folder.path;
const RAW = "read --virtual --driver lsm6dso --sensor accelerometer --sensor gyroscope --for 3s";
const HUB =
  "read --virtual --sensor accelerometer --sensor gyroscope --sensor magneticField --sensor rotationVector --for 2s";
const imus = {
  left: { driver: "lsm6dso", bus: "sim:spi" },
  "rechts-ü": { driver: "bno08x", bus: "sim:i2c" },
};
folder.write("board.json", JSON.stringify({ version: 1, imus }));

async function bytesOf(words, killAfterBytes = Infinity) {
  const child = spawn(process.execPath, [COMMAND, ...words.split(" "), "--format", "mcap"], {
    cwd,
  });
  let [bytes, stderr] = [Buffer.alloc(0), ""];
  child.stdout.on(
    "data",
    (more) =>
      (bytes = Buffer.concat([bytes, more])).length > killAfterBytes && child.kill("SIGKILL"),
  );
  child.stderr.on("data", (text) => (stderr += text));
  await once(child, "close");
  return { bytes, stderr };
}

function topicsOf(bytes) {
  const reader = new McapStreamReader({ validateCrcs: true });
  reader.append(bytes);
  const [parsers, channels, topics] = [new Map(), new Map(), {}];
  for (let record; (record = reader.nextRecord());) {
    if (record.type === "Schema")
      parsers.set(
        record.id,
        new MessageReader(parse(Buffer.from(record.data).toString(), { ros2: true })),
      );
    if (record.type === "Channel") channels.set(record.id, record);
    if (record.type !== "Message") continue;
    const { topic, schemaId } = channels.get(record.channelId);
    const message = parsers.get(schemaId).readMessage(record.data);
    const timeUs = message.header.stamp.sec * 1e6 + message.header.stamp.nanosec / 1000;
    expect(record.logTime).toBe(BigInt(timeUs) * 1000n);
    (topics[topic] ??= []).push({ ...message, timeUs });
  }
  return topics;
}

const samplesOf = async (words) =>
  jsonLines((await tickwork(`${words} --format jsonl`, { cwd })).stdout);
const only = (samples, name) => samples.filter(({ sensor }) => sensor === name);
const rowsOf = (text) => {
  const [names, ...rows] = text
    .trimEnd()
    .split("\n")
    .map((line) => line.split(","));
  return rows.map((row) => Object.fromEntries(names.map((name, at) => [name, row[at]])));
};

describe("mcap", () => {
  it("has a raw chip's two sensors in one message, and an index", async () => {
    const [{ bytes }, samples] = await Promise.all([
      bytesOf(`${RAW} --frame-id base --gyroscope-noise 0.5`),
      samplesOf(RAW),
    ]);
    const messages = topicsOf(bytes)["/imu/data"];
    const accelerations = new Map(
      only(samples, "accelerometer").map(({ timeUs, values }) => [timeUs, values]),
    );
    const both = messages.filter((message) => message.angular_velocity_covariance[0] >= 0);
    expect(
      both.map((message) => [
        message.timeUs,
        message.angular_velocity,
        message.linear_acceleration,
      ]),
    ).toEqual(
      only(samples, "gyroscope").map(({ timeUs, values }) => [
        timeUs,
        values,
        accelerations.get(timeUs),
      ]),
    );
    expect(both[0]).toMatchObject({
      header: { frame_id: "base" },
      orientation_covariance: Float64Array.of(-1, 0, 0, 0, 0, 0, 0, 0, 0),
      angular_velocity_covariance: Float64Array.of(0.25, 0, 0, 0, 0.25, 0, 0, 0, 0.25),
      linear_acceleration_covariance: new Float64Array(9),
    });
    const readable = {
      size: async () => BigInt(bytes.length),
      read: async (at, size) => bytes.subarray(Number(at), Number(at + size)),
    };
    const { header, statistics, schemasById } = await McapIndexedReader.Initialize({ readable });
    expect([header.profile, statistics.messageCount, [...schemasById.values()]]).toMatchObject([
      "ros2",
      BigInt(messages.length),
      [{ name: "sensor_msgs/msg/Imu", encoding: "ros2msg" }],
    ]);
  });

  it("has every sample of a decoded hub, the field in tesla, and says what it leaves out", async () => {
    const samples = await samplesOf(`${HUB} --sensor gravity --capture hub.hex`);
    const { bytes, stderr } = await bytesOf("decode hub.hex");
    const { "/imu/data": messages, "/imu/mag": fields } = topicsOf(bytes);
    for (const [sensor, name] of [
      ["accelerometer", "linear_acceleration"],
      ["gyroscope", "angular_velocity"],
      ["rotationVector", "orientation"],
    ]) {
      const written = new Set(
        messages.map((message) => [message[name].x, message[name].z, message[name].w].join()),
      );
      expect(
        only(samples, sensor).filter(
          ({ values }) => !written.has([values.x, values.z, values.w].join()),
        ),
      ).toEqual([]);
    }
    expect(fields[0].magnetic_field.z).toBeCloseTo(
      only(samples, "magneticField")[0].values.z / 1e6,
      12,
    );
    const covariances = messages.map((message) => message.orientation_covariance[8]);
    expect(covariances).toContain(
      only(samples, "rotationVector").at(-1).values.headingAccuracy ** 2,
    );
    expect(stderr).toMatch(/\d+ samples of gravity left out/);
  });

  it("has the orientation from fuse", async () => {
    folder.write("raw.csv", (await tickwork(`${RAW} --format csv`)).stdout);
    const [{ bytes }, rows] = await Promise.all([
      bytesOf("fuse raw.csv"),
      samplesOf("fuse raw.csv"),
    ]);
    const last = topicsOf(bytes)["/imu/data"].at(-1);
    const { qw: w, qx: x, qy: y, qz: z, t } = rows.at(-1);
    expect([last.orientation, last.timeUs / 1e6]).toEqual([{ w, x, y, z }, t]);
  });

  it("keeps its finished chunks when the command is killed", async () => {
    const { bytes } = await bytesOf("read --rate 400 --utc", 70_000);
    const messages = topicsOf(bytes)["/imu/data"];
    expect(messages.length).toBeGreaterThan(150);
    expect(Math.abs(messages[0].timeUs / 1000 - Date.now())).toBeLessThan(60_000);
  });
});

describe("wide", () => {
  it("has a row for each time, in order, and fuses as the other formats do", async () => {
    const texts = await Promise.all(
      ["wide", "csv", "jsonl"].map(
        async (format) => (await tickwork(`${RAW} --format ${format}`)).stdout,
      ),
    );
    const [rows, samples] = [rowsOf(texts[0]), jsonLines(texts[2])];
    expect(rows.map(({ timeUs }) => Number(timeUs))).toEqual(
      [...new Set(samples.map(({ timeUs }) => timeUs))].sort((left, right) => left - right),
    );
    expect(rows.filter((row) => row.gyroscope_y).map((row) => Number(row.gyroscope_y))).toEqual(
      only(samples, "gyroscope").map(({ values }) => values.y),
    );
    const [wide, ...others] = await Promise.all(
      texts.map((input) => tickwork("fuse - --format wide", { input })),
    );
    expect(wide.stderr).toMatch(/^\d+ rows.*\nlayout: Tickwork's wide\n/);
    expect(others[0].stdout).toBe(others[1].stdout);
    const [last, otherLast] = [wide, others[0]].map(({ stdout }) => rowsOf(stdout).at(-1));
    expect({ ...last, qw: 0, qx: 0, qy: 0, qz: 0 }).toEqual({
      ...otherLast,
      qw: 0,
      qx: 0,
      qy: 0,
      qz: 0,
    });
    expect(Number(last.qx)).toBeCloseTo(Number(otherLast.qx), 2);
  });

  it("finds its columns in a capture with no times, from standard input", async () => {
    const report = (id, count) =>
      `13 00 03 0${count} fb 00 00 00 00 0${id} 0${count >> 1} 03 00 00 02 00 00 00 00\n`;
    const input = [report(1, 0), report(1, 2), report(2, 3)].join("");
    expect((await tickwork("decode - --format wide", { input })).stdout).toBe(
      "timeUs,accelerometer_x,accelerometer_y,accelerometer_z,gyroscope_x,gyroscope_y,gyroscope_z,suspect\n,2,0,0,,,,\n,2,0,0,1,0,0,\n",
    );
  });
});

describe("read --board", () => {
  const BOARD =
    "read --board board.json --virtual --sensor accelerometer --sensor gyroscope --for 2s";

  it("gives every IMU on one clock, with a device column that fuse can choose by", async () => {
    const { status, stdout, stderr } = await tickwork(`${BOARD} --format csv`, { cwd });
    const lastUs = Object.keys(imus).map((name) =>
      Number(rowsOf(stdout).findLast(({ device }) => device === name).timeUs),
    );
    expect([status, ...lastUs]).toEqual([0, expect.closeTo(2e6, -4.5), expect.closeTo(2e6, -4.5)]);
    expect(stderr).toMatch(/left:\nsamples: \d+, lost: 0[^]*rechts-ü:\nsamples: \d+, lost: 0/);
    const fused = await tickwork("fuse - --device rechts-ü", { input: stdout });
    expect(rowsOf(fused.stdout)).toHaveLength(stdout.match(/^rechts-ü,/gm).length);
  });

  it("names the device in every format, and counts them together", async () => {
    expect(Object.keys(topicsOf((await bytesOf(BOARD)).bytes)).sort()).toEqual([
      "/left/data",
      "/rechts__/data",
    ]);
    const samples = await samplesOf(`${BOARD} --count 300 --utc`);
    expect([samples.length, new Set(samples.map(({ device }) => device)).size]).toEqual([300, 2]);
    expect(Math.abs(samples[0].timeUs / 1000 - Date.now())).toBeLessThan(60_000);
  });

  it("is what a repeated --driver is pointed to, and names a device that lacks a sensor", async () => {
    expect(
      (await tickwork("read --virtual --count 1 --driver mpu6050 --driver lsm6dso")).stderr,
    ).toMatch(/--driver mpu6050 is dropped.*--board/);
    expect(await tickwork(`${BOARD} --sensor magneticField`, { cwd })).toMatchObject({
      status: 1,
      stderr: expect.stringMatching(/error: left: /),
    });
  });
});
