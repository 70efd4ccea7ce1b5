import { Overflow, RecordRing } from "tickwork/assembly/base/ring";
import { Status } from "tickwork/assembly/base/status";
import { Discard, DISCARD_REASONS, Journal } from "tickwork/assembly/sensing/events";
import { Metadata } from "tickwork/assembly/drivers/bno08x/device/metadata";
import { Words } from "tickwork/assembly/drivers/bno08x/device/words";
import {
  Activity,
  activityConfidence,
  Axis,
  likeliestActivity,
  Stability,
  stabilityOf,
  stepTotal,
  wasShaken,
} from "tickwork/assembly/drivers/bno08x/results";
import { RvcDecoder } from "tickwork/assembly/drivers/bno08x/rvc/decoder";
import { Sample } from "tickwork/assembly/sensing/sample";
import { ReportDecoder } from "tickwork/assembly/drivers/bno08x/sh2/reports";
import { ShtpReceiver } from "tickwork/assembly/drivers/bno08x/shtp/receiver";
import {
  Deframer,
  encodeFrame,
  FrameEvent,
  Protocol,
} from "tickwork/assembly/drivers/bno08x/shtp/uart-framing";
import { Sensor } from "tickwork/assembly/sensing/sensor";
import { Random } from "../support/random";
import { hexOf, Wire } from "./wire";

const wire = new Wire();
const samples = new RecordRing<Sample>(16, Overflow.OverwriteOldest);
let journal = new Journal();
let receiver = new ShtpReceiver(journal, 8);
let deframer = new Deframer(journal, 16);

function reset(): void {
  samples.clear();
  journal = new Journal();
  receiver = new ShtpReceiver(journal, 8);
  deframer = new Deframer(journal, 16);
}

function discardedBytes(): i32 {
  let sum = 0;
  for (let reason = 0; reason < DISCARD_REASONS; reason++) sum += journal.discardedBytes[reason];
  return sum;
}

/** The cargo that this transfer completes, or "". */
function receive(text: string, timeUs: i64 = 0): string {
  const isComplete = receiver.accept(wire.set(text).at, wire.count, timeUs, 0);
  return isComplete ? hexOf(receiver.cargoAt, receiver.cargoBytes) : "";
}

/** The transfers and grants among these bytes. */
function deframe(text: string): string {
  const found = new Array<string>();
  wire.set(text);
  for (let index = 0; index < wire.count; index++) {
    const event = deframer.accept(load<u8>(wire.at + index));
    if (event == FrameEvent.Transfer)
      found.push(hexOf(deframer.transferAt, deframer.transferBytes));
    if (event == FrameEvent.Grant) found.push("grant " + deframer.grantBytes.toString());
  }
  return found.join(", ");
}

function decode(text: string): Sample {
  new ReportDecoder(journal, samples).decode(wire.set(text).at, wire.at + wire.count, 1_000_000, 0);
  return samples.at(0);
}

function decodeRvc(text: string): void {
  const decoder = new RvcDecoder(journal, samples);
  decoder.accept(wire.set(text).at, wire.count, 5, 0);
  decoder.abandon();
}

function wordsOf(values: u32[]): Words {
  const words = new Words(values.length);
  for (; words.length < values.length; words.length++) {
    words.values[words.length] = values[words.length];
  }
  return words;
}

function vendorOf(metadata: Metadata): string {
  return String.UTF8.decodeUnsafe(changetype<usize>(metadata.vendor), metadata.vendorLength);
}

describe("ShtpReceiver", () => {
  beforeEach(reset);

  it("leaves a whole cargo in place, without its padding", () => {
    expect(receive("06 00 02 00 aa bb 00 00")).toBe("aa bb");
    expect(receiver.cargoAt).toBe(wire.at + 4);
  });

  it("joins parts across an empty header, and keeps the first time", () => {
    expect(receive("07 00 02 ff", 10)).toBe("");
    expect(receive("07 80 02 00 aa", 20)).toBe("");
    expect(receive("00 00 00 00", 30)).toBe("");
    expect(receive("06 80 02 01 bb cc", 40)).toBe("aa bb cc");
    expect(receiver.cargoTimeUs).toBe(10);
    expect(journal.sequenceGaps).toBe(0);
  });

  it("keeps a cargo after a gap, but does not join across one", () => {
    receive("05 00 03 00 aa");
    expect(receive("05 00 03 05 bb")).toBe("bb");
    receive("06 00 03 06 aa");
    expect(receive("05 80 03 09 bb")).toBe("");
    expect(journal.sequenceGaps).toBe(2);
    expect(discardedBytes()).toBe(2);
  });

  it("asks for the rest of an orphan, so that the hub can be rid of it", () => {
    receive("07 80 03 00");
    expect(receiver.missingBytes).toBe(3);
    expect(receive("07 80 03 01 fb bb cc")).toBe("");
    expect(journal.discards[Discard.Orphan]).toBe(1);
    expect(receiver.missingBytes).toBe(0);
  });

  it("saves a cargo whose first header was damaged", () => {
    receive("46 00 03 00", 10);
    expect(receive("06 80 03 01 fb aa", 20)).toBe("fb aa");
    expect(receiver.cargoTimeUs).toBe(10);
  });

  it("counts each kind of bad transfer", () => {
    receive("05 00");
    receive("03 00 02 00");
    receive("ff ff ff ff");
    receive("05 00 06 00 aa");
    receive("0d 00 02 00 01 02 03 04 05");
    receive("08 80 02 01 06 07 08 09");
    expect(journal.discardedBytes[Discard.BadLength]).toBe(6);
    expect(journal.discardedBytes[Discard.DeadBus]).toBe(4);
    expect(journal.discardedBytes[Discard.BadChannel]).toBe(5);
    expect(journal.discardedBytes[Discard.Oversize]).toBe(9);
  });

  it("delivers or counts every cargo byte of random transfers", () => {
    const random = new Random(1);
    let offered = 0;
    let delivered = 0;
    for (let round = 0; round < 20_000; round++) {
      const missing = receiver.missingBytes;
      const length = 4 + (missing > 0 && random.below(2) == 0 ? missing : random.below(14));
      const count = 4 + random.below(14);
      store<u16>(wire.at, length | (random.below(2) << 15));
      store<u8>(wire.at, 2 + <i32>(random.below(8) == 0), 2);
      store<u8>(wire.at, round, 3);
      offered += min(length, count) - 4;
      if (receiver.accept(wire.at, count, 0, 0)) delivered += receiver.cargoBytes;
    }
    receiver.abandon();
    expect(delivered).toBeGreaterThan(0);
    expect(delivered + discardedBytes()).toBe(offered);
  });
});

describe("UART framing", () => {
  beforeEach(reset);

  it("escapes what it sends, and undoes that", () => {
    const to = heap.alloc(32);
    const count = encodeFrame(to, Protocol.Shtp, wire.set("06 00 02 7e f9 7d").at, 6);
    expect(hexOf(to, count)).toBe("7e 01 06 00 02 7d 5e f9 7d 5d 7e");
    expect(deframe(hexOf(to, count))).toBe("06 00 02 7e f9 7d");
  });

  it("reads grants, and frames that share a flag or double it", () => {
    expect(deframe("7e 7e 00 00 01 7e 01 05 00 01 00 01 7e")).toBe("grant 256, 05 00 01 00 01");
    expect(discardedBytes()).toBe(0);
  });

  it("drops only a frame that is short, unopened, unknown or ends in an escape", () => {
    expect(deframe("01 04 00 01 00 7e 01 05 00 01 00 7e 02 aa 7e 01 04 00 01 00 7d 7e")).toBe("");
    expect(discardedBytes()).toBe(5 + 5 + 2 + 5);
    expect(deframe("01 05 00 01 00 01 7e")).toBe("05 00 01 00 01");
  });

  it("counts a frame that is larger than its buffer", () => {
    expect(deframe("7e 01 14 00 02 00" + " 55".repeat(16) + " 7e")).toBe("");
    expect(journal.discardedBytes[Discard.Oversize]).toBe(21);
  });
});

describe("ReportDecoder", () => {
  beforeEach(reset);

  it("scales each part by its own Q point", () => {
    const sample = decode("fb 00 00 00 00 05 09 02 00 00 e0 00 20 00 20 00 20 00 04");
    expect(sample.sensor).toBe(Sensor.RotationVector);
    expect([sample.x, sample.y, sample.z, sample.w, sample.value(4)]).toStrictEqual([
      -0.5, 0.5, 0.5, 0.5, 0.25,
    ]);
    expect(sample.isSuspect).toBe(false);
  });

  it("adds up rebases, and all 14 bits of the delay", () => {
    const sample = decode("fb 64 00 00 00 fa 0a 00 00 00 fa fb ff ff ff 10 00 ff ff 01");
    expect(sample.timeUs).toBe(1_000_000 + (-100 + 10 - 5 + 16383) * 100);
    expect(sample.accuracy).toBe(3);
  });

  it("marks a quaternion over 1 % too long, and the most negative vector", () => {
    decode("08 00 00 00 00 00 00 00 00 00 a0 40 08 01 00 00 00 00 00 00 00 00 b0 40");
    decode("01 00 00 00 00 00 00 00 00 80");
    const marks = [samples.at(0).isSuspect, samples.at(1).isSuspect, samples.at(2).isSuspect];
    expect(marks).toStrictEqual([false, true, true]);
  });

  it("stops at an id that is reserved, or that belongs on the gyro channel", () => {
    decode("10 00 00 00 01 17 10 01 00 00 01");
    decode("2a" + " 00".repeat(13));
    expect(samples.length).toBe(1);
    expect(journal.discardedBytes[Discard.UnknownReport]).toBe(6 + 14);
  });

  it("names the results of event reports", () => {
    decode("19 00 00 00 04 00 13 00 00 00 04 00 11 00 00 00 00 00 00 00 07 00 00 00");
    decode("1e 00 00 00 80 07 00 00 00 00 00 00 0a 50 00 00");
    expect(wasShaken(samples.at(0), Axis.Z) && !wasShaken(samples.at(0), Axis.X)).toBe(true);
    expect(stabilityOf(samples.at(1))).toBe(Stability.Moving);
    expect(stepTotal(samples.at(2))).toBe(7);
    expect(likeliestActivity(samples.at(3))).toBe(Activity.Running);
    expect(activityConfidence(samples.at(3), Activity.Running)).toBe(80);
  });
});

const RVC_FRAME = "aa aa 01 28 23 18 fc 00 00 00 00 00 00 e8 03 02 03 00 50";

describe("RvcDecoder", () => {
  beforeEach(reset);

  it("reads angles, acceleration, intent and request", () => {
    decodeRvc(RVC_FRAME);
    const sample = samples.at(0);
    expect([sample.value(3), sample.value(4), sample.value(6), sample.value(7)]).toStrictEqual([
      90, -10, 2, 3,
    ]);
    expect(sample.z).toBeCloseTo(9.80665);
  });

  it("finds a frame inside a false start, and counts a cut-off one", () => {
    decodeRvc("aa aa 00 00 " + RVC_FRAME + " aa aa 02");
    expect(samples.length).toBe(1);
    expect(journal.discardedBytes[Discard.Noise]).toBe(4);
    expect(journal.discardedBytes[Discard.CutOff]).toBe(3);
  });

  it("takes the banner for a restart, and not for noise or lost frames", () => {
    decodeRvc(RVC_FRAME + " 25 42 4e 4f 30 38 78 0d 0a " + RVC_FRAME);
    expect(samples.length).toBe(2);
    expect(discardedBytes() + journal.tracks.of(Sensor.Rvc).lost).toBe(0);
  });
});

describe("Metadata", () => {
  it("reads revision 4, whose vendor follows the sensor-specific bytes", () => {
    const metadata = new Metadata();
    const head: u32[] = [
      0, 16384, 1, 0x4_1400, 1000, 0x2_0003, 0x4_000e, 0xc_000e, 0xd_0001, 10_000,
    ];
    expect(metadata.parse(wordsOf(head.concat([0xff, 0x636261])), 0)).toBe(Status.Ok);
    expect([metadata.range, metadata.resolution, metadata.currentMilliamps]).toStrictEqual([
      1.0,
      1.0 / 16384,
      5.0,
    ]);
    expect([metadata.shortestPeriodUs, metadata.longestPeriodUs]).toStrictEqual([1000, 10_000]);
    expect([metadata.dataQ, metadata.secondQ, metadata.thresholdQ]).toStrictEqual([14, 12, 13]);
    expect([metadata.fifoMaximum, metadata.fifoReserved]).toStrictEqual([3, 2]);
    expect(vendorOf(metadata)).toBe("abc");
  });

  it("marks what revision 0 lacks, and uses the default Q point", () => {
    const metadata = new Metadata();
    expect(metadata.parse(wordsOf([0, 512, 1, 0, 1000, 0, 0x2_0000, 0, 0x61]), 8)).toBe(Status.Ok);
    expect([metadata.range, metadata.longestPeriodUs]).toStrictEqual([2, -1]);
    expect([metadata.dataQ, metadata.thresholdQ]).toStrictEqual([-1, -1]);
    expect(vendorOf(metadata)).toBe("a");
  });

  it("bounds both lengths by the words received", () => {
    const metadata = new Metadata();
    metadata.parse(wordsOf([0, 0, 0, 0x2_0000, 0, 0, 0xffff_0000, 8, 0, 0x64636261]), 0);
    expect(vendorOf(metadata)).toBe("abcd");
    metadata.parse(wordsOf([0, 0, 0, 0x2_0000, 0, 0, 0xffff_0000, 8, 0xffff, 0x64636261]), 0);
    expect(metadata.vendorLength).toBe(0);
  });

  it("refuses a record that is empty, short, or has an impossible Q point", () => {
    const metadata = new Metadata();
    expect(metadata.parse(wordsOf([]), 0)).toBe(Status.NotFound);
    expect(metadata.parse(wordsOf([0, 0, 0, 0x4_0000, 0, 0, 0, 0]), 0)).toBe(Status.BadReply);
    expect(metadata.parse(wordsOf([0, 0, 0, 0x1_0000, 0, 0, 0, 200]), 0)).toBe(Status.BadReply);
  });
});
