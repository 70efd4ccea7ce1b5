import { expect, it } from "vitest";
import { SENSORS } from "../../../../host/generated/sensors.js";
import { Bno08xDecoder, type SensorName, VirtualClock } from "../../../../host/index.js";
import { CapturedBno08x } from "../../../../host/sim/index.js";
import { describeWithData } from "../../../support/shared-data.js";
import { toHex } from "./support/bytes.js";
import { BUILDS } from "./support/decoding.js";
import { observe, SECOND } from "./support/rig.js";
import { essentials, readCapture, readVendorLines, vendorSample } from "./support/vendor.js";

const CONTINUOUS: [name: string, sensor: SensorName][] = [
  ["hillcrest-i2c-rv", "rotationVector"],
  ["hillcrest-spi-grv", "gameRotationVector"],
  ["hillcrest-uart-arvr", "arvrStabilizedRotationVector"],
  ["hillcrest-uart-arvr-wire", "arvrStabilizedRotationVector"],
];
const EXCERPTS = ["pi-i2c-boot", "pi-i2c-accel", "rust-i2c-advert-prodid", "bno085-i2c-prodid"];
const REAL = [...CONTINUOUS.map(([name]) => name), ...EXCERPTS];
const LOGS = [
  "plain.hex",
  "sparkfun-debug.txt",
  "adafruit-debug.txt",
  "c-array.txt",
  "python-bytes.txt",
  "uart-shtp.bin",
];
const FILES = [
  ...[...REAL, "constructed-all-reports", "constructed-batched-mix"].map((name) => [
    `captures/${name}.hex`,
    `captures/${name}.expected.jsonl`,
  ]),
  ...LOGS.map((name) => [`logs/${name}`, "logs/expected.jsonl"]),
] as [string, string][];
const RESET_CAUSES = ["none", "powerOn", "internal", "watchdog", "external", "other"];

function decodeFile(path: string, scalar: boolean) {
  const story: object[] = [];
  const suspects: object[] = [];
  const decoder = new Bno08xDecoder({
    scalar,
    toleratesMissingHeaders: true,
    onSample: (sample) => {
      story.push(essentials(sample));
      if (sample.suspect) suspects.push(sample);
    },
    onEvent: (event) => {
      if (event.kind === "reset") story.push({ reset: true });
      if (event.kind === "productId") story.push(event.productId);
      if (event.kind === "rate")
        story.push([SENSORS[event.sensor].id, event.periodUs, event.batchUs]);
    },
  });
  readCapture(path, {
    transfer: (...piece) => decoder.transfer(...piece),
    serial: (...piece) => decoder.serial(...piece),
    problem: (message) => expect.unreachable(message),
  });
  decoder.end();
  return { story, suspects, statistics: decoder.statistics() };
}

function vendorStory(path: string): object[] {
  return readVendorLines(path).flatMap((line): object[] => {
    if (line.type === "sensor") return [vendorSample(line)];
    if (line.type === "reset") return [{ reset: true }];
    if (line.type === "feature")
      return [[line.sensorId, line.reportInterval_us, line.batchInterval_us]];
    if (line.type !== "productId") return [];
    const version = `${line.swVerMajor}.${line.swVerMinor}.${line.swVerPatch}`;
    const resetCause = RESET_CAUSES[line.resetCause];
    return [
      { partNumber: line.swPartNumber, buildNumber: line.swBuildNumber, version, resetCause },
    ];
  });
}

for (const { build, scalar } of BUILDS) {
  describeWithData(`the ${build} decoder on the reference captures`, () => {
    it.each(FILES)("reads %s as the vendor's driver does", (capture, expected) => {
      expect(decodeFile(capture, scalar).story).toEqual(vendorStory(expected));
    });

    it("reads the datasheet's RVC frame", () => {
      const { values } = readVendorLines("captures/datasheet-rvc.expected.jsonl")[0]!;
      const inSi = (name: string) => expect.closeTo(Number(values[name]) * 9.80665, 12) as number;
      expect(decodeFile("captures/datasheet-rvc.hex", scalar).story).toMatchObject([
        {
          sequence: values.index,
          values: {
            ...{ yaw: values.yaw_deg, pitch: values.pitch_deg, roll: values.roll_deg },
            ...{ x: inSi("acc_x_g"), y: inSi("acc_y_g"), z: inSi("acc_z_g") },
          },
        },
      ]);
    });

    it.each(REAL)("throws nothing away in %s, and suspects nothing", (name) => {
      const { statistics, suspects } = decodeFile(`captures/${name}.hex`, scalar);
      expect([statistics.discards, suspects]).toEqual([{}, []]);
    });

    it.each(CONTINUOUS)("finds no gap in %s", (name, sensor) => {
      expect(decodeFile(`captures/${name}.hex`, scalar).statistics).toMatchObject({
        sequenceGaps: 0,
        sensors: { [sensor]: { lost: 0, periodUs: 10_000 } },
      });
    });
  });
}

async function play(name: string) {
  const capture = new CapturedBno08x();
  readCapture(`captures/${name}.hex`, capture);
  const clock = new VirtualClock({ startUs: capture.startUs });
  const wiring = capture.play(clock);
  const written: number[] = [];
  const tap =
    <Rest extends unknown[], Result>(write: (bytes: Uint8Array, ...rest: Rest) => Result) =>
    (bytes: Uint8Array, ...rest: Rest) => (written.push(...bytes), write(bytes, ...rest));
  const { i2c, spi, uart } = wiring;
  if (spi) wiring.spi = { ...spi, transfer: tap(spi.transfer) };
  if (uart) wiring.uart = { ...uart, write: tap(uart.write) };
  if (i2c) {
    wiring.i2c = {
      transfer: (address, bytes, count) =>
        tap((write) => i2c.transfer(address, write, count))(bytes),
    };
  }
  return { written, ...(await observe(wiring, { clock })) };
}

function capturedSetFeature(name: string): string {
  const cargos: string[] = [];
  readCapture(`captures/${name.replace("-wire", "")}.hex`, {
    transfer: () => undefined,
    serial: () => undefined,
    problem: () => undefined,
    hostBytes: (bytes) => cargos.push(toHex(bytes.subarray(4))),
  });
  return cargos.find((cargo) => cargo.startsWith("FD"))!;
}

describeWithData("the driver on a real device's own replies", () => {
  it.each(CONTINUOUS)("boots on %s, asks as its host did, and streams", async (name, sensor) => {
    const { imu, written, collect } = await play(name);
    const expected = readVendorLines(`captures/${name}.expected.jsonl`)
      .filter(({ type }) => type === "sensor")
      .map(vendorSample);
    expect(await imu.enable(sensor, { rateHz: 100 })).toEqual({ rateHz: 100, periodUs: 10_000 });
    expect(toHex(written)).toMatch(new RegExp(`15 00 02 00 ${capturedSetFeature(name)}`));
    expect((await collect(4 * SECOND)).map(essentials)).toEqual(expected);
    expect(imu.statistics().sensors[sensor]?.lost).toBe(0);
    expect(imu.statistics().discards).toEqual({});
  });

  it.each(EXCERPTS)("boots on %s and delivers what samples it has", async (name) => {
    const { collect } = await play(name);
    const expected = readVendorLines(`captures/${name}.expected.jsonl`)
      .filter(({ type }) => type === "sensor")
      .map((line) => vendorSample(line).values);
    expect((await collect(SECOND)).map(({ values }) => values)).toEqual(expected);
  });

  it("reads a real BNO085's product ids", async () => {
    const { imu } = await play("bno085-i2c-prodid");
    const parts = (await imu.diagnostics.productIds()).map(({ partNumber }) => partNumber);
    expect(parts).toEqual([10004148, 10003606, 10003254, 10003171]);
  });
});
