import { Status } from "tickwork/assembly/base/status";
import { Feed } from "tickwork/assembly/sensing/outlet";
import { Sample } from "tickwork/assembly/sensing/sample";
import { Sensor } from "tickwork/assembly/sensing/sensor";
import { Reading } from "tickwork/assembly/drivers/imu/reading";
import { Quaternion } from "tickwork/assembly/math/quaternion";
import { Mounting } from "tickwork/assembly/sensing/mounting";
import { ChipCalibration } from "tickwork/assembly/services/sensors/chip/calibration";
import { Timeline } from "tickwork/assembly/sensing/timeline";
import { EventQueue } from "tickwork/assembly/services/sensors/event-queue";

function add(feed: Feed<Sample>, sensor: Sensor, index: u32): void {
  const sample = new Sample();
  sample.reportId = <u8>sensor;
  sample.index = index;
  feed.ring.push(sample);
}

/** Each sample as its index, and each flush event as F and its sensor. */
function rest(queue: EventQueue, feed: Feed<Sample>): string {
  const event = new Sample();
  const words = new Array<string>();
  feed.close();
  while (queue.take(event, i64.MAX_VALUE) == Status.Ok)
    words.push(event.isFlushComplete ? `F${event.sensor}` : `${event.index}`);
  return words.join(" ");
}

describe("the event queue", () => {
  it("puts each flush event after the samples that came before it", () => {
    const feed = new Feed<Sample>("", 8);
    const queue = new EventQueue(feed);
    queue.markFlush(Sensor.Gyroscope);
    add(feed, Sensor.Accelerometer, 1);
    queue.markFlush(Sensor.Accelerometer);
    queue.markFlush(Sensor.Accelerometer);
    add(feed, Sensor.Accelerometer, 2);
    expect(rest(queue, feed)).toBe("F2 1 F1 F1 2");
  });

  it("keeps a flush event when samples are overwritten", () => {
    const feed = new Feed<Sample>("", 2);
    const queue = new EventQueue(feed);
    add(feed, Sensor.Accelerometer, 1);
    queue.markFlush(Sensor.Accelerometer);
    for (let index: u32 = 2; index <= 5; index++) add(feed, Sensor.Accelerometer, index);
    expect(rest(queue, feed)).toBe("F1 4 5");
  });

  it("discards one sensor's samples and keeps the order of the rest", () => {
    const feed = new Feed<Sample>("", 8);
    const queue = new EventQueue(feed);
    for (let index: u32 = 1; index <= 7; index++) {
      add(feed, index % 2 ? Sensor.Accelerometer : Sensor.Gyroscope, index);
      if (index == 1 || index == 4 || index == 5) queue.markFlush(Sensor.Gyroscope);
    }
    queue.discard(Sensor.Accelerometer);
    expect(rest(queue, feed)).toBe("F2 2 4 F2 F2 6");
  });
});

const RATED_US: f64 = 10_000;
/** The chip runs 3 % fast. */
const TRUE_US: f64 = 9700;

/** Reads every `everyUs` for a minute, and returns the worst error of a time in the second half. */
function worstErrorUs(everyUs: f64, hasEdges: bool): f64 {
  const timeline = new Timeline();
  timeline.restart(0, RATED_US);
  let taken = 0;
  let worstUs: f64 = 0;
  for (let nowUs = everyUs; nowUs < 60e6; nowUs += everyUs) {
    const count = <i32>(nowUs / TRUE_US) - taken;
    timeline.place(count, nowUs, nowUs, hasEdges ? (taken + 1) * TRUE_US : NaN, false);
    for (let index = 0; index < count && nowUs > 30e6; index++) {
      const errorUs = timeline.firstUs + index * timeline.stepUs - (taken + 1 + index) * TRUE_US;
      worstUs = max(worstUs, abs(errorUs));
    }
    taken += count;
  }
  return worstUs;
}

describe("the timeline", () => {
  it("dates batches from a fast chip exactly, by their first edges", () => {
    expect(worstErrorUs(500_000, true)).toBeLessThan(1);
  });

  it("dates polled readings to a small part of a period", () => {
    expect(worstErrorUs(5000, false)).toBeLessThan(500);
    expect(worstErrorUs(500_000, false)).toBeLessThan(2500);
  });

  it("counts what a full FIFO has lost", () => {
    const timeline = new Timeline();
    timeline.restart(0, RATED_US);
    timeline.place(1, 10_000, 10_000, 10_000, false);
    timeline.place(32, 1_014_000, 1_014_000, NaN, true);
    expect(timeline.lost).toBe(68);
    // The newest was made at some time in the last period.
    expect(abs(timeline.firstUs - 700_000)).toBeLessThan(RATED_US / 2);
    expect(timeline.isSure).toBe(false);
  });

  it("ignores an edge that cannot be the first reading's", () => {
    const timeline = new Timeline();
    timeline.restart(0, RATED_US);
    timeline.place(1, 10_000, 10_000, 10_000, false);
    timeline.place(1, 20_000, 20_000, 9000, false);
    expect(timeline.firstUs).toBe(20_000);
  });
});

const CALIBRATION =
  '{ "format": "tickwork-chip-calibration", "version": 1, "gyroscopeBias": [0.5, 0, -2.5e-1],\n' +
  '"accelerometerScale": [1, 2, 1], "accelerometerOffset": [ 0,1,0 ]}';

describe("a chip's calibration", () => {
  it("is read from its file, and applied", () => {
    const calibration = new ChipCalibration();
    expect(calibration.parse(CALIBRATION)).toBe(Status.Ok);
    const reading = new Reading();
    reading.accelerationY = 4;
    calibration.apply(reading);
    expect(reading.accelerationY).toBe(6);
    expect(reading.rateX).toBe(-0.5);
    expect(reading.rateZ).toBe(0.25);
  });

  it("stays as it was if the file is newer, cut off or in another unit", () => {
    const calibration = new ChipCalibration();
    expect(calibration.parse(CALIBRATION.replace('n": 1', 'n": 2'))).toBe(Status.Unsupported);
    expect(calibration.parse(CALIBRATION.replace("0.5", "20"))).toBe(Status.InvalidArgument);
    for (let length = 0; length < CALIBRATION.length - 1; length++)
      expect(calibration.parse(CALIBRATION.substring(0, length))).toBe(Status.InvalidArgument);
    expect(calibration.gyroscopeBias.x).toBe(0);
  });
});

describe("a mounting", () => {
  it("is one of 24 turns", () => {
    const mounting = new Mounting();
    let count = 0;
    for (let code = 0; code < 9 * 9 * 9; code++)
      count += <i32>(
        (mounting.set((code % 9) - 4, ((code / 9) % 9) - 4, code / 81 - 4) == Status.Ok)
      );
    expect(count).toBe(24);
  });

  it("is read from text", () => {
    const mounting = new Mounting();
    expect(mounting.parse("+Y, -x, z")).toBe(Status.Ok);
    expect(mounting.toQuaternion(new Quaternion()).z).toBeCloseTo(Mathf.SQRT1_2);
    const wrong = ["", "x,y", "x,y,z,x", "y,x,z", "x,x,z", "x,y,z-", "--x,y,z", "a,b,c"];
    for (let index = 0; index < wrong.length; index++)
      expect(mounting.parse(wrong[index])).toBe(Status.InvalidArgument, wrong[index]);
  });
});
