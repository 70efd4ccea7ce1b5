// Uses the devices of ../board/board.c, in the way that the setting "case" names.

import {
  CanFrame,
  delay,
  Edge,
  FlowControl,
  FrameBuffer,
  ms,
  openAdc,
  openAtlas,
  openCan,
  openCounter,
  openDac,
  openDisplay,
  openI2c,
  openPin,
  openPwm,
  openSpi,
  openStorage,
  openUart,
  Parity,
  print,
  Pull,
  Slot,
  spawn,
  spawnWith,
  Status,
  textSetting,
  Waypoint,
} from "tickwork/assembly";
import { line, report } from "./report";

const chosen = textSetting("case");
const i2c = openI2c("i2c");
const stubborn = openI2c("stubborn");
const unbuffered = openI2c("unbuffered");
const spi = openSpi("spi");
const uart = openUart("uart");
const button = openPin("button");
const brake = openPin("brake");
const motor = openPwm("motor");
const servo = openPwm("servo");
const adc = openAdc("adc");
const dac = openDac("dac");
const counter = openCounter("counter");
const can = openCan("can");
const screen = openDisplay("screen");
const card = openStorage("card");
const atlas = openAtlas("atlas");

const bytes = new StaticArray<u8>(40);
const count = new Slot<i32>();
const wideCount = new Slot<u64>();
const frame = new CanFrame();
const picture = new FrameBuffer(16, 8);
const waypoint = new Waypoint();
let runCount = 0;
let isDriving = false;

class Reader {
  readonly bytes: StaticArray<u8> = new StaticArray<u8>(12);

  constructor(readonly address: i32) {}
}

function readTwice(reader: Reader): void {
  for (let round = 0; round < 2; round++)
    report("read", i2c.read(reader.address, reader.bytes), reader.bytes, 2);
}

function failures(): void {
  report("refused", i2c.read(0x7d, bytes, 12), bytes, 1);
  report("silent", i2c.read(0x7e, bytes, 12), bytes, 1);
  report("long", i2c.read(0x10, bytes, 33), bytes, 1);
  report("next", i2c.read(0x10, bytes, 12), bytes, 1);
  report("late", stubborn.read(0x7c, bytes, 12), bytes, 1);
  report("behind it", stubborn.read(0x20, bytes, 12), bytes, 1);
  report("no function", spi.configure(0, 1000));
  report("card", card.remove("é.txt"));
  unbuffered.read(0x10, bytes, 12);
}

function serial(): void {
  uart.configure(19_200, 7, Parity.Odd, 2, FlowControl.RtsCts);
  uart.writeText("ab!cdefghij");
  for (let round = 0; round < 3; round++) {
    const length = uart.read(bytes, 40, ms(1));
    line.clear();
    for (let index = 0; index < length; index++) line.character(bytes[index]);
    line.add(" at ").integer(length > 0 ? uart.arrivalUs : 0);
    print(
      line.add(", framing ").integer(uart.framingErrors).add(", lost ").integer(uart.overrunBytes),
    );
  }
  uart.writeText("12345");
  report("wrapped", Status.Ok, bytes, uart.read(bytes, 3));
  uart.writeText("6789A");
  report("rest", Status.Ok, bytes, uart.read(bytes));
  report("rest", Status.Ok, bytes, uart.read(bytes));
}

function others(): void {
  bytes[0] = 1;
  report(
    "spi",
    spi.transfer(changetype<usize>(bytes), changetype<usize>(bytes), 20, false),
    bytes,
    2,
  );
  print(button.read());
  adc.read(1, count);
  print(line.clear().integer(count.value).add(" of ").integer(adc.highestCount));
  report("adc", adc.configure(10, 3.3));
  counter.read(wideCount);
  print(
    line
      .clear()
      .integer(<i64>wideCount.value)
      .add(" of ")
      .integer(<i64>counter.highestCount),
  );
  can.configure(500_000);
  can.send(frame.extended(0x18ea0000).add(1).add(2));
  while (can.receive(frame, ms(1)) == Status.Ok)
    print(
      line
        .clear()
        .hex(frame.id)
        .add(" ")
        .integer(frame.byteAt(1))
        .add(" at ")
        .integer(frame.timeUs),
    );
  print(<i32>can.queue.dropped);
  picture.pixels[15] = 9;
  screen.show(picture);
  atlas.waypoint(0, waypoint);
  print(line.clear().add(waypoint.name.toString()).add(" ").number(waypoint.longitude));
  report("beyond", atlas.waypoint(atlas.waypointCount(), waypoint));
  print(atlas.declinationDegrees(1, 2, 0, 0));
}

function drive(): void {
  motor.enable();
  servo.setFrequency(50);
  brake.makeInput(Pull.Up);
  isDriving = true;
  delay(ms(1));
  if (chosen == "crash") store<u32>(<usize>0xffff_fff0, 1, 32);
}

if (chosen == "sharing") {
  report("start-up", i2c.read(0x30, bytes, 12), bytes, 2);
  spawnWith<Reader>("first", 2, new Reader(0x10), readTwice);
  spawnWith<Reader>("second", 2, new Reader(0x20), readTwice);
  spawn("other", 1, (): void => print("another task runs meanwhile"));
} else if (chosen == "edges") {
  button.onEdge(Edge.Rising, (_high: bool, timeUs: i64): void => print(timeUs));
  spawn("main", 1, (): void => {
    delay(ms(5));
  });
} else if (chosen == "crash" || chosen == "return") {
  servo.setSafeDuty(0.075);
  brake.setSafeLevel(true);
  dac.setSafeCount(1, 7);
  spawn("drive", 2, drive);
  // Its write is still in flight at the crash.
  spawn("throttle", 1, (): void => {
    while (!isDriving) delay(100);
    dac.write(1, 4000);
  });
} else if (chosen == "again") {
  spawn("main", 1, (): void => {
    bytes[0] += 1;
    report("run", i2c.read(0x10, bytes, ++runCount - 1), bytes, 1);
    assert(runCount == 0, "it ends here");
  });
} else if (chosen == "lacking") {
  openPin("horn");
} else if (chosen == "greedy") {
  bytes[0] = new StaticArray<u8>(20_000)[0];
} else if (chosen == "failures") {
  spawn("main", 1, failures);
} else {
  spawn("main", 1, chosen == "serial" ? serial : others);
}
