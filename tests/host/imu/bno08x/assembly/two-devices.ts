// Firmware that uses two devices at once, each from a task of its own.

import {
  Axis,
  Bno08x,
  Calibrate,
  delay,
  FlashRecord,
  HubEvent,
  HubEventKind,
  isDoubleTap,
  SensorMetadata,
  ms,
  openBno08x,
  print,
  Quaternion,
  Sample,
  seconds,
  Sensor,
  Slot,
  spawn,
  Status,
  tapDirection,
  Text,
  Words,
} from "tickwork/assembly";

const left = openBno08x("left");
const right = openBno08x("right");
const leftSample = new Sample();
const rightSample = new Sample();
const event = new HubEvent();
const attitude = new Quaternion();
const metadata = new SensorMetadata();
const words = new Words();
const bits = new Slot<i32>();
const line = new Text();

function say(subject: string, value: i64): void {
  print(line.clear().add(subject).add(" ").integer(value).toString());
}

function check(status: Status): void {
  if (status != Status.Ok) say("failed with", status);
}

function awaitEvent(imu: Bno08x, kind: HubEventKind): void {
  do check(imu.nextEvent(event, seconds(10)));
  while (event.kind != kind);
}

spawn("left", 2, (): void => {
  check(left.enable(Sensor.RotationVector, ms(10)));
  check(left.calibration.enable(Calibrate.Gyroscope));
  check(left.orientation.tare());
  delay(seconds(1));
  check(left.latest(Sensor.RotationVector, leftSample));
  say("left w", <i64>nearest(leftSample.toQuaternion(attitude).w * 100));
  say("left dropped", left.droppedSamples);
  awaitEvent(left, HubEventKind.Recovered);
  check(left.calibration.status(bits));
  say("left calibrates", bits.value);
  say("left period", left.grantedPeriodUs(Sensor.RotationVector));
  left.close();
  say("left closed", <i64>(left.flush(Sensor.RotationVector) == Status.Closed));
});

spawn("right", 2, (): void => {
  say("right refuses", <i64>(right.orientation.tare(3) == Status.InvalidArgument));
  check(right.enable(Sensor.TapDetector, ms(10)));
  say("right waits", <i64>(right.read(rightSample, ms(10)) == Status.Timeout));
  words.values[0] = 42;
  words.length = 1;
  check(right.records.write(FlashRecord.UserData, words));
  words.values[0] = 0;
  check(right.records.read(FlashRecord.UserData, words));
  say("right word", words.values[0]);
  check(right.diagnostics.readMetadata(Sensor.Gyroscope, metadata));
  say("right Q", metadata.dataQ);
  check(right.read(rightSample));
  say("right tap", tapDirection(rightSample, Axis.Z) * (isDoubleTap(rightSample) ? 2 : 1));
  say("right rotations", right.tracks.of(Sensor.RotationVector).received);
});
