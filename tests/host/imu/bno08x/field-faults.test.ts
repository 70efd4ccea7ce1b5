// Failures that users of other BNO08x drivers have met. Each test is one row of the field notes.

import { describe, expect, it } from "vitest";
import { type SensorName, Status, toEuler } from "../../../../host/index.js";
import { stillMotion } from "../../../../host/sim/index.js";
import {
  CONTROL_NOTICE,
  EXECUTABLE_NOTICE,
  featureState,
  hex,
  toHex,
  transfer,
} from "./support/bytes.js";
import { Decoding } from "./support/decoding.js";
import { MS, observe, openSimulated, SECOND, simulate } from "./support/rig.js";
import { openScripted, ScriptedHub } from "./support/scripted-hub.js";

const T = 5 * SECOND;
const A = { sensor: "accelerometer", accuracy: 3, values: { x: 1, y: -2, z: 9.80859375 } };
const IDENTITY = { w: 1, x: 0, y: 0, z: 0 };
const WHOLE_A = "13 00 03 00 FB 0A 00 00 00 01 00 03 00 00 01 00 FE CF 09";
const PARTS_OF_A = [
  "13 00 03 00",
  "13 80 03 01 FB 0A 00 00 00 01 00 03",
  "0B 80 03 02 00 00 01 00 FE CF 09",
];
const ROW_20 = "17 00 03 00 FB 00 00 00 00 05 00 03 00 00 E0 00 20 00 20 00 20 00 04";

/** Gives transfers to a fresh, booted driver, the first at `edgeUs`. Times come back less that. */
async function give(transfers: (string | Uint8Array)[], edgeUs = T) {
  const { hub, clock, imu, events, collect } = await openScripted();
  await clock.sleep(edgeUs - clock.nowUs() - 100);
  expect(hub.send(...transfers)).toBe(edgeUs);
  const samples = (await collect(10 * MS)).map((each) => ({
    ...each,
    afterUs: each.timeUs! - edgeUs,
  }));
  const faults = events.flatMap((event) => (event.kind === "discarded" ? [event.reason] : []));
  return { hub, imu, samples, events, faults };
}

/** Confirms each set-feature message with the period asked for. */
function confirm(written: string): Uint8Array[] {
  const [id, ...rest] = hex(written).subarray(4);
  return id === 0xfd ? [transfer(2, 0, [0xfc, ...rest])] : [];
}

describe("framing and corruption", () => {
  it("row 1: an unknown report costs only the rest of its cargo", async () => {
    expect(await give(["13 00 03 00 7B 0A 00 00 00 01 00 03 00 00 01 00 FE CF 09"])).toMatchObject({
      samples: [],
      faults: ["unknownReport"],
    });
    const late = "17 00 03 00 FB 0A 00 00 00 01 00 03 00 00 01 00 FE CF 09 7B 00 00 00";
    expect(await give([late])).toMatchObject({
      samples: [{ ...A, afterUs: -1000 }],
      faults: ["unknownReport"],
    });
  });

  it("row 2: a spike is delivered as it came, and marked", async () => {
    const { samples } = await give([
      "15 00 03 00 FB 00 00 00 00 08 00 03 00 00 80 00 00 00 00 00 40",
      "13 00 03 01 FB 0A 00 00 00 01 00 03 00 00 81 00 FE CF 09",
    ]);
    expect(samples).toMatchObject([
      { suspect: true, values: { ...IDENTITY, x: -2 } },
      { suspect: true, values: { x: -127 } },
    ]);
  });

  it("row 3: an error list is no accelerometer report, and a cut-off report is none", async () => {
    expect(await give(["07 00 00 00 01 0B 0E"])).toMatchObject({
      samples: [],
      events: [11, 14].map((code) => ({ kind: "transportError", code })),
    });
    expect(await give(["0F 00 03 00 FB 0A 00 00 00 01 00 03 00 00 01"])).toMatchObject({
      samples: [],
      faults: ["shortReport"],
    });
  });

  it("row 4: all ones and a bad channel are refused before use", async () => {
    const dead = await give(["FF FF FF FF"]);
    expect([dead.faults, dead.hub.clockedBytes.at(-1)]).toEqual([["deadBus"], 4]);
    expect(await give(["13 00 83 00 FB 0A 00 00 00 01 00 03 00 00 01 00 FE CF 09"])).toMatchObject({
      samples: [],
      faults: ["badChannel"],
    });
  });

  it("row 4: a bus that stays dead is left alone longer and longer, and then reset", async () => {
    const { hub, clock, troubles } = await openScripted();
    hub.send(...new Array<string>(8).fill("FF FF FF FF"));
    const before = hub.clockedBytes.length;
    await clock.sleep(5 * MS);
    expect(hub.clockedBytes.length - before).toBeLessThan(6);
    await clock.sleep(SECOND);
    expect(troubles().filter((kind) => kind !== "discarded")).toEqual([
      "disconnected",
      "reset",
      "recovered",
    ]);
  });

  it("row 5: length 0 is nothing, and no sample is not a sample of zeros", async () => {
    const { imu, samples, events } = await give(["00 00 00 00"]);
    expect([samples, events, imu.latest("accelerometer")]).toEqual([[], [], null]);
  });

  it("row 6: continuations are joined, and timed from the first edge", () => {
    const decoding = new Decoding();
    PARTS_OF_A.forEach((part, index) => decoding.feed(T + 200 * index, part));
    expect(decoding).toMatchObject({ samples: [{ ...A, timeUs: T - 1000 }], events: [] });
  });

  it("row 6: the driver takes 1024 bytes, and drains and counts more", async () => {
    const cargo = (count: number) =>
      `FB 0A 00 00 00 ${"01 00 03 00 00 01 00 FE CF 09 ".repeat(count)}`;
    const large = transfer(3, 1, cargo(120));
    const rest = transfer(3, 2, [...large.subarray(1028)]).with(1, 0x80);
    const { samples, events } = await give([transfer(3, 0, cargo(101)), large, rest]);
    expect(samples).toHaveLength(101);
    expect(events).toMatchObject([{ reason: "oversize", byteCount: 1205 }]);
  });

  it("row 7: a header read uses up a number, which is no gap", () => {
    const { samples, decoder } = new Decoding().feed(
      T,
      "13 00 03 00",
      "13 80 03 01 FB 0A 00 00 00 01 00 03 00 00 01 00 FE CF 09",
    );
    expect([samples, decoder.statistics().sequenceGaps]).toMatchObject([[A], 0]);
  });

  it("row 8: lost UART bytes cost one frame", async () => {
    let hear: (bytes: Uint8Array) => void = () => undefined;
    const { imu, events, collect } = await openSimulated({
      bus: "uart",
      rewire: ({ uart, reset }) => ({
        reset,
        uart: { ...uart!, listen: (onData) => uart!.listen((hear = onData)) },
      }),
    });
    hear(
      hex(`7E 01 13 00 03 00 FB 0A 7E 7E 00 00 01 7E
           7E 01 13 00 03 01 FB 0A 00 00 00 01 00 03 00 7D 5E 00 7D 5D 00 CF 09 7E`),
    );
    const values = { x: 0.4921875, y: 0.48828125, z: 9.80859375 };
    expect(await collect(MS)).toMatchObject([{ values }]);
    expect(events).toMatchObject([{ reason: "badFrame" }]);
    expect(Object.keys(imu.statistics().discards)).toEqual(["badFrame"]);
  });
});

describe("resets and stalls", () => {
  it.each([
    [CONTROL_NOTICE, EXECUTABLE_NOTICE],
    [EXECUTABLE_NOTICE, CONTROL_NOTICE],
  ])("row 9: two notices are one reset and one replay (%#)", async (...notices) => {
    const { hub, clock, imu, troubles } = await openScripted();
    hub.answer = confirm;
    await imu.enable("accelerometer");
    hub.send(WHOLE_A);
    const pending = imu.diagnostics.oscillator().catch((error: unknown) => error);
    await clock.sleep(MS);
    const [setFeature] = hub.written.splice(0);
    hub.send(...notices);
    await clock.sleep(100 * MS);
    expect(await pending).toMatchObject({ status: Status.DeviceReset });
    expect([troubles(), hub.written]).toEqual([["reset", "recovered"], [setFeature]]);
  });

  it("row 10: a blocked consumer loses counted samples, and reads go on", async () => {
    const { clock, device, imu } = await openSimulated({ bus: "spi", watchdogUs: 10 * MS });
    const stream = imu.samples("gyroscope", { capacity: 16 });
    await imu.enable("gyroscope", { rateHz: 400 });
    await clock.sleep(500 * MS);
    expect([device.samplesSent(), device.violations]).toEqual([200, []]);
    expect([stream.dropped, imu.statistics().dropped]).toEqual([184, 184]);
    expect((await stream.next()).value?.sequence).toBe(184);
  });

  it("row 11: silence leads to a query, a new enable, a soft reset and a pin reset", async () => {
    const { hub, clock, imu, troubles } = await openScripted();
    const asked: string[] = [];
    hub.answer = (written) => {
      asked.push(written.slice(12, 14));
      return written.startsWith("05") ? [] : [transfer(2, 0, featureState(1, 10 * MS))];
    };
    hub.wiring.reset!.watch!((high) => high && asked.push("pin"));
    await imu.enable("accelerometer");
    await clock.sleep(1400 * MS);
    expect(asked).toEqual(["FD", "FE", "FD", "01", "FD", "pin", "FD"]);
    expect(troubles()).toEqual(["stalled", "reset", "reset"]);
  });

  it("row 11: a stalled device is told of, and streams again", async () => {
    const { device, imu, troubles, collect } = await openSimulated();
    await imu.enable("gyroscope");
    device.inject("stall");
    await collect(2 * SECOND);
    expect(troubles()).toEqual(["stalled", "reset", "recovered"]);
    expect(await collect(SECOND)).toHaveLength(100);
  });

  it("row 12: an event sensor or a sleeping device may be silent", async () => {
    const { clock, device, imu, troubles, collect } = await openSimulated({ bus: "spi" });
    const { bootCount } = device;
    await imu.enable("tapDetector");
    await clock.sleep(60 * SECOND);
    await imu.enable("rawGyroscope");
    await collect(20 * MS);
    expect(await collect(SECOND, "rawGyroscope")).toHaveLength(100);
    await imu.sleep();
    await clock.sleep(60 * SECOND);
    expect([device.bootCount, device.violations, troubles()]).toEqual([bootCount, [], []]);
  });

  it("row 13: nothing is sent before the boot, and an unanswered request times out", async () => {
    const { hub, imu } = await openScripted();
    expect(hub.written).toEqual([]);
    await expect(imu.diagnostics.productIds()).rejects.toMatchObject({ status: Status.Timeout });
    expect(hub.written).toEqual(["06 00 02 00 F9 00", "06 00 02 01 F9 00", "06 00 02 02 F9 00"]);
  });

  it("row 14: reports from before the boot are ignored, and so are extra notices", async () => {
    const hub = new ScriptedHub();
    hub.boot = [WHOLE_A, EXECUTABLE_NOTICE, ...hub.boot, ...hub.boot];
    hub.answer = confirm;
    hub.send(WHOLE_A);
    const { imu, collect } = await openScripted(hub);
    await imu.enable("tapDetector");
    expect([await collect(10 * MS), imu.statistics().discards.stale?.count]).toEqual([[], 2]);
  });

  it.each([0, 4, 9])("row 14: a host restarts alone, %i bytes into a cargo", async (readBytes) => {
    const { clock, device, wiring } = simulate({ without: ["reset"] });
    await clock.sleep(200 * MS);
    for (let count = 0; count < 3; count++) await wiring.i2c!.transfer(0x4a, hex(""), 300);
    await wiring.i2c!.transfer(0x4a, transfer(2, 0, featureState(1, 8 * MS).with(0, 0xfd)), 0);
    await clock.sleep(200 * MS);
    await wiring.i2c!.transfer(0x4a, hex(""), readBytes);
    const { imu, collect } = await observe(wiring, { clock });
    await imu.enable("gyroscope");
    const sensors = (await collect(100 * MS)).map(({ sensor }) => sensor);
    expect([new Set(sensors), device.bootCount]).toEqual([new Set(["gyroscope"]), 2]);
  });

  it.each(["i2c", "spi", "uart"] as const)(
    "row 15: two failures on %s go unnoticed",
    async (bus) => {
      const { device, imu, troubles, collect } = await openSimulated({ bus });
      device.inject("nak");
      await imu.enable("gyroscope");
      await collect(50 * MS);
      device.inject("nak");
      const count = (await collect(SECOND)).length;
      expect(count + imu.statistics().sensors.gyroscope!.lost).toBe(100);
      expect(troubles().filter((kind) => kind !== "discarded")).toEqual([]);
    },
  );
});

describe("decoding and time", () => {
  it("row 16: every report of a cargo is delivered, in order, with its own time", async () => {
    const { samples } = await give([
      `29 00 03 00 FB 14 00 00 00 08 07 03 00 00 00 00 00 00 00 00 40
       02 09 03 05 00 02 00 00 00 FF 01 0B 03 0A 00 01 00 FE CF 09`,
    ]);
    expect(samples).toMatchObject([
      { sensor: "gameRotationVector", values: IDENTITY, afterUs: -2000 },
      { sensor: "gyroscope", values: { x: 1, y: 0, z: -0.5 }, afterUs: -1500 },
      { ...A, afterUs: -1000 },
    ]);
  });

  it.each([
    ["18 00 03 00 FB 30 75 00 00 FA 20 4E 00 00 01 00 07 2C 00 01 00 FE CF 09", -970 * MS],
    ["13 00 03 00 FB 9C FF FF FF 01 00 03 00 00 01 00 FE CF 09", 10 * MS],
  ])("row 17: the base, rebase and delay are applied to the edge (%#)", async (bytes, afterUs) => {
    expect((await give([bytes])).samples).toMatchObject([{ ...A, afterUs }]);
  });

  it("row 18: time does not wrap at 32 bits", async () => {
    expect((await give([WHOLE_A], 2 ** 32 + 500)).samples).toMatchObject([
      { timeUs: 4_294_966_796 },
    ]);
  });

  it("row 19: the gyro-integrated vector has no accuracy, and the time of its edge", async () => {
    const { samples } = await give(["12 00 05 00 00 00 00 00 00 00 00 40 00 04 00 00 00 FE"]);
    const rates = { angularVelocityX: 1, angularVelocityY: 0, angularVelocityZ: -0.5 };
    expect(samples).toMatchObject([
      { values: { ...IDENTITY, ...rates }, accuracy: null, afterUs: 0 },
    ]);
  });

  it("row 20: parts are signed Q14, and heading accuracy is Q12", async () => {
    const values = { x: -0.5, y: 0.5, z: 0.5, w: 0.5, headingAccuracy: 0.25 };
    expect((await give([ROW_20])).samples).toMatchObject([{ values }]);
  });

  it("row 21: angles are finite at the pole", async () => {
    const { imu } = await give(["15 00 03 00 FB 00 00 00 00 08 00 03 00 00 00 42 2D 00 00 41 2D"]);
    const angles = toEuler(imu.latest("gameRotationVector")!.values, { degrees: true });
    expect(Math.abs(angles.pitch - 90)).toBeLessThan(0.01);
    expect(Object.values(angles).every(Number.isFinite)).toBe(true);
  });

  it("row 22: the step total survives a wrap, a fall and a reset", async () => {
    const { samples } = await give([
      "15 00 03 00 FB 00 00 00 00 11 00 00 00 00 00 00 00 FE FF 00 00",
      "15 00 03 01 FB 00 00 00 00 11 01 00 00 00 00 00 00 03 00 00 00",
      "15 00 03 02 FB 00 00 00 00 11 02 00 00 00 00 00 00 01 00 00 00",
      EXECUTABLE_NOTICE,
      "15 00 03 00 FB 00 00 00 00 11 00 00 00 00 00 00 00 00 00 00 00",
    ]);
    const totals = [65534, 65534 + 5, 65534 + 3, 65534 + 3];
    expect(samples).toMatchObject(totals.map((total) => ({ details: { total } })));
  });

  it("row 23: sample numbers go on past 255", async () => {
    const { hub, clock, imu } = await openScripted();
    const numbers: number[] = [];
    imu.onBatch((batch) => numbers.push(batch.sampleNumber(0)));
    hub.send(
      ...[254, 255, 0, 2].map((number, index) => hex(WHOLE_A).with(3, index).with(10, number)),
    );
    await clock.sleep(MS);
    expect([numbers, imu.statistics().sensors.accelerometer?.lost]).toEqual([[0, 1, 2, 4], 1]);
  });
});

describe("configuration", () => {
  it("row 24: two devices share no state", () => {
    const decodings = [new Decoding(), new Decoding()];
    for (const part of PARTS_OF_A) for (const decoding of decodings) decoding.feed(T, part);
    expect(decodings).toMatchObject([{ samples: [A] }, { samples: [A] }]);
  });

  it("row 25: an interval has 32 bits, and one beyond that is refused", async () => {
    const { hub, imu } = await openScripted();
    hub.answer = confirm;
    await imu.enable("accelerometer", { periodUs: 100 * MS });
    await expect(imu.enable("accelerometer", { periodUs: 2 ** 32 })).rejects.toThrow("71 minutes");
    expect(hub.written).toEqual(["15 00 02 00 FD 01 00 00 00 A0 86 01 00 00 00 00 00 00 00 00 00"]);
  });

  it("row 26: the interval granted is given, and so is a later change", async () => {
    const { hub, clock, imu, events } = await openScripted();
    hub.answer = () => ["15 00 02 00 FC 01 00 00 00 00 7D 00 00 00 00 00 00 00 00 00 00"];
    expect(await imu.enable("accelerometer", { periodUs: 50 * MS })).toMatchObject({
      periodUs: 32_000,
    });
    hub.send(transfer(2, 1, featureState(1, 16_000)));
    await clock.sleep(MS);
    expect(imu.periodUs("accelerometer")).toBe(16_000);
    expect(events).toMatchObject([32_000, 16_000].map((periodUs) => ({ kind: "rate", periodUs })));
  });

  it("row 27: only the two tares that work are offered, and no reply is awaited", async () => {
    const { hub, imu } = await openScripted();
    await expect(imu.orientation.tare({ axes: 0x03 as never })).rejects.toThrow("heading, all");
    await imu.orientation.tare({ axes: "heading", basis: "gameRotationVector" });
    expect(hub.written).toEqual(["10 00 02 00 F2 00 03 00 04 01 00 00 00 00 00 00"]);
  });

  it("row 28: clearing a saved tare clears and then saves", async () => {
    const { hub, imu } = await openScripted();
    await imu.orientation.clearSavedTare();
    expect(hub.written).toEqual([
      "10 00 02 00 F2 00 03 02 00 00 00 00 00 00 00 00",
      "10 00 02 01 F2 01 03 01 00 00 00 00 00 00 00 00",
    ]);
  });

  it("row 29: a refused mounting is a failure, not a hang", async () => {
    const { hub, imu } = await openScripted();
    hub.answer = () => ["08 00 02 00 F5 06 00 00"];
    await expect(imu.orientation.saveMounting(IDENTITY)).rejects.toMatchObject({
      status: Status.DeviceRefused,
    });
    expect(hub.written).toEqual(["0A 00 02 00 F7 00 04 00 3E 2D"]);
  });

  it("row 29: a mounting is written as x, y, z, w in Q30, read back, and applied", async () => {
    const { device, imu } = await openSimulated({ motion: stillMotion() });
    await imu.orientation.saveMounting({ w: 0.5, x: -0.5, y: 0.5, z: 0.5 });
    expect(device.hostCargos.map(({ bytes }) => toHex(bytes))).toEqual([
      "F7 00 04 00 3E 2D",
      "F6 00 00 00 00 00 00 E0 00 00 00 20",
      "F6 00 02 00 00 00 00 20 00 00 00 20",
      "F4 00 00 00 3E 2D 00 00",
      "01",
    ]);
  });

  it("row 30: calibration enables are set and replayed, and a failed save is told", async () => {
    const { hub, clock, imu } = await openScripted();
    const allOn = "10 00 02 00 F2 00 07 01 01 01 00 00 00 00 00 00";
    hub.answer = (written) => {
      const [, sequence = 0, command = 0] = hex(written).subarray(4);
      const reply = [0xf1, 0, command, sequence, 0, Number(command === 0x06)];
      return [transfer(2, 0, [...reply, ...new Array<number>(10).fill(0)])];
    };
    await imu.calibration.enable();
    hub.send(CONTROL_NOTICE, EXECUTABLE_NOTICE, WHOLE_A, hex(ROW_20).with(11, 1));
    await clock.sleep(100 * MS);
    expect(hub.written).toEqual([allOn, allOn]);
    const sensors: SensorName[] = ["accelerometer", "rotationVector", "gyroscope"];
    expect(sensors.map((sensor) => imu.accuracy(sensor))).toEqual([3, 1, null]);
    expect(sensors.map((sensor) => imu.accuracyName(sensor))).toEqual(["high", "low", null]);
    await expect(imu.calibration.save()).rejects.toMatchObject({ status: Status.DeviceRefused });
  });

  it("row 31: RVC slides over a stray byte, and says that its yaw is relative", () => {
    const { decoder, samples, events } = new Decoding();
    decoder.serial("uart-rvc", hex("AA AA AA 01 28 23 18 FC 00 00 00 00 00 00 E8 03 00 00 00 4B"));
    decoder.end();
    expect(events).toMatchObject([{ reason: "noise", byteCount: 1 }]);
    expect(samples).toMatchObject([
      { values: { yaw: 90, pitch: -10, roll: 0, z: 9.80665 }, details: { yawFrom: "start" } },
    ]);
  });

  it("row 32: a sample has named parts, a time, an accuracy and the sensor that fixes its frame", async () => {
    const { imu } = await give([ROW_20]);
    expect(JSON.stringify(imu.latest("rotationVector"))).toBe(
      '{"sensor":"rotationVector","reportId":5,"timeUs":5000000,"sequence":0,"accuracy":3,' +
        '"values":{"w":0.5,"x":-0.5,"y":0.5,"z":0.5,"headingAccuracy":0.25}}',
    );
  });
});
